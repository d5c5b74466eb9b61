"""Plots as rows of panels. The browser lays them out, so they fit any width and cost no drawing."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from rockcube.report.colours import Shades
from rockcube.report.marks import Curve, Raster, Tag
from rockcube.report.scales import Scale

MOST_COLUMNS = 4


@dataclass(frozen=True)
class Panel:
    title: str
    across: Scale
    up: Scale
    curves: Sequence[Curve] = ()
    raster: Raster | None = None
    tags: Sequence[Tag] = ()
    aspect: float | None = None
    """Width over height, for a map."""

    @property
    def colour_bar(self) -> Scale | None:
        colours = self.raster.colours if self.raster else None
        return Scale(colours.label, colours.low, colours.high) if type(colours) is Shades else None


@dataclass(frozen=True)
class Plot:
    """A row that is too wide for the screen wraps. All rows get the columns of the longest."""

    rows: Sequence[Sequence[Panel]]
    caption: str = ""
    shape: Literal["chart", "section", "track"] = "chart"
    """A track is tall and may be narrow; a chart takes a phone's whole width."""

    @property
    def columns(self) -> int:
        return min(
            max(map(len, self.rows), default=1), 6 if self.shape == "track" else MOST_COLUMNS
        )

    @property
    def legend(self) -> list[Curve]:
        curves = (curve for row in self.rows for panel in row for curve in panel.curves)
        return list({curve.label: curve for curve in curves if curve.label}.values())
