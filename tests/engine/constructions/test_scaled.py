import math
import re
from dataclasses import replace

import pytest
from hypothesis import given

from bankwright.engine.algebra import Polynomial, sqrt
from bankwright.engine.algebra.spectral import X, daubechies_mask
from bankwright.engine.constructions import build
from bankwright.engine.constructions.tight.one_square import one_square
from bankwright.engine.measures.frames import is_tight
from bankwright.engine.measures.moments import accuracy
from bankwright.engine.model import Grid, NoBank, NotFound
from support import (
    PAPERS,
    assert_is_paper_bank,
    design_of,
    lowpass_designs,
    mask_design,
    over_masks,
    paper_design,
    reconstruction_error,
)

X1, X2 = Polynomial.monomial([1, 0]), Polynomial.monomial([0, 1])


@pytest.mark.parametrize("name", [name for name in PAPERS if name.startswith("scaling")])
def test_the_papers_examples_give_their_banks(name):
    assert_is_paper_bank(build(paper_design(name)), name)


@over_masks(lambda mask: mask["name"].startswith("bspline"))
def test_the_bank_is_tight_with_q_highpasses_and_as_accurate(mask):
    design = mask_design(mask["name"], "scaled")
    bank = build(replace(design, dilation=((-design.dilation[0][0],),)))
    assert is_tight(bank)
    assert len(bank.analysis) - 1 == bank.dilation.q
    assert accuracy(bank.analysis[0], bank.dilation) == accuracy(bank.original, bank.dilation) == mask["accuracy"]


@given(lowpass_designs("scaled"))
def test_the_dual_pair_always_exists(design):
    bank = build(design.with_options(factor=False))
    assert bank.exact
    assert bank.analysis == (bank.original, *bank.synthesis[1:])
    assert len(bank.analysis) - 1 == bank.dilation.q


@pytest.mark.parametrize(
    ("lowpass", "bands", "alpha"),
    [
        ([1, 2, 1], 2, 2 - math.log2(1.5) / 2 - 1),
        ([1, 2, 3, 2, 1], 3, 2 - math.log(43 / 27, 3) / 2 - 1),
        ([-1, 0, 9, 16, 9, 0, -1], 2, 4 - math.log2(2.5) - math.log2(6) / 2),
        ([3, 0, -25, 0, 150, 256, 150, 0, -25, 0, 3], 2, 6 - math.log2(6.625) - math.log2(6) / 2),
    ],
)
def test_the_smoothness_bound_is_the_papers(lowpass, bands, alpha):
    ((_, text),) = build(design_of(lowpass, bands, "scaled")).facts
    assert float(re.match(r"α = ([\d.]+)", text)[1]) == pytest.approx(alpha, abs=1e-3)


def test_no_bound_is_given_where_the_theorem_says_nothing():
    assert build(design_of([1, 1], method="scaled")).facts == ()


@pytest.mark.parametrize("lowpass", [[-1, 2, 6, 2, -1], [3, -6, -16, 38, 90, 38, -16, -6, 3]])
def test_touching_zero_is_a_warning(lowpass):
    bank = build(design_of(lowpass, method="scaled"))
    assert is_tight(bank)
    assert [note.warning for note in bank.notes if "touches zero at ω = 0.5π" in note.text] == [True]


@pytest.mark.parametrize(
    ("design", "error", "message"),
    [
        (design_of([-1, 3, 3, -1], method="scaled"), NoBank, "changes sign.*ω = 0.5π.* sum to 4"),
        (design_of([[1, 2, 1], [2, 4, 2], [1, 2, 1]], method="scaled"), NoBank, "not of the form"),
        (
            design_of(Grid.from_polynomial((1 + X1) * (1 + X2) * (sqrt(2) + X1 + X2)), method="scaled"),
            NotFound,
            "No factor .* was found",
        ),
    ],
)
def test_without_a_factor_the_dual_pair_is_offered(design, error, message):
    with pytest.raises(error, match=message) as refusal:
        build(design)
    assert build(replace(design, **refusal.value.remedies[0].changes)).exact


@pytest.mark.parametrize(("other", "exact"), [(1 + X, True), (daubechies_mask(2), False)])
def test_a_weight_in_one_variable_has_a_factor_in_any_dimension(other, exact):
    mask = (1 + X1 * X2) ** 2 * other.mapped([[0], [1]])
    bank = build(design_of(Grid.from_polynomial(mask, exact=exact), method="scaled"))
    assert (is_tight(bank), bank.exact, len(bank.analysis)) == (True, exact, 5)
    assert reconstruction_error(bank) < 1e-14


@pytest.mark.parametrize(
    ("m", "exact"),
    [
        (5 + X1 + 2 * X2, True),
        (3 + X2 + X2.conj() + X1 - X1.conj(), True),  # its square has even powers of x1 alone
        ((5 + X1 + 2 * X2) * (4 + X1 + X2 * X1) * (1 + X1 + X2 + X1 * X2), True),
        ((sqrt(2) + 1 + (sqrt(2) - 1) * X1) * (3 + X1 + X2), True),
        (1 + X1 * X2 + (1 + sqrt(2)) * X1 + (1 - sqrt(2)) * X2, False),
    ],
)
def test_a_square_in_two_variables_is_recognised(m, exact):
    d = m * m.conj() / m.at_one() ** 2
    found, is_exact = one_square(d, exact=True)
    assert is_exact == exact
    assert (found * found.conj() - d).norm() <= (0 if exact else 1e-13)
