"""The grid that holds the traces of one or more indexed files."""

from collections.abc import Sequence

import numpy as np

from rockcube.config.seismic import HeaderBytes
from rockcube.formats.segy.guess import guess_headers, suggest_headers
from rockcube.formats.segy.reader import SegyFile
from rockcube.formats.unit_names import FOOT
from rockcube.messages import InputError, warn
from rockcube.quantities import Array
from rockcube.survey.grid import Grid, fit_plane
from rockcube.survey.trace_index import (
    TraceIndex,
    count_duplicates,
    read_entries,
    refuse_sparse_grid,
)

# By the code at byte 89, the highest latitude: in arc seconds, in degrees, and as DDMMSS.
_POLE = {2: 324_000, 3: 90, 4: 900_000}


def build_grid(
    segy: SegyFile, headers: HeaderBytes, indexes: Sequence[TraceIndex]
) -> tuple[Grid, Array]:
    """The grid, and the number of traces at each of its positions. `segy` is the first file."""
    lines = [distinct_values(indexes, name).astype(int) for name in ("inline", "crossline")]
    steps = [max(int(np.gcd.reduce(np.diff(numbers))), 1) for numbers in lines]
    rows, columns = (int(np.ptp(n)) // step + 1 for n, step in zip(lines, steps, strict=True))
    refuse_sparse_grid(segy, headers, (rows, columns), segy.layout.traces * len(indexes))
    inlines, crosslines = (
        np.arange(n[0], n[-1] + 1, step) for n, step in zip(lines, steps, strict=True)
    )
    fold: Array = np.zeros(rows * columns, np.int32)
    x, y = np.zeros((2, rows * columns))
    for index in reversed(indexes):
        for block in index.entries():
            cell = (block["inline"] - inlines[0]) // steps[0] * columns
            cell += (block["crossline"] - crosslines[0]) // steps[1]
            np.add.at(fold, cell, np.int32(1))
            placed = (block["x"] != 0) | (block["y"] != 0)
            x[cell[placed]], y[cell[placed]] = block["x"][placed], block["y"][placed]
    fold, x, y = (values.reshape(rows, columns) for values in (fold, x, y))
    cut = None if indexes[0].cut is None else indexes[0].cut[:, :2].T
    return Grid(inlines, crosslines, x, y, _complete_coordinates(segy, x, y), cut), fold


def distinct_values(indexes: Sequence[TraceIndex], field: str) -> Array:
    found = np.empty(0)
    for index in indexes:
        for block in index.entries():
            values = np.sort(block[field])  # several times as fast as np.unique
            found = np.union1d(found, values[np.append(True, values[1:] != values[:-1])])
    return found


def refuse_wrong_bytes(segy: SegyFile, headers: HeaderBytes, gathers: bool) -> None:
    """Stop if a sample of the headers puts traces on top of each other far too often."""
    entries = read_entries(segy, headers, segy.sampled_traces(4096))
    keys = ["inline", "crossline", "angle"] if gathers else ["inline", "crossline"]
    distinct = len(entries) - count_duplicates(entries, gathers)
    if len(entries) <= 1.4 * distinct:
        _refuse_distant_duplicates(segy, headers, entries, keys)
        return
    guess = guess_headers(segy)
    if not gathers:
        guess.pop("angle", None)
    other_bytes = any(getattr(headers, key) != guess[key] for key in keys if key in guess)
    if other_bytes or len(entries) > 2.5 * distinct:
        where = ", ".join(f"{key} at byte {getattr(headers, key)}" for key in keys)
        cause = f"with {where}, {len(entries):,} traces fall on only {distinct:,} places"
        remedy = suggest_headers(segy)
        if guess and not other_bytes:
            remedy = (
                "set `headers: {angle: BYTE}` to the byte that tells a gather's traces apart"
                if gathers
                else "this looks like a file of gathers, where one trace a position is expected"
            )
        raise InputError(segy.path, cause, remedy)
    _refuse_distant_duplicates(segy, headers, entries, keys)


def _refuse_distant_duplicates(
    segy: SegyFile, headers: HeaderBytes, entries: Array, keys: list[str]
) -> None:
    """Traces at different places are never duplicates, whatever their numbers say."""
    entries = entries[(entries["x"] != 0) | (entries["y"] != 0)]
    points = entries["x"] + 1j * entries["y"]
    steps = np.abs(np.diff(points))
    # Only the standard's bytes surely hold the bin's position, and not that of a source.
    if not steps.any() or (headers.x != 181 and "angle" in keys):
        return
    order = np.lexsort([entries[key] for key in keys])
    same = np.all([np.diff(entries[key][order]) == 0 for key in keys], axis=0)
    apart = np.abs(np.diff(points[order]))[same]
    usual = np.median(steps[steps > 0])
    # A few may be strays, which are put on the grid.
    if np.count_nonzero(apart > usual * (20 if "angle" in keys else 0.75)) > max(
        2, len(apart) / 10
    ):
        where = f"inline at byte {headers.inline} and crossline at byte {headers.crossline}"
        cause = f"with {where}, traces that share their numbers lie up to {apart.max():,.0f} apart"
        raise InputError(segy.path, cause, suggest_headers(segy))


def _tolerance(plane: Array) -> float:
    """How far from its place on the grid a trace may lie: two bins, and the rounding."""
    return 2 * float(np.linalg.norm(plane[1:], axis=1).max()) + 2


def _without_strays(plane: Array, row: Array, column: Array, points: Array) -> tuple[Array, float]:
    """The plane refitted to the `points` that follow it, and the share of those that do not."""
    design = np.column_stack([np.ones(len(row)), row, column])
    misfit = np.linalg.norm(points - design @ plane, axis=1)
    for _ in range(4):
        if misfit.max() <= _tolerance(plane):
            break
        near = misfit <= max(2 * np.median(misfit), 1e-3)
        plane = fit_plane(row[near], column[near], *points[near].T)
        misfit = np.linalg.norm(points - design @ plane, axis=1)
    return plane, float(np.mean(misfit > _tolerance(plane)))


def _complete_coordinates(segy: SegyFile, x: Array, y: Array) -> float:
    """Fill in x and y where no trace gives them; return the metres in their unit, or 0."""
    known = (x != 0) | (y != 0)
    if not known.any():
        return 0.0
    row, column = np.nonzero(known)
    few = slice(None, None, len(row) // 20_000 + 1)
    row, column = row[few], column[few]
    points = np.column_stack([x[row, column], y[row, column]])
    plane = fit_plane(row, column, *points.T)
    if min(x.shape) > 1:
        plane, stray = _without_strays(plane, row, column, points)
        if stray > 0.5:
            warn(segy.path.name, "its x and y do not lie on a regular grid, and are not used")
            x[:] = y[:] = 0
            return 0.0
        if stray:
            cells = np.arange(x.shape[0])[:, None], np.arange(x.shape[1])
            fitted = [plane[0, k] + cells[0] * plane[1, k] + cells[1] * plane[2, k] for k in (0, 1)]
            known &= np.hypot(x - fitted[0], y - fitted[1]) <= _tolerance(plane)
            warn(segy.path.name, "some traces' x and y lie far off the grid, and are put on it")
    gaps = np.nonzero(~known)
    for k, values in enumerate((x, y)):
        values[gaps] = plane[0, k] + gaps[0] * plane[1, k] + gaps[1] * plane[2, k]
        if min(x.shape) == 1:  # a line may be crooked, so its gaps are bridged locally
            along, line = np.flatnonzero(known), values.reshape(-1)
            line[along[0] : along[-1]] = np.interp(
                np.arange(along[0], along[-1]), along, line[along]
            )
    if np.abs(points[:, 1]).max() < _POLE.get(segy.headers(np.arange(1)).field(89)[0], 0):
        warn(segy.path.name, "its x and y are longitude and latitude, so line numbers are used")
        return 0.0
    flat = np.linalg.matrix_rank(plane[1:], tol=1e-6) < sum(size > 1 for size in x.shape)
    return 0.0 if flat else FOOT if segy.layout.feet else 1.0
