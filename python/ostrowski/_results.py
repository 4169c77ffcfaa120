"""What the commands return."""

from __future__ import annotations

import importlib
import inspect
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, overload

from . import _fields, _html, _tables
from ._arrays import Matrix, Vector
from ._elements import Ball, Element
from ._errors import Error, in_keywords
from ._fields import Field, Floats
from ._records import (
    Block,
    Eigenpair,
    Eigenvalue,
    Factor,
    JointEigenvalue,
    Orbit,
    Record,
    RootValuation,
    Solution,
    TropicalPoint,
)
from ._reports import Run

# A notebook stores the `repr` of what it shows, beside the table.
_LONGEST_REPR = 50_000


class Plot:
    """A picture, which a notebook shows.

    Attributes:
        svg: The text of its SVG file.
    """

    __module__ = "ostrowski"

    def __init__(self, svg: str) -> None:
        self.svg = svg

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the SVG file."""
        try:
            Path(path).write_text(self.svg, encoding="utf-8")
        except (OSError, ValueError) as error:
            raise Error("io", f"cannot write {os.fspath(path)}: {error}") from None

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return "<a plot: see .svg and .save(path)>"


class _Output:
    """What one result and a comparison have in common."""

    # `None` in a member of a comparison, and in a pickle of release 0.2.
    _run: Run | None = None
    _is_summary = False

    def render(self, format: str = "text") -> str:
        """What the command prints in the format `text`, `json`, `gp` or `sage`."""
        return self._own_run().report.render(format)

    def plot(self) -> Plot:
        """The picture of `solve`, `tropical`, `eigen` or `schur`.

        Unless the call had `plot=True`, the work is done again to draw it.
        """
        return Plot(self._own_run().svg())

    def _own_run(self) -> Run:
        if self._run is None:
            raise TypeError(
                "a member of a comparison, or a result that release 0.2 pickled, "
                "cannot be rendered or plotted"
            )
        return self._run

    def _text(self) -> str:
        text = self.render().rstrip("\n")
        return in_keywords(text) if self._is_summary else text

    def __repr__(self) -> str:
        text = str(self)
        if len(text) <= _LONGEST_REPR:
            return text
        start, _, _ = text[:_LONGEST_REPR].rpartition("\n")
        return f"{start}\n… print() shows all {len(text)} characters".lstrip()


class Result(_Output, Record):
    """The answer in one field. Its attributes are the keys of the command's JSON.

    Among several fields one may be refused. Its `error` says why, and to ask for any part of its
    answer raises that error.
    """

    __module__ = "ostrowski"

    field: str
    modulus: str | None = None
    eisenstein: str | None = None
    condition: str | None = None
    digits_lost: float | None = None
    figure: Mapping[str, Any] | None = None
    warnings: Sequence[str] = ()
    error: Error | None = None

    def __init__(self, data: Mapping[str, Any], origin: Field | None) -> None:
        if "error" in data:
            # The name may be that of no field, and there is no element that needs one.
            super().__init__(data, Floats(is_complex=False))
        else:
            super().__init__(data, _fields.of_answer(data, origin))

    # A type checker that saw this would allow any attribute.
    if not TYPE_CHECKING:

        def __getattribute__(self, name: str) -> Any:
            error = super().__getattribute__("error")
            if error is not None and name in inspect.get_annotations(type(self)):
                raise error
            return super().__getattribute__(name)

    def __str__(self) -> str:
        return Record.__repr__(self) if self._run is None else self._text()

    def _repr_html_(self) -> str:
        if self._is_summary:
            return _html.framed(_html.preformatted(self))
        return _html.framed(_tables.answer(self))


class SolveResult(Result):
    """`degree` counts the `solutions`, `outside_field`, `excluded` and `undetermined`."""

    __module__ = "ostrowski"

    variables: list[str]
    degree: int
    solutions: list[Solution]
    outside_field: int
    undetermined: int | None = None
    complete: bool | None = None
    assumes_ranks: bool
    route: str | None = None
    excluded: int | None = None
    dimension: int | None = None
    orbits: list[Orbit] | None = None


class TropicalResult(Result):
    """The valuations of all solutions over the algebraic closure."""

    __module__ = "ostrowski"

    variables: list[str]
    degree: int
    points: list[TropicalPoint]
    undetermined: int | None = None
    complete: bool | None = None
    assumes_ranks: bool
    dimension: int | None = None


class EigenResult(Result):
    """The `eigenvalues` and `pairs` in the field, and the `valuations` of all eigenvalues."""

    __module__ = "ostrowski"

    eigenvalues: list[Eigenvalue]
    outside_field: int
    pairs: list[Eigenpair]
    valuations: list[RootValuation] | None = None
    orbits: list[Orbit] | None = None
    infinite: int | None = None

    def to_numpy(self) -> tuple[Any, Any]:
        """The values of the `pairs`, and their vectors as columns, like `numpy.linalg.eig`."""
        numpy = importlib.import_module("numpy")
        if not self.pairs:
            return numpy.empty(0), numpy.empty((self.outside_field, 0))
        values = Vector(pair.value for pair in self.pairs).to_numpy()
        return values, numpy.array([pair._to_numpy() for pair in self.pairs]).T


class JointResult(Result):
    """The joint `eigenvalues` in the field of matrices that commute."""

    __module__ = "ostrowski"

    eigenvalues: list[JointEigenvalue]
    outside_field: int
    orbits: list[Orbit] | None = None


class SlopesResult(Result):
    """The `valuations` of all eigenvalues, and the invariant subspace of each."""

    __module__ = "ostrowski"

    valuations: list[RootValuation]
    blocks: list[Block]


class LinsolveResult(Result):
    """The X of A X = B. With more rows than columns, R and C give the norm of A X - B too."""

    __module__ = "ostrowski"

    x: Matrix
    rank: int
    rank_certain: bool
    balls: Matrix | None = None
    residual: float | str | None = None


class FactorResult(Result):
    """The monic `factors` of a polynomial."""

    __module__ = "ostrowski"

    factors: list[Factor]


class SchurResult(Result):
    """A V = V T, where V is an isometry and T has diagonal `blocks` of these sizes."""

    __module__ = "ostrowski"

    t: Matrix
    v: Matrix
    blocks: list[int]


class QrResult(Result):
    """The columns of A, in the order `columns` (from 0), equal Q R, where Q is an isometry."""

    __module__ = "ostrowski"

    q: Matrix
    r: Matrix
    columns: list[int]


class SvdResult(Result):
    """A = U Σ Vᵀ, or Vᴴ in C, where U and V are isometries and `sigma` is largest first."""

    __module__ = "ostrowski"

    u: Matrix
    sigma: Vector
    v: Matrix
    rank: int
    rank_certain: bool


class DetResult(Result):
    """The determinant and, from exact or measured input in R and C, its proven ball."""

    __module__ = "ostrowski"

    det: Element
    ball: Ball | None = None


class InverseResult(Result):
    """The inverse and, from exact or measured input in R and C, the proven balls of its entries."""

    __module__ = "ostrowski"

    inverse: Matrix
    balls: Matrix | None = None


class NullspaceResult(Result):
    """The rows of `basis` span the vectors v with A v = 0."""

    __module__ = "ostrowski"

    basis: Matrix
    rank: int
    rank_certain: bool


class CharpolyResult(Result):
    """The monic characteristic polynomial, constant term first."""

    __module__ = "ostrowski"

    coefficients: Vector
    balls: Vector | None = None


Result_co = TypeVar("Result_co", bound=Result, covariant=True)


class Comparison(_Output, Sequence[Result_co]):
    """The results in several fields, by their order or by their `field`: `results["Q7"]`."""

    __module__ = "ostrowski"

    def __init__(self, results: Sequence[Result_co]) -> None:
        self._results = list(results)

    @overload
    def __getitem__(self, index: int | str) -> Result_co: ...
    @overload
    def __getitem__(self, index: slice) -> list[Result_co]: ...
    def __getitem__(self, index: int | str | slice) -> Result_co | list[Result_co]:
        if not isinstance(index, str):
            return self._results[index]
        for result in self:
            if result.field == index:
                return result
        raise KeyError(f"{index} is not among {', '.join(result.field for result in self)}")

    def __len__(self) -> int:
        return len(self._results)

    def __eq__(self, other: object) -> bool:
        return self._results == other._results if isinstance(other, Comparison) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(result.field for result in self))

    def __str__(self) -> str:
        return repr(self._results) if self._run is None else self._text()

    def _repr_html_(self) -> str:
        if self._is_summary:
            return _html.framed(_html.preformatted(self))
        rows = []
        for result in self[: _html.MOST_ROWS]:
            rows.append([_html.text(result.field), _tables.answer(result)])
        table = _html.table(rows, header=["field", "answer"])
        return _html.framed(table + _html.remainder(len(self)))
