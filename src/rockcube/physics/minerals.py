"""Elastic moduli of mixtures. Arguments broadcast against each other; moduli are in GPa."""

from collections.abc import Sequence
from functools import reduce
from typing import Literal, NamedTuple

import numpy as np

from rockcube.quantities import Array

Values = Array | float


class Moduli(NamedTuple):
    """Bulk and shear modulus of an isotropic solid, GPa."""

    bulk: Values
    shear: Values

    @property
    def p_wave(self) -> Values:
        """The P-wave modulus, K + 4μ/3."""
        return self.bulk + 4 / 3 * self.shear

    @property
    def poisson(self) -> Values:
        """Poisson's ratio."""
        return (3 * self.bulk - 2 * self.shear) / (6 * self.bulk + 2 * self.shear)


def voigt(fractions: Sequence[Values], moduli: Sequence[Values]) -> Values:
    """The upper bound Σ fᵢMᵢ, for volume fractions that sum to one. It also mixes densities."""
    return sum(fraction * modulus for fraction, modulus in zip(fractions, moduli, strict=True))


def reuss(fractions: Sequence[Values], moduli: Sequence[Values]) -> Values:
    """The lower bound 1 / Σ (fᵢ/Mᵢ); zero where a part that is present has no stiffness."""
    return 1 / voigt(fractions, [1 / np.maximum(modulus, 1e-30) for modulus in moduli])


def voigt_reuss_hill(fractions: Sequence[Values], moduli: Sequence[Values]) -> Values:
    """The mean of the Voigt and Reuss bounds.

    >>> round(float(voigt_reuss_hill([0.8, 0.2], [37.0, 21.0])), 2)
    32.95
    """
    return (voigt(fractions, moduli) + reuss(fractions, moduli)) / 2


def hashin_shtrikman(
    fractions: Sequence[Values], parts: Sequence[Moduli], bound: Literal["upper", "lower"]
) -> Moduli:
    """The narrowest bounds on an isotropic mixture of any number of parts."""
    extreme = {"upper": np.maximum, "lower": np.minimum}[bound]
    host = Moduli(
        reduce(extreme, [part.bulk for part in parts]),
        reduce(extreme, [part.shear for part in parts]),
    )
    return mix_in_host(fractions, parts, host)


def mix_in_host(fractions: Sequence[Values], parts: Sequence[Moduli], host: Moduli) -> Moduli:
    """The Hashin-Shtrikman form: spheres of the parts, each coated by the `host` material."""
    bulk_shift = 4 / 3 * host.shear
    shear_shift = host.shear / 6 * (9 * host.bulk + 8 * host.shear) / (host.bulk + 2 * host.shear)
    return Moduli(
        reuss(fractions, [part.bulk + bulk_shift for part in parts]) - bulk_shift,
        reuss(fractions, [part.shear + shear_shift for part in parts]) - shear_shift,
    )
