"""Telling a zero that was recorded from one that stands for no data."""

import numpy as np

from rockcube.quantities import Array

_SHORTEST_MUTE = 5  # zeros in a row, inside a trace; integer data has shorter runs by chance
_LARGEST_AMPLITUDE = 1e29  # programs write 1e30 and the like for a null
_NULLS = (-999.25, -9999.25)  # when no amplitude is lower


def mark_nulls(traces: Array) -> Array:
    """Set the numbers that programs write for no value to NaN, in place."""
    least, most = traces.min(initial=0), traces.max(initial=0)
    if not -_LARGEST_AMPLITUDE < least <= most < _LARGEST_AMPLITUDE:
        traces[np.abs(traces) > _LARGEST_AMPLITUDE] = np.nan
        least = np.fmin.reduce(traces, axis=None, initial=0)
    if least in _NULLS:
        traces[traces == least] = np.nan
    return traces


def mark_missing(gathers: Array) -> Array:
    """Set dead traces, mutes and nulls of (gathers, angles, samples) to NaN, in place.

    A trace of one constant value is dead. A run of zeros is a mute if it is long or reaches an
    end of its trace, except where the whole gather is zero: that is rock without contrast.
    """
    mark_nulls(gathers)
    for index in zip(*np.nonzero(gathers[..., 0] == gathers[..., -1]), strict=True):
        if not np.ptp(gathers[index]):
            gathers[index] = np.nan
    zero = gathers == 0
    if zero.any():
        affected = np.flatnonzero(zero.any(axis=(1, 2)))
        part, zero = gathers[affected], zero[affected]
        recorded = (~zero & ~np.isnan(part)).any(axis=1, keepdims=True)
        part[np.where(recorded, long_runs(zero), ~recorded.any(axis=2, keepdims=True))] = np.nan
        gathers[affected] = part
    return gathers


def long_runs(zero: Array) -> Array:
    """The runs of True along the last axis that are long, or that reach an end."""
    samples, reach = zero.shape[-1], _SHORTEST_MUTE - 1
    padded = np.pad(zero, [(0, 0)] * (zero.ndim - 1) + [(reach, reach)], constant_values=True)
    starts = np.logical_and.reduce([padded[..., k : k + samples + reach] for k in range(reach + 1)])
    return np.logical_or.reduce([starts[..., k : k + samples] for k in range(reach + 1)])
