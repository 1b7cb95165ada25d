"""The transform's speed beside PyWavelets and scipy.ndimage, its peak memory, and how its time grows."""

from timing import seconds, verdict  # isort: skip

import tracemalloc

import numpy as np
import pywt
from scipy import ndimage

from bankwright.engine.constructions import build
from bankwright.engine.model import Design, Grid
from bankwright.engine.transform import cdf97, decompose, reconstruct

LEVELS = 3
QUINCUNX, DYADIC, ROOT_3 = ((1, 1), (1, -1)), ((2, 0), (0, 2)), ((2, -1), (1, 1))
CROSS = [[0, 1, 0], [1, 4, 1], [0, 1, 0]]
BOX_SPLINE = [[1, 2, 1, 0, 0], [2, 6, 6, 2, 0], [1, 6, 10, 6, 1], [0, 2, 6, 6, 2], [0, 0, 1, 2, 1]]
NON_SEPARABLE = {
    "quincunx cross, non-redundant": (QUINCUNX, CROSS, "qs"),
    "quincunx cross, dual frames": (QUINCUNX, CROSS, "svp"),
    "box spline (1, 1, 1), dual frames": (DYADIC, [[1, 1, 0], [1, 2, 1], [0, 1, 1]], "svp"),
    "box spline (2, 2, 2), dual frames": (DYADIC, BOX_SPLINE, "svp"),
    "Han-Jia quincunx filter, tight": (QUINCUNX, [[-1, 0, -1], [0, 8, 0], [2, 16, 2], [0, 8, 0], [-1, 0, -1]], "tight"),
    "√3 linear, dual frames": (ROOT_3, [[1, 1, 0], [1, 3, 1], [0, 1, 1]], "svp"),
}

noise = np.random.default_rng(0).standard_normal


def round_trip(bank, data):
    return reconstruct(bank, decompose(bank, data, LEVELS))


def pywt_round_trip(data):
    coefficients = pywt.wavedecn(data, "bior4.4", "periodization", LEVELS)
    return pywt.waverecn(coefficients, "bior4.4", "periodization")


def ndimage_analysis(bank, image):
    """Each filter over the whole image, then one sample in q."""
    step = (2, 2) if bank.dilation.matrix == DYADIC else (1, bank.dilation.q)
    return [ndimage.correlate(image, f.values, mode="wrap")[:: step[0], :: step[1]].copy() for f in bank.analysis]


def compare(label, ours, peer, target, repeat=5):
    mine, theirs = seconds(ours, peer, repeat=repeat)
    figure = f"{mine * 1e3:.0f} ms against {theirs * 1e3:.0f} ms, {theirs / mine:.2f} times as fast"
    verdict(label, figure, f"≥ {target}", theirs / mine >= target)


def memory(label, bank, data):
    tracemalloc.start()
    bands = decompose(bank, data, LEVELS)
    reconstruct(bank, bands)
    ratio = tracemalloc.get_traced_memory()[1] / sum(band.nbytes for band in bands.arrays)
    tracemalloc.stop()
    verdict(f"Peak memory of a round trip, {label}", f"{ratio:.2f} times the coefficients", "≤ 3", ratio <= 3)


def growth(label, bank, small, large):
    short, long = seconds(lambda: round_trip(bank, small), lambda: round_trip(bank, large), repeat=3)
    verdict(f"Ten times the data, {label}", f"{long / short:.1f} times the time", "about 10", long / short < 14)


def main():
    image, signal = noise((2000, 2000)), noise(2**22)
    for label, data, target in [
        ("2000×2000", image, 1.5),
        ("2000×2000, float32", image.astype(np.float32), 1.5),
        ("2²² samples", signal, 0.5),
    ]:
        compare(
            f"CDF 9/7 round trip beside PyWavelets, {label}",
            lambda data=data: round_trip(cdf97(), data),
            lambda data=data: pywt_round_trip(data),
            target,
        )
    banks = {
        name: build(Design(dilation, Grid.of(mask), method=method))
        for name, (dilation, mask, method) in NON_SEPARABLE.items()
    }
    square = noise((1998, 1998))  # needs no padding on any of the three lattices
    for name, bank in banks.items():
        compare(
            f"One level of analysis beside scipy.ndimage, {name}",
            lambda bank=bank: decompose(bank, square),
            lambda bank=bank: ndimage_analysis(bank, square),
            3,
            repeat=3,
        )
    frames = banks["quincunx cross, dual frames"]
    memory("CDF 9/7, 2000×2000", cdf97(), image)
    memory("CDF 9/7, 1999×1999", cdf97(), image[1:, 1:])
    memory("CDF 9/7, 2²² samples", cdf97(), signal)
    memory("quincunx dual frames", frames, image)
    small, large = noise((1200, 1200)), noise((3792, 3800))
    growth("CDF 9/7", cdf97(), small, large)
    growth("quincunx dual frames", frames, small, large)


if __name__ == "__main__":
    main()
