"""Sage's numbers, series and polynomials, in the library's notation."""

from __future__ import annotations

import functools
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from . import _fields, _from_padics
from ._errors import Error
from ._fields import DOUBLE_BITS, Floats, Local
from ._notation import Notation, add, multiply, polynomial, power, rational

Write = Callable[[Any], str]

# Where each class is defined. Sage is never imported to read: if it made the data, it is there.
_CLASSES = {
    "parent": ("structure.parent", "Parent"),
    "element": ("structure.element", "Element"),
    "matrix": ("structure.element", "Matrix"),
    "vector": ("structure.element", "Vector"),
    "ideal": ("rings.ideal", "Ideal_generic"),
    "integers": ("rings.integer_ring", "IntegerRing_class"),
    "rationals": ("rings.rational_field", "RationalField"),
    "reals": ("rings.abc", "RealField"),
    "doubles": ("rings.abc", "RealDoubleField"),
    "complexes": ("rings.abc", "ComplexField"),
    "complex doubles": ("rings.abc", "ComplexDoubleField"),
    "real balls": ("rings.abc", "RealBallField"),
    "real intervals": ("rings.abc", "RealIntervalField"),
    "complex balls": ("rings.abc", "ComplexBallField"),
    "complex intervals": ("rings.abc", "ComplexIntervalField"),
    "Tate series": ("rings.tate_algebra", "TateAlgebra_generic"),
    "symbolic": ("rings.abc", "SymbolicRing"),
    "finite field": ("rings.finite_rings.finite_field_base", "FiniteField"),
    "residues": ("rings.abc", "IntegerModRing"),
    "p-adics": ("rings.padics.padic_generic", "pAdicGeneric"),
    "Laurent series": ("rings.laurent_series_ring", "LaurentSeriesRing"),
    "power series": ("rings.power_series_ring", "PowerSeriesRing_generic"),
    "polynomial": ("rings.polynomial.polynomial_element", "Polynomial"),
    "multivariate": ("rings.polynomial.multi_polynomial", "MPolynomial"),
    "fractions": ("rings.fraction_field", "FractionField_generic"),
}


def is_a(value: object, *kinds: str) -> bool:
    for kind in kinds:
        module, name = _CLASSES[kind]
        known = getattr(sys.modules.get(f"sage.{module}"), name, None)
        if known is not None and isinstance(value, known):
            return True
    return False


def float_field(ring: Any) -> Floats | None:
    if not is_a(ring, "reals", "doubles", "complexes", "complex doubles"):
        return None
    is_complex = is_a(ring, "complexes", "complex doubles")
    return Floats(is_complex, max(DOUBLE_BITS, int(ring.precision())))


def has_unknowns(ring: Any) -> bool:
    """Whether it is a ring of series whose coefficients have a valuation themselves."""
    is_series = is_a(ring, "power series", "Tate series")
    return is_series and is_a(ring.base_ring(), "p-adics", "Laurent series", "power series")


def is_qp(ring: Any) -> bool:
    """Whether it is Q_p or Z_p."""
    return is_a(ring, "p-adics") and ring.absolute_degree() == 1


def padic_field(ring: Any) -> Local:
    """The field of a p-adic ring that is at most a ramified extension of an unramified one."""
    digits = _from_padics.digits(ring)
    # The other kinds of ring would not keep the precision of an answer.
    parent = ring.fraction_field() if ring.is_capped_relative() else None
    unramified = ring.base_ring() if ring.absolute_e() > 1 else ring
    modulus = None
    eisenstein = None
    if unramified.absolute_degree() > 1:
        modulus = _exact_polynomial(unramified.defining_polynomial(exact=True).list(), "a")
    if ring.absolute_e() > 1:
        eisenstein = _exact_polynomial(ring.defining_polynomial(exact=True).list(), "pi")
    return Local(int(ring.prime()), False, modulus, eisenstein, digits, parent)


def finite(precision: Any) -> int | None:
    """A precision, or `None` for Sage's infinity."""
    return int(precision) if hasattr(precision, "__index__") else None


