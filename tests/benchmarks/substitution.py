"""Runs a file of tests in a forked process, with other source in place of one module."""

import importlib
import os
import resource
import signal
import warnings
from importlib.machinery import SourceFileLoader

import pytest

# For one test. The slowest takes a tenth of this, so a mutant that overruns is in an endless loop.
CPU_SECONDS = 2
MEMORY = 2**31


def prepare():
    """Load once what every fork needs. reflam must not have been imported."""
    os.environ |= {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "OMP_NUM_THREADS": "1"}
    for module in ("numpy", "icontract", "hypothesis"):
        importlib.import_module(module)


class Watchdog:
    """A pytest plugin. Nothing handles the timer's signal, so it ends the process."""

    def pytest_runtest_setup(self):
        signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS)


def passes(test, path, source):
    """Whether a file of tests passes when `source` stands in for the file at `path`."""
    if child := os.fork():
        return os.waitpid(child, 0)[1] == 0
    code = 1
    try:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        warnings.simplefilter("ignore")
        mutated, get_code = compile(source, path, "exec"), SourceFileLoader.get_code
        SourceFileLoader.get_code = lambda loader, name: (
            mutated if loader.path == str(path) else get_code(loader, name)
        )
        # The project's own options need xdist, which is not loaded here.
        flags = ["-xq", "--tb=no", "--assert=plain", "-p", "no:cacheprovider", "-o", "addopts="]
        code = pytest.main([str(test), *flags], plugins=[Watchdog()])
    finally:
        os._exit(code)
