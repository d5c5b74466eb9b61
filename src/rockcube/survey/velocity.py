"""The user's velocity field, in whatever form it came, at the survey's samples."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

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
        levels = own.values if own.name == axis.name else _other_domain(time, interval, own)
        if levels.ndim == 1:
            wanted = np.broadcast_to(axis.values, (len(given), axis.size))
        else:
            wanted = np.array([np.interp(axis.values, each, own.values) for each in levels])
        time, interval, rms = (own.interpolate(values, wanted) for values in (time, interval, rms))
        # Below the field's end, its last interval velocity is carried on.
        beyond = np.maximum(axis.values - levels[..., -1:], 0)
        if beyond.any():
            later = beyond if axis.name == "time" else 2000 * beyond / interval
            power, time = rms**2 * time + interval**2 * later, time + later
            rms = np.sqrt(np.divide(power, time, out=rms**2, where=time > 0))
        if axis.name == "time":
            time = np.tile(axis.values.astype(float), (len(given), 1))
        return Velocities(time, interval, rms)

    def reach(self, survey: Survey) -> float:
        """The time or depth, as the survey has it, at which the field ends under its centre."""
        own = self.source.axis
        if own.name == survey.axis.name:
            return own.end
        row, column = (np.array([size // 2]) for size in survey.grid.shape)
        given = self.source.traces(survey.grid, row, column).astype(float)
        return float(_other_domain(*self._complete(given, own)[:2], own)[0, -1])

    def _complete(self, given: Array, own: Axis) -> tuple[Array, Array, Array]:
        """Two-way time, interval and RMS velocity at each of the field's own samples."""
        if own.name == "time":
            time = np.broadcast_to(own.values.astype(float), given.shape)
        elif self.kind == "interval":
            time = _running_sum(2000 / given, own)
        else:
            return *_dix_in_depth(given, own), given
        if self.kind == "rms":
            squared = np.diff(given**2 * time, axis=1) / own.interval
            interval = np.sqrt(np.maximum(squared, _SLOWEST**2))
            return time, np.append(interval, interval[:, -1:], axis=1), given
        power = _running_sum(given**2 if own.name == "time" else 2000 * given, own)
        return time, given, np.sqrt(np.divide(power, time, out=given**2, where=time > 0))


def _other_domain(time: Array, interval: Array, own: Axis) -> Array:
    """The depth of each sample of a field in time, or the time of each of one in depth."""
    return time if own.name == "depth" else _running_sum(interval / 2000, own)


def _dix_in_depth(rms: Array, axis: Axis) -> tuple[Array, Array]:
    """Two-way time and interval velocity v, from RMS velocity V against depth.

    A layer of thickness h adds 2h / v to the time t and 2hv to V²t, which is a quadratic in v.
    """
    time, interval, path = np.empty_like(rms), rms.copy(), 2000 * axis.interval
    time[:, 0] = 2000 * axis.start / rms[:, 0]
    for k in range(axis.size - 1):
        half = (rms[:, k + 1] ** 2 - rms[:, k] ** 2) * time[:, k] / (2 * path)
        interval[:, k] = interval[:, k + 1] = np.maximum(
            half + np.hypot(half, rms[:, k + 1]), _SLOWEST
        )
        time[:, k + 1] = time[:, k] + path / interval[:, k]
    return time, interval


def _running_sum(rate: Array, axis: Axis) -> Array:
    """The integral of `rate` from zero down to each sample; the first value holds above it."""
    return rate[:, :1] * axis.start + (np.cumsum(rate, axis=1) - rate) * axis.interval
