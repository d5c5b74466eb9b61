from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from bruges.reflection import zoeppritz_rpp
from numpy.testing import assert_allclose, assert_array_equal
from pydantic import ValidationError
from support.rock_wells import layered_well, true_calibration, true_elastic

from rockcube.catalog.assembly import Recording, build_catalog, catalog_samples
from rockcube.catalog.scenarios import plan_pseudowell
from rockcube.catalog.simulation import simulate_pseudowell
from rockcube.catalog.statistics import describe_well
from rockcube.config.catalog import Catalog
from rockcube.config.rock_physics import RockPhysics
from rockcube.messages import InputError
from rockcube.quantities import CURVES, ELASTIC, PETROPHYSICAL

pytestmark = pytest.mark.filterwarnings("ignore::rockcube.messages.DataWarning")

CALIBRATION = true_calibration()
UNCHANGED = {"porosity": 0, "sw": 1, "thickness": 1, "contacts": 0}
ANGLES, WAVELET = np.array([0.0, 15.0, 30.0]), np.array([-0.3, 0.2, 1.0, 0.4, -0.2])


def pseudowells(count, wells=None, **keys):
    settings = Catalog(**keys)
    statistics = [describe_well(w, CALIBRATION, settings) for w in wells or [layered_well(sw=1)]]
    return [simulate_pseudowell(n, statistics, CALIBRATION, settings) for n in range(count)]


def catalog(numbers, domain="time", interval=4.0, step=0.5, **keys):
    settings = Catalog(**keys)
    statistics = [describe_well(layered_well(step), CALIBRATION, settings)]
    samples = catalog_samples(statistics, domain, interval)
    recording = Recording(domain, interval, samples, ANGLES, WAVELET)
    return build_catalog(numbers, statistics, CALIBRATION, settings, recording)


def test_pseudowells_resemble_their_parent():
    real = layered_well(sw=1, noise=0.03)
    simulated = pseudowells(40, [real], scenarios=UNCHANGED)
    sand = (real.depth >= 2100) & (real.depth < 2180)
    for name in ("porosity", "vshale", *ELASTIC):
        logs, log = (
            np.array([well.curves[name][sand] for well in simulated]),
            real.curves[name][sand],
        )
        assert abs(logs.mean() - log.mean()) < 0.15 * log.std()
        assert logs.std() == pytest.approx(log.std(), rel=0.1)


def test_a_scenario_changes_what_it_names():
    scenarios = {"porosity": 0.04, "vshale": 0.1, "sw": 0.25, "fluid": "gas", "thickness": 0.5}
    scenarios |= {"surrounding_porosity": -0.03, "surrounding_vshale": -0.1, "contacts": 0}
    (well,) = pseudowells(1, scenarios=scenarios)
    sand = well.curves["sw"] < 1
    assert_allclose(well.depth[sand][[0, -1]], [2100, 2139.5])
    for where, expected in ((sand, [0.32, 0.2, 0.25]), (~sand, [0.09, 0.7, 1])):
        assert_allclose([well.curves[n][where].mean() for n in PETROPHYSICAL], expected, atol=0.015)
    expected = true_elastic(*(well.curves[name] for name in PETROPHYSICAL), fluid="gas")
    for name in ELASTIC:
        assert_allclose(well.curves[name], expected[name], rtol=1e-4)


def test_brine_lies_below_a_contact():
    wells = pseudowells(10, scenarios=UNCHANGED | {"sw": 0.3, "contacts": 1})
    columns = [well.depth[well.curves["sw"] < 1] for well in wells]
    assert all(column[0] == 2100 and np.all(np.diff(column) == 0.5) for column in columns)
    assert len({column[-1] for column in columns if column[-1] < 2179}) >= 8


def test_time_starts_at_the_parents_and_follows_the_simulated_velocity():
    real = layered_well()
    (well,) = pseudowells(1, [replace(real, time=real.depth - 200)])
    assert well.time[0] == pytest.approx(1800)
    assert np.ptp(well.time) == pytest.approx(np.trapezoid(2000 / well.curves["vp"], well.depth))


def test_bounds_hold():
    for well in pseudowells(10, bounds={"porosity": [0.11, 0.29], "sw": [0.4, 1]}):
        assert 0.11 <= well.curves["porosity"].min() < well.curves["porosity"].max() <= 0.29
        assert well.curves["sw"].min() >= 0.4


def test_a_shale_well_gets_a_reservoir_only_if_no_other_well_has_one():
    shale = layered_well(sw=1, name="shale")
    shale.curves["vshale"] = 0.6 + 0.3 * shale.curves["vshale"]
    scenarios = UNCHANGED | {"sw": 0.3}
    assert pseudowells(1, [shale], scenarios=scenarios)[0].curves["sw"].min() == 0.3
    wells = pseudowells(4, [shale, layered_well(sw=1)], scenarios=scenarios)
    assert {(well.name[:-2], well.curves["sw"].min()) for well in wells} == {
        ("shale", 1),
        ("A", 0.3),
    }


