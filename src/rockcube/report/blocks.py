"""What a section of the report is made of. Every string is plain text, and is escaped later."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from rockcube.report.plots import Plot


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Text:
    text: str


@dataclass(frozen=True)
class Items:
    """A list. With a `folded` title, it is closed until the reader opens it."""

    items: Sequence[str]
    folded: str = ""


@dataclass(frozen=True)
class Code:
    text: str
    folded: str


@dataclass(frozen=True)
class Table:
    """Cells are formatted already. The first `labels` columns are text, and the rest numbers."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""
    labels: int = 1
    folded: str = ""


@dataclass(frozen=True)
class Steps:
    """Frames of which one shows at a time. Only as many are drawn as the section has room for."""

    label: str
    """What a frame is, such as "well"."""
    names: Sequence[str]
    draw: Callable[[int], Sequence["Block"]]
    """From an index into `names` to that frame."""
    order: Sequence[int] | None = None
    """The indices to draw, most wanted first; the page opens on the first. By default, all."""
    total: int | None = None
    """How many there are in all, where `names` is already a selection."""


Block: TypeAlias = Heading | Text | Items | Code | Table | Plot | Steps


@dataclass(frozen=True)
class Section:
    key: str
    """One of `rendering.ALLOWANCES`, which gives the section its place and its size."""
    title: str
    blocks: Sequence[Block]
    findings: Sequence[str] = ()
    """Sentences for the verdict."""
