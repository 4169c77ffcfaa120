import os
from collections.abc import Callable, Iterable
from typing import Any, Literal, Protocol, SupportsIndex, TypeAlias, TypedDict, overload

from typing_extensions import Unpack

from ._arrays import Matrix, Vector
from ._elements import Ball, Element
from ._errors import Error
from ._progress import Progress
from ._records import Eigenpair, Eigenvalue, Orbit, Record, RootValuation, Solution, TropicalPoint
from ._results import (
    CharpolyResult,
    Comparison,
    DetResult,
    EigenResult,
    InverseResult,
    NullspaceResult,
    Plot,
    QrResult,
    Result,
    SchurResult,
    SolveResult,
    SvdResult,
    TropicalResult,
)

__version__: str
__all__ = [
    "Ball",
    "CharpolyResult",
    "Comparison",
    "DetResult",
    "EigenResult",
    "Eigenpair",
    "Eigenvalue",
    "Element",
    "Error",
    "InverseResult",
    "Matrix",
    "NullspaceResult",
    "Orbit",
    "Plot",
    "Progress",
    "QrResult",
    "Record",
    "Result",
    "RootValuation",
    "SchurResult",
    "Solution",
    "SolveResult",
    "SvdResult",
    "TropicalPoint",
    "TropicalResult",
    "Vector",
    "charpoly",
    "det",
    "eigen",
    "inverse",
    "nullspace",
    "qr",
    "schur",
    "solve",
    "svd",
    "tropical",
]

class _SageField(Protocol):
    def characteristic(self) -> Any: ...

# A string such as "R,Q7" gives a `Comparison` too, which its type cannot say.
_OneField: TypeAlias = str | _SageField | None
_Fields: TypeAlias = list[Any] | tuple[str | _SageField, ...]
_Path: TypeAlias = str | os.PathLike[str]

class _Options(TypedDict, total=False):
    prec: SupportsIndex | None
    modulus: Any
    eisenstein: Any
    inexact: bool
    seed: SupportsIndex
    threads: SupportsIndex | None
    max_memory: SupportsIndex | str | None
    quiet: bool
    progress: Callable[[Progress], object] | None

class _QrOptions(_Options, total=False):
    pivot: bool

class _SchurOptions(_Options, total=False):
    method: Literal["auto", "qr", "power", "inverse", "classical"] | None
    shift: Literal["rayleigh", "constant"] | None
    plot: bool | _Path

class _EigenOptions(_SchurOptions, total=False):
    closure: bool

class _TropicalOptions(_Options, total=False):
    variables: str | Iterable[Any] | None
    normal_form: Literal["auto", "macaulay"] | None
    degree: SupportsIndex | None
    groebner: Literal["lex", "deglex", "degrevlex"] | None
    projective: bool
    plot: bool | _Path

class _SolveOptions(_TropicalOptions, _EigenOptions, total=False):
    tolerance: float | None
    integral: bool

@overload
def solve(
    system: object, *, field: _OneField = None, **options: Unpack[_SolveOptions]
) -> SolveResult: ...
@overload
def solve(
    system: object, *, field: _Fields, **options: Unpack[_SolveOptions]
) -> Comparison[SolveResult]: ...
@overload
def tropical(
    system: object, *, field: _OneField = None, **options: Unpack[_TropicalOptions]
) -> TropicalResult: ...
@overload
def tropical(
    system: object, *, field: _Fields, **options: Unpack[_TropicalOptions]
) -> Comparison[TropicalResult]: ...
@overload
def eigen(
    matrix: object, *, field: _OneField = None, **options: Unpack[_EigenOptions]
) -> EigenResult: ...
@overload
def eigen(
    matrix: object, *, field: _Fields, **options: Unpack[_EigenOptions]
) -> Comparison[EigenResult]: ...
@overload
def schur(
    matrix: object, *, field: _OneField = None, **options: Unpack[_SchurOptions]
) -> SchurResult: ...
@overload
def schur(
    matrix: object, *, field: _Fields, **options: Unpack[_SchurOptions]
) -> Comparison[SchurResult]: ...
@overload
def qr(matrix: object, *, field: _OneField = None, **options: Unpack[_QrOptions]) -> QrResult: ...
@overload
def qr(
    matrix: object, *, field: _Fields, **options: Unpack[_QrOptions]
) -> Comparison[QrResult]: ...
@overload
def svd(matrix: object, *, field: _OneField = None, **options: Unpack[_Options]) -> SvdResult: ...
@overload
def svd(
    matrix: object, *, field: _Fields, **options: Unpack[_Options]
) -> Comparison[SvdResult]: ...
@overload
def det(matrix: object, *, field: _OneField = None, **options: Unpack[_Options]) -> DetResult: ...
@overload
def det(
    matrix: object, *, field: _Fields, **options: Unpack[_Options]
) -> Comparison[DetResult]: ...
@overload
def inverse(
    matrix: object, *, field: _OneField = None, **options: Unpack[_Options]
) -> InverseResult: ...
@overload
def inverse(
    matrix: object, *, field: _Fields, **options: Unpack[_Options]
) -> Comparison[InverseResult]: ...
@overload
def nullspace(
    matrix: object, *, field: _OneField = None, **options: Unpack[_Options]
) -> NullspaceResult: ...
@overload
def nullspace(
    matrix: object, *, field: _Fields, **options: Unpack[_Options]
) -> Comparison[NullspaceResult]: ...
@overload
def charpoly(
    matrix: object, *, field: _OneField = None, **options: Unpack[_Options]
) -> CharpolyResult: ...
@overload
def charpoly(
    matrix: object, *, field: _Fields, **options: Unpack[_Options]
) -> Comparison[CharpolyResult]: ...
