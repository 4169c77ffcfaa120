"""Waiting for the work, and showing how far it has come."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable
from dataclasses import dataclass

from . import _native

# How long Python waits at a time, which is how long Ctrl-C takes.
_TICK_MILLISECONDS = 100

# Work that ends sooner shows no line at all.
_DELAY_SECONDS = 1.0


@dataclass(frozen=True)
class Progress:
    """How far the work has come.

    Attributes:
        field: The name of the field at hand.
        stage: The work at hand, such as `normal form`. For people: the words may change.
        done: How far the stage has come.
        total: Where it ends, if that is known.
    """

    __module__ = "ostrowski"

    field: str
    stage: str
    done: int
    total: int | None

    def __str__(self) -> str:
        count = f": {self.done}" if self.done else ""
        end = f" of {self.total}" if self.done and self.total is not None else ""
        return f"{self.field} {self.stage}{count}{end}"


Observer = Callable[[Progress], object]


class _Line:
    """A line on standard error that is written over, and cleared at the end."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._text = ""

    def show(self, progress: Progress | None) -> None:
        seconds = time.monotonic() - self._start
        if seconds >= _DELAY_SECONDS:
            self._write(f"{seconds:.0f}s {progress or 'reading'}")

    def clear(self) -> None:
        if self._text:
            self._write("")
            print(end="\r", file=sys.stderr, flush=True)

    def _write(self, text: str) -> None:
        if text != self._text:
            # A notebook knows the carriage return, but not a terminal's code to erase a line.
            padded = text.ljust(len(self._text))
            # First, so that the line is cleared even if Ctrl-C comes as it is printed.
            self._text = text
            print(f"\r{padded}", end="", file=sys.stderr, flush=True)


def _is_watched() -> bool:
    """Whether standard error is a terminal or a notebook."""
    stream = sys.stderr
    if stream is None or getattr(stream, "closed", False):
        return False
    is_terminal = hasattr(stream, "isatty") and stream.isatty()
    return is_terminal or type(stream).__module__.startswith("ipykernel")


def wait(job: _native.Job, observer: Observer | None, quiet: bool) -> _native.Report:
    """The report of a job. Any exception meanwhile, such as that of Ctrl-C, cancels the job."""
    line = _Line()
    shows_line = not quiet and observer is None and _is_watched()
    try:
        while True:
            report = job.wait(_TICK_MILLISECONDS)
            step = job.progress() if shows_line or observer is not None else None
            progress = None if step is None else Progress(*step)
            if observer is not None and progress is not None:
                observer(progress)
            if report is not None:
                return report
            if shows_line:
                line.show(progress)
    finally:
        job.cancel()
        line.clear()
