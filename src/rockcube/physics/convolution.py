"""Filters along the last axis, as matrix products: BLAS beats an FFT at the lengths of traces."""

import numpy as np

from rockcube.quantities import Array

_BLOCK = 128  # outputs per product, so that the cost stays linear in the trace's length


def convolution_matrix(wavelet: Array, samples: int) -> Array:
    """The (samples, samples) matrix that convolves a column with a centred, odd-length wavelet."""
    return _band(wavelet, np.arange(samples), np.arange(samples))


def convolve(traces: Array, wavelet: Array) -> Array:
    """Convolve (..., samples) with a centred wavelet of odd length; zeros lie beyond the ends."""
    samples, reach = traces.shape[-1], len(wavelet) // 2
    rows = traces.reshape(-1, samples)
    result = np.empty(rows.shape, np.result_type(traces, np.float32))
    for start in range(0, samples, _BLOCK):
        stop = min(start + _BLOCK, samples)
        first, last = max(start - reach, 0), min(stop + reach, samples)
        band = _band(wavelet, np.arange(start, stop), np.arange(first, last))
        np.matmul(rows[:, first:last], band.T.astype(result.dtype), out=result[:, start:stop])
    return result.reshape(traces.shape)


def difference(traces: Array) -> Array:
    """Forward difference along the last axis, with a zero at the last sample."""
    return np.diff(traces, axis=-1, append=traces[..., -1:])


def smooth(traces: Array, width: float) -> Array:
    """Gaussian average along the last axis, of standard deviation `width` samples.

    NaN samples are left out of the average, and are filled from their neighbours within reach.
    """
    reach = max(int(np.ceil(4 * width)), 1)
    kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) / max(width, 1e-3)) ** 2)
    known = np.isfinite(traces)
    if known.all():
        return convolve(traces, kernel) / convolve(np.ones(traces.shape[-1], traces.dtype), kernel)
    with np.errstate(invalid="ignore"):
        return convolve(np.where(known, traces, 0), kernel) / convolve(
            known.astype(traces.dtype), kernel
        )


def bridge_gaps(log: Array) -> Array:
    """Fill a (samples,) log's NaN: straight across gaps, and level beyond its ends."""
    known = np.flatnonzero(np.isfinite(log))
    return np.interp(np.arange(len(log)), known, log[known]) if len(known) else log


def _band(wavelet: Array, outputs: Array, inputs: Array) -> Array:
    tap = outputs[:, None] - inputs + len(wavelet) // 2
    band = np.where((tap >= 0) & (tap < len(wavelet)), np.take(wavelet, tap, mode="clip"), 0.0)
    # A wavelet's far tails are denormal in float32, which slows a product many times over.
    return np.where(np.abs(band) > 1e-12 * np.abs(wavelet).max(), band, 0.0)
