"""Unimodular completion beside Macaulay2's `completeMatrix` (Debian's `macaulay2`), and the rows that are hard.

Macaulay2 is tried over the Laurent ring and over the polynomial ring, and its better time counts. Both sides are
timed inside their process, after a warm-up. Usage: quillen_suslin.py [SECONDS that Macaulay2 gets for each try]
"""

from timing import MASKS, seconds, verdict  # isort: skip

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from bankwright.engine.constructions import build
from bankwright.engine.constructions.lowpasses import read_lowpasses
from bankwright.engine.constructions.qs.ladder import complete
from bankwright.engine.measures.frames import condition
from bankwright.engine.model import Design, Filter, Grid, NotFound
from bankwright.engine.model.dilation import integer_matrix

BY_NAME = {mask["name"]: mask for mask in MASKS}
ROWS = (
    *("ex2_box112", "bspline4_dil3", "box222", "box333", "tensor4", "qx_cross^2", "s3_kobbelt", "s3_u2v2"),
    *("s3_generic3", "det5_cross^3", "3d_box2222", "bcc_b2c1", "elem_n2q3", "cohn_q3"),
)
# The result is multiplied back, since Macaulay2 can return a wrong one. A quick run is repeated, and the best counts.
SCRIPT = """
needsPackage "QuillenSuslin"
R = QQ[{variables}{ring}];
H = matrix {{{{{row}}}}};
once = elapsedTiming completeMatrix H;
M = sub(once#1, R);
taken = {{once#0}} | if once#0 < 1 then apply(3, i -> (elapsedTiming completeMatrix matrix entries H)#0) else {{}};
if (entries M)#0 == (entries H)#0 and size det M == 1 then print min taken;
"""


def design_of(name):
    return Design(integer_matrix(BY_NAME[name]["dilation"]), Grid.from_json(BY_NAME[name]["lowpass"]), method="qs")


def macaulay2(row, limit, *, laurent):
    """Its seconds, or None if it fails, errs or passes the limit."""
    variables = ["x", "y", "z"][: row[0].n]
    entries = (p if laurent else p.shifted(-low for low in p.bounds[0]) for p in row)
    script = SCRIPT.format(
        variables=", ".join(variables),
        ring=", Inverses => true, MonomialOrder => RevLex" * laurent,
        row=", ".join(f"({p.to_text(variables)})*1_R" for p in entries),
    )
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "row.m2").write_text(script)
        try:
            run = subprocess.run(["M2", "--script", path], capture_output=True, text=True, timeout=limit + 2)
            return float(run.stdout.split()[-1])
        except (subprocess.TimeoutExpired, ValueError, IndexError):
            return None


def peak_megabytes():
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def beside_macaulay2(limit):
    ratios, slowest = [], 0.0
    for name in ROWS:
        design = design_of(name)
        lowpasses = read_lowpasses(design)
        h, dilation = lowpasses.h, lowpasses.dilation
        ours, whole = seconds(lambda h=h, d=dilation: complete(Filter(h), d), lambda d=design: build(d))
        tries = [macaulay2(dilation.polyphase(h), limit, laurent=laurent) for laurent in (False, True) if limit]
        theirs = min(filter(None, tries), default=None)
        ratios += [theirs / ours] if theirs else []
        slowest = max(slowest, whole)
        peer = f"{1e3 * theirs:.1f} ms" if theirs else "none"
        print(f"{name:15} completion {1e3 * ours:6.1f} ms, checked bank {1e3 * whole:6.1f} ms, Macaulay2 {peer}")
    print(f"Completed: all {len(ROWS)}, and Macaulay2 {len(ratios)}")
    if ratios:
        mean = statistics.geometric_mean(ratios)
        verdict("Macaulay2's time over ours, geometric mean", f"{mean:.1f}", "2", mean >= 2)
    verdict("Slowest checked bank", f"{slowest:.2f} s", "0.5 s", slowest < 0.5)
    verdict("Peak memory", f"{peak_megabytes():.0f} MB", "500 MB", peak_megabytes() < 500)


def hard_rows():
    for name in (name for name, mask in BY_NAME.items() if mask.get("qs_hard")):
        start = time.perf_counter()
        try:
            bank = build(design_of(name))
        except NotFound as failure:
            print(f"{name:15} {failure}")
            continue
        taken, bits = time.perf_counter() - start, max(f.taps.bits for f in bank.analysis + bank.synthesis)
        rung = dict(bank.facts)["Completion"]
        print(f"{name:15} {taken:.1f} s, {bank.taps} taps, {bits} bits, condition {condition(bank):.0e}, {rung}")


if __name__ == "__main__":
    if not shutil.which("M2"):
        print("Macaulay2 is not installed, so only our side is timed.")
    beside_macaulay2(float(sys.argv[1] if sys.argv[1:] else 15) if shutil.which("M2") else 0)
    hard_rows()
