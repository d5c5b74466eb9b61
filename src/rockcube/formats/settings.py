"""The configuration file, YAML or JSON, read as people save it."""

import re
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

from rockcube.formats.text import is_code_page, read_text
from rockcube.messages import InputError, warn

MAX_BYTES = 4 * 1024**2
MAX_VALUES = 200_000
MAX_NESTING = 30

_SPACES = re.compile("[\xa0\u2000-\u200a\u202f\u3000]")
_SMART_QUOTES = re.compile(r"(?<![^\s\[{,:])[“„‘]([^“”„‘’\n]*)[”“’](?![^\s\]},:])")
_DOUBLE_QUOTED = re.compile(r'(?<![^\s\[{,:])"([^"\n]*\\[^"\n]*)"(?![^\s\]},:])')
_ESCAPE = re.compile(r"\\(\\|/|u[0-9a-fA-F]{4}|x[89a-fA-F][0-9a-fA-F])")
_NULLS = ("", "~", "null", "Null", "NULL")


def read_settings(path: str | Path) -> dict[str, Any]:
    """Return the file as dictionaries, lists, strings and None.

    Every value stays text, for the validation to convert by what its key needs. So a well
    named NO or 007 keeps its name, and 021 is not octal.
    """
    text = _tidy(read_text(path, MAX_BYTES))
    tabbed = re.search(r"^ *\t[ \t]*[^\s#]", text, re.MULTILINE)
    readings, errors = [], []
    for tab_width in (2, 4, 8) if tabbed else (1,):
        try:
            readings.append(_load(path, _without_tabs(text, tab_width)))
        except InputError as error:
            errors.append(error)
    if tabbed and readings and any(reading != readings[0] for reading in readings):
        line = text.count("\n", 0, tabbed.start()) + 1
        raise InputError(
            path,
            f"line {line} is indented with a tab, and its meaning depends on the tab's width",
            "indent with spaces",
        )
    if not readings:
        raise errors[0]
    accented = re.search(r"[^'\s]*[^\x00-\x7f][^'\s]*", repr(readings[0]))
    if accented and is_code_page(path):
        warn(
            Path(path).name,
            f"it is not in UTF-8, and '{accented[0]}' is read as Windows-1252; if that is not "
            "what it says, save the file as UTF-8",
        )
    return readings[0]


def _tidy(text: str) -> str:
    text = re.sub(r"^```.*", "", _SPACES.sub(" ", text), flags=re.MULTILINE)
    text = re.sub(r"(?<![^\s\[,])[−–](?=[\d. ])", "-", text)
    text = _SMART_QUOTES.sub(r'"\1"', text)
    return _DOUBLE_QUOTED.sub(_keep_backslashes, text)


def _keep_backslashes(match: re.Match[str]) -> str:
    """In "data\\new.las" the backslash parts folders; it does not start a new line."""
    if "\\" not in _ESCAPE.sub("", match[1]):
        return match[0]
    return '"' + match[1].replace("\\", "\\\\") + '"'


def _without_tabs(text: str, width: int) -> str:
    text = re.sub(r"^[ \t-]+", lambda lead: lead[0].expandtabs(width), text, flags=re.MULTILINE)
    return text.replace("\t", " ")


def _load(path: str | Path, text: str) -> dict[str, Any]:
    try:
        _refuse_deep_nesting(path, text)
        roots = list(yaml.compose_all(text, Loader=_LOADER))
    except yaml.YAMLError as error:
        raise _syntax_error(path, text, error) from None
    builder = _Builder(path)
    documents = [document for root in roots if (document := builder.build(root)) is not None]
    if len(documents) > 1:
        raise InputError(path, "a line of --- splits it into several documents", "remove that line")
    if not documents or not isinstance(documents[0], dict):
        raise InputError(
            path, "it holds no keys", "write lines of `key: value`, with a space after the colon"
        )
    return documents[0]


_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def _refuse_deep_nesting(path: str | Path, text: str) -> None:
    depth = 0
    for count, event in enumerate(yaml.parse(text, Loader=_LOADER)):
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        if depth > MAX_NESTING or count > 2 * MAX_VALUES:
            raise _too_large(path)


