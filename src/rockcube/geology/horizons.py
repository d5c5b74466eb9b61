"""Horizons, gridded over the whole survey."""

from pathlib import Path

import numpy as np

from rockcube.formats.surfaces.horizons import Horizon, read_horizon
from rockcube.messages import InputError, note, warn
from rockcube.quantities import Array
from rockcube.survey.axis import Axis
from rockcube.survey.grid import CoverageError, Grid
from rockcube.survey.sampling import FOOT
from rockcube.wells.cleaning import nearest_known

_SCALES = {"time": {"ms": 1.0, "s": 1000.0}, "depth": {"m": 1.0, "ft": FOOT}}


def grid_horizon(path: Path, grid: Grid, axis: Axis) -> Array:
    """A horizon's time (ms) or depth (m) at every cell, (inlines, crosslines), gaps filled."""
    horizon = read_horizon(path)
    scale = _scale(path, horizon, axis)
    level = horizon.level * scale
    if horizon.lattice and grid.metres:
        surface = horizon.lattice.at(grid.x, grid.y)
        if np.isfinite(surface).any():
            return _fill(surface * scale)
    if grid.x.size == 1:
        return np.full(grid.shape, np.median(level))
    (row, column), by_coordinates = _locate(path, horizon, grid)
    inside = grid.holds(row, column)
    cell = np.ravel_multi_index(grid.nearest(row[inside], column[inside]), grid.shape)
    weight = np.ones(len(cell))
    if by_coordinates and min(grid.shape) == 1:  # of a whole map, the points nearest to the line
        east = horizon.first[inside] - grid.x.flat[cell]
        north = horizon.second[inside] - grid.y.flat[cell]
        weight = (np.hypot(east, north) * grid.metres + grid.spacing()[0]) ** -6
    count = np.bincount(cell, weight, grid.x.size).reshape(grid.shape)
    total = np.bincount(cell, weight * level[inside], grid.x.size).reshape(grid.shape)
    with np.errstate(invalid="ignore"):
        return _fill(total / count)


def _scale(path: Path, horizon: Horizon, axis: Axis) -> float:
    scales, typical = _SCALES[axis.name], float(np.median(horizon.level))
    if horizon.level_unit and horizon.level_unit not in scales:
        cause = f"it is in {horizon.level_unit}, and the seismic is in {axis.name}"
        raise InputError(path, cause, f"export it in {axis.name}")
    scale = scales[horizon.level_unit or axis.unit]
    if not horizon.level_unit and axis.name == "time" and typical < 15 < axis.end / 10:
        note(path.name, "its times are taken as seconds")
        scale = 1000.0
    reach = axis.end - axis.start
    in_feet = typical > axis.end + reach and axis.start <= typical * FOOT <= axis.end
    if not horizon.level_unit and axis.name == "depth" and in_feet:
        warn(path.name, "its depths have no unit, and fit the seismic only in feet; read as feet")
        scale = FOOT
    if not axis.start - reach <= typical * scale <= axis.end + reach:
        warn(
            path.name,
            f"it lies near {typical * scale:.0f} {axis.unit}, far from the seismic's {axis}",
        )
    return scale


def _locate(path: Path, horizon: Horizon, grid: Grid) -> tuple[tuple[Array, Array], bool]:
    """Each point's row and column, and whether the points are given by x and y."""
    first, second = horizon.first, horizon.second
    readings = {}
    if horizon.coordinates != "xy":
        readings["inline and crossline"] = grid.locate_lines(first, second)
    if horizon.coordinates != "lines" and grid.metres:
        readings["x and y"] = grid.locate(first, second)
    if horizon.coordinates is None:
        readings["crossline and inline"] = grid.locate_lines(second, first)
    inside = {name: grid.holds(*cells).sum() for name, cells in readings.items()}
    most = max(inside.values(), default=0)
    if not most:
        cause = f"none of its points lies in the survey, which has {grid}"
        raise CoverageError(
            path, cause, "give it the columns inline, crossline and time (or x, y and time)"
        )
    chosen = next(name for name, count in inside.items() if count >= 0.8 * most)
    if chosen == "crossline and inline":
        warn(
            path.name, "its columns are taken as crossline and inline, which fits the survey better"
        )
    return readings[chosen], chosen == "x and y"


def _fill(surface: Array) -> Array:
    """Interpolate across the gaps between picks, and carry the nearest pick out to the edges."""
    known = np.isfinite(surface)
    if known.all():
        return surface
    (down, by_column), (across, by_row) = _bridged(surface), _bridged(surface.T)
    total, weight = down + across.T, by_column + by_row.T
    filled = np.divide(total, weight, out=surface.copy(), where=~known & (weight > 0))
    if np.isfinite(filled).sum() > known.sum():
        return _fill(filled)
    from scipy.ndimage import distance_transform_edt

    return filled[tuple(distance_transform_edt(np.isnan(filled), return_indices=True)[1])]


def _bridged(surface: Array) -> tuple[Array, Array]:
    """Straight lines across the gaps in each column, times their weights, and those weights."""
    row, column = np.arange(len(surface))[:, None], np.arange(surface.shape[1])
    before, after = nearest_known(np.isfinite(surface))
    inside, gap = (before >= 0) & (after < len(surface)), np.maximum(after - before, 1)
    first, last = surface[before, column], surface[after % len(surface), column]
    line = first + (last - first) * (row - before) / gap
    return np.where(inside, line / gap**2, 0), inside / gap**2
