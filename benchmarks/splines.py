"""Spline banks for 2 to 8 bands and orders 1 to 6, against the exact check of the finished bank."""

import itertools
import statistics

from timing import seconds, verdict

# isort: split
from bankwright.engine.constructions import build
from bankwright.engine.constructions.spline import product
from bankwright.engine.constructions.spline.spline_bank import HIGHPASS
from bankwright.engine.measures.frames import coding_gain_db
from bankwright.engine.measures.reconstruction import check
from bankwright.engine.model import Design


def spline(bands, orders, highpass):
    product._cofactor.cache_clear()
    return build(Design(((bands,),), method="spline", options={"orders": orders, "highpass": highpass}))


def sweep(highpass):
    times, ratios = {}, []
    for bands, *orders in itertools.product(range(2, 9), range(1, 7), range(1, 7)):
        bank = spline(bands, orders, highpass)
        whole, floor = seconds(lambda m=bands, k=orders: spline(m, k, highpass), lambda b=bank: check(b), repeat=1)
        times[bands, *orders] = whole
        ratios.append(whole / floor)
    bands, *orders = slowest = max(times, key=times.get)
    figure = (
        f"median {1000 * statistics.median(times.values()):.0f} ms, {statistics.median(ratios):.1f} × its check; "
        f"slowest {times[slowest]:.3f} s, at {bands} bands and orders {orders}"
    )
    verdict(highpass, figure, "0.2 s", times[slowest] < 0.2)


if __name__ == "__main__":
    for kind in HIGHPASS.choices:
        sweep(kind)
    for bands, target in ((4, 8.5), (8, 9.3)):
        gain, plain = (coding_gain_db(spline(bands, [2, 2], kind)) for kind in ("selective", "symmetric"))
        verdict(f"Coding gain, {bands} bands", f"{gain:.2f} dB, against {plain:.2f}", f"{target} dB", gain >= target)
