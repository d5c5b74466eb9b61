"""Panels on a survey's own axes, and rows of them that compare volumes on shared colour scales."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rockcube.formats.store import list_variables
from rockcube.quantities import CURVES, UNITS, Array
from rockcube.report.colours import Categories, Shades
from rockcube.report.marks import Curve, Raster, Tag
from rockcube.report.plots import MOST_COLUMNS, Panel
from rockcube.report.scales import Scale, in_words, shades, with_unit

Key = tuple[str, str]
"""Where an image comes from, such as a method, and its variable."""
Colours = Mapping[str, Shades | Categories]

BACKGROUND = "background"
BAND, CHANGE = ":band", ":change"  # endings of variables that have a colour scale of their own


@dataclass(frozen=True)
class View:
    """The axes of an image, and what is drawn over it."""

    across: Scale
    up: Scale
    curves: Sequence[Curve] = ()
    tags: Sequence[Tag] = ()
    aspect: float | None = None

    def panel(self, title: str, values: Array, colours: Shades | Categories) -> Panel:
        """`values` is (across, up or down), in the order of rising axis values."""
        raster = Raster(values[:, ::-1] if self.up.end > self.up.start else values, colours)
        return Panel(title, self.across, self.up, self.curves, raster, self.tags, self.aspect)

    def compare(self, images: Mapping[Key, Array], colours: Colours) -> list[list[Panel]]:
        """A row for each property: its sources, then their bands where there is room."""
        rows: dict[str, list[Panel]] = {}
        crowded = max(Counter(v.partition(":")[0] for _, v in images).values()) > MOST_COLUMNS
        for source, variable in sorted(images, key=lambda key: key[1].endswith(BAND)):
            name, colon, ending = variable.partition(":")
            shows = {BAND: "band width", CHANGE: f"{in_words(name)} change"}
            title = f"{source}: {shows.get(colon + ending, in_words(name))}"
            panel = self.panel(title, images[source, variable], colours[variable])
            row = source + BAND if crowded and variable.endswith(BAND) else name
            rows.setdefault(row, []).append(panel)
        return [rows[name] for name in sorted(rows, key=lambda name: name == "facies")]


def shared_colours(frames: Iterable[Mapping[Key, Array]], classes: Sequence[str] = ()) -> Colours:
    """One scale for each variable, over all sources and frames. `classes` names the facies."""
    found: dict[str, list[Array]] = {}
    for images in frames:
        for (_, variable), values in images.items():
            found.setdefault(variable, []).append(values)
    return {variable: _colours(variable, arrays, classes) for variable, arrays in found.items()}


def estimated(variables: Iterable[str]) -> list[str]:
    """The rock properties among a store's variables."""
    return [name for name in variables if name in CURVES or name in ("p_impedance", "s_impedance")]


def class_names(stores: Iterable[Path]) -> list[str]:
    """The facies of the first of these result stores that has any."""
    legends = (list_variables(store, 3).get("facies") for store in stores)
    return next((legend["class_names"] for legend in legends if legend), [])


def logged_part(logs: Array, margin: int) -> slice:
    """The samples that (curves, samples) has values between, and `margin` more each way."""
    where = np.flatnonzero(np.isfinite(logs).any(axis=0))
    return slice(max(where[0] - margin, 0), where[-1] + margin + 1) if where.size else slice(None)


def _colours(variable: str, arrays: list[Array], classes: Sequence[str]) -> Shades | Categories:
    name = variable.partition(":")[0]
    if name == "facies":
        return Categories(classes)
    if variable.endswith(BAND):
        return shades(f"q90 − q10 of {with_unit(name)}", arrays, "spread")
    if variable.endswith(CHANGE):
        return shades(f"change ({UNITS[name]})", arrays, "signed")
    return shades(with_unit(name), arrays)
