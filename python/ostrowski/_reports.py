"""What a result prints and draws from, before a pickle and after it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from . import _native, _progress, _sources
from ._errors import Error
from ._progress import Observer
from ._sources import Source

_FORMATS = ("text", "json", "gp", "sage")


class StoredReport:
    """All that a report of the library prints and draws, which itself cannot be pickled."""

    def __init__(self, texts: Mapping[str, str], svg: str | None) -> None:
        self._texts = texts
        self._svg = svg

    def render(self, format: str) -> str:
        if format not in self._texts:
            raise Error("syntax", f"the format is text, json, gp or sage, and not `{format}`")
        return self._texts[format]

    def svg(self) -> str | None:
        return self._svg


class Run:
    """The report of one call, and what it takes to make that call again with a plot."""

    def __init__(
        self,
        report: _native.Report | StoredReport,
        command: str,
        plot_options: Sequence[str],
        source: Source,
        observer: Observer | None,
        quiet: bool,
    ) -> None:
        self.report = report
        self._command = command
        self._plot_options = plot_options
        self._source = source
        self._observer = observer
        self._quiet = quiet
        self._svg: str | None = None

    def svg(self) -> str:
        if self._svg is None:
            self._svg = self.report.svg() or self._report_with_plot().svg()
        if self._svg is None:
            raise Error("field", "no field has an answer to plot")
        return self._svg

    def _report_with_plot(self) -> _native.Report:
        task = _native.Task(self._command, self._plot_options, warnings=[])
        return _progress.wait(self._source.start(task), self._observer, self._quiet)

    def __reduce__(self) -> tuple[Any, ...]:
        # To draw now could take far longer than the call did, so the input goes along instead.
        # The observer stays behind: it may be a lambda, and it belongs to this process.
        texts = {format: self.report.render(format) for format in _FORMATS}
        svg = self._svg or self.report.svg()
        call = (self._command, self._plot_options, self._source.stored(), self._quiet)
        return restored_run, (texts, svg, *call)

    def __deepcopy__(self, memo: object) -> Run:
        # What it gives never changes, and `__reduce__` would write everything out.
        return self


def restored_run(
    texts: Mapping[str, str],
    svg: str | None,
    command: str,
    plot_options: Sequence[str],
    source: Mapping[str, Any],
    quiet: bool,
) -> Run:
    """Pickles name this function, so it keeps its name, its module and its arguments."""
    report = StoredReport(texts, svg)
    return Run(report, command, plot_options, _sources.restored(source), None, quiet)
