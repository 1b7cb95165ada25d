from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import fmpq
from hypothesis import given

from bankwright.engine.model import BadInput, Grid
from support import polynomials


def test_any_kind_of_number_is_a_cell():
    cells = [Fraction(1, 4), Decimal("0.25"), sympy.Rational(1, 4), np.float32(0.25), 0.25 + 0j, "1/4"]
    assert Grid.of(cells).values() == [fmpq(1, 4)] * 6
    assert Grid.of(np.array([[1, 2]]), np.array([0.0, -1.0])) == Grid((1, 2), (1, 2), (0, -1))


@pytest.mark.parametrize(("cell", "exact"), [(0.3, True), (2.0**-30, True), ("0.1234567890123", True), (1 / 3, False)])
def test_which_cells_are_exact(cell, exact):
    assert Grid.of([cell]).is_exact == exact


def test_a_short_float_means_its_decimal():
    assert Grid.of([0.3, ""]).values() == [fmpq(3, 10), 0]


@given(polynomials(2))
def test_a_polynomial_comes_back_through_json(p):
    assert Grid.from_json(Grid.from_polynomial(p).to_json()).polynomial() == p


def test_a_lone_row_or_column_takes_the_dimension():
    assert Grid.of([[1], [2]], [3, 0]).in_dimension(1) == Grid((2,), (1, 2), (3,))
    assert Grid.of([1, 2], [3]).in_dimension(2) == Grid((1, 2), (1, 2), (0, 3))
    with pytest.raises(BadInput, match="2-D"):
        Grid.of([[1, 2], [3, 4]]).in_dimension(1)


def test_paper_axes_turn_back():
    grid = Grid.of(np.arange(12).reshape(2, 3, 2))
    assert grid.from_paper_axes().to_paper_axes() == grid


def test_a_check_allows_names_but_no_bad_cell():
    Grid.of(["1/(1 - a)", "sqrt(-b)"]).check()
    with pytest.raises(BadInput, match="row 2, column 1"):
        Grid.of([["a", 1], ["a a)", 1]]).check()


@pytest.mark.parametrize(
    ("values", "start", "cause"),
    [
        ([[1, 2], [3]], None, "ragged: row 2"),
        ([[1], "1"], None, "ragged"),
        ([1, [2]], None, "Cell 2"),
        ([[1, 2], [3, float("inf")]], None, "row 2, column 2.*not finite"),
        ([1, True], None, "Cell 2"),
        ([1, "1/0"], None, "Cell 2.*zero"),
        ("1 2 1", None, "list of taps"),
        ([[]], None, "empty"),
        ([1], [0.5], "whole numbers"),
        ([1], [0, 0], "2 coordinates"),
        ([1], [10**30], "limit"),
        (np.ones((1,) * 9), None, "8 dimensions"),
        (np.broadcast_to(0, (10**6, 10**6)), None, "limit"),
        ([f"√{k}" for k in range(1000)], None, "different square roots"),
        ([f"√{k}" for k in range(30)], None, "independent square roots"),
        (["(9^999)^99"] * 10_000, None, "one denominator"),
    ],
)
def test_a_refusal_names_the_cause(values, start, cause):
    with pytest.raises(BadInput, match=cause):
        Grid.of(values, start).values()


def test_far_apart_cells_are_refused():
    with pytest.raises(BadInput, match="limit"):
        Grid.from_cells({(0, 0): 1, (10**5, 10**5): 1})


def test_the_limits_leave_room_for_real_use():
    assert len(Grid.of(np.ones((7,) * 6, dtype=int)).values()) > 100_000
