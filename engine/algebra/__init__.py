"""Exact numbers, Laurent polynomials, exact linear solves and the expression parser."""

from .laurent import Point, Polynomial, dot, outer, total
from .numbers import Number, Surd, dyadic, rational, sign, sqrt, to_float, to_text
from .parser import ExpressionError, names_in, parse_number, parse_polynomial

__all__ = [
    "ExpressionError",
    "Number",
    "Point",
    "Polynomial",
    "Surd",
    "dot",
    "dyadic",
    "names_in",
    "outer",
    "parse_number",
    "parse_polynomial",
    "rational",
    "sign",
    "sqrt",
    "to_float",
    "to_text",
    "total",
]
