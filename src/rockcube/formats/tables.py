"""Tables of numbers in text, with any separator, titles, names and units above them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from rockcube.formats.cells import is_number, to_number, without_nulls
from rockcube.formats.columns import Column, parse_columns, refuse_cut_number
from rockcube.formats.headings import Heading, Known, find_headings, squeeze
from rockcube.formats.rows import Layout, content_rows, find_layout, first_data_row, is_data, split
from rockcube.formats.text import read_lines
from rockcube.formats.unit_names import METRES, unit_name
from rockcube.messages import InputError, note, warn
from rockcube.quantities import Array

_GROUP_NAMES = re.compile(r"well(bore)?(name|id)?|uwi|horizon(name)?|surface")


@dataclass(frozen=True)
class Table:
    """`lines` holds each row's line number, and `above` the text over the first row."""

    path: str | Path
    columns: list[Column]
    lines: Array
    above: str = ""
    null: float | None = None

    @property
    def numeric(self) -> list[Column]:
        """The columns that hold numbers."""
        return [column for column in self.columns if column.count or column.unread]

    def listing(self) -> str:
        """The columns, for a message."""
        names = [column.heading.written or column.name for column in self.columns]
        if not any(names):
            return f"{len(self.numeric)} without names"
        return ", ".join(filter(None, names[:60])) + (", ..." if len(names) > 60 else "")

    def numbers(self, column: Column) -> Array:
        """A column's values with NaN for nulls. A cell that is not understood is an error."""
        if column.unread:
            row, cell = next(iter(column.unread.items()))
            fault = "could hold a decimal comma or thousands" if is_number(cell) else "is no number"
            raise InputError(
                self.path,
                f"'{cell[:40]}' on line {self.lines[row]} {fault}",
                "write it as a plain number, such as 1234.5",
            )
        return without_nulls(column.values, self.null)

    def complete(self, *values: Array) -> list[Array]:
        """The rows in which all `values` are present, then their line numbers; warns of others."""
        keep = np.isfinite(values).all(axis=0)
        if not keep.any():
            raise InputError(self.path, "no row has all of its values", "export the table again")
        if not keep.all():
            warn(
                self.path,
                f"{(~keep).sum()} of {keep.size} rows lack a value and are left out, the first on "
                f"line {self.lines[~keep][0]}",
            )
        return [column[keep] for column in (*values, self.lines)]

    def stated(self, label: str) -> tuple[float, str | None] | None:
        """The number and unit that follow the pattern `label` in the lines above the data."""
        match = re.search(
            rf"(?<![a-z])(?:{label})(?![a-z])(?P<gap>(?: ?[(\[][^)\]\n]*[)\]])?[ \t:=,;\"]*)"
            r"(?P<number>[-+]?[\d.,]*\d(?:e[-+]?\d+)?)[ \t,;\"]*(?P<unit>[(\[]?[a-zμ]+)?",
            self.above,
            re.IGNORECASE,
        )
        if match is None or np.isnan(value := to_number(match["number"])):
            return None
        return value, unit_name(match["unit"]) or unit_name(match["gap"].strip(' \t:=,;"'))

    def length_unit(self, column: Column) -> str | None:
        """The unit of a column of depths: its own, or the one that the lines above give."""
        if unit_name(column.unit) in METRES:
            return unit_name(column.unit)
        lines = re.findall(r".*(?:depth|\bmd\b|tvd|\bz\b|^\W*units?\b).*", self.above, re.I | re.M)
        words = re.findall(r"\b(?:ft|ftus|feet|m|met(?:er|re)s?)\b(?!/)", " ".join(lines), re.I)
        units = {unit_name(word) for word in words}
        return units.pop() if len(units) == 1 else None

    def refuse_several(self, things: str) -> None:
        """Refuse a table whose column of well or horizon names holds more than one."""
        for column in self.columns:
            if _GROUP_NAMES.fullmatch(column.heading.key) and len(column.labels) > 1:
                raise InputError(
                    self.path,
                    f"it holds {len(column.labels)} {things} ({', '.join(column.labels[:5])})",
                    "export each to a file of its own",
                )


class Roles:
    """What columns mean: each role has a pattern for the squeezed name, in order of preference."""

    def __init__(self, patterns: Mapping[str, str]) -> None:
        self._patterns = {role: re.compile(pattern) for role, pattern in patterns.items()}

    def __call__(self, heading: Heading) -> str | None:
        remark = squeeze(heading.description)
        for key in (heading.key + remark, remark + heading.key, heading.key):
            for role, pattern in self._patterns.items():
                if pattern.fullmatch(key):
                    return role
        return None

    def find(self, table: Table) -> dict[str, Column]:
        """The first column with numbers for each role that the table has."""
        found: dict[str, Column] = {}
        for column in table.numeric:
            role = self(column.heading)
            if role in found and not np.array_equal(found[role].values, column.values, True):
                note(table.path, f"'{found[role].name}' is read, and not the later '{column.name}'")
            if role:
                found.setdefault(role, column)
        return found


