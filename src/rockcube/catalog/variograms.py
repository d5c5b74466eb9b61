"""Vertical variograms with a sill of one: measured, fitted, and turned into correlated noise."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rockcube.quantities import Array

SHAPES = ("exponential", "spherical")
MOST_LAGS = 60


@dataclass(frozen=True)
class Variogram:
    shape: str
    range: float
    """Where the correlation ends (spherical) or has fallen to 5% (exponential), m."""
    lags: tuple[float, ...] = ()
    """Of the experimental variogram, m; empty for a layer in which nothing varies."""
    experimental: tuple[float, ...] = ()

    def fitted(self, lags: Array) -> Array:
        """The model's semivariance at `lags`, m."""
        return 1 - correlation(self.shape, np.asarray(lags) / self.range)


def correlation(shape: str, distance: Array) -> Array:
    """The correlation at a `distance` given in ranges."""
    if shape == "exponential":
        return np.exp(-3 * distance)
    within = np.minimum(distance, 1)
    return 1 - 1.5 * within + 0.5 * within**3


def fit_variogram(residuals: Array, step: float, shape: str | None = None) -> Variogram:
    """One variogram for the columns of `residuals` (samples, properties), `step` m apart.

    Each column is scaled to unit variance. With no `shape`, the better fit is taken.
    """
    count = len(residuals)
    if count < 2 or not residuals.size:
        return Variogram(shape or SHAPES[0], step)
    scaled = residuals / residuals.std(axis=0, ddof=1)
    gaps = np.unique(np.geomspace(1, count // 2, MOST_LAGS).round().astype(int))
    measured = np.array([np.mean((scaled[gap:] - scaled[:-gap]) ** 2) / 2 for gap in gaps])
    # Short lags have the most independent pairs, and decide how a simulation looks.
    weights = (count - gaps) / gaps
    ranges = np.geomspace(0.5, count, 200)
    errors = {
        name: (1 - correlation(name, gaps / ranges[:, None]) - measured) ** 2 @ weights
        for name in ([shape] if shape else SHAPES)
    }
    best = min(errors, key=lambda name: errors[name].min())
    reach = float(ranges[errors[best].argmin()] * step)
    return Variogram(best, reach, tuple((gaps * step).tolist()), tuple(measured.tolist()))


@lru_cache(maxsize=1024)
def vertical_factor(shape: str, reach: float, count: int) -> Array:
    """The lower Cholesky factor of the correlation of `count` samples; `reach` is in samples."""
    position = np.arange(count)
    by_lag = correlation(shape, position / reach)
    by_lag[by_lag < 1e-12] = 0
    factor = np.linalg.cholesky(by_lag[np.abs(position[:, None] - position)])
    factor[np.abs(factor) < 1e-12] = 0  # denormal numbers would slow every product
    factor.flags.writeable = False
    return factor
