"""The goals that Coq derives say what Python evaluates: on exact runs, both have the same sides.

`Meaning` gives each name of a goal the meaning that it has in Statements.v and Agreement.v, from
the records and f alone. It shares no code with `Run` or with the contracts' facts.
"""

import math
import operator
from dataclasses import replace
from fractions import Fraction

import pytest

from proofs_checks.coq.terms import Verbatim, text
from proofs_checks.exact.case import Case
from proofs_checks.exact.run import run_case
from proofs_checks.statements.catalogue import LEDGER
from proofs_checks.symbolic.formulas import Below, Formula, Unreadable
from proofs_checks.symbolic.run import goals, read
from reflam.claims.projection import projected, within
from reflam.problems.piecewise import PARABOLA, Piecewise, Ridge, Spline
from reflam.records import Walls

F = Fraction
BUMPY = Spline(((F(-1), F(-2)), (F(0), F(1)), (F(1), F(-1, 2)), (F(2), F(2))))
RIDGES = [((1, 0, 0), BUMPY), ((0, 1, 0), PARABOLA), ((1, -1, 2), PARABOLA)]
COUPLED = Case(
    f=Piecewise(tuple(Ridge(tuple(map(F, direction)), spline) for direction, spline in RIDGES)),
    x0=(F(-3), F(2), F(1, 3)),
    alpha0=(F(1, 16), F(3), F(1, 2)),
    gamma=F(1, 3),
    theta=F(2, 5),
    delta=F(3, 5),
    c=F(1, 7),
    epsilon=F(1, 2),
    iterations=9,
)
BOX = (Walls(F(-3), F(-1, 2)), Walls(F(1), F(9)), Walls(F(-9), F(2, 5)))

PLAIN = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": operator.pow,
    "power": operator.pow,
    "==": operator.eq,
    "<=": operator.le,
    "<": operator.lt,
    "and": operator.and_,
    "not": operator.not_,
    "negative": operator.neg,
    "entry": operator.getitem,
    "max": max,
    "min": min,
    "sqrt": math.sqrt,
    "log": math.log,
    "ceil": math.ceil,
    "number": F,
    "count": F,
    "index": int,
    "next": lambda k: k + 1,
    "previous": lambda k: k - 1,
    "bit_length": lambda m: math.ceil(math.log2(m + 1)),
    "if": lambda test, yes, no: yes if test else no,
    "False": lambda: False,
}
LOOPS = {"sum": sum, "all": all, "maximum": max, "minimum": min}


