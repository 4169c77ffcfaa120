"""The objects of the JSON, with their keys as attributes."""

from __future__ import annotations

from collections.abc import KeysView, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _fields, _printed
from ._arrays import Matrix, Vector, doubles, element, vector
from ._elements import Ball, Element
from ._fields import Field


class Record:
    """An object of the command's JSON. Each key is an attribute, and `dict(record)` has them all.

    An attribute whose key the JSON lacks in this case is `None`.
    """

    __module__ = "ostrowski"

    def __init__(self, data: Mapping[str, Any], field: Field) -> None:
        self._keys = {key: _converted(key, data, field) for key in data}
        vars(self).update(self._keys)

    def keys(self) -> KeysView[str]:
        """The keys that the JSON has, in its order."""
        return self._keys.keys()

    def __getitem__(self, key: str) -> Any:
        return self._keys[key]

    def __contains__(self, key: object) -> bool:
        return key in self._keys

    # Python would otherwise iterate by asking for the key 0.
    __iter__ = None

    def __eq__(self, other: object) -> bool:
        return self._keys == other._keys if isinstance(other, Record) else NotImplemented

    def __repr__(self) -> str:
        keys = ", ".join(f"{key}={value!r}" for key, value in self._keys.items())
        return f"{type(self).__name__}({keys})"


class Solution(Record):
    """A solution in the field. Its `status` is `simple`, `multiple` or `cluster`."""

    __module__ = "ostrowski"

    point: Vector
    multiplicity: int
    status: str
    certified: bool
    balls: Vector | None = None
    residual: float | str | None = None
    errors: list[float] | list[str] | None = None
    rational: list[str] | None = None
    over_q: int | None = None


class Eigenvalue(Record):
    """An eigenvalue in the field. Its `status` is `simple`, `multiple` or `cluster`."""

    __module__ = "ostrowski"

    value: Element
    multiplicity: int
    status: str
    ball: Ball | None = None
    error: float | str | None = None
    over_q: int | None = None


class JointEigenvalue(Record):
    """One eigenvalue of each matrix. The rows of `vectors` are the eigenvectors that they share."""

    __module__ = "ostrowski"

    values: Vector
    multiplicity: int
    status: str
    vectors: Matrix
    balls: Vector | None = None
    errors: list[float] | list[str] | None = None


class Block(Record):
    """A V = V X, where X has all the eigenvalues of one `valuation`."""

    __module__ = "ostrowski"

    valuation: str
    v: Matrix
    x: Matrix


class Factor(Record):
    """A monic factor, constant term first. With a valuation, `e` and `f` are those of a root."""

    __module__ = "ostrowski"

    coefficients: Vector
    multiplicity: int
    irreducible: bool
    balls: Vector | None = None
    e: int | None = None
    f: int | None = None


class Eigenpair(Record):
    """A value and a vector of norm 1, with A v = λ v."""

    __module__ = "ostrowski"

    value: Element
    vector: Vector

    def __init__(self, data: Mapping[str, Any], field: Field) -> None:
        self.value = element(data["value"], field)
        self._unread = data["vector"], field

    if not TYPE_CHECKING:

        @cached_property
        def vector(self) -> Vector:
            """Its entries are made when it is first asked for."""
            rows, field = self._unread
            return vector(rows[0], field)

        @cached_property
        def _keys(self) -> dict[str, Any]:
            return {"value": self.value, "vector": self.vector}

    def _to_numpy(self) -> Any:
        array = None if "vector" in vars(self) else doubles(*self._unread)
        return self.vector.to_numpy() if array is None else array

    def __getstate__(self) -> dict[str, Any]:
        return {"_keys": self._keys, **self._keys}


class RootValuation(Record):
    """The valuation of so many eigenvalues: `"5/4"`, `"inf"` or `">=29"`."""

    __module__ = "ostrowski"

    valuation: str
    multiplicity: int


class TropicalPoint(Record):
    """The valuations of the coordinates of so many solutions: `"5/4"`, `"inf"` or `">=29"`."""

    __module__ = "ostrowski"

    valuations: list[str]
    multiplicity: int


class Orbit(Record):
    """One of a class of conjugate roots outside the field.

    It has a `point`, a `value` and a `vector`, or `values` and `vectors`. Its elements lie in the
    extension that `modulus` and `eisenstein` define, or in C. Over Q they have been divided by
    the `denominator` already.
    """

    __module__ = "ostrowski"

    multiplicity: int
    status: str
    e: int | None = None
    f: int | None = None
    modulus: str | None = None
    generator: Element | None = None
    eisenstein: str | None = None
    point: Vector | None = None
    balls: Vector | None = None
    certified: bool | None = None
    residual: float | str | None = None
    errors: list[float] | list[str] | None = None
    value: Element | None = None
    vector: Vector | None = None
    values: Vector | None = None
    vectors: Matrix | None = None
    ball: Ball | None = None
    error: float | str | None = None
    degree: int | None = None
    denominator: str | None = None
    minimal_polynomials: list[list[int]] | None = None
    over_q: int | None = None

    def __init__(self, data: Mapping[str, Any], field: Field) -> None:
        super().__init__(data, _fields.of_orbit(data, field))


_RECORDS: dict[str, type[Record]] = {
    "solutions": Solution,
    "eigenvalues": Eigenvalue,
    "pairs": Eigenpair,
    "valuations": RootValuation,
    "points": TropicalPoint,
    "orbits": Orbit,
    "blocks": Block,
    "factors": Factor,
}
_ELEMENTS = {"value", "det", "ball", "generator"}
_VECTORS = {"point", "vector", "values", "coefficients", "sigma", "balls"}

# The keys whose numbers are the rounded midpoints of `ball` or `balls`, where those are present.
MIDPOINTS = {"value", "det", "point", "coefficients", "inverse", "x", "values"}


def _converted(key: str, record: Mapping[str, Any], field: Field) -> Any:
    data = record[key]
    balls: Any = record.get("ball", record.get("balls")) if key in MIDPOINTS else None
    if isinstance(data, tuple) and data[0] == "matrix":
        _, rows, columns = data
        # The basis of a nullspace may have no rows, and then the rank is full.
        return Matrix(field, rows, balls and balls[1], columns or record.get("rank", 0))
    if key in _ELEMENTS:
        return element(data, field, balls)
    if key in _VECTORS:
        return vector(data[0] if key == "vector" else data, field, balls)
    if key == "denominator":
        return data[1]
    if key == "minimal_polynomials":
        return [[int(_printed.fraction(text)) for _, text in f] for f in data]
    if key in _RECORDS:
        return [_record(key, item, field) if isinstance(item, dict) else item for item in data]
    return data


def _record(key: str, data: Mapping[str, Any], field: Field) -> Record:
    is_joint = key == "eigenvalues" and "values" in data
    return (JointEigenvalue if is_joint else _RECORDS[key])(data, field)
