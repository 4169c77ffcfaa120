"""The elements in an answer. They print and convert; for arithmetic, convert them."""

from __future__ import annotations

import importlib
import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from . import _native, _printed, _to_sage
from ._errors import Error
from ._fields import DOUBLE_BITS, Field, Floats, Local

# More than the bits of a decimal digit, so that a ball is hardly widened by being read.
_BITS_PER_CHARACTER = 4


class Element(ABC):
    """An element of any field, which prints as in Sage.

    One of R is also a `float`, one of C a `complex`, and one of Q a `Fraction`. A conversion that
    has no meaning in the field, such as `float` of a p-adic number, raises `TypeError`.
    """

    __module__ = "ostrowski"

    _field: Field

    def valuation(self) -> int | float:
        """The power of p, t or pi that divides it.

        As in Sage, that of `O(7^5)` is 5, and that of an exact zero is infinite.
        """
        raise self._lacks("valuation")

    @abstractmethod
    def precision(self) -> int | float:
        """The N of its O(π^N), which is infinite if it is exact. In R and C, its bits."""

    def precision_absolute(self) -> int | float:
        """Sage's name for the `precision` of an element with a valuation."""
        raise self._lacks("absolute precision")

    def precision_relative(self) -> int | float:
        """The number of its significant digits, in a field with a valuation."""
        raise self._lacks("relative precision")

    def to_sage(self) -> Any:
        """The same element in Sage, with the same precision.

        Its parent is the field of the input if that came from Sage and holds all the digits.
        """
        return self._in_sage(self._sage_parent([self]))

    @abstractmethod
    def to_fraction(self) -> Fraction:
        """The exact value of a real float, or the midpoint of a real ball.

        In Q_p it is the one small fraction in the ball, as Sage's `QQ(x)` is, and the digits as
        they stand if there is none. Any other element must have a rational centre, or this raises
        `ValueError`.
        """

    def to_flint(self) -> Any:
        """An `arb` or an `acb` of python-flint.

        It is the proven ball where the answer has one for this number, and else the float itself.
        """
        raise self._lacks("ball in python-flint")

    def to_sympy(self, root: int = 0) -> Any:
        """A `Rational` of SymPy over Q, and an `AlgebraicNumber` in a number field.

        There `a` becomes `CRootOf(modulus, root)`, so each `root` gives one of the conjugates.
        """
        raise self._lacks("exact value in SymPy")

    def __float__(self) -> float:
        raise self._lacks("float")

    def __complex__(self) -> complex:
        raise self._lacks("complex value")

    @abstractmethod
    def _sage_parent(self, elements: Sequence[Any]) -> Any:
        """One that holds all of these, which are of its own class and field."""

    @abstractmethod
    def _in_sage(self, parent: Any) -> Any: ...

    def _lacks(self, what: str) -> TypeError:
        return TypeError(f"an element of {self._field.name} has no {what}")


class ValuedElement(Element):
    """A ball x + O(π^N), or an exact constant."""

    _field: Local

    def __init__(
        self, field: Local, text: str, valuation: int | None, precision: int | None
    ) -> None:
        self._field = field
        self._text = text
        self._valuation = valuation
        self._precision = precision

    def valuation(self) -> int | float:
        return self.precision() if self._valuation is None else self._valuation

    def precision(self) -> int | float:
        return math.inf if self._precision is None else self._precision

    def precision_absolute(self) -> int | float:
        return self.precision()

    def precision_relative(self) -> int | float:
        return 0 if self._valuation is None else self.precision() - self._valuation

    def to_fraction(self) -> Fraction:
        terms = _printed.terms(self._text)
        centre = terms.pop(_printed.Powers(), Fraction(0))
        if terms:
            raise ValueError(f"{self} is not a fraction")
        if self._field.is_series or self._field.eisenstein:
            return centre
        small = _native.small_fraction(self._text)
        return centre if small is None else _printed.fraction(small)

    def _sage_parent(self, elements: Sequence[ValuedElement]) -> Any:
        balls = [x for x in elements if x._precision is not None]
        digits = max((x.precision_relative() for x in balls), default=0)
        return _to_sage.local_field(self._field, int(digits))

    def _in_sage(self, parent: Any) -> Any:
        return _to_sage.local_element(parent, self._field, self._text, self._precision)

    def __repr__(self) -> str:
        field = self._field
        if field.eisenstein or self._precision is None:
            return self._text
        if field.is_series:
            # Sage's two spellings that are not the library's.
            return "O(t^1)" if self._text == "O(t)" else self._text.replace("+ O(t^0)", "+ O(1)")
        return _native.series(self._text, field.prime, field.modulus)

    def __eq__(self, other: object) -> bool:
        """Whether it has the same digits at the same precision."""
        if not isinstance(other, ValuedElement):
            return NotImplemented
        return (self._field, self._text) == (other._field, other._text)

    def __hash__(self) -> int:
        return hash(self._text)


