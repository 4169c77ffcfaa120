"""Linear algebra and polynomial systems over Q_p, F_q((t)), R and C, with proven digits.

>>> result = solve("x^2 + y^2 = 10, x*y = 1/2", field="Q5", prec=30)
>>> result.degree, result.solutions[0].certified
(4, True)

`solve` and `tropical` take a system: a text in any format of the command, a `pathlib.Path`, an
ideal of Sage, or a list of strings, of SymPy's expressions and equations, or of Sage's polynomials.
In R and Q it may have inequalities. `factor` takes a system of one polynomial.

`eigen`, `schur`, `qr`, `svd`, `det`, `inverse`, `nullspace`, `charpoly` and `slopes` take a
matrix: a text, a `pathlib.Path`, a list of rows, or a matrix of NumPy, SymPy or Sage. `linsolve`
takes two, and `joint` a list.

Each returns a `Result`, whose attributes are the keys of the command's JSON, or for several fields
a `Comparison`. A refusal raises `Error`. A float stands for its exact binary value.

Keywords of every command:
    field: `R`, `C`, `R256`, `Q7`, `Q49`, `F5((t))`, `Q((t))`, `Q` or a field of Sage; several
        as a list, as `"R,Q7"` or as `"Q2..Q50"`. By default the data's own, or else `C`.
    prec: With a valuation, absolute digits: by default those of the data's field, or else 20. In R
        and C, the significant digits to prove: 9 by default.
    modulus: The minimal polynomial of the generator `a`, in place of Conway's.
    eisenstein: Adjoins a root `pi` of this polynomial, such as `"pi^2 - 7"`.
    inexact: Takes every number as known only to `prec` digits, or as rounded.
    summary: Prints a line for each field, and no digits. By default it does past three fields.
    seed: That of every random choice.
    threads: How many; by default all.
    max_memory: Refuses work that would need more: bytes, or a size such as `"8G"`.
    quiet: Shows no progress. A terminal or a notebook otherwise does, after a second.
    progress: Is called with a `Progress` about ten times a second, in place of that display. If
        it raises, the work stops.

Keywords of some:
    variables: The unknowns in their order, as names or as symbols.
    tolerance: In R and C, the relative error of every number.
    rank_tolerance: With `inexact` in R and C, what is below this share of the equilibrated matrix
        is dropped from its rank.
    pencil: The B of A v = λ B v.
    integral: With a valuation, only the solutions whose coordinates are integral.
    isolated: The isolated solutions of exact input, even if there are infinitely many others.
    closure: Also gives the roots outside the field, as `orbits`.
    method: `auto`, `qr`, `power`, `inverse` or `classical`.
    shift: That of the method `qr`: `rayleigh` or `constant`.
    normal_form: `auto`, or `macaulay` for the Macaulay matrix.
    degree: That of the Macaulay matrix, in place of Macaulay's bound.
    groebner: The system is a Gröbner basis for `lex`, `deglex` or `degrevlex`.
    projective: The system is homogeneous, and its solutions are projective points.
    pivot: Pivots on columns too.
    plot: `True` prepares `Result.plot` in the same run, and gives its data as `figure`; a path
        also saves it.
"""

from . import _native
from ._arrays import Matrix, Vector
from ._commands import (
    charpoly,
    det,
    eigen,
    factor,
    inverse,
    joint,
    linsolve,
    nullspace,
    qr,
    schur,
    slopes,
    solve,
    svd,
    tropical,
)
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

__version__ = _native.VERSION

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
