"""Tables as they are printed, from the text to the bank."""

import numpy as np
import pytest
import pywt

from bankwright.engine.constructions import build
from bankwright.engine.constructions.repair import repair
from bankwright.engine.formats import read_input, read_text
from bankwright.engine.model import Grid, NoBank
from support import design_of, reconstruction_error


def design_from(text, method="svp"):
    return design_of(read_text(text).content.in_dimension(1), method=method)


@pytest.mark.parametrize(
    ("text", "factor"),
    [("1/4 1/2 1/4", "√2"), ("0,5\n1\n0,5", "√2/2"), ("sqrt(2)/4 sqrt(2)/2 sqrt(2)/4", None)],
)
def test_any_scale_gives_the_same_bank_and_a_note(text, factor):
    bank = build(design_from(text))
    assert bank.pairs == build(design_from("1 2 1")).pairs
    assert [f"by {factor}," in note.text for note in bank.notes] == [True] * bool(factor)


@pytest.mark.parametrize("text", ["0.4830 0.8365 0.2241 -0.1294", "[0.4830 0.8365 0.2241 −0.1294]/sqrt(2)"])
def test_four_digits_of_db2_are_repaired_to_db2(text):
    design = design_from(text)
    assert any("4 digits" in note.text and "orthogonal, with accuracy 2" in note.text for note in build(design).notes)
    assert np.allclose(build(repair(design).after).analysis[0].values, pywt.Wavelet("db2").rec_lo, 0, 1e-12)


def test_dmey_is_refused_and_then_repaired():
    design = design_of(Grid.of(read_input("pywt:dmey").content.synthesis[0].values))
    with pytest.raises(NoBank, match="cosets sum to"):
        build(design)
    assert reconstruction_error(build(repair(design).after)) < 1e-12
