"""What a header says of its columns."""

import re
import unicodedata
from collections.abc import Iterable

_F = re.compile(
    r"(f|fun|func|function|obj|objective)?(x|val|value)?|cost|loss"
    r"|objfn1?|responsefn1|(measured)?fitness|rawy"
)
_X = re.compile(r"(?:params)?x(\d{1,9})")
_EVALUATIONS = re.compile(
    r"(n|f|nf|num|function)?(evals?|evaluations?)(no|id|count)?|nf|nfev|bbe|calls?"
)
# Any of these words makes a name that of something else than a coordinate.
_OTHER = re.compile(
    r"unnamed|index|idx|id|row|no|nr|num|number|count|counter|n?iter|iteration|nit|sweep|run|seed"
    r"|time|timestamp|elapsed|seconds|duration|f?best|bestf|fmin|fopt|con|constraint|step|stepsize"
    r"|dim|dimension|instance|interface|state|status|accepted|success|void|attrs"
)


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", name).lower())


def key(name: str) -> str:
    return "".join(_words(name))


def names_f(name: str) -> bool:
    return key(name) not in ("", "x") and _F.fullmatch(key(name)) is not None


def coordinate_number(name: str) -> int | None:
    """3 for x3, x_3 or X[3]."""
    match = _X.fullmatch(key(name))
    return int(match[1]) if match else None


def is_parameter(name: str) -> bool:
    """Optuna marks its variables so, and sorts them by name."""
    return _words(name)[:1] == ["params"]


def counts_evaluations(name: str) -> bool:
    return _EVALUATIONS.fullmatch(key(name)) is not None


def names_other(name: str) -> bool:
    return any(
        _OTHER.fullmatch(word) or _EVALUATIONS.fullmatch(word)
        for word in [key(name), *_words(name)]
    )


def names_columns(names: Iterable[str]) -> bool:
    """Whether these words are surely a header, and not a title that happens to fit."""
    return any(
        names_f(name) or coordinate_number(name) is not None or key(name) == "evalid"
        for name in names
    )
