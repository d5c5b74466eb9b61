"""The operator G from a property to its band-limited reflectivity."""

import numpy as np

from rockcube.physics.convolution import convolution_matrix, convolve, difference
from rockcube.quantities import Array


def modelling_matrix(wavelet: Array, samples: int) -> Array:
    """G, (samples, samples): the wavelet times the forward difference."""
    matrix = convolution_matrix(wavelet, samples)
    matrix[:, -1] = 0
    return -np.diff(matrix, axis=1, prepend=0)


def band_limited_reflectivity(traces: Array, wavelet: Array) -> Array:
    """G applied along the last axis."""
    return convolve(difference(traces), wavelet)


def squared_norm(wavelet: Array) -> float:
    """‖G‖² for long traces: the unit in which every weight is given."""
    return float(np.max(np.abs(np.fft.rfft(np.convolve(wavelet, [1, -1]), 8 * len(wavelet)))) ** 2)
