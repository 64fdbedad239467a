"""What the audit found, as text."""

import math
import shlex
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from decimal import ROUND_DOWN, ROUND_UP, Context, Decimal

from proofs_checks.exact.case import Case, spell
from proofs_checks.ledger.reproduce import command, in_lines
from proofs_checks.ledger.verdict import Assessment, Replay
from proofs_checks.search.confinement import NUMBERS
from proofs_checks.statements.entry import Entry, Scope
from proofs_checks.tightness import logarithm
from reflam.display import fill, width
from reflam.kinds import FRAMEWORK_KINDS
from reflam.problems.interpolant import Interpolant

Row = tuple[str, str]

_INDENT = 17
_REPRODUCE = "reproduce"
_KINDS = {
    "result": "printed results",
    "repair": "repairs",
    "line": "lines of the proofs",
    "user": "your claims",
}


def ratio_text(ratio: float | None) -> str:
    """Rounded away from 1, so that 1 means a tie, as near as a float can tell."""
    if ratio is None or not math.isfinite(ratio):
        return "none" if ratio is None else str(ratio)
    context = Context(prec=6, rounding=ROUND_DOWN if ratio < 1 else ROUND_UP)
    return f"{float(context.plus(Decimal(repr(ratio)))):g}"


def summary(verdict: Assessment) -> str:
    """The evidence on a claim that stands."""
    parts = [f"by {_provers(verdict)}"] if verdict.status == "proved" else []
    if verdict.failures and not verdict.witnesses:
        rest = "with the paper's constants" if parts else "for this variant, which leaves it open"
        parts.append(f"its finite form fails {rest}")
    elif verdict.tightest is not None:
        plural = "" if verdict.cases == 1 else "s"
        parts.append(f"no failure in {verdict.cases} case{plural}")
        if verdict.entry.through:
            parts[-1] += " of its finite form"
        else:
            parts[-1] += f", tightest {ratio_text(verdict.tightest.check.ratio)}"
    if verdict.search and verdict.search.undecided:
        advice = " (square both sides)" if verdict.search.undecided > verdict.cases else ""
        parts.append(f"{verdict.search.undecided} undecided{advice}")
    return "; ".join(parts) or "no evidence"


def rows(verdict: Assessment, commands: bool = True) -> Iterator[Row]:
    """The id and the status, then the statement, and each witness or else the tightest case."""
    entry = verdict.entry
    yield entry.id, verdict.status
    yield "where", entry.place + (f" ({', '.join(entry.labels)})" if entry.labels else "")
    yield "claim", entry.statement
    if runs := _runs(entry.scope):
        yield "runs", runs
    if entry.through and not (verdict.witnesses and verdict.witnesses[0].stall):
        yield "finite form", f"no run decides it, so runs test {' and '.join(entry.through)}"
    if verdict.status != "refuted":
        yield "evidence", summary(verdict)
        yield from _own_proof_rows(verdict)
    elif entry.repairs and not entry.scope.variant:
        yield "repairs", ", ".join(entry.repairs)
    yield from _condition_rows(verdict)
    for replay in verdict.witnesses or filter(None, [verdict.tightest]):
        title = "tightest" if replay.check.holds else f"witness {replay.name or ''}"
        yield from _replay_rows(title, entry, replay)
        if commands and not replay.check.holds:
            yield _REPRODUCE, shlex.join(command(entry, replay))
    yield from _worst_case_rows(verdict)


def as_text(rows: Iterable[Row]) -> str:
    heading, *rest = rows
    lines = _wrapped(": ".join(heading), "", "")
    for label, text in rest:
        first = f"  {label:<{_INDENT - 2}}"
        if label == _REPRODUCE:
            lines += in_lines(text, first)
        else:
            lines += _wrapped(text, first, " " * _INDENT)
    return "\n".join(lines)


