"""Backus averaging: the VTI medium that thin isotropic layers make for a long wave.

After Backus, "Long-wave elastic anisotropy produced by horizontal layering".
"""

from typing import NamedTuple

import numpy as np

from rockcube.quantities import Array


class LayeredMedium(NamedTuple):
    """Vertical velocities (m/s), density (g/cm³), Thomsen's epsilon and delta, and eta."""

    vp: Array
    vs: Array
    density: Array
    epsilon: Array
    delta: Array
    eta: Array


def backus_average(vp: Array, vs: Array, density: Array, thickness: Array) -> LayeredMedium:
    """Average a stack of solid layers, which lie along the last axis.

    >>> import numpy as np
    >>> stack = [5000.0, 3000.0], [3000.0, 1400.0], [2.6, 2.3], [1.0, 1.0]
    >>> round(float(backus_average(*map(np.array, stack)).epsilon), 2)
    0.18
    """
    terms = _terms(vp, vs, density)
    return _medium((terms * thickness).sum(axis=-1) / np.sum(thickness, axis=-1))


def running_backus_average(
    depth: Array, vp: Array, vs: Array, density: Array, window: float
) -> LayeredMedium:
    """Average a log over `window` metres around each sample. All shapes are (samples,).

    `depth` must rise, but need not be regular. Gaps in the log, whether NaN or missing rows,
    carry no weight, and the result is NaN where the log is.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        terms = _terms(vp, vs, density)
        logged = np.isfinite(terms).all(axis=0)
        step = np.gradient(depth)
        thickness = np.where(logged, np.minimum(step, 3 * np.median(step)), 0.0)
        weighted = np.vstack([np.where(logged, terms, 0.0) * thickness, thickness])
        totals = np.pad(np.cumsum(weighted, axis=1), ((0, 0), (1, 0)))
        first = np.searchsorted(depth, depth - window / 2, side="left")
        last = np.searchsorted(depth, depth + window / 2, side="right")
        sums = totals[:, last] - totals[:, first]
        return _medium(np.where(logged, sums[:-1] / sums[-1], np.nan))


def _terms(vp: Array, vs: Array, density: Array) -> Array:
    """The five quantities that average linearly with thickness."""
    p_modulus = density * np.asarray(vp, dtype=float) ** 2
    shear = density * np.asarray(vs, dtype=float) ** 2
    lame = p_modulus - 2 * shear
    plate = p_modulus - lame**2 / p_modulus
    return np.stack([1 / p_modulus, 1 / shear, lame / p_modulus, plate, density])


def _medium(means: Array) -> LayeredMedium:
    p_compliance, shear_compliance, lame_ratio, plate, density = means
    c33, c55 = 1 / p_compliance, 1 / shear_compliance
    c13 = lame_ratio * c33
    c11 = plate + lame_ratio**2 * c33
    epsilon = (c11 - c33) / (2 * c33)
    delta = ((c13 + c55) ** 2 - (c33 - c55) ** 2) / (2 * c33 * (c33 - c55))
    eta = (epsilon - delta) / (1 + 2 * delta)
    vp, vs = np.sqrt(c33 / density), np.sqrt(c55 / density)
    return LayeredMedium(vp, vs, density, epsilon, delta, eta)
