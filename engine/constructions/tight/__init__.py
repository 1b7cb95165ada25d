"""Tight frames that keep the lowpass: Result 2.2 of Hur and Kim, with the sum of squares found here."""

from ...algebra.spectral import daubechies_mask
from .tight_frame import METHOD

__all__ = ["METHOD", "daubechies_mask"]
