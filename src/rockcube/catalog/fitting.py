"""The most probable constants of one rock-physics model, given logs, and their uncertainty."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from rockcube.catalog.constants import Prior
from rockcube.catalog.rock import RockModel
from rockcube.physics.minerals import Values
from rockcube.quantities import ELASTIC, Array

FIRST_SCATTER = {"vp": 0.05, "vs": 0.08, "density": 0.02}
"""Relative scatter assumed of each log until a first fit has measured it."""
LEAST_SCATTER = 0.002
OUTLIER = 3.0
"""Beyond this many standard deviations a residual counts linearly, not squared."""


class Fit(NamedTuple):
    model: RockModel
    cost: float
    """The negative logarithm of the posterior, comparable between fits to the same logs."""
    free: tuple[str, ...]
    covariance: Array
    """Of the free constants, each in units of its prior's spread."""


def fit_model(
    start: RockModel, priors: dict[str, Prior], logs: dict[str, Array], independent: float
) -> Fit:
    """Fit the constants in `priors` to `logs`: depth and the six curves, each (samples,).

    Neighbouring samples err alike, so together they weigh as much as `independent` ones.
    """
    from scipy.optimize import least_squares  # slow to import, and most jobs only apply a model

    problem = _Problem(start, priors, logs, independent / logs["depth"].size)
    scatter = {name: FIRST_SCATTER[name] for name in ELASTIC if np.isfinite(logs[name]).any()}
    low, high = np.array([_limits(prior) for prior in priors.values()]).reshape(-1, 2).T
    scores, jacobian = np.clip(0, low + 0.3, high - 0.3), np.eye(len(priors))
    for _ in range(3 if priors else 0):
        result = least_squares(
            problem.residuals, scores, problem.jacobian, (low, high), args=(scatter,),
            ftol=1e-3, max_nfev=25,
        )  # fmt: skip
        scores, jacobian, assumed = result.x, result.jac, scatter
        scatter = problem.scatter(scores)
        if all(abs(np.log(scatter[name] / assumed[name])) < 0.2 for name in scatter):
            break
    scatter = problem.scatter(scores)
    counts = {name: np.isfinite(logs[name]).sum() * problem.weight for name in scatter}
    cost = sum(counts[name] * np.log(scatter[name]) for name in scatter) + scores @ scores / 2
    covariance = problem.tame(np.linalg.inv(jacobian.T @ jacobian), scores, scatter)
    constants = {name: float(value) for name, value in problem.constants(scores).items()}
    return Fit(replace(start, constants=constants), float(cost), tuple(priors), covariance)


def move_constants(
    constants: Mapping[str, Values], priors: Mapping[str, Prior], scores: Array
) -> dict[str, Values]:
    """Move each constant in `priors` by its entry of `scores` spreads, within its limits."""
    moved = dict(constants)
    for (name, prior), score in zip(priors.items(), scores, strict=True):
        change = prior.spread * score
        value = moved[name] * np.exp(change) if prior.logarithmic else moved[name] + change
        moved[name] = np.clip(value, prior.low, prior.high)
    return moved


def _limits(prior: Prior) -> Array:
    limits = np.array([prior.low, prior.high])
    change = np.log(limits / prior.default) if prior.logarithmic else limits - prior.default
    return change / prior.spread


@dataclass(frozen=True)
class _Problem:
    """Scores are departures from the defaults, in spreads: (constants,) or (trials, constants)."""

    start: RockModel
    priors: dict[str, Prior]
    logs: dict[str, Array]
    weight: float

    def constants(self, scores: Array) -> dict[str, Values]:
        columns = scores.T[..., None] if scores.ndim == 2 else scores
        return move_constants(self.start.constants, self.priors, columns)

    def errors(self, scores: Array) -> dict[str, Array]:
        model, logs = replace(self.start, constants=self.constants(scores)), self.logs
        modelled = model.rock(logs["porosity"], logs["vshale"], logs["depth"]).logs(logs["sw"])
        measured = {name: np.isfinite(logs[name]) for name in ELASTIC}
        return {
            name: np.log(modelled[name][..., where] / logs[name][where])
            for name, where in measured.items()
            if where.any()
        }

    def scatter(self, scores: Array) -> dict[str, float]:
        return {
            name: float(np.hypot(np.sqrt(np.mean(error**2)), LEAST_SCATTER))
            for name, error in self.errors(scores).items()
        }

    def residuals(self, scores: Array, scatter: dict[str, float]) -> Array:
        errors = np.concatenate([e / scatter[n] for n, e in self.errors(scores).items()], axis=-1)
        softened = errors * np.sqrt(2 / (1 + np.sqrt(1 + (errors / OUTLIER) ** 2)))
        return np.concatenate([np.sqrt(self.weight) * softened, scores], axis=-1)

    def jacobian(self, scores: Array, scatter: dict[str, float]) -> Array:
        steps = np.where(scores > 0, -1e-5, 1e-5)  # towards the default, so never past a limit
        steps[[prior.default == prior.high for prior in self.priors.values()]] = -1e-5
        steps[[prior.default == prior.low for prior in self.priors.values()]] = 1e-5
        trials = self.residuals(np.vstack([scores, scores + np.diag(steps)]), scatter)
        return (trials[1:] - trials[0]).T / steps

    def tame(self, covariance: Array, scores: Array, scatter: dict[str, float]) -> Array:
        """Narrow a linearised covariance until its draws fit the logs about as well as it claims.

        Constants trade off along curved valleys, which a Gaussian's straight axes leave.
        """
        if not scores.size:
            return covariance
        draws = np.random.default_rng(0).standard_normal((32, scores.size))
        draws = draws @ np.linalg.cholesky(covariance).T
        best = np.sum(self.residuals(scores, scatter) ** 2)
        for shrink in 0.7 ** np.arange(12):
            costs = np.sum(self.residuals(scores + shrink * draws, scatter) ** 2, axis=1)
            if np.mean(costs) - best < 2 * scores.size:
                break
        return covariance * shrink**2
