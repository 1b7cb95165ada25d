"""Tight frames: each reference mask against the check of its own bank, and Fejér-Riesz against numpy.roots."""

from timing import MASKS, seconds, verdict

# isort: split
import numpy as np

from bankwright.engine.algebra.spectral import X, spectral_factor
from bankwright.engine.constructions import build
from bankwright.engine.constructions.rounding import defect
from bankwright.engine.measures.reconstruction import check
from bankwright.engine.model import Design, Dilation, Grid, NoBank
from bankwright.engine.model.dilation import integer_matrix


def bank_or_refusal(design):
    try:
        return build(design)
    except NoBank:
        return None


def masks():
    print(f"{'2-D mask':32} taps highpasses     ms  × its check")
    times = {}
    for mask in MASKS:
        design = Design(integer_matrix(mask["dilation"]), Grid.from_json(mask["lowpass"]), method="tight")
        taps = len(design.lowpass.polynomial())
        if design.n == 2 and taps <= 50:
            bank = bank_or_refusal(design)
            whole, floor = seconds(lambda d=design: bank_or_refusal(d), lambda b=bank: b and check(b), repeat=3)
            count, ratio = (len(bank.analysis) - 1, f"{whole / floor:.1f}") if bank else ("refused", "")
            print(f"{mask['name']:32} {taps:4} {count:>10} {1000 * whole:6.0f} {ratio:>12}")
            times[mask["name"]] = whole
    slowest = max(times, key=times.get)
    verdict("Slowest 2-D mask of up to 50 taps", f"{times[slowest]:.3f} s, {slowest}", "0.3 s", times[slowest] < 0.3)


def numpy_factor(p):
    roots = np.roots(p)
    m = np.poly(roots[np.argsort(np.abs(roots))[: len(roots) // 2]]).real
    return m * np.sqrt(p[len(p) // 2] / (m @ m))


def fejer_riesz():
    print(f"\n{'B-spline order':14}     ms  × numpy.roots  residual  numpy's residual")
    for order in (8, 30, 60):
        p = defect([((1 + X) / 2) ** order], Dilation.of(2))
        array = p.to_array()
        ours, theirs = seconds(lambda p=p: spectral_factor(p), lambda array=array: numpy_factor(array))
        factors = spectral_factor(p)[0].to_array(), numpy_factor(array)
        misses = [np.abs(np.convolve(m, m[::-1]) - array).max() for m in factors]
        print(f"{order:14} {1000 * ours:6.1f} {ours / theirs:14.0f} {misses[0]:9.0e} {misses[1]:17.0e}")


if __name__ == "__main__":
    masks()
    fejer_riesz()
