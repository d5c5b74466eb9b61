"""Telling a zero that was recorded from one that stands for no data."""

import numpy as np

from rockcube.quantities import Array

_SHORTEST_MUTE = 5  # zeros in a row, inside a trace; integer data has shorter runs by chance
_QUIET = 1e-3  # of a gather's peak
_QUIET_COUNTS = 4  # in whole-number data, where a weak amplitude rounds to zero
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
    end of its trace, unless the whole gather is quiet there: that is rock without contrast.
    """
    mark_nulls(gathers)
    for index in zip(*np.nonzero(gathers[..., 0] == gathers[..., -1]), strict=True):
        if not np.ptp(gathers[index]):
            gathers[index] = np.nan
    zero = gathers == 0
    if zero.any():
        affected = np.flatnonzero(zero.any(axis=(1, 2)))
        part, zero = gathers[affected], zero[affected]
        envelope = np.nan_to_num(np.fmax.reduce(np.abs(part), axis=1, keepdims=True))
        mutes = long_runs(zero) & ~_mere_silence(zero, envelope)
        recorded = envelope > 0
        part[np.where(recorded, mutes, ~recorded.any(axis=2, keepdims=True))] = np.nan
        gathers[affected] = part
    return gathers


def _mere_silence(zero: Array, envelope: Array) -> Array:
    """The runs of `zero` throughout which the gather's largest amplitude is slight too."""
    is_whole = (envelope == np.rint(envelope)).all(axis=2, keepdims=True)
    floor = np.maximum(_QUIET * envelope.max(axis=2, keepdims=True), _QUIET_COUNTS * is_whole)
    silence = np.zeros_like(zero)
    doubtful = np.nonzero((zero & ((envelope > 0) & (envelope <= floor))).any(axis=2))
    if len(doubtful[0]):
        zeros = np.pad(zero[doubtful], [(0, 0), (1, 0)])  # so that no run joins two traces
        runs = np.cumsum(~zeros).reshape(zeros.shape)[:, 1:]
        loud = zeros[:, 1:] & (envelope > floor)[doubtful[0], 0]
        silence[doubtful] = np.bincount(runs[loud], minlength=runs[-1, -1] + 1)[runs] == 0
    return silence


def long_runs(zero: Array) -> Array:
    """The runs of True along the last axis that are long, or that reach an end."""
    samples, reach = zero.shape[-1], _SHORTEST_MUTE - 1
    padded = np.pad(zero, [(0, 0)] * (zero.ndim - 1) + [(reach, reach)], constant_values=True)
    starts = np.logical_and.reduce([padded[..., k : k + samples + reach] for k in range(reach + 1)])
    return np.logical_or.reduce([starts[..., k : k + samples] for k in range(reach + 1)])
