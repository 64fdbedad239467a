"""All that fixes one exact run, and its stored form."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, get_args

from reflam.problems.piecewise import HALF_SQUARE, Piecewise, Ridge, Spline
from reflam.records import FrameworkName, LinesearchName, Parameters

FORMAT = 1
MAX_DIMENSION = 64
MAX_DIGITS = 4000
MAX_ITERATIONS = 10_000

_HALF = Fraction(1, 2)
_NUMBERS = ("gamma", "theta", "delta", "c", "epsilon")


@dataclass(frozen=True, kw_only=True)
class Case:
    """A function, a start, LAM's parameters, the ε of Section 4, and how long to run."""

    f: Piecewise = HALF_SQUARE
    x0: tuple[Fraction, ...] = (Fraction(1),)
    alpha0: tuple[Fraction, ...] = (_HALF,)
    gamma: Fraction = _HALF
    theta: Fraction = _HALF
    delta: Fraction = _HALF
    c: Fraction = _HALF
    epsilon: Fraction = _HALF
    linesearch: LinesearchName = "standard"
    framework: FrameworkName = "lam"
    iterations: int = 1

    def __post_init__(self) -> None:
        if not self.f.n == len(self.x0) == len(self.alpha0) <= MAX_DIMENSION:
            raise ValueError(f"f, x0 and alpha0 must have one dimension, up to {MAX_DIMENSION}")
        if min(self.gamma, *self.alpha0) <= 0:
            raise ValueError("gamma and alpha0 must be positive")
        for name in _NUMBERS[1:]:
            if not 0 < getattr(self, name) < 1:
                raise ValueError(f"{name} must be in the open interval (0, 1)")
        for name, choices in (("linesearch", LinesearchName), ("framework", FrameworkName)):
            if getattr(self, name) not in get_args(choices):
                raise ValueError(f"{name} must be one of {', '.join(get_args(choices))}")
        if type(self.iterations) is not int or not 1 <= self.iterations <= MAX_ITERATIONS:
            raise ValueError(f"iterations must be a whole number from 1 to {MAX_ITERATIONS}")

    @property
    def parameters(self) -> Parameters[Fraction]:
        return Parameters(
            self.gamma, self.theta, self.delta, self.c, self.linesearch, self.framework
        )

    def to_json(self) -> dict[str, Any]:
        """Plain data for `json.dumps`. Each rational is a string."""
        ridges = [
            {
                "direction": list(map(str, ridge.direction)),
                "slopes": [[str(t), str(slope)] for t, slope in ridge.spline.slopes],
                "tail": str(ridge.spline.tail),
            }
            for ridge in self.f.ridges
        ]
        return {
            "format": FORMAT,
            "f": ridges,
            "x0": list(map(str, self.x0)),
            "alpha0": list(map(str, self.alpha0)),
            **{name: str(getattr(self, name)) for name in _NUMBERS},
            "linesearch": self.linesearch,
            "framework": self.framework,
            "iterations": self.iterations,
        }

    @classmethod
    def from_json(cls, data: Any) -> "Case":
        """The inverse of `to_json`. Raises ValueError, with the cause, for anything else."""
        if not isinstance(data, Mapping) or "format" not in data:
            raise ValueError('a witness is a JSON object with the key "format"')
        if _whole(data["format"]) != FORMAT:
            raise ValueError(f"it has format {data['format']!r}, and this reflam reads {FORMAT}")
        try:
            return cls(
                f=Piecewise(tuple(map(_ridge, data["f"]))),
                x0=_vector(data["x0"]),
                alpha0=_vector(data["alpha0"]),
                linesearch=data["linesearch"],
                framework=data["framework"],
                iterations=_whole(data["iterations"]),
                **{name: _number(data[name]) for name in _NUMBERS},
            )
        except KeyError as error:
            raise ValueError(f"the key {error} is missing") from None
        except TypeError:
            raise ValueError("f must be a list of objects, and slopes a list of pairs") from None

    def describe(self, epsilon: bool = False) -> str:
        """The start and the parameters, with ε for the claims that speak of it."""
        vectors = {"x0": self.x0, "alpha0": self.alpha0}
        return ", ".join(
            [
                f"{self.linesearch} linesearch",
                "LAM" if self.framework == "lam" else "modified LAM",
                *(f"{name}={_spell_vector(vector)}" for name, vector in vectors.items()),
                *(f"{name}={spell(getattr(self, name))}" for name in _NUMBERS[: 4 + epsilon]),
            ]
        )


def spell(number: Fraction) -> str:
    """Exactly, with a very small power of two as such."""
    twos = number.denominator.bit_length() - 1
    return f"2^-{twos}" if twos > 20 and number * 2**twos == 1 else str(number)


def _spell_vector(vector: tuple[Fraction, ...]) -> str:
    text = ",".join(map(spell, vector))
    return text if len(vector) == 1 else f"({text})"


def _ridge(data: Any) -> Ridge:
    points = [_vector(point) for point in data["slopes"]]
    if any(len(point) != 2 for point in points):
        raise TypeError
    slopes = tuple((t, slope) for t, slope in points)
    return Ridge(_vector(data["direction"]), Spline(slopes, _number(data["tail"])))


def _vector(data: object) -> tuple[Fraction, ...]:
    if not isinstance(data, list):
        raise ValueError(f"expected a list of numbers, got {data!r:.40}")
    return tuple(map(_number, data))


def _whole(data: Any) -> Any:
    """3.0 and "3" are 3. Anything else is left for the caller to refuse."""
    whole = re.fullmatch(r"(\d{1,40})(\.0*)?", str(data).strip())
    return int(whole[1]) if whole else data


def _number(data: object) -> Fraction:
    text = str(data).strip()
    # An exponent is short, because 10**exponent is computed exactly.
    form = r"[-+]?(\d+/0*[1-9]\d*|(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?)"
    if len(text) > MAX_DIGITS or not re.fullmatch(form, text):
        raise ValueError(
            f'{data!r:.40} is not a number such as "1/3", of {MAX_DIGITS} digits or less'
        )
    return Fraction(text)
