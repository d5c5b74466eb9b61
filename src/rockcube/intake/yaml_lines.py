"""Lines of a configuration, with remarks that say how sure each is."""

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

_PLAIN = re.compile(r"[^\W\d][\w./-]*|[\w./-]+\.[A-Za-z]+")


def entry(key: str, value: object, remark: str = "") -> str:
    """`key: value`, with a comment."""
    line = f"{key}: {flow(value)}"
    return f"{line}  # {' '.join(remark.split())}" if remark else line


def flow(value: object) -> str:
    """A value on one line.

    >>> flow({"name": "15/9 #1", "window": [1900.0, 2300.5]})
    "{name: '15/9 #1', window: [1900, 2300.5]}"
    """
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {flow(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(flow, value)) + "]"
    if isinstance(value, str):
        plain = _PLAIN.fullmatch(value) and value.lower() not in ("null", "no", "yes", "on", "off")
        return value if plain else "'" + value.replace("'", "''") + "'"
    return f"{value:.12g}"


def section(key: str, lines: Iterable[str]) -> list[str]:
    return [f"{key}:", *(f"  {line}" for line in lines)]


def item(lines: Iterable[str]) -> list[str]:
    """One entry of a list."""
    return [f"{'  ' if number else '- '}{line}" for number, line in enumerate(lines)]


def commented(lines: Iterable[str]) -> list[str]:
    return [f"# {line}" for line in lines]


def relative(path: Path, folder: Path) -> str:
    """A path as a configuration in `folder` names it: absolute, unless it lies within."""
    path, folder = (Path(os.path.abspath(each)) for each in (path, folder))  # noqa: PTH100 (keeps links)
    return (path.relative_to(folder) if path.is_relative_to(folder) else path).as_posix()