def _exact_polynomial(coefficients: list[Any], name: str) -> str:
    """One over Q or over a number field, in the form that the library prints and we read."""
    terms = []
    for exponent, coefficient in enumerate(coefficients):
        if is_a(coefficient.parent(), "integers", "rationals"):
            text = _rational(coefficient)
        else:
            text = _exact_polynomial(coefficient.list(), "a")
        if coefficient:
            terms.append(f"({text})*{name}^{exponent}")
    return " + ".join(terms) or "0"


class SageWriter:
    def __init__(self, notation: Notation) -> None:
        self._notation = notation
        self._writers: dict[Any, Write] = {}

    def statement(self, value: Any) -> str:
        """A polynomial or a quotient of two, whose ring's generators are the unknowns."""
        if is_a(value.parent(), "fractions"):
            return f"({self.statement(value.numerator())})/({self.statement(value.denominator())})"
        if has_unknowns(value.parent()):
            return self._truncation(value)
        if not is_a(value, "polynomial", "multivariate"):
            return self.expression(value)
        if is_a(value, "polynomial"):
            # Its dictionary leaves out a coefficient such as O(7^3).
            terms = [((exponent,), c) for exponent, c in enumerate(value.list())]
        else:
            terms = list(zip(value.exponents(), value.coefficients(), strict=True))
        return self._polynomial(value.parent(), terms)

    def _truncation(self, series: Any) -> str:
        """The terms that a series has, and an error that bounds all the others."""
        ring = series.parent()
        base = ring.base_ring()
        is_tate = is_a(ring, "Tate series")
        if not is_tate and finite(series.prec()) is None:
            return self.statement(series.polynomial())
        if not self._notation.takes_series:
            raise self._notation.refusal("a series is solved only with --integral", "shape")
        if not is_tate:
            # Its coefficients may all be exact, but the series is not.
            digits = _from_padics.digits(base) if is_a(base, "p-adics") else base.default_prec()
            error = base.zero().add_bigoh(digits)
            return add([self.statement(series.polynomial()), self.expression(error)])
        if any(ring.log_radii()):
            raise self._notation.refusal("a Tate series must be on the unit polydisc", "shape")
        terms = [(term.exponent(), base(term.coefficient())) for term in series.terms()]
        texts = [self._polynomial(ring, terms)]
        if (digits := finite(series.precision_absolute())) is not None:
            texts.append(self.expression(base.zero().add_bigoh(digits)))
        return add(texts)

    def _polynomial(self, ring: Any, terms: list[tuple[Any, Any]]) -> str:
        """From the exponents and the coefficient of each term."""
        names = ring.variable_names()
        self._notation.declare(names)
        write = self._writer(ring.base_ring())
        texts = []
        for exponents, coefficient in terms:
            factors = [write(coefficient)]
            if factors != ["0"]:
                for name, exponent in zip(names, exponents, strict=True):
                    if exponent:
                        factors.append(power(self._notation.symbol(name), int(exponent)))
                texts.append(multiply(factors) if len(factors) > 1 else factors[0])
        return add(texts)

    def expression(self, value: Any) -> str:
        """An element of a ring of coefficients."""
        return self._writer(value.parent())(value)

    def _writer(self, ring: Any) -> Write:
        if ring not in self._writers:
            self._writers[ring] = self._new_writer(ring)
        return self._writers[ring]

    def _new_writer(self, ring: Any) -> Write:
        """Notes the field of a ring, and returns what writes its elements."""
        if is_a(ring, "integers", "rationals"):
            return _rational
        if floats := float_field(ring):
            self._notation.note_field(floats)
            return self._complex if floats.is_complex else self._real
        if is_a(ring, "real balls", "real intervals", "complex balls", "complex intervals"):
            is_complex = is_a(ring, "complex balls", "complex intervals")
            self._notation.note_field(Floats(is_complex, max(DOUBLE_BITS, int(ring.precision()))))
            return self._complex_ball if is_complex else self._real_ball
        if is_a(ring, "p-adics") and _is_tower(ring):
            self._notation.note_field(padic_field(ring))
            return self._padic_writer(ring)
        if is_a(ring, "finite field"):
            self._notation.note_field(_series_field(ring))
            return _in_characteristic(ring, _residue_writer(ring))
        if is_a(ring, "fractions"):
            write = self._writer(ring.ring())
            return lambda x: f"({write(x.numerator())})/({write(x.denominator())})"
        is_series = is_a(ring, "Laurent series", "power series")
        is_in_t = (is_series or _is_ring_in_t(ring)) and ring.ngens() == 1
        if is_in_t and is_a(ring.base_ring(), "integers", "rationals", "finite field"):
            return self._series_writer(ring, is_series)
        raise self._notation.refusal(f"there is no field here for the elements of {ring}", "field")

    def _padic_writer(self, ring: Any) -> Write:
        write = _from_padics.writer(ring)

        def placed(x: Any) -> str:
            try:
                return write(x)
            except Error as error:
                raise self._notation.refusal(error.message, error.kind) from None

        return placed

    def _series_writer(self, ring: Any, is_series: bool) -> Write:
        field = _series_field(ring.base_ring())
        is_laurent = is_a(ring, "Laurent series")
        if is_series:
            parent = ring if is_laurent and ring.base_ring().is_field() else None
            field = _fields.made_in(field, int(ring.default_prec()), parent)
        self._notation.note_field(field)
        write = _residue_writer(ring.base_ring())

        def series(x: Any) -> str:
            first = int(x.valuation()) if is_laurent and x else 0
            centre = polynomial(map(write, x.list()), "t", first)
            precision = finite(x.prec()) if is_series else None
            return centre if precision is None else f"{centre} + O(t^{precision})"

        return _in_characteristic(ring, series)

    def _real(self, x: Any) -> str:
        if x.is_NaN() or x.is_infinity():
            raise self._notation.refusal(f"{x} is not a finite number")
        sign, mantissa, exponent = x.sign_mantissa_exponent()
        return self._notation.binary(int(sign * mantissa), int(exponent), str(x))

    def _real_ball(self, x: Any) -> str:
        ends = [x.lower(), x.upper()]
        if any(end.is_NaN() or end.is_infinity() for end in ends):
            raise self._notation.refusal(f"{x} is not a finite number")
        lower, upper = [Fraction(*map(int, end.as_integer_ratio())) for end in ends]
        return self._notation.ball((lower + upper) / 2, (upper - lower) / 2)

    def _complex_ball(self, z: Any) -> str:
        return self._notation.complex(self._real_ball(z.real()), self._real_ball(z.imag()))

    def _complex(self, z: Any) -> str:
        return self._notation.complex(self._real(z.real()), self._real(z.imag()))


