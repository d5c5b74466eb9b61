"""The user's velocity field, in whatever form it came, at the survey's samples."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rockcube.messages import InputError
from rockcube.quantities import Array
from rockcube.survey.axis import Axis
from rockcube.survey.survey import Survey
from rockcube.survey.volumes import Volume

_SLOWEST = 1000.0  # m/s: Dix's formula gives less only where RMS picks are inconsistent
_NEIGHBOURS = 4


@dataclass(frozen=True)
class Velocities:
    """At each sample of some traces, (traces, samples): two-way time in ms, velocities in m/s."""

    time: Array
    interval: Array
    rms: Array


@dataclass(frozen=True)
class VelocityFunctions:
    """Velocity against time or depth at a few places, as a table gives it."""

    axis: Axis
    functions: Array
    """(places, samples), m/s."""
    places: Array
    """(places, 2): fractional row and column."""

    def traces(self, _: object, rows: Array, columns: Array) -> Array:
        """The nearest functions, weighted by inverse squared distance: (cells, samples)."""
        squared = (rows[:, None] - self.places[:, 0]) ** 2 + (
            columns[:, None] - self.places[:, 1]
        ) ** 2
        nearest = np.argsort(squared, axis=1)[:, :_NEIGHBOURS]
        weights = 1 / (np.take_along_axis(squared, nearest, 1) + 1e-9)
        return np.einsum("ck,cks->cs", weights / weights.sum(1)[:, None], self.functions[nearest])


@dataclass(frozen=True)
class VelocityField:
    path: Path
    source: Volume | VelocityFunctions
    kind: str
    """'interval' or 'rms'."""

    def at(self, survey: Survey, rows: Array, columns: Array) -> Velocities:
        """The velocities at cells of the survey's grid, on its axis."""
        own, axis = self.source.axis, survey.axis
        given = self.source.traces(survey.grid, rows, columns).astype(float)
        time, interval, rms = self._complete(given, own)
        if own.name == axis.name:
            wanted = np.broadcast_to(axis.values, (len(given), axis.size))
        else:
            other = time if axis.name == "time" else _running_sum(interval / 2000, own)
            wanted = np.array([np.interp(axis.values, levels, own.values) for levels in other])
            self._refuse_if_short(other[:, -1].max(), axis)
        if axis.name == "time":
            time = np.tile(axis.values.astype(float), (len(given), 1))
        else:
            time = own.interpolate(time, wanted)
        return Velocities(time, own.interpolate(interval, wanted), own.interpolate(rms, wanted))

    def _complete(self, given: Array, own: Axis) -> tuple[Array, Array, Array]:
        """Two-way time, interval and RMS velocity at each of the field's own samples."""
        if own.name == "time":
            time = np.broadcast_to(own.values.astype(float), given.shape)
        elif self.kind == "interval":
            time = _running_sum(2000 / given, own)
        else:
            cause = "RMS velocities are defined in time, and these are said to be in depth"
            raise InputError(self.path, cause, "correct `velocity.kind` or `velocity.domain`")
        if self.kind == "rms":
            squared = np.diff(given**2 * time, axis=1) / own.interval
            interval = np.sqrt(np.maximum(squared, _SLOWEST**2))
            return time, np.append(interval, interval[:, -1:], axis=1), given
        power = _running_sum(given**2 if own.name == "time" else 2000 * given, own)
        return time, given, np.sqrt(np.divide(power, time, out=given**2, where=time > 0))

    def _refuse_if_short(self, deepest: float, axis: Axis) -> None:
        if deepest < (axis.start + axis.end) / 2:
            cause = f"it ends at {deepest:.0f} {axis.unit}, and the seismic runs from {axis}"
            raise InputError(self.path, cause, "check `velocity.domain`, or narrow the window")


def _running_sum(rate: Array, axis: Axis) -> Array:
    """The integral of `rate` from zero down to each sample; the first value holds above it."""
    return rate[:, :1] * axis.start + (np.cumsum(rate, axis=1) - rate) * axis.interval
