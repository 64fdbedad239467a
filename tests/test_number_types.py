"""The boxes need nothing of a number but arithmetic and comparisons."""

import operator
from fractions import Fraction
from itertools import islice

from support import HALF, all_combinations, bowl

import reflam
from reflam.algorithm.assembly import assemble
from reflam.algorithm.rules import Rules
from reflam.records import Parameters, initial_state


class Opaque:
    """A number that, like a symbol, has no float value and no truth value, and meets no float."""

    def __init__(self, hidden):
        self.hidden = hidden

    def __bool__(self):
        raise AssertionError("a box branched on a number, not on a comparison")


def _operation(function, wrap):
    def method(self, other):
        assert isinstance(other, Opaque | int)
        return wrap(function(self.hidden, getattr(other, "hidden", other)))

    return method


for _name in ("add", "sub", "mul", "truediv"):
    _function = getattr(operator, _name)
    setattr(Opaque, f"__{_name}__", _operation(_function, Opaque))
    setattr(Opaque, f"__r{_name}__", _operation(lambda a, b, f=_function: f(b, a), Opaque))
for _name in ("lt", "le", "gt", "ge", "eq"):
    setattr(Opaque, f"__{_name}__", _operation(getattr(operator, _name), bool))


class Oracle:
    def __init__(self, x):
        self.y = list(x)

    def value(self, i, coordinate):
        return Opaque(bowl([*self.y[:i], coordinate.hidden, *self.y[i + 1 :]]))

    def move(self, i, coordinate, value):
        self.y[i] = coordinate.hidden


@all_combinations
def test_the_boxes_run_on_numbers_that_hide_their_value(method):
    x0 = [Fraction(9), Fraction(-4)]
    p = Parameters(*[Opaque(HALF)] * 4, **method)
    iteration = assemble(p, Rules())
    state = initial_state(map(Opaque, x0), Opaque(bowl(x0)), [Opaque(Fraction(1))] * 2)
    f = Oracle(x0)
    for it in islice(reflam.iterate(bowl, x0, gamma=HALF, c=HALF, **method), 12):
        state = iteration(f, state).after
        assert tuple(entry.hidden for entry in state.x) == it.after.x
    assert it.after.value < Fraction(1, 100)


def test_a_float_parameter_of_an_exact_run_is_its_shortest_decimal():
    it = next(reflam.iterate(lambda x: x @ x, [Fraction(0), 0.0], theta=0.1, alpha0=0.3))
    assert it.after.alpha_tilde == (Fraction(3, 100),) * 2


def test_an_exact_run_hands_over_and_returns_only_fractions():
    def f(x):
        assert x.ndim == 1
        assert {type(entry) for entry in x} == {Fraction}
        return bowl(x)

    result = reflam.minimize(f, [Fraction(1, 3), 2, 0.1], step_tol=1e-3)
    numbers = [*result.x, *result.best_x, result.fun, result.best_fun]
    assert {type(entry) for entry in numbers} == {Fraction}
    assert result.fun == bowl(result.x)


def test_an_exact_run_says_so_when_f_returns_floats():
    known = {"grad": lambda x: 2 * (x - 0.3), "lipschitz": 2, "f_min": 1e6}
    result = reflam.minimize(lambda x: 1e6 + (x[0] - 0.3) ** 2, [Fraction(2)], **known)
    assert "returned floats" in result.message
    assert result.report["gradient-bound"].inconclusive > 0
