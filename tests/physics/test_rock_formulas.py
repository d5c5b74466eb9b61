"""Minerals, dry frames and Gassmann against rockphypy, rock-physics-open and exact limits."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from rockphypy import EM, GM, Fluid
from rockphypy.Emp import Empirical

from rockcube.physics import dry_rock, minerals
from rockcube.physics.gassmann import drain, gassmann, patchy, velocities
from rockcube.physics.minerals import Moduli

QUARTZ, CLAY, CALCITE = Moduli(37.0, 44.0), Moduli(21.0, 7.0), Moduli(76.8, 32.0)
POROSITY = np.linspace(0.01, 0.39, 20)


def test_voigt_reuss_and_hill_match_rockphypy():
    fractions, moduli = [0.5, 0.3, 0.2], [37.0, 21.0, 76.8]
    averages = minerals.voigt, minerals.reuss, minerals.voigt_reuss_hill
    assert_allclose([average(fractions, moduli) for average in averages], EM.VRH(fractions, moduli))


@pytest.mark.parametrize("bound", ["upper", "lower"])
def test_hashin_shtrikman_matches_rockphypy(bound):
    quartz = np.linspace(0, 1, 11)
    ours = minerals.hashin_shtrikman([quartz, 1 - quartz], [QUARTZ, CLAY], bound)
    assert_allclose(ours, EM.HS(quartz, 37.0, 21.0, 44.0, 7.0, bound))


@pytest.mark.parametrize("bound", ["upper", "lower"])
def test_hashin_shtrikman_of_three_minerals_matches_rock_physics_open(bound):
    from rock_physics_open.equinor_utilities.std_functions import multi_hashin_shtrikman

    fractions, parts = [0.5, 0.3, 0.2], [QUARTZ, CLAY, CALCITE]
    columns = np.column_stack([parts, fractions]).reshape(-1, 1)
    theirs = np.ravel(multi_hashin_shtrikman(*columns, mode=bound))
    assert_allclose(minerals.hashin_shtrikman(fractions, parts, bound), theirs)


def test_lower_bound_with_a_fluid_is_a_suspension():
    lower = minerals.hashin_shtrikman([0.7, 0.3], [QUARTZ, Moduli(2.5, 0.0)], "lower")
    assert_allclose(lower, [1 / (0.7 / 37 + 0.3 / 2.5), 0], atol=1e-12)


@pytest.mark.parametrize("friction", [0.0, 0.4, 1.0])
def test_hertz_mindlin_matches_rockphypy(friction):
    ours = dry_rock.hertz_mindlin(QUARTZ, POROSITY, 24.0, 8.6, friction)
    assert_allclose(ours, GM.hertzmindlin(*QUARTZ, POROSITY, 8.6, 24.0, friction))


@pytest.mark.parametrize("stiffness", [0.0, 0.3, 1.0])
def test_stiffness_index_spans_rockphypys_soft_and_stiff_sand(stiffness):
    pack = dry_rock.hertz_mindlin(QUARTZ, 0.4, 24.0, 8.6, 0.5)
    soft, stiff = (
        np.array(model(*QUARTZ, POROSITY, 0.4, 8.6, 24.0, 0.5))
        for model in (GM.softsand, GM.stiffsand)
    )
    ours = dry_rock.soft_sand(QUARTZ, pack, POROSITY, 0.4, stiffness)
    assert_allclose(ours, (1 - stiffness) * soft + stiffness * stiff)


def test_sand_past_the_critical_porosity_is_the_pack_with_voids():
    pack = dry_rock.hertz_mindlin(QUARTZ, 0.4, 24.0, 8.6)
    ours = np.array(dry_rock.soft_sand(QUARTZ, pack, np.array([0.2, 0.4, 0.55]), 0.4))
    assert_allclose(ours[:, 0], GM.softsand(*QUARTZ, 0.2, 0.4, 8.6, 24.0, 1))
    assert_allclose(ours[:, 1], pack)
    assert_allclose(ours[:, 2], EM.HS(0.75, pack.bulk, 0.0, pack.shear, 0.0, "upper"))


@pytest.mark.parametrize("aspect_ratio", [0.005, 0.035, 0.12, 0.9])
@pytest.mark.parametrize("mineral", [QUARTZ, CLAY])
def test_pore_factors_match_rockphypy(mineral, aspect_ratio):
    assert_allclose(
        dry_rock.pore_factors(mineral, aspect_ratio), EM.PQ(*mineral, 0, 0, aspect_ratio)
    )


def test_xu_white_follows_the_differential_scheme_of_rock_physics_open():
    from rock_physics_open.shale_models.dem import dem_model

    porosity = np.array([0.05, 0.1, 0.2])
    one = np.ones(3)
    solid = 37e9 * one, 44e9 * one, 2650 * one
    bulk, shear, _ = dem_model(*solid, 0 * one, 0 * one, 0 * one, porosity, 0.12 * one, 1e-8)
    # The closed form keeps the mineral's Poisson's ratio, which the full scheme lets drift.
    assert_allclose(
        dry_rock.xu_white(QUARTZ, porosity, [1], [0.12]), [bulk / 1e9, shear / 1e9], rtol=0.02
    )


def test_xu_white_weighs_its_pore_families_by_volume():
    p, q = 0.7 * np.array(EM.PQ(*CLAY, 0, 0, 0.12)) + 0.3 * np.array(EM.PQ(*CLAY, 0, 0, 0.035))
    ours = dry_rock.xu_white(CLAY, 0.1, [0.7, 0.3], [0.12, 0.035])
    assert_allclose(ours, [21 * 0.9**p, 7 * 0.9**q])


def test_empirical_relations_match_rockphypy():
    _, shear, bulk = Empirical.krief(POROSITY, *QUARTZ)
    assert_allclose([dry_rock.krief(modulus, POROSITY) for modulus in QUARTZ], [bulk, shear])
    vp = np.linspace(2000, 5000, 7)
    assert_allclose(dry_rock.greenberg_castagna(vp, 0.3), Empirical.esti_VS(vp, 0.3), rtol=1e-4)


def test_pressure_trend_matches_rock_physics_open():
    from rock_physics_open.equinor_utilities.machine_learning_utilities import exponential_model

    model = exponential_model.ExponentialPressureModel(a_factor=0.4, b_factor=15.0)
    before, after = dry_rock.pressure_trend(10.0, np.array([12.0, 30.0]), 0.4, 15.0)
    assert_allclose(model.predict_abs(np.array([[before, 12.0, 30.0]]), "depleted"), after)


def test_gassmann_and_velocities_match_rockphypy():
    dry = Moduli(*GM.softsand(*QUARTZ, POROSITY, 0.4, 8.6, 24.0, 1))
    wet = Moduli(gassmann(dry.bulk, 37.0, 2.5, POROSITY), dry.shear)
    assert_allclose(wet, Fluid.Gassmann(*dry, 37.0, 2.5, POROSITY))
    vp, vs, density = Fluid.vels(*dry, 37.0, 2.65, 2.5, 1.0, POROSITY)
    assert_allclose(velocities(wet, density), [vp, vs])


def test_rock_without_pores_is_its_mineral():
    assert gassmann(37.0, 37.0, 2.5, 0.0) == 37.0


@given(st.floats(0.01, 0.6), st.floats(0.001, 0.99), st.floats(0.01, 3.5))
def test_draining_undoes_gassmann(porosity, share, fluid):
    dry = share * (1 - porosity) * 37
    assert_allclose(drain(gassmann(dry, 37.0, fluid, porosity), 37.0, fluid, porosity), dry, 1e-6)


def test_draining_an_impossible_rock_gives_the_nearest_frame():
    assert_allclose(drain(np.array([1.0, 50.0]), 37.0, 2.5, 0.3), [0, 37], atol=1e-9)


def test_patchy_mixing_is_the_high_frequency_limit_of_whites_model():
    dry, sw = Moduli(6.0, 5.0), 0.7
    *_, bulk = Fluid.White_Dutta_Ode(
        6e9, 5e9, 37e9, 0.25, 2650, 200, 1000, 0.1e9, 2.5e9, 1e-3, 1e-3, 1e-15, 0.1, 1 - sw, 2e4
    )
    assert_allclose(patchy(dry, 37.0, 2.5, 0.1, 0.25, sw), np.real(bulk) / 1e9, rtol=0.01)
