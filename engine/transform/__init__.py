"""A bank applied to data."""

from .bands import Bands, keep_largest
from .multilevel import decompose, most_levels, reconstruct
from .sample_data import sample, samples
from .trials import Trial, cdf97, trial

__all__ = [
    "Bands",
    "Trial",
    "cdf97",
    "decompose",
    "keep_largest",
    "most_levels",
    "reconstruct",
    "sample",
    "samples",
    "trial",
]
