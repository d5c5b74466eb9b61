"""From dry to fluid-filled rock at seismic frequencies. Moduli are in GPa; arguments broadcast."""

import numpy as np

from rockcube.physics.minerals import Moduli, Values, reuss

TINY = 1e-12


def gassmann(dry: Values, mineral: Values, fluid: Values, porosity: Values) -> Values:
    """The saturated bulk modulus, from those of the dry rock, its mineral and its fluid.

    K = K_dry + (1 − K_dry/K₀)² / (φ/K_fl + (1 − φ)/K₀ − K_dry/K₀²)

    >>> round(float(gassmann(dry=6.0, mineral=37.0, fluid=2.5, porosity=0.25)), 2)
    12.06
    """
    biot = 1 - dry / mineral
    return dry + biot**2 / np.maximum(porosity / fluid + (biot - porosity) / mineral, TINY)


def drain(saturated: Values, mineral: Values, fluid: Values, porosity: Values) -> Values:
    """The dry bulk modulus: Gassmann's equation inverted.

    It is 0 for a rock softer than a suspension of its grains, and the mineral's for one stiffer
    than its mineral, since no dry rock explains either.
    """
    suspension = reuss([porosity, 1 - porosity], [fluid, mineral])
    saturated = np.minimum(np.maximum(saturated, suspension), mineral)
    contrast = porosity * (mineral / fluid - 1)
    excess = saturated * (contrast + 1) - mineral
    return np.maximum(excess, 0) / np.maximum(contrast + saturated / mineral - 1, TINY)


def patchy(
    dry: Moduli, mineral: Values, water: Values, other: Values, porosity: Values, sw: Values
) -> Values:
    """The bulk modulus of a rock whose two fluids lie in separate patches.

    Each patch obeys Gassmann's equation, and their P-wave moduli add as compliances (Hill).
    """
    shear = 4 / 3 * dry.shear
    patches = [gassmann(dry.bulk, mineral, fluid, porosity) + shear for fluid in (water, other)]
    return reuss([sw, 1 - sw], patches) - shear


def velocities(rock: Moduli, density: Values) -> tuple[Values, Values]:
    """Vp and Vs, m/s, for a density in g/cm³."""
    return 1000 * np.sqrt(rock.p_wave / density), 1000 * np.sqrt(rock.shear / density)
