"""Makes each proved claim false, by one change to its Python source. Is it still called proved?

    python -m tests.benchmarks.proved [CLAIM...]

An exact run shows that the changed claim is false. Its status then comes from the provers alone,
without that run: once from Coq, and once from Z3, as on a machine with no Coq.
"""

import inspect
import linecache
import sys
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from types import CodeType, FunctionType
from typing import NamedTuple

from tabulate import tabulate

from proofs_checks import coq, smt
from proofs_checks.coq import agreement, kernel
from proofs_checks.coq.workspace import find_coq, workspace
from proofs_checks.exact.case import Case
from proofs_checks.ledger.audit import proofs_of
from proofs_checks.ledger.verdict import Assessment
from proofs_checks.smt import obligations
from proofs_checks.smt.prover import Prover
from proofs_checks.smt.runner.code import read_sources
from proofs_checks.statements import (
    constants,
    gradient_proof,
    steps_proof,
)
from proofs_checks.statements.catalogue import LEDGER
from proofs_checks.statements.coordinate_bound import coordinate_bound
from proofs_checks.tightness.extremes import EXTREMES
from proofs_checks.witnesses import STORED
from reflam.claims import complexity, phi_decrease


class Slip(NamedTuple):
    """`new` in place of `old`, in a function that the claim's definition uses."""

    claim: str
    old: str
    new: str
    within: FunctionType | None = None  # by default, the definition itself
    case: Case | None = None  # refutes the changed claim, if no case that ships does

    @property
    def function(self):
        entry = LEDGER[self.claim]
        return self.within or (entry.contract or entry).definition


# θ² = 0.334 is past 1/3, and short of 67/200. At the minimiser each iteration fails.
WIDER_REGION = Slip(
    "phi-decrease-region-p",
    "p.one / 3",
    "p.one * 67 / 200",
    phi_decrease.region_p,
    Case(x0=(Fraction(0),), theta=Fraction(578, 1000)),
)
# c₁ = 5, c̃ = 1/8 and Δ = 1/2 leave a bound of 103, and the first step must be halved 120 times.
NO_STEP_IN_PHI = Slip(
    "iteration-bound-region-p",
    "phi(run.iterations[0].before, p)",
    "run.iterations[0].before.value",
    constants.iteration_limit,
    Case(alpha0=(Fraction(2**120),), epsilon=Fraction(99, 100), iterations=121),
)

_TINY_STEP = Case(alpha0=(Fraction(1, 2**20),))
_NO_CLIMB = (
    "(per_search, first_climb)",
    "(per_search,)",
    complexity.evaluation_bound_repaired.definition,
)
_NO_FIRST_STEP = ("(p.theta * it.first_step) ** 2 + ", "", complexity.step_budget)
_LESS_GAMMA = ("(p.gamma +", "(p.gamma * 99 / 100 +", LEDGER["gradient-bound"].contract.definition)
_NARROWER = ("gamma * step", "gamma * step * 99 / 100", gradient_proof._refusals)

SLIPS = (
    Slip("sufficient-decrease", "step**2", "step**2 * 1001 / 1000"),
    Slip("gradient-bound", *_LESS_GAMMA),
    Slip("steps-vanish", *_NO_FIRST_STEP),
    Slip("convergence", *_LESS_GAMMA),
    Slip("modified-complexity", *_NO_CLIMB, replace(_TINY_STEP, framework="modified")),
    Slip("linesearch-decrease", "alpha_bar**2", "alpha**2"),
    Slip("step-recursion", "p.gamma * rho(p)", "p.gamma"),
    Slip("psi-decrease", "(1 + p.theta)", "(1 + p.theta * 1001 / 1000)"),
    Slip("phi-decrease-repaired", "step_grew, failure)", "step_grew)"),
    Slip("gradient-bound-sharp", "constant * it.step_after", "constant * it.step_after * 99 / 100"),
    Slip("step-sum", *_NO_FIRST_STEP),
    Slip("iteration-bound-repaired", "step_budget(it, p)", "step_budget(it, p) / 4"),
    Slip("gradient-sum", "step_budget(it, p)", "step_budget(it, p) / 4"),
    Slip("evaluation-bound-repaired", "1 + 2 * searches", "2 * searches"),
    WIDER_REGION,
    Slip("phi-decrease-region-p", "2 * rho(p) / 3", "2 * rho(p)", phi_decrease.region_p),
    Slip("phi-decrease-region-p", "all(", "any(", phi_decrease.in_region_p),
    Slip("coordinate-bound", "if failed else", "if not failed else", coordinate_bound),
    Slip("coordinate-bound", "it.after", "it.before"),
    NO_STEP_IN_PHI,
    Slip("lam-complexity", *_NO_CLIMB, _TINY_STEP),
    Slip("failure-forward-slope", *_NARROWER),
    Slip("failure-backward-slope", *_NARROWER),
    Slip("failed-iteration-forward-slope", *_NARROWER),
    Slip("failed-iteration-backward-slope", "max(", "min(", gradient_proof._refusals),
    Slip("standard-forward-slopes", "* refused, v", "* accepted, v", gradient_proof._mean_values),
    Slip("standard-backward-slopes", "* accepted", "* refused", gradient_proof._mean_values),
    Slip("standard-partial-lower", "run.parameters.gamma + ", "", gradient_proof._partials),
    Slip("standard-partial-upper", " + run.lipschitz * distance", "", gradient_proof._partials),
    Slip("standard-decrease-chain", "value - gain", "value - 2 * gain", steps_proof._chain),
    Slip("gradient-bound-c1", "it.after", "it.before"),
    Slip("step-lower-bound", "it.after", "it.before"),
    Slip("phi-lower-bound", "state.value +", "state.value -", constants.phi),
    Slip("failed-iteration-cost", " if it.failed", ""),
    Slip("refused-trials", "2 * run.n", "2 * run.n - 1"),
    Slip("expansion-decrease", "(visit.accepted - 1)", "visit.accepted"),
)


