import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from bankwright.engine.algebra import rational, sqrt
from bankwright.engine.algebra.linear import first_dependent, nearly_solve, ordered_solve, remainder_supports

vectors = st.dictionaries(st.integers(0, 4), st.integers(-3, 3).filter(bool), min_size=1)
matrices = st.lists(vectors, min_size=1, max_size=6)


def combined(columns, x):
    sums = {key: sum(c * column.get(key, 0) for c, column in zip(x, columns, strict=True)) for key in range(5)}
    return {key: value for key, value in sums.items() if value}


@given(matrices, st.sampled_from([fmpq(2, 3), 1 + sqrt(2)]))
def test_a_combination_of_early_columns_is_solved_with_those(columns, weight):
    target = combined(columns[:2], [weight] * len(columns[:2]))
    x = ordered_solve(columns, target)
    assert combined(columns, x) == target
    assert not any(x[2:])


@given(matrices, vectors)
def test_the_rounded_solve_agrees_with_the_exact_one(columns, target):
    blurred = [{key: rational(c / 3) * 3 for key, c in column.items()} for column in columns]
    exact, rounded = ordered_solve(columns, target), nearly_solve(blurred, target)
    assert (exact is None) == (rounded is None)
    assert list(map(float, rounded or [])) == pytest.approx(list(map(float, exact or [])), abs=1e-12)


@given(matrices, vectors)
def test_the_forecast_names_the_remainder_of_the_ordered_solve(columns, target):
    keys = sorted({key for vector in (*columns, target) for key in vector})
    x = ordered_solve([*columns, *({key: 1} for key in keys)], target)
    assert list(remainder_supports(columns, target, [keys])) == [[i for i, c in enumerate(x[len(columns) :]) if c]]


def test_the_first_dependent_column_is_found_over_a_number_field():
    assert first_dependent([{0: 1, 1: sqrt(2)}, {2: 1}, {0: sqrt(2), 1: 2}, {0: 1}]) == 2
    assert first_dependent([{0: 1}, {1: 1}]) is None


def test_a_denominator_may_be_the_working_prime():
    assert ordered_solve([{0: fmpq(1, 2**61 - 1)}], {0: 1}) == [2**61 - 1]
