"""The inversion's operators for PyLops, on volumes of shape (inlines, crosslines, samples)."""

import numpy as np
import pylops

from rockcube.inversion.operators import squared_norm
from rockcube.inversion.solver import Weights
from rockcube.quantities import Array

Shape = tuple[int, int, int]


def modelling_operator(
    wavelet: Array, shape: Shape, live: Array | None = None
) -> pylops.LinearOperator:
    """G on every trace, and zero on those that the (inlines, crosslines) mask `live` omits."""
    wave = pylops.signalprocessing.Convolve1D(shape, wavelet, offset=len(wavelet) // 2, axis=2)
    return _mask(shape, live) @ wave @ _forward_difference(shape, 2)


def regularizer(
    wavelet: Array, shape: Shape, weights: Weights, live: Array | None = None
) -> pylops.LinearOperator:
    """R, such that the direct solver minimises ‖Gδ − B‖² + ‖Rδ‖².

    No difference is taken across an edge of the survey, nor to or from a dead trace.
    """
    live = np.ones(shape[:2], bool) if live is None else live
    root = np.sqrt(
        squared_norm(wavelet) * np.array([weights.damping, weights.vertical, weights.lateral])
    )
    parts = [
        root[0] * pylops.Identity(int(np.prod(shape))),
        root[1] * _mask(shape, live) @ _forward_difference(shape, 2),
    ]
    for axis in (0, 1):
        if shape[axis] > 1:
            both_live = live & np.roll(live, -1, axis)
            parts.append(root[2] * _mask(shape, both_live) @ _forward_difference(shape, axis))
    return pylops.VStack(parts)


def _forward_difference(shape: Shape, axis: int) -> pylops.LinearOperator:
    return pylops.FirstDerivative(shape, axis=axis, kind="forward")


def _mask(shape: Shape, live: Array | None) -> pylops.LinearOperator:
    return pylops.Diagonal(
        np.broadcast_to(1.0 if live is None else live[..., None], shape).astype(float)
    )
