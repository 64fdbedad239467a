"""The questions put to Z3. Each has a limit in Z3's own units of work, and none in seconds.

Z3's non-linear reasoning is erratic among functions and arrays. So products and quotients are
first kept opaque, as functions that obey a few laws. That leaves a decidable question, and a
contradiction found there is one over the reals. Real algebra goes to nlsat, on reals alone.
"""

from collections.abc import Callable, Sequence

import z3

LIMIT = 1_000_000

# Non-linear work depends greatly on the order of the variables, which differs between versions of
# Z3. So a question is tried with several orders.
_SEEDS = 6


class Solver:
    """The facts of one path. Its context is its own, so earlier work cannot change an answer."""

    def __init__(self) -> None:
        self.context = z3.Context()
        self.facts: list[z3.BoolRef] = []
        self.most_work = 0  # on one question
        self.model: z3.ModelRef | None = None  # of the last exact answer "sat"
        self._marks: list[int] = []
        self._laws: dict[int, z3.BoolRef] = {}
        self._work = 0
        self._opaque = self._limited(z3.SimpleSolver(ctx=self.context))

        real = z3.RealSort(self.context)
        self.times, self.over = (z3.Function(name, real, real, real) for name in ("times", "over"))
        a, b = z3.Var(0, real), z3.Var(1, real)
        self._meanings = (self.times, a * b), (self.over, a / b)
        product, shrinks = self.times(a, b), z3.And(a > 0, a < 1)
        self.product_laws = z3.And(
            product == self.times(b, a),
            z3.Implies(z3.And(a > 0, b > 0), product > 0),
            z3.Implies(z3.And(shrinks, b > 0), product < b),
            z3.Implies(b == 0, product == 0),
            z3.Implies(a == 1, product == b),
            z3.Implies(a == -1, product == -b),
        )
        self.quotient_laws = z3.Implies(z3.And(a > 0, b > 0, b < 1), self.over(a, b) > a)

    def add(self, fact: z3.BoolRef) -> None:
        self.facts.append(fact)
        z3.Z3_solver_assert(self.context.ref(), self._opaque.solver, fact.as_ast())

    def add_laws(self, laws: z3.BoolRef, a: z3.ArithRef, b: z3.ArithRef) -> None:
        """State `product_laws` or `quotient_laws` of these operands."""
        fact = z3.substitute_vars(laws, a, b)
        self._laws[fact.get_id()] = fact
        self.add(fact)

    def push(self) -> None:
        self._marks.append(len(self.facts))
        self._opaque.push()

    def pop(self) -> None:
        del self.facts[self._marks.pop() :]
        self._opaque.pop()

    def clear(self) -> None:
        while self._marks:
            self.pop()

    def rules_out(self, condition: z3.BoolRef) -> bool:
        """True only if the facts contradict the condition. Products are opaque."""
        self.push()
        self.add(condition)
        answer = self._check(self._opaque)
        self.pop()
        return bool(answer == z3.unsat)

    def solve_algebra(self, facts: Sequence[z3.BoolRef]) -> z3.CheckSatResult:
        """sat, unsat or unknown, for facts about real constants."""
        nlsat = z3.Tactic("qfnra-nlsat", self.context)
        return self._solve(lambda seed: z3.With(nlsat, shuffle_vars=seed > 0, seed=seed), facts)

    def has_example(self, facts: Sequence[z3.BoolRef]) -> bool:
        """True only if Z3 finds values, with true products. The facts should fix most factors."""

        def tactic(seed: int) -> z3.Tactic:
            # "nra" can run on for minutes without counting its work.
            options = {"arith.nl.nra": False, "random_seed": seed}
            smt = z3.With(z3.Tactic("smt", self.context), **options)
            return z3.Then("simplify", "propagate-values", smt, ctx=self.context)

        return bool(self._solve(tactic, facts) == z3.sat)

    def _solve(
        self, tactic: Callable[[int], z3.Tactic], facts: Sequence[z3.BoolRef]
    ) -> z3.CheckSatResult:
        # With true products the laws say nothing, and they slow Z3 down.
        facts = [fact for fact in facts if fact.get_id() not in self._laws]
        formula = z3.substitute_funs(z3.And(*facts, self.context), *self._meanings)
        for seed in range(_SEEDS):
            solver = self._limited(tactic(seed).solver())
            solver.add(formula)
            if (answer := self._check(solver)) != z3.unknown:
                break
        self.model = solver.model() if answer == z3.sat else None
        return answer

    def _limited(self, solver: z3.Solver) -> z3.Solver:
        # Z3 would otherwise take Ctrl-C for itself, and answer "unknown".
        solver.set(rlimit=LIMIT, ctrl_c=False)
        return solver

    def _check(self, solver: z3.Solver) -> z3.CheckSatResult:
        answer = solver.check()
        before, self._work = self._work, solver.statistics().get_key_value("rlimit count")
        self.most_work = max(self.most_work, self._work - before)
        return answer
