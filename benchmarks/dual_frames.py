"""`svp` and `quasi-tight` on each 1-D and 2-D reference mask of up to 50 taps, beside the check of the bank alone."""

import statistics

from timing import MASKS, seconds, verdict

# isort: split
from bankwright.engine.constructions import build, lowpasses
from bankwright.engine.measures.reconstruction import check
from bankwright.engine.model import Design, Grid
from bankwright.engine.model.dilation import integer_matrix


def from_scratch(design):
    lowpasses._read.cache_clear()
    return build(design)


for method in ("svp", "quasi-tight"):
    times, ratios = {}, []
    for mask in MASKS:
        design = Design(integer_matrix(mask["dilation"]), Grid.from_json(mask["lowpass"]), method=method)
        if design.n <= 2 and len(design.lowpass.polynomial()) <= 50:
            bank = build(design)
            times[mask["name"]], floor = seconds(lambda d=design: from_scratch(d), lambda b=bank: check(b))
            ratios.append(times[mask["name"]] / floor)
    slowest = max(times, key=times.get)
    figure = (
        f"median {1000 * statistics.median(times.values()):.0f} ms, {statistics.median(ratios):.1f} × its check; "
        f"slowest {times[slowest]:.3f} s, {slowest}"
    )
    verdict(f"{method}, {len(times)} masks", figure, "0.1 s", times[slowest] < 0.1)
