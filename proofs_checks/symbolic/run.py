"""An arbitrary run, in the records that a claim reads, and what a claim says of it.

The quantities are named here and nowhere else. Their arguments are the iteration k, and then the
coordinate i. The run has K iterations, and the gradient is above ε in the first J. On a box, that
gradient and the one in the facts is G_κ.
"""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from proofs_checks.exact.run import Run, Visit
from proofs_checks.statements.entry import Entry
from proofs_checks.symbolic.expressions import Primitive
from proofs_checks.symbolic.formulas import (
    Formula,
    Goal,
    Unreadable,
    apply,
    as_formula,
    conjunction,
    for_all,
    index,
    negation,
    real,
)
from proofs_checks.symbolic.library import LIBRARY, Checked, N, meaning, point, whole
from proofs_checks.symbolic.reader import SourceReader
from proofs_checks.symbolic.sequences import Indexed, OnePass, Selection
from reflam.claims.claim import Facts, Success
from reflam.records import (
    FrameworkName,
    Iteration,
    LinesearchName,
    Parameters,
    Search,
    State,
    Trial,
)

K, J = (Formula(name, (), "index") for name in "KJ")
_FIRST = Formula("index", (0,), "index")


def goals(entry: Entry, linesearch: LinesearchName, framework: FrameworkName) -> list[Goal]:
    """All that `entry.checks` can yield, in any run of these boxes. Raises `Unreadable`."""
    reader = SourceReader(LIBRARY)
    try:
        run = arbitrary_run(reader, linesearch, framework, entry.scope.boxes)
        parts = reader.parts(reader.call(entry.checks, run))
    except (TypeError, ValueError, LookupError, ArithmeticError, RecursionError) as error:
        raise Unreadable(f"code that raises {error!r}") from error
    if not all(isinstance(check, Checked) for _, check in parts):
        raise Unreadable("something that is yielded and is no check")
    return [Goal(guards, check.formula) for guards, check in parts]


def read(function: Callable[..., object], *arguments: object) -> Formula:
    """The number that a function gives for these formulas, or that all its inequalities hold."""
    reader = SourceReader(LIBRARY)
    result = reader.call(function, *arguments)
    if not isinstance(result, OnePass):
        return real(result)
    each = [for_all(guards, meaning(reader, it)) for guards, it in reader.parts(result)]
    return as_formula(conjunction(each))


class _ArbitraryRun(Run):
    """Its instance has the quantities. A method that these do not hide is read like any code."""

    until_j_bar: Any = None
    facts: Any = None

    def __init__(self, **members: object) -> None:
        vars(self).update(members)


def arbitrary_run(
    reader: SourceReader, linesearch: LinesearchName, framework: FrameworkName, boxes: bool = False
) -> Run:
    constants: list[Any] = [Formula(name) for name in ("gamma", "theta", "delta", "c")]
    p = Parameters[Any]._make([*constants, linesearch, framework])
    iterations = Indexed(K, _iteration)

    def visits(chosen: object = None) -> OnePass:
        found = (
            _visit(it, i)
            for it in reader.each(iterations if chosen is None else chosen)
            for i in reader.each(Indexed(N, lambda i: i))
        )
        return OnePass(found, reader.loops)

    def start(iteration: object, search: object) -> Indexed:
        if not (isinstance(iteration, Iteration) and isinstance(search, Search)):
            raise Unreadable("a `run.y` that is not given an iteration and a linesearch")
        return point(Formula("y", (index(iteration.k), index(search.i)), "point"))

    def slopes(y: object, i: Formula, reach: object) -> tuple[Formula, ...]:
        return tuple(
            Formula(op, (whole(reader, y), i, real(reach))) for op in ("least_slope", "most_slope")
        )

    def field(op: str) -> Primitive:
        return Primitive(lambda x: point(Formula(op, (whole(reader, x),), "point")))

    return _ArbitraryRun(
        case=SimpleNamespace(**p._asdict(), parameters=p, epsilon=Formula("epsilon")),
        parameters=p,
        n=N,
        lipschitz=Formula("L"),
        f_min=Formula("f_min"),
        f=Primitive(lambda x: Formula("f", (whole(reader, x),))),
        grad=field("grad"),
        box=Formula("box", (), "point") if boxes else None,
        projected_grad=field("projected" if boxes else "grad"),
        slopes=Primitive(slopes),
        iterations=iterations,
        until_j_bar=Indexed(J, _iteration),
        visits=Primitive(visits),
        y=Primitive(start),
        facts=Indexed(K, lambda k: _facts(reader, k, boxes)),
    )


