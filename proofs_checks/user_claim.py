"""A user's function of a run, as an entry that the falsifier can search."""

import functools
import inspect
import numbers
import traceback
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

from proofs_checks.check import UNDECIDED, Check, at_most
from proofs_checks.enclosure import Enclosure, Undecided, Value
from proofs_checks.entry import ClaimError, Entry
from proofs_checks.run import Run

UserClaim = Callable[[Run], Any]

_FORM = "A claim yields pairs, such as `yield lhs, rhs` for lhs <= rhs."
_EXACT = (
    "A float cannot be judged exactly. Write x / 2 or Fraction(1, 2) * x for 0.5 * x or 1/2 * x, "
    "and use run.sqrt and run.log."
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
        raise ClaimError(f"it raised {_explain(error, claim)}") from error


def _pairs(returned: object) -> Iterable[object]:
    if returned is None:
        return ()
    if isinstance(returned, tuple) and returned and not isinstance(returned[0], tuple | list):
        return [returned]
    if not isinstance(returned, Iterable):
        raise ClaimError(f"it returned {returned!r:.60}. {_FORM}")
    return returned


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
    return f"{type(error).__name__}{where}: {error}"
