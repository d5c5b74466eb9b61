"""Spurious log samples: values that no rock has, and spikes thinner than a tool can resolve."""

from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rockcube.quantities import CURVES, PETROPHYSICAL, Array
from rockcube.wells.well import Well

POSSIBLE = {
    "porosity": (-0.05, 0.8),
    "vshale": (-0.2, 1.2),
    "sw": (-0.05, 1.5),
    "vp": (900.0, 8000.0),
    "vs": (80.0, 5000.0),
    "density": (1.05, 3.5),
}
"""Fractions a little past 0 or 1 are ordinary scatter of a petrophysical analysis, and clipped."""
MIN_VP_VS = 1.2
SMALLEST_SPIKE = {"porosity": 0.1, "vshale": 0.4, "sw": 0.5, "vp": 0.15, "vs": 0.2, "density": 0.1}
"""Absolute for the fractions, and relative for the elastic logs."""
SPIKE_WINDOW = 1.0  # m
COARSEST_STEP = 0.5  # m; in coarser logs a single sample may be a real bed
LONGEST_REPAIR = 2.0  # m


def clean_logs(well: Well) -> tuple[Well, dict[str, Array]]:
    """The well with spurious samples corrected, and for each curve True where they were.

    Short runs are interpolated from their neighbours, and longer ones become NaN.
    """
    step = depth_step(well.depth)
    curves = {name: np.asarray(well.curves[name], dtype=float) for name in CURVES}
    flags = {
        name: (curves[name] < low) | (curves[name] > high) for name, (low, high) in POSSIBLE.items()
    }
    if step <= COARSEST_STEP:
        for name in CURVES:
            values = np.where(flags[name], np.nan, curves[name])
            flags[name] |= find_spikes(
                values, step, SMALLEST_SPIKE[name], name not in PETROPHYSICAL
            )
    flags["vs"] |= ~flags["vp"] & (curves["vp"] < MIN_VP_VS * curves["vs"])
    curves = {name: _repair(curves[name], flags[name], step) for name in CURVES}
    curves |= {name: np.clip(curves[name], 0, 1) for name in PETROPHYSICAL}
    return replace(well, curves=curves), flags


def depth_step(depth: Array) -> float:
    """The usual vertical distance between samples, m."""
    steps = np.abs(np.diff(depth))
    steps = steps[steps > 0]
    return float(np.median(steps)) if steps.size else 1.0


def nearest_known(known: Array) -> tuple[Array, Array]:
    """For each sample, the position of the last True at or before it and the first at or after.

    Samples run along the first axis. Where there is none, the position is −1 or the length.
    """
    position = np.arange(len(known)).reshape(-1, *[1] * (known.ndim - 1))
    before = np.maximum.accumulate(np.where(known, position, -1))
    after = np.minimum.accumulate(np.where(known, position, len(known))[::-1])[::-1]
    return before, after


def running_median(values: Array, window: float) -> tuple[Array, Array]:
    """The median over about `window` samples, and the scatter about it; NaN where not logged."""
    median, scatter = np.full((2, values.size), np.nan)
    logged, half = np.flatnonzero(np.isfinite(values)), int(np.clip(round(window / 2), 2, 25))
    if logged.size > 2 * half:
        windows = sliding_window_view(np.pad(values[logged], half, mode="reflect"), 2 * half + 1)
        # Sorting short rows is several times as fast as np.median.
        median[logged] = np.sort(windows)[:, half]
        scatter[logged] = 1.4826 * np.sort(np.abs(windows - median[logged, None]))[:, half]
    return median, scatter


def find_spikes(values: Array, step: float, smallest: float, relative: bool = False) -> Array:
    """Hampel's test: far from the running median, measured in the running scatter."""
    median, scatter = running_median(values, SPIKE_WINDOW / step)
    return np.abs(values - median) > np.maximum(5 * scatter, smallest * (median if relative else 1))


def _repair(values: Array, flagged: Array, step: float) -> Array:
    good = np.isfinite(values) & ~flagged
    repaired = np.where(good, values, np.nan)
    before, after = nearest_known(good)
    short = after - before - 1 <= max(LONGEST_REPAIR / step, 1)
    mend = np.flatnonzero(flagged & short & (before >= 0) & (after < values.size))
    if mend.size:
        repaired[mend] = np.interp(mend, np.flatnonzero(good), values[good])
    return repaired
