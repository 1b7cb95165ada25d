import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bankwright.engine.algebra import Polynomial, dot, sqrt
from bankwright.engine.measures.unimodular.bezout import window
from bankwright.engine.measures.unimodular.common_zeros import Zero, approximate_zeros, generates_one, is_certified
from bankwright.engine.measures.unimodular.decision import decide_fully, decide_quickly, is_unimodular
from bankwright.engine.measures.unimodular.division import divisions
from bankwright.engine.model import Dilation, Filter
from support import QUINCUNX, mask_design, over_masks, polynomials

X, Y = Polynomial.monomial((1, 0)), Polynomial.monomial((0, 1))


@over_masks(lambda mask: "unimodular" in mask)
def test_the_reference_masks_are_decided(mask):
    design = mask_design(mask["name"])
    assert is_unimodular(Filter(design.lowpass.polynomial()), Dilation(design.dilation), 600) == mask["unimodular"]


@pytest.mark.parametrize("exact", [True, False])
def test_a_common_factor_is_found_with_its_zero(exact):
    h = Polynomial.from_array([0], [1, 2, 1]) * Polynomial.from_array([0], [1, 0, 3])
    decision = decide_quickly(Filter(h, exact), Dilation.of(2))
    assert (decision.unimodular, str(decision.zero)) == (False, "z ≈ −3")


@pytest.mark.parametrize("root", [2, sqrt(2)])
def test_a_planted_zero_is_proved_and_shown(root):
    row = [(X - root) * (1 + Y) + (Y - 3), (X - root) + (Y - 3) * X, (X - root) * X - 2 * (Y - 3)]
    decision = decide_fully(row)
    assert decision.unimodular is False
    assert decision.zero.x == pytest.approx((float(root), 3))


def test_a_zero_on_an_axis_does_not_count():
    assert generates_one([X + Y, X - Y, X * Y + sqrt(2) * X]) is True


def test_only_a_true_zero_is_certified():
    row = [X * X + Y - 3, X - Y * Y + 5]
    assert all(is_certified(row, zero) for zero in approximate_zeros(row)[:2])
    assert not is_certified([X + Y - 1, X + Y - 2], Zero((0.5, 0.5)))
    assert decide_quickly(Filter(Dilation.of(QUINCUNX).from_polyphase(row)), Dilation.of(QUINCUNX)).unimodular is False


@given(st.lists(polynomials(2), min_size=2, max_size=4).filter(any))
def test_each_division_is_an_identity(row):
    for i, quotients, remainder in divisions(row):
        assert not quotients[i]
        assert row[i] == dot(quotients, row) + remainder
        row[i] = remainder


def test_a_window_holds_whole_shells():
    assert len(window([0, 0], np.eye(2), 6)) == 9
    assert window([0.5], np.eye(1), 3).ravel().tolist() == [0, 1, -1, 2]


def test_a_very_long_row_is_decided_or_left_undecided_within_memory():
    dilation = Dilation.of(2)
    assert is_unimodular(Filter(Polynomial.from_array([0], [1] * 10_000)), dilation) is False
    assert is_unimodular(Filter(Polynomial.from_array([0], [3, 1, *[1] * 9_996, 1, 3])), dilation) is not False
