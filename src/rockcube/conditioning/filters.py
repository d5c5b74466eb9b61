"""Applying linear filters to many gathers at once."""

import numpy as np
from scipy import fft

from rockcube.conditioning.character import Character
from rockcube.conditioning.lattice import between
from rockcube.quantities import Array

_BLOCK = 64  # outputs of one matrix product


def transform_size(character: Character) -> int:
    """Long enough that no filter wraps around."""
    return int(fft.next_fast_len(character.samples + int(3 * character.period), real=True))


def angle_responses(taps: Array, character: Character) -> Array:
    """(2, angles, frequencies), from filters of (2, angles, taps), for `filter_gathers`."""
    padded = np.pad(taps, [(0, 0), (0, 0), (0, transform_size(character) - taps.shape[-1])])
    return fft.rfft(np.roll(padded, -(taps.shape[-1] // 2), axis=-1)).astype(np.complex64)


def filter_gathers(
    gathers: Array, matrices: Array | None, character: Character, responses: Array | None = None
) -> Array:
    """Filter (gathers, angles, samples), which has no NaN, within one Fourier transform.

    `matrices`, (frequencies, angles, angles), mix the angles at the lowest frequencies. Then each
    angle goes through `responses[0]`, and gains the result before it through `responses[1]`.
    """
    size = transform_size(character)
    spectra = fft.rfft(gathers, size)
    if matrices is not None:
        band = spectra[..., : len(matrices)]
        band[...] = np.moveaxis(np.moveaxis(band, -1, 0).copy() @ matrices, 0, -1)
    if responses is not None:
        own, borrowed = responses
        spectra *= own
        for angle in np.flatnonzero(borrowed.any(axis=1)):
            spectra[:, angle] += borrowed[angle] * spectra[:, angle - 1]
    return fft.irfft(spectra, size, overwrite_x=True)[..., : character.samples]


def varying_bands(filters: Array, samples: int) -> list[tuple[slice, slice, Array]]:
    """A filter that changes evenly through `filters` down a trace: inputs, outputs and matrix."""
    reach, index, bands = filters.shape[1] // 2, np.arange(samples), []
    taps = between(filters, np.linspace(0, samples - 1, len(filters)), index)
    for start in range(0, samples, _BLOCK):
        inputs = slice(max(start - reach, 0), start + _BLOCK + reach)
        outputs = slice(start, start + _BLOCK)
        lags = index[outputs] - index[inputs, None]
        band = taps[index[outputs], (lags + reach).clip(0, 2 * reach)] * (np.abs(lags) <= reach)
        bands.append((inputs, outputs, band))
    return bands


def filter_down(gathers: Array, bands: list[tuple[slice, slice, Array]]) -> Array:
    """Apply `varying_bands` to (..., samples)."""
    traces = gathers.reshape(-1, gathers.shape[-1])
    result = np.empty(traces.shape, np.float32)
    for inputs, outputs, band in bands:
        np.matmul(traces[:, inputs], band, out=result[:, outputs])
    return result.reshape(gathers.shape)
