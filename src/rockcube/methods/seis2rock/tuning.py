"""Choosing each property's weights by the misfit to the logs, on minicubes around the wells."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rockcube.geology.frame import FLAT, Frame
from rockcube.inversion.solver import Weights, vertical_modes
from rockcube.methods.seis2rock.minicubes import PARTS, Minicube
from rockcube.methods.seis2rock.weight_search import MinicubeSpectrum, inverse_denominators
from rockcube.physics.wavelets import independent_share
from rockcube.quantities import PETROPHYSICAL, Array

CANDIDATES = {
    "damping": 10 ** np.arange(-8, 2.1, 0.5),
    "vertical": 10 ** np.arange(-8, 1.1, 1.0),
    "lateral": 10 ** np.arange(-8, 1.6, 0.5),
}
# λx / (ε + λz) is the squared reach of the smoothing, in traces. A minicube can judge no more.
_LONGEST_SMOOTHING = 300
_STRONG = 0.1


@dataclass(frozen=True)
class Misfits:
    """One property's squared error at the wells, for every combination of weights."""

    weights: Array
    """(3, dampings, verticals, laterals): ε, λz and λx."""
    errors: Array
    """(folds, dampings, verticals, laterals); infinite for combinations that are ruled out."""
    samples: int
    independent: float
    """How many of the samples are independent of each other."""

    def choose(self, errors: Array | None = None) -> tuple[Weights, tuple[int, ...]]:
        """The weights, and the index of the nearest candidate.

        They are the geometric mean of all candidates, weighted by their likelihood. Unlike the
        single best, that does not chase the noise of a few logs, nor jump when the data change.
        """
        errors = self.errors.sum(axis=0) if errors is None else errors
        odds = (max(errors.min(), 1e-30) / np.maximum(errors, 1e-30)) ** (self.independent / 2)
        # With few samples, doubt is settled in favour of more damping. But all weights past
        # _STRONG leave much the same nothing, and must not win by their number.
        odds = odds * np.minimum(self.weights[0], _STRONG) ** (3 / max(self.independent, 10))
        odds = odds / np.prod(np.maximum(self.weights[:2] / _STRONG, 1), axis=0) ** 0.5
        logarithms = np.log(np.maximum(self.weights, 1e-30))
        mean = np.average(logarithms.reshape(3, -1), axis=1, weights=odds.ravel())
        distance = np.sum((logarithms - mean[:, None, None, None]) ** 2, axis=0)
        nearest = np.unravel_index(distance.argmin(), distance.shape)
        if errors[nearest] > errors[-1].min():  # the mean does worse than the background itself
            nearest = np.unravel_index(errors.argmin(), errors.shape)
            mean = logarithms[:, *nearest]
        fixed = np.ptp(self.weights, axis=(1, 2, 3)) == 0
        values = np.where(fixed, self.weights[:, 0, 0, 0], np.exp(mean))
        return Weights(*values.tolist()), tuple(map(int, nearest))

    def held_out(self) -> float:
        """The squared error of each fold under the weights that the others choose, summed."""
        others = [np.delete(self.errors, fold, 0).sum(axis=0) for fold in range(len(self.errors))]
        return sum(own[self.choose(rest)[1]] for own, rest in zip(self.errors, others, strict=True))

    def curves(self) -> dict[str, Array]:
        """For each weight, its candidates and the least RMS misfit that each allows."""
        rms = np.sqrt(self.errors.sum(axis=0) / self.samples)
        along = [np.moveaxis(np.array([self.weights[k], rms]), k + 1, 1) for k in range(3)]
        return {key: pairs.min(axis=(2, 3)) for key, pairs in zip(CANDIDATES, along, strict=True)}


def search_weights(
    minicubes: Sequence[Minicube],
    wavelet: Array,
    fixed: Mapping[str, Mapping[str, float]],
    names: Sequence[str] = PETROPHYSICAL,
    frame: Frame = FLAT,
) -> dict[str, Misfits]:
    """The misfits of each property in `fixed`, which gives the weights that are not searched.

    `names` are the properties along the minicubes' first axis. `frame` covers the whole grid.
    """
    frames = [minicube.frame(frame) for minicube in minicubes]
    extra = max(own.extra for own in frames)  # with one length, they all share their modes
    samples, fold_sum = minicubes[0].logs.shape[-1] + extra, folding(minicubes)
    grids = {
        name: [
            np.array([given[key]]) if key in given else values for key, values in CANDIDATES.items()
        ]
        for name, given in fixed.items()
    }
    if all(
        minicube.projected.shape[1:3] == (1, 1) for minicube in minicubes
    ):  # nothing to smooth across
        grids = {
            name: [*grid[:2], np.array([fixed[name].get("lateral", 0.0)])]
            for name, grid in grids.items()
        }
    spectra = {
        name: [
            MinicubeSpectrum(minicube, names.index(name), name, replace(own, extra=extra))
            for minicube, own in zip(minicubes, frames, strict=True)
        ]
        for name in fixed
    }
    weights = {name: np.array(np.meshgrid(*grid, indexing="ij")) for name, grid in grids.items()}
    folds = len(fold_sum(np.zeros((len(minicubes), PARTS))))
    errors = {name: np.full((folds, *own.shape[1:]), np.inf) for name, own in weights.items()}
    for vertical in sorted({value for grid in grids.values() for value in grid[1]}):
        modes = vertical_modes(wavelet, samples, vertical)
        for name, (dampings, verticals, laterals) in weights.items():
            judged = laterals <= _LONGEST_SMOOTHING * (dampings + verticals)
            if (tried := (verticals == vertical) & (judged | (laterals == laterals.min()))).any():
                inverses = inverse_denominators(modes, dampings[tried], laterals[tried])
                each = [spectrum.squared_error(modes, inverses) for spectrum in spectra[name]]
                errors[name][:, tried] = fold_sum(np.array(each))
    result = {}
    for name, table in errors.items():
        count = sum(len(spectrum.samples) for spectrum in spectra[name])
        result[name] = Misfits(weights[name], table, count, count * independent_share(wavelet))
    return result


def folding(minicubes: Sequence[Minicube]) -> Callable[[Array], Array]:
    """A function that sums (minicubes, PARTS, ...) into folds: the wells, or one well's parts."""
    wells = np.unique([minicube.well for minicube in minicubes], return_inverse=True)[1]
    fold_at = np.repeat(wells, PARTS) if wells.any() else np.tile(np.arange(PARTS), len(minicubes))
    membership = (fold_at == np.arange(fold_at.max() + 1)[:, None]).astype(float)
    return lambda errors: np.tensordot(
        membership, errors.reshape(len(fold_at), *errors.shape[2:]), 1
    )
