"""What the benchmarks share. Import it first: it holds every library to one thread, the peers too."""

import json
import os
import statistics
import time
from pathlib import Path

for threads in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[threads] = "1"

MASKS = json.loads((Path(__file__).parents[1] / "tests/data/masks.json").read_text(encoding="utf-8"))


def seconds(*calls, repeat=5):
    """The median time of each call, after one warm-up. The runs are interleaved, so noise falls on all alike."""
    times = [[] for _ in calls]
    for _ in range(repeat + 1):
        for call, taken in zip(calls, times, strict=True):
            start = time.perf_counter()
            call()
            taken.append(time.perf_counter() - start)
    return [statistics.median(taken[1:]) for taken in times]


def verdict(label, figure, target, met):
    print(f"{label}: {figure} (target {target}: {'met' if met else 'MISSED'})")
