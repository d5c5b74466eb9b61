"""Colours for curves, and colour maps with even steps of lightness.

The maps are paths through Björn Ottosson's Oklab, a perceptually uniform space. They are not
taken from matplotlib because importing it would take longer than drawing the whole report.
"""

import functools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rockcube.quantities import Array

LEVELS = 63  # odd, so that a diverging map has a middle; more would only make the images larger

# Okabe and Ito's colours, which stay apart for the colour-blind.
BLUE, RED, GREEN, PURPLE, ORANGE, SKY = (
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9",
)  # fmt: skip
BLACK, GREY = "#1a1a1a", "#8c8c8c"
SERIES = (BLUE, RED, GREEN, PURPLE, ORANGE, SKY)
CLASSES = (
    "#77797c", SKY, ORANGE, GREEN, PURPLE, BLUE, RED, "#f0e442", "#332288", "#999933", "#882255",
    "#c8e6d9", "#5b3a1a", "#ffc9a8", "#114433", "#c9b8ff", "#d0d0d0", "#aa4499",
)  # fmt: skip

# Lightness, chroma and hue (degrees) at evenly spaced places along each map.
_PATHS = {
    "values": ([0.28, 0.92], [0.12, 0.11, 0.085, 0.14, 0.18], [315, 262, 200, 155, 102]),
    "spread": ([0.98, 0.2], [0.03, 0.13, 0.17, 0.15, 0.06], [100, 60, 10, -40, -70]),
    "signed": ([0.4, 0.98, 0.4], [0.13, 0.11, 0, 0.12, 0.14], [252] * 32 + [32] * 32),
}
MAPS = tuple(_PATHS)
_TO_CONES = np.array([[1, 0.39634, 0.2158], [1, -0.10556, -0.06385], [1, -0.08948, -1.29149]])
_TO_RGB = np.array(
    [[4.07674, -3.30771, 0.23097], [-1.26844, 2.60976, -0.34132], [-0.0042, -0.70342, 1.70761]]
)


def source_colour(source: str, sources: Sequence[str]) -> str:
    """Grey for the background, and for the other `sources` the `SERIES` in their order."""
    others = [name for name in dict.fromkeys(sources) if name != "background"]
    return SERIES[others.index(source) % len(SERIES)] if source in others else GREY


@functools.cache
def colour_map(name: str) -> Array:
    """(`LEVELS`, 3) sRGB bytes."""
    along = np.linspace(0, 1, LEVELS)
    lightness, chroma, hue = (
        np.interp(along, np.linspace(0, 1, len(path)), path) for path in _PATHS[name]
    )
    lab = [lightness, chroma * np.cos(np.radians(hue)), chroma * np.sin(np.radians(hue))]
    linear = (_TO_RGB @ (_TO_CONES @ lab) ** 3).T.clip(0, 1)
    encoded = np.where(linear < 0.0031308, 12.92 * linear, 1.055 * linear ** (1 / 2.4) - 0.055)
    return np.rint(255 * encoded).astype(np.uint8)


@dataclass(frozen=True)
class Shades:
    """A colour scale from `low` to `high`, on one of the `MAPS`."""

    label: str
    low: float
    high: float
    name: str = "values"

    @property
    def palette(self) -> bytes:
        return colour_map(self.name).tobytes()

    def levels(self, values: Array) -> Array:
        """Indices into the palette; NaN stays."""
        return ((values - self.low) * (LEVELS / (self.high - self.low))).clip(0, LEVELS - 1)


@dataclass(frozen=True)
class Categories:
    """A colour for each of the whole numbers that `names` stand for."""

    names: Sequence[str]

    @property
    def keys(self) -> list[tuple[str, str]]:
        return [(name, CLASSES[number % len(CLASSES)]) for number, name in enumerate(self.names)]

    @property
    def palette(self) -> bytes:
        return b"".join(bytes.fromhex(colour[1:]) for colour in CLASSES)

    def levels(self, values: Array) -> Array:
        return values % len(CLASSES)
