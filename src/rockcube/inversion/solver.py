"""The direct solver for  min ‖Gδ − B‖² + ε‖δ‖² + λz‖∂z δ‖² + λx‖∇xy δ‖².

In the eigenvectors of GᵀG + λz ∂zᵀ∂z, the vertical modes, the problem falls apart into one map
for each mode; a cosine transform then makes each map's system diagonal.
"""

import functools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import DTypeLike

from rockcube.inversion.operators import modelling_matrix, squared_norm
from rockcube.quantities import Array

_TOLERANCE = 1e-5  # of the conjugate gradients that maps with dead traces need
_MOST_ITERATIONS = 300
_BATCH_SAMPLES = 1 << 17  # of the maps solved together, so that they stay in the processor's cache
_LONGEST_MATRIX = 300  # lines: up to here a matrix product beats the fast cosine transform


@dataclass(frozen=True)
class Weights:
    """The weights of the regularization, each as a share of ‖G‖².

    Parameters
    ----------
    damping : float
        ε, which holds the result to the background.
    vertical : float
        λz, which smooths it down each trace.
    lateral : float
        λx, which smooths it from trace to trace.

    Examples
    --------
    >>> Weights(damping=1e-3, vertical=0.0, lateral=0.1)
    Weights(damping=0.001, vertical=0.0, lateral=0.1)
    """

    damping: float
    vertical: float
    lateral: float


@dataclass(frozen=True)
class Modes:
    """The vertical modes of one wavelet, trace length and λz, with G scaled to unit norm."""

    stiffness: Array
    """(modes,): the eigenvalues."""
    shapes: Array
    """(samples, modes): the eigenvectors."""
    responses: Array
    """(samples, modes): G · shapes / ‖G‖², which takes B to the right-hand side."""

    @functools.cached_property
    def single(self) -> tuple[Array, Array]:
        """`shapes` and `responses` in single precision."""
        return self.shapes.astype(np.float32), self.responses.astype(np.float32)

    def analyse(self, projected: Array) -> Array:
        """From B, (..., samples) with NaN at dead traces, to (modes, ...)."""
        traces = projected.reshape(-1, projected.shape[-1])
        maps = self.responses.T.astype(traces.dtype) @ traces.T
        return maps.reshape(-1, *projected.shape[:-1])

    def synthesise(self, maps: Array) -> Array:
        """From solved (modes, ...) to δ, (..., samples)."""
        traces = maps.reshape(len(maps), -1).T @ self.shapes.T.astype(maps.dtype)
        return traces.reshape(*maps.shape[1:], -1)


def vertical_modes(wavelet: Array, samples: int, vertical: float) -> Modes:
    """The last few are remembered, because minicube after minicube asks for the same."""
    return _find_modes(tuple(wavelet.tolist()), samples, vertical)


@functools.lru_cache(maxsize=3)
def _find_modes(taps: tuple[float, ...], samples: int, vertical: float) -> Modes:
    scaled, normal = _normal_equations(taps, samples)
    stiffness, shapes = np.linalg.eigh(normal + vertical * _second_difference(samples))
    return Modes(np.maximum(stiffness, 0), _flush(shapes), _flush(scaled @ shapes))


@functools.lru_cache(maxsize=1)
def _normal_equations(taps: tuple[float, ...], samples: int) -> tuple[Array, Array]:
    """G and GᵀG, both over ‖G‖²."""
    wavelet = np.array(taps)
    modelling = modelling_matrix(wavelet, samples)
    scaled = modelling / squared_norm(wavelet)
    return scaled, modelling.T @ scaled


def solve(projected: Array, wavelet: Array, weights: Weights) -> Array:
    r"""A property's departure from its background, from its band-limited reflectivity.

    .. math::

        \min_\delta \; \|G\delta - B\|^2 + \epsilon \|\delta\|^2
        + \lambda_z \|\partial_z \delta\|^2 + \lambda_x \|\nabla_{xy} \delta\|^2

    G is the wavelet times the forward difference down each trace.

    Parameters
    ----------
    projected : array, (inlines, crosslines, samples)
        B, with NaN at dead traces.
    wavelet : array, (taps,)
        Of odd length, with time zero in the middle.
    weights : Weights
        ε, λz and λx.

    Returns
    -------
    array, (inlines, crosslines, samples)
        δ, in the property's unit, with NaN at dead traces.

    Examples
    --------
    >>> from rockcube.physics.wavelets import ricker
    >>> wavelet, bed = ricker(25, 4), np.zeros((4, 4, 100))
    >>> bed[..., 48:52] = 0.1
    >>> projected = bed @ modelling_matrix(wavelet, 100).T
    >>> found = solve(projected, wavelet, Weights(damping=1e-6, vertical=0.0, lateral=1e-4))
    >>> print(f"{np.corrcoef(found.ravel(), bed.ravel())[0, 1]:.1f}")
    1.0
    """
    modes = vertical_modes(wavelet, projected.shape[-1], weights.vertical)
    return modes.synthesise(solve_maps(modes.analyse(projected), modes.stiffness, weights))