def read_table(path: str | Path, known: Known, lines: list[str] | None = None) -> Table:
    """Read a table. `known` tells the names that the caller looks for, to find their line by."""
    lines = _unquoted(read_lines(path) if lines is None else lines)
    places = content_rows(lines)
    rows = [lines[place] for place in places]
    layout = find_layout(rows)
    start = first_data_row(rows, layout) if layout else None
    if layout is None or start is None:
        raise InputError(path, "it holds no rows of numbers", "check that it is the right file")
    stop = len(rows)
    while not any(map(is_number, split(rows[stop - 1], layout.separator))):
        stop -= 1
    _check_end(path, rows[stop:], places[stop:], len(lines), layout)
    above = lines[: places[start]]
    rows, numbers = rows[start:stop], np.array(places[start:stop]) + 1
    if numbers[-1] == len(lines):
        refuse_cut_number(rows, layout.separator, len(lines), path)
    layout = _settle_commas(layout, rows, above)
    columns = _named(path, parse_columns(rows, numbers, layout, path), above, layout, known)
    table = Table(path, columns, numbers, "\n".join(above))
    null = table.stated(r"(?:null|undef(?:ined)?|missing|no[ _]?data)(?:[ _]?values?)?")
    return replace(table, null=null[0]) if null else table


def _unquoted(lines: list[str]) -> list[str]:
    """Undo a spreadsheet's quoting of whole lines that it took for single cells."""
    sample = [line for line in lines[-20:] if line.strip()]
    whole = re.compile(r'"([^"]*[\d ][,;\t ][^"]*[,;\t .][^"]*)"[,;]*')
    if sample and all(whole.fullmatch(line) for line in sample):
        return [line.rstrip(",;").strip('"') for line in lines]
    return lines


def _check_end(
    path: str | Path, rows: list[str], places: list[int], line_count: int, layout: Layout
) -> None:
    """Words after the last row are a footer, unless they are the start of another row."""
    if len(rows) == 1 and places[0] + 1 == line_count:
        begun = rows[0].strip() in ("-", "+", ".", "-.") or 0 in layout.text
        if begun and squeeze(rows[0]) not in ("end", "eod", "eof"):
            raise InputError(
                path, f"the file is cut short within line {line_count}", "copy or export it again"
            )
    if any(re.search(r"\d", row) for row in rows):
        warn(path, f"the text from line {places[0] + 1} on is not read: '{rows[0].strip()[:60]}'")


def _settle_commas(layout: Layout, rows: Sequence[str], above: list[str]) -> Layout:
    """Tell one column with decimal commas, such as -0,25, from two columns of whole numbers."""
    if layout.separator != "," or layout.width != 2 or (above and "," in above[-1]):
        return layout
    if not all(re.fullmatch(r"\s*[-+]?\d+(,\d+([eE][-+]?\d+)?)?\s*", row) for row in rows):
        return layout
    steps = np.diff([int(row.split(",")[0]) for row in rows])
    return layout if (steps > 0).all() or (steps < 0).all() else Layout(None, 1, frozenset())


def _named(
    path: str | Path, columns: list[Column], above: list[str], layout: Layout, known: Known
) -> list[Column]:
    filled = [place for place, column in enumerate(columns) if column.count or column.labels]
    compact = [columns[place] for place in filled]
    # Unquoted names such as 15/9-19 A take two columns under one heading.
    joined = [
        column
        for place, column in enumerate(compact)
        if not (place and column.labels and compact[place - 1].labels)
    ]
    trimmed = columns[: max(filled, default=0) + 1]
    misfit = None
    for option in (columns, trimmed, compact, joined):
        headings, place = find_headings(above, layout.separator, len(option), known)
        if len(headings) == len(option):
            _refuse_rows_above(path, above, place, layout)
            return [column.headed(name) for column, name in zip(option, headings, strict=True)]
        misfit = misfit or headings
    if misfit:
        raise InputError(
            path,
            f"its header names {len(misfit)} columns, but the rows from line {len(above) + 1} "
            f"have {len(columns)} values",
            "give each column one name, and do not use commas both between and within numbers",
        )
    _refuse_rows_above(path, above, None, layout)
    return columns


def _refuse_rows_above(
    path: str | Path, above: list[str], header: int | None, layout: Layout
) -> None:
    """Rows that a line of words cuts off from the rest of the table must not be lost."""
    places = content_rows(above, 0 if header is None else header + 1)
    for place, following in zip(places, places[1:], strict=False):  # noqa: RUF007
        if is_data(above[place], layout) and not is_data(above[following], layout):
            raise InputError(
                path,
                f"line {following + 1} is not a row of numbers: '{above[following].strip()[:60]}'",
                "correct or remove that line, or start it with #",
            )
