"""Receipts: the marker that each job leaves, and the check that it still tells the truth.

A receipt is a job's only declared output, and is written last. It holds the job's settings, its
messages, its part of the summary, and the size, dates and checksum of every file that it wrote.
"""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from rockcube.formats.files import checksum, read_json
from rockcube.messages import InputError


def describe_files(written: Mapping[Path, str]) -> dict[str, list[Any]]:
    return {str(path): [digest, *_stamp(path)] for path, digest in written.items() if path.exists()}


def reason_to_rerun(receipt: Path, spec: Mapping[str, Any]) -> str | None:
    """Why the job with this receipt must run (again) under `spec`, or None if it need not."""
    if not receipt.exists():
        return "not done yet"
    try:
        content = read_json(receipt)
        before, files = content["spec"], content["files"]
    except (ValueError, KeyError, AttributeError, InputError):
        return "its receipt is damaged"
    if changed := next(_differences(before["settings"], spec["settings"]), None):
        return f"the setting {changed} changed"
    if changed := next(
        (p for p, mark in spec["inputs"].items() if before["inputs"].get(p) != mark), None
    ):
        return f"{Path(changed).name} changed"
    if before["survey"] != spec["survey"]:
        return "the seismic, or how it is read or divided, changed"
    if before["code"] != spec["code"]:
        return "rockcube's code changed"
    for name, (digest, *stamp) in files.items():
        if not (path := Path(name)).is_file():
            return f"{name} is missing"
        # Reading a whole survey back is slow, so only files that were touched are checksummed.
        if _stamp(path) != stamp and checksum(path) != digest:
            return f"{name} is damaged"
    return None


def merge(into: dict[str, Any], part: Mapping[str, Any]) -> dict[str, Any]:
    """Add nested keys to a summary, in place."""
    for key, value in part.items():
        if isinstance(value, Mapping) and isinstance(into.setdefault(key, {}), dict):
            merge(into[key], value)
        else:
            into[key] = value
    return into


def _stamp(path: Path) -> list[int]:
    status = path.stat()
    return [status.st_size, status.st_mtime_ns, status.st_ctime_ns]


def _differences(old: Any, new: Any, key: str = "") -> Iterator[str]:
    if isinstance(old, dict) and isinstance(new, dict):
        for name in {**old, **new}:
            yield from _differences(old.get(name), new.get(name), f"{key}.{name}" if key else name)
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for number, pair in enumerate(zip(old, new, strict=True)):
            yield from _differences(*pair, f"{key}[{number}]")
    elif old != new:
        yield key
