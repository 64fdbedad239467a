"""Z3 among integers, sequences and an unknown f, where its non-linear reasoning is erratic.

So products and quotients are kept opaque, as functions that obey a few laws. That leaves a
decidable question, and a contradiction found there is one over the reals.
"""

import operator
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import z3

from proofs_checks.smt.runner import expressions as e
from proofs_checks.smt.runner.expressions import Expression
from proofs_checks.smt.runner.limit import Limited

_SEEDS = 6
_PARAMETERS = ("gamma", "theta", "delta", "c")

_MEANINGS: dict[str, Callable[..., Any]] = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv},
    **{"<": operator.lt, "<=": operator.le, "=": operator.eq},
    **{"not": z3.Not, "if": z3.If, "select": z3.Select, "store": z3.Store},
    "max": lambda a, b: z3.If(a < b, b, a),
    "min": lambda a, b: z3.If(b < a, b, a),
}


def _is_opaque(term: Expression) -> bool:
    return term.op in ("*", "/") and term.args[term.op == "/"].op != "number"


def laws(term: Expression) -> Expression:
    """All that is known of an opaque product or quotient."""
    a, b = term.args
    zero, one, minus_one = e.number(0), e.number(1), e.number(-1)
    positive = e.both(e.less(zero, a), e.less(zero, b))
    rules = [(positive, e.less(zero, term))]
    if term.op == "/":
        rules.append((e.both(positive, e.less(b, one)), e.less(a, term)))
    else:
        rules += [
            (e.both(positive, e.less(a, one)), e.less(term, b)),
            (e.both(e.at_most(a, zero), e.less(zero, b)), e.at_most(term, zero)),
        ]
    if term.op == "*" and a.op in ("unknown", "if") and a.args[0] not in _PARAMETERS:
        # It may be a direction.
        rules += [(e.same(a, sign), e.same(term, e.multiply(sign, b))) for sign in (one, minus_one)]
    return e.both(*(e.either(e.negation(premise), law) for premise, law in rules))


@cache
def _with_laws(fact: Expression) -> Expression:
    return e.both(fact, *(laws(part) for part in e.parts(fact) if _is_opaque(part)))


class Opaque(Limited):
    """Its context is its own, so earlier work cannot change an answer."""

    linear = True

    def __init__(self) -> None:
        self._context = context = z3.Context()
        integer, real = z3.IntSort(context), z3.RealSort(context)
        self._sorts = {"bool": z3.BoolSort(context), "int": integer, "real": real}
        self._sorts["point"] = z3.ArraySort(integer, real)
        self._solver = z3.SimpleSolver(ctx=context)
        self.limit(self._solver)
        self._asserted: list[Expression] = []
        self._marks: list[int] = []
        # No term is ever freed. Z3 reuses ids and searches by them, so timing would steer it.
        self._terms: dict[tuple[Expression, bool], Any] = {}

    def proves(self, facts: Sequence[Expression], goal: Expression, name: str = "") -> bool:
        while self._asserted != facts[: len(self._asserted)]:
            del self._asserted[self._marks.pop() :]
            self._solver.pop()
        for batch in (facts[len(self._asserted) :], [e.negation(goal)]):
            if batch:
                self._marks.append(len(self._asserted))
                self._solver.push()
            for fact in batch:
                self._asserted.append(fact)
                term = self._term(_with_laws(fact), True).as_ast()
                z3.Z3_solver_assert(self._context.ref(), self._solver.solver, term)
        return self.check(self._solver) == "unsat"

    def has_example(self, facts: Sequence[Expression]) -> bool:
        """True only if Z3 finds values, with true products. The facts should fix most factors."""
        for seed in range(_SEEDS):
            # "nra" can run on for minutes without counting its work.
            options = {"arith.nl.nra": False, "random_seed": seed}
            smt = z3.With(z3.Tactic("smt", self._context), **options)
            solver = z3.Then("simplify", "propagate-values", smt, ctx=self._context).solver()
            self.limit(solver)
            solver.add(self._term(e.both(*facts), False))
            if (answer := self.check(solver)) != "unknown":
                break
        return answer == "sat"

    def _term(self, term: Expression, opaque: bool) -> Any:
        if (term, opaque) not in self._terms:
            self._terms[term, opaque] = self._translate(term, opaque)
        return self._terms[term, opaque]

    def _translate(self, term: Expression, opaque: bool) -> Any:
        sort = self._sorts[term.kind]
        if term.op == "number":
            return sort.cast(str(term.args[0]))
        operands = [self._term(each, opaque) for each in term.args if isinstance(each, Expression)]
        if term.op in ("and", "or"):
            return (z3.And if term.op == "and" else z3.Or)(*operands, self._context)
        if term.op == "unknown":
            return z3.Function(term.args[0], *(each.sort() for each in operands), sort)(*operands)
        if term.op in ("*", "/"):
            operands = [sort.cast(each) for each in operands]
        if opaque and _is_opaque(term):
            return z3.Function(f"opaque{term.op}", sort, sort, sort)(*operands)
        return _MEANINGS[term.op](*operands)