class Archimedean(Element):
    """An element of R, which has one part, or of C, which has two."""

    _field: Floats
    # The ball that is proven to hold the number which this one is the rounded midpoint of.
    _ball: Ball | None = None

    @abstractmethod
    def _parts(self) -> list[Fraction]: ...

    def precision(self) -> int:
        return self._field.bits

    def to_fraction(self) -> Fraction:
        real, *imaginary = self._parts()
        if any(imaginary):
            raise ValueError(f"{self} is not real")
        return real

    def to_flint(self) -> Any:
        if self._ball is not None:
            return self._ball.to_flint()
        flint = importlib.import_module("flint")
        parts = [flint.fmpq(x.numerator, x.denominator) for x in self._parts()]
        return _in_flint(parts, self._field.bits)

    def __float__(self) -> float:
        real, *imaginary = self._parts()
        if any(imaginary):
            raise TypeError(f"{self} is not real; use complex()")
        return float(real)

    def __complex__(self) -> complex:
        return complex(*map(float, self._parts()))

    def _sage_parent(self, elements: Sequence[Any]) -> Any:
        return _to_sage.float_field(self._field)

    def _in_sage(self, parent: Any) -> Any:
        rationals = _to_sage.sage("QQ")
        return parent(*[rationals((x.numerator, x.denominator)) for x in self._parts()])


class Real(float, Archimedean):
    """An element of R."""

    _field = Floats(is_complex=False)

    def _parts(self) -> list[Fraction]:
        return [Fraction(self)]

    def __complex__(self) -> complex:
        return complex(float(self))


class Complex(complex, Archimedean):
    """An element of C."""

    _field = Floats(is_complex=True)

    def _parts(self) -> list[Fraction]:
        return [Fraction(self.real), Fraction(self.imag)]

    def __repr__(self) -> str:
        # Adding zero takes the sign from −0.
        return _with_i(repr(self.real + 0.0), repr(self.imag + 0.0))


class _Decimal(Archimedean):
    """An element that is held as the library prints its parts."""

    def __init__(self, field: Floats, texts: Sequence[str]) -> None:
        self._field = field
        self._texts = tuple(texts)

    def __repr__(self) -> str:
        return _with_i(*self._texts)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _Decimal) or type(other) is not type(self):
            return NotImplemented
        return (self._field, self._texts) == (other._field, other._texts)

    def __hash__(self) -> int:
        return hash(self._texts)


class LongFloat(_Decimal):
    """An element of a field such as R256 or C256."""

    def _parts(self) -> list[Fraction]:
        parts = []
        for text in self._texts:
            value = _native.long_float(text, self._field.bits)
            if value is None:
                raise Error("limit", f"{text} is too long to write as a fraction")
            parts.append(_printed.fraction(value))
        return parts


class Ball(_Decimal):
    """An interval that is proven to hold a real number, or a box that holds a complex one.

    It converts to a float or a fraction as its midpoint does, and to a ball of Sage or of
    python-flint that holds it.
    """

    __module__ = "ostrowski"

    @property
    def real(self) -> Ball:
        """The interval that holds the real part."""
        return Ball(Floats(False, self._field.bits), self._texts[:1])

    @property
    def imag(self) -> Ball:
        """The interval that holds the imaginary part."""
        return Ball(Floats(False, self._field.bits), self._texts[1:] or ["0"])

    def radius(self) -> Fraction:
        """Half the length of the interval, or of the longer side of the box."""
        return max(_printed.midpoint_and_radius(text)[1] for text in self._texts)

    def precision(self) -> int:
        """Enough bits for the midpoint."""
        return max(DOUBLE_BITS, _BITS_PER_CHARACTER * max(map(len, self._texts)))

    def to_flint(self) -> Any:
        """An `arb` or an `acb` of python-flint that holds it."""
        return _in_flint(self._texts, self.precision())

    def _parts(self) -> list[Fraction]:
        return [_printed.midpoint_and_radius(text)[0] for text in self._texts]

    def _sage_parent(self, elements: Sequence[Ball]) -> Any:
        bits = max(ball.precision() for ball in elements)
        return _to_sage.ball_field(Floats(self._field.is_complex, bits))

    def _in_sage(self, parent: Any) -> Any:
        intervals = _to_sage.ball_field(Floats(False, parent.precision()))
        return parent(*map(intervals, self._texts))


def _with_i(real: str, imaginary: str = "0") -> str:
    """A complex number as Sage prints it."""
    zeros = ("0", "0.0")
    if imaginary in zeros:
        return real
    if real in zeros:
        return f"{imaginary}*I"
    if imaginary.startswith("-"):
        return f"{real} - {imaginary[1:]}*I"
    return f"{real} + {imaginary}*I"


def _in_flint(parts: Sequence[Any], bits: int) -> Any:
    flint = importlib.import_module("flint")
    # python-flint rounds outward, to a precision that is global.
    usual_bits = flint.ctx.prec
    flint.ctx.prec = max(bits, usual_bits)
    try:
        intervals = [flint.arb(part) for part in parts]
        return intervals[0] if len(intervals) == 1 else flint.acb(*intervals)
    finally:
        flint.ctx.prec = usual_bits
