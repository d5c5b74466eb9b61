"""Uncertainty bands: how far below and above its estimate a property may lie, at each sample.

Each half of a band is a sum, with weights that are never negative, of local signs of error. The
weights minimise the pinball loss of errors that were measured at wells.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rockcube.geology.kriging import Variogram
from rockcube.physics.convolution import difference, smooth
from rockcube.quantities import Array

DECILE = 1.2816  # standard deviations from the median of a normal distribution to its q90
_REMOTEST = 3.0  # wells that stand close together say little of how the error grows beyond them


@dataclass(frozen=True)
class Signs:
    """Turns estimates into signs of error, each in units of its property's spread in the logs."""

    period: float
    """Of the wavelet, in samples."""
    extremes: Array
    """(properties, 2): low and high values of the logs."""

    def of(self, estimates: Array, background: Array) -> Array:
        """From (properties, ..., samples) to (properties, signs, ..., samples)."""
        low, high = self.extremes.T.astype(np.float32).reshape(2, -1, *[1] * (estimates.ndim - 1))
        value, smoothed = ((v - low) / (high - low) for v in (estimates, background))
        signs = np.empty((len(value), 9, *value.shape[1:]), np.float32)
        departure = value - smoothed
        # The noise is everywhere.
        signs[:, 0] = 0.25
        # Beds too thin for the wavelet hide where this property, or any, changes quickly.
        signs[:, 1] = smooth(np.abs(difference(value)), self.period / 4) * (self.period / 2)
        signs[:, 2] = signs[:, 1].mean(axis=0)
        # Damping leaves out a part of every departure from the background.
        signs[:, 3] = smooth(np.abs(departure), self.period / 2) * 2
        signs[:, 4] = np.abs(departure) * 2
        # There is room to be wrong towards what the logs met, and most where rocks are mixed.
        value, smoothed = value.clip(0, 1), smoothed.clip(0, 1)
        signs[:, 5], signs[:, 6] = value / 2, (1 - value) / 2
        signs[:, 7], signs[:, 8] = (2 * v * (1 - v) for v in (value, smoothed))
        return signs


@dataclass(frozen=True)
class Nearness:
    """Bands are calibrated with wells left out, and follow the kriging variance from there."""

    places: Array
    """(wells, 2): each well's row and column, times `spacing`."""
    spacing: tuple[float, float]
    at_well: Array
    """(properties,): the squared error with a well in place, as a share of that without it."""
    variogram: Variogram
    left_out: float
    """The kriging variance at the wells while they were left out."""

    def narrowing(self, rows: Array, columns: Array) -> Array:
        """(properties, cells, 1): the squared error is a straight line in the kriging variance."""
        variance_at, in_place = self._kriging
        variance = variance_at(np.column_stack([rows, columns]) * self.spacing)
        remote = (variance - in_place) / max(self.left_out - in_place, 1e-9)
        share = self.at_well[:, None] + (1 - self.at_well[:, None]) * remote.clip(0, _REMOTEST)
        return np.sqrt(share, dtype=np.float32)[..., None]

    @cached_property
    def _kriging(self) -> tuple[Callable[[Array], Array], float]:
        """The variance as a function of place, and its mean at the wells."""
        variance_at = self.variogram.variance_from(self.places)
        return variance_at, float(variance_at(self.places).mean())


@dataclass(frozen=True)
class Bands:
    signs: Signs
    weights: Array
    """(properties, 2, signs): for the half below the estimate, and the half above."""
    correlation: Array
    """(properties, properties): of the errors."""
    lengths: Array
    """(2,): the distances, down in samples and across in traces, over which errors are alike."""
    nearness: Nearness

    def quantiles(
        self, estimates: Array, background: Array, cells: Sequence[Array]
    ) -> tuple[Array, Array]:
        """q10 and q90 of (properties, traces, samples), whose rows and columns are `cells`."""
        signs = self.signs.of(estimates, background)
        halves = self.weights.astype(np.float32) @ signs.reshape(*signs.shape[:2], -1)
        halves = halves.swapaxes(0, 1).reshape(2, *estimates.shape)
        below, above = halves * self.nearness.narrowing(*cells)
        return np.maximum(estimates - below, 0), np.minimum(estimates + above, 1)
