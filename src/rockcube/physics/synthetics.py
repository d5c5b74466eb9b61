"""The convolutional model of angle gathers."""

from rockcube.physics.convolution import convolve
from rockcube.physics.zoeppritz import reflectivity
from rockcube.quantities import Array


def synthetic_gathers(vp: Array, vs: Array, density: Array, angles: Array, wavelet: Array) -> Array:
    """Exact Zoeppritz reflectivity convolved with a centred wavelet of odd length.

    The logs (m/s, g/cm³) have shape (..., samples); the result is (..., angles, samples).
    """
    return convolve(reflectivity(vp, vs, density, angles), wavelet)
