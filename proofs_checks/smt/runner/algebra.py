"""Z3's procedure for real algebra, nlsat.

The paths of one variant, and the variants, ask much the same. So each proof is kept with the few
facts that it used, and answers any later question that has those facts.
"""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import z3

from proofs_checks.smt.runner import expressions as e
from proofs_checks.smt.runner import polynomials
from proofs_checks.smt.runner.expressions import Expression
from proofs_checks.smt.runner.limit import Limited

# The work depends greatly on the order of the variables. So a question is tried with several
# orders, each with a share of the limit.
_ORDERS = [{"variable_ordering_strategy": strategy} for strategy in (1, 2, 0)]
_SHUFFLES = [{"shuffle_vars": True, "reorder": False, "seed": seed} for seed in range(3)]
_ATTEMPTS = [(order, share) for share in (40, 10, 2) for order in (*_ORDERS, *_SHUFFLES)]
# A fact of more characters than this is mostly about another coordinate, and is tried without.
_LONG = 1500


class Algebra(Limited):
    linear = False

    def __init__(self) -> None:
        self._context = z3.Context()
        simplify = z3.With(z3.Tactic("simplify", self._context), elim_and=True)
        self._clauses = z3.Then(simplify, "propagate-values", "tseitin-cnf", ctx=self._context)
        self._formulas: dict[str, Any] = {}
        self._answers: dict[frozenset[str], str] = {}
        self._contradictions: dict[str, list[frozenset[str]]] = {}  # by their last fact
        self._model: Any = None

    def proves(self, facts: Sequence[Expression], goal: Expression, name: str = "") -> bool:
        short, doubt = [it for it in facts if len(polynomials.text(it)) < _LONG], e.negation(goal)
        if len(short) < len(facts) and self._answer([*short, doubt]) == "unsat":
            return True
        return self._answer([*facts, doubt]) == "unsat"

    def has_example(self, facts: Sequence[Expression]) -> bool:
        return self._answer(facts) == "sat"

    def example(self, unknowns: Sequence[Expression]) -> list[Fraction]:
        """The last values that Z3 found, with any irrational one rounded."""
        names = [z3.Real(polynomials.name(each), self._context) for each in unknowns]
        values = [self._model.eval(name, model_completion=True) for name in names]
        return [(it.approx(30) if z3.is_algebraic_value(it) else it).as_fraction() for it in values]

    def _answer(self, facts: Sequence[Expression]) -> str:
        texts = list(map(polynomials.text, facts))
        question = frozenset(texts)
        if "false" in question:
            return "unsat"
        for fact in reversed(texts):
            for core in self._contradictions.get(fact, ()):
                if core <= question:
                    return "unsat"
        if question not in self._answers:
            self._answers[question] = self._solve(list(dict.fromkeys(texts)))
        return self._answers[question]

    def _solve(self, texts: list[str]) -> str:
        formulas = [self._formula(text) for text in texts]
        for options, share in _ATTEMPTS:
            nlsat = z3.With(z3.Tactic("nlsat", self._context), **options)
            solver = z3.Then(self._clauses, nlsat).solver()
            solver.set(unsat_core=True)
            self.limit(solver, share)
            if (answer := self.check(solver, formulas)) != "unknown":
                break
        if answer == "sat":
            self._model = solver.model()
        if answer == "unsat":
            used = {each.get_id() for each in solver.unsat_core()}
            core = [text for text, it in zip(texts, formulas, strict=True) if it.get_id() in used]
            if core and len(core) == len(used):
                self._contradictions.setdefault(core[-1], []).append(frozenset(core))
        return answer

    def _formula(self, text: str) -> Any:
        if text not in self._formulas:
            names = dict.fromkeys(re.findall(r"\|([^|]*)\|", text))
            sorts = [f"(declare-const |{it}| {'Bool' if it[0] == '?' else 'Real'})" for it in names]
            script = f"{''.join(sorts)}(assert {text})"
            (self._formulas[text],) = z3.parse_smt2_string(script, ctx=self._context)
        return self._formulas[text]
