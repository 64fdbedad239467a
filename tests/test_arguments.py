"""Every way to give an argument, and every way to give a bad one."""

import math
from fractions import Fraction

import numpy as np
import pytest
from support import Spy, bowl

import reflam


@pytest.mark.parametrize(
    "x0",
    [[3], (3.0,), 3, 3.0, np.int8(3), np.array(3), np.array([3]), np.float32([3]), range(3, 4)],
)
def test_every_form_of_x0_gives_the_run_of_the_float64_array(x0):
    expected, found = Spy(bowl), Spy(bowl)
    reflam.minimize(expected, np.array([3.0]))
    result = reflam.minimize(found, x0)
    assert found.points == expected.points
    assert (result.x.dtype, result.x.shape) == (np.float64, (1,))


def test_x0_is_untouched():
    x0 = np.array([3.0, 4.0])
    result = reflam.minimize(bowl, x0, max_iters=0)
    result.x[:] = 0
    reflam.minimize(bowl, x0)
    assert list(x0) == [3, 4]


BAD_X0 = [
    [],
    [[1, 2]],
    np.zeros((2, 1)),
    [1, [2, 3]],
    [1, math.nan],
    [Fraction(1), math.inf],
    [10**400],
    [1j],
    np.array([1 + 0j]),
    "12",
    ["1", "2"],
    None,
    {1, 2},
    [True],
]


@pytest.mark.parametrize("x0", BAD_X0)
def test_a_bad_x0_is_named(x0):
    f = Spy(bowl)
    with pytest.raises((TypeError, ValueError), match="x0"):
        reflam.minimize(f, x0)
    assert f.points == []


BAD_OPTIONS = [
    *[(name, bad, "(0, 1)") for name in ("theta", "delta", "c") for bad in (0, 1, math.nan, "0.5")],
    *[(name, bad, "> 0") for name in ("gamma", "alpha0") for bad in (0, -1, math.inf)],
    ("gamma", None, "> 0"),
    ("gamma", [1], "> 0"),
    ("alpha0", [1, 0], "> 0"),
    ("alpha0", [1, 1, 1], "2 coordinates"),
    *[(name, -1, ">= 0") for name in ("lipschitz", "f_error", "step_tol", "max_iters")],
    ("f_min", math.nan, "finite"),
    ("max_evals", 0, ">= 1"),
    ("max_evals", 2.5, "whole"),
    ("linesearch", "newer", "'standard', 'new'"),
    ("framework", None, "'lam', 'modified'"),
    ("checks", False, "'off'"),
    ("grad", [1, 2], "callable"),
    ("callback", 3, "callable"),
    ("thetta", 0.5, "Did you mean 'theta'"),
]


@pytest.mark.parametrize(("name", "bad", "wanted"), BAD_OPTIONS)
@pytest.mark.parametrize("x0", [[1, 2], [Fraction(1), 2]])
def test_a_bad_option_is_named_with_its_range_before_f_is_called(name, bad, wanted, x0):
    f = Spy(bowl)
    with pytest.raises((TypeError, ValueError), match=name) as caught:
        reflam.minimize(f, x0, **{"checks": "off", name: bad})
    assert wanted in str(caught.value)
    assert f.points == []


def test_a_parameter_that_rounds_out_of_its_range_is_refused():
    with pytest.raises(ValueError, match=r"theta .* rounds to 1\.0"):
        reflam.minimize(bowl, [1], theta=1 - Fraction(1, 10**30))


def test_f_must_be_callable():
    with pytest.raises(TypeError, match="f must be callable"):
        reflam.minimize([1, 2], bowl)