class Meaning:
    def __init__(self, case, iterations):
        self.case, self.n = case, case.f.n
        self.states = [iterations[0].before, *(it.after for it in iterations)]
        self.searches = [it.searches for it in iterations]
        self.f, self.grad = case.f.value, case.f.gradient
        self.K, self.L, self.f_min = len(iterations), case.f.lipschitz, 0
        self.gap = self.f(case.x0)
        self.J = next(k for k in range(self.K + 1) if self.gradient_squared(k) <= case.epsilon**2)

    def x(self, k):
        return self.states[k].x

    def alpha_tilde(self, k, i):
        return self.states[k].alpha_tilde[i]

    def move(self, z, i, t):
        return tuple(entry + t * (j == i) for j, entry in enumerate(z))

    def y(self, k, i):
        if i == 0 or self.case.framework == "modified":
            return self.x(k)
        search = self.searches[k][i - 1]
        return self.move(self.y(k, i - 1), i - 1, search.d * search.alpha)

    def M(self, k):
        return max(self.states[k].alpha_tilde)

    def D(self, k):
        return self.f(self.x(k)) - self.f(self.x(k + 1))

    def projected(self, z):
        """κ·(z − P(z − ∇f(z)/κ))."""
        gamma, theta, delta = self.case.parameters[:3]
        success = gamma + self.L / 2
        if self.case.linesearch == "new":
            success = gamma * (1 - delta) + self.L * (1 + delta) / 2
        kappa = max((gamma + self.L / 2) / theta, success / delta)
        return [
            kappa * (t - min(max(t - g / kappa, lower), upper))
            for t, g, (lower, upper) in zip(z, self.grad(z), self.case.box, strict=True)
        ]

    def gradient_squared(self, k):
        return sum(g**2 for g in (self.projected if self.case.box else self.grad)(self.x(k)))

    def least_gradient_squared(self, count):
        return min(map(self.gradient_squared, range(count)))

    def gradient_sum(self, count):
        return sum(map(self.gradient_squared, range(count)))

    def step_sum(self, count):
        return sum(self.M(k + 1) ** 2 for k in range(count))

    def evaluations(self, count):
        return 1 + sum(self.trials(k, i) for k in range(count) for i in range(self.n))

    def trials(self, k, i):
        return len(self.searches[k][i].trials)

    def trial_d(self, k, i, j):
        return self.searches[k][i].trials[j].d

    def d_hat(self, k, i):
        return self.searches[k][i].d

    def least_slope(self, z, i, reach):
        return min(self.case.f.partials_along(z, i, reach))

    def most_slope(self, z, i, reach):
        return max(self.case.f.partials_along(z, i, reach))

    def of(self, formula, at):
        if not isinstance(formula, Formula):
            return formula
        op = formula.op
        if op == "variable":
            return at[formula]
        if op in (*LOOPS, "largest"):
            variable, limit, *body = formula.args
            passes = [at | {variable: j} for j in range(self.of(limit, at))]
            if op in LOOPS:
                return LOOPS[op](self.of(*body, each) for each in passes)
            chosen = (self.of(body[1], each) for each in passes if self.of(body[0], each))
            return max(chosen, default=self.of(body[2], at))
        given = [self.of(argument, at) for argument in formula.args]
        if op in ("f_y", "alpha_bar", "alpha", "value", "failed"):
            return getattr(self.searches[given[0]][given[1]], op)
        found = PLAIN.get(op) or getattr(self if hasattr(self, op) else self.case, op)
        return found(*given) if callable(found) else found

    def instances(self, guards, check, at):
        """The two sides of the check, wherever the guards lead."""
        if not guards:
            sides = [float(self.of(side, at)) for side in check.args]
            yield ("=", max(sides), min(sides)) if check.op == "==" else (check.op, *sides)
        elif isinstance(guards[0], Below):
            for j in range(self.of(guards[0].limit, at)):
                yield from self.instances(guards[1:], check, at | {guards[0].variable: j})
        elif self.of(guards[0], at):
            yield from self.instances(guards[1:], check, at)


@pytest.fixture(scope="module")
def runs():
    return [
        run_case(replace(COUPLED, linesearch=linesearch, framework=framework, box=box))
        for box in (None, BOX)
        for linesearch in ("standard", "new")
        for framework in ("lam", "modified")
    ]


def rounded(instances):
    return sorted((sign, *(float(f"{side:.9e}") for side in sides)) for sign, *sides in instances)


@pytest.mark.parametrize("entry", [it for it in LEDGER.values() if it.true], ids=lambda it: it.id)
def test_a_claims_goals_have_the_sides_that_python_computes(runs, entry):
    compared = 0
    for run in (run for run in runs if not (run.box and entry.kind == "line")):
        meaning = Meaning(run.case, run.iterations)
        read_off = goals(entry.under(boxes=bool(run.box)), run.case.linesearch, run.case.framework)
        found = [each for goal in read_off for each in meaning.instances(*goal, {})]
        computed = [
            (it.relation, float(it.lhs.value), float(it.rhs.value)) for it in entry.checks(run)
        ]
        assert rounded(found) == rounded(computed)
        compared += len(found)
    assert compared


def test_a_claim_that_carries_state_through_its_loop_has_no_goals():
    with pytest.raises(Unreadable):
        goals(LEDGER["step-after-failures"], "standard", "lam")


def test_a_function_becomes_the_same_formula_in_coq():
    g, t, low, scale = map(Verbatim, ("g", "t", "low", "s"))
    assert text(read(projected, g, t, low, None, scale)) == "(Rmin (g) ((s) * ((t) - (low))))"
    assert text(read(within, t, low, g)) == "(((low) <= (t)) /\\ ((t) <= (g)))"