def test_the_catalog_is_the_same_however_it_is_split_and_follows_its_seed():
    whole, parts = (
        catalog(range(7)),
        [catalog(range(3)), catalog(range(3, 3)), catalog(range(3, 7))],
    )
    for name, values in whole.items():
        assert_array_equal(values, np.concatenate([part[name] for part in parts]))
    assert not np.allclose(whole["vp"], catalog(range(7), seed=1)["vp"])


@pytest.mark.parametrize(
    ("domain", "interval", "step"), [("time", 4.0, 0.5), ("time", 1.0, 5.0), ("depth", 5.0, 0.5)]
)
def test_catalog_arrays(domain, interval, step):
    arrays = catalog(range(27), domain, interval, step)
    lengths, samples = arrays["valid"].sum(axis=1), arrays["valid"].shape[1]
    assert 0.93 * samples < lengths.max() < samples
    assert (
        lengths[arrays["scenario_thickness"] > 1].min()
        > lengths[arrays["scenario_thickness"] < 1].max()
    )
    assert_array_equal(arrays["valid"], np.arange(samples) < lengths[:, None])
    assert_array_equal(arrays["start"] % interval, 0)
    assert_allclose(arrays["sw"].min(axis=1), arrays["scenario_sw"], atol=0.02)
    for name in CURVES:
        assert arrays[name].dtype == np.float32
        assert_array_equal(arrays[name][:, -1], arrays[name][np.arange(27), lengths - 1])


def test_gathers_match_bruges():
    arrays = catalog(range(1))
    logs = np.array([arrays[name][0] for name in ELASTIC], dtype=float)
    reflectivity = np.pad(zoeppritz_rpp(*logs[:, :-1], *logs[:, 1:], ANGLES).real, ((0, 0), (0, 1)))
    expected = [np.convolve(trace, WAVELET, "same") for trace in reflectivity]
    assert_allclose(arrays["gathers"][0], expected, atol=1e-5)


@pytest.mark.parametrize("wells", [1, 2, 3, 5])
def test_every_scenario_and_well_is_in_every_part(wells):
    settings = Catalog()
    plans = [plan_pseudowell(n, wells, "oil", settings) for n in range(settings.pseudowells)]
    shares = np.bincount([plan.split for plan in plans]) / len(plans)
    assert_allclose(shares, [0.7, 0.15, 0.15], atol=0.03)
    assert len({(plan.scenario, plan.split) for plan in plans}) == 27 * 3
    assert len({(plan.scenario, plan.parent) for plan in plans}) == 27 * wells
    assert len({(plan.parent, plan.split) for plan in plans}) == wells * 3
    assert np.ptp(list(Counter(plan.parent for plan in plans).values())) <= 1


@pytest.mark.parametrize("saturations", [1, 2, 3, 5])
def test_the_smallest_catalog_has_all_three_parts(saturations):
    settings = Catalog(scenarios=UNCHANGED | {"sw": list(np.linspace(0.2, 1, saturations))})
    assert {plan_pseudowell(n, 1, "oil", settings).split for n in range(4)} == {0, 1, 2}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"reservoir": {"max_vshale": 0.01}}, r"catalog\.reservoir: the rule \(max_vshale 0.01\)"),
        ({"reservoir": {"depth": [100, 200]}}, r"catalog\.reservoir: .* depths run from 2000"),
        ({"bounds": {"porosity": [0.5, 0.6]}}, r"catalog\.bounds\.porosity: no layer"),
    ],
)
def test_settings_that_the_wells_cannot_meet_name_their_key(keys, message):
    with pytest.raises(InputError, match=message):
        pseudowells(1, **keys)


@pytest.mark.parametrize(
    ("section", "keys", "message"),
    [
        (RockPhysics, {"minerals": {"sand": {"bulk": -3}}}, r"minerals\.sand\.bulk"),
        (RockPhysics, {"minerals": {"sand": {"density": 2650}}}, r"minerals\.sand\.density"),
        (RockPhysics, {"model": "xu_white", "stiffness": 0.5}, "'stiffness' has no meaning"),
        (Catalog, {"bounds": {"vshale": [0.8, 0.2]}}, r"bounds\.vshale"),
        (Catalog, {"cutoffs": {"sw": [0.9, 0.5]}}, r"cutoffs\.sw"),
        (Catalog, {"scenarios": {"thickness": []}}, r"scenarios\.thickness"),
        (Catalog, {"scenarios": {"sw": 0.1}, "bounds": {"sw": [0.3, 1]}}, r"scenarios\.sw asks"),
    ],
)
def test_impossible_settings_name_their_key(section, keys, message):
    with pytest.raises(ValidationError, match=message):
        section(**keys)