def table(verdicts: Sequence[Assessment]) -> str:
    """A row for each claim, under a heading for each kind."""
    from tabulate import tabulate

    scopes = [verdict.entry.scope for verdict in verdicts]
    runs = _runs(
        scopes[0]._replace(
            linesearches=tuple({name for scope in scopes for name in scope.linesearches}),
            frameworks=tuple({name for scope in scopes for name in scope.frameworks}),
        )
    )
    tables = [fill(f"Runs: {runs}.")] if runs else []
    for kind, heading in _KINDS.items():
        cells = [(v.entry.id, v.status, _in_brief(v)) for v in verdicts if v.entry.kind == kind]
        if cells:
            ids = min(max(len(heading) + 2, *(len(row[0]) for row in cells)), width() // 2)
            statuses = max(len("status") + 2, *(len(row[1]) for row in cells))
            widths = [ids, None, max(10, width() - ids - statuses - 4)]
            headers = (heading, "status", "evidence")
            tables.append(tabulate(cells, headers, disable_numparse=True, maxcolwidths=widths))
    return "\n\n".join(tables)


def _provers(verdict: Assessment) -> str:
    return " and ".join(dict.fromkeys(proof.evidence for proof in verdict.proofs if proof.proved))


def _in_brief(verdict: Assessment) -> str:
    if verdict.status == "proved":
        return f"by {_provers(verdict)}"
    if not verdict.witnesses:
        return summary(verdict).removeprefix("no failure in ")
    first = verdict.witnesses[0]
    if first.stall:
        return "by a stall"
    region = "; proved in region P" if _provers(verdict) and not verdict.entry.true else ""
    return f"by {first.name or ('the search' if first.searched else 'a built case')}{region}"


def _runs(scope: Scope) -> str:
    """What the user asked about, if it is not every unbounded run of the paper's rules."""
    parts = [f"the variant {scope.variant.name}"] if scope.variant else []
    if scope.boxes:
        parts.append("on boxes")
    if scope.n:
        parts.append(f"n={','.join(map(str, scope.n))}")
    parts += [f"{name}={spell(value)}" for name, value in scope.fixed.items()]
    if scope.confined and len(scope.linesearches) == 1:
        parts.append(f"{scope.linesearches[0]} linesearch")
    if scope.confined and len(scope.frameworks) == 1:
        parts.append(FRAMEWORK_KINDS[scope.frameworks[0]].title)
    return ", ".join(parts)


def _own_proof_rows(verdict: Assessment) -> Iterator[Row]:
    if verdict.entry.kind == "user" and verdict.status == "proved":
        yield "proof", verdict.proofs[0].detail
        yield "it used", ", ".join(verdict.used) or "only algebra and the parameters' ranges"
    if verdict.unproved and verdict.status == "tested":
        yield "not proved", verdict.unproved
    if verdict.proved_for:
        yield "in part", f"Z3 proves that it holds for {verdict.proved_for}"


def _condition_rows(verdict: Assessment) -> Iterator[Row]:
    """What Z3 has proved of a variant's steps, and `any_variant.gradient_budget`."""
    if not verdict.constants:
        return
    yield "conditions", "Z3 proves that each step meets pay, shrink and slope"
    for linesearch, constants in verdict.constants.items():
        values = ", ".join(f"{name} = {value}" for name, value in constants.items())
        yield f"  {linesearch}", values
    if verdict.status == "proved":
        g = "|G(x_k)|" if verdict.entry.scope.boxes else "|grad f(x_k)|"
        yield "bound", f"the sum of {g}^2 over all k is at most"
        yield "", "B = 2*n*(kappa + L)^2*(M_0^2 + Delta/a)/(1 - tau^2),"
        yield "", f"so {g} > epsilon in at most B/epsilon^2 iterations"


def _replay_rows(title: str, entry: Entry, replay: Replay) -> list[Row]:
    case, check = replay.case, replay.check
    where = "" if check.k is None else f", at k = {check.k}"
    if replay.i is not None:
        where += f", coordinate {replay.i + 1}"
    epsilon = entry.scope.epsilon or case.epsilon != Case.epsilon
    if replay.stall:
        return [("stall", f"f = {case.f}; {case.describe(epsilon)}"), ("", replay.stall)]
    return [
        (title, f"f = {case.f}; L = {case.f.lipschitz}, f_min = 0"),
        ("", f"{case.describe(epsilon)}, iterations={case.iterations}"),
        ("", f"{check} {'holds' if check.holds else 'is false'}{where}"),
    ]


def _worst_case_rows(verdict: Assessment) -> Iterator[Row]:
    found = verdict.worst_cases
    if not found:
        return
    first, constants = found[0].case, found[0].constant is not None
    numbers = (f"{name}={float(getattr(first, name)):g}" for name in NUMBERS)
    meaning = " B is |grad f(x_k)|/(sqrt(n)*M_{k+1})." if constants else ""
    yield (
        "worst cases",
        (
            f"the largest ratio of the two sides that was reached in one iteration, for L = 1, "
            f"{', '.join(numbers)}.{meaning}"
        ),
    )
    cells: dict[tuple[int, str, str], list[str]] = {}
    for case, check, failed, constant in found:
        row = cells.setdefault((case.f.n, case.linesearch, case.framework), ["", ""])
        row[failed] = ratio_text(check.ratio) + (f", B={constant:#.4g}" if constant else "")
    header = ("n", "linesearch", "framework", "with a success", "all fail")
    for n, linesearch, framework, moved, stuck in [header, *((*k, *v) for k, v in cells.items())]:
        yield "", f"{n}  {linesearch:<12}{framework:<11}{moved:<18} {stuck}".rstrip()
    for n in dict.fromkeys(it.case.f.n for it in found):
        # An iteration with a success is the harder one to find by hand.
        case = max(
            (it for it in found if it.case.f.n == n),
            key=lambda it: (not it.failed, it.check.ratio),
        ).case
        assert isinstance(case.f, Interpolant)
        steps = ",".join(f"{float(step):.4g}" for step in case.alpha0)
        start = f"{case.linesearch} linesearch, from 0 with alpha0=({steps})"
        yield f"worst, n = {n}", f"{start}; f is about {case.f.in_brief()}"
    scope = verdict.entry.scope
    if verdict.entry.id == "gradient-bound-sharp" and scope.is_the_ledgers:
        values = ", ".join(f"{logarithm.constant(n):.3f} for n = {n}" for n in (4, 16, 64))
        yield "large n", f"it needs its logarithm: on a family of quadratics, B is {values}"


def _wrapped(text: str, first: str, indent: str) -> list[str]:
    """A number may be longer than a line, so this breaks long words."""
    return textwrap.wrap(
        text, width(), initial_indent=first, subsequent_indent=indent, break_on_hyphens=False
    )
