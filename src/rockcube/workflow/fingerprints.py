"""Short stand-ins for input files and library code, which change whenever those do."""

import functools
import json
import re
from pathlib import Path
from typing import Any

import xxhash

from rockcube.formats.files import checksum
from rockcube.workflow.places import PACKAGE

_HASHED_WHOLE = 64 << 20  # bytes; a larger file is known by its size, its date and its ends
_IMPORT = re.compile(
    r"^\s*(?:from rockcube([\w.]*) import (\([^)]*\)|.*)|import rockcube([\w.]*))", re.M
)


def digest(content: Any) -> str:
    return xxhash.xxh3_64_hexdigest(json.dumps(content, sort_keys=True, default=str).encode())


def file_fingerprint(path: Path) -> str:
    status = path.stat()
    if status.st_size <= _HASHED_WHOLE:
        return checksum(path)
    with path.open("rb") as file:
        head = file.read(1 << 16)
        file.seek(-(1 << 16), 2)
        return digest(
            [status.st_size, status.st_mtime_ns, xxhash.xxh3_64_hexdigest(head + file.read())]
        )


def code_fingerprint(*sources: Path) -> str:
    """Covers some files, and every module of rockcube that they import, directly or not."""
    seen, waiting = set(), list(sources)
    while waiting:
        if (path := waiting.pop()) not in seen:
            seen.add(path)
            waiting.extend(_read_module(path)[1])
    return digest(sorted(_read_module(path)[0] for path in seen))


@functools.cache
def _modules(package: Path) -> dict[str, Path]:
    """The package's files, by names such as /survey/scan."""
    files = package.rglob("*.py")
    return {file.as_posix().removeprefix(package.as_posix())[:-3]: file for file in files}


@functools.cache
def _read_module(path: Path) -> tuple[str, list[Path]]:
    """The checksum of a module and of the templates beside it, and the modules that it imports."""
    text = path.read_text(encoding="utf-8")
    imported, files = [], _modules(PACKAGE)
    for package, names, module in _IMPORT.findall(text):
        base = (package or module).replace(".", "/")
        within = [f"{base}/{name}" for name in ["__init__", *re.findall(r"\w+", names)]]
        imported += [files[name] for name in [base, *within] if name in files]
    templates = sorted(path.parent.glob("templates/*")) if "templates" in text else []
    return digest([text, *map(checksum, templates)]), imported
