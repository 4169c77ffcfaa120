"""The elements of Q and of number fields."""

from __future__ import annotations

import importlib
import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from . import _printed, _to_sage
from ._elements import Element
from ._fields import Exact


class Rational(Fraction, Element):
    """An element of Q."""

    _field = Exact()

    def precision(self) -> float:
        return math.inf

    def to_fraction(self) -> Fraction:
        return Fraction(self.numerator, self.denominator)

    def to_sympy(self, root: int = 0) -> Any:
        return importlib.import_module("sympy").Rational(self.numerator, self.denominator)

    def _sage_parent(self, elements: Sequence[Any]) -> Any:
        return _to_sage.sage("QQ")

    def _in_sage(self, parent: Any) -> Any:
        return parent((self.numerator, self.denominator))

    def __repr__(self) -> str:
        parts = [self.numerator] if self.denominator == 1 else [self.numerator, self.denominator]
        return "/".join(map(_printed.decimal, parts))

    __str__ = __repr__


class Algebraic(Element):
    """An element of a number field, as a quotient of polynomials in its generator `a`."""

    _field: Exact

    def __init__(self, field: Exact, numerator: str) -> None:
        self._field = field
        self._numerator = numerator

    def precision(self) -> float:
        return math.inf

    def to_fraction(self) -> Fraction:
        numerator = _printed.coefficients(self._numerator)
        denominator = _printed.coefficients(self._field.denominator)
        # Both have a lower degree than the modulus, so only a multiple of one is one of the other.
        ratio = numerator[-1] / denominator[-1]
        if ratio and numerator != [ratio * c for c in denominator]:
            raise ValueError(f"{self} is not a fraction")
        return ratio

    def to_sympy(self, root: int = 0) -> Any:
        sympy = importlib.import_module("sympy")
        x = sympy.Symbol("x")
        texts = self._numerator, self._field.denominator, self._field.modulus or ""
        numerator, denominator, modulus = (
            sympy.Poly(_printed.coefficients(text)[::-1], x, domain="QQ") for text in texts
        )
        quotient = (numerator * denominator.invert(modulus)).rem(modulus)
        generator = sympy.CRootOf(modulus, root)
        return sympy.AlgebraicNumber((modulus, generator), quotient.all_coeffs())

    def _sage_parent(self, elements: Sequence[Any]) -> Any:
        return _to_sage.exact_field(self._field)

    def _in_sage(self, parent: Any) -> Any:
        return _to_sage.quotient(parent, self._numerator, self._field.denominator)

    def __repr__(self) -> str:
        if self._field.denominator == "1":
            return self._numerator
        return f"({self._numerator})/({self._field.denominator})"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Algebraic):
            return NotImplemented
        return (self._field, self._numerator) == (other._field, other._numerator)

    def __hash__(self) -> int:
        return hash(self._numerator)


def exact_element(field: Exact, text: str) -> Element:
    return Algebraic(field, text) if field.modulus else Rational(_printed.fraction(text))
