"""Slow lateral changes of gain, measured above and below the reservoir.

Rocks also change sideways, but not alike at every level. So the rest of the window is cut into an
upper and a lower half, and how far the two disagree says how much of a change to believe.
"""

import warnings
from dataclasses import dataclass

import numpy as np

from rockcube.conditioning.character import Character
from rockcube.conditioning.lattice import smooth_peaks
from rockcube.quantities import Array

FEWEST_KNOTS = 4
_WIDTH = 0.8  # nodes
_OUTLIER = 0.25  # nepers from a trace's median, beyond which a level counts no further
_LARGEST = np.log(4.0)


@dataclass(frozen=True)
class Gain:
    factors: Array
    """(node rows, node columns): the seismic is this much stronger than is usual."""
    size: float
    """The change that both halves show over at least 2% of the survey, as the log of a factor."""
    error: float
    """The standard error of such a change, from how far the single levels differ from it."""
    outside: bool
    """Whether horizons kept the reservoir out of the measurement."""


def measure_gain(powers: Array, character: Character, reservoir: Array | None) -> Gain:
    """From the signal's `powers`, (node rows, node columns, knots), which are zero where dead.

    `reservoir` is its top and base at each node, in samples. Without it, only the median down
    each trace keeps an anomaly out.
    """
    levels = np.where(powers > 0, 0.5 * np.log(np.maximum(powers, 1e-30)), np.nan)
    parts = [] if reservoir is None else _outside(levels, character, *reservoir)
    outside = bool(parts) and sum(part.shape[-1] for part in parts) >= FEWEST_KNOTS
    known = np.isfinite(levels).sum(axis=-1) >= FEWEST_KNOTS
    if not known.any():
        return Gain(np.ones(known.shape, np.float32), 0.0, 0.0, outside)
    whole = _halves(levels)
    measured = np.concatenate(parts, axis=-1) if outside else levels
    upper, lower = _halves(measured) if outside else whole
    mean, doubt = (upper + lower) / 2, np.mean((upper - lower)[known] ** 2) / 4
    # A true shadow dims the whole window. So the reservoir may veto a change, but never cause one.
    witness = 1.2 * np.mean(whole, axis=0)
    believed = _agreed(mean**3 / (mean**2 + doubt + 1e-12), witness)
    shared = np.abs(_agreed(_agreed(upper, lower), witness))
    factors = np.exp(believed.clip(-_LARGEST, _LARGEST)).astype(np.float32)
    size = float(np.quantile(shared[known], 0.98))
    return Gain(factors, size, _standard_error(measured), outside)


def _changes(levels: Array) -> tuple[Array, Array]:
    """How far each level is from its usual value, and the median of that down each trace."""
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # dead nodes
        changes = levels - np.nanmedian(levels, axis=(0, 1))
        return changes, np.nanmedian(changes, axis=-1, keepdims=True)


def _standard_error(levels: Array) -> float:
    """Of the mean change down a trace, if each level's rocks change on their own."""
    own = np.subtract(*_changes(levels))
    if not (known := np.isfinite(own)).any():
        return 0.0
    scatter = np.median(np.abs(smooth_peaks(own, known.astype(float), _WIDTH)[known])) / 0.6745
    return float(scatter / np.sqrt(levels.shape[-1]))


def _halves(levels: Array) -> list[Array]:
    """Smooth maps of how far the upper and the lower `levels` are from their usual ones."""
    changes, middle = _changes(levels)
    changes = np.clip(changes, middle - _OUTLIER, middle + _OUTLIER)
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        halves = [np.nanmean(half, axis=-1) for half in np.array_split(changes, 2, axis=-1)]
    maps = [smooth_peaks(half, np.isfinite(half).astype(float), _WIDTH) for half in halves]
    return [values - np.median(values) for values in maps]


def _agreed(first: Array, second: Array) -> Array:
    """The one nearer to zero, or zero where they differ in sign."""
    return np.median([first, second, np.zeros_like(first)], axis=0)


def _outside(levels: Array, character: Character, top: Array, base: Array) -> list[Array]:
    """The levels at steps of a period above `top` and below `base`, so that they follow beds."""
    knots, steps = character.knots, character.period * np.arange(1, len(character.knots))
    parts = []
    for samples in (top[..., None] - steps[::-1], base[..., None] + steps):
        position = np.interp(samples, knots, np.arange(len(knots)))
        above = np.minimum(position.astype(int), len(knots) - 2)
        first, second = (np.take_along_axis(levels, above + k, -1) for k in (0, 1))
        inside = (samples >= 0) & (samples <= knots[-1])
        values = np.where(inside, first + (position - above) * (second - first), np.nan)
        parts.append(values[..., inside.mean(axis=(0, 1)) > 0.5])
    return parts
