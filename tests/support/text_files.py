"""Writers of tables and LAS files in the forms that people and their programs save them in."""

import warnings
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
from hypothesis import strategies as st

from rockcube.messages import DataWarning

ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850")
NEWLINES = ("\n", "\r\n", "\r")


@contextmanager
def no_doubts():
    """Fail on any `DataWarning`."""
    with warnings.catch_warnings():
        warnings.simplefilter("error", DataWarning)
        yield


def save(path, lines, encoding="utf-8", newline="\n", ending="\n"):
    path.write_bytes(("\n".join(lines) + ending).replace("\n", newline).encode(encoding, "replace"))
    return path


@dataclass(frozen=True)
class TableForm:
    separator: str = ","
    decimal: str = "."
    thousands: str = ""
    quoted: bool = False
    title: tuple = ()
    units: str = "row"  # or "brackets"
    letter_case: str = "upper"
    null: str = "-999.25"
    columns_reversed: bool = False
    trailing_column: bool = False
    encoding: str = "utf-8"
    newline: str = "\n"
    ending: str = "\n"


@st.composite
def table_forms(draw):
    separator = draw(st.sampled_from([",", ", ", ";", "\t", " ", "    ", "|"]))
    spaced = not separator.strip(" ")
    decimal, thousands = draw(
        st.sampled_from([(".", ""), (",", ""), (".", ","), (",", "."), (",", " "), (".", "'")])
    )
    needs_quotes = separator[0] in (decimal, thousands)
    titles = [(), ("Survey export", ""), ("# made 2024-03-01", "Rows: 40"), (f"sep={separator}",)]
    return TableForm(
        separator=separator,
        decimal=decimal,
        thousands=thousands,
        quoted=needs_quotes or draw(st.booleans()),
        title=draw(st.sampled_from(titles)),
        units=draw(st.sampled_from(["row", "brackets"])),
        letter_case=draw(st.sampled_from(["upper", "lower", "title"])),
        null=draw(st.sampled_from(["-999.25", "-9999", "NaN", "#N/A", "null" if spaced else ""])),
        columns_reversed=draw(st.booleans()),
        trailing_column=not spaced and draw(st.booleans()),
        encoding=draw(st.sampled_from(ENCODINGS)),
        newline=draw(st.sampled_from(NEWLINES)),
        ending=draw(st.sampled_from(["", "\n", "\n\n\n", "\n\x1a", f"\n{separator * 3}\n"])),
    )


def write_table(path, columns, form=None):
    """Write `columns`, a list of (name, unit, values), where values may be words."""
    form = form or TableForm()

    def cell(value):
        if isinstance(value, str):
            return value
        if np.isnan(value):
            return form.null.replace(".", form.decimal)
        return f"{value:,.6f}".translate({ord(","): form.thousands, ord("."): form.decimal})

    columns = columns[::-1] if form.columns_reversed else columns
    names = [getattr(name, form.letter_case)() for name, _, _ in columns]
    units = [unit for _, unit, _ in columns]
    if form.units == "row":
        rows = [names, [unit or "-" for unit in units]]
    else:
        rows = [[f"{n} ({unit})" if unit else n for n, unit in zip(names, units, strict=True)]]
    rows += [list(map(cell, row)) for row in zip(*(column[2] for column in columns), strict=True)]
    lines = [
        form.separator.join(f'"{text}"' if form.quoted else text for text in row)
        + form.separator * form.trailing_column
        for row in rows
    ]
    return save(path, [*form.title, *lines], form.encoding, form.newline, form.ending)


@dataclass(frozen=True)
class LasForm:
    version: str = "2.0"
    wrapped: bool = False
    separator: str = " "
    null: float = -999.25
    null_declared: bool = True
    encoding: str = "utf-8"
    newline: str = "\n"
    ending: str = "\n"


@st.composite
def las_forms(draw):
    version = draw(st.sampled_from(["1.2", "2.0", "3.0"]))
    return LasForm(
        version=version,
        wrapped=version != "3.0" and draw(st.booleans()),
        separator=draw(st.sampled_from([" ", "\t", ","] if version == "3.0" else [" ", "\t"])),
        null=draw(st.sampled_from([-999.25, -999.0, -9999.0, -9999.25, 1e30])),
        null_declared=draw(st.booleans()),
        encoding=draw(st.sampled_from(ENCODINGS)),
        newline=draw(st.sampled_from(NEWLINES)),
        ending=draw(st.sampled_from(["", "\n", "\n\n", "\n\x1a"])),
    )


def write_las(path, columns, form=None, well="Bjørn 15/9-A", items=()):
    """Write `columns`, a list of (mnemonic, unit, values) with the index first."""
    form = form or LasForm()
    _, index_unit, index = columns[0]
    three = form.version == "3.0"
    lines = ["~Version", f"VERS. {form.version} :", f"WRAP. {'YES' if form.wrapped else 'NO'} :"]
    lines += [f"DLM . { {' ': 'SPACE', ',': 'COMMA'}.get(form.separator, 'TAB') } :"] * three
    lines += ["~Well", "# comment", f"STRT.{index_unit} {index[0]:.6f} :"]
    lines += [f"STOP.{index_unit} {index[-1]:.6f} :"]
    lines += [f"NULL. {form.null} :"] * form.null_declared
    lines += [f"WELL. WELL: {well}" if form.version == "1.2" else f"WELL. {well} : WELL", *items]
    lines += ["~Log_Definition" if three else "~Curve"]
    lines += [f"{name} .{unit}  : a curve" for name, unit, _ in columns]
    lines += ["~Log_Data | Log_Definition" if three else "~A"]
    for row in zip(*(column[2] for column in columns), strict=True):
        cells = [
            f'"{value}"' if isinstance(value, str) else f"{np.nan_to_num(value, nan=form.null):.6f}"
            for value in row
        ]
        parts = [cells[:1], *(cells[at : at + 3] for at in range(1, len(cells), 3))]
        lines += [form.separator.join(part) for part in (parts if form.wrapped else [cells])]
    return save(path, lines, form.encoding, form.newline, form.ending)
