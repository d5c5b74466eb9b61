"""The Gaussian description of one layer, and draws from it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rockcube.catalog.calibrated import INDICES
from rockcube.catalog.variograms import Variogram, fit_variogram, vertical_factor
from rockcube.quantities import PETROPHYSICAL, Array

VARIABLES = PETROPHYSICAL + INDICES
CONSTANT = 1e-6
"""A variable that scatters less than this about its trend is simulated as the trend itself."""
TRIES = 8


@dataclass(frozen=True)
class Layer:
    """Vectors and matrices are in the order of `VARIABLES`."""

    top: float
    """True vertical depth of the first sample, m."""
    samples: int
    facies: int
    """The class of the layer's mean."""
    reservoir: bool
    mean: tuple[float, ...]
    change: tuple[float, ...]
    """Of the linear trend, from the layer's top to its base."""
    covariance: tuple[tuple[float, ...], ...]
    """Of the scatter about the trend."""
    variogram: Variogram

    def stretched(self, thickness: float) -> int:
        """The number of samples when the reservoir is `thickness` times as thick."""
        return max(1, round(self.samples * thickness)) if self.reservoir else self.samples

    def trend(self, count: int) -> Array:
        """The trend stretched over `count` samples: (count, variables)."""
        return np.array(self.mean) + np.outer(_position(count), self.change)

    @cached_property
    def factor(self) -> Array:
        """The lower Cholesky factor of the covariance, with zeros for constant variables."""
        covariance = np.array(self.covariance)
        spread = np.sqrt(np.diag(covariance))
        scale = np.where(spread > 0, spread, 1)
        correlation = covariance / np.outer(scale, scale)
        np.fill_diagonal(correlation, 1 + 1e-9)  # logs computed from each other are collinear
        return spread[:, None] * np.linalg.cholesky(correlation)


def describe_layer(
    values: Array, top: float, step: float, facies: int, reservoir: bool, shape: str | None
) -> Layer:
    """Fit the trend, covariance and variogram of `values` (samples, variables), `step` m apart."""
    count = len(values)
    position, mean = _position(count), values.mean(axis=0)
    change = position @ (values - mean) / max(position @ position, 1e-12)
    residuals = values - mean - np.outer(position, change)
    varies = residuals.std(axis=0) > CONSTANT
    residuals = residuals * varies
    covariance = residuals.T @ residuals / count
    # The indices are mostly the noise of the sonic tools, and would shorten the range.
    shaping = varies & (np.arange(varies.size) < len(PETROPHYSICAL))
    variogram = fit_variogram(residuals[:, shaping if shaping.any() else varies], step, shape)
    return Layer(
        top, count, facies, reservoir,
        tuple(mean.tolist()), tuple(change.tolist()), tuple(map(tuple, covariance.tolist())),
        variogram,
    )  # fmt: skip


def draw_layer(
    trend: Array,
    factor: Array,
    variogram: Variogram,
    step: float,
    bounds: Array,
    rng: np.random.Generator,
) -> Array:
    """A Gaussian simulation about `trend` (samples, variables), within `bounds` (2, variables).

    The covariance is the Kronecker product of the vertical correlation and factor·factorᵀ. Its
    Cholesky factor is the product of theirs, so it is never formed. A draw that leaves the bounds
    is rejected, but only `TRIES` times: a log that rests on a bound, as sw does on 1, would never
    pass. Then a draw is clipped, which puts samples on the bound as the real log has them.
    """
    low, high = bounds
    trend = np.clip(trend, low, high)
    if not factor.any():
        return trend
    vertical = vertical_factor(variogram.shape, variogram.range / step, len(trend))
    for batch in (1, TRIES - 1):
        draws = trend + vertical @ rng.standard_normal((batch, *trend.shape)) @ factor.T
        inside = ((draws >= low) & (draws <= high)).all(axis=(1, 2))
        if inside.any():
            return draws[inside.argmax()]
    return np.clip(draws[0], low, high)


def _position(count: int) -> Array:
    """The middle of each sample, from −½ at the layer's top to ½ at its base."""
    return (np.arange(count) + 0.5) / count - 0.5
