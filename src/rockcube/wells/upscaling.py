"""From a log's own sampling to the seismic samples."""

from collections.abc import Mapping

import numpy as np

from rockcube.quantities import ELASTIC, Array

_LEAST_COVER = 0.5  # of a seismic sample, for it to count as logged


def upscale(
    level: Array, curves: Mapping[str, Array], centres: Array, interval: float
) -> dict[str, Array]:
    """Average logs over seismic samples of thickness `interval`, centred on `centres`.

    `level` is each log sample's time or depth. Vp and Vs are Backus averages where density is
    logged with them; any other curve is a plain mean. Samples that are less than half covered
    are NaN. Logs that already lie on the seismic samples come back as they are.
    """
    order = np.argsort(level, kind="stable")
    tops, bases = _extents(level[order])
    edges = np.append(centres, centres[-1] + interval) - interval / 2

    def average(log: Array) -> Array:
        known = np.isfinite(log[order])
        cover = _integrate(tops, bases, known, edges)
        total = _integrate(tops, bases, np.where(known, log[order], 0), edges)
        logged = cover >= _LEAST_COVER * interval * (1 - 1e-9)
        return np.divide(total, cover, out=np.full(len(centres), np.nan), where=logged)

    result = {name: average(log) for name, log in curves.items()}
    if all(name in curves for name in ELASTIC):
        for name in ("vp", "vs"):
            with np.errstate(divide="ignore"):
                compliance = average(1 / (curves["density"] * curves[name] ** 2))
            backus = np.sqrt(1 / (compliance * result["density"]))
            result[name] = np.where(np.isfinite(backus), backus, result[name])
    return result


def _extents(level: Array) -> tuple[Array, Array]:
    """The top and base that each sample stands for; none stretches across a gap in the log."""
    steps = np.diff(level)
    if not len(steps):
        return level, level
    nearby = np.lib.stride_tricks.sliding_window_view(np.pad(steps, 2, mode="reflect"), 5)
    usual = np.maximum(np.median(nearby, axis=1), np.median(steps))
    half = np.where(steps > 5 * usual, usual, steps) / 2
    return level - np.append(half[0], half), level + np.append(half, half[-1])


def _integrate(tops: Array, bases: Array, values: Array, edges: Array) -> Array:
    """The integral of a blocky log between each pair of neighbouring `edges`."""
    below = np.cumsum(values * (bases - tops))
    running = np.column_stack([np.append(0, below[:-1]), below]).ravel()
    knots = np.maximum.accumulate(np.column_stack([tops, bases]).ravel())
    return np.diff(np.interp(edges, knots, running))
