"""The library's notation for numbers and names, and what the data says of its field meanwhile."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction

from . import _fields, _printed
from ._errors import Error
from ._fields import Field

CONSTANTS = ("t", "a", "i", "I", "pi")

# The names that a text holds as they are, unless it would take them for constants or, as `x1x2`,
# for products.
_PLAIN_NAME = re.compile(r"(?!Pi$|PI$|im$|.*[0-9][A-Za-z])[A-Za-zα-ορ-ω][A-Za-z0-9_]*")
_ALIAS = "ostrowski_alias_"

# Past this power of two a float is not compared with its decimal, which would take long.
_LARGEST_COMPARED_EXPONENT = 100_000


class Notation:
    """The state of writing one system or matrix."""

    def __init__(self, variables: Sequence[str] | None, has_eisenstein: bool) -> None:
        # The unknowns that the caller listed. A matrix has none.
        self._listed = variables
        # The symbols that a field may take for its constants, as it would in a text.
        self._may_be_constant = ("t", "a", "pi") if has_eisenstein else ("t", "a")
        # How each unknown is written, in the order that they were met.
        self._spellings: dict[str, str] = {}
        self._is_ordered = False
        self._has_archimedean_constant = False

        self.origin: Field | None = None
        # Whether only integral solutions are wanted, so that a series may be truncated.
        self.takes_series = False
        # The row or the equation at hand, and the column.
        self.place: tuple[int | None, int | None] = (None, None)
        # Why the data would have no clear meaning in a field with a valuation.
        self.doubt: Error | None = None

    def refusal(self, message: str, kind: str = "syntax") -> Error:
        return Error(kind, message, *self.place)

    def note_field(self, field: Field) -> None:
        try:
            self.origin = _fields.common(self.origin, field)
        except Error as error:
            raise self.refusal(error.message, error.kind) from None

    def binary(self, mantissa: int, exponent: int, printed: str) -> str:
        """The exact value of a float, mantissa·2^exponent."""
        if self.doubt is None and not _prints_exactly(mantissa, exponent, printed):
            message = (
                f"the float {printed} is not exactly that decimal, and in a field with a valuation "
                "the two are far apart; give a fraction or a string"
            )
            self.doubt = self.refusal(message, "field")
        digits = _printed.decimal(mantissa)
        return f"{digits}*2^({exponent})" if mantissa and exponent else digits

    def ball(self, midpoint: Fraction, radius: Fraction) -> str:
        """One of R. Without a radius it is an exact number."""
        if self.doubt is None:
            self.doubt = self.refusal("a ball of R is in no field with a valuation", "field")
        centre = rational(*midpoint.as_integer_ratio())
        return f"({centre} +/- {rational(*radius.as_integer_ratio())})" if radius else centre

    def archimedean_constant(self, name: str) -> str:
        """The imaginary unit `I`, or `pi`, where the data cannot mean an unknown by it."""
        self._has_archimedean_constant = True
        if self.doubt is None:
            self.doubt = self.refusal(f"{name} is no element of a field with a valuation", "field")
        return name

    def complex(self, real: str, imaginary: str) -> str:
        if imaginary == "0":
            return real
        return add([real, multiply([imaginary, self.archimedean_constant("I")])])

    def declare(self, names: Iterable[str]) -> None:
        """Takes the generators of a ring for the unknowns, in their order."""
        if self._listed is None:
            self._is_ordered = True
            for name in names:
                self._unknown(name)

    def symbol(self, name: str) -> str:
        """How a name is written."""
        if self._listed is None:
            if name in self._may_be_constant:
                return self._spellings.setdefault(name, name)
        elif name not in self._listed:
            if name not in CONSTANTS:
                raise self.refusal(f"`{name}` is not a number, a listed variable or a constant")
            return name
        return self._unknown(name)

    def variables(self) -> list[str] | None:
        """The unknowns as they are written, unless it is left to the field which they are."""
        if self._listed is not None:
            return [self._unknown(name) for name in self._listed]
        if self._is_ordered:
            return list(self._spellings.values())
        if self._has_archimedean_constant and self._spellings:
            return [self._spellings[name] for name in sorted(self._spellings, key=_natural_key)]
        return None

    def aliases(self) -> list[tuple[str, str]]:
        """Each spelling that is not the name itself, with that name."""
        return [(alias, name) for name, alias in self._spellings.items() if alias != name]

    def _unknown(self, name: str) -> str:
        if name not in self._spellings:
            is_plain = _PLAIN_NAME.fullmatch(name) and not name.startswith(_ALIAS)
            if is_plain and name not in CONSTANTS:
                self._spellings[name] = name
            elif name.strip() and name.isprintable():
                self._spellings[name] = f"{_ALIAS}{len(self._spellings)}"
            else:
                raise self.refusal(f"the name {name!r} cannot be printed")
        return self._spellings[name]


def rational(numerator: int, denominator: int = 1) -> str:
    digits = _printed.decimal(numerator)
    return digits if denominator == 1 else f"{digits}/{_printed.decimal(denominator)}"


def bracketed(expression: str) -> str:
    return expression if expression.isalnum() else f"({expression})"


def add(terms: Iterable[str]) -> str:
    return " + ".join(f"({term})" if term[0] == "-" else term for term in terms) or "0"


def multiply(factors: Iterable[str]) -> str:
    return "*".join(map(bracketed, factors))


def power(base: str, exponent: int) -> str:
    return base if exponent == 1 else f"{bracketed(base)}^{bracketed(_printed.decimal(exponent))}"


def polynomial(coefficients: Iterable[str], name: str, first: int = 0) -> str:
    """The sum of the coefficients times the powers of `name`, from the `first` on."""
    terms = enumerate(coefficients, first)
    return " + ".join([f"({c})*{name}^({k})" for k, c in terms if c != "0"]) or "0"


def _prints_exactly(mantissa: int, exponent: int, printed: str) -> bool:
    if mantissa == 0:
        return True
    if abs(exponent) > _LARGEST_COMPARED_EXPONENT:
        return False
    return Fraction(Decimal(printed)) == mantissa * Fraction(2) ** exponent


def _natural_key(name: str) -> list[tuple[int, str]]:
    """Orders `x2` before `x10`, as the library does."""
    return [(len(run) if run.isdigit() else 0, run) for run in re.findall(r"\d+|\D+", name)]
