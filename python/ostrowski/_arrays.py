"""Vectors and matrices of elements."""

from __future__ import annotations

import importlib
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, overload

from . import _html, _to_sage
from ._elements import Archimedean, Ball, Complex, Element, LongFloat, Real, ValuedElement
from ._exact import exact_element
from ._fields import Exact, Field, Floats, Local
from ._native import Rows


class Vector(list[Element]):
    """A list of elements: a point, an eigenvector, or the coefficients of a polynomial."""

    __module__ = "ostrowski"

    def to_sage(self) -> Any:
        """A vector of Sage."""
        return _to_sage.sage("vector")(*_in_sage(self))

    def to_numpy(self) -> Any:
        """An array of `float64` over R, or of `complex128` over C. Longer floats are rounded."""
        return _array(self, self[0]._field)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return _as_asked(self.to_numpy(), dtype, copy)


class Matrix(Sequence[Vector]):
    """A sequence of rows. `m[i][j]` and `m[i, j]` are an entry."""

    __module__ = "ostrowski"

    def __init__(
        self, field: Field, rows: Rows | list[list[Any]], balls: Any, columns: int
    ) -> None:
        # No entry is an object until its row is asked for. After a pickle they are lists.
        self._field = field
        self._data = rows
        self._balls = balls
        self._columns = columns

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return len(self._data), self._columns

    def to_sage(self) -> Any:
        """A matrix of Sage."""
        entries = [entry for row in self for entry in row]
        parent, entries = _in_sage(entries) if entries else (self._sage_field(), [])
        return _to_sage.sage("matrix")(parent, *self.shape, entries)

    def to_numpy(self) -> Any:
        """An array of `float64` over R, or of `complex128` over C. Longer floats are rounded."""
        array = doubles(self._data, self._field)
        if array is None:
            array = _array([entry for row in self for entry in row], self._field)
        return array.reshape(self.shape)

    def to_flint(self) -> Any:
        """An `arb_mat` or an `acb_mat` of python-flint, of the `to_flint()` of each entry."""
        if not isinstance(self._field, Floats):
            raise TypeError(f"a matrix over {self._field.name} has no balls in python-flint")
        flint = importlib.import_module("flint")
        make = flint.acb_mat if self._field.is_complex else flint.arb_mat
        return make(*self.shape, [entry.to_flint() for row in self for entry in row])

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return _as_asked(self.to_numpy(), dtype, copy)

    @overload
    def __getitem__(self, index: int) -> Vector: ...
    @overload
    def __getitem__(self, index: slice) -> list[Vector]: ...
    @overload
    def __getitem__(self, index: tuple[int, int]) -> Element: ...
    def __getitem__(self, index: int | slice | tuple[int, int]) -> Vector | list[Vector] | Element:
        if isinstance(index, tuple):
            i, j = index
            return self._row(i)[j]
        if isinstance(index, slice):
            return [self._row(i) for i in range(len(self))[index]]
        return self._row(index)

    def __len__(self) -> int:
        return len(self._data)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix | list):
            return NotImplemented
        return list(self) == list(other)

    def __repr__(self) -> str:
        rows, columns = self.shape
        if rows > _html.MOST_ROWS or columns > _html.MOST_COLUMNS:
            return f"{rows} x {columns} matrix over {self._field.name} (print() shows the entries)"
        return str(self)

    def __str__(self) -> str:
        cells = [[repr(entry) for entry in row] for row in self]
        width = max((len(cell) for row in cells for cell in row), default=0)
        lines = [" ".join(cell.rjust(width) for cell in row) for row in cells]
        return "[" + "]\n[".join(lines) + "]"

    def _repr_html_(self) -> str:
        return _html.framed(_html.matrix(self))

    def __getstate__(self) -> dict[str, Any]:
        balls = None if self._balls is None else _lists(self._balls)
        return {**vars(self), "_data": _lists(self._data), "_balls": balls}

    @cached_property
    def _rows(self) -> list[Vector | None]:
        return [None] * len(self)

    def _row(self, i: int) -> Vector:
        row = self._rows[i]
        if row is None:
            i = range(len(self))[i]
            balls = self._balls[i] if self._balls else None
            row = self._rows[i] = vector(self._data[i], self._field, balls)
        return row

    def _sage_field(self) -> Any:
        if isinstance(self._field, Local):
            return _to_sage.local_field(self._field, 0)
        if isinstance(self._field, Exact):
            return _to_sage.exact_field(self._field)
        return _to_sage.float_field(self._field)


def element(data: Any, field: Field, ball: Any = None) -> Element:
    """The element that the compiled part gives as `data`, with the data of its ball, if any."""
    if isinstance(field, Local):
        return ValuedElement(field, *data[1:])
    if isinstance(field, Exact):
        return exact_element(field, data[1])
    number: Archimedean
    if isinstance(data, tuple):
        tag, *texts = data
        number = Ball(field, texts) if tag == "ball" else LongFloat(field, texts)
    else:
        number = Complex(data) if field.is_complex else Real(data)
    if ball is not None:
        number._ball = Ball(field, ball[1:])
    return number


def vector(data: list[Any], field: Field, balls: list[Any] | None = None) -> Vector:
    """The vector that the compiled part gives as `data`."""
    if balls is None and data and isinstance(data[0], float | complex):
        return Vector(map(Complex if isinstance(data[0], complex) else Real, data))
    pairs = zip(data, balls or [None] * len(data), strict=True)
    return Vector(element(entry, field, ball) for entry, ball in pairs)


def doubles(rows: object, field: Field) -> Any:
    """The entries as a flat array, if they can go there with no object between."""
    memory = rows.doubles() if isinstance(rows, Rows) else None
    if not memory or not isinstance(field, Floats):
        return None
    return importlib.import_module("numpy").frombuffer(
        memory, complex if field.is_complex else float
    )


def _lists(rows: Rows | list[list[Any]]) -> list[list[Any]]:
    return [rows[i] for i in range(len(rows))]


def _in_sage(elements: Sequence[Element]) -> tuple[Any, list[Any]]:
    parent = elements[0]._sage_parent(elements)
    return parent, [entry._in_sage(parent) for entry in elements]


def _array(entries: Iterable[Any], field: Field) -> Any:
    if not isinstance(field, Floats):
        raise TypeError(f"NumPy has no type for the elements of {field.name}; use to_sage()")
    number = complex if field.is_complex else float
    return importlib.import_module("numpy").fromiter(map(number, entries), dtype=number)


def _as_asked(array: Any, dtype: Any, copy: bool | None) -> Any:
    if copy is False:
        raise ValueError("the array can only be a copy")
    return array if dtype is None else array.astype(dtype)
