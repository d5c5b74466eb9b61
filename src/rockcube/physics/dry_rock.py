"""Moduli of the dry rock frame, GPa. Pressure is effective pressure, MPa; arguments broadcast."""

from collections.abc import Sequence

import numpy as np

from rockcube.physics.minerals import Moduli, Values, mix_in_host, voigt


def pack_coordination(porosity: Values) -> Values:
    """Contacts per grain in a compacted pack of spheres: 4.46 + 9.7 (0.384 − φ)^0.4."""
    return 4.46 + 9.7 * np.maximum(0.384 - porosity, 0) ** 0.4


def hertz_mindlin(
    mineral: Moduli,
    porosity: Values,
    pressure: Values,
    coordination: Values,
    friction: Values = 1.0,
) -> Moduli:
    """A random pack of spheres. `friction` is the share of contacts that do not slip.

    >>> round(float(hertz_mindlin(Moduli(37.0, 44.0), 0.4, 20.0, 8.6).bulk), 2)
    1.89
    """
    poisson = mineral.poisson
    contact = coordination * (1 - porosity) * mineral.shear / (np.pi * (1 - poisson))
    bulk = np.cbrt(contact**2 * pressure * 1e-3 / 18)
    grip = (2 + 3 * friction - poisson * (1 + 3 * friction)) / (5 * (2 - poisson))
    return Moduli(bulk, 3 * grip * bulk)


def soft_sand(
    mineral: Moduli,
    pack: Moduli,
    porosity: Values,
    critical_porosity: Values,
    stiffness: Values = 0.0,
) -> Moduli:
    """Sand between its mineral and a grain `pack`, such as Hertz-Mindlin's at critical porosity.

    The matrix stiffness index `stiffness` moves the moduli linearly from the soft-sand model (0,
    the lower Hashin-Shtrikman bound) to the stiff-sand model (1, the upper). Past the critical
    porosity, voids are added to the pack.
    """
    packed = np.minimum(porosity / critical_porosity, 1)
    soft, stiff = (
        mix_in_host([packed, 1 - packed], [pack, mineral], host) for host in (pack, mineral)
    )
    sand = Moduli(
        soft.bulk + stiffness * (stiff.bulk - soft.bulk),
        soft.shear + stiffness * (stiff.shear - soft.shear),
    )
    voids = np.maximum(porosity - critical_porosity, 0) / (1 - critical_porosity)
    if not np.any(voids > 0):
        return sand
    return mix_in_host([voids, 1 - voids], [Moduli(0.0, 0.0), sand], pack)


def xu_white(
    mineral: Moduli, porosity: Values, shares: Sequence[Values], aspect_ratios: Sequence[Values]
) -> Moduli:
    """A solid with families of spheroidal pores, each with its share of the pore volume.

    This is Keys and Xu's closed form of the differential scheme: K = K₀(1 − φ)^p, μ = μ₀(1 − φ)^q.
    """
    factors = [pore_factors(mineral, aspect_ratio) for aspect_ratio in aspect_ratios]
    p, q = (voigt(shares, family) for family in zip(*factors, strict=True))
    return Moduli(mineral.bulk * (1 - porosity) ** p, mineral.shear * (1 - porosity) ** q)


def pore_factors(mineral: Moduli, aspect_ratio: Values) -> tuple[Values, Values]:
    """Berryman's factors P and Q for empty oblate pores, with 0 < `aspect_ratio` < 1."""
    flatness = 1 - aspect_ratio**2
    root = np.sqrt(flatness)
    theta = aspect_ratio * (np.arccos(aspect_ratio) - aspect_ratio * root) / (flatness * root)
    f = aspect_ratio**2 * (3 * theta - 2) / flatness
    r = mineral.shear / mineral.p_wave
    # His F1 to F9, with A = −1 and B = 0 because the pore has no stiffness.
    f1 = 1 - 1.5 * (f + theta) + r * (1.5 * f + 2.5 * theta - 4 / 3)
    f2 = r * (2 * (theta - f) - 3 * theta**2 + 2 * r * (f - theta + 2 * theta**2))
    f3 = f + 1.5 * theta - r * (f + theta)
    f4 = 1 - (f + 3 * theta - r * (f - theta)) / 4
    f5 = f - r * (f + theta - 4 / 3)
    f6 = r * (f + theta) - f
    f7 = 2 - (3 * f + 9 * theta - r * (3 * f + 5 * theta)) / 4
    f8 = 2 * r - 1 - f * (r - 1) / 2 - theta * (5 * r - 3) / 2
    f9 = r * theta - (r - 1) * f
    return f1 / f2, (2 / f3 + 1 / f4 + (f4 * f5 + f6 * f7 - f8 * f9) / (f2 * f4)) / 5


def krief(modulus: Values, porosity: Values, exponent: Values = 3.0) -> Values:
    """Krief's empirical fall of a mineral's modulus with porosity: M₀ (1 − φ)^(m / (1 − φ))."""
    return modulus * (1 - porosity) ** (exponent / (1 - porosity))


def pressure_trend(modulus: Values, pressure: Values, loss: Values, scale: Values) -> Values:
    """A modulus that rises to its value at high pressure as cracks close: M (1 − S e^(−P/P₀)).

    `loss` S is the share that is lost at zero pressure, and `scale` P₀ is in MPa.
    """
    return modulus * (1 - loss * np.exp(-pressure / scale))


def greenberg_castagna(vp: Values, vshale: Values) -> Values:
    """The empirical Vs of brine-filled sand and shale, m/s, from their Vp (above 1,200 m/s)."""
    sand, shale = 0.80416 * vp - 855.88, 0.76969 * vp - 867.35
    arithmetic = (1 - vshale) * sand + vshale * shale
    return (arithmetic + 1 / ((1 - vshale) / sand + vshale / shale)) / 2
