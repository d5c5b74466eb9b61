"""Opening a SEG-Y volume: its samples, its unit, and where it lies on the survey."""

import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from rockcube.config.seismic import HeaderBytes, SegyOptions, Seismic
from rockcube.formats.segy.reader import SegyFile, open_segy
from rockcube.formats.units import recognise
from rockcube.messages import InputError, note, warn
from rockcube.quantities import Array
from rockcube.survey.axis import Axis
from rockcube.survey.grid import CoverageError, Grid
from rockcube.survey.gridding import build_grid, distinct_values, refuse_wrong_bytes
from rockcube.survey.sampling import read_axis, vertical_unit
from rockcube.survey.survey import Survey
from rockcube.survey.trace_index import index_traces, read_entries
from rockcube.survey.volumes import Volume, locate_cells, without_nulls


def open_volume(
    path: Path,
    quantity: str,
    unit: str | None,
    options: SegyOptions,
    seismic: Seismic,
    survey: Survey,
    domain: str | None = None,
    sample: bool = False,
) -> Volume:
    """Index a volume of one of `quantities.CURVES`; with `sample`, only a part, as a check."""
    segy = open_segy(path)
    axis = _axis(segy, options, seismic, survey, domain or survey.axis.name)
    headers = options.headers or _likelier_bytes(segy, seismic.headers)
    refuse_wrong_bytes(segy, headers, gathers=False)
    values = without_nulls(segy.traces(segy.sampled_traces(512, runs=128)), quantity)
    if np.isnan(values).all():
        raise CoverageError(path, "its traces hold no values", "export it again")
    conversion = recognise(values[~np.isnan(values)], quantity, unit, path.name)
    with tempfile.TemporaryDirectory() as folder:
        index = index_traces(segy, headers, Path(folder) / "traces.bin", sample)
        grid, _ = build_grid(segy, headers, [index])
        delayed = options.first_sample is None and len(distinct_values([index], "delay")) > 1
        trace_at = np.full(grid.shape, -1, np.int32)
        for block in index.entries():
            for part in np.array_split(block, len(block) // 2048 + 1):
                live = part[_holds_values(segy.traces(part["trace"]), quantity)]
                cells = grid.nearest(*grid.locate_lines(live["inline"], live["crossline"]))
                trace_at[cells] = live["trace"]
    if (trace_at < 0).all():  # a shale volume, say, may be zero throughout
        trace_at[:] = part["trace"][-1]
    elif (trace_at < 0).any():
        from scipy.ndimage import distance_transform_edt

        trace_at = trace_at[tuple(distance_transform_edt(trace_at < 0, return_indices=True)[1])]
    by_coordinates = _match_grids(path, grid, survey.grid)
    same = not by_coordinates and str(grid) == str(survey.grid)
    own_grid = None if same else grid
    delay_unit = vertical_unit(segy, axis.name) if delayed else None
    return Volume(segy, axis, quantity, conversion, trace_at, own_grid, by_coordinates, delay_unit)


def _axis(
    segy: SegyFile, options: SegyOptions, seismic: Seismic, survey: Survey, domain: str
) -> Axis:
    first = survey.sources[0]
    axis = read_axis(segy, options, domain, [first.segy.path])
    if domain != survey.axis.name:
        return axis
    alike = axis.size == first.axis.size and seismic.first_sample not in (None, axis.start)
    alike = alike and axis.start == first.segy.headers(np.arange(1)).delay()[0]
    if alike and options.first_sample is None:
        note(segy.path.name, "its headers are like the seismic's, so it takes `first_sample` too")
        axis = replace(axis, start=first.axis.start)
    covered = survey.axis.between(axis.start - axis.interval, axis.end + axis.interval).size
    if covered < survey.axis.size:
        spans = f"it runs from {axis}, and the seismic from {survey.axis}"
        if covered < survey.axis.size / 2:
            remedy = "set `first_sample` beside it if its headers are wrong, or narrow the window"
            raise InputError(segy.path, spans, remedy)
        warn(segy.path.name, f"{spans}; its end values are carried on")
    return axis


def _likelier_bytes(segy: SegyFile, of_seismic: HeaderBytes | None) -> HeaderBytes:
    """The seismic's bytes, unless the standard ones tell more of this file's traces apart."""

    def positions(headers: HeaderBytes) -> int:
        entries = read_entries(segy, headers, segy.sampled_traces(1024))
        return len(np.unique(entries[["inline", "crossline"]]))

    return max([of_seismic, HeaderBytes()], key=positions) if of_seismic else HeaderBytes()


def _holds_values(traces: Array, quantity: str) -> Array:
    return np.asarray((without_nulls(traces, quantity) > 0).any(axis=1))


def _match_grids(path: Path, grid: Grid, survey: Grid) -> bool:
    """Whether coordinates, and not line numbers, must place the survey on the volume's grid."""
    if grid.x.size == 1:
        return False
    steps = (np.unique(np.linspace(0, size - 1, 25).astype(int)) for size in survey.shape)
    rows, columns = (index.ravel() for index in np.meshgrid(*steps))
    position = locate_cells(grid, survey, rows, columns, by_coordinates=False)
    by_coordinates = False
    if grid.metres and survey.metres:
        placed = locate_cells(grid, survey, rows, columns, by_coordinates=True)
        apart = np.median(np.hypot(placed[0] - position[0], placed[1] - position[1]))
        if by_coordinates := bool(apart > 0.25 and grid.holds(*placed).any()):
            position = placed
        elif apart > 2 and grid.holds(*position).any():
            warn(path.name, "its x and y lie outside the seismic, so its line numbers place it")
    inside = grid.holds(*position).mean()
    if not inside:
        cause = f"it does not overlap the seismic: it has {grid}, and the seismic {survey}"
        raise CoverageError(path, cause, "set `headers` beside it to its line numbers' bytes")
    if inside < 0.9:
        warn(path.name, f"it covers {inside:.0%} of the survey; the rest takes its nearest trace")
    return by_coordinates