def _next(k: Formula) -> Formula:
    return Formula("next", (k,), "index")


def _state(k: Any) -> State[Any]:
    fields = {
        "k": k,
        "x": point(Formula("x", (k,), "point")),
        "value": Formula("f", (Formula("x", (k,), "point"),)),
        "alpha_tilde": Indexed(N, lambda i: Formula("alpha_tilde", (k, i))),
        "d": Indexed(N, lambda i: Formula("d", (k, i))),
    }
    return State[Any](**fields)


def _search(k: Formula, i: Formula) -> Search[Any]:
    def trial(j: Formula) -> Trial[Any]:
        return Trial[Any]._make(
            Formula(f"trial_{name}", (k, i, j), "truth" if name == "accepted" else "real")
            for name in Trial._fields
        )

    start = Formula("entry", (Formula("x", (k,), "point"), i))
    alpha, d = Formula("alpha", (k, i)), Formula("d_hat", (k, i))

    fields: dict[str, Any] = {
        "f_y": Formula("f_y", (k, i)),
        "alpha_bar": Formula("alpha_bar", (k, i)),
        "trials": Indexed(Formula("trials", (k, i), "index"), trial),
        "failed": Formula("failed", (k, i), "truth"),
        "alpha": alpha,
        "d": d,
        "value": Formula("value", (k, i)),
        "i": i,
        "alpha_tilde": Formula("alpha_tilde", (k, i)),
        "start": start,
        "end": apply("+", start, apply("*", d, alpha)),
    }
    return Search[Any](**fields)


def _iteration(k: Formula) -> Iteration[Any]:
    searches: Any = Indexed(N, lambda i: _search(k, i))
    return Iteration(_state(k), searches, _state(_next(k)))


def _visit(it: Any, i: Any) -> Visit:
    y: Any = point(Formula("y", (it.k, i), "point"))
    return Visit(it, i, y, _search(it.k, i))


def _facts(reader: SourceReader, k: Formula, boxes: bool) -> Facts[Any]:
    def success(search: Search[Any]) -> Success[Any]:
        first: Any = apply("min", search.alpha_bar, search.alpha) if boxes else search.alpha_bar
        return Success(first, search.alpha, Formula("-", (search.f_y, search.value)))

    successes = Selection(
        lambda: (
            success(search)
            for search in reader.each(_iteration(k).searches)
            for _ in reader.where(negation(search.failed))
        )
    )
    fields: dict[str, Any] = {
        "n": N,
        "successes": successes,
        "decrease": Formula("D", (k,)),
        "step_before": Formula("M", (k,)),
        "step_after": Formula("M", (_next(k),)),
        "lipschitz": Formula("L"),
        "gradient_squared": Formula("gradient_squared", (k,)),
        "least_gradient_squared": Formula("least_gradient_squared", (_next(k),)),
        "gradient_sum": Formula("gradient_sum", (_next(k),)),
        "iterations": _next(k),
        "evaluations": Formula("evaluations", (_next(k),)),
        "first_step": Formula("M", (_FIRST,)),
        "step_sum": Formula("step_sum", (_next(k),)),
        "gap": Formula("gap"),
    }
    return Facts[Any]._make(fields.get(name, Formula(name, (k,))) for name in Facts._fields)
