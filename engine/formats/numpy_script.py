"""A script that needs NumPy alone: the filters, and the convention's two sums."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..model import Bank
from .format import Format, too_large

_HEAD = '''"""A wavelet filter bank and its transform on periodic data. Written by bankwright; it needs NumPy alone.

With D the dilation,
    analysis    c_i[k] = sum_m x[m] a_i[m - D k]
    synthesis   x[m] = sum_i sum_k c_i[k] s_i[m - D k]
A filter is (start, values), where values[j] is the tap at start + j. Each side lists its lowpass first.
"""

import numpy as np

'''

_TRANSFORM = '''

def lattice(shape, level):
    """Marks the points D^level k in an array of this shape."""
    step = np.linalg.matrix_power(DILATION, level)
    points = step @ np.indices(shape).reshape(len(shape), -1) % np.array(shape)[:, None]
    marked = np.zeros(shape, dtype=bool)
    marked[tuple(points)] = True
    if int(marked.sum()) * COSETS**level != marked.size:
        raise ValueError(f"The shape {shape} is no period of level {level}; multiples of {COSETS**level} are.")
    return marked


def convolve(x, kernel, level, sign):
    """sum_m f[m] x[. - sign D^level m], periodically."""
    start, values = kernel
    step = np.linalg.matrix_power(DILATION, level)
    result = np.zeros(x.shape)
    for index in np.argwhere(values):
        result += values[tuple(index)] * np.roll(x, sign * step @ (index + start), range(x.ndim))
    return result


def decompose(x, levels=1):
    """The lowpass band, and each level's highpass bands, the finest first.

    A band is flat: it lists the coefficients c[k] in the row-major order of their places D^level k in the array.
    """
    x = np.asarray(x, dtype=float)
    highpass = []
    for level in range(levels):
        kept = lattice(x.shape, level + 1)
        highpass.append([convolve(x, a, level, -1)[kept] for a in ANALYSIS[1:]])
        x = convolve(x, ANALYSIS[0], level, -1)
    return x[lattice(x.shape, levels)], highpass


def reconstruct(lowpass, highpass, shape):
    """The array of this shape that has these bands."""
    for level in reversed(range(len(highpass))):
        kept, spread, x = lattice(shape, level + 1), np.zeros(shape), np.zeros(shape)
        for band, s in zip([lowpass, *highpass[level]], SYNTHESIS):
            spread[kept] = band
            x += convolve(spread, s, level, 1)
        lowpass = x[lattice(shape, level)]
    return lowpass.reshape(shape)


if __name__ == "__main__":
    data = np.random.default_rng(0).standard_normal(TEST_SHAPE)
    error = np.abs(reconstruct(*decompose(data), data.shape) - data).max()
    print(f"Largest error after analysis and synthesis: {error:.1e}")
'''


def _pieces(bank: Bank) -> Iterator[str]:
    dilation = bank.dilation
    periods = dilation.q // np.gcd(np.gcd.reduce(dilation.q_inverse, axis=0), dilation.q)
    yield _HEAD
    yield f"NAME = {bank.name!a}\nDILATION = np.array({dilation.array.tolist()})\nCOSETS = {dilation.q}\n"
    yield f"TEST_SHAPE = {tuple((periods * max(1, 16 // dilation.n**2)).tolist())}\n"
    for side, filters in bank.sides.items():
        yield f"\n{side.upper()} = [\n"
        for f in filters:
            rows = "".join(f"        {row!r},\n" for row in f.values.tolist())
            yield f"    ({f.start}, np.array([\n{rows}    ])),\n"
        yield "]\n"
    yield _TRANSFORM


FORMAT = Format.of_text("numpy", "NumPy script", ".py", too_large, _pieces)
