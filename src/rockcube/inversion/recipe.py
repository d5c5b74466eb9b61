"""What the tuning decides, and the estimate that follows for a block that fits in memory."""

from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from rockcube.inversion.operators import band_limited_reflectivity
from rockcube.inversion.patches import fill_dead
from rockcube.inversion.segmentation import Segmentation
from rockcube.inversion.solver import Weights, solve
from rockcube.inversion.total_variation import ITERATIONS, Blockiness, solve_blocky
from rockcube.quantities import BOUNDS, PETROPHYSICAL, Array

_JOINT_ROUNDS = 3


@dataclass(frozen=True)
class Recipe:
    """How one property is solved for."""

    weights: Weights
    blockiness: Blockiness | None = None

    def solve(
        self,
        projected: Array,
        background: Array,
        wavelet: Array,
        bounds: tuple[float, float],
        iterations: int = ITERATIONS,
    ) -> Array:
        """The property, from B and its background, all (inlines, crosslines, samples)."""
        if self.blockiness is None:
            return (background + solve(projected, wavelet, self.weights)).clip(*bounds)
        model = solve_blocky(
            fill_dead(projected),
            background,
            wavelet,
            self.weights,
            self.blockiness,
            bounds,
            iterations,
        )
        return np.where(np.isnan(projected), np.nan, model)

    def summary(self) -> dict[str, Any]:
        settings = {"regularization": "tv" if self.blockiness else "laplacian"} | {
            key if key == "damping" else f"{key}_smoothing": value
            for key, value in asdict(self.weights).items()
        }
        if self.blockiness:
            settings |= {
                "total_variation": self.blockiness.weight,
                "lateral_variation": self.blockiness.lateral,
            }
        return settings


@dataclass(frozen=True)
class Tuning:
    wavelet: Array
    recipes: dict[str, Recipe]
    """A property without one stays at its background."""
    segmentation: Segmentation | None = None
    curves: dict[str, dict[str, Array]] = field(default_factory=dict)
    """By property and weight: (2, candidates), its values and their RMS misfits to the logs."""

    @property
    def direct(self) -> dict[str, Weights]:
        """The properties that the direct solver can do on its own, over the whole cube."""
        plain = {name: r.weights for name, r in self.recipes.items() if r.blockiness is None}
        return {} if self.segmentation else plain

    def without(self, names: Collection[str]) -> "Tuning":
        return replace(self, recipes={n: r for n, r in self.recipes.items() if n not in names})

    def summary(self) -> dict[str, Any]:
        chosen = {name: recipe.summary() for name, recipe in self.recipes.items()}
        for name, pull in zip(
            PETROPHYSICAL, self.segmentation.pulls if self.segmentation else (), strict=False
        ):
            chosen.get(name, {})["facies_pull"] = pull
        return chosen

    def estimate(self, projected: Array, background: Array) -> Array:
        """All properties, from B and the background: (properties, inlines, crosslines, samples)."""
        estimates = self._solve_each(projected, background, [0.0] * len(projected))
        for _ in range(_JOINT_ROUNDS if self.segmentation else 0):
            assert self.segmentation
            # A second damping, towards the facies' means, equals a background moved to them.
            pulls = self.segmentation.pulls
            moved = self.segmentation.expected(fill_dead(estimates)) - background
            moved *= np.reshape(pulls, (-1, 1, 1, 1))
            rest = projected - band_limited_reflectivity(moved, self.wavelet)
            estimates = self._solve_each(rest, background + moved, pulls)
        return estimates

    def _solve_each(self, projected: Array, background: Array, pulls: Sequence[float]) -> Array:
        estimates = background + 0 * projected
        for index, name in enumerate(PETROPHYSICAL):
            if recipe := self.recipes.get(name):
                weights = replace(
                    recipe.weights, damping=recipe.weights.damping / (1 - pulls[index])
                )
                estimates[index] = replace(recipe, weights=weights).solve(
                    projected[index], background[index], self.wavelet, BOUNDS[name]
                )
        return estimates
