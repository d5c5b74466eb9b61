"""Total variation with bounds, by ADMM around the direct solver.

With G of unit norm and m = background + δ, it minimises, for m within its bounds,

    ½‖Gδ − B‖² + ½(ε‖δ‖² + λz‖∂z δ‖² + λx‖∇xy δ‖²) + α(‖∂z m‖₁ + r‖∇xy m‖₁).
"""

from dataclasses import dataclass

import numpy as np

from rockcube.inversion.solver import Weights, cosine_matrix, lateral_eigenvalues, vertical_modes
from rockcube.quantities import Array

_ITERATIONS = 26  # more would only tighten the bounds, which the last clip enforces anyway
_SETTLED = 2e-3  # of the contrast: an RMS change of the model at which the iterations stop
_BOUND_PENALTY = 0.5  # as a share of the differences' penalty


@dataclass(frozen=True)
class TotalVariation:
    weight: float
    """α."""
    lateral: float
    """r."""
    contrast: float
    """The size of a usual step in the property. It sets only how fast ADMM converges."""


def solve_total_variation(
    projected: Array,
    background: Array,
    wavelet: Array,
    weights: Weights,
    variation: TotalVariation,
    bounds: tuple[float, float],
    iterations: int = _ITERATIONS,
    settled: float = _SETTLED,
) -> Array:
    """m, for B and a background of shape (inlines, crosslines, samples), without dead traces."""
    from rockcube.inversion.kernels import update_splits

    order = (1, 0, 2) if projected.shape[0] > projected.shape[1] else (0, 1, 2)
    projected, background = (
        np.ascontiguousarray(volume.transpose(order), np.float32)
        for volume in (projected, background)
    )
    penalty = variation.weight / variation.contrast
    penalties = penalty * np.array([variation.lateral, variation.lateral, 1, _BOUND_PENALTY], "f4")
    system = _System(wavelet, projected.shape, weights, penalties)
    constants = penalties, np.float32(variation.contrast), np.array(bounds, np.float32)
    # Each split is kept as its value plus its scaled dual, from which both follow by a clip.
    splits, pull = np.zeros((4, *background.shape), np.float32), np.empty_like(background)
    resting = penalties[3] * background
    for axis in range(3):
        steps, ahead = np.moveaxis(splits[axis], axis, 0)[:-1], np.moveaxis(resting, axis, 0)
        steps[:] = np.diff(np.moveaxis(background, axis, 0), axis=0)
        ahead[1:] += penalties[axis] * steps
        ahead[:-1] -= penalties[axis] * steps
    splits[3] = background
    # The model is `unpulled` plus the answer to the splits' pull. It starts as the smooth solution.
    unpulled = background + system.solve(-resting, projected)
    model = unpulled + system.solve(resting)
    for _ in range(iterations - 1):
        change = update_splits(model, splits, *constants, pull)
        if change < (settled * variation.contrast) ** 2 * model.size:
            break
        np.add(unpulled, system.solve(pull), out=model)
    return model.clip(*bounds).transpose(order)


class _System:
    """ADMM's linear system: diagonal in the vertical modes and in cosines along the first axis,
    and tridiagonal along the second."""

    def __init__(
        self, wavelet: Array, shape: tuple[int, ...], weights: Weights, penalties: Array
    ) -> None:
        modes = vertical_modes(wavelet, shape[2], weights.vertical + float(penalties[2]))
        self._shapes, self._responses = modes.single
        self._cosines = cosine_matrix(shape[0], np.float32)
        self._lateral = np.float32(weights.lateral + penalties[0])
        diagonal = modes.stiffness + weights.damping + penalties[3]
        self._diagonal = (diagonal + self._lateral * lateral_eigenvalues(shape[0], 1)).astype("f4")
        self._spare = np.empty(shape, np.float32)

    def solve(self, side: Array, projected: Array | None = None) -> Array:
        """Overwrites a right-hand `side` with its solution; `projected` adds the data's to it."""
        from rockcube.inversion.kernels import solve_along_columns

        by_trace, by_row = (-1, side.shape[2]), (len(side), -1)
        traces, rows = self._spare.reshape(by_trace), self._spare.reshape(by_row)
        np.matmul(side.reshape(by_trace), self._shapes, out=traces)
        if projected is not None:
            traces += projected.reshape(by_trace) @ self._responses
        np.matmul(self._cosines, rows, out=side.reshape(by_row))
        solve_along_columns(side, self._diagonal, self._lateral)
        np.matmul(self._cosines.T, side.reshape(by_row), out=rows)
        np.matmul(traces, self._shapes.T, out=side.reshape(by_trace))
        return side
