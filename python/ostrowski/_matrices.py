"""A matrix, from any of the forms that it may be given in.

Plain numbers and elements of Q_p cross as they are. Any other entries are written as text.
"""

from __future__ import annotations

import bisect
import importlib
import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from . import _from_padics, _from_sage, _from_sympy, _sources
from ._arrays import Matrix
from ._errors import Error, described, placed
from ._fields import DOUBLE_BITS, Field, Floats, Local
from ._native import Entries
from ._notation import Notation
from ._sources import Numbers, Source, Text
from ._writer import Writer

# The least that the library holds for an entry.
_BYTES_PER_ENTRY = 16

_EXACT_TYPES = {int, Fraction}
_FLOAT_TYPES = {float, complex}

_SEPARATOR = ", "
# The library's way to place an entry that has no value in the field.
_ENTRY_OF_ROW = re.compile(r"entry (\d+) of the row: ")


@dataclass(kw_only=True)
class _Cells(Text):
    """A text of ours, with a row a line after the line of its bracket."""

    lengths: list[list[int]]

    def located(self, error: Error) -> Error:
        if error.line is None or error.column is None or _ENTRY_OF_ROW.match(error.message):
            return _at_entry(error, None if error.line is None else error.line - 1)
        row = min(max(error.line - 1, 1), len(self.lengths))
        widths = (length + len(_SEPARATOR) for length in self.lengths[row - 1])
        # The bracket of the row is the first character.
        ends = list(itertools.accumulate(widths, initial=1))[1:-1]
        return placed(error, row, bisect.bisect_left(ends, error.column) + 1)


class _Numbers(Numbers):
    def located(self, error: Error) -> Error:
        return _at_entry(error, error.line) if _ENTRY_OF_ROW.match(error.message) else error


def _at_entry(error: Error, row: int | None) -> Error:
    if entry := _ENTRY_OF_ROW.match(error.message):
        return Error(error.kind, error.message[entry.end() :], row, int(entry[1]))
    return error


class Reader:
    def __init__(self, max_memory: int, has_valuation: bool) -> None:
        self._max_memory = max_memory
        # If a field that was asked for has one, floats must be looked at one by one.
        self._has_valuation = has_valuation

    def source(self, data: Any) -> Source:
        if _from_sage.is_a(data, "matrix"):
            self._check_shape(data.dimensions())
            return self._sage_matrix(data)
        if isinstance(data, Matrix):
            return self._rows(data)
        if hasattr(data, "shape"):
            self._check_shape(data.shape)
        if _from_sympy.is_matrix(data):
            return self._rows(_from_sympy.rows(data))
        # A sparse matrix of SciPy.
        if hasattr(data, "toarray"):
            return self._array(data.toarray())
        if hasattr(data, "__array__"):
            return self._array(importlib.import_module("numpy").asanyarray(data))
        # Such as a matrix of python-flint.
        return self._rows(data.tolist() if hasattr(data, "tolist") else data)

    def _check_shape(self, shape: Sequence[Any]) -> None:
        if len(shape) != 2:
            raise Error("shape", f"a matrix has 2 dimensions, and this has {len(shape)}")
        if not all(hasattr(length, "__index__") for length in shape):
            raise Error("shape", f"the shape {shape} is not a pair of numbers")
        rows, columns = map(int, shape)
        if rows == 0 or columns == 0:
            raise Error("shape", f"the matrix is {rows} by {columns}, and so has no entry")
        if rows * columns * _BYTES_PER_ENTRY > self._max_memory:
            message = f"a dense matrix of {rows} by {columns} needs more than --max-memory allows"
            raise Error("limit", message)

    def _array(self, array: Any) -> Source:
        self._check_shape(array.shape)
        kind = array.dtype.kind
        if kind not in "biufcOU":
            raise Error("syntax", f"an array of {array.dtype} holds no numbers")
        origin = {"f": Floats(is_complex=False), "c": Floats(is_complex=True)}.get(kind)
        wide, add = {
            "f": ("float64", Entries.add_floats),
            "c": ("complex128", Entries.add_complexes),
        }.get(kind, ("int64", Entries.add_integers))

        numpy = importlib.import_module("numpy")
        is_plain = numpy.can_cast(array.dtype, wide) and not hasattr(array, "mask")
        if not is_plain or (origin and self._has_valuation):
            return self._rows(array.tolist(), origin)
        rows = numpy.asarray(array, dtype=wide)
        return _Numbers(rows.shape[1], add, [(row.tobytes(),) for row in rows], origin=origin)

    def _sage_matrix(self, matrix: Any) -> Source:
        ring = matrix.base_ring()
        columns = matrix.ncols()
        if _from_sage.is_a(ring, "integers", "rationals"):
            # Making each entry an object would take longer than all the rest.
            dense = matrix.dense_matrix()
            if hasattr(dense, "_export_as_string"):
                return _Numbers(columns, Entries.add_fractions, [(dense._export_as_string(10),)])
        if _from_sage.is_a(ring, "doubles", "complex doubles") and matrix.is_dense():
            return self._array(matrix.numpy())

        entries = matrix.list()
        rows = [entries[start : start + columns] for start in range(0, len(entries), columns)]
        if _from_sage.is_qp(ring):
            return _padics(ring, rows)
        if _from_sage.is_a(ring, "residues") and not _from_sage.is_a(ring, "finite field"):
            return _residues(ring, rows)
        floats = _from_sage.float_field(ring)
        if floats is not None and floats.bits == DOUBLE_BITS and not self._has_valuation:
            return self._rows([_as_doubles(row, floats) for row in rows], floats)
        return self._rows(rows)

    def _rows(self, data: Any, origin: Field | None = None) -> Source:
        rows = self._rectangle(data)
        plain_types = _EXACT_TYPES if self._has_valuation else _EXACT_TYPES | _FLOAT_TYPES
        if all(plain_types.issuperset(map(type, row)) for row in rows):
            parts = [(row,) for row in rows]
            return _Numbers(len(rows[0]), Entries.add_numbers, parts, origin=origin)
        return _written(rows, origin)

    def _rectangle(self, data: Any) -> list[list[Any]]:
        lines = _sources.members(data)
        if lines is None:
            raise Error("syntax", f"{described(data)} is no matrix")
        rows: list[list[Any]] = []
        for number, line in enumerate(lines, 1):
            row = line.copy() if isinstance(line, list) else _sources.members(line)
            if row is None or isinstance(line, set | frozenset):
                message = f"a row is a list of entries, and not {described(line)}"
                raise Error("shape", message, number)
            if not rows:
                self._check_shape((len(lines), len(row)))
            elif len(row) != len(rows[0]):
                message = f"this row has {len(row)} entries, and the first has {len(rows[0])}"
                raise Error("shape", message, number)
            rows.append(row)
        if not rows:
            raise Error("shape", "the matrix has no row")
        return rows


