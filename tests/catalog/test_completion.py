import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support.rock_wells import TRUE_PHYSICS, layered_well, modelled, relative_error, without

from rockcube.catalog.calibration import calibrate
from rockcube.catalog.completion import complete_logs
from rockcube.messages import DataNote, DataWarning
from rockcube.quantities import ELASTIC

pytestmark = pytest.mark.filterwarnings("ignore::rockcube.messages.DataWarning")


@pytest.fixture(scope="module")
def well():
    return layered_well(noise=0.04)


@pytest.fixture(scope="module")
def calibration(well):
    return calibrate([well], TRUE_PHYSICS)


def test_a_well_with_nothing_to_fill_comes_back_as_it_is(well, calibration):
    assert complete_logs(well, calibration) is well
    unfillable = without(well, "vs", "porosity", where=well.depth > 2200)
    assert complete_logs(unfillable, calibration) is unfillable


def test_petrophysical_logs_alone_are_enough():
    well = layered_well()
    bare = without(well, *ELASTIC)
    with pytest.warns(DataWarning, match=r"well A: modelled .* vp \(all of it\), vs .* density"):
        completed = complete_logs(bare, calibrate([bare], TRUE_PHYSICS))
    for name in ELASTIC:
        assert_allclose(completed.curves[name], well.curves[name])
        assert completed.modelled[name].all()


@pytest.mark.parametrize(("missing", "other"), [("vs", "vp"), ("vp", "vs")])
def test_one_velocity_helps_to_model_the_other(well, calibration, missing, other):
    completed = complete_logs(without(well, missing), calibration)
    unaided = relative_error(modelled(calibration, well), well, missing)
    assert relative_error(completed.curves, well, missing) < 0.4 * unaided
    assert_array_equal(completed.curves[other], well.curves[other])
    assert list(completed.modelled) == [missing]


def test_vp_helps_even_where_no_well_has_a_shear_log(well):
    lacking = without(well, "vs")
    calibration = calibrate([lacking], TRUE_PHYSICS)
    unaided = relative_error(modelled(calibration, well), well, "vs")
    assert relative_error(complete_logs(lacking, calibration).curves, well, "vs") < 0.6 * unaided


def test_a_gap_is_filled_without_steps_at_its_ends():
    biased = layered_well()
    for name, factor in {"vp": 1.15, "vs": 1.2, "density": 1.05}.items():
        biased.curves[name] *= factor
    gap = (biased.depth > 2030) & (biased.depth < 2070)
    with pytest.warns(DataNote, match=r"vp \(15% of it\)"):
        completed = complete_logs(
            without(biased, *ELASTIC, where=gap), calibrate([layered_well()], TRUE_PHYSICS)
        )
    for name in ELASTIC:
        assert_array_equal(completed.modelled[name], gap)
        assert_array_equal(completed.curves[name][~gap], biased.curves[name][~gap])
        assert np.abs(np.diff(completed.curves[name] / biased.curves[name])).max() < 0.015


def test_modelled_samples_are_no_evidence_for_a_later_calibration(well, calibration):
    completed = complete_logs(without(well, "vs"), calibration)
    again = calibrate([completed], TRUE_PHYSICS)
    assert "vs" not in again.misfit and again.shear_per_p is None
