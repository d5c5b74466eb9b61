"""Putting a well on the survey's grid and vertical axis."""

from dataclasses import dataclass, replace

import numpy as np

from rockcube.messages import InputError, warn
from rockcube.quantities import ELASTIC, Array
from rockcube.survey.axis import Axis
from rockcube.survey.grid import Grid
from rockcube.wells.loading import Borehole
from rockcube.wells.time_depth import time_from_depth
from rockcube.wells.well import Well

FEWEST_SAMPLES = 8


@dataclass(frozen=True)
class PlacedWell:
    """Logs at their own sampling, with each sample's place in the survey."""

    name: str
    curves: dict[str, Array]
    level: Array
    """Time (ms) or depth (m), as the survey has it."""
    row: Array
    """Fractional, like `column`; either may lie outside the grid."""
    column: Array

    def path(self, levels: Array) -> tuple[Array, Array]:
        """Row and column where the hole first reaches each level; beyond its ends, of the ends."""
        deepest = np.maximum.accumulate(self.level)
        return np.interp(levels, deepest, self.row), np.interp(levels, deepest, self.column)


def put_in_time(borehole: Borehole) -> Well:
    """The well with its `time`, where checkshots or an anchor can give one."""
    well, known = borehole.well, borehole.time_depth
    if well.time is not None or known is None:
        return well
    if len(known.depth) == 1:
        if np.isfinite(well.curves["vp"]).sum() < 2:
            cause = "it has an anchor but no sonic to hang on it"
            raise InputError(
                f"well {well.name}", cause, "give `checkshots`, or `curves: {vp: NAME}`"
            )
        apart = max(well.depth.min() - known.depth[0], known.depth[0] - well.depth.max())
        if apart > 100:
            warn(
                f"well {well.name}",
                f"its anchor is {apart:.0f} m from its logs, so times are rough",
            )
    return replace(well, time=time_from_depth(well.depth, well.curves["vp"], known))


def place_well(borehole: Borehole, grid: Grid, axis: Axis) -> PlacedWell:
    """Find each log sample in the survey, or say why the well cannot be used there."""
    well, subject = put_in_time(borehole), f"well {borehole.well.name}"
    level = well.time if axis.name == "time" else well.depth
    if level is None or (
        axis.name == "depth" and borehole.indexed_in_time and not borehole.time_depth
    ):
        cause = f"its logs are not indexed in {axis.name}, as the seismic is"
        raise InputError(subject, cause, "give it `checkshots` or an `anchor`")
    row, column = _cells(borehole, grid)
    logged = np.isfinite(list(well.curves.values())).any(axis=0)
    elastic = np.isfinite([well.curves[name] for name in ELASTIC]).all(axis=0)
    span = level[elastic if elastic.any() else logged]
    if not len(span) or axis.between(span.min(), span.max()).size < FEWEST_SAMPLES:
        runs = (
            f"run from {span.min():.0f} to {span.max():.0f} {axis.unit}"
            if len(span)
            else "are empty"
        )
        raise InputError(
            subject,
            f"it is outside the window: its logs {runs}, and the seismic from {axis}",
            "check `seismic.window`, `seismic.first_sample` and its checkshots or anchor",
        )
    in_window = logged & (level >= axis.start) & (level <= axis.end)
    inside = grid.holds(row, column)[in_window]
    if not inside.any():
        raise InputError(subject, _describe_outside(borehole, grid), "correct its position")
    if inside.mean() < 0.95:
        warn(subject, f"{1 - inside.mean():.0%} of its logs in the window lie outside the survey")
    return PlacedWell(well.name, well.curves, level, row.clip(-1e9, 1e9), column.clip(-1e9, 1e9))


def _cells(borehole: Borehole, grid: Grid) -> tuple[Array, Array]:
    well, subject = borehole.well, f"well {borehole.well.name}"
    along = np.zeros(len(well.depth))
    if grid.x.size == 1:  # one gather stands for the whole path
        return along, along
    # On a 2-D line, the number of the line itself may be left out.
    lines = [
        only[0] if given is None and len(only) == 1 else given
        for given, only in zip(borehole.lines, (grid.inlines, grid.crosslines), strict=True)
    ]
    if None not in lines:
        row, column = grid.locate_lines(*(along + line for line in lines))
        if well.east is None or (min(grid.shape) == 1 and not grid.holds(row, column).all()):
            return row, column
        if not grid.metres:
            warn(subject, "the seismic has no x and y, so the hole is taken to stay under its head")
            return row, column
        x, y = grid.coordinates(row, column)
    elif borehole.coordinates is None:
        raise InputError(
            subject, "it has no position", "give `inline` and `crossline`, or `x` and `y`"
        )
    elif not grid.metres:
        cause = "it is placed by x and y, but the seismic's headers hold none"
        raise InputError(
            subject, cause, "give `inline` and `crossline`, or `seismic.headers.x` and `y`"
        )
    else:
        x, y = (along + value for value in borehole.coordinates)
    if well.east is not None and well.north is not None:
        x, y = x + well.east / grid.metres, y + well.north / grid.metres
    return grid.locate(x, y)


def _describe_outside(borehole: Borehole, grid: Grid) -> str:
    if borehole.coordinates and None in borehole.lines:
        x, y = borehole.coordinates
        extent = f"x {grid.x.min():.0f} to {grid.x.max():.0f}, y {grid.y.min():.0f} to {grid.y.max():.0f}"
        return f"it is outside the survey: its head is at x {x:.0f}, y {y:.0f}, and the survey has {extent}"
    given = zip(("inline", "crossline"), borehole.lines, strict=True)
    head = ", ".join(f"{name} {line:g}" for name, line in given if line is not None)
    return f"it is outside the survey: its head is at {head}, and the survey has {grid}"
