"""One call: from the data and the keywords, through the library, to the result."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

from . import _ignored, _matrices, _native, _options, _progress, _sources, _systems
from ._errors import Error, in_keywords
from ._fields import Local
from ._options import Options
from ._reports import Run
from ._results import Comparison, Result_co
from ._sources import Source

_SYSTEM_COMMANDS = ("solve", "tropical", "factor")
# The arguments that hold data, in the order that the library takes them.
_DATA = ("system", "polynomial", "matrix", "rhs", "pencil")
_LISTS = ("field", "variables")

# A warning points at the line that called the command: past `_warn`, `run` and the command.
_CALLER = 4

# To read the options takes longer than a small problem does, and a loop has the same each time.
_task = lru_cache(_native.Task)
_max_memory = lru_cache(_native.Task.max_memory)


def run(
    command: str, kind: type[Result_co], arguments: Mapping[str, Any]
) -> Result_co | Comparison[Result_co]:
    """Runs a command on the arguments of its function."""
    # The keywords are read more than once, and a generator can be read only once.
    keywords: dict[str, Any] = {
        key: list(value) if key in _LISTS and isinstance(value, Iterator) else value
        for key, value in arguments.items()
    }
    data = _data(keywords)
    observer = keywords.pop("progress")
    quiet = keywords.pop("quiet")
    source, options = _prepared(command, data, keywords)
    symbols = [*source.symbols, *_options.listed(keywords.get("variables"))]
    ignored = _ignored.of_rings(keywords["field"])
    ignored += _ignored.of_symbols(symbols, _options.is_real(options))

    words = _options.words(options)
    task = _task(command, tuple(words), tuple(ignored))
    try:
        report = _progress.wait(source.start(task), observer, quiet)
    except Error as error:
        raise source.located(error) from None
    origin = source.origin or _options.sage_field(keywords["field"])
    results = [kind(_located(answer, source), origin) for answer in report.answers()]
    _warn([text for result in results for text in result.warnings])

    output: Result_co | Comparison[Result_co]
    if len(results) > 1 or _options.is_comparison(keywords["field"]):
        output = Comparison(results)
    elif results[0].error is None:
        output = results[0]
    else:
        raise results[0].error
    plot_options = words if options.get("plot") else words + _options.words({"plot": True})
    output._run = Run(report, command, plot_options, source, observer, quiet)
    output._is_summary = report.is_summary()
    if isinstance(keywords.get("plot"), str | os.PathLike):
        output.plot().save(keywords["plot"])
    return output


def _data(keywords: dict[str, Any]) -> list[Any]:
    """Takes the system or the matrices out of the arguments."""
    if "matrices" in keywords:
        family = _sources.members(keywords.pop("matrices"))
        if not family:
            raise Error("shape", "joint takes a list of matrices, with at least one")
        return family
    data = {key: keywords.pop(key) for key in _DATA if key in keywords}
    if "rhs" in data:
        data["rhs"] = _matrices.as_columns(data["rhs"])
    return [value for key, value in data.items() if not (key == "pencil" and value is None)]


def _prepared(command: str, data: list[Any], keywords: Mapping[str, Any]) -> tuple[Source, Options]:
    """A copy of the data, and the options with what that implies."""
    options = _options.normalized(keywords)
    try:
        sources = [_source(command, item, options) for item in data]
    except RecursionError:
        raise Error("limit", "the input is nested deeper than Python's recursion limit") from None
    source = sources[0] if len(sources) == 1 else _sources.Several(sources)
    if source.variables is not None:
        options["variables"] = list(source.variables)
    if source.doubt and (_options.has_valuation(options) or isinstance(source.origin, Local)):
        raise source.doubt
    return source, _options.with_origin(options, source.origin)


def _source(command: str, data: Any, options: Options) -> Source:
    max_memory = _max_memory(command, tuple(_options.words(options)))
    if text := _sources.text(data, max_memory):
        return text
    if command in _SYSTEM_COMMANDS:
        is_integral = bool(options.get("integral"))
        return _systems.source(data, options.get("variables"), "eisenstein" in options, is_integral)
    return _matrices.Reader(max_memory, _options.has_valuation(options)).source(data)


def _located(answer: dict[str, Any], source: Source) -> dict[str, Any]:
    if "error" not in answer:
        return answer
    return {**answer, "error": source.located(Error(**answer["error"]))}


def _warn(texts: list[str]) -> None:
    # One about an option is in the answer of every field.
    for text in dict.fromkeys(texts):
        warnings.warn(in_keywords(text), stacklevel=_CALLER)
