"""What Python must know of a field: its name and polynomials, and the Sage ring it came from."""

from __future__ import annotations

import dataclasses
import pickle
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, SupportsIndex

from . import _printed
from ._errors import Error

DOUBLE_BITS = 53

_FLOATS = re.compile(r"([RC])(\d*)")
_ORDER = re.compile(r"[QF](\d+)")


@dataclass(frozen=True)
class Floats:
    """R or C."""

    is_complex: bool
    bits: int = DOUBLE_BITS

    @property
    def name(self) -> str:
        letter = "C" if self.is_complex else "R"
        return letter if self.bits <= DOUBLE_BITS else f"{letter}{self.bits}"


@dataclass(frozen=True)
class Local:
    """Q_q, F_q((t)) or Q((t)), or a totally ramified extension of one."""

    # The characteristic of the residue field, which is 0 for Q((t)).
    prime: int
    is_series: bool
    # The polynomials of `a` and of `pi`, as the options take them.
    modulus: str | None = None
    eisenstein: str | None = None
    # The digits that the data was made with, and its ring in Sage.
    digits: int | None = dataclasses.field(default=None, compare=False)
    parent: Any = dataclasses.field(default=None, compare=False)

    @property
    def degree(self) -> int:
        """That of the residue field over its prime field."""
        return _degree(self.modulus) if self.modulus else 1

    @property
    def ramification(self) -> int:
        if self.eisenstein is None:
            return 1
        return max(powers.pi for powers in _printed.terms(self.eisenstein))

    @property
    def name(self) -> str:
        """The option `field`, which leaves out `pi`."""
        if self.prime == 0:
            return "Q((t))"
        order = f"({self.prime}^{self.degree})" if self.modulus else str(self.prime)
        return f"F{order}((t))" if self.is_series else f"Q{order}"

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        if self.parent is None:
            return super().__reduce_ex__(protocol)
        return with_pickled_parent, (made_in(self, self.digits, None), pickle.dumps(self.parent))


@dataclass(frozen=True)
class Exact:
    """Q, or the number field of a root `a` of the `modulus`."""

    modulus: str | None = None
    # The polynomial in `a` that the library's elements are still to be divided by.
    denominator: str = "1"

    @property
    def name(self) -> str:
        return "Q" if self.modulus is None else "Q(a)"


Field = Floats | Local | Exact


def of_answer(answer: Mapping[str, Any], origin: Field | None) -> Field:
    """The field that an answer names, which is the `origin` of the data if they are the same."""
    name = answer["field"]
    if name == "Q":
        return Exact()
    if floats := _FLOATS.fullmatch(name):
        return Floats(floats[1] == "C", int(floats[2] or DOUBLE_BITS))
    modulus = answer.get("modulus")
    prime = 0
    if order := _ORDER.match(name):
        prime = _root(int(order[1]), _degree(modulus) if modulus else 1)
    field = Local(prime, "((t))" in name, modulus, answer.get("eisenstein"))
    if not isinstance(origin, Local):
        return field
    # Nothing else in `1 + O(pi^5)` says which prime it was made with.
    if origin.eisenstein and origin.prime != prime:
        raise Error("field", f"the input is over {origin.name}, but the field is {name}")
    if is_same(field, origin):
        return made_in(field, origin.digits, origin.parent)
    return field


def made_in(field: Local, digits: int | None, parent: Any) -> Local:
    return dataclasses.replace(field, digits=digits, parent=parent)


def with_pickled_parent(field: Local, parent: bytes) -> Local:
    """Pickles name this function, so it keeps its name, its module and its arguments."""
    # That module imports this one.
    from ._to_sage import sage

    try:
        # Left to the pickle, Sage's modules would be imported in an order that fails.
        sage("ZZ")
    except ImportError:
        # Only `to_sage()` needs the parent.
        return field
    return made_in(field, field.digits, pickle.loads(parent))


def of_orbit(orbit: Mapping[str, Any], base: Field) -> Field:
    """The extension that holds an orbit."""
    if isinstance(base, Floats):
        return Floats(True, base.bits)
    if isinstance(base, Exact):
        _, denominator = orbit["denominator"]
        return Exact(orbit["modulus"], denominator)
    modulus = orbit.get("modulus", base.modulus)
    field = Local(base.prime, base.is_series, modulus, orbit.get("eisenstein"))
    return base if field == base else field


def common(first: Field | None, second: Field) -> Field:
    """The field of data that has entries from both."""
    if first is None or first is second:
        return second
    if isinstance(first, Floats) and isinstance(second, Floats):
        return Floats(first.is_complex or second.is_complex, max(first.bits, second.bits))
    if isinstance(first, Local) and isinstance(second, Local):
        if is_same(first, second):
            return second if (second.digits or 0) > (first.digits or 0) else first
        if _extends(first, second):
            return first
        if _extends(second, first):
            return second
    if first.name == second.name:
        raise Error("field", f"the input has entries over {first.name} with other generators")
    raise Error("field", f"the input mixes entries over {first.name} and over {second.name}")


def is_same(first: Local, second: Local) -> bool:
    """Whether they are one field with the same generators, however those are written."""
    return _signature(first) == _signature(second)


def _extends(field: Local, base: Local) -> bool:
    without_pi = dataclasses.replace(field, eisenstein=None)
    return is_same(base, without_pi) or base == Local(field.prime, field.is_series)


def _signature(field: Local) -> tuple[object, ...]:
    polynomials = [_printed.terms(text or "") for text in (field.modulus, field.eisenstein)]
    return (field.prime, field.is_series, *polynomials)


def _degree(modulus: str) -> int:
    return max(powers.a for powers in _printed.terms(modulus))


def _root(power: int, degree: int) -> int:
    """The integer of which this is the `degree`-th power, by bisection."""
    low = 0
    high = 1 << (power.bit_length() // degree + 1)
    while high - low > 1:
        middle = (low + high) // 2
        if middle**degree <= power:
            low = middle
        else:
            high = middle
    return low
