"""Formulas about a run of any size, as real algebra about a few of its numbers.

A sum, a maximum or an `all` over n items becomes an unknown, with a place where it is reached or
fails. A statement about every item is then used at each place that has come up.
"""

import contextlib
import functools
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import permutations
from typing import Any

from proofs_checks.own_claims.laws import APART, Laws, every, implies, negated
from proofs_checks.own_claims.polynomials import NormalForm, number, unknown
from proofs_checks.symbolic.formulas import (
    Below,
    Formula,
    Goal,
    Guard,
    Unreadable,
    apply,
    choice,
    index,
    is_int,
    ordered,
)
from proofs_checks.symbolic.library import N
from reflam.records import Trial

# A loop of this many passes or fewer is written out.
WRITTEN_OUT = 3
_MAX_PLACES = 16

# The arguments of a quantity are an iteration, a coordinate and a trial, as far as it has them.
_OF_A_STATE = ("alpha_tilde", "d")
_OF_A_LINESEARCH = ("f_y", "alpha_bar", "alpha", "d_hat", "value", "failed", "trials")
_QUANTITIES = (*_OF_A_STATE, *_OF_A_LINESEARCH, *(f"trial_{name}" for name in Trial._fields))
_CONSTANTS = ("gamma", "theta", "delta", "c", "L", "f_min", "epsilon", "n", "K", "J")
_WHOLE = ("n", "K", "J", "trials", "d", "d_hat", "trial_d")

Meanings = Mapping[str, Callable[..., Formula]]
# The iterations, the coordinates, and the trials of each linesearch, each by its text.
Places = dict[str, dict[str, Formula]]


