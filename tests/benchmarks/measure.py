"""Timers and gauges. Rivals take turns and each keeps its best time, so they meet the same load."""

import cProfile
import gc
import json
import math
import os
import subprocess
import sys
import termios
import time
import tracemalloc
from typing import NamedTuple


def race(rivals, rounds):
    """Each rival's least wall time for a unit of work. A rival returns how many units it did."""
    best = dict.fromkeys(rivals, math.inf)
    for _ in range(rounds):
        for name, rival in rivals.items():
            start = time.perf_counter()
            units = rival()
            best[name] = min(best[name], (time.perf_counter() - start) / units)
    return best


def peak_bytes(work):
    """The most memory that Python and numpy held for `work` at any one time."""
    gc.collect()
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def function_calls(work):
    """A measure of work that the machine's load cannot move."""
    with cProfile.Profile() as profile:
        work()
    return sum(entry.callcount for entry in profile.getstats())


class Process(NamedTuple):
    seconds: float
    megabytes: float
    terminal: str


# A child inherits the peak memory of its parent, so a small process has to start it.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print([time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss])
"""


def python(*arguments):
    """Run a new interpreter, with a terminal for its standard error. It must exit with 0."""
    ours, theirs = os.openpty()
    termios.tcsetwinsize(theirs, (24, 100))
    command = [sys.executable, "-Sc", _LAUNCHER, sys.executable, *map(str, arguments)]
    shown = b""
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=theirs) as child:
        os.close(theirs)
        while chunk := _read(ours):
            shown += chunk
        os.close(ours)
        report = child.communicate()[0]
    terminal = shown.decode(errors="replace")
    if child.returncode:
        raise RuntimeError(f"python {' '.join(command[4:])} failed:\n{terminal}")
    seconds, peak = json.loads(report)
    return Process(seconds, peak / 1e6 * (1 if sys.platform == "darwin" else 1024), terminal)


def _read(terminal):
    try:
        return os.read(terminal, 4096)
    except OSError:
        # How Linux says that the other end has closed.
        return b""
