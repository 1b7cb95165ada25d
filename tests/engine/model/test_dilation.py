import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bankwright.engine.algebra import Polynomial
from bankwright.engine.model import BadInput, Dilation
from bankwright.engine.model.presets import PRESETS
from support import QUINCUNX, dilations, polynomials


@pytest.mark.parametrize(
    ("matrix", "cosets"),
    [
        ([[2]], ((0,), (1,))),
        ([[3]], ((0,), (1,), (-1,))),
        (QUINCUNX, ((0, 0), (1, 0))),
        ([[2, 0], [0, 2]], ((0, 0), (1, 0), (0, 1), (1, 1))),
    ],
)
def test_cosets_are_the_nearest_to_zero(matrix, cosets):
    assert Dilation.of(matrix).cosets == cosets


@given(st.lists(st.integers(-3, 3), min_size=9, max_size=9), st.integers(1, 3))
def test_exactly_the_expanding_matrices_are_dilations(entries, n):
    matrix = np.reshape(entries[: n * n], (n, n))
    if np.abs(np.linalg.eigvals(matrix)).min() > 1 + 1e-4:
        assert len(set(Dilation.of(matrix).cosets)) == round(abs(np.linalg.det(matrix)))
    else:
        with pytest.raises(BadInput, match="does not expand"):
            Dilation.of(matrix)


def test_the_usual_bcc_matrix_has_eigenvalue_one():
    with pytest.raises(BadInput, match="modulus 1,"):
        Dilation.of([[-1, 1, 1], [1, -1, 1], [1, 1, -1]])


@given(dilations, st.data())
def test_polyphase_parts_are_the_conventions_and_give_the_filter_back(dilation, data):
    f = data.draw(polynomials(dilation.n))
    parts = dilation.polyphase(f)
    assert dilation.from_polyphase(parts) == f
    for nu, part in zip(dilation.cosets, parts, strict=True):
        assert all(f[tuple((dilation.array @ m - nu).tolist())] == c for m, c in part.terms.items())


@pytest.mark.parametrize("name", PRESETS)
def test_the_haar_mask_vanishes_at_every_alias_but_zero(name):
    dilation = Dilation(PRESETS[name])
    haar = Polynomial(dilation.n, dict.fromkeys(dilation.cosets, 1))
    np.testing.assert_allclose(haar.at_frequencies(dilation.aliases), [dilation.q] + [0] * (dilation.q - 1), atol=1e-12)


def test_root_three_is_a_rotation_on_the_hexagonal_grid():
    dilation = Dilation(PRESETS["√3"])
    placed = dilation.basis @ dilation.array @ np.linalg.inv(dilation.basis)
    np.testing.assert_allclose(placed.T @ placed, 3 * np.eye(2), atol=1e-12)
