import json
from dataclasses import replace

import gstools
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support.rock_wells import layered_well, true_calibration, without

from rockcube.catalog.layers import Layer, describe_layer, draw_layer
from rockcube.catalog.lithofacies import best_split, class_name, classify, merge_beds
from rockcube.catalog.statistics import WellStatistics, describe_well
from rockcube.catalog.variograms import SHAPES, Variogram, fit_variogram
from rockcube.config.catalog import Catalog
from rockcube.messages import DataNote, InputError
from rockcube.quantities import CURVES, ELASTIC
from rockcube.wells.well import Well

CALIBRATION = true_calibration()
CUTOFFS = {"porosity": [0.2], "vshale": [0.2, 0.5], "sw": [0.5, 0.9]}
UNBOUNDED = np.array([[-np.inf] * 6, [np.inf] * 6])


def reference_model(shape, reach):
    if shape == "exponential":
        return gstools.Exponential(dim=1, len_scale=reach / 3)
    return gstools.Spherical(dim=1, len_scale=reach)


def given_layer(shape, reach=6.0):
    mixing = np.random.default_rng(0).normal(size=(6, 6)) * 0.01
    mean, change = (0.25, 0.3, 0.6, 0.1, -0.1, 0.0), (-0.04, 0.1, 0.0, 0.0, 0.05, 0.0)
    return Layer(2000, 400, 0, True, mean, change, mixing @ mixing.T, Variogram(shape, reach))


def draws(layer, count, bounds=UNBOUNDED):
    rng, trend = np.random.default_rng(1), layer.trend(layer.samples)
    return np.array(
        [draw_layer(trend, layer.factor, layer.variogram, 0.5, bounds, rng) for _ in range(count)]
    )


def test_there_are_eighteen_classes_by_default():
    corners = np.array(np.meshgrid([0.1, 0.3], [0.1, 0.3, 0.9], [0.2, 0.7, 1], indexing="ij"))
    assert_array_equal(classify(corners.reshape(3, -1).T, CUTOFFS), np.arange(18))
    assert class_name(10, CUTOFFS) == "porosity ≥ 0.2, vshale < 0.2, sw 0.5 to 0.9"


def test_the_porosity_cutoff_falls_between_two_populations():
    assert best_split(np.array([0.08, 0.1, 0.11, 0.09, 0.1, 0.3, 0.32])) == pytest.approx(0.205)


@pytest.mark.parametrize(("thin_bed", "edge"), [(0.3, 12), (0.7, 10)])
def test_a_thin_bed_joins_the_neighbour_it_resembles(thin_bed, edge):
    labels = np.repeat([0, 1, 2], [10, 2, 10])
    logs = np.column_stack([np.full(22, 0.2), np.array([0.1, thin_bed, 0.9])[labels], np.ones(22)])
    assert_array_equal(merge_beds(labels, logs, least=4), [0, edge, 22])


@pytest.mark.parametrize("shape", SHAPES)
def test_variograms_agree_with_gstools(shape):
    model, depth = reference_model(shape, 8.0), np.arange(1000) * 0.5
    lags = np.linspace(0, 20, 30)
    assert_allclose(Variogram(shape, 8.0).fitted(lags), model.variogram(lags), atol=1e-12)
    factor = np.linalg.cholesky(model.covariance(np.abs(depth[:, None] - depth)))
    fitted = fit_variogram(factor @ np.random.default_rng(0).normal(size=(1000, 20)), 0.5)
    assert fitted.shape == shape
    assert fitted.range == pytest.approx(8.0, rel=0.1)


@pytest.mark.parametrize("shape", SHAPES)
def test_simulations_recover_their_mean_covariance_and_range(shape):
    layer = given_layer(shape)
    simulated = draws(layer, 150)
    found = [describe_layer(values, 2000, 0.5, 0, True, shape) for values in simulated]
    assert_allclose(np.mean([one.mean for one in found], axis=0), layer.mean, atol=0.002)
    assert_allclose(np.mean([one.change for one in found], axis=0), layer.change, atol=0.005)
    covariance = np.mean([one.covariance for one in found], axis=0)
    assert np.linalg.norm(covariance - layer.covariance) < 0.08 * np.linalg.norm(layer.covariance)
    assert np.median([one.variogram.range for one in found]) == pytest.approx(6.0, rel=0.1)


def test_the_joint_covariance_is_the_kronecker_product():
    layer = replace(given_layer("spherical", 1.8), samples=5)
    depth = np.arange(5) * 0.5
    vertical = reference_model("spherical", 1.8).covariance(np.abs(depth[:, None] - depth))
    expected = np.kron(vertical, layer.covariance)
    found = np.cov(draws(layer, 5000).reshape(5000, -1).T)
    assert np.linalg.norm(found - expected) < 0.08 * np.linalg.norm(expected)


def test_bounds_hold_by_rejection_and_by_clipping_only_on_a_bound():
    layer = replace(given_layer("exponential"), samples=8, change=(0.0,) * 6)
    bounds = UNBOUNDED.copy()
    bounds[1, 2] = 0.6 + 1.5 * layer.covariance[2][2] ** 0.5
    assert draws(layer, 200)[..., 2].max() > bounds[1, 2] > draws(layer, 200, bounds)[..., 2].max()
    bounds[1, 2] = 0.6
    resting = draws(replace(layer, samples=400), 20, bounds)[..., 2]
    assert resting.max() == 0.6 and 0.4 < np.mean(resting == 0.6) < 0.6


@pytest.mark.parametrize("step", [0.1, 0.5, 5.0])
def test_layers_are_found_at_any_sampling(step):
    statistics = describe_well(layered_well(step), CALIBRATION, Catalog())
    assert_allclose([layer.top for layer in statistics.layers], [2000, 2100, 2140, 2180], atol=0.6)
    assert [layer.reservoir for layer in statistics.layers] == [False, True, True, False]
    assert_allclose(statistics.layers[1].mean, [0.28, 0.1, 0.3, 0, 0, 0], atol=0.02)


def test_statistics_survive_json():
    statistics = describe_well(layered_well(noise=0.03), CALIBRATION, Catalog())
    stored = json.loads(json.dumps(statistics.to_dict(), allow_nan=False))
    assert WellStatistics.from_dict(stored) == statistics


def test_gaps_and_a_path_that_turns_upwards_are_left_out():
    well = layered_well()
    well = without(well, *CURVES, where=(well.depth > 2020) & (well.depth < 2050))
    order = np.r_[0:520, 518:300:-1]
    turning = Well("U", {name: log[order] for name, log in well.curves.items()}, well.depth[order])
    with pytest.warns(DataNote, match="leave out 30 m"):
        statistics = describe_well(without(turning, *ELASTIC), CALIBRATION, Catalog())
    assert [layer.top for layer in statistics.layers] == [2000, 2050, 2100, 2140, 2180]


def test_a_well_without_petrophysics_is_named():
    with pytest.raises(InputError, match="well A: only 0 samples"):
        describe_well(without(layered_well(), "sw"), CALIBRATION, Catalog())
