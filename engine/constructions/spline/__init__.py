"""M-band spline banks, after the thesis chapter "M-band Bi-orthogonal Filter Banks and Wavelet Bases"."""

from .product import Factor, product_factors, spline_lowpasses
from .spline_bank import METHOD

__all__ = ["METHOD", "Factor", "product_factors", "spline_lowpasses"]
