"""A regularly sampled vertical axis, in time or depth."""

import math
from dataclasses import dataclass, replace

import numpy as np

from rockcube.quantities import UNITS, Array

_TOLERANCE = 1e-3  # of a sample
_SINC_REACH = 8  # samples on each side


@dataclass(frozen=True)
class Axis:
    name: str
    """'time' (ms, two-way) or 'depth' (m)."""
    start: float
    interval: float
    size: int

    @property
    def values(self) -> Array:
        return self.start + self.interval * np.arange(self.size)

    @property
    def end(self) -> float:
        return self.start + self.interval * (self.size - 1)

    @property
    def unit(self) -> str:
        return UNITS[self.name]

    def __str__(self) -> str:
        return f"{self.start:g} to {self.end:g} {self.unit}, every {self.interval:g} {self.unit}"

    def between(self, top: float, base: float) -> "Axis":
        """The samples from `top` to `base`, both included; there may be none."""
        first = max(int(np.ceil((top - self.start) / self.interval - _TOLERANCE)), 0)
        last = min(int(np.floor((base - self.start) / self.interval + _TOLERANCE)), self.size - 1)
        return replace(
            self, start=self.start + first * self.interval, size=max(last - first + 1, 0)
        )

    def samples_of(self, part: "Axis") -> range | None:
        """Which of these samples make up `part`, or None if it needs interpolation."""
        first = (part.start - self.start) / self.interval
        span = range(round(first), round(first) + part.size)
        alike = math.isclose(part.interval, self.interval, rel_tol=1e-5)
        aligned = alike and abs(first - span.start) < _TOLERANCE
        return span if aligned and span.start >= 0 and span.stop <= self.size else None

    def resample_waves(self, traces: Array, target: "Axis") -> Array:
        """Band-limited interpolation of (traces, samples).

        It is NaN beyond the ends and near NaN, and zero between zeros, so that mutes survive.
        """
        coarser = max(self.interval, target.interval)
        distance = (target.values[:, None] - self.values) / coarser
        weights = (
            np.sinc(distance) * np.sinc(distance / _SINC_REACH) * (abs(distance) < _SINC_REACH)
        )
        weights = (weights * self.interval / coarser).astype(np.float32)
        result = np.nan_to_num(traces) @ weights.T
        position = (target.values - self.start) / self.interval
        above, below = np.floor(position + _TOLERANCE), np.ceil(position - _TOLERANCE)
        zero = [traces.take(side.astype(int), axis=1, mode="clip") == 0 for side in (above, below)]
        result[zero[0] & zero[1]] = 0
        nearest = np.rint(position).astype(int)
        beyond = (nearest < 0) | (nearest >= self.size)
        result[np.isnan(traces.take(nearest, axis=1, mode="clip")) | beyond] = np.nan
        return result

    def interpolate(self, traces: Array, levels: Array) -> Array:
        """Linear interpolation of (..., samples) at `levels`, level beyond the ends.

        `levels` is (count,), or (..., count) to give each trace its own. It may lack first axes.
        """
        position = np.clip((levels - self.start) / self.interval, 0, self.size - 1)
        above = position.astype(np.intp)
        below, share = np.minimum(above + 1, self.size - 1), (position - above).astype(traces.dtype)
        if traces.ndim == 1 or levels.ndim == 1:
            upper, lower = traces[..., above], traces[..., below]
        else:  # several times as fast as take_along_axis
            cells = traces.shape[-levels.ndim : -1]
            first = self.size * np.arange(math.prod(cells)).reshape(*cells, 1)
            flat = traces.reshape(*traces.shape[: -levels.ndim], -1)
            upper, lower = (flat.take(first + index, axis=-1) for index in (above, below))
        return upper + share * (lower - upper)
