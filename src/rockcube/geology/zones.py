"""Zones, which lie between horizons, and the fault blocks of each."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path

import numpy as np

from rockcube.config.reservoir import Reservoir
from rockcube.geology.blocks import blocks_from_faults, blocks_from_jumps
from rockcube.geology.faults import fault_traces
from rockcube.geology.horizons import grid_horizon
from rockcube.geology.spreading import Stratigraphy
from rockcube.messages import InputError, note, warn
from rockcube.quantities import Array
from rockcube.survey.axis import Axis
from rockcube.survey.grid import Grid

_MUCH = 0.05  # of a zone


@dataclass(frozen=True)
class Zones:
    """Shallowest first, and never overlapping. Maps are (zones, inlines, crosslines)."""

    names: list[str]
    tops: Array
    bases: Array
    blocks: Array
    """Numbered from 0 within each zone."""
    axis: Axis

    @property
    def compartments(self) -> list[tuple[int, int]]:
        """Each zone and block, which have a contact of their own."""
        return [(z, b) for z, own in enumerate(self.blocks) for b in range(own.max() + 1)]

    def compartment_at(self, rows: Array, columns: Array) -> Array:
        """(zones, cells): indexes into `compartments`."""
        return self.blocks[:, rows, columns] + self._first_compartments[:, None]

    @cached_property
    def _first_compartments(self) -> Array:
        counts = self.blocks.max(axis=(1, 2)).astype(int) + 1
        return np.cumsum(counts) - counts

    def shares(self, rows: Array, columns: Array) -> Array:
        """(zones, cells, samples): how much of each sample lies in each zone."""
        return self.shares_along(rows[:, None], columns[:, None])

    def shares_along(self, rows: Array, columns: Array) -> Array:
        """(zones, samples) along a hole that is in cell (`rows`, `columns`) at each sample."""
        levels, interval = self.axis.values.astype(np.float32), np.float32(self.axis.interval)
        below_top, below_base = (
            np.clip((levels - surfaces[:, rows, columns]) / interval + 0.5, 0, 1)
            for surfaces in (self.tops, self.bases)
        )
        return below_top - below_base

    def stratigraphy(self) -> Stratigraphy:
        surfaces = [self.tops[0]]
        for surface in np.stack([self.tops, self.bases], 1).reshape(-1, *self.tops.shape[1:]):
            surfaces += [] if np.array_equal(surface, surfaces[-1]) else [surface]
        return Stratigraphy.of(surfaces)


def find_zones(settings: Reservoir, horizons: Sequence[Path], grid: Grid, axis: Axis) -> Zones:
    """Those of `settings`, or else between consecutive `horizons`, or else the whole window."""

    def surface(given: float | Path) -> Array:
        return (
            grid_horizon(given, grid, axis)
            if isinstance(given, Path)
            else np.full(grid.shape, given)
        )

    edges = axis.start - axis.interval / 2, axis.end + axis.interval / 2
    if settings.zones:
        found = [(zone.name, surface(zone.top), surface(zone.base)) for zone in settings.zones]
    else:
        named = sorted(((path.stem, surface(path)) for path in horizons), key=lambda h: h[1].mean())
        if len(named) < 2:
            top = f"from {named[0][0]}" if named else "from the top of the seismic"
            note("reservoir", f"the one zone runs {top} to the end of the window; set `zones`")
            named = [*(named or [("window", surface(edges[0]))]), ("", surface(edges[1]))]
        found = [(name, top, base) for (name, top), (_, base) in pairwise(named)]
    found.sort(key=lambda zone: zone[1].mean())
    names = [name for name, _, _ in found]
    names = [f"{n} ({k + 1})" if names.count(n) > 1 else n for k, n in enumerate(names)]
    given = np.array([zone[1:] for zone in found], np.float32)
    limits = np.maximum.accumulate(given.reshape(-1, *grid.shape)).reshape(given.shape)
    for name, own, kept in zip(names, given, limits, strict=True):
        _check_zone(name, own, kept, edges, axis, bool(settings.zones))
    blocks = [
        blocks_from_faults(fault_traces(settings.faults, top, grid, axis), top)
        if settings.faults
        else blocks_from_jumps(top, axis.interval)
        for top in given[:, 0]
    ]
    return Zones(names, limits[:, 0], limits[:, 1], np.array(blocks), axis)


def _check_zone(
    name: str, given: Array, kept: Array, edges: tuple[float, float], axis: Axis, asked: bool
) -> None:
    subject = f"zone {name}"
    whole, apart, seen = (
        float(np.maximum(base - top, 0).sum()) for top, base in (given, kept, kept.clip(*edges))
    )
    if not seen and asked:
        cause = f"nothing of the seismic, {axis}, lies between its `top` and its `base` alone"
        raise InputError(subject, cause, "put `top` above `base`, and both in the window")
    if apart < (1 - _MUCH) * whole:
        warn(subject, f"{1 - apart / whole:.0%} of it lies in the zone above, and is counted there")
    if seen < (1 - _MUCH) * apart:
        warn(subject, f"{1 - seen / apart:.0%} of it lies outside the window, and is not counted")
