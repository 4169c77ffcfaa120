"""Sage's rings and elements for ours. Sage is imported when one is first asked for."""

from __future__ import annotations

import functools
import importlib
from typing import Any

from . import _printed
from ._fields import DOUBLE_BITS, Exact, Floats, Local
from ._printed import Terms

# The whole of Sage, or else the parts of it that pip installs.
_WHOLE = "sage.all"
_PARTS = [f"sage.all__sagemath_{part}" for part in ("modules", "pari", "flint", "ntl")]

# The least cap on the digits of a p-adic field that is made here, which is Sage's default.
_LEAST_CAP = 20


@functools.cache
def sage(name: str) -> Any:
    """One of Sage's global names."""
    try:
        modules = [importlib.import_module(_WHOLE)]
    except ImportError:
        modules = []
    if not any(hasattr(module, name) for module in modules):
        for part in _PARTS:
            try:
                modules.append(importlib.import_module(part))
            except ImportError:
                continue
    for module in modules:
        if hasattr(module, name):
            return getattr(module, name)
    raise ImportError(
        f"to_sage() needs Sage, for its `{name}`; pip installs enough of it as passagemath-pari, "
        "passagemath-flint, passagemath-modules and passagemath-ntl"
    )


def float_field(field: Floats) -> Any:
    if field.bits == DOUBLE_BITS:
        return sage("CDF" if field.is_complex else "RDF")
    return sage("ComplexField" if field.is_complex else "RealField")(field.bits)


def ball_field(field: Floats) -> Any:
    return sage("ComplexBallField" if field.is_complex else "RealBallField")(field.bits)


def exact_field(field: Exact) -> Any:
    if field.modulus is None:
        return sage("QQ")
    modulus = sage("QQ")["x"](_rationals(field.modulus))
    return sage("NumberField")(modulus, "a")


def quotient(number_field: Any, numerator: str, denominator: str) -> Any:
    """That of two polynomials in its generator."""
    polynomials = number_field.polynomial().parent()
    top, bottom = (number_field(polynomials(_rationals(f))) for f in (numerator, denominator))
    return top / bottom


def _rationals(polynomial: str) -> list[Any]:
    return [sage("QQ")((c.numerator, c.denominator)) for c in _printed.coefficients(polynomial)]


def local_field(field: Local, digits: int) -> Any:
    """A field that holds so many significant digits: that of the input, if it does."""
    if field.parent is not None:
        if field.is_series or digits <= field.parent.precision_cap():
            return field.parent
        return field.parent.change(prec=digits)
    if field.is_series:
        return _new_field(field, _LEAST_CAP)
    # Caps rise in steps, so that the elements of one answer mostly share their parent.
    cap = _LEAST_CAP
    while cap * field.ramification < digits:
        cap *= 2
    return _new_field(field, cap)


@functools.lru_cache
def _new_field(field: Local, cap: int) -> Any:
    if field.eisenstein is not None:
        return _new_ramified_field(field, cap)
    if field.prime == 0:
        return sage("LaurentSeriesRing")(sage("QQ"), "t")
    prime = sage("ZZ")(field.prime)
    if field.modulus is None:
        if field.is_series:
            return sage("LaurentSeriesRing")(sage("GF")(prime), "t")
        return sage("Qp")(prime, cap)
    parts = _grouped(_printed.terms(field.modulus), "a")
    modulus = sage("ZZ")["x"]([_in_generator(sage("ZZ"), part) for part in parts])
    if field.is_series:
        residues = sage("GF")(prime**field.degree, "a", modulus=modulus)
        return sage("LaurentSeriesRing")(residues, "t")
    return sage("Qq")((prime, field.degree), cap, modulus=modulus, names="a")


def _new_ramified_field(field: Local, cap: int) -> Any:
    base = _new_field(Local(field.prime, field.is_series, field.modulus), cap)
    if field.is_series:
        # Sage has no extensions of Laurent series, but this one is the field of series in pi.
        return sage("LaurentSeriesRing")(base.base_ring(), "pi")
    exact = base.exact_field()
    coefficients = [_in_generator(exact, terms) for terms in _grouped(_polynomial(field), "pi")]
    return base.extension(exact["x"](coefficients), names="pi")


def local_element(parent: Any, field: Local, text: str, precision: int | None) -> Any:
    """The element of a `local_field` that prints so."""
    terms = _printed.terms(text)
    if field.is_series and field.eisenstein:
        centre = _series_in_pi(parent, field, terms, precision)
    elif field.is_series:
        centre = _series(parent, terms, "t")
    elif field.eisenstein:
        centre = parent.zero()
        for place, coordinate in enumerate(_grouped(terms, "pi")):
            coefficient = _in_generator(parent.base_ring(), coordinate)
            centre += parent(coefficient) * parent.gen() ** place
    else:
        centre = _in_generator(parent, terms)
    return centre if precision is None else centre.add_bigoh(precision)


def _series_in_pi(parent: Any, field: Local, terms: Terms, precision: int | None) -> Any:
    if not any(powers.t for powers in terms):
        return _series(parent, terms, "pi")
    first = min(powers.t for powers in terms)
    coefficients = [_series(parent, part, "pi") for part in _grouped(terms, "t", first)]
    # The digits of t must make up for its negative powers.
    digits = max(precision or 0, 0) + field.ramification * (abs(first) + 1) + 1
    t = _t_in_pi(parent, field, digits)
    return parent["t"](coefficients)(t) * t**first


@functools.lru_cache
def _t_in_pi(parent: Any, field: Local, digits: int) -> Any:
    """The root t of the Eisenstein polynomial, by Newton's iteration. Its derivative is a unit."""
    parts = _grouped(_polynomial(field), "t")
    polynomial = parent["t"]([_series(parent, part, "pi") for part in parts])
    t = parent.zero()
    for _ in range(digits.bit_length()):
        t = t - polynomial(t).add_bigoh(digits) / polynomial.derivative()(t).add_bigoh(digits)
    return t


def _polynomial(field: Local) -> Terms:
    return _printed.terms(field.eisenstein or "")


def _series(parent: Any, terms: Terms, name: str) -> Any:
    """A Laurent polynomial in the constant of that name."""
    first = min((getattr(powers, name) for powers in terms), default=0)
    residues = parent.base_ring()
    coefficients = [_in_generator(residues, part) for part in _grouped(terms, name, first)]
    return parent(coefficients).shift(first)


def _in_generator(parent: Any, terms: Terms) -> Any:
    """A polynomial in `a`, as an element of a field that `a` generates."""
    element = parent.zero()
    for powers, value in terms.items():
        coefficient = parent(sage("QQ")((value.numerator, value.denominator)))
        element += coefficient * parent.gen() ** powers.a if powers.a else coefficient
    return element


def _grouped(terms: Terms, name: str, first: int = 0) -> list[Terms]:
    """The coefficients of the powers of one constant, from the `first` on."""
    last = max((getattr(powers, name) for powers in terms), default=first)
    parts: list[Terms] = [{} for _ in range(first, last + 1)]
    for powers, value in terms.items():
        parts[getattr(powers, name) - first][powers._replace(**{name: 0})] = value
    return parts
