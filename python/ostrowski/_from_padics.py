"""The digits of Sage's p-adic numbers, whichever way their ring tracks precision."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ._errors import Error
from ._notation import multiply, polynomial, power, rational

Write = Callable[[Any], str]


def digits(ring: Any) -> int:
    """Those that its elements are made with. A relaxed ring has no cap."""
    return int(ring.default_prec() if ring.is_relaxed() else ring.precision_cap())


def ball_reader(ring: Any) -> Callable[[Any], tuple[int | Fraction, int | None]]:
    """For Q_p: what gives an element's centre and its precision, which is `None` if it is exact."""
    if ring.is_relaxed():
        return _relaxed_ball
    return _ball


def writer(ring: Any) -> Write:
    """What writes an element as a centre and an O."""
    if ring.absolute_degree() == 1:
        read = ball_reader(ring)

        def number(x: Any) -> str:
            centre, precision = read(x)
            return _with_error(_rational(centre), str(ring.prime()), precision)

        return number

    uniformizer = "pi" if ring.absolute_e() > 1 else str(ring.prime())
    write_centre = _centre_writer(ring)

    def element(x: Any) -> str:
        precision = _precision(x)
        return _with_error(write_centre(x), uniformizer, precision)

    return element


def _with_error(centre: str, uniformizer: str, precision: int | None) -> str:
    return centre if precision is None else f"{centre} + O({uniformizer}^{precision})"


def _precision(x: Any) -> int | None:
    precision = x.precision_absolute()
    if hasattr(precision, "__index__"):
        return int(precision)
    # A ring of floating-point numbers has 1/0.
    if precision < 0:
        raise Error("syntax", "infinity is not a finite number")
    return None


def _ball(x: Any) -> tuple[int | Fraction, int | None]:
    precision = _precision(x)
    return _centre(x), precision


def _relaxed_ball(x: Any) -> tuple[int | Fraction, int | None]:
    """One with endless digits is cut after as many significant ones as its ring shows."""
    try:
        precision = _precision(x)
        if precision is None:
            # For one that looks like zero this is only a bound, unless it is infinite.
            valuation = x.valuation(secure=False)
            if not hasattr(valuation, "__index__"):
                return 0, None
            precision = int(valuation) + digits(x.parent())
        # `not x` looks only at the first digits, and there is no lift of O(7^-2).
        bounded = x.at_precision_absolute(precision)
        if bounded.valuation(halt=precision, secure=False) >= precision:
            return 0, precision
        return _fraction(bounded.lift()), precision
    except (ArithmeticError, RecursionError, ValueError) as error:
        message = f"Sage cannot give the digits of this relaxed number: {error}"
        raise Error("precision", message) from None


def _centre(x: Any) -> int | Fraction:
    # Sage's lift of O(7^-2) is no number.
    return _fraction(x.lift()) if x else 0


def _fraction(x: Any) -> int | Fraction:
    if x.denominator() == 1:
        return int(x)
    return Fraction(int(x.numerator()), int(x.denominator()))


def _rational(x: int | Fraction) -> str:
    return rational(*x.as_integer_ratio())


def _centre_writer(ring: Any) -> Write:
    if ring.absolute_degree() == 1:
        return lambda x: _rational(_centre(x))
    base = ring.base_ring()
    write = _centre_writer(base)
    # These give their coordinates as plain integers and fractions.
    gives_numbers = ring.is_fixed_mod() or ring.is_floating_point()

    def coordinates(x: Any) -> list[str]:
        # Making the polynomial takes ten times as long.
        values = x._polynomial_list() if hasattr(x, "_polynomial_list") else x.polynomial().list()
        return [write(base(value) if gives_numbers else value) for value in values]

    def unramified(x: Any) -> str:
        return polynomial(coordinates(x), "a") if x else "0"

    def ramified(x: Any) -> str:
        if not x:
            return "0"
        # The last digits of the coordinates that Sage gives are right only for a unit.
        unit = polynomial(coordinates(x.unit_part()), "pi")
        return multiply([unit, power("pi", int(x.valuation()))])

    return ramified if ring.absolute_e() > 1 else unramified
