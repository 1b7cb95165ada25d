import numpy as np
import pytest
import pywt
from flint import fmpq
from hypothesis import given

from bankwright.engine.algebra import Polynomial
from bankwright.engine.algebra.spectral import COSINE
from bankwright.engine.measures.minima import minimum
from bankwright.engine.measures.sub_qmf import is_sub_qmf
from bankwright.engine.model import Dilation, Filter, Grid
from support import over_masks, polynomials


@over_masks(lambda mask: "sub_qmf" in mask)
@pytest.mark.parametrize("exact", [True, False])
def test_reference_masks(mask, exact):
    taps = Grid.from_json(mask["lowpass"]).polynomial()
    f = Filter(taps if exact else (taps / 7).rounded(), exact)
    assert is_sub_qmf(f, Dilation.of(mask["dilation"])) is mask["sub_qmf"]


@pytest.mark.parametrize(("name", "expected"), [("haar", True), ("db10", True), ("sym8", True), ("bior4.4", False)])
def test_rounded_tables(name, expected):
    f = Filter(Polynomial.from_array([0], pywt.Wavelet(name).dec_lo), exact=False)
    assert is_sub_qmf(f, Dilation.of(2)) is expected


def test_a_filter_that_is_no_lowpass_or_breaks_the_sum_rule():
    assert is_sub_qmf(Filter(Polynomial.from_array([0], [1, -1])), Dilation.of(2)) is None
    assert is_sub_qmf(Filter(Polynomial.from_array([0], [1, 1, 1])), Dilation.of(2)) is False


@given(polynomials(2))
def test_no_sample_is_below_the_minimum(f):
    p = f + f.conj()
    lowest = minimum(p)
    samples = p.at_frequencies(np.random.default_rng(0).uniform(-np.pi, np.pi, (2000, 2))).real
    assert lowest.value <= samples.min() + 1e-9
    assert lowest.value == pytest.approx(p.at_frequencies(lowest.frequency).real, abs=1e-9)


def test_roots_find_a_dip_that_floats_cannot_see():
    square = (COSINE - fmpq(1, 3)) ** 2
    assert minimum(square - fmpq(1, 10**60), certify=True).value < 0
    assert minimum(square, certify=True).value >= 0
