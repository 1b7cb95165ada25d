"""The multilevel transform: the convention's two sums on periodic data, level after level on the lowpass band."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..algebra import Point
from ..model import BadInput, Bank
from ..model.errors import quoted
from ..model.limits import MAX_DIMENSION
from .bands import Bands
from .checks import MAX_COEFFICIENTS, MAX_LEVELS, check_finite, checked_data, real_array, shape_text
from .lattice import LatticeLevel, Lattices
from .separable import SeparableLevel
from .tiles import Array

_MOST_TAPS = 2e7  # of one level, counted at every coarse point of a cell
_MOST_BANDS = 2**20  # of one level


class _Step(NamedTuple):
    """One level, with the shape of what it is given, of that when padded, and of each band."""

    level: SeparableLevel | LatticeLevel
    given: Point
    padded: Point
    band: Point


def decompose(bank: Bank, data: ArrayLike, levels: int = 1, *, channel_axis: int | None = None) -> Bands:
    """A 1-D bank works along every axis but `channel_axis`. float32 stays so, and all else becomes float64."""
    array = checked_data(data)
    axis = _checked_axis(channel_axis, array.ndim)
    bands = Bands(array, [], array.shape, axis)
    dtype = _float_type([array])
    for step in _steps(bank, array.shape, axis, levels):
        outputs = [np.empty(_with_channels(step.band, bands), dtype) for _ in range(step.level.channels)]
        for source, *targets in _by_channel([bands.lowpass, *outputs], axis):
            step.level.analyse(_padded(source, step.padded), targets)
        bands.lowpass = outputs[0]
        bands.highpass.append(outputs[1:])
    return bands


def reconstruct(bank: Bank, bands: Bands) -> Array:
    """The data, in its own shape."""
    if not isinstance(bands, Bands):
        raise BadInput("Only the bands that `decompose` returns can be reconstructed.")
    steps = _steps(bank, bands.shape, bands.channel_axis, len(bands.highpass))
    lowpass = _checked_band(bands.lowpass, "The lowpass band", _with_channels(steps[-1].band, bands))
    for number, step in reversed(list(enumerate(steps))):
        highpass, shape = bands.highpass[number], _with_channels(step.band, bands)
        if len(highpass) != step.level.channels - 1:
            raise BadInput(
                f"Level {number} has {len(highpass)} highpass bands, and this bank makes {step.level.channels - 1}."
            )
        inputs = [
            lowpass,
            *(_checked_band(band, f"Band {i} of level {number}", shape) for i, band in enumerate(highpass)),
        ]
        dtype = _float_type(inputs)
        inputs = [band.astype(dtype, copy=False) for band in inputs]
        lowpass = np.empty(_with_channels(step.given, bands), dtype)
        for target, *sources in _by_channel([lowpass, *inputs], bands.channel_axis):
            step.level.synthesise(sources, target)
    return lowpass


def most_levels(bank: Bank, shape: Sequence[int]) -> int:
    """The levels that are worth taking, at least 1: each finds a whole cell in what it is given.

    `shape` leaves out the channel axis.
    """
    _check_dimension(bank, tuple(shape), None)
    fits = (all(np.greater_equal(step.given, step.level.fine_cell)) for step in _all_steps(bank, tuple(shape), 1))
    return max(1, [*fits, False].index(False))


def _steps(bank: Bank, shape: Point, axis: int | None, levels: int) -> list[_Step]:
    if isinstance(levels, bool) or not isinstance(levels, int | np.integer) or not 1 <= levels <= MAX_LEVELS:
        raise BadInput(f"The levels must be a whole number from 1 to {MAX_LEVELS}, and {quoted(levels)} is not.")
    _check_dimension(bank, shape, axis)
    space = tuple(size for i, size in enumerate(shape) if i != axis)
    steps = list(islice(_all_steps(bank, space, 1 if axis is None else shape[axis]), levels))
    if len(steps) < levels:
        hint = f"At most {len(steps)} can be had." if steps else "Even one level is."
        raise BadInput(
            f"With this bank, the transform of {shape_text(shape)} samples to level {levels} is too large. {hint}"
        )
    return steps


def _all_steps(bank: Bank, shape: Point, colours: int) -> Iterator[_Step]:
    """Level after level, until one is too large."""
    coefficients = 0
    for j in range(MAX_LEVELS):
        level: SeparableLevel | LatticeLevel = SeparableLevel(bank, len(shape))
        if bank.dilation.n > 1:
            level = LatticeLevel(bank, Lattices(bank.dilation, j))
            if max(level.lattices.cell) > 2**36 or math.prod(level.coarse_cell) * (bank.taps + 1000) > _MOST_TAPS:
                return
        cells = [-(-size // side) for size, side in zip(shape, level.fine_cell, strict=True)]
        padded, band = (tuple(map(math.prod, zip(cells, c, strict=True))) for c in (level.fine_cell, level.coarse_cell))
        coefficients += colours * level.channels * math.prod(band)
        if coefficients > MAX_COEFFICIENTS or level.channels > _MOST_BANDS:
            return
        yield _Step(level, shape, padded, band)
        shape = band


def _check_dimension(bank: Bank, shape: Point, axis: int | None) -> None:
    n, ndim = bank.dilation.n, len(shape) - (axis is not None)
    if ndim != n and not (n == 1 and 1 <= ndim <= MAX_DIMENSION):
        apart = " apart from its channels" * (axis is not None)
        hint = " If one axis holds colours, name it as the channel axis." * (ndim == n + 1 and axis is None)
        raise BadInput(f"The bank is {n}-D, but the data is {shape_text(shape)}, which is {ndim}-D{apart}.{hint}")


def _checked_axis(axis: int | None, ndim: int) -> int | None:
    if axis is None:
        return None
    if isinstance(axis, bool) or not isinstance(axis, int | np.integer) or not -ndim <= axis < ndim:
        raise BadInput(f"The channel axis is {quoted(axis)}, and {ndim}-D data has no such axis.")
    return int(axis) % ndim


def _checked_band(band: ArrayLike, name: str, shape: Point) -> Array:
    array = real_array(band, name)
    if array.shape != shape:
        raise BadInput(
            f"{name} is {shape_text(array.shape) or 'a number'}, and this bank makes it {shape_text(shape)}."
        )
    check_finite(array, name)
    return array


def _float_type(arrays: Sequence[Array]) -> type[np.floating]:
    return np.float32 if all(array.dtype.type is np.float32 for array in arrays) else np.float64


def _with_channels(shape: Point, bands: Bands) -> Point:
    axis = bands.channel_axis
    return shape if axis is None else (*shape[:axis], bands.shape[axis], *shape[axis:])


def _by_channel(arrays: list[Array], axis: int | None) -> Iterator[tuple[Array, ...]]:
    return zip(*(array[None] if axis is None else np.moveaxis(array, axis, 0) for array in arrays), strict=True)


def _padded(array: Array, shape: Point) -> Array:
    """By reflection at the far end of each axis."""
    if array.shape == shape:
        return array
    return np.pad(array, [(0, new - old) for new, old in zip(shape, array.shape, strict=True)], mode="symmetric")
