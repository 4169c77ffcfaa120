"""The commands. The package's docstring has their inputs and keywords."""

from __future__ import annotations

import os
from typing import Any

from ._progress import Observer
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
    QrResult,
    SchurResult,
    SlopesResult,
    SolveResult,
    SvdResult,
    TropicalResult,
)
from ._running import run


def solve(
    system: Any,
    *,
    field: Any = None,
    prec: int | None = None,
    modulus: Any = None,
    eisenstein: Any = None,
    inexact: bool = False,
    tolerance: float | None = None,
    integral: bool = False,
    isolated: bool = False,
    variables: Any = None,
    normal_form: str | None = None,
    degree: int | None = None,
    groebner: str | None = None,
    projective: bool = False,
    closure: bool = False,
    method: str | None = None,
    shift: str | None = None,
    plot: bool | str | os.PathLike[str] = False,
    summary: bool | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_memory: int | str | None = None,
    quiet: bool = False,
    progress: Observer | None = None,
) -> SolveResult | Comparison[SolveResult]:
    """The solutions of a polynomial system that has finitely many, or the `isolated` ones.

    >>> solve("x^2 = 2", field="Q7", prec=3).solutions[0].point
    [3 + 7 + 2*7^2 + O(7^3)]

    `help(ostrowski)` has the forms of the system, and the keywords.
    """
    return run("solve", SolveResult, locals())


def tropical(
    system: Any,
    *,
    field: Any = None,
    prec: int | None = None,
    modulus: Any = None,
    eisenstein: Any = None,
    inexact: bool = False,
    isolated: bool = False,
    variables: Any = None,
    normal_form: str | None = None,
    degree: int | None = None,
    groebner: str | None = None,
    projective: bool = False,
    plot: bool | str | os.PathLike[str] = False,
    summary: bool | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_memory: int | str | None = None,
    quiet: bool = False,
    progress: Observer | None = None,
) -> TropicalResult | Comparison[TropicalResult]:
    """The valuations of all solutions of a system, in the field or not.

    >>> tropical("x^2 - 7, x*y - 1", field="Q7").points[0].valuations
    ['1/2', '-1/2']

    `help(ostrowski)` has the forms of the system, and the keywords.
    """
    return run("tropical", TropicalResult, locals())


def eigen(
    matrix: Any,
    *,
    pencil: Any = None,
    field: Any = None,
    prec: int | None = None,
    modulus: Any = None,
    eisenstein: Any = None,
    inexact: bool = False,
    tolerance: float | None = None,
    closure: bool = False,
    method: str | None = None,
    shift: str | None = None,
    plot: bool | str | os.PathLike[str] = False,
    summary: bool | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_memory: int | str | None = None,
    quiet: bool = False,
    progress: Observer | None = None,
) -> EigenResult | Comparison[EigenResult]:
    """The eigenvalues and eigenvectors of a square matrix A, or of A v = λ B v for a `pencil` B.

    >>> [root.value for root in eigen([[2, 1], [1, 2]], field="Q7", prec=3).eigenvalues]
    [1 + O(7^3), 3 + O(7^3)]

    `help(ostrowski)` has the forms of the matrix, and the keywords.
    """
    return run("eigen", EigenResult, locals())


def schur(
    matrix: Any,
    *,
    field: Any = None,
    prec: int | None = None,
    modulus: Any = None,
    eisenstein: Any = None,
    inexact: bool = False,
    tolerance: float | None = None,
    method: str | None = None,
    shift: str | None = None,
    plot: bool | str | os.PathLike[str] = False,
    summary: bool | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_memory: int | str | None = None,
    quiet: bool = False,
    progress: Observer | None = None,
) -> SchurResult | Comparison[SchurResult]:
    """A V = V T, where V is an isometry and T is block upper triangular.

    >>> schur([[0, -1], [1, 0]], field="R").blocks
    [2]

    `help(ostrowski)` has the forms of the matrix, and the keywords.
    """
    return run("schur", SchurResult, locals())


def qr(
    matrix: Any,
    *,
    field: Any = None,
    prec: int | None = None,
    modulus: Any = None,
    eisenstein: Any = None,
    inexact: bool = False,
    tolerance: float | None = None,
    pivot: bool = False,
    summary: bool | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_memory: int | str | None = None,
    quiet: bool = False,
    progress: Observer | None = None,
) -> QrResult | Comparison[QrResult]:
    """A = Q R, where Q is an isometry. With `pivot`, the columns of A are reordered too.

    >>> qr([[7, 1], [49, 0]], field="Q7", pivot=True).columns
    [1, 0]

    `help(ostrowski)` has the forms of the matrix, and the keywords.
    """
    return run("qr", QrResult, locals())


def svd(
    matrix: Any,
    *,
    field: Any = None,
    prec: int | None = None,
    modulus: Any = None,
    eisenstein: Any = None,
    inexact: bool = False,
    tolerance: float | None = None,
    rank_tolerance: float | None = None,
    summary: bool | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_memory: int | str | None = None,
    quiet: bool = False,
    progress: Observer | None = None,
) -> SvdResult | Comparison[SvdResult]:
    """The singular values, which with a valuation are the Smith form, and the rank.

    >>> [value.valuation() for value in svd([[1, 2], [3, 55]], field="Q7").sigma]
    [0, 2]

    `help(ostrowski)` has the forms of the matrix, and the keywords.
    """
    return run("svd", SvdResult, locals())


