"""Times the Python package beside PARI and LAPACK, on one thread.

    OPENBLAS_NUM_THREADS=1 python benches/from_python.py

It needs the package with its extra `test`. Our time includes the way to NumPy's arrays. A ratio
above 1 means that we are faster.
"""

import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import cypari2
import numpy

import ostrowski

ORDER = 500
SMALL_ORDER = 6
SMALL_MATRICES = 200
# The best of this many runs, or of as many as fit in this time.
RUNS = 20
SECONDS = 2

Work = Callable[[], object]


def best_time(work: Work) -> float:
    times: list[float] = []
    while len(times) < RUNS and sum(times) < SECONDS:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def arrays(command: Any, matrix: Any, field: str, *keys: str) -> list[Any]:
    result = command(matrix, field=field, inexact=True, threads=1)
    return [result[key].to_numpy() for key in keys] or result.to_numpy()


def floats() -> Iterator[tuple[str, Work, Work]]:
    """Each piece of work, as we do it and as LAPACK does."""
    rng = numpy.random.default_rng(0)
    a, b = rng.normal(size=(2, ORDER, ORDER))
    table: list[tuple[str, Any, Any, Any, str, list[str]]] = [
        ("inverse", ostrowski.inverse, numpy.linalg.inv, a, "R", ["inverse"]),
        ("QR", ostrowski.qr, numpy.linalg.qr, a, "R", ["q", "r"]),
        ("SVD", ostrowski.svd, numpy.linalg.svd, a, "R", ["u", "sigma", "v"]),
        ("eigenpairs, symmetric", ostrowski.eigen, numpy.linalg.eigh, a + a.T, "R", []),
        ("eigenpairs in C, real", ostrowski.eigen, numpy.linalg.eig, a, "C", []),
        ("eigenpairs in C, complex", ostrowski.eigen, numpy.linalg.eig, a + 1j * b, "C", []),
    ]
    for name, command, peer, matrix, field, keys in table:
        yield name, partial(arrays, command, matrix, field, *keys), partial(peer, matrix)


def small_eigenproblems() -> tuple[str, Work, Work]:
    """PARI finds only the eigenvalues."""
    shape = (SMALL_MATRICES, SMALL_ORDER, SMALL_ORDER)
    matrices = numpy.random.default_rng(0).integers(-99, 100, size=shape).tolist()
    pari = cypari2.Pari()

    def ours() -> object:
        return [ostrowski.eigen(rows, field="Q7", threads=1) for rows in matrices]

    def theirs() -> object:
        entries = ([x for row in rows for x in row] for rows in matrices)
        return [pari.matrix(SMALL_ORDER, SMALL_ORDER, each).charpoly().polrootspadic(7, 20) for each in entries]

    return f"{SMALL_MATRICES} of order {SMALL_ORDER}, Q_7", ours, theirs


def main() -> None:
    print(f"{'':26}{'ours':>12}{'peer':>12}{'ratio':>8}")
    for name, ours, theirs in [small_eigenproblems(), *floats()]:
        own, peer = best_time(ours), best_time(theirs)
        print(f"{name:26}{1000 * own:9.1f} ms{1000 * peer:9.1f} ms{peer / own:8.2f}", flush=True)


if __name__ == "__main__":
    main()
