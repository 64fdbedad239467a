"""One number, in any of the ways that programs and spreadsheets write it."""

import math
import re
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from typing import NamedTuple

FULL = 17  # this many digits recover every binary64 value

_DECIMAL = re.compile(
    # Fortran writes D or Q for E, and drops the letter before an exponent of three digits.
    r"([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[edq]([-+]?\d{1,6})|(?<=\d)([-+]\d{3}))?",
    re.ASCII,
)
_HEXADECIMAL = re.compile(r"[-+]?0x(?=\.?[\da-f])[\da-f]*\.?[\da-f]*(p[-+]?\d{1,6})?", re.ASCII)
_FRACTION = re.compile(r"([-+]?\d+)//?0*([1-9]\d*)", re.ASCII)
_NAN = re.compile(r"[-+]?([qs]?nan[qs]?(\(\w*\))?|1\.#([qs]nan|ind)0*)|#?n/?a|#num!|null")
_INFINITY = re.compile(r"[-+]?(inf|infinity|∞|1\.#inf0*)")
NUMPY = re.compile(r"(?:np|numpy)\.(?:float\d+|u?int\d+|longdouble)\('?([^()']+)'?\)")
_QUOTIENTS = Context(prec=800, Emin=MIN_EMIN, Emax=MAX_EMAX)


class Numeral(NamedTuple):
    value: float
    digits: int = 0  # significant ones, as written
    places: int | None = None  # the last digit stands for 10**-places
    padded: bool = False  # it ends in zeros that only a fixed format would write
    binary: bool = True  # what is written is exactly `value`
    fixed: bool = False  # it has a decimal point and no exponent
    exponential: bool = False


def read_numeral(text: str) -> Numeral | None:
    """The number that `text` spells with a decimal point, or None."""
    text = text.strip().lower().replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}", "-")
    if match := NUMPY.fullmatch(text):
        text = match[1]
    if match := _DECIMAL.fullmatch(text):
        sign, whole, fraction, exponent, bare_exponent = match.groups("")
        if bare_exponent and "." not in text:
            return None
        power = int(exponent or bare_exponent or 0)
        plain = f"{sign}{whole}.{fraction}e{power}"
        value, places = float(plain), len(fraction) - power
        exponential, written = bool(exponent or bare_exponent), (whole + fraction).lstrip("0")
        # 1230 and 1230.0 are also how 1.23e+03 is written once it has been through a table.
        if fraction in ("", "0") and not exponential:
            written = written.rstrip("0")
        return Numeral(
            value,
            digits=len(written),
            places=places,
            padded=len(fraction) > 1 and fraction.endswith("0"),
            binary=Decimal(plain) == Decimal(value),
            fixed=bool(fraction) and not exponential,
            exponential=exponential,
        )
    if _HEXADECIMAL.fullmatch(text):
        try:
            return Numeral(float.fromhex(text), FULL)
        except OverflowError:
            return None
    if match := _FRACTION.fullmatch(text):
        quotient = _QUOTIENTS.divide(Decimal(match[1]), Decimal(match[2]))
        return Numeral(float(quotient), FULL, binary=quotient == Decimal(float(quotient)))
    if _NAN.fullmatch(text):
        return Numeral(math.nan)
    if _INFINITY.fullmatch(text):
        return Numeral(-math.inf if text.startswith("-") else math.inf)
    return None


def of_float(value: float) -> Numeral:
    """A binary number, by its shortest decimal: it may have been rounded before it was stored."""
    return read_numeral(repr(value).removesuffix(".0")) or Numeral(value)
