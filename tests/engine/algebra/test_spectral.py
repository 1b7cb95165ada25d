import math

import numpy as np
import pytest
import pywt
from flint import fmpq
from hypothesis import given

from bankwright.engine.algebra import Polynomial, sqrt
from bankwright.engine.algebra.compact import compact
from bankwright.engine.algebra.spectral import X, daubechies_mask, spectral_factor, vanishes_on_circle
from bankwright.engine.model import Dilation
from support import polynomials


@given(polynomials(1, radius=4).filter(bool))
def test_a_square_has_a_minimum_phase_factor(f):
    p = f * f.conj()
    m, exact = spectral_factor(p)
    assert m * m.conj() == p if exact else (m * m.conj() - p).norm() < 1e-90
    assert m.bounds[0] == (0,)
    # Of all the factors, the minimum-phase one has the largest first tap.
    assert m.floats[0] >= max(abs(f.floats[0]), abs(f.floats[-1])) - 1e-12


@pytest.mark.parametrize("scale", [1, sqrt(2) - 1])
def test_repeated_roots_on_the_circle_are_shared_out(scale):
    f = (1 - X) ** 3 * (1 + X) ** 2 * (1 + X + X**2) ** 3 * (3 - scale * X + 3 * X**2) * (5 + X + X**3)
    m, _ = spectral_factor(f * f.conj())
    assert (m - f).norm() < 1e-25


@pytest.mark.parametrize("f", [1 + X + X**2, 1 + X])
def test_a_zero_that_rounding_has_pushed_below_is_mended(f):
    f *= 3 + X
    m, _ = spectral_factor(f * f.conj() - fmpq(1, 10**20), radicals=False)
    assert (m - f).norm() < 1e-15


def test_touching_zero_is_told_from_coming_close():
    for f in (1 + X, 1 + X + X**2):
        assert vanishes_on_circle(f * f.conj())
        assert not vanishes_on_circle(f * f.conj() + fmpq(1, 10**30))


@pytest.mark.parametrize("order", [1, 2, 3, 4, 10, 38])
def test_daubechies_masks_are_pywavelets_to_many_more_digits(order):
    mask = daubechies_mask(order)
    assert mask.at_one() == 1
    assert np.allclose(mask.floats * math.sqrt(2), pywt.Wavelet(f"db{order}").rec_lo, rtol=1e-12, atol=0)
    assert (2 * Dilation.of(2).inner(mask, mask) - 1).norm() <= (0 if order <= 3 else 2.0**-300)


@given(polynomials(3))
def test_compact_changes_the_exponents_alone(p):
    r, matrix = compact(p)
    assert r.mapped(matrix) == p
    assert r.n == max(1, np.linalg.matrix_rank(p.points) if p else 0)


def test_compact_undoes_a_shear_and_a_stretch():
    p = Polynomial.from_array([-1, -1], [[1, 2, 1], [2, 9, 2], [1, 2, 1]])
    assert compact(p.mapped([[2, 14], [0, 3]]))[0].shape == (3, 3)
