"""Ordinary kriging between wells, level by level, where each level has its own set of wells.

gstools solves for one set of points at a time. A background has a set for every level, and is
asked for again without each well, so the dual form is kept here (Chilès and Delfiner,
"Geostatistics: Modeling Spatial Uncertainty").
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rockcube.quantities import Array

_RANGES = 2.0 ** np.arange(-4, 4.1, 0.5)  # as multiples of the wells' median distance apart
_NUGGETS = np.array([0.005, 0.01, 0.02, 0.04, 0.08, 0.15, 0.25, 0.4, 0.6, 0.8])
_USUAL_RANGE, _USUAL_NUGGET, _DOUBT = 1.0, 0.1, 1.0  # the prior; the last is of their logarithms
_MOST_SETS = 8  # of wells, in the likelihood


@dataclass(frozen=True)
class Variogram:
    """Exponential, with a sill of 1. All curves share it, so that their mixtures stay rocks."""

    range: float
    """The distance over which the correlation falls by a factor e."""
    nugget: float
    """The share of the sill by which a well differs from the rock right beside it."""

    def covariance(self, these: Array, those: Array) -> Array:
        """(these, those), from places that are (count, 2). It leaves out the nugget."""
        return (1 - self.nugget) * np.exp(_distances(these, those) / -self.range)

    def inverses(self, places: Array, confidence: Array) -> list[Array]:
        """Of the kriging system, (wells + 1, wells + 1), for each of `confidence`, (sets, wells).

        A well's confidence is 1 where it is logged. Towards 0 its error grows without limit.
        """
        matrix = np.pad(self.covariance(places, places), (0, 1), constant_values=1)
        matrix[-1, -1] = 0
        errors = np.pad(self.nugget + 1 / confidence.astype(float) - 1, ((0, 0), (0, 1)))
        return [np.linalg.inv(matrix + np.diag(own)) for own in errors]

    def variance(self, cells: Array, places: Array) -> Array:
        """(cells,): of the error in predicting a new well there, as a share of the sill."""
        return self.variance_from(places)(cells)

    def variance_from(self, places: Array) -> Callable[[Array], Array]:
        """`variance` as a function of the cells, for which the system is solved only once."""
        inverse = self.inverses(places, np.ones((1, len(places))))[0]

        def variance(cells: Array) -> Array:
            sides = np.column_stack([self.covariance(cells, places), np.ones(len(cells))])
            return 1 - np.sum(sides @ inverse * sides, axis=1)

        return variance


class Kriging:
    """The systems of all levels, for `confidence` of (wells, levels). Like levels share one."""

    def __init__(self, variogram: Variogram, places: Array, confidence: Array) -> None:
        sets, set_at = np.unique(confidence.T, axis=0, return_inverse=True)
        self._inverses = variogram.inverses(places, sets)
        self._set_at = set_at.ravel()

    def coefficients(self, values: Array) -> Array:
        """(wells + 1, levels), from (wells, levels). They multiply the covariances and a 1."""
        result = np.empty((len(values) + 1, values.shape[1]))
        for number, inverse in enumerate(self._inverses):
            levels = self._set_at == number
            result[:, levels] = inverse[:, :-1] @ values[:, levels]
        return result

    def without(self, coefficients: Array, well: int) -> Array:
        """The `coefficients` that the other wells would have had alone."""
        column = np.array([inverse[well] for inverse in self._inverses])[self._set_at].T
        return coefficients - column * (coefficients[well] / column[well])


def fit_variogram(places: Array, values: Array, independent: float, cell: float) -> Variogram:
    """From `values` of (wells, curves, levels), which are NaN where a well is not logged.

    It is the mean of all candidates' logarithms, weighted by their restricted likelihood and a
    prior, which two wells leave as it is. A level is worth `independent` of an independent sample,
    and `cell` is the least distance that the survey resolves.
    """
    apart = _distances(places, places)[np.triu_indices(len(places), 1)]
    usual = max(float(np.median(apart)) if len(apart) else 0.0, 4 * cell)
    candidates = np.array(np.meshgrid(usual * _RANGES, _NUGGETS)).reshape(2, -1)
    prior = np.log(candidates / [[usual * _USUAL_RANGE], [_USUAL_NUGGET]]) / _DOUBT
    score = -0.5 * np.sum(prior**2, axis=0)
    if groups := _common_levels(values):
        score += independent * np.array(
            [_likelihood(Variogram(*pair), places, groups) for pair in candidates.T]
        )
    mean = np.average(np.log(candidates), axis=1, weights=np.exp(score - score.max()))
    return Variogram(*np.exp(mean).tolist())


def _common_levels(values: Array) -> list[tuple[Array, Array, int]]:
    """The most telling sets of three or more wells that are logged at the same levels.

    Each has its wells, the products of their differences from its first, (curves, n − 1, n − 1),
    and its number of levels. Curves in which the wells do not differ are dropped.
    """
    sets, set_at, counts = np.unique(
        np.isfinite(values).all(axis=1).T, axis=0, return_inverse=True, return_counts=True
    )
    worth = counts * (sets.sum(axis=1) - 2)
    groups = []
    for number in np.argsort(-worth)[: min(_MOST_SETS, np.sum(worth > 0))]:
        own = values[sets[number]][..., set_at.ravel() == number].astype(float)
        differences = (own[1:] - own[0]).swapaxes(0, 1)
        products = differences @ differences.swapaxes(1, 2)
        groups.append((np.flatnonzero(sets[number]), products, int(counts[number])))
    differs = sum(np.einsum("cii->c", g[1]) for g in groups) > 1e-6 * np.ones(values.shape[1])
    return [(wells, p[differs], count) for wells, p, count in groups] if differs.any() else []


def _likelihood(
    variogram: Variogram, places: Array, groups: list[tuple[Array, Array, int]]
) -> float:
    """The logarithm, for an average curve, with each level's mean and each curve's sill unknown."""
    whole = variogram.covariance(places, places) + variogram.nugget * np.eye(len(places))
    misfit, volume, freedom = np.zeros(len(groups[0][1])), 0.0, 0
    for wells, products, levels in groups:
        own = whole[np.ix_(wells, wells)]
        of_differences = own[1:, 1:] - own[:1, 1:] - own[1:, :1] + own[0, 0]
        misfit += np.sum(np.linalg.inv(of_differences) * products, axis=(1, 2))
        volume += levels * np.linalg.slogdet(of_differences)[1]
        freedom += levels * (len(wells) - 1)
    return -0.5 * float(volume + freedom * np.log(misfit).mean())


def _distances(these: Array, those: Array) -> Array:
    across, along = (these[:, None, k] - those[:, k] for k in range(2))
    return np.sqrt(across**2 + along**2)
