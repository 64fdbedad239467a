"""An expression as text, in the notation of the claims' statements."""

from proofs_checks.smt.runner.expressions import Expression

# How tightly each operation binds.
_RANKS = {"or": 0, "and": 1, "not": 2, "<": 3, "<=": 3, "=": 3, "+": 4, "-": 4, "*": 5, "/": 5}
_ATOM = 6


def spell(term: Expression, least: int = 0) -> str:
    """In brackets, unless it binds at `least` this tightly. Indices are left out."""
    text, rank = _spelt(term)
    return text if rank >= least else f"({text})"


def _spelt(term: Expression) -> tuple[str, int]:
    op, args, rank = term.op, term.args, _RANKS.get(term.op, _ATOM)
    if op == "unknown":
        return args[0].replace("#", "_"), rank
    if op == "number":
        return _number(term)
    if op in ("and", "or"):
        return f" {op} ".join(spell(it, 2) for it in args) or str(op == "and").lower(), rank
    if op == "not":
        return f"not {spell(args[0], 4)}", rank
    if op == "if":
        return "{1} if {0} else {2}".format(*(spell(it, 1) for it in args)), -1
    if op in ("max", "min"):
        return f"{op}({', '.join(map(spell, _operands(term)))})", rank
    a, b = args
    if op == "*":
        if a is b:
            return f"{spell(a, _ATOM + 1 if a.op == '*' else _ATOM)}^2", rank
        if a.op == "*" and a.args[1] is b:
            power = "^3" if a.args[0] is b else "^2"
            front = "" if a.args[0] is b else f"{spell(a.args[0], rank)}*"
            return f"{front}{spell(b, _ATOM)}{power}", rank
        if a.op == "number" and a.args[0] == -1:
            return f"-{spell(b, rank)}", 4
        return f"{spell(a, rank)}*{spell(b, rank)}", rank
    if op == "/":
        is_power = b.op == "*" and b.args[0] is b.args[1]
        return f"{spell(a, rank)}/{spell(b, rank if is_power else _ATOM)}", rank
    return f"{spell(a, rank)} {op} {spell(b, rank + (op == '-'))}", rank


def _number(term: Expression) -> tuple[str, int]:
    value = term.args[0]
    # A float of the user's, such as 0.1.
    if value.denominator > 10**9 and 1e-300 < abs(value) < 1e300 and float(value) == value:
        return repr(float(value)), 4 if value < 0 else _ATOM
    return str(value), 4 if value < 0 else _ATOM if value.denominator == 1 else 5


def _operands(term: Expression) -> list[Expression]:
    return [it for part in term.args for it in (_operands(part) if part.op == term.op else [part])]
