"""Asks Z3 whether some facts contradict a hypothesis. Only "unsat" ever counts as a proof.

Z3's complete method for real algebra, nlsat, is lost among hundreds of facts. So it starts with
few. Each time that it finds values, they are put into the products of all the facts. A linear
solver then picks out facts that rule those values out, and nlsat goes on with these.
"""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import z3

from proofs_checks.own_claims.polynomials import Monomial, number, product, unknown

# In Z3's own units of work, so that a slow machine gives the same answer.
_LIMIT = 300_000
_BUDGET = 8_000_000  # for each linesearch and framework
# nlsat does not count all its work. This ends what would not end, and can only lose a proof.
_MILLISECONDS = 30_000
_ROUNDS = 25
_SEEDS = 3

_PRODUCT = re.compile(r"\|([^|]*)\|")
# Few values fit these, so they are the first to be given one.
_NARROW = ("over!", "sqrt!", "d!", "d_hat!", "trial_d!")


class OutOfWork(Exception):
    """The claim has used up its share of Z3's work."""


@dataclass
class Budget:
    left: int = _BUDGET


class Query:
    def __init__(
        self, unknowns: Mapping[str, str], given: str, facts: Sequence[str], budget: Budget
    ) -> None:
        # A context of its own, so that earlier questions cannot change the answer.
        self._context, self._budget, self._work = z3.Context(), budget, 0
        self.values: dict[str, Fraction] = {}  # the last that Z3 found, by the unknowns' stems
        self._unknowns = unknowns
        found = dict.fromkeys(_PRODUCT.findall("".join([given, *facts])))
        self._products = [tuple(text.split("*")) for text in found]
        self._factors = sorted({name for names in self._products for name in names})
        declarations = [f"(declare-const {name} {sort})" for name, sort in unknowns.items()]

        lines = [f"(define-fun {product(it)} () Real (* {' '.join(it)}))" for it in self._products]
        lines = [*declarations, *lines, *(f"(assert {it})" for it in (*facts, given))]
        self._exact = z3.parse_smt2_string("".join(lines), ctx=self._context)

        self._linear = z3.SimpleSolver(ctx=self._context)
        self._linear.set("core.minimize", True)
        self._declared: set[Monomial] = set()
        flags = [f"fact{place}" for place in range(len(facts))]
        lines = [*self._declaring(self._products), *declarations, f"(assert {given})"]
        for flag, fact in zip(flags, facts, strict=True):
            lines.append(f"(declare-const {flag} Bool)(assert (=> {flag} {fact}))")
        for names in self._products:
            if names[::2] == names[1::2]:
                lines.append(f"(assert (>= {product(names)} 0.0))")
        self._linear.from_string("".join(lines))
        # Z3's Python objects are slow to make, so most facts never become one.
        text = "".join(f"(declare-const {flag} Bool)(assert {flag})" for flag in flags)
        self._kept = z3.parse_smt2_string(text, ctx=self._context)
        vector = self._context.ref(), self._kept.vector
        asts = (z3.Z3_ast_vector_get(*vector, place) for place in range(len(flags)))
        self._flags = (z3.Ast * len(flags))(*asts)

    def contradiction(self, first: Sequence[int]) -> list[int] | None:
        """The places of facts that contradict what is given. None if it finds none."""
        if self._run(self._linear, self._flags) == z3.unsat:
            return self._core()
        chosen = list(first)
        for _ in range(_ROUNDS):
            result, model = self._check(chosen)
            if result != z3.sat:
                return chosen if result == z3.unsat else None
            more = [place for place in self._against(model) if place not in chosen]
            if not more:
                break
            chosen += more
        return None

    def contradicts(self, chosen: Sequence[int], given: bool = True) -> bool:
        return bool(self._check(chosen, given)[0] == z3.unsat)

    def _declaring(self, products: Any) -> Iterator[str]:
        for names in products:
            if len(names) > 1 and names not in self._declared:
                self._declared.add(names)
                yield f"(declare-const {product(names)} Real)"

    def _check(self, chosen: Sequence[int], given: bool = True) -> tuple[z3.CheckSatResult, Any]:
        facts = [self._exact[place] for place in (*chosen, *[len(self._exact) - 1] * given)]
        nlsat = z3.Tactic("qfnra-nlsat", self._context)
        # Its work depends greatly on the order of the unknowns.
        for seed in range(_SEEDS):
            solver = z3.With(nlsat, shuffle_vars=seed > 0, seed=seed).solver()
            solver.add(facts)
            if (result := self._run(solver)) != z3.unknown:
                break
        return result, solver.model() if result == z3.sat else None

    def _against(self, model: z3.ModelRef) -> list[int]:
        """Facts that rule out the model's values. This only chooses: it proves nothing."""
        found = self._note_values(model)
        values = {name: found[name] for name in self._factors if name in found}
        for stems in (_NARROW, ("",), ()):
            self._linear.from_string("".join(self._declaring(self._rests(values))))
            self._linear.push()
            self._linear.from_string("".join(self._pinning(values)))
            result = self._run(self._linear, self._flags)
            core = self._core() if result == z3.unsat else []
            model = self._linear.model() if result == z3.sat else None
            self._linear.pop()
            if model is None:
                return core
            for name in self._factors:
                if name.startswith(stems) and name not in values:
                    value = model.eval(z3.Real(name, self._context), model_completion=True)
                    values[name] = Fraction(value.as_string())
        self._note_values(model)
        return []

    def _note_values(self, model: z3.ModelRef) -> dict[str, Fraction]:
        found = {
            each.name(): Fraction(model[each].as_string())
            for each in model.decls()
            if each.name() in self._unknowns and z3.is_rational_value(model[each])
        }
        self.values = {name.partition("!")[0]: value for name, value in found.items()}
        return found

    def _rests(self, values: Mapping[str, Fraction]) -> list[Monomial]:
        return [tuple(it for it in names if it not in values) for names in self._products]

    def _pinning(self, values: Mapping[str, Fraction]) -> Iterator[str]:
        for name, value in values.items():
            yield f"(assert (= {name} {number(value)}))"
        for names, rest in zip(self._products, self._rests(values), strict=True):
            if rest != names:
                weight = math.prod(values[it] for it in names if it in values)
                left = unknown(product(rest)) if rest else number(1)
                yield f"(assert (= {product(names)} {left * weight}))"

    def _core(self) -> list[int]:
        return sorted(map(int, re.findall(r"\d+", self._linear.unsat_core().sexpr())))

    def _run(self, solver: z3.Solver, flags: Any = ()) -> z3.CheckSatResult:
        if self._budget.left <= 0:
            raise OutOfWork
        # Z3 would otherwise take Ctrl-C for itself, and answer "unknown".
        solver.set(rlimit=_LIMIT, timeout=_MILLISECONDS, ctrl_c=False)
        result = z3.Z3_solver_check_assumptions(
            self._context.ref(), solver.solver, len(flags), flags or None
        )
        before, self._work = self._work, solver.statistics().get_key_value("rlimit count")
        self._budget.left -= self._work - before
        return z3.CheckSatResult(result)
