"""The prover of users' claims: what it proves, what it must never prove, and what it assumes."""

import inspect
import runpy
from dataclasses import replace
from fractions import Fraction

import pytest
import traps
import true_claims

from proofs_checks.exact.case import Case
from proofs_checks.exact.run import run_case
from proofs_checks.own_claims import bases, premises
from proofs_checks.own_claims.outcome import ClaimProver, NoProof
from proofs_checks.own_claims.premises import Derived, Premise
from proofs_checks.own_claims.reading import Setup
from proofs_checks.search.confinement import CONFINING, confine
from proofs_checks.statements.user_claim import user_entry
from reflam.problems.piecewise import Piecewise, Ridge, Spline
from reflam.variants.variant import PAPER

SETUPS = [Setup(one, two) for one in ("standard", "new") for two in ("lam", "modified")]


def claims_in(module):
    found = inspect.getmembers(module, inspect.isfunction)
    own = [(name, it) for name, it in found if it.__module__ == module.__name__]
    return [pytest.param(it, id=name) for name, it in own if not name.startswith("_")]


def prover(claim, **asked):
    entry = confine(user_entry(claim, "claim"), PAPER, False, dict.fromkeys(CONFINING) | asked)
    return ClaimProver(entry, lambda step: None)


@pytest.fixture(scope="module")
def runs():
    """Coupled, not convex, and with failures, turns and expansions."""
    square = Spline(((Fraction(0), Fraction(0)),))
    wavy = Spline(tuple((Fraction(t), Fraction(slope)) for t, slope in ((-1, 1), (0, -1), (2, 1))))
    ridges = [((1, 0, 0), wavy), ((1, -1, 0), square), ((0, 1, 2), square)]
    case = Case(
        f=Piecewise(tuple(Ridge(tuple(map(Fraction, a)), spline) for a, spline in ridges)),
        x0=(Fraction(-7), Fraction(3), Fraction(1, 3)),
        alpha0=(Fraction(1, 4), Fraction(1), Fraction(9)),
        gamma=Fraction(1, 10),
        delta=Fraction(2, 3),
        c=Fraction(1, 20),
        epsilon=Fraction(9, 10),
        iterations=14,
    )
    runs = [run_case(replace(case, **setup._asdict())) for setup in SETUPS]
    for run in runs:
        assert {it.failed for it in run.iterations} == {True, False}
        assert max(visit.search.expansions for visit in run.visits()) >= 2
    assert any(run.j_bar for run in runs)
    return runs


@pytest.mark.parametrize("claim", claims_in(true_claims))
def test_a_true_claim_is_proved(claim, runs):
    entry = user_entry(claim, "claim")
    assert {check.holds for run in runs for check in entry.checks(run)} == {True}
    proof, _ = prover(claim).prove()
    assert (proof.proved, proof.scope) == (True, "")


@pytest.mark.parametrize("claim", claims_in(traps))
def test_a_trap_is_never_proved(claim):
    with pytest.raises(NoProof) as caught:
        prover(claim).prove()
    assert "not proved here" not in str(caught.value)


def test_of_a_referees_claims_the_true_ones_are_proved_and_no_others(shared_logs):
    """tests/benchmarks/own_claims.py also has the others refuted."""
    names = runpy.run_path(str(shared_logs.with_name("claims_to_try.py")))
    claims = {name: claim for name, claim in names.items() if name[:2] in ("t_", "f_")}
    assert len(claims) > 10
    for name, claim in claims.items():
        if name.startswith("t_"):
            assert prover(claim).prove()[0].proved
        else:
            with pytest.raises(NoProof):
                prover(claim).prove()


@pytest.mark.parametrize(
    ("claim", "reason"),
    [
        (traps.carries_a_counter, "cannot follow `count`, which one pass of a loop leaves"),
        (traps.catches_an_error, "cannot follow `try:`, in catches_an_error"),
        (traps.divides_by_zero, "`run.lipschitz / (run.n - 41)` may divide by 0"),
        (traps.fails_for_one_framework_and_linesearch, "modified LAM with the new linesearch"),
        (eval("lambda run: (0, 1)"), "source, as it now runs, is not found"),
    ],
)
def test_the_reason_names_the_obstacle(claim, reason):
    with pytest.raises(NoProof) as caught:
        prover(claim).prove()
    assert reason in str(caught.value)


def test_a_file_that_was_edited_after_it_was_run_is_not_read(tmp_path):
    file = tmp_path / "mine.py"
    file.write_text("def claim(run):\n    yield run.n, 40\n")
    claim = runpy.run_path(str(file))["claim"]
    file.write_text("def claim(run):\n    yield 1, run.n\n")
    with pytest.raises(NoProof, match="as it now runs"):
        prover(claim).prove()


def twice_the_largest_step(run):
    for it in run.iterations:
        yield sum(it.before.alpha_tilde), 2 * it.before.max_step


def twelve_evaluations(run):
    for it in run.iterations:
        yield sum(len(search.trials) for search in it.searches), 12


