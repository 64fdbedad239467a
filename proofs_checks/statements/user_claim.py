"""A user's function of a run, as an entry that the falsifier can search."""

import functools
import inspect
import numbers
import traceback
from collections.abc import Callable, Generator, Iterable, Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

from proofs_checks.exact.check import UNDECIDED, Check, at_most
from proofs_checks.exact.enclosure import Enclosure, Undecided, Value
from proofs_checks.exact.run import Run
from proofs_checks.statements.entry import ClaimError, Entry

UserClaim = Callable[[Run], Any]

_FORM = "A claim yields pairs, such as `yield lhs, rhs` for lhs <= rhs."
_EXACT = (
    "A float cannot be judged exactly. Write x / 2 or Fraction(1, 2) * x for 0.5 * x or 1/2 * x, "
    "and use run.sqrt and run.log. A norm is run.sqrt(sum(t * t for t in v))."
)
_ASSERT = "In place of `assert lhs <= rhs`, write `yield lhs, rhs`. A hypothesis is an `if`."
_NUMPY = (
    "numpy and math compute in floats, and a run is exact. Write run.sqrt(sum(t * t for t in v)) "
    "for np.linalg.norm(v), and use run.sqrt and run.log."
)


def user_entry(claim: UserClaim, name: str) -> Entry:
    if not callable(claim):
        raise TypeError(f"a claim must be a function of a run, got {claim!r:.60}")
    summary = (inspect.getdoc(claim) or "").partition("\n")[0] if inspect.isroutine(claim) else ""
    return Entry(
        id=name,
        definition=functools.partial(_checks, claim),
        statement=summary or "lhs <= rhs",
        place="your own claim",
        kind="user",
    )


def claim_of(entry: Entry) -> UserClaim:
    """The function that `user_entry` was given."""
    assert isinstance(entry.definition, functools.partial)
    claim: UserClaim = entry.definition.args[0]
    return claim


def _checks(claim: UserClaim, run: Run) -> Iterator[Check]:
    try:
        for pair in _pairs(claim(run)):
            if not (isinstance(pair, tuple | list) and len(pair) == 2):
                raise ClaimError(f"it yielded {pair!r:.60}. {_FORM}")
            yield at_most(_side(pair[0]), _side(pair[1]))
    except Undecided:
        yield UNDECIDED
    except ClaimError:
        raise
    except (Exception, SystemExit) as error:
        raise ClaimError(f"it raised {_explain(error, claim)}{_advice(error)}") from error


def _pairs(returned: object) -> Iterator[object]:
    """All that a claim yields, and all that it returns."""
    if isinstance(returned, Generator):
        yield from _pairs((yield from returned))
    elif isinstance(returned, tuple) and returned and not isinstance(returned[0], tuple | list):
        yield returned
    elif isinstance(returned, Iterable):
        yield from returned
    elif returned is not None:
        raise ClaimError(f"it returned {returned!r:.60}. {_FORM}")


def _side(value: object) -> Value:
    if isinstance(value, Enclosure):
        return value
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    advice = _EXACT if isinstance(value, float) else _FORM
    raise ClaimError(f"one side is the {type(value).__name__} {value!r:.60}. {advice}")


def _explain(error: BaseException, claim: UserClaim) -> str:
    """The exception, with the last line of the claim's file that it passed."""
    file = getattr(getattr(claim, "__code__", None), "co_filename", "")
    lines = [at.lineno for at in traceback.extract_tb(error.__traceback__) if at.filename == file]
    where = f" at {Path(file).name}, line {lines[-1]}" if lines else ""
    return f"{type(error).__name__}{where}: {error}".removesuffix(": ")


def _advice(error: BaseException) -> str:
    if isinstance(error, AssertionError):
        return f". {_ASSERT}"
    files = [Path(at.filename) for at in traceback.extract_tb(error.__traceback__)]
    in_numpy = any({"numpy", "scipy"} & set(file.parts) for file in files[-1:])
    wants_floats = any(sign in str(error) for sign in ("ufunc", "not Enclosure", "'Enclosure'"))
    if isinstance(error, TypeError | AttributeError | ValueError) and (in_numpy or wants_floats):
        return f". {_NUMPY}"
    return ""
