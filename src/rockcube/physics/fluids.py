"""Pore fluids at reservoir conditions: temperature in °C and pore pressure in MPa.

Brine, oil and gas follow Batzle and Wang, "Seismic properties of pore fluids". Arguments broadcast.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval2d

from rockcube.physics.minerals import Values, reuss, voigt

# Batzle and Wang's table 1: rows are powers of temperature, columns powers of pressure.
WATER_VELOCITY = np.array(
    [
        [1402.85, 1.524, 3.437e-3, -1.197e-5],
        [4.871, -0.0111, 1.739e-4, -1.628e-6],
        [-0.04783, 2.747e-4, -2.135e-6, 1.237e-8],
        [1.487e-4, -6.503e-7, -1.455e-8, 1.327e-10],
        [-2.197e-7, 7.987e-10, 5.230e-11, -4.614e-13],
    ]
)
GAS_CONSTANT = 8.3145
ZERO_CELSIUS = 273.15


class Fluid(NamedTuple):
    """Bulk modulus, GPa, and density, g/cm³."""

    bulk: Values
    density: Values


def brine(temperature: Values, pressure: Values, salinity: Values) -> Fluid:
    """Water with `salinity` ppm of sodium chloride (equations 27 to 29).

    >>> round(float(brine(60.0, 25.0, 35_000.0).bulk), 1)
    2.7
    """
    t, p, s = temperature, pressure, salinity * 1e-6
    water_density = 1 + 1e-6 * (
        t * (-80 + t * (-3.3 + 0.00175 * t))
        + p * (489 + t * (-2 + t * (0.016 - 1.3e-5 * t)))
        - p**2 * (0.333 + 0.002 * t)
    )
    salt = 300 * p - 2400 * p * s + t * (80 + 3 * t - 3300 * s - 13 * p + 47 * p * s)
    density = water_density + s * (0.668 + 0.44 * s + 1e-6 * salt)
    velocity = (
        polyval2d(*np.broadcast_arrays(t, p), WATER_VELOCITY)  # type: ignore[call-overload]
        + s * (1170 + t * (-9.6 + t * (0.055 - 8.5e-5 * t)) + p * (2.6 - 0.0029 * t - 0.0476 * p))
        + s**1.5 * (780 - 10 * p + 0.16 * p**2)
        - 820 * s**2
    )
    return Fluid(density * velocity**2 * 1e-6, density)


def dead_oil(temperature: Values, pressure: Values, api: Values) -> Fluid:
    """Oil without dissolved gas (equations 18 to 20)."""
    surface = _surface_density(api)
    squeeze = (0.00277 * pressure - 1.71e-7 * pressure**3) * (surface - 1.15) ** 2
    expansion = 0.972 + 3.81e-4 * (temperature + 17.78) ** 1.175
    density = (surface + squeeze + 3.49e-4 * pressure) / expansion
    return Fluid(density * _oil_velocity(temperature, pressure, surface) ** 2 * 1e-6, density)


def live_oil(
    temperature: Values, pressure: Values, api: Values, gas_gravity: Values, gor: Values
) -> Fluid:
    """Oil with `gor` litres of gas dissolved in each litre (equations 20 and 22 to 24)."""
    surface = _surface_density(api)
    swelling = 2.4 * gor * np.sqrt(gas_gravity / surface) + temperature + 17.8
    volume_factor = 0.972 + 0.00038 * swelling**1.175
    pseudo_density = surface / volume_factor / (1 + 0.001 * gor)
    density = (surface + 0.0012 * gas_gravity * gor) / volume_factor
    velocity = _oil_velocity(temperature, pressure, pseudo_density)
    return Fluid(density * velocity**2 * 1e-6, density)


def saturated_gor(
    temperature: Values, pressure: Values, api: Values, gas_gravity: Values
) -> Values:
    """The most gas that an oil can dissolve, litres per litre (equation 21)."""
    solubility = np.exp(4.072 / _surface_density(api) - 0.00377 * temperature)
    return 0.02123 * gas_gravity * (pressure * solubility) ** 1.205


def gas(temperature: Values, pressure: Values, gravity: Values) -> Fluid:
    """Hydrocarbon gas whose density is `gravity` times that of air (equations 9 to 11)."""
    kelvin = temperature + ZERO_CELSIUS
    p = pressure / (4.892 - 0.4048 * gravity)
    t = kelvin / (94.72 + 170.75 * gravity)
    slope = 0.03 + 0.00527 * (3.5 - t) ** 3
    decay = (0.45 + 8 * (0.56 - 1 / t) ** 2) / t
    excess = 0.109 * (3.85 - t) ** 2 * np.exp(-decay * p**1.2)
    z = slope * p + 0.642 * t - 0.007 * t**4 - 0.52 + excess
    z_gradient = slope - 1.2 * decay * p**0.2 * excess
    heat_ratio = 0.85 + 5.6 / (p + 2) + 27.1 / (p + 3.5) ** 2 - 8.7 * np.exp(-0.65 * (p + 1))
    return Fluid(
        pressure * heat_ratio / (1 - p * z_gradient / z) * 1e-3,
        28.8 * gravity * pressure / (z * GAS_CONSTANT * kelvin),
    )


def co2(temperature: Values, pressure: Values) -> Fluid:
    """Carbon dioxide, from CoolProp's implementation of Span and Wagner's equation of state."""
    from CoolProp.CoolProp import PropsSI  # takes seconds to import

    # One complex number for each state, so that each distinct state is solved once.
    states = np.asarray(temperature + ZERO_CELSIUS + 1e6j * pressure)
    distinct, which = np.unique(states, return_inverse=True)
    density, velocity = (
        np.atleast_1d(PropsSI(name, "T", distinct.real.copy(), "P", distinct.imag.copy(), "CO2"))
        for name in ("Dmass", "speed_of_sound")
    )
    which = which.reshape(states.shape)
    return Fluid((density * velocity**2 * 1e-9)[which], (density * 1e-3)[which])


def wood(sw: Values, water: Fluid, other: Fluid) -> Fluid:
    """Two fluids mixed so finely that they share one pressure."""
    fractions = [sw, 1 - sw]
    return Fluid(
        reuss(fractions, [water.bulk, other.bulk]), voigt(fractions, [water.density, other.density])
    )


def _surface_density(api: Values) -> Values:
    return 141.5 / (api + 131.5)


def _oil_velocity(temperature: Values, pressure: Values, density: Values) -> Values:
    coupling = 0.0115 * (4.12 * np.sqrt(np.maximum(1.08 / density - 1, 0)) - 1)
    at_surface = 2096 * np.sqrt(density / (2.6 - density))
    return at_surface - 3.7 * temperature + 4.64 * pressure + coupling * temperature * pressure
