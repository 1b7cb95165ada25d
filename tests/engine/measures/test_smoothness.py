import math

import numpy as np
import pytest
import pywt
from hypothesis import given
from hypothesis import strategies as st

from bankwright.engine.algebra import Polynomial
from bankwright.engine.measures.attractor import attractor_box, invariant_set
from bankwright.engine.measures.smoothness.exponents import convergence, holder, sobolev
from bankwright.engine.model import Dilation, Filter, Grid
from support import QUINCUNX, dilations, lowpass_designs, over_masks, polynomials

DYADIC = Dilation.of(2)


def lowpass(values, exact=True):
    return Filter(Polynomial.from_array([0] * np.ndim(values), np.asarray(values).tolist()), exact)


def spline(order):
    return [math.comb(order, k) for k in range(order + 1)]


@over_masks(lambda mask: "sobolev" in mask or "sobolev_at_least" in mask)
def test_the_reference_exponents_are_met(mask):
    grid = Grid.from_json(mask["lowpass"])
    found = sobolev(Filter(grid.polynomial(), grid.is_exact), Dilation.of(mask["dilation"]))
    assert found.value == pytest.approx(mask.get("sobolev", mask.get("sobolev_at_least")), abs=1e-4)
    assert found.kind == ("value" if "sobolev" in mask else "at least")


@pytest.mark.parametrize(("n", "order"), [(1, 30), (2, 16), (4, 2)])
def test_a_spline_has_its_order_less_a_half(n, order):
    values = math.prod(np.ix_(*[spline(order)] * n))
    found = sobolev(lowpass(values), Dilation.of(2, n))
    assert (found.value, found.kind) == (pytest.approx(order - 0.5, abs=1e-6), "value")


@given(lowpass_designs(), st.integers(-1000, 1000))
def test_scale_shift_mirror_and_rounding_change_nothing(design, shift):
    dilation, f = Dilation(design.dilation), design.lowpass.polynomial()
    moved = (f.conj().shifted([shift] * dilation.n) / -7).rounded()
    expected = sobolev(Filter(f), dilation).value
    assert sobolev(Filter(moved, exact=False), dilation).value == pytest.approx(expected, abs=1e-3)


def test_a_dilation_that_is_not_isotropic_gives_an_interval():
    found = sobolev(lowpass(np.outer([1, 2, 1], [1, 2, 3, 2, 1])), Dilation.of([[2, 0], [0, 3]]))
    assert (found.value, found.upper) == pytest.approx((1.5 * math.log(2, 3), 1.5))


@pytest.mark.parametrize(
    "factor", [[1, 0, 1], [5, 0, -3, 0, 5], [1, -1, 1], [1, -1, 1, -1, 1, -1, 1]], ids=["π", "off the grid", "2", "3"]
)
@pytest.mark.parametrize("n", [1, 2])
def test_shared_zeros_and_cycles_make_the_shifts_unstable(factor, n):
    values = np.convolve(spline(3), factor)
    found = sobolev(lowpass(np.outer(values, spline(2)) if n == 2 else values), Dilation.of(2, n))
    assert (found.kind, found.upper, holder(found).upper) == ("at least", math.inf, math.inf)


@pytest.mark.parametrize(
    ("values", "in_l2", "verdict"),
    [
        ([1, 2, 1], True, "converges"),
        ([1, 1], True, "in L2"),
        ([-1, 2, 6, 2, -1], True, "in L2"),
        ([-1, 3, 3, -1], False, "diverges"),
        ([1, 0, 0, 1], None, "diverges"),
        ([1, *[0] * 200, 1], None, "diverges"),
        ([1, 3], False, "diverges"),
    ],
)
def test_convergence(values, in_l2, verdict):
    assert sobolev(lowpass(values), DYADIC).in_l2 is in_l2
    assert convergence(lowpass(values), DYADIC) == verdict


@pytest.mark.parametrize(
    ("f", "dilation", "exponent", "width"),
    [
        (lowpass(pywt.Wavelet("db2").rec_lo, False), DYADIC, 2 - math.log2(1 + math.sqrt(3)), 0.01),
        (lowpass(pywt.Wavelet("db3").rec_lo, False), DYADIC, 1.0878, 0.03),
        (lowpass([-1, 0, 9, 16, 9, 0, -1]), DYADIC, 2, 0.01),
        (lowpass([1, 3, 6, 7, 6, 3, 1]), Dilation.of(-3), 2, 1e-9),
        (lowpass([[1, 1, 0], [1, 2, 1], [0, 1, 1]]), Dilation.of(2, 2), 1, 0.3),
    ],
)
def test_the_holder_bracket_holds_the_known_exponent(f, dilation, exponent, width):
    bracket = holder(sobolev(f, dilation))
    assert bracket.lower - 1e-4 <= exponent <= bracket.upper + 1e-4
    assert bracket.upper - bracket.lower <= width


def test_what_is_too_large_or_no_lowpass_has_no_exponent():
    wide = Filter(Polynomial(2, {(0, 0): 1, (1001, 1000): 1}))
    assert sobolev(wide, Dilation.of(QUINCUNX)) is None
    assert convergence(wide, Dilation.of(QUINCUNX)) == "undecided"
    assert sobolev(lowpass([1, -1]), DYADIC) is None


@given(dilations, st.data())
def test_the_invariant_set_is_the_largest(dilation, data):
    steps = data.draw(polynomials(dilation.n, radius=2 if dilation.n < 3 else 1).filter(bool)).points
    low, high = attractor_box(steps, dilation)
    expected = {
        tuple(np.add(index, np.floor(low) - 2).astype(int)) for index in np.ndindex(*(high - low + 6).astype(int))
    }
    while gone := {j for j in expected if not any(tuple(k) in expected for k in dilation.array @ j - steps)}:
        expected -= gone
    assert invariant_set(steps, dilation).tolist() == sorted(map(list, expected))
