"""What is drawn inside a panel: curves as SVG paths, and images as PNG."""

import base64
import io
import zlib
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from PIL import Image

from rockcube.quantities import Array
from rockcube.report.colours import BLACK, LEVELS, Categories, Shades
from rockcube.report.scales import Scale, evenly

SPAN = 1000  # a panel's width and height, in the units of its SVG
MOST_PIXELS = 640  # along a side of an image
_MOST_POINTS = 1500

Style = Literal["line", "thin", "thick", "dashed", "dots", "specks", "area"]


@dataclass(frozen=True)
class Curve:
    """Points in the units of the panel's axes. NaN breaks a line; a `label` enters the legend."""

    x: Any
    y: Any
    colour: str = BLACK
    label: str = ""
    style: Style = "line"

    def path(self, across: Scale, up: Scale) -> str:
        points = SPAN * np.column_stack([across.place(self.x), 1 - up.place(self.y)])
        points = points[evenly(len(points), _MOST_POINTS)]
        known = np.flatnonzero(np.isfinite(points).all(axis=1))
        pairs = points[known].clip(-9 * SPAN, 9 * SPAN).round().astype(int).tolist()
        if self.style in ("dots", "specks"):
            return "".join(f"M{x} {y}h.01" for x, y in pairs)
        moves = np.where(np.diff(known, prepend=-2) > 1, "M", " ").tolist()
        return "".join(f"{move}{x} {y}" for move, (x, y) in zip(moves, pairs, strict=True))


def band(low: Array, high: Array, levels: Array, colour: str, label: str) -> Curve:
    """The area between two logs."""
    known = np.isfinite(low + high)
    low, high, levels = low[known], high[known], levels[known]
    return Curve(np.append(low, high[::-1]), np.append(levels, levels[::-1]), colour, label, "area")


@dataclass(frozen=True)
class Tag:
    """Text beside a point."""

    x: float
    y: float
    text: str


@dataclass(frozen=True)
class Raster:
    """An image that fills its panel. `values` is (across, down); NaN is left blank."""

    values: Array
    colours: Shades | Categories

    @property
    def crisp(self) -> bool:
        """Whether the browser must not blend neighbouring cells."""
        return isinstance(self.colours, Categories) or min(self.values.shape) < 30

    @property
    def address(self) -> str:
        values = self.values
        if max(values.shape) > MOST_PIXELS:
            values = values[np.ix_(*(evenly(size, MOST_PIXELS) for size in values.shape))]
        levels = self.colours.levels(values)
        levels[np.isnan(levels)] = LEVELS
        image = Image.fromarray(np.ascontiguousarray(levels.astype(np.uint8).T))
        image.putpalette(self.colours.palette.ljust(3 * (LEVELS + 1), b"\0"))
        png = io.BytesIO()
        image.save(png, "png", transparency=LEVELS, compress_type=zlib.Z_RLE)  # thrice as fast
        return "data:image/png;base64," + base64.b64encode(png.getvalue()).decode()
