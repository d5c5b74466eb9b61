"""The dry-rock models, as functions of their named constants and of the rock's burial."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from rockcube.physics import dry_rock
from rockcube.physics.minerals import Moduli, Values

SOLIDS = ("sand", "shale")


class Burial(NamedTuple):
    mineral: Moduli
    porosity: Values
    vshale: Values
    pressure: Values
    below: Values
    """Depth below the middle of the calibrated range, km."""


def _soft_sand(c: Mapping[str, Values], at: Burial) -> Moduli:
    contacts = c["coordination_number"] * np.exp(c["contact_gradient"] * at.below)
    critical = c["critical_porosity"]
    pack = dry_rock.hertz_mindlin(at.mineral, critical, at.pressure, contacts, c["friction"])
    stiffness = np.clip(c["stiffness"] + c["stiffness_gradient"] * at.below, 0, 1)
    return dry_rock.soft_sand(at.mineral, pack, at.porosity, critical, stiffness)


def _hertz_mindlin(c: Mapping[str, Values], at: Burial) -> Moduli:
    trend = c["contact_slope"] * (at.porosity - 0.2) + c["contact_gradient"] * at.below
    usual = c.get("coordination_number", dry_rock.pack_coordination(at.porosity))
    contacts = usual * c["contact_factor"] * np.exp(trend)
    return dry_rock.hertz_mindlin(at.mineral, at.porosity, at.pressure, contacts, c["friction"])


def _xu_white(c: Mapping[str, Values], at: Burial) -> Moduli:
    aspect_ratios = [
        np.clip(c[f"{solid}_aspect_ratio"] * np.exp(c["pore_gradient"] * at.below), 1e-3, 0.9)
        for solid in SOLIDS
    ]
    return dry_rock.xu_white(at.mineral, at.porosity, [1 - at.vshale, at.vshale], aspect_ratios)


def _pressure_trend(c: Mapping[str, Values], at: Burial) -> Moduli:
    softening = np.exp(-c["pore_gradient"] * at.below)
    return Moduli(
        *(
            dry_rock.pressure_trend(
                dry_rock.krief(modulus, at.porosity, c[f"{kind}_exponent"] * softening),
                at.pressure,
                c[f"{kind}_loss"],
                c["pressure_scale"],
            )
            for kind, modulus in zip(("bulk", "shear"), at.mineral, strict=True)
        )
    )


FRAME_MODELS = {
    "soft_sand": _soft_sand,
    "xu_white": _xu_white,
    "hertz_mindlin": _hertz_mindlin,
    "pressure_trend": _pressure_trend,
}
