"""The reflectivity of logs that are averaged over seismic samples.

As everywhere in rockcube, a reflection sits half a sample above the boundary that makes it.
"""

import functools
from collections.abc import Iterator, Mapping

import numpy as np

from rockcube.physics.convolution import bridge_gaps, convolve
from rockcube.physics.zoeppritz import reflectivity
from rockcube.quantities import ELASTIC, Array
from rockcube.survey.survey import Survey
from rockcube.wells.editing import complete_shear
from rockcube.wells.upscaling import upscale

STEPS = 4  # parts of a sample, by which the searches move the logs
_REACH = 8  # samples


def fine_reflectivity(
    level: Array, curves: Mapping[str, Array], survey: Survey, margin: int
) -> tuple[Array, Array]:
    """The reflectivity, (angles, steps), and where the sonic and density exist, (steps,).

    There are `STEPS` to the sample, from `margin` samples above the window to as many below it.
    """
    parts = _reflectivities(level, curves, survey, margin, STEPS)
    reflections, logged = (np.stack(values, axis=-1) for values in zip(*parts, strict=True))
    return convolve(reflections.reshape(len(reflections), -1), _band_limit()), logged.ravel()


def sampled_reflectivity(
    level: Array, curves: Mapping[str, Array], survey: Survey, margin: int
) -> Array:
    """(angles, samples + 2 · margin), without the aliasing of beds thinner than a sample."""
    if np.median(np.abs(np.diff(level))) > survey.axis.interval / 2:
        return next(_reflectivities(level, curves, survey, margin, 1))[0]
    return fine_reflectivity(level, curves, survey, margin)[0][:, ::STEPS]


@functools.cache
def _band_limit() -> Array:
    """A filter that cuts at the seismic's Nyquist frequency, and undoes the averages' blur."""
    size, lags = 64 * STEPS, np.arange(-_REACH * STEPS, _REACH * STEPS + 1)
    frequencies = np.fft.rfftfreq(size, 1 / STEPS)
    blur = (np.sinc(frequencies.clip(max=0.5)) / np.sinc(frequencies / STEPS)) ** 2
    taps = np.fft.irfft(np.heaviside(0.5 - frequencies, 0.5) / blur)
    return taps[lags] * np.sinc(lags / (_REACH * STEPS))


def _reflectivities(
    level: Array, curves: Mapping[str, Array], survey: Survey, margin: int, steps: int
) -> Iterator[tuple[Array, Array]]:
    """On the survey's samples, and on those that lie each of `steps` parts of a sample lower."""
    axis, offsets = survey.axis, np.arange(steps)[:, None] / steps
    centres = axis.start + axis.interval * (np.arange(-margin, axis.size + margin) + offsets)
    logs = upscale(level, {name: curves[name] for name in ELASTIC}, centres, axis.interval)
    for vp, vs, density in zip(logs["vp"], logs["vs"], logs["density"], strict=True):
        bridged = bridge_gaps(vp), bridge_gaps(complete_shear(vp, vs)), bridge_gaps(density)
        reflections = np.nan_to_num(reflectivity(*bridged, survey.angles))
        yield reflections.astype(float), np.isfinite(vp + density)
