"""All that fixes one exact run, and its stored form."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, get_args

from reflam.claims.projection import within
from reflam.problems.interpolant import Datum, Interpolant
from reflam.problems.piecewise import HALF_SQUARE, Piecewise, Ridge, Spline
from reflam.records import Box, FrameworkName, LinesearchName, Parameters, Walls
from reflam.variants.names import is_file, read_variant, split
from reflam.variants.variant import PAPER, Variant

# A case takes the lowest format that can hold it. A reader of format 1 would pass over a variant or
# bounds in silence, so they need format 2, as an interpolant does.
FORMATS = (1, 2)
MAX_DIMENSION = 64
MAX_DIGITS = 4000
MAX_ITERATIONS = 10_000

_HALF = Fraction(1, 2)
_LONGEST_NAME = 1000
_NUMBERS = ("gamma", "theta", "delta", "c", "epsilon")


@dataclass(frozen=True, kw_only=True)
class Case:
    """A function, a start, LAM's parameters, the ε of Section 4, and how long to run."""

    f: Piecewise | Interpolant = HALF_SQUARE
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
    variant: Variant = PAPER
    box: Box[Fraction] | None = None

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
        if self.box is not None and len(self.box) != len(self.x0):
            raise ValueError("bounds must have one pair for each coordinate")
        for i, walls in enumerate(self.box or ()):
            if not all(limit.holds() for limit in within(self.x0[i], *walls)):
                raise ValueError(f"coordinate {i + 1} of x0 is not within its bounds")

    @property
    def parameters(self) -> Parameters[Fraction]:
        return Parameters(
            self.gamma, self.theta, self.delta, self.c, self.linesearch, self.framework
        )

    def to_json(self) -> dict[str, Any]:
        """Plain data for `json.dumps`. Each rational is a string."""
        method: dict[str, Any] = {"variant": self.variant.name} if self.variant else {}
        if self.box is not None:
            method["bounds"] = [[None if t is None else str(t) for t in pair] for pair in self.box]
        return {
            "format": 2 if method or isinstance(self.f, Interpolant) else 1,
            "f": _function_data(self.f),
            "x0": list(map(str, self.x0)),
            "alpha0": list(map(str, self.alpha0)),
            **{name: str(getattr(self, name)) for name in _NUMBERS},
            "linesearch": self.linesearch,
            "framework": self.framework,
            "iterations": self.iterations,
            **method,
        }

    @classmethod
    def from_json(cls, data: Any, variant: Variant | None = None) -> "Case":
        """The inverse of `to_json`. Raises ValueError, with the cause, for anything else.

        `variant` replaces the one that the data name. A file of rules that they name is never run.
        """
        if not isinstance(data, Mapping) or "format" not in data:
            raise ValueError('a witness is a JSON object with the key "format"')
        if _whole(data["format"]) not in FORMATS:
            raise ValueError(f"it has format {data['format']!r:.40}, and this reflam reads 1 and 2")
        try:
            return cls(
                f=_function(data["f"]),
                x0=_vector(data["x0"]),
                alpha0=_vector(data["alpha0"]),
                linesearch=data["linesearch"],
                framework=data["framework"],
                iterations=_whole(data["iterations"]),
                variant=_named_variant(data.get("variant")) if variant is None else variant,
                box=_box(data.get("bounds")),
                **{name: _number(data[name]) for name in _NUMBERS},
            )
        except KeyError as error:
            raise ValueError(f"the key {error} is missing") from None
        except TypeError:
            raise ValueError(
                "f, or its points, must be a list of objects, and slopes a list of pairs"
            ) from None

    def describe(self, epsilon: bool = False) -> str:
        """The start and the parameters, with ε for the claims that speak of it."""
        vectors = {"x0": self.x0, "alpha0": self.alpha0}
        return ", ".join(
            [
                f"{self.linesearch} linesearch",
                self.parameters.framework_kind.title,
                *(f"{name}={_spell_vector(vector)}" for name, vector in vectors.items()),
                *(f"{name}={spell(getattr(self, name))}" for name in _NUMBERS[: 4 + epsilon]),
                *([f"on the box {' x '.join(map(_spell_walls, self.box))}"] if self.box else []),
            ]
        )


def spell(number: Fraction) -> str:
    """Exactly, with a very small power of two as such."""
    twos = number.denominator.bit_length() - 1
    return f"2^-{twos}" if twos > 20 and number * 2**twos == 1 else str(number)


def _spell_vector(vector: tuple[Fraction, ...]) -> str:
    text = ",".join(map(spell, vector))
    return text if len(vector) == 1 else f"({text})"


def _spell_walls(walls: Walls[Fraction]) -> str:
    lower = "(-inf" if walls.lower is None else f"[{spell(walls.lower)}"
    return lower + (",inf)" if walls.upper is None else f",{spell(walls.upper)}]")


def _function_data(f: Piecewise | Interpolant) -> Any:
    if isinstance(f, Interpolant):
        points = [
            {"x": list(map(str, x)), "value": str(value), "gradient": list(map(str, gradient))}
            for x, value, gradient in f.data
        ]
        return {"lipschitz": str(f.lipschitz), "points": points}
    return [
        {
            "direction": list(map(str, ridge.direction)),
            "slopes": [[str(t), str(slope)] for t, slope in ridge.spline.slopes],
            "tail": str(ridge.spline.tail),
        }
        for ridge in f.ridges
    ]


def _function(data: Any) -> Piecewise | Interpolant:
    if not isinstance(data, Mapping):
        return Piecewise(tuple(map(_ridge, data)))
    points = [
        Datum(_vector(point["x"]), _number(point["value"]), _vector(point["gradient"]))
        for point in data["points"]
    ]
    return Interpolant(tuple(points), _number(data["lipschitz"]))


def _named_variant(name: object) -> Variant:
    if name is None:
        return PAPER
    if not isinstance(name, str) or len(name) > _LONGEST_NAME:
        raise ValueError(f"variant must be a name, got {name!r:.40}")
    if any(map(is_file, split(name))):
        raise ValueError(
            f"it is for the rules {name!r}, and a witness never makes reflam run a file. "
            "If you trust that file, name it yourself with --variant"
        )
    return read_variant(name)


def _box(data: object) -> Box[Fraction] | None:
    if data is None:
        return None
    if not isinstance(data, list) or not all(isinstance(p, list) and len(p) == 2 for p in data):
        raise ValueError('bounds must be a list of pairs such as ["0", null]')
    return tuple(Walls(*(None if t is None else _number(t) for t in pair)) for pair in data)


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
