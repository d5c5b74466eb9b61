"""Depth to two-way time and back, by the sonic log drift-corrected to the checkshots."""

from dataclasses import dataclass

import numpy as np

from rockcube.physics.convolution import bridge_gaps
from rockcube.quantities import Array

_USUAL_VELOCITY = 2800.0  # m/s: stands in for a sonic, only to give logs in time a rough depth
_SEABED_VELOCITY = 1600.0


@dataclass(frozen=True)
class TimeDepth:
    """Pairs of depth below the seismic datum (m) and two-way time (ms), both increasing."""

    depth: Array
    time: Array


def time_from_depth(depth: Array, vp: Array, known: TimeDepth) -> Array:
    """Two-way time (ms) at each log sample. The sonic gives the shape between the known pairs.

    `vp` may have gaps, or with two or more pairs be NaN throughout.
    """
    descending = np.append(True, depth[1:] > np.maximum.accumulate(depth)[:-1])
    levels, slowness = depth[descending], bridge_gaps(2000 / vp[descending])
    if np.isnan(slowness).any():
        return _extend(depth, known.depth, known.time)
    sonic = np.append(0, np.cumsum(np.diff(levels) * (slowness[1:] + slowness[:-1]) / 2))
    pairs, times = known.depth, known.time
    if len(pairs) > 1:
        # Beyond the logs the sonic says nothing, so those pairs act only through the logs' ends.
        ends = levels[[0, -1]].clip(pairs[0], pairs[-1])
        pairs = np.union1d(pairs[(pairs > ends[0]) & (pairs < ends[1])], ends)
        times = np.interp(pairs, known.depth, known.time)
    at_pairs = _extend(pairs, levels, sonic)
    at_samples = np.interp(depth, levels, sonic)
    return at_samples + np.interp(at_samples, at_pairs, times - at_pairs)


def drift_ratio(depth: Array, vp: Array, known: TimeDepth) -> float:
    """The checkshots' time over the sonic's, where both reach; 1 if that is too short to tell."""
    both = np.isfinite(vp) & (depth >= known.depth[0]) & (depth <= known.depth[-1])
    if not both.any() or np.ptp(depth[both]) < 100:
        return 1.0
    ends = np.array([depth[both].min(), depth[both].max()])
    if np.count_nonzero((known.depth >= ends[0]) & (known.depth <= ends[1])) < 2:
        return 1.0
    slowness = np.ptp(np.interp(ends, known.depth, known.time)) / np.ptp(ends)
    return float(slowness / np.mean(2000 / vp[both]))


def depth_from_time(time: Array, vp: Array, known: TimeDepth | None) -> Array:
    """Depth (m) of logs indexed in time; only a rough estimate without `known` pairs."""
    if known is not None and len(known.depth) > 1:
        return _extend(time, known.time, known.depth)
    speed = np.nan_to_num(bridge_gaps(vp), nan=_USUAL_VELOCITY)
    below_top = np.append(0, np.cumsum(np.diff(time) * speed[:-1] / 2000))
    if known is None:
        return below_top + time[0] * (_SEABED_VELOCITY + np.median(speed[:20])) / 4000
    return below_top + known.depth[0] - _extend(known.time, time, below_top)[0]


def _extend(at: Array, knots: Array, values: Array) -> Array:
    """Linear interpolation that carries on beyond each end, at the slope of the last tenth."""
    reach = max(len(knots) // 10, 1)
    above = (values[reach] - values[0]) / (knots[reach] - knots[0])
    below = (values[-1] - values[-1 - reach]) / (knots[-1] - knots[-1 - reach])
    beyond = above * np.minimum(at - knots[0], 0) + below * np.maximum(at - knots[-1], 0)
    return np.interp(at, knots, values) + beyond
