"""Reads the numbers that the library prints, and writes those that it reads."""

from __future__ import annotations

import re
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

# Python limits the digits of `str(int)` and `int(str)`, to 640 or more. `Decimal` has no limit.
_SHORT_BITS = 2000


def decimal(integer: int) -> str:
    """The digits of an integer of any length."""
    return str(int(integer) if integer.bit_length() < _SHORT_BITS else Decimal(integer))


def fraction(text: str) -> Fraction:
    """The value of `-12`, `3/4` or `1.5e-3`, of any length."""
    numerator, _, denominator = text.partition("/")
    return Fraction(Decimal(numerator)) / Fraction(Decimal(denominator or 1))


def midpoint_and_radius(ball: str) -> tuple[Fraction, Fraction]:
    """The parts of `[1.41 +/- 5e-3]`, `[+/- 1e-30]` or `1.5`."""
    midpoint, _, radius = ball.strip("[]").partition("+/-")
    return fraction(midpoint.strip() or "0"), fraction(radius.strip() or "0")


class Powers(NamedTuple):
    """The exponents of the constants in a term."""

    a: int = 0
    t: int = 0
    pi: int = 0


Terms = dict[Powers, Fraction]

_TOKEN = re.compile(r"(\d+|[a-z]+)(?:\^(-?\d+))?|[-+*/()]")


def terms(text: str) -> Terms:
    """The terms of an element or a polynomial such as `(a + 2)/7*pi + O(pi^4)`, but for the O."""
    centre = text.partition("O(")[0].removesuffix(" + ")
    tokens = list(_TOKEN.finditer(centre))
    tokens.reverse()
    return {powers: value for powers, value in _sum(tokens).items() if value}


def coefficients(text: str) -> list[Fraction]:
    """Those of a polynomial in `a` over Q, constant term first. Zero has one."""
    by_degree = {powers.a: value for powers, value in terms(text).items()}
    return [by_degree.get(k, Fraction(0)) for k in range(max(by_degree, default=0) + 1)]


def _sum(tokens: list[re.Match[str]]) -> Terms:
    total: Terms = {}
    while tokens and tokens[-1][0] != ")":
        sign = 1
        while tokens[-1][0] in ("+", "-"):
            if tokens.pop()[0] == "-":
                sign = -sign
        for powers, value in _product(tokens).items():
            total[powers] = total.get(powers, 0) + sign * value
    return total


def _product(tokens: list[re.Match[str]]) -> Terms:
    product = _factor(tokens)
    while tokens and tokens[-1][0] in ("*", "/"):
        is_division = tokens.pop()[0] == "/"
        factor = _factor(tokens)
        if is_division:
            # The library divides only by numbers.
            factor = {Powers(): 1 / factor[Powers()]}
        product = _times(product, factor)
    return product


def _factor(tokens: list[re.Match[str]]) -> Terms:
    token = tokens.pop()
    if token[0] == "(":
        inner = _sum(tokens)
        tokens.pop()
        return inner
    base = token[1]
    exponent = int(token[2] or 1)
    if base.isdigit():
        return {Powers(): fraction(base) ** exponent}
    return {Powers(**{base: exponent}): Fraction(1)}


def _times(left: Terms, right: Terms) -> Terms:
    product: Terms = {}
    for first, x in left.items():
        for second, y in right.items():
            powers = Powers(first.a + second.a, first.t + second.t, first.pi + second.pi)
            product[powers] = product.get(powers, 0) + x * y
    return product
