"""Filters along the last axis, as matrix products: BLAS beats an FFT at the lengths of traces."""

import functools

import numpy as np

from rockcube.quantities import Array

_BLOCK = 64  # outputs per product, so that the cost stays linear in the trace's length


def convolution_matrix(wavelet: Array, samples: int) -> Array:
    """The (samples, samples) matrix that convolves a column with a centred, odd-length wavelet."""
    return _band(wavelet, np.arange(samples), np.arange(samples))


def convolve(traces: Array, wavelet: Array) -> Array:
    """Convolve (..., samples) with a centred wavelet of odd length; zeros lie beyond the ends."""
    rows = traces.reshape(-1, traces.shape[-1])
    result = np.empty(rows.shape, np.result_type(traces, np.float32))
    for inputs, outputs, band in _blocks(tuple(wavelet.tolist()), rows.shape[1], result.dtype):
        np.matmul(rows[:, inputs], band, out=result[:, outputs])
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


@functools.lru_cache(maxsize=16)
def _blocks(
    taps: tuple[float, ...], samples: int, kind: np.dtype
) -> list[tuple[slice, slice, Array]]:
    reach, index, blocks = len(taps) // 2, np.arange(samples), []
    for start in range(0, samples, _BLOCK):
        inputs = slice(max(start - reach, 0), start + _BLOCK + reach)
        outputs = slice(start, start + _BLOCK)
        blocks.append(
            (inputs, outputs, _band(np.array(taps), index[outputs], index[inputs]).T.astype(kind))
        )
    return blocks


def _band(wavelet: Array, outputs: Array, inputs: Array) -> Array:
    tap = outputs[:, None] - inputs + len(wavelet) // 2
    band = np.where((tap >= 0) & (tap < len(wavelet)), np.take(wavelet, tap, mode="clip"), 0.0)
    # A wavelet's far tails are denormal in float32, which slows a product many times over.
    return np.where(np.abs(band) > 1e-12 * np.abs(wavelet).max(), band, 0.0)
