"""The compiled loop behind `zoeppritz.reflectivity`."""

import numba
import numpy as np

from rockcube.physics.zoeppritz import SLOWEST_SHEAR, TO_KM, coefficient
from rockcube.quantities import Array

_ONE, _ZERO = np.float32(1), np.float32(0)
# Everything that lets the loop vectorise, short of assuming that there is no NaN.
_FAST = {"nsz", "arcp", "contract", "afn", "reassoc"}
_coefficient = numba.njit(inline="always", fastmath=_FAST, error_model="numpy")(coefficient)


@numba.njit(cache=True, nogil=True, fastmath=_FAST, error_model="numpy")
def fill_reflectivity(vp: Array, vs: Array, density: Array, sines: Array, result: Array) -> None:
    samples = vp.shape[1]
    p_slow, s_slow = np.empty(samples, np.float32), np.empty(samples, np.float32)
    p_slow2, s_slow2 = np.empty(samples, np.float32), np.empty(samples, np.float32)
    rigidity = np.empty(samples, np.float32)
    for trace in range(len(vp)):
        rho = density[trace]
        for i in range(samples):
            shear = max(vs[trace, i] * TO_KM, SLOWEST_SHEAR)
            p_slow[i], s_slow[i] = _ONE / (vp[trace, i] * TO_KM), _ONE / shear
            p_slow2[i], s_slow2[i] = p_slow[i] * p_slow[i], s_slow[i] * s_slow[i]
            rigidity[i] = rho[i] * shear * shear
        for angle in range(len(sines)):
            out = result[trace, angle]
            sine2 = sines[angle] * sines[angle]
            cosine = np.sqrt(_ONE - sine2)
            past_critical = 0
            for i in range(samples - 1):
                p2 = sine2 * p_slow2[i]
                past_critical += p2 > p_slow2[i + 1]
                out[i] = _coefficient(
                    p2,
                    rho[i + 1] - rho[i],
                    rho[i],
                    rigidity[i + 1] - rigidity[i],
                    cosine * p_slow[i],
                    np.sqrt(max(p_slow2[i + 1] - p2, _ZERO)),
                    np.sqrt(max(s_slow2[i] - p2, _ZERO)),
                    np.sqrt(max(s_slow2[i + 1] - p2, _ZERO)),
                ).real
            out[samples - 1] = _ZERO
            # Complex arithmetic does not vectorise, so the rare samples that need it go apart.
            for i in range(samples - 1 if past_critical else 0):
                p2 = sine2 * p_slow2[i]
                if p2 > p_slow2[i + 1]:
                    out[i] = _coefficient(
                        p2,
                        rho[i + 1] - rho[i],
                        rho[i],
                        rigidity[i + 1] - rigidity[i],
                        cosine * p_slow[i],
                        np.sqrt(complex(p_slow2[i + 1] - p2)),
                        np.sqrt(complex(s_slow2[i] - p2)),
                        np.sqrt(complex(s_slow2[i + 1] - p2)),
                    ).real
