"""A formula as signs of polynomials, in SMT-LIB. Equal conditions mostly get equal text.

An integer is read as a real, and each entry of a sequence as a constant of its own. That forgets
facts and invents none, so a contradiction found this way is a true one.
"""

import itertools
import math
from collections import Counter
from fractions import Fraction
from functools import cache, reduce

from proofs_checks.smt.runner import expressions as e
from proofs_checks.smt.runner.expressions import Expression

# The terms in order, each as its sorted variables and its coefficient.
Monomials = tuple[tuple[tuple[str, ...], Fraction | int], ...]
# A numerator, and the factors of a denominator, which are positive.
Quotient = tuple[Monomials, Counter[Monomials]]


@cache
def name(unknown: Expression) -> str:
    """As it stands between bars. That of a condition starts with ?."""
    stem, *indices = unknown.args
    at = "".join(f"[{_sum(_quotient(index)[0]).replace('|', '')}]" for index in indices)
    return f"{'?' if unknown.kind == 'bool' else ''}{stem}{at}"


@cache
def text(formula: Expression) -> str:
    if formula.op == "unknown":
        return f"|{name(formula)}|"
    if formula.op in ("not", "and", "or"):
        return _junction(formula.op, [text(each) for each in formula.args])
    a, b = formula.args
    if formula.op != "=":
        for side in (a, b):
            if side.op in ("max", "min"):
                pairs = [(each, b) if side is a else (a, each) for each in side.args]
                every = (side.op == "max") == (side is a)
                tests = [text(e.rebuilt(formula, pair)) for pair in pairs]
                return _junction("and" if every else "or", tests)
    cases = _cases(e.subtract(a, b))
    tests = [_junction("and", [text(guard), _sign(formula.op, leaf)]) for guard, leaf in cases]
    return _junction("or", tests)


def _junction(op: str, parts: list[str]) -> str:
    if op == "not":
        return {"true": "false", "false": "true"}.get(parts[0], f"(not {parts[0]})")
    neutral, decisive = ("true", "false") if op == "and" else ("false", "true")
    kept = sorted(set(parts) - {neutral})
    if decisive in kept:
        return decisive
    return f"({op} {' '.join(kept)})" if len(kept) > 1 else next(iter(kept), neutral)


@cache
def _cases(term: Expression) -> tuple[tuple[Expression, Expression], ...]:
    """The term without its choices: each form that it takes, after the condition for it."""
    if term.op in ("number", "unknown"):
        return ((e.TRUE, term),)
    if term.op in ("max", "min"):
        test = e.at_most(*term.args[:: -1 if term.op == "max" else 1])
        return _cases(e.choice(test, *term.args))
    if term.op == "if":
        sides = e.leaves(term).items()
        found = [(e.both(side, guard), leaf) for it, side in sides for guard, leaf in _cases(it)]
    else:
        pairs = itertools.product(*map(_cases, term.args))
        found = [(e.both(g, h), e.rebuilt(term, (a, b))) for (g, a), (h, b) in pairs]
    return tuple(case for case in found if case[0] is not e.FALSE)


def _sign(relation: str, difference: Expression) -> str:
    terms = _quotient(difference)[0]
    if not any(variables for variables, _ in terms):
        value = terms[0][1] if terms else 0
        return str({"<": value < 0, "<=": value <= 0, "=": value == 0}[relation]).lower()
    scale = math.lcm(*(coefficient.denominator for _, coefficient in terms))
    if relation == "=" and terms[0][1] < 0:
        scale = -scale
    return f"({relation} {_sum(_times(terms, (((), scale),)))} 0)"


def _sum(terms: Monomials) -> str:
    products = [
        f"(* {c if c > 0 else f'(- {-c})'} {' '.join(f'|{each}|' for each in variables) or 1})"
        for variables, c in terms
    ]
    return f"(+ 0 {' '.join(products) or 0})"


def _collected(terms: Monomials) -> Monomials:
    total: dict[tuple[str, ...], Fraction | int] = {}
    for variables, coefficient in terms:
        total[variables] = total.get(variables, 0) + coefficient
    return tuple(sorted(term for term in total.items() if term[1]))


def _times(a: Monomials, b: Monomials) -> Monomials:
    return _collected(tuple((tuple(sorted(x + y)), c * d) for x, c in a for y, d in b))


@cache
def _quotient(term: Expression) -> Quotient:
    if term.op == "number":
        return _collected((((), term.args[0]),)), Counter()
    if term.op == "unknown":
        return (((name(term),), 1),), Counter()
    (a, under_a), (b, under_b) = map(_quotient, term.args)
    if term.op == "*":
        return _times(a, b), under_a + under_b
    if term.op == "/":
        below = under_a + Counter([b])
        return reduce(_times, (under_b - below).elements(), a), below - under_b
    under, sign = under_a | under_b, {"+": 1, "-": -1}[term.op]
    left = reduce(_times, (under - under_a).elements(), a)
    right = reduce(_times, (under - under_b).elements(), _times(b, (((), sign),)))
    return _collected(left + right), under