class Translation(Laws):
    """`meanings` has the definitions of some quantities, and the values of any that are fixed."""

    def __init__(self, meanings: Meanings, write_out: bool) -> None:
        super().__init__()
        self._meanings, self._write_out = meanings, write_out
        self.places: Places = {}
        self.counts_of_trials: dict[Formula, None] = {}
        self._noting = [self.places]
        self._used: set[object] = set()
        self.points: dict[str, Formula] = {}
        self.segments: dict[str, Formula] = {}
        self.partials: dict[str, Formula] = {}  # the coordinates at which a gradient was read
        self.general: list[Goal] = []  # the laws that are about every item
        self.sums: dict[str, tuple[Formula, Formula, Formula]] = {}  # the variable, limit and term
        self._terms: dict[tuple[Formula, bool], Any] = {}
        self._shapes: dict[str, tuple[str, list[NormalForm]]] = {}
        self._fresh = 0

    def fresh(self) -> Formula:
        self._fresh += 1
        return Formula("place" if len(self._noting) > 1 else APART, (self._fresh,), "index")

    def passes(self, limit: Formula) -> list[Formula] | None:
        """Each value of a loop's variable, if the loop is written out."""
        count = self.term(limit).constant
        if self._write_out and count is not None and count <= WRITTEN_OUT:
            return [index(i) for i in range(int(count))]
        return None

    def note(self, place: Formula, limit: Formula) -> None:
        """Statements about the items of such a loop will be used at this place."""
        for places in () if self.naming else self._noting:
            found = places.setdefault(self._kind(limit), {})
            if len(found) < _MAX_PLACES:
                found.setdefault(str(self.term(place)), place)

    @contextlib.contextmanager
    def noting(self, places: Places) -> Iterator[None]:
        """What comes up meanwhile is noted there too."""
        self._noting.append(places)
        yield
        self._noting.pop()

    def instances(self, goal: Goal, places: Places) -> Iterator[str]:
        """A true statement, at each of these places where it has not been used yet."""

        def walk(guards: Sequence[Guard], at: dict[Formula, Formula], test: str) -> Iterator[str]:
            if test == "false":
                return
            if not guards:
                if (key := (goal, *at.values())) not in self._used:
                    self._used.add(key)
                    yield implies(test, self.truth(goal.check.replacing(at)))
            elif isinstance(guards[0], Below):
                variable, limit = guards[0].variable, guards[0].limit.replacing(at)
                for place in self.passes(limit) or places.get(self._kind(limit), {}).values():
                    inside = every(test, self.within(self.term(place), self.term(limit)))
                    yield from walk(guards[1:], at | {variable: place}, inside)
            else:
                yield from walk(guards[1:], at, every(test, self.truth(guards[0].replacing(at))))

        return walk(goal.guards, {}, "true")

    def average(self, total: NormalForm) -> None:
        """Some term of a sum is at least their mean. So it is for any weighted sum of sums."""
        found = [[name for name in names if name in self.sums] for names in total.terms]
        limits = {str(self.term(self.sums[it[0]][1])): self.sums[it[0]][1] for it in found if it}
        for text, limit in limits.items():
            place, count = self.fresh(), self.term(limit)
            self.note(place, limit)
            excess = number(0)
            for (names, weight), sums in zip(total.terms.items(), found, strict=True):
                if sums and str(self.term(self.sums[sums[0]][1])) == text:
                    variable, _, body = self.sums[sums[0]]
                    rest = list(names)
                    rest.remove(sums[0])
                    gap = count * self.term(body.replacing({variable: place})) - unknown(sums[0])
                    excess += NormalForm([(tuple(rest), weight)]) * gap
            reached = every(self.within(self.term(place), count), self.at_most(number(0), excess))
            self.law(implies(self.at_most(number(1), count), reached))

    def compare(self, one: Formula, other: Formula) -> None:
        """Two points differ in some entry, or else f and its gradient are the same at both."""
        j = Formula("variable", (-1,), "index")  # No formula of a claim binds this one.

        def same(part: Callable[[Formula], Formula]) -> Formula:
            return apply("==", part(one), part(other), sort="truth")

        if self._point(one)[0] != self._point(other)[0]:
            equal = Formula("all", (j, N, same(lambda x: Formula("entry", (x, j)))), "truth")
            self.law(implies(self.truth(equal), self.truth(same(lambda x: Formula("f", (x,))))))
            slopes = same(lambda x: Formula("entry", (Formula("grad", (x,), "point"), j)))
            self.general.append(Goal((equal, Below(j, N)), slopes))

    def truth(self, formula: Formula) -> str:
        text = self._translated(formula)
        assert isinstance(text, str)
        return text

    def term(self, formula: Formula) -> NormalForm:
        polynomial = self._translated(formula)
        assert isinstance(polynomial, NormalForm)
        return polynomial

    def _translated(self, formula: Formula) -> Any:
        key = formula, self.naming > 0
        if key not in self._terms:
            self._terms[key] = self._translate(formula)
        return self._terms[key]

    def _translate(self, formula: Formula) -> Any:
        op, term, truth = formula.op, self.term, self.truth
        args: Sequence[Any] = formula.args
        if op in self._meanings:
            return self._translated(self._meanings[op](*args))
        node: Any = op, *args
        match node:
            case "number" | "index", value:
                return number(value)
            case "count" | "whole", a:
                return term(a)
            case "next" | "previous", a:
                return term(a) + (1 if op == "next" else -1)
            case "+", a, b:
                return term(a) + term(b)
            case "-", a, b:
                return term(a) - term(b)
            case "*", a, b:
                return term(a) * term(b)
            case "/", a, b:
                return term(a) * self.inverse(term(b))
            case "negative", a:
                return -term(a)
            case "**", a, exponent:
                return term(a) ** exponent
            case "power", Formula("/", (Formula("number", (1,)), Formula() as b)), exponent:
                return self.power(term(b), -term(exponent))
            case "power", a, exponent:
                return self.power(term(a), term(exponent))
            case "abs", a:
                return self.larger(term(a), -term(a))
            case "max", a, b:
                return self.larger(term(a), term(b))
            case "min", a, b:
                return -self.larger(-term(a), -term(b))
            case "sqrt", a:
                return self.root(term(a))
            case "log", a:
                return self.logarithm(term(a))
            case "bit_length", a:
                return self.bit_length(term(a))
            case "if", test, yes, no:
                return self.choice(truth(test), term(yes), term(no))
            case "<=" | "<" | "==", a, b:
                return {"<=": self.at_most, "<": self.below, "==": self.equal}[op](term(a), term(b))
            case "and", a, b:
                return every(truth(a), truth(b))
            case "not", a:
                return negated(truth(a))
            case ("True" | "False",):
                return op.lower()
            case "place" | "apart" | "any", count:
                return unknown(self.name(op, count, whole=True))
            case "all", _, limit, Formula("False"):
                return self.at_most(term(limit), number(0))
            case "sum" | "all" | "maximum" | "largest", *_:
                return self._loop(formula, *args)
            case "minimum", variable, limit, body:
                return -term(Formula("maximum", (variable, limit, apply("negative", body))))
            case "f", point:
                shape, arguments = self._point(point)
                return unknown(self.applied(f"f_{shape}", *arguments))
            case "entry", point, i:
                return self._entry(point, i)
        if op not in (*_QUANTITIES, *_CONSTANTS):
            raise Unreadable(f"the quantity {op}")
        if args:
            self._note_iteration(args[0], of_a_state=op in _OF_A_STATE)
            self.note(args[1], N)
        if op.startswith("trial") and not self.naming:
            count = Formula("trials", tuple(args[:2]), "index")
            if len(self._noting) > 1:
                self.counts_of_trials[count] = None
            for j in args[2:]:
                self.note(j, count)
        sort = "Bool" if formula.sort == "truth" else "Real"
        name = self.applied(op, *map(term, args), sort=sort, whole=op in _WHOLE)
        return name if sort == "Bool" else unknown(name)

    def _kind(self, limit: Formula) -> str:
        for part in limit.parts():
            if part.op == "trials":
                return str(self.term(part))
            if part.op in ("K", "J"):
                return "iteration"
        return "coordinate"

    def _note_iteration(self, k: Any, of_a_state: bool) -> None:
        self.note(k.args[0] if of_a_state and k.op == "next" else k, Formula("K", (), "index"))

    def _entry(self, point: Formula, i: Formula) -> NormalForm:
        args: Sequence[Any] = point.args
        self.note(i, N)
        if point.op in self._meanings:
            return self._entry(self._meanings[point.op](*args), i)
        node: Any = point.op, *args
        match node:
            case "x", k:
                self._note_iteration(k, of_a_state=True)
                return unknown(self.applied("x", self.term(k), self.term(i)))
            case "grad", at:
                shape, arguments = self._point(at)
                if not self.naming:
                    self.partials.setdefault(str(self.term(i)), i)
                return unknown(self.applied(f"grad_{shape}", *arguments, self.term(i)))
            case "move", start, j, step:
                moved = choice(apply("==", i, j, sort="truth"), step, 0)
                return self._entry(start, i) + self.term(moved)
            case "built", variable, _, entry:
                return self.term(entry.replacing({variable: i}))
        raise Unreadable(f"the quantity {point.op}")

    def _point(self, point: Formula) -> tuple[str, list[NormalForm]]:
        """A function and its arguments that give the point. Equal entries give the same."""
        args: Sequence[Any] = point.args
        if point.op in ("x", "y"):
            if point.op == "y":
                self._point(Formula("x", (args[0],), "point"))
                self.note(args[1], N)
            self._note_iteration(args[0], of_a_state=point.op == "x")
        key = self._any_item(N, lambda i: str(self._entry(point, i)))
        if point.op == "move":
            shape, arguments = self._point(args[0])
            own = f"moved_{shape}", [*arguments, self.term(args[1]), self.term(args[2])]
        elif point.op in ("x", "y"):
            own = point.op, list(map(self.term, args))
        else:
            own = self.name("point", key), []
        if not self.naming:
            self.points.setdefault(key, point)
            if point.op == "move":
                self.segments.setdefault(str([own[0], *map(str, own[1])]), point)
        return self._shapes.setdefault(key, own)

    def _any_item(self, limit: Formula, text: Callable[[Formula], str]) -> str:
        """Two loops over one range for which this text is the same have the same items."""
        self.naming += 1
        places = self.passes(limit) or [Formula("any", (self.naming,), "index")]
        found = " ".join([str(self.naming), *map(text, places)])
        self.naming -= 1
        return found

    def _loop(self, formula: Formula, variable: Formula, limit: Formula, *body: Formula) -> Any:
        op, count = formula.op, self.term(limit)

        def item(place: Formula, part: int = 0) -> Any:
            return self._translated(body[part].replacing({variable: place}))

        if op != "largest" and (places := self.passes(limit)):
            joins: dict[str, Any] = {"sum": NormalForm.__add__, "all": every}
            return functools.reduce(joins.get(op, self.larger), map(item, places))

        parts = range(len(body))
        key = self._any_item(limit, lambda i: " ".join(str(item(i, part)) for part in parts))
        whole = op == "sum" and is_int(formula) is True
        name = self.applied(
            self.name(op, key), count, sort="Bool" if op == "all" else "Real", whole=whole
        )
        if self.is_new(f"laws of {name}"):
            if op == "sum":
                self._laws_of_a_sum(name, formula, variable, limit, body[0])
            else:
                self._laws_of_a_search(name, formula, Below(variable, limit), body)
        return name if op == "all" else unknown(name)

    def _laws_of_a_search(
        self, name: str, formula: Formula, loop: Below, body: Sequence[Formula]
    ) -> None:
        """Of `all`, `maximum` and `largest`: each looks for one item."""
        place, count = self.fresh(), self.term(loop.limit)
        self.note(place, loop.limit)
        there = [self._translated(part.replacing({loop.variable: place})) for part in body]
        found = self.within(self.term(place), count)
        if formula.op == "all":
            self.law(f"(or {name} {every(found, negated(there[0]))})")
            self.general.append(Goal((formula, loop), body[0]))
        elif formula.op == "maximum":
            self.law(
                implies(self.at_most(number(1), count), every(found, f"(= {name} {there[0]})"))
            )
            self.general.append(Goal((loop,), apply("<=", body[0], formula, sort="truth")))
        else:
            test, value, _ = body
            self.law(f"(= {name} {self.choice(every(found, there[0]), there[1], there[2])})")
            chosen = test.replacing({loop.variable: place})
            in_range = ordered(0, place, apply("-", loop.limit, 1))
            for check in (chosen, in_range, ordered(value, formula)):
                self.general.append(Goal((loop, test), check))

    def _laws_of_a_sum(
        self, name: str, formula: Formula, variable: Formula, limit: Formula, body: Formula
    ) -> None:
        count, total = self.term(limit), unknown(name)

        def item(place: object) -> NormalForm:
            return self.term(body.replacing({variable: index(place)}))

        self.law(implies(self.at_most(count, number(0)), self.equal(total, number(0))))
        if limit.op == "trials":
            # The first trial and the last differ from the others.
            later = body.replacing({variable: index(apply("+", variable, 1))})
            middle = Formula("sum", (variable, index(apply("-", limit, 2)), later))
            parts = item(0) + self.term(middle) + item(apply("-", limit, 1))
            self.law(implies(self.at_most(number(2), count), self.equal(total, parts)))
            return
        family = name.rpartition("!")[0]
        for other, (_, its, _) in list(self.sums.items()):
            if other.startswith(f"{family}!"):
                for (a, longer), (b, shorter) in permutations([(name, limit), (other, its)]):
                    one_more = every(
                        self.equal(self.term(longer), self.term(shorter) + 1),
                        self.at_most(number(0), self.term(shorter)),
                    )
                    self.law(implies(one_more, self.equal(unknown(a), unknown(b) + item(shorter))))
        self.sums[name] = variable, limit, body
        if _is_never_negative(body):
            self.law(self.at_most(number(0), total))
            self.general.append(Goal((Below(variable, limit),), ordered(body, formula)))

    def bound_below(self, name: str) -> None:
        """No term of this sum is below the least, so none is above what the others leave."""
        variable, limit, body = arguments = self.sums[name]
        total, least = Formula("sum", arguments), Formula("minimum", arguments)
        others = apply("*", apply("-", limit, 1), least)
        self.general.append(
            Goal((Below(variable, limit),), ordered(apply("+", body, others), total))
        )
        self.law(self.truth(ordered(choice(ordered(1, limit), apply("*", limit, least), 0), total)))


def _is_never_negative(term: object) -> bool:
    match term:
        case Formula("abs") | Formula("number", (0 | 1,)):
            return True
        case Formula("**", (_, int(exponent))):
            return exponent % 2 == 0
        case Formula("*", (a, b)):
            return a == b or (_is_never_negative(a) and _is_never_negative(b))
        case Formula("if", (_, yes, no)):
            return _is_never_negative(yes) and _is_never_negative(no)
    return False