def solve_maps(maps: Array, stiffness: Array, weights: Weights) -> Array:
    """Solve (stiffness + ε + λx ∇ᵀ∇) u = map, for (modes, inlines, crosslines) with NaN if dead."""
    rows, columns = maps.shape[1:]
    diagonal = (stiffness + weights.damping).astype(maps.dtype)[:, None, None]
    if not weights.lateral or rows * columns == 1:
        return maps / diagonal
    lateral = (weights.lateral * lateral_eigenvalues(rows, columns)).astype(maps.dtype)
    live = np.isfinite(maps[0])
    solve_batch: Callable[..., Array] = _solve_whole
    if not live.all():
        solve_batch = functools.partial(_solve_with_holes, weight=weights.lateral, live=live)
    solved, batch = np.empty_like(maps), max(_BATCH_SAMPLES // live.size, 1)
    for part in (slice(start, start + batch) for start in range(0, len(maps), batch)):
        solved[part] = solve_batch(maps[part], diagonal[part], lateral)
    return solved


def lateral_eigenvalues(rows: int, columns: int) -> Array:
    """Those of ∇ᵀ∇, (rows, columns), in the order of the cosine transform."""
    along = [4 * np.sin(np.pi * np.arange(size) / (2 * size)) ** 2 for size in (rows, columns)]
    return along[0][:, None] + along[1]


@functools.lru_cache(maxsize=8)
def cosine_matrix(size: int, kind: DTypeLike = float) -> Array:
    """The orthonormal cosine transform (DCT-II): (wavenumbers, positions)."""
    matrix = np.cos(np.pi * np.arange(size)[:, None] * (np.arange(size) + 0.5) / size)
    return (matrix / np.linalg.norm(matrix, axis=1, keepdims=True)).astype(kind)


def cosine_transform(maps: Array, inverse: bool = False) -> Array:
    """The orthonormal cosine transform over the last two axes."""
    if max(maps.shape[-2:]) > _LONGEST_MATRIX:
        import scipy.fft

        return (scipy.fft.idctn if inverse else scipy.fft.dctn)(maps, axes=(-2, -1), norm="ortho")
    down, across = (cosine_matrix(size, maps.dtype) for size in maps.shape[-2:])
    down, across = (down.T, across) if inverse else (down, across.T)
    result = (maps.reshape(-1, len(across)) @ across).reshape(maps.shape)
    return down @ result if len(down) > 1 else result


def _solve_whole(maps: Array, diagonal: Array, lateral: Array) -> Array:
    spectra = cosine_transform(maps)
    spectra /= diagonal + lateral
    return cosine_transform(spectra, inverse=True)


def _solve_with_holes(
    maps: Array, diagonal: Array, lateral: Array, weight: float, live: Array
) -> Array:
    """Conjugate gradients on the live traces, preconditioned by the solve without holes."""
    down, across = (
        weight * (a & b) for a, b in ((live[1:], live[:-1]), (live[:, 1:], live[:, :-1]))
    )

    def apply(u: Array) -> Array:
        result = diagonal * u
        flow = np.diff(u, axis=1) * down.astype(u.dtype)
        result[:, :-1] -= flow
        result[:, 1:] += flow
        flow = np.diff(u, axis=2) * across.astype(u.dtype)
        result[:, :, :-1] -= flow
        result[:, :, 1:] += flow
        return result

    def dot(a: Array, b: Array) -> Array:
        return np.einsum("mrc,mrc->m", a, b, dtype=float)[:, None, None] + 1e-300

    residual = np.where(live, maps, 0)
    solution, direction = np.zeros_like(residual), _solve_whole(residual, diagonal, lateral) * live
    first = fit = dot(residual, direction)
    for _ in range(_MOST_ITERATIONS):
        # A mode stops by its own residual, so its result does not depend on the rest of its batch.
        if not (going := fit > _TOLERANCE**2 * first + 1e-290).any():
            break
        image = apply(direction)
        step = (going * fit / dot(direction, image)).astype(maps.dtype)
        solution += step * direction
        residual -= step * image
        preconditioned = _solve_whole(residual, diagonal, lateral) * live
        fit, before = dot(residual, preconditioned), fit
        direction = preconditioned + (going * fit / before).astype(maps.dtype) * direction
    return np.where(live, solution, np.nan)


def _second_difference(samples: int) -> Array:
    matrix = 2 * np.eye(samples) - np.eye(samples, k=1) - np.eye(samples, k=-1)
    matrix[0, 0] = matrix[-1, -1] = 1
    return matrix


def _flush(matrix: Array) -> Array:
    """Zero what would be denormal in a float32 product, and slow it many times over."""
    return np.where(np.abs(matrix) > 1e-20, matrix, 0.0)
