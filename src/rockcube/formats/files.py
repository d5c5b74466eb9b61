"""Writing files so that none is ever seen half-written, and remembering what was written."""

import ctypes
import io
import json
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import xxhash

from rockcube.messages import InputError
from rockcube.quantities import Array

PARTIAL_SUFFIX = ".partial"
FORMAT_KEY = "rockcube_format"
_SMALL_FILE = 1 << 20  # bytes
_KEEP_SIZE = 1  # Linux's FALLOC_FL_KEEP_SIZE

_journal: ContextVar[tuple[dict[Path, str], Callable[[], None]] | None] = ContextVar(
    "journal", default=None
)


class Sink:
    """A file open for writing that checksums what passes through it."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self.checksum = xxhash.xxh3_64()

    def write(self, data: bytes | Array) -> int:
        raw = data if isinstance(data, bytes) else np.ravel(data).view(np.uint8).data
        self.checksum.update(raw)
        return self._file.write(raw)

    @property
    def size(self) -> int:
        return self._file.tell()


@contextmanager
def journal(guard: Callable[[], None]) -> Iterator[dict[Path, str]]:
    """Collect the path and checksum of every file that `replacing` completes meanwhile.

    `guard` is called before each takes its place, and may raise to prevent that.
    """
    written: dict[Path, str] = {}
    token = _journal.set((written, guard))
    try:
        yield written
    finally:
        _journal.reset(token)


@contextmanager
def replacing(path: Path, size: int = 0) -> Iterator[Sink]:
    """Write beside `path`, and take its place only if the block ends without an error.

    A large file is written faster if its `size` in bytes is given.
    """
    written, guard = _journal.get() or ({}, lambda: None)
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{os.urandom(6).hex()}{PARTIAL_SUFFIX}")
    try:
        with partial.open("wb") as file:
            if size > _SMALL_FILE:
                _reserve(file, size)
            sink = Sink(file)
            yield sink
        guard()
        # ext4 flushes a file to disk when it is renamed over another; this way it does not.
        path.unlink(missing_ok=True)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
    written[path] = sink.checksum.hexdigest()


def _reserve(file: BinaryIO, size: int) -> None:
    """Ask for all of a file's blocks at once. A refusal does no harm, and is ignored.

    `os.posix_fallocate` would instead write to every block where the file system refuses.
    """
    if sys.platform == "linux" and (reserve := getattr(ctypes.CDLL(None), "fallocate", None)):
        reserve(file.fileno(), _KEEP_SIZE, ctypes.c_long(0), ctypes.c_long(size))


def checksum(path: Path) -> str:
    """The checksum of a file's content, as `replacing` records it."""
    digest = xxhash.xxh3_64()
    with path.open("rb") as file:
        while block := file.read(1 << 22):
            digest.update(block)
    return digest.hexdigest()


def write_text(path: Path, text: str) -> None:
    with replacing(path) as sink:
        sink.write(text.encode())


def write_json(path: Path, content: Mapping[str, Any], version: int = 1) -> None:
    """Write a versioned JSON file. Arrays become lists, and NaN becomes null."""
    document = plain({FORMAT_KEY: version, **content})
    write_text(path, json.dumps(document, indent=1, ensure_ascii=False) + "\n")


def read_json(path: Path, version: int = 1) -> dict[str, Any]:
    """Read a file from `write_json`, refusing one of a later format than `version`."""
    content = json.loads(path.read_bytes())
    check_version(path, content.pop(FORMAT_KEY, version), version)
    return content


def write_arrays(path: Path, arrays: Mapping[str, Any], version: int = 1) -> None:
    """Write named arrays as a versioned .npz file."""
    buffer = io.BytesIO()
    np.savez(buffer, allow_pickle=False, **{FORMAT_KEY: version, **arrays})
    with replacing(path) as sink:
        sink.write(buffer.getvalue())


def read_arrays(path: Path, version: int = 1) -> dict[str, Array]:
    """Read a file from `write_arrays`, refusing one of a later format than `version`."""
    with np.load(path, allow_pickle=False) as file:
        arrays = dict(file)
    check_version(path, int(arrays.pop(FORMAT_KEY)), version)
    return arrays


def check_version(path: Path, found: int, known: int) -> None:
    if found > known:
        cause = f"it has format {found}, and this rockcube reads up to format {known}"
        raise InputError(path, cause, "upgrade rockcube")


def is_among(path: Path, others: list[Path]) -> bool:
    """Whether a file exists and is one of the `others`, by whatever name."""
    return path.exists() and any(other.exists() and path.samefile(other) for other in others)


def safe_name(name: str) -> str:
    """A user's name for something as a file name: itself, but for what file systems forbid.

    >>> safe_name("15/9-F 11")
    '15_9-F 11'
    """
    kept = "".join("_" if c in '/\\:*?"<>|{}' or not c.isprintable() else c for c in name)
    return "_" + kept[1:] if kept.startswith(".") else kept


def plain(value: Any) -> Any:
    """As JSON holds it."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float) and not np.isfinite(value):
        return None
    return str(value) if isinstance(value, Path) else value
