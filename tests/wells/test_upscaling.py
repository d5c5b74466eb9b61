import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rockcube.wells.upscaling import upscale


@given(st.integers(0, 1000))
def test_logs_on_the_seismic_samples_come_back_unchanged(seed):
    rng = np.random.default_rng(seed)
    time = 1000 + 4.0 * np.arange(30)
    curves = {name: rng.uniform(1, 3, 30) for name in ("sw", "vp", "vs", "density")}
    for name, log in upscale(time, curves, time, 4).items():
        np.testing.assert_allclose(log, curves[name], rtol=1e-9)


def test_thin_layers_get_the_backus_average():
    depth = np.arange(0.05, 40, 0.1)
    hard = np.arange(len(depth)) % 2 == 0
    vp, density = np.where(hard, 4000.0, 2000.0), np.where(hard, 2.6, 2.0)
    found = upscale(depth, {"vp": vp, "vs": vp / 2, "density": density}, np.array([20.0]), 4)
    modulus = 2 / (1 / (2.6 * 4000**2) + 1 / (2.0 * 2000**2))
    assert found["vp"][0] == pytest.approx(np.sqrt(modulus / 2.3))
    assert found["vs"][0] == pytest.approx(found["vp"][0] / 2)


def test_rows_missing_from_the_file_are_a_gap_and_not_a_thick_bed():
    depth = np.concatenate([np.arange(0, 10, 0.1), np.arange(30, 40, 0.1)])
    found = upscale(depth, {"sw": np.ones_like(depth)}, np.array([5.0, 15, 25, 35, 45]), 10)["sw"]
    np.testing.assert_allclose(found, [1, np.nan, np.nan, 1, np.nan])


@given(st.integers(0, 1000))
def test_several_samplings_at_once_are_the_means_of_their_log_samples(seed):
    log, depth = np.random.default_rng(seed).uniform(0, 1, 240), 0.125 + 0.25 * np.arange(240)
    centres = np.array([[2.0], [2.75]]) + 4 * np.arange(14)
    expected = [log[first : first + 224].reshape(14, 16).mean(axis=1) for first in (0, 3)]
    np.testing.assert_allclose(upscale(depth, {"sw": log}, centres, 4)["sw"], expected)
