"""The CPU time that a 500 x 500 matrix takes to reach the library from Python, and from a file.

    python benches/crossing.py [the binary, by default target/release/ostrowski]

It needs the package with its extra `test`. Both sides ask for a field that does not exist, which is
refused as soon as the input is read. The command's time to start is taken off its time.
"""

import random
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy
from sage.all__sagemath_modules import QQ, RDF, ZZ, LaurentSeriesRing, matrix
from sage.all__sagemath_pari import GF, Qp, Qq

import ostrowski

ORDER = 500
NO_FIELD = "R1"
# The best of this many runs, or of as many as fit in this time.
RUNS = 20
SECONDS = 3


def cases() -> Iterator[tuple[str, Any, Callable[[Any], str]]]:
    """Each matrix, with the shortest way to write an entry in a file."""
    rng = numpy.random.default_rng(0)
    floats = rng.normal(size=(ORDER, ORDER))
    integers = rng.integers(-99, 100, size=(ORDER, ORDER))
    yield "NumPy, float64", floats, str
    yield "NumPy, int64", integers, str
    yield "NumPy, complex128", floats + 1j * floats.T, lambda z: str(z).strip("()")
    yield "Sage, RDF", matrix(RDF, floats), str
    yield "Sage, ZZ", matrix(ZZ, integers.tolist()), str
    yield "Sage, QQ", matrix(QQ, integers.tolist()) / 12, str

    def digits() -> int:
        return random.randrange(7**20)

    def of(ring: Any, entry: Callable[[], Any]) -> Any:
        # Making the entries takes far longer than what is measured, so they repeat.
        some = [ring(entry()).add_bigoh(20) for _ in range(ORDER)]
        return matrix(ring, ORDER, ORDER, random.choices(some, k=ORDER**2))

    def qadic(x: Any) -> str:
        terms = [f"{c.lift()}*a^{k}" for k, c in enumerate(x.polynomial().list())]
        return " + ".join([*terms, "O(7^20)"])

    random.seed(0)
    yield "Sage, Qp(7, 20)", of(Qp(7, 20), digits), lambda x: f"{x.lift()} + O(7^20)"
    q49 = Qq(ZZ(49), 20, names="a")
    yield "Sage, Qq(49, 20)", of(q49, lambda: digits() + digits() * q49.gen()), qadic
    series = LaurentSeriesRing(GF(5), "t")
    yield "Sage, GF(5)((t))", of(series, lambda: random.choices(range(5), k=20)), str


def best_time(work: Callable[..., object], *arguments: Any) -> float:
    times: list[float] = []
    while len(times) < RUNS and sum(times) < SECONDS:
        start = cpu_time()
        work(*arguments)
        times.append(cpu_time() - start)
    return min(times)


def cpu_time() -> float:
    """That of all threads of this process, and of the commands that it has run."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def cross(data: Any) -> None:
    (result,) = ostrowski.det(data, field=[NO_FIELD])
    assert result.error is not None


def read(binary: str, path: Path) -> None:
    words = [binary, "det", str(path), "--field", NO_FIELD]
    refusal = subprocess.run(words, capture_output=True, text=True, check=False).stderr
    assert f"over {NO_FIELD}" in refusal, refusal


def main() -> None:
    binary = sys.argv[1] if len(sys.argv) > 1 else "target/release/ostrowski"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "matrix.txt"
        path.write_text("1")
        start_up = best_time(read, binary, path)
        print(f"{'':20}{'crossing':>12}{'reading':>12}")
        for name, data, write in cases():
            path.write_text("\n".join(", ".join(map(write, row)) for row in data))
            crossing = best_time(cross, data)
            reading = best_time(read, binary, path) - start_up
            print(f"{name:20}{1000 * crossing:9.1f} ms{1000 * reading:9.1f} ms", flush=True)


if __name__ == "__main__":
    main()
