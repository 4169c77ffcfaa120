"""Writes NOTICES.txt: the licences of the crates that the wheel links, and of Rust's library.

With `--check` it writes nothing, and fails if the file is not what it would write.
"""

import argparse
import html
import json
import re
import subprocess
import sys
import textwrap
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

HERE = Path(__file__).resolve().parent
NOTICES = HERE / "NOTICES.txt"

LICENCE_FILE = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)
RULE = "=" * 100
PREFACE = """\
The compiled module of ostrowski links Rust's standard library and other crates. These are their
licences and notices, for every platform. Each text stands once, below the names of all that come
with it. The script python/notices.py writes this file.
"""


class Work(NamedTuple):
    name: str
    licence: str
    texts: list[str]


def output(*command: str) -> str:
    return subprocess.check_output(command, cwd=HERE, encoding="utf-8")


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def linked_packages() -> Iterator[Any]:
    """Cargo's record of each. Macros and build scripts leave none of their code in the wheel."""
    tree = "cargo tree --locked --target all --edges normal,no-proc-macro --prefix none"
    linked = {tuple(line.split()[:2]) for line in output(*tree.split()).splitlines()}
    metadata = json.loads(output("cargo", "metadata", "--locked", "--format-version", "1"))
    for package in metadata["packages"]:
        is_ours = package["id"] in metadata["workspace_members"]
        if not is_ours and (package["name"], f"v{package['version']}") in linked:
            yield package


def crate(package: Any, rust_docs: Path) -> Work:
    name = package["name"]
    folder = Path(package["manifest_path"]).parent
    files = sorted(path for path in folder.iterdir() if LICENCE_FILE.match(path.name))
    texts = [read(path) for path in files]
    if all(path.name.upper().startswith("NOTICE") for path in files):
        # Apache's text names no holder, so any copy of it serves a crate that brings none.
        if package["license"] not in ("Apache-2.0", "MIT OR Apache-2.0", "Apache-2.0 OR MIT"):
            sys.exit(f"the crate {name} comes without the text of its licence")
        texts.append(read(rust_docs / "licenses" / "Apache-2.0.txt"))
    return Work(name, package["license"], texts)


def standard_library(rust_docs: Path) -> Iterator[Work]:
    """It, and the crates that it uses, from the page of notices that comes with the compiler."""
    page = read(rust_docs / "COPYRIGHT-library.html")
    own, *crates = page.split("<h3>")

    # Its own files have a line for each licence and holder, and the licences lie beside the page.
    lines = re.findall(r"<b>(File/Directory|License|Copyright):</b>(.*)", own)
    statement = "\n".join(f"{key}: {without_markup(value)}" for key, value in lines)
    licences = sorted((rust_docs / "licenses").iterdir())
    texts = [read(path) for path in licences if path.stem in statement]
    yield Work("std", field(own, "License"), [statement, *texts])

    for section in crates:
        (name,) = re.findall(r"^\S+ ([\w-]+?)-\d+\.", section)
        texts = [html.unescape(text) for text in re.findall(r"(?s)<pre>(.*?)</pre>", section)]
        yield Work(f"{name} (in std)", field(section, "License"), texts)


def field(section: str, key: str) -> str:
    first, *_ = re.findall(rf"<b>{key}:</b>(.*)", section)
    return without_markup(first)


def without_markup(text: str) -> str:
    return html.unescape(re.sub(r"<[^>]*>", "", text)).strip()


def notices(works: Iterable[Work]) -> str:
    """The names have no versions, so that the file changes only when a licence or a crate does."""
    index = set()
    # Copies that differ only in their spaces are one text.
    texts: dict[str, str] = {}
    names: dict[str, set[str]] = {}
    for work in sorted(works):
        index.add(f"{work.name}: {work.licence}\n")
        for text in work.texts:
            words = " ".join(text.split())
            texts.setdefault(words, text.strip())
            names.setdefault(words, set()).add(work.name)

    parts = [PREFACE, "".join(sorted(index))]
    for words, text in texts.items():
        heading = textwrap.fill(", ".join(sorted(names[words])), len(RULE), break_on_hyphens=False)
        parts.append(f"{RULE}\n{heading}\n{RULE}\n\n{text}\n")
    return "\n".join(parts)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    only_checks = parser.parse_args().check

    rust_docs = Path(output("rustc", "--print", "sysroot").strip(), "share", "doc", "rust")
    crates = [crate(package, rust_docs) for package in linked_packages()]
    text = notices([*crates, *standard_library(rust_docs)])
    if not only_checks:
        NOTICES.write_text(text, encoding="utf-8", newline="\n")
    elif not NOTICES.exists() or read(NOTICES) != text:
        sys.exit("python/NOTICES.txt is out of date; run python/notices.py")


if __name__ == "__main__":
    main()
