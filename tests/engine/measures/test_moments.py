import numpy as np
import pytest
import pywt

from bankwright.engine.algebra import Polynomial
from bankwright.engine.constructions import build
from bankwright.engine.measures.moments import accuracy, vanishing_moments
from bankwright.engine.model import Dilation, Filter
from support import design_of


def numerical(values):
    return Filter(Polynomial.from_array([0], list(values)), exact=False)


@pytest.mark.parametrize("name", ["db2", "db20", "db38", "sym4", "sym8", "sym20", "coif5", "coif17", "bior6.8"])
def test_published_filters_have_their_moments(name):
    wavelet = pywt.Wavelet(name)
    assert vanishing_moments(numerical(wavelet.dec_hi)) == wavelet.vanishing_moments_psi
    assert accuracy(numerical(wavelet.rec_lo), Dilation.of(2)) == wavelet.vanishing_moments_psi


def test_a_table_of_eleven_digits_keeps_its_moments():
    assert vanishing_moments(numerical(np.round(pywt.Wavelet("db10").dec_hi, 11))) == 10


def test_a_long_highpass_gains_no_moments_from_being_near_them():
    bank = build(design_of(pywt.Wavelet("db20").rec_lo))
    assert [vanishing_moments(f) for f in bank.analysis[1:]] == [20, 20]