def det(
    matrix: Any,
    *,
    field: Any = None,
    prec: int | None = None,
    modulus: Any = None,
    eisenstein: Any = None,
    inexact: bool = False,
    tolerance: float | None = None,
    summary: bool | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_memory: int | str | None = None,
    quiet: bool = False,
    progress: Observer | None = None,
) -> DetResult | Comparison[DetResult]:
    """The determinant of a square matrix.

    >>> det([[1, 2], [3, 55]], field="Q7", prec=3).det
    7^2 + O(7^3)

    `help(ostrowski)` has the forms of the matrix, and the keywords.
    """
    return run("det", DetResult, locals())


def inverse(
    matrix: Any,
    *,
    field: Any = None,
    prec: int | None = None,
    modulus: Any = None,
    eisenstein: Any = None,
    inexact: bool = False,
    tolerance: float | None = None,
    rank_tolerance: float | None = None,
    summary: bool | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_memory: int | str | None = None,
    quiet: bool = False,
    progress: Observer | None = None,
) -> InverseResult | Comparison[InverseResult]:
    """The inverse of a square matrix.

    >>> inverse([[2, 0], [0, 3]], field="Q7").inverse[1, 1].to_fraction()
    Fraction(1, 3)

    `help(ostrowski)` has the forms of the matrix, and the keywords.
    """
    return run("inverse", InverseResult, locals())


def nullspace(
    matrix: Any,
    *,
    field: Any = None,
    prec: int | None = None,
    modulus: Any = None,
    eisenstein: Any = None,
    inexact: bool = False,
    tolerance: float | None = None,
    rank_tolerance: float | None = None,
    summary: bool | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_memory: int | str | None = None,
    quiet: bool = False,
    progress: Observer | None = None,
) -> NullspaceResult | Comparison[NullspaceResult]:
    """A basis of the vectors v with A v = 0, and the rank.

    >>> nullspace([[1, 2, 3], [4, 5, 6]], field="Q3").basis.shape
    (1, 3)

    `help(ostrowski)` has the forms of the matrix, and the keywords.
    """
    return run("nullspace", NullspaceResult, locals())


def charpoly(
    matrix: Any,
    *,
    field: Any = None,
    prec: int | None = None,
    modulus: Any = None,
    eisenstein: Any = None,
    inexact: bool = False,
    tolerance: float | None = None,
    summary: bool | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_memory: int | str | None = None,
    quiet: bool = False,
    progress: Observer | None = None,
) -> CharpolyResult | Comparison[CharpolyResult]:
    """The characteristic polynomial of a square matrix, constant term first.

    >>> charpoly([[1, 2], [3, 4]], field="R").coefficients
    [-2.0, -5.0, 1.0]

    `help(ostrowski)` has the forms of the matrix, and the keywords.
    """
    return run("charpoly", CharpolyResult, locals())


def linsolve(
    matrix: Any,
    rhs: Any,
    *,
    field: Any = None,
    prec: int | None = None,
    modulus: Any = None,
    eisenstein: Any = None,
    inexact: bool = False,
    tolerance: float | None = None,
    rank_tolerance: float | None = None,
    summary: bool | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_memory: int | str | None = None,
    quiet: bool = False,
    progress: Observer | None = None,
) -> LinsolveResult | Comparison[LinsolveResult]:
    """The X of A X = B. With more rows than columns, R and C give that of least squares.

    B is a matrix, or a flat list or vector for one column.

    >>> linsolve([[1, 0], [1, 1], [1, 2]], [0, 1, 5], field="R").x[1, 0]
    2.5

    `help(ostrowski)` has the forms of a matrix, and the keywords.
    """
    return run("linsolve", LinsolveResult, locals())


def joint(
    matrices: Any,
    *,
    field: Any = None,
    prec: int | None = None,
    modulus: Any = None,
    eisenstein: Any = None,
    inexact: bool = False,
    tolerance: float | None = None,
    closure: bool = False,
    method: str | None = None,
    shift: str | None = None,
    summary: bool | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_memory: int | str | None = None,
    quiet: bool = False,
    progress: Observer | None = None,
) -> JointResult | Comparison[JointResult]:
    """The joint eigenvalues and eigenvectors of a list of matrices that commute.

    >>> joint([[[2, 0], [0, 2]], [[0, 1], [1, 0]]], field="R").eigenvalues[0].values
    [2.0, -1.0]

    `help(ostrowski)` has the forms of a matrix, and the keywords.
    """
    return run("joint", JointResult, locals())


def slopes(
    matrix: Any,
    *,
    field: Any = None,
    prec: int | None = None,
    modulus: Any = None,
    eisenstein: Any = None,
    inexact: bool = False,
    tolerance: float | None = None,
    summary: bool | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_memory: int | str | None = None,
    quiet: bool = False,
    progress: Observer | None = None,
) -> SlopesResult | Comparison[SlopesResult]:
    """The invariant subspace of each valuation. That of 0 is the unit-root subspace.

    >>> [block.valuation for block in slopes([[0, -5], [1, 3]], field="Q5").blocks]
    ['0', '1']

    `help(ostrowski)` has the forms of the matrix, and the keywords.
    """
    return run("slopes", SlopesResult, locals())


def factor(
    polynomial: Any,
    *,
    field: Any = None,
    prec: int | None = None,
    modulus: Any = None,
    eisenstein: Any = None,
    inexact: bool = False,
    tolerance: float | None = None,
    variables: Any = None,
    summary: bool | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_memory: int | str | None = None,
    quiet: bool = False,
    progress: Observer | None = None,
) -> FactorResult | Comparison[FactorResult]:
    """The irreducible factors of one polynomial in one unknown.

    >>> [(g.e, g.f) for g in factor("(x^2 + 1)*(x^2 + x + 1)", field="Q2").factors]
    [(1, 2), (2, 1)]

    `help(ostrowski)` has the forms of a system, and the keywords.
    """
    return run("factor", FactorResult, locals())
