"""One whole check: the proofs, their assumptions, and their ties to the Python code."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from proofs_checks.coq import kernel, samples
from proofs_checks.coq.agreement import Objections, derive, scripts
from proofs_checks.coq.traces import accepted
from proofs_checks.coq.workspace import Coq, Refused, Unavailable, Workspace, workspace
from proofs_checks.proof import Progress

_WRITTEN_FOR = "8.16"
_OF_THE_LIBRARY = """Require Import Reals QArith Qreals List Psatz FunctionalExtensionality.
Goal forall t : R, (0 <= t * t + 1)%R. Proof. intros. nra. Qed."""


def check_everything(coq: Coq, progress: Progress) -> Objections:
    """The claims that Coq did not derive as Python defines them.

    Any other fault casts doubt on every theorem, and raises `Refused`.
    """
    with workspace(coq) as space:
        try:
            disagree = _check_proofs(space, progress)
        except Refused as error:
            _excuse_broken_install(space)
            _excuse_other_version(coq, str(error))
            raise
        if disagree:
            claims = ", ".join(sorted({claim for claim, _ in disagree}))
            _excuse_other_version(coq, f"It did not derive {claims}.")
        progress("Coq: traces of the Python code")
        check_traces(space)
    return disagree


def _check_proofs(space: Workspace, progress: Progress) -> Objections:
    with _running("what Z3 proves"):
        kernel.build(space, progress)
    progress("Coq: the claims as Python defines them")
    with _running("a claim's definition"):
        agreed = derive(space, scripts())
    progress("Coq: types and assumptions")
    kernel.check_theorems(space, agreed.evidence)
    return agreed.objections


def _excuse_broken_install(space: Workspace) -> None:
    """A Coq that refuses a fact of its own library says nothing against ours."""
    try:
        space.compile("Install", _OF_THE_LIBRARY)
    except Refused as error:
        settings = [name for name in ("COQLIB", "COQCORELIB", "COQPATH") if name in os.environ]
        advice = f"Check {' and '.join(settings)}, or reinstall" if settings else "Reinstall"
        raise Unavailable(f"Coq cannot use its own library. {advice} it. {error}") from error


def _excuse_other_version(coq: Coq, trouble: str) -> None:
    """Releases of Coq rename lemmas and change tactics. That says nothing against the proofs."""
    if not coq.version.startswith(f"{_WRITTEN_FOR}."):
        raise Unavailable(
            f"The proofs are written for Coq {_WRITTEN_FOR} (the package coq of Debian 12), "
            f"and this is {coq.version}. {trouble}"
        )


def check_traces(space: Workspace) -> None:
    with _running("the algorithm"):
        genuine = samples.genuine()
        tampered = [changed for trace in genuine for changed in samples.tampered(trace)]
        answers = accepted(space, genuine + tampered)
    for trace, answer in zip(genuine, answers, strict=False):
        if not answer:
            raise Refused(f"Coq's definition of a run rejects the code's trace on {trace.name}")
    for trace, answer in zip(tampered, answers[len(genuine) :], strict=True):
        if answer:
            raise Refused(f"Coq's definition of a run accepts a tampered trace: {trace.name}")


@contextmanager
def _running(what: str) -> Iterator[None]:
    """The code under check may be broken in any way, and then the proofs are not about it."""
    try:
        yield
    except (Refused, Unavailable, OSError):
        raise
    except Exception as error:
        raise Refused(f"{what} could not be run for Coq: {error!r}") from error