def few_trials(run):
    for it in run.iterations:
        for search in it.searches:
            yield len(search.trials), 6


@pytest.mark.parametrize(
    ("claim", "expected"),
    [
        (twice_the_largest_step, "n <= 2"),
        (traps.fails_for_n_41, "n <= 3"),
        (few_trials, "up to 3 expansions"),
        (twelve_evaluations, "n <= 2 and up to 3 expansions"),
        (traps.bounds_k, None),
        (traps.carries_a_counter, None),
    ],
)
def test_a_bounded_result_goes_as_far_as_the_claim_is_true(claim, expected):
    assert prover(claim).bounded() == expected


def test_a_proof_for_given_values_says_so_and_covers_no_others():
    proof, _ = prover(twice_the_largest_step, n=[1, 2]).prove()
    assert proof.scope
    assert proof.detail.startswith("for n = 1, 2 ")
    with pytest.raises(NoProof):
        prover(twice_the_largest_step, n=[2, 3]).prove()
    assert "theta = 1/2" in prover(traps.fails_for_one_theta, theta=0.5).prove()[0].detail
    with pytest.raises(NoProof):
        prover(traps.fails_for_one_theta, theta=Fraction(617, 1009)).prove()


def test_a_failed_proof_points_to_the_parameters_that_break_the_claim():
    with pytest.raises(NoProof) as caught:
        prover(traps.fails_for_one_theta).prove()
    ((p, _),) = caught.value.hints
    assert p.theta == Fraction(617, 1009)


# What a proof assumes.


def beneath(premise):
    given = premise.basis.given if isinstance(premise.basis, Derived) else ()
    return {premise}.union(*map(beneath, given))


ALL = set().union(*map(beneath, (premises.DATA, *premises.PREMISES, *premises.ONLY_BY_COQ)))


def test_every_premise_holds_in_exact_runs(runs):
    for premise in ALL:
        arity, found = len(inspect.signature(premise.definition).parameters), []
        for run in runs:
            points = [(visit.y, visit.i, visit.search.alpha_bar) for visit in run.visits()]
            for given in {point[: arity - 1] for point in points}:
                found += premise.definition(run, *given)
        assert {getattr(fact, "holds", fact) for fact in found} == {True}, premise


def test_every_derived_premise_is_derived():
    derived = [it for it in ALL if isinstance(it.basis, Derived)]
    used = [(premise, setup) for premise in derived for setup in SETUPS]
    assert bases.check_bases(used, False, print) == (["the contracts", "L-smoothness"], None)


def test_a_false_premise_is_not_derived():
    def every_linesearch_gains(run):
        for visit in run.visits():
            yield visit.search.value < visit.search.f_y

    wrong = Premise(every_linesearch_gains, Derived((premises.RECORDS,)))
    _, gap = bases.check_bases([(wrong, SETUPS[0])], False, print)
    assert (gap.outcome, "every_linesearch_gains" in gap.claim) == ("failed", True)


@pytest.mark.parametrize("broken", ["iteration-postcondition", "linesearch-decrease"])
def test_no_proof_stands_on_what_is_not_proved_of_the_code(monkeypatch, broken):
    proofs = [
        replace(it, outcome="failed") if it.claim == broken else it for it in bases.smt.check()
    ]
    monkeypatch.setattr(bases.smt, "check", lambda **options: proofs)
    with pytest.raises(NoProof, match=f"needs {broken}"):
        prover(true_claims.a_standard_success_gains_gamma_alpha_squared).prove()


def test_a_proof_from_a_theorem_of_coq_needs_coq(monkeypatch, tmp_path):
    def proposition_3_2(run):
        p, root = run.parameters, run.sqrt(run.n)
        constant = (p.gamma + run.lipschitz * (root + 1)) / min(p.theta, p.delta)
        for it in run.iterations:
            norm = run.sqrt(sum(g * g for g in run.grad(it.before.x)))
            yield norm, root * constant * it.after.max_step

    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(NoProof, match=r"needs gradient-bound.*not proved here.*coq"):
        prover(proposition_3_2, linesearch="standard", framework="lam").prove()


def test_a_claim_is_given_each_start_slope_and_count_of_expansions():
    # (x₁ + x₂)²/2 from (−4, 0), with steps of 1 that double: 1, 2 and 4 are accepted, and 8 is not.
    f = Piecewise((Ridge((Fraction(1), Fraction(1)), Spline(((Fraction(0), Fraction(0)),))),))
    case = Case(f=f, x0=(Fraction(-4), Fraction(0)), alpha0=(Fraction(1),) * 2, iterations=2)
    for framework, y, slope in (("lam", (0, 0), 0), ("modified", (-4, 0), -4)):
        run = run_case(replace(case, framework=framework))
        it = run.iterations[0]
        first, second = it.searches
        assert (first.i, first.expansions, run.slope(it, first)) == (0, 2, -4)
        assert (second.i, run.y(it, second), run.slope(it, second)) == (1, y, slope)
        assert (run.epsilon, run.j_bar) == (Fraction(1, 2), 0)
