"""The tests run against the installed package, with the packages of its extra `test`."""

import json
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest

Command = Callable[..., subprocess.CompletedProcess[str]]


@pytest.fixture(scope="session")
def command() -> Command:
    """Runs the `ostrowski` that pip installed beside this Python."""

    def run(*words: str, text: str = "") -> subprocess.CompletedProcess[str]:
        program = Path(sys.executable).with_name("ostrowski")
        return subprocess.run(
            [program, *words], input=text, capture_output=True, text=True, check=False
        )

    return run


@pytest.fixture(scope="session")
def command_json(command: Command) -> Callable[..., Any]:
    def run(name: str, text: str, *options: str) -> Any:
        return json.loads(command(name, "-", "--json", *options, text=text).stdout)

    return run