def _too_large(path: str | Path) -> InputError:
    return InputError(
        path,
        f"it has more than {MAX_VALUES:,} values or {MAX_NESTING} levels of nesting",
        "check that it is the configuration, and that no alias refers to itself",
    )


def _syntax_error(path: str | Path, text: str, error: yaml.YAMLError) -> InputError:
    remedy = (
        "check the indentation, brackets and quotes there and on the line before, put a space "
        "after each colon, and put quotes around a value that holds a colon or starts with a sign"
    )
    mark = getattr(error, "problem_mark", None)
    if mark is None:
        return InputError(path, f"it is not valid YAML ({str(error).splitlines()[0]})", remedy)
    lines = text.rstrip().split("\n")
    place = min(mark.line, len(lines) - 1)
    cause = f"line {place + 1} is not valid YAML ({getattr(error, 'problem', '')}"
    opened = getattr(error, "context_mark", None)
    if opened and opened.line < place and "block" not in getattr(error, "context", ""):
        cause += f", in what starts on line {opened.line + 1}"
    return InputError(path, f"{cause}): '{lines[place].strip()[:80]}'", remedy)


class _Builder:
    """Turns YAML nodes into plain values, counting them because aliases can multiply."""

    def __init__(self, path: str | Path) -> None:
        self.path, self.count = path, 0

    def build(self, node: yaml.Node, depth: int = 0) -> Any:
        self.count += 1
        if self.count > MAX_VALUES or depth > MAX_NESTING:
            raise _too_large(self.path)
        if isinstance(node, yaml.ScalarNode):
            return None if not node.style and node.value in _NULLS else node.value
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, depth)
        gaps = [_is_split_number(*pair) for pair in pairwise(node.value)]
        if len(gaps) > 1 and any(gaps):
            spaced = any(b.start_mark.index - a.end_mark.index > 1 for a, b in pairwise(node.value))
            if spaced:
                raise self._comma_error(*node.value[gaps.index(True) :][:2])
        return [self.build(item, depth + 1) for item in node.value]

    def _mapping(self, node: yaml.MappingNode, depth: int) -> dict[str, Any]:
        for (_, value), (key, _) in pairwise(node.value):
            if _is_split_number(value, key):
                raise self._comma_error(value, key)
        merged: dict[str, Any] = {}
        own: dict[str, Any] = {}
        lines: dict[str, int] = {}
        for key, value in node.value:
            line = key.start_mark.line + 1
            if not isinstance(key, yaml.ScalarNode):
                raise InputError(self.path, f"the key on line {line} is not a word", "correct it")
            if key.value in lines:
                raise InputError(
                    self.path,
                    f"the key '{key.value}' is given twice, on lines {lines[key.value]} and {line}",
                    "keep one of them; in a list, start each new entry with a dash",
                )
            lines[key.value] = line
            built = self.build(value, depth + 1)
            parts = built if isinstance(built, list) else [built]
            if key.value == "<<" and all(isinstance(part, dict) for part in parts):
                for part in reversed(parts):
                    merged |= part
            else:
                own[key.value] = built
        return merged | own

    def _comma_error(self, first: yaml.Node, second: yaml.Node) -> InputError:
        return InputError(
            self.path,
            f"'{first.value},{second.value}' on line {first.start_mark.line + 1} could be one "
            "number or two",
            "write decimals with a point and no thousands mark, and put a space after each comma",
        )


def _is_split_number(first: yaml.Node, second: yaml.Node) -> bool:
    """Whether two bare values are digits with only a comma between them."""
    bare = all(isinstance(node, yaml.ScalarNode) and not node.style for node in (first, second))
    return bool(
        bare
        and second.start_mark.index - first.end_mark.index == 1
        and first.end_mark.line == second.start_mark.line
        and re.fullmatch(r"[-+]?\d+,\d+(\.\d+)?", f"{first.value},{second.value}")
    )
