import math
import pickle

import numpy as np
import pytest
import sympy
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from bankwright.engine.algebra import Polynomial, parse_number, parse_polynomial, sqrt, to_float, to_text, total
from bankwright.engine.algebra.orders import difference, divide_by_differences, order_at_one
from support import polynomials

ROOTS = [fmpq(1), sqrt(2), sqrt(3), sqrt(6), sqrt(10), sqrt(5 + 2 * sqrt(10))]
numbers = st.lists(st.integers(-4, 4), min_size=6, max_size=6).map(
    lambda c: sum(x * r for x, r in zip(c, ROOTS, strict=True))
)
surd_polynomials = st.tuples(polynomials(2), polynomials(2), numbers).map(lambda t: t[0] + t[1] * t[2])


@given(numbers, numbers, numbers)
def test_the_numbers_are_a_field(a, b, c):
    assert a * (b + c) == a * b + c * a
    assert not b or a / b * b == a


@given(numbers)
def test_text_means_the_same_to_us_and_to_sympy(x):
    assert parse_number(to_text(x)) == x
    assert to_float(x) == pytest.approx(float(sympy.N(sympy.sympify(to_text(x)), 30)), rel=1e-15)


@given(numbers)
def test_a_square_root_squares_back(x):
    assert sqrt(x * x + 1) ** 2 == x * x + 1


def test_cancellation_costs_no_digits():
    assert to_float((sqrt(2) - 1) ** 200) == pytest.approx(math.exp(-200 * math.asinh(1)), rel=1e-12)


@given(surd_polynomials, surd_polynomials)
def test_a_product_is_a_product_at_every_frequency(p, r):
    at = np.array([0.3, -1.1])
    assert (p * r.conj()).at_frequencies(at) == pytest.approx(
        p.at_frequencies(at) * r.at_frequencies(at).conjugate(), abs=1e-6
    )
    assert not r or p * r / r == p


@given(surd_polynomials)
def test_polynomials_pickle_hash_and_print_faithfully(p):
    for same in (
        pickle.loads(pickle.dumps(p)),
        parse_polynomial(p.to_text("uv"), "uv"),
        p + difference((5, 0)).conj() - difference((5, 0)).conj(),
    ):
        assert (same, hash(same)) == (p, hash(p))


def test_an_inexact_division_is_refused():
    with pytest.raises(ArithmeticError):
        Polynomial.from_array([0], [1, 0, 1]) / Polynomial.from_array([0], [1, 1])


@given(polynomials(2).filter(bool), st.tuples(st.integers(0, 2), st.integers(0, 2)), st.integers(1, 3))
def test_division_by_differences_adds_up(p, alpha, m):
    p *= difference(alpha)
    quotients, remainder = divide_by_differences(p, m)
    assert total((difference(a) * r for a, r in quotients.items()), 2) + remainder == p
    assert order_at_one(p) >= sum(alpha)
    assert (not remainder) == (order_at_one(p) >= m)
