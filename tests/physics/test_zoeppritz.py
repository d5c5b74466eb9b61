import numpy as np
import pytest
from bruges.reflection import zoeppritz_rpp
from hypothesis import given
from hypothesis import strategies as st

from rockcube.physics import zoeppritz
from rockcube.physics.zoeppritz import reflectivity

ANGLES = np.arange(0.0, 80.0, 2.5)
rocks = st.tuples(st.floats(1500, 6000), st.floats(1.45, 3.5), st.floats(1.8, 2.9))


@pytest.fixture(autouse=True, scope="module", params=[0, np.inf], ids=["numba", "numpy"])
def both_ways(request):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(zoeppritz, "_FEWEST_TO_COMPILE", request.param)
        yield


def layers(upper, lower):
    vp, ratio, density = np.array([upper, lower]).T
    return vp, vp / ratio, density


@given(rocks, rocks)
def test_agrees_with_bruges_on_both_sides_of_the_critical_angle(upper, lower):
    vp, vs, density = layers(upper, lower)
    expected = zoeppritz_rpp(vp[0], vs[0], density[0], vp[1], vs[1], density[1], ANGLES)
    # At the critical angle itself a square root magnifies float32's rounding.
    clear = np.abs(np.sin(np.radians(ANGLES)) * vp[1] / vp[0] - 1) > 1e-3
    found = reflectivity(vp, vs, density, ANGLES)[:, 0]
    np.testing.assert_allclose(found[clear], expected.real[clear], atol=5e-5)


def test_takes_the_real_part_past_both_critical_angles():
    expected = zoeppritz_rpp(1800, 700, 2.0, 5000, 2800, 2.6, ANGLES)
    assert np.abs(expected.imag).max() > 0.1
    found = reflectivity([1800, 5000], [700, 2800], [2.0, 2.6], ANGLES)[:, 0]
    np.testing.assert_allclose(found, expected.real, atol=5e-5)


def test_reflection_sits_above_its_interface_whatever_the_leading_axes():
    vp = np.broadcast_to(np.where(np.arange(40) > 17, 3000.0, 2000.0), (2, 3, 40))
    found = reflectivity(vp, vp / 2, np.full_like(vp, 2.2), [0, 20])
    assert found.shape == (2, 3, 2, 40)
    assert found[1, 2, 0, 17] == pytest.approx(0.2, abs=1e-6)
    assert np.abs(np.delete(found, 17, axis=-1)).max() < 1e-6


def test_two_fluids_reflect_as_acoustics_says():
    incidence = np.radians(20)
    transmitted = np.arcsin(np.sin(incidence) * 1700 / 1500)
    upper, lower = 1500 * 1.0 / np.cos(incidence), 1700 * 1.2 / np.cos(transmitted)
    found = reflectivity([1500, 1700], [0, 0], [1.0, 1.2], [20])[0, 0]
    assert found == pytest.approx((lower - upper) / (lower + upper), abs=1e-4)
