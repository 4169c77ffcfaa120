import os
from collections.abc import Callable, Iterable
from typing import Any, Literal, Protocol, SupportsIndex, TypeAlias, TypedDict, overload

from typing_extensions import Unpack

from ._arrays import Matrix, Vector
from ._elements import Ball, Element
from ._errors import Error
from ._progress import Progress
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
from ._results import (
    CharpolyResult,
    Comparison,
    DetResult,
    EigenResult,
    FactorResult,
    InverseResult,
    JointResult,
    LinsolveResult,
    NullspaceResult,
    Plot,
    QrResult,
    Result,
    SchurResult,
    SlopesResult,
    SolveResult,
    SvdResult,
    TropicalResult,
)

__version__: str
__all__ = [
    "Ball",
    "Block",
    "CharpolyResult",
    "Comparison",
    "DetResult",
    "EigenResult",
    "Eigenpair",
    "Eigenvalue",
    "Element",
    "Error",
    "Factor",
    "FactorResult",
    "InverseResult",
    "JointEigenvalue",
    "JointResult",
    "LinsolveResult",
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
    "SlopesResult",
    "Solution",
    "SolveResult",
    "SvdResult",
    "TropicalPoint",
    "TropicalResult",
    "Vector",
    "charpoly",
    "det",
    "eigen",
    "factor",
    "inverse",
    "joint",
    "linsolve",
    "nullspace",
    "qr",
    "schur",
    "slopes",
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
    summary: bool | None
    seed: SupportsIndex
    threads: SupportsIndex | None
    max_memory: SupportsIndex | str | None
    quiet: bool
    progress: Callable[[Progress], object] | None

class _MeasuredOptions(_Options, total=False):
    tolerance: float | None

class _RankOptions(_MeasuredOptions, total=False):
    rank_tolerance: float | None

class _FactorOptions(_MeasuredOptions, total=False):
    variables: str | Iterable[Any] | None

class _QrOptions(_MeasuredOptions, total=False):
    pivot: bool

class _MethodOptions(_MeasuredOptions, total=False):
    method: Literal["auto", "qr", "power", "inverse", "classical"] | None
    shift: Literal["rayleigh", "constant"] | None

class _SchurOptions(_MethodOptions, total=False):
    plot: bool | _Path

class _JointOptions(_MethodOptions, total=False):
    closure: bool

class _EigenOptions(_SchurOptions, _JointOptions, total=False):
    pencil: object

class _TropicalOptions(_Options, total=False):
    variables: str | Iterable[Any] | None
    normal_form: Literal["auto", "macaulay"] | None
    degree: SupportsIndex | None
    groebner: Literal["lex", "deglex", "degrevlex"] | None
    projective: bool
    isolated: bool
    plot: bool | _Path

class _SolveOptions(_TropicalOptions, _JointOptions, total=False):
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
def svd(
    matrix: object, *, field: _OneField = None, **options: Unpack[_RankOptions]
) -> SvdResult: ...
@overload
def svd(
    matrix: object, *, field: _Fields, **options: Unpack[_RankOptions]
) -> Comparison[SvdResult]: ...
@overload
def det(
    matrix: object, *, field: _OneField = None, **options: Unpack[_MeasuredOptions]
) -> DetResult: ...
@overload
def det(
    matrix: object, *, field: _Fields, **options: Unpack[_MeasuredOptions]
) -> Comparison[DetResult]: ...
@overload
def inverse(
    matrix: object, *, field: _OneField = None, **options: Unpack[_RankOptions]
) -> InverseResult: ...
@overload
def inverse(
    matrix: object, *, field: _Fields, **options: Unpack[_RankOptions]
) -> Comparison[InverseResult]: ...
@overload
def nullspace(
    matrix: object, *, field: _OneField = None, **options: Unpack[_RankOptions]
) -> NullspaceResult: ...
@overload
def nullspace(
    matrix: object, *, field: _Fields, **options: Unpack[_RankOptions]
) -> Comparison[NullspaceResult]: ...
@overload
def charpoly(
    matrix: object, *, field: _OneField = None, **options: Unpack[_MeasuredOptions]
) -> CharpolyResult: ...
@overload
def charpoly(
    matrix: object, *, field: _Fields, **options: Unpack[_MeasuredOptions]
) -> Comparison[CharpolyResult]: ...
@overload
def linsolve(
    matrix: object, rhs: object, *, field: _OneField = None, **options: Unpack[_RankOptions]
) -> LinsolveResult: ...
@overload
def linsolve(
    matrix: object, rhs: object, *, field: _Fields, **options: Unpack[_RankOptions]
) -> Comparison[LinsolveResult]: ...
@overload
def joint(
    matrices: Iterable[object], *, field: _OneField = None, **options: Unpack[_JointOptions]
) -> JointResult: ...
@overload
def joint(
    matrices: Iterable[object], *, field: _Fields, **options: Unpack[_JointOptions]
) -> Comparison[JointResult]: ...
@overload
def slopes(
    matrix: object, *, field: _OneField = None, **options: Unpack[_MeasuredOptions]
) -> SlopesResult: ...
@overload
def slopes(
    matrix: object, *, field: _Fields, **options: Unpack[_MeasuredOptions]
) -> Comparison[SlopesResult]: ...
@overload
def factor(
    polynomial: object, *, field: _OneField = None, **options: Unpack[_FactorOptions]
) -> FactorResult: ...
@overload
def factor(
    polynomial: object, *, field: _Fields, **options: Unpack[_FactorOptions]
) -> Comparison[FactorResult]: ...
