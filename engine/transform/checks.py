"""What data must be, and how large it may be."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..model import BadInput
from .tiles import Array

MAX_SAMPLES = 2**27
MAX_COEFFICIENTS = 2**29
MAX_LEVELS = 32


def shape_text(shape: Sequence[int]) -> str:
    return "×".join(map(str, shape))


def check_size(shape: Sequence[int]) -> None:
    if math.prod(shape) > MAX_SAMPLES:
        raise BadInput(f"The data is too large: it is {shape_text(shape)}, and the limit is {MAX_SAMPLES:,} samples.")


def real_array(data: ArrayLike, name: str = "The data") -> Array:
    try:
        array = np.asarray(data)
    except (ValueError, TypeError):
        raise BadInput(f"{name} is not an array of numbers: its rows may differ in length.") from None
    if array.dtype.kind == "c":
        raise BadInput(f"{name} is complex. Transform its real and imaginary parts one at a time.")
    if array.dtype.kind not in "biuf":
        raise BadInput(f"{name} must be an array of real numbers.")
    return array


def checked_data(data: ArrayLike) -> Array:
    """The data as an array of finite real numbers, in its own type."""
    array = real_array(data)
    if not array.ndim or not array.size:
        raise BadInput("The data is empty." if array.ndim else "The data is a single number, not an array.")
    check_size(array.shape)
    check_finite(array, "The data")
    return array


def check_finite(array: Array, name: str) -> None:
    with np.errstate(all="ignore"):  # a finite sum settles it, in one pass and with no memory
        suspect = array.dtype.kind == "f" and not np.isfinite(array.sum())
    if suspect and not (finite := np.isfinite(array)).all():
        index = [int(i) for i in np.unravel_index(finite.argmin(), array.shape)]
        raise BadInput(f"{name} holds {'NaN' if np.isnan(array[*index]) else 'an infinity'} at index {index}.")