def _is_tower(ring: Any) -> bool:
    """Whether it is unramified over Q_p, or totally ramified over such a ring."""
    if ring.absolute_e() == 1:
        return bool(ring.base_ring().absolute_degree() == 1)
    return bool(ring.relative_f() == 1 and ring.base_ring().absolute_e() == 1)


def _is_ring_in_t(ring: Any) -> bool:
    return is_a(ring.zero(), "polynomial") and ring.variable_name() == "t"


def _series_field(residues: Any) -> Local:
    modulus = None
    if is_a(residues, "finite field") and residues.degree() > 1:
        modulus = _exact_polynomial([c.lift() for c in residues.modulus().list()], "a")
    return Local(int(residues.characteristic()), True, modulus)


def _rational(x: Any) -> str:
    return rational(int(x.numerator()), int(x.denominator()))


def _residue_writer(ring: Any) -> Write:
    """For the coefficients of a series."""
    if not is_a(ring, "finite field"):
        return _rational
    if ring.degree() == 1:
        return lambda x: str(int(x))
    # They repeat, and Sage is slow to give their coordinates.
    return functools.cache(lambda x: polynomial(map(str, x.polynomial().list()), "a"))


def _in_characteristic(ring: Any, write: Write) -> Write:
    """Adds a `Mod`, so that a field of another characteristic refuses the element."""
    prime = int(ring.characteristic())

    def marked(x: Any) -> str:
        text = write(x)
        return text if text == "0" else f"{text} + Mod(0, {prime})"

    return marked if prime else write
