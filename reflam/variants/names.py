"""Reads what a user gives as `variant`."""

import difflib
import os
import re
import sys
from fractions import Fraction

from reflam.user_files import load
from reflam.variants.change import Change
from reflam.variants.own_rules import OwnRules, own_rules
from reflam.variants.variant import NAMED, PAPER, Part, Variant

# The causes that change no rule, and the arguments to give in their place.
NOT_RULES = {
    "box-bounds": "--lower and --upper, or bounds= in Python",
    **{
        f"other-{name}": f"--{name}, or {name}= in Python"
        for name in ("linesearch", "framework", "gamma", "theta", "delta", "c", "alpha0")
    },
}

_PART = re.compile(r"([^:=]*?)\s*(?::\s*([^=]*?))?\s*(?:=\s*(.*))?", re.DOTALL)
_NUMBER = re.compile(r"\d{1,40}/0*[1-9]\d{0,40}|(\d{1,40}\.?\d{0,40}|\.\d{1,40})(e[-+]?\d{1,3})?")


def read_variant(given: object) -> Variant:
    """From None, names and a file joined by +, or an object whose attributes are rules.

    Raises ValueError or TypeError, with the cause.
    """
    if given is None:
        return PAPER
    if isinstance(given, Variant):
        return given
    if isinstance(given, os.PathLike):
        return Variant(own=_from_file(os.fspath(given)))
    if not isinstance(given, str):
        name = getattr(given, "__name__", type(given).__name__)
        return Variant(own=own_rules(given, name))
    names = split(given)
    files = [name for name in names if is_file(name)]
    if len(files) > 1:
        raise ValueError(f"a variant takes one file of rules, not {' and '.join(files)}")
    parts = tuple(_part(name) for name in names if name not in files)
    return Variant(parts, _from_file(files[0]) if files else None)


def is_file(name: str) -> bool:
    """Whether this part of a variant names a file. Reading it runs the user's code."""
    return name.lower().endswith(".py")


def split(text: str) -> list[str]:
    """At each +, but for one in an exponent, or in the path of a file that exists."""
    pieces, names = re.split(r"(?<![\d.][eE])\+", text), []
    while pieces:
        joined = ["+".join(pieces[:count]).strip() for count in range(1, len(pieces) + 1)]
        paths = [j for j, name in enumerate(joined) if is_file(name) and os.path.isfile(name)]
        last = paths[-1] if paths else 0
        names.append(joined[last])
        del pieces[: last + 1]
    return names


def _from_file(file: str) -> OwnRules:
    module = load(file)
    # Its functions then travel to a worker by value, and not by a name that only we know.
    sys.modules.pop(module.__name__, None)
    return own_rules(module, file)


def _part(text: str) -> Part:
    match = _PART.fullmatch(text)
    assert match is not None
    cause, form, number = match.groups()
    if cause in NOT_RULES:
        raise ValueError(f"{cause} changes no rule, so it is no variant: give {NOT_RULES[cause]}")
    if cause not in NAMED:
        close = difflib.get_close_matches(cause, NAMED, n=1)
        hint = f"Did you mean {close[0]}?" if close else f"The names are {', '.join(NAMED)}."
        raise ValueError(f"unknown variant {cause!r}. {hint} A file of rules ends in .py.")
    forms = {change.form: change for change in NAMED[cause]}
    if form is not None and (form not in forms or not form):
        known = f"Its forms are {', '.join(forms)}" if len(forms) > 1 else "It has only one"
        raise ValueError(f"{cause} has no form {form!r}. {known}.")
    change = NAMED[cause][0] if form is None else forms[form]
    return Part(cause, change.form, _number(change, number))


def _number(change: Change, text: str | None) -> Fraction | None:
    constant = change.constant
    if constant is None:
        if text is not None:
            raise ValueError(f"{change.id} takes no number, got {text!r}")
        return None
    if text is None:
        return constant.default
    number = Fraction(text) if _NUMBER.fullmatch(text.lower()) else None
    if (
        number is None
        or (constant.whole and number.denominator != 1)
        or (number == 0 and not constant.may_be_zero)
    ):
        kind = "a whole number" if constant.whole else "a number"
        least = ">= 0" if constant.may_be_zero else "> 0"
        raise ValueError(f"{change.id} takes {kind} {least} after =, got {text!r}")
    return number