def as_columns(data: Any) -> Any:
    """A vector as a matrix of one column. Anything else stays as it is."""
    if _from_sage.is_a(data, "vector"):
        return data.column()
    if getattr(data, "ndim", None) == 1:
        return importlib.import_module("numpy").asanyarray(data).reshape(-1, 1)
    is_flat = isinstance(data, list | tuple) and not any(map(_is_row, data))
    return [[entry] for entry in data] if is_flat else data


def _is_row(item: Any) -> bool:
    is_array = getattr(item, "ndim", 0) > 0
    return isinstance(item, list | tuple | range) or is_array or _from_sage.is_a(item, "vector")


def _as_doubles(row: list[Any], field: Floats) -> list[Any]:
    """Sage's floats of 53 bits as Python's, unless that changes them: their range is wider."""
    doubles: list[Any] = list(map(complex if field.is_complex else float, row))
    return doubles if doubles == row else row


def _in_range(field: Local) -> Local:
    if field.prime.bit_length() > 62:
        raise Error("field", f"the prime {field.prime} is not below 2^62")
    return field


def _residues(ring: Any, rows: list[list[Any]]) -> Source:
    """An integer modulo p^N is a p-adic one that is known to N digits."""
    prime, digits = ring.order().is_prime_power(get_data=True)
    if not digits:
        raise Error("field", f"the modulus {ring.order()} is no power of a prime")
    field = _in_range(Local(int(prime), is_series=False, digits=int(digits)))
    parts = [(field.prime, list(map(int, row)), [field.digits] * len(row)) for row in rows]
    return _Numbers(len(rows[0]), Entries.add_padics, parts, origin=field)


def _padics(ring: Any, rows: list[list[Any]]) -> Source:
    field = _in_range(_from_sage.padic_field(ring))
    read = _from_padics.ball_reader(ring)
    parts = []
    for i, row in enumerate(rows, 1):
        centres = []
        precisions = []
        for j, entry in enumerate(row, 1):
            try:
                centre, precision = read(entry)
            except Error as error:
                raise placed(error, i, j) from None
            centres.append(centre)
            precisions.append(precision)
        parts.append((field.prime, centres, precisions))
    return _Numbers(len(rows[0]), Entries.add_padics, parts, origin=field)


def _written(rows: list[list[Any]], origin: Field | None) -> Source:
    notation = Notation(variables=[], has_eisenstein=False)
    notation.origin = origin
    writer = Writer(notation)
    lines = []
    lengths = []
    for i, row in enumerate(rows, 1):
        cells = []
        for j, entry in enumerate(row, 1):
            notation.place = (i, j)
            cells.append(writer.expression(entry))
        # A row with no comma would be cut at its spaces.
        lines.append(f"[{_SEPARATOR.join(cells)},]")
        lengths.append(list(map(len, cells)))
    text = "[\n" + ",\n".join(lines) + "\n]"
    return _Cells(text, lengths=lengths, origin=notation.origin, doubt=notation.doubt)
