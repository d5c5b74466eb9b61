import numpy as np
import pytest
from bruges.filters import ricker as bruges_ricker
from hypothesis import given
from hypothesis import strategies as st
from scipy.ndimage import convolve1d
from scipy.signal import hilbert

from rockcube.physics.convolution import convolution_matrix, convolve, smooth
from rockcube.physics.wavelets import pad_wavelet, resample_wavelet, ricker, rotate_phase


@given(st.integers(1, 400), st.integers(0, 90))
def test_convolution_agrees_with_scipy(samples, reach):
    rng = np.random.default_rng(samples)
    traces, wavelet = rng.normal(size=(2, 3, samples)), rng.normal(size=2 * reach + 1)
    expected = convolve1d(traces, wavelet, mode="constant")
    np.testing.assert_allclose(convolve(traces, wavelet), expected, atol=1e-10)
    matrix = convolution_matrix(wavelet, samples)
    np.testing.assert_allclose(traces @ matrix.T, expected, atol=1e-10)


def test_smoothing_keeps_a_constant_across_gaps_and_at_the_ends():
    log = np.full(60, 3.0)
    log[20:24] = np.nan
    np.testing.assert_allclose(smooth(log, 4), 3.0)


def test_ricker_agrees_with_bruges():
    expected = bruges_ricker(0.2, 0.002, 25)[0]
    np.testing.assert_allclose(pad_wavelet(ricker(25, 2), len(expected) // 2), expected, atol=1e-7)


def test_phase_rotation_agrees_with_the_analytic_signal():
    wavelet = pad_wavelet(ricker(30, 4), 80)
    expected = (hilbert(wavelet) * np.exp(1j * np.radians(60))).real
    np.testing.assert_allclose(rotate_phase(wavelet, 60), expected, atol=1e-4)


@pytest.mark.parametrize(("step", "count"), [(1, 201), (2, 100), (4, 50), (6, 41)])
def test_resampling_recovers_a_ricker_from_any_length_and_sampling(step, count):
    times = (np.arange(count) - (count - 1) / 2) * step
    argument = (np.pi * 0.02 * times) ** 2
    found = resample_wavelet((1 - 2 * argument) * np.exp(-argument), times, 4)
    np.testing.assert_allclose(pad_wavelet(found, 19), ricker(20, 4), atol=1e-4)
