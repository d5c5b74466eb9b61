"""Pore fluids against rockphypy, bruges and rock-physics-open."""

import numpy as np
import pytest
from bruges.rockphysics import fluids as bruges_fluids
from numpy.testing import assert_allclose
from rockphypy import BW

from rockcube.physics import fluids

TEMPERATURE, PRESSURE = np.meshgrid([20.0, 60.0, 130.0], [5.0, 25.0, 60.0])


@pytest.mark.parametrize("salinity", [0, 35_000, 200_000])
def test_brine(salinity):
    density, bulk = BW.rho_K_brine(TEMPERATURE, PRESSURE, salinity * 1e-6)
    assert_allclose(fluids.brine(TEMPERATURE, PRESSURE, salinity), [bulk, density])


@pytest.mark.parametrize("api", [15, 45])
def test_dead_and_live_oil(api):
    surface = 141.5 / (131.5 + api)
    density, bulk = BW.rho_K_oil(PRESSURE, TEMPERATURE, surface)
    assert_allclose(fluids.dead_oil(TEMPERATURE, PRESSURE, api), [bulk, density])
    density, bulk = BW.rho_K_go(PRESSURE, TEMPERATURE, surface, 0.8, 90)
    assert_allclose(fluids.live_oil(TEMPERATURE, PRESSURE, api, 0.8, 90), [bulk, density])


def test_saturated_oil():
    gor = fluids.saturated_gor(TEMPERATURE, PRESSURE, 20, 0.7)
    density, bulk = BW.rho_K_go(PRESSURE, TEMPERATURE, 141.5 / 151.5, 0.7, None)
    assert_allclose(fluids.live_oil(TEMPERATURE, PRESSURE, 20, 0.7, gor), [bulk, density])


@pytest.mark.parametrize("gravity", [0.6, 0.9])
def test_gas(gravity):
    density, bulk = BW.rho_K_gas(PRESSURE, TEMPERATURE, gravity)
    assert_allclose(fluids.gas(TEMPERATURE, PRESSURE, gravity), [bulk, density])


def test_co2_as_gas_liquid_and_supercritical_fluid():
    from rock_physics_open.span_wagner import co2_properties

    temperature, pressure = np.array([40.0, 20.0, 70.0, 40.0]), np.array([4.0, 12.0, 25.0, 4.0])
    _, density, bulk = co2_properties(temperature, pressure * 1e6)
    assert_allclose(fluids.co2(temperature, pressure), [bulk / 1e9, density / 1e3], rtol=2e-3)
    assert_allclose(fluids.co2(70.0, 25.0), [bulk[2] / 1e9, density[2] / 1e3], rtol=2e-3)


def test_wood():
    sw = np.linspace(0, 1, 5)
    mix = fluids.wood(sw, fluids.Fluid(2.6, 1.03), fluids.Fluid(0.05, 0.2))
    assert_allclose(mix.bulk, bruges_fluids.wood(2.6, 0.05, sw))
    assert_allclose(mix.density, np.linspace(0.2, 1.03, 5))
