"""The compiled loops that move and filter traces. None reads beyond a trace's ends."""

import numpy as np

from rockcube.physics.compiled import compiled
from rockcube.quantities import Array

_HALF, _BITS = 4, 6
_FRACTIONS = 1 << _BITS  # of a sample


def _sinc_table() -> Array:
    """(fractions, taps): interpolators that are within 1% up to 0.6 of the Nyquist frequency."""
    distance = np.arange(1 - _HALF, _HALF + 1) - np.arange(_FRACTIONS)[:, None] / _FRACTIONS
    taps = np.sinc(distance) * np.i0(4.5 * np.sqrt(1 - (distance / _HALF) ** 2))
    return (taps / taps.sum(axis=1, keepdims=True)).astype(np.float32)


_SINC = _sinc_table()


@compiled(fastmath=True)
def remove_moveout(gathers: Array, far: Array, reach: Array, scales: Array) -> Array:
    """Move each angle of (gathers, angles, samples) up by its `reach` times `far`, in samples.

    What would come from beyond the window is copied from the next nearer angle, at its `scales`.
    """
    count, angles, samples = gathers.shape
    result = np.empty_like(gathers)
    padded, positions = np.zeros(samples + 2 * _HALF, np.float32), np.empty(samples, np.int32)
    middle, last, half = padded[_HALF - 1 :], (samples - 1) * _FRACTIONS, np.float32(0.5)
    for g in range(count):
        for a in range(angles):
            trace, out, late, share = gathers[g, a], result[g, a], far[g], np.float32(reach[a])
            for s in range(samples):
                middle[s] = trace[s]
            for s in range(samples):
                positions[s] = (np.float32(s) + share * late[s]) * np.float32(_FRACTIONS) + half
            for s in range(samples):
                # Unsigned indices spare the check for negative ones, which would double the time.
                inside = min(max(positions[s], 0), last)
                first, fraction = np.uint64(inside >> _BITS), np.uint64(inside & (_FRACTIONS - 1))
                total = np.float32(0)
                for k in range(2 * _HALF):
                    total += _SINC[fraction, k] * padded[first + np.uint64(k)]
                out[s] = total
            for s, inwards in ((0, 1), (samples - 1, -1)):
                while a and 0 <= s < samples and abs(2 * positions[s] - last) > last + _FRACTIONS:
                    out[s] = result[g, a - 1, s] * scales[a] / scales[a - 1]
                    s += inwards
    return result


@compiled(fastmath=True)
def add_shifted(target: Array, source: Array, lags: Array, weights: Array) -> None:
    """Add `weights` times `source`, moved up by `lags`, to `target`: (gathers, angles, samples).

    `lags` and `weights` are (gathers, samples). All angles share them, so they are made into one
    filter that varies down the trace, which the processor applies to many samples at once.
    """
    count, angles, samples = source.shape
    most = int(np.abs(lags).max()) + _HALF + 2
    width = -(-samples // 64) * 64  # so that no loop ends on single samples
    taps, total = np.empty((2 * most + 4, width), np.float32), np.empty(width, np.float32)
    padded = np.zeros(width + len(taps), np.float32)
    for g in range(count):
        taps[:] = 0
        low, high = len(taps), 0
        for s in range(samples):
            position = int((lags[g, s] + most) * _FRACTIONS + 0.5)
            first, fraction = position // _FRACTIONS + 1 - _HALF, position % _FRACTIONS
            low, high = min(low, first), max(high, first + 2 * _HALF)
            for k in range(2 * _HALF):
                taps[first + k, s] = weights[g, s] * _SINC[fraction, k]
        for a in range(angles):
            trace, out, middle = source[g, a], target[g, a], padded[most:]
            for s in range(most):
                padded[s], middle[samples + s] = trace[0], trace[-1]
            for s in range(samples):
                middle[s] = trace[s]
            total[:] = 0
            for k in range(low, high, 3):
                one, two, three, moved = taps[k], taps[k + 1], taps[k + 2], padded[k:]
                for s in range(width):
                    total[s] += one[s] * moved[s] + two[s] * moved[s + 1] + three[s] * moved[s + 2]
            for s in range(samples):
                out[s] += total[s]
