"""Smooth SEG-Y volumes on a grid of their own, read at the survey's positions."""

from dataclasses import dataclass

import numpy as np

from rockcube.formats.segy.reader import SegyFile
from rockcube.formats.units import Conversion
from rockcube.physics.convolution import bridge_gaps
from rockcube.quantities import ELASTIC, Array
from rockcube.survey.axis import Axis
from rockcube.survey.grid import Grid


@dataclass(frozen=True)
class Volume:
    segy: SegyFile
    axis: Axis
    quantity: str
    conversion: Conversion
    trace_at: Array
    """The number of the nearest live trace, at each position of the volume's grid."""
    grid: Grid | None
    """The volume's grid; None where it is the survey's."""
    by_coordinates: bool
    delay_unit: float | None = None
    """The ms or m in a unit of each trace's own delay; None if all start with `axis`."""

    def traces(self, survey: Grid, rows: Array, columns: Array) -> Array:
        """Traces at cells of the survey, (cells, samples) on `axis`, in the project's units."""
        if self.grid is None:
            return self._read(self.trace_at[rows, columns])
        row, column = locate_cells(self.grid, survey, rows, columns, self.by_coordinates)
        last_row, last_column = (size - 1 for size in self.trace_at.shape)
        row, column = np.clip(row, 0, last_row), np.clip(column, 0, last_column)
        top, left = row.astype(int), column.astype(int)
        below, right = np.minimum(top + 1, last_row), np.minimum(left + 1, last_column)
        corners = self.trace_at[[top, top, below, below], [left, right, left, right]]
        down, across = row - top, column - left
        weights = [
            (1 - down) * (1 - across),
            (1 - down) * across,
            down * (1 - across),
            down * across,
        ]
        numbers, where = np.unique(corners, return_inverse=True)
        return np.einsum("kc,kcs->cs", np.array(weights, np.float32), self._read(numbers)[where])

    def _read(self, numbers: Array) -> Array:
        traces = without_nulls(self.segy.traces(numbers), self.quantity)
        for index in np.flatnonzero(np.isnan(traces).any(axis=1)):
            traces[index] = bridge_gaps(traces[index])
        if self.delay_unit:
            late = self.segy.headers(numbers).delay() * self.delay_unit - self.axis.start
            traces = self.axis.interpolate(traces, self.axis.values - late[:, None])
        return self.conversion(traces)


def without_nulls(traces: Array, quantity: str) -> Array:
    least = 1e-9 if quantity in ELASTIC else -900
    if not least <= traces.min(initial=1) <= traces.max(initial=1) < 1e9:
        traces[(traces < least) | (traces > 1e9)] = np.nan
    return traces


def locate_cells(
    grid: Grid, survey: Grid, rows: Array, columns: Array, by_coordinates: bool
) -> tuple[Array, Array]:
    if by_coordinates:
        scale = survey.metres / grid.metres
        return grid.locate(survey.x[rows, columns] * scale, survey.y[rows, columns] * scale)
    return grid.locate_lines(survey.inlines[rows], survey.crosslines[columns])
