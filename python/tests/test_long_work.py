"""Progress, Ctrl-C and threads. Nothing is timed: what Ctrl-C must stop would not end."""

import contextlib
import multiprocessing
import os
import pty
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import ostrowski

# The coefficients of this root grow with each of its digits.
ENDLESS = "ostrowski.solve('x^5 + t*x - 1 - t/3', field='Q((t))', prec=30000, threads=1)"
# Only a test that would hang meets this.
PATIENCE_SECONDS = 120


def all_that_is_left(screen: int) -> bytes:
    """A terminal whose program has ended gives its last output in pieces, and then an error."""
    shown = b""
    with contextlib.suppress(OSError):
        while piece := os.read(screen, 1000):
            shown += piece
    return shown


def test_ctrl_c_clears_the_progress_line_and_leaves_the_interpreter_at_work() -> None:
    program = f"""
import signal, ostrowski
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    {ENDLESS}
except KeyboardInterrupt:
    print(ostrowski.det([[6]]).det)
"""
    screen, terminal = pty.openpty()
    arguments = [sys.executable, "-c", program]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=terminal) as child:
        os.close(terminal)
        try:
            shown = b""
            while b"Q((t))" not in shown:
                shown += os.read(screen, 1000)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=PATIENCE_SECONDS)[0] == b"6.0\n"
            assert all_that_is_left(screen).endswith(b"  \r")
        finally:
            child.kill()
            os.close(screen)


def test_an_exception_in_the_observer_stops_the_work() -> None:
    seen: list[ostrowski.Progress] = []

    def observer(progress: ostrowski.Progress) -> None:
        seen.append(progress)
        raise TimeoutError

    with pytest.raises(TimeoutError):
        ostrowski.solve("x^9 - 2", field="Q2..Q100000", prec=1000, progress=observer)
    assert [progress.field[0] for progress in seen] == ["Q"]


def valuation_of_power(exponent: int) -> float:
    return ostrowski.det([[7**exponent]], field="Q7").det.valuation()


def test_calls_from_several_threads() -> None:
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(valuation_of_power, range(16))) == list(range(16))


@pytest.mark.filterwarnings("ignore:.*fork")
def test_calls_in_a_forked_process() -> None:
    assert valuation_of_power(1) == 1
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(valuation_of_power, [2]).get(PATIENCE_SECONDS) == 2