@contextmanager
def made(slip):
    """Inside, the function runs the changed source, for all that hold it. Gives its file's text."""
    function, code = slip.function, slip.function.__code__
    lines = list(linecache.getlines(code.co_filename))
    own, first = inspect.getsourcelines(function)
    text = "".join(own)
    assert slip.old in text, f"{code.co_name} has no {slip.old!r}"
    # The last, as the statement in a decorator may have the same words.
    lines[first - 1 : first - 1 + len(own)] = [slip.new.join(text.rsplit(slip.old, 1))]
    name, source = f"{code.co_filename} (changed)", "".join(lines)
    (changed,) = (
        each
        for each in compile(source, name, "exec").co_consts
        if isinstance(each, CodeType) and each.co_firstlineno == code.co_firstlineno
    )
    linecache.cache[name] = (len(source), None, source.splitlines(keepends=True), name)
    function.__code__ = changed
    try:
        yield source
    finally:
        function.__code__ = code
        del linecache.cache[name]


def refutation(slip):
    """The failed check of a run that refutes the changed claim, and not the claim as it was."""
    entry = LEDGER[slip.claim]
    own = [case for name in (slip.claim, *entry.through) for case in EXTREMES.get(name, ())]
    others = [*STORED.values(), *(case for cases in EXTREMES.values() for case in cases)]
    for case in [slip.case] if slip.case else [*own, *others]:
        with made(slip):
            check = entry.replay(case)
        if check is not None and check.holds is False:
            before = entry.replay(case)
            assert before is None or before.holds
            return check
    return None


def by_coq(space, slip):
    """What `coq.check` says of the changed claim, from a library that is already built."""
    entry = LEDGER[slip.claim]
    scripts = [it for it in agreement.scripts() if it.entry.id in (entry.id, *entry.through)]
    with made(slip):
        return proofs_of(
            entry, coq._results("proved", "", agreement.derive(space, scripts).objections)
        )


def by_z3(slip):
    """What `smt.check` says of it, if the boxes meet their contracts. Z3 has a few claims only."""
    claim, sources = LEDGER[slip.claim].proved_as[0], dict(read_sources())
    if claim not in obligations.LEMMAS:
        return []
    with made(slip) as source:
        if slip.function.__module__ in sources:
            sources[slip.function.__module__] = source
        fault = next(filter(None, map(Prover(sources).fault, obligations.own(claim))), None)
        return [smt.result(claim, "failed" if fault else "proved", False, fault)]


def is_proved(slip, proofs):
    return Assessment(LEDGER[slip.claim], proofs=proofs).status == "proved"


def main(claims):
    rows, caught = [], 0
    # As a control, the same steps must prove a claim after a change that changes nothing.
    idle = WIDER_REGION._replace(new=WIDER_REGION.old)
    with workspace(find_coq()) as space:
        kernel.build(space, lambda step: None)
        assert is_proved(idle, by_coq(space, idle))
        assert is_proved(idle, by_z3(idle))
        assert not agreement.derive(space, agreement.scripts()).objections
        for slip in (slip for slip in SLIPS if slip.claim in (claims or LEDGER)):
            check, answers = refutation(slip), (by_coq(space, slip), by_z3(slip))
            caught += check is not None and not any(is_proved(slip, it) for it in answers)
            outcomes = [" ".join(proof.outcome for proof in it) for it in answers]
            rows.append((slip.claim, f"{slip.old} -> {slip.new}", str(check), *outcomes))
    print(tabulate(rows, ("claim", "change", "a run needs", "Coq", "Z3")))
    print(f"\n{caught} of {len(rows)} changes made their claim false, and cost it its status.")
    return int(caught < len(rows))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
