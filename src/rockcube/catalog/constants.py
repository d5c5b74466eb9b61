"""The constants of the rock-physics models: what is believed of each before any log is seen."""

from typing import NamedTuple

from rockcube.config.rock_physics import RockPhysics


class Prior(NamedTuple):
    """A Gaussian belief about a constant, or about its logarithm, within hard limits."""

    default: float
    spread: float
    low: float
    high: float
    logarithmic: bool = False


GRADIENT = Prior(0.0, 1.0, -6, 6)
"""Change with depth in the logarithm of a constant, per km."""

MINERALS = {
    "sand_bulk": Prior(37.0, 0.25, 10, 100, logarithmic=True),
    "sand_shear": Prior(44.0, 0.3, 5, 70, logarithmic=True),
    "sand_density": Prior(2.65, 0.05, 2.3, 3.0),
    "shale_bulk": Prior(21.0, 0.5, 4, 80, logarithmic=True),
    "shale_shear": Prior(7.0, 0.7, 0.5, 60, logarithmic=True),
    "shale_density": Prior(2.58, 0.15, 1.8, 3.1),
    "sand_bulk_gradient": GRADIENT,
    "sand_shear_gradient": GRADIENT,
    "shale_bulk_gradient": GRADIENT,
    "shale_shear_gradient": GRADIENT,
}
BRINE = {"salinity": Prior(50_000, 0.6, 1000, 300_000, logarithmic=True)}
FLUIDS = {
    "oil": {
        "api": Prior(32, 6, 10, 55),
        "gas_gravity": Prior(0.7, 0.08, 0.56, 1.2),
        "gor_at_most": Prior(80, 0.6, 1, 400, logarithmic=True),
    },
    "gas": {"gravity": Prior(0.65, 0.08, 0.56, 1.1)},
    "co2": {},
}
FRICTION = Prior(1.0, 0.5, 0, 1)

FRAMES = {
    "soft_sand": {
        "critical_porosity": Prior(0.4, 0.05, 0.25, 0.7),
        "coordination_number": Prior(8.6, 0.4, 2, 25, logarithmic=True),
        "friction": FRICTION,
        "stiffness": Prior(0.0, 0.5, 0, 1),
        "stiffness_gradient": Prior(0.0, 0.75, -3, 3),
        "contact_gradient": GRADIENT,
    },
    "xu_white": {
        "sand_aspect_ratio": Prior(0.12, 0.6, 0.01, 0.6, logarithmic=True),
        "shale_aspect_ratio": Prior(0.04, 0.8, 0.005, 0.6, logarithmic=True),
        "pore_gradient": GRADIENT,
    },
    "hertz_mindlin": {
        "contact_factor": Prior(1.0, 0.6, 0.2, 8, logarithmic=True),
        "contact_slope": Prior(0.0, 2.0, -10, 3),
        "friction": FRICTION,
        "contact_gradient": GRADIENT,
    },
    "pressure_trend": {
        "bulk_exponent": Prior(3.0, 0.4, 1, 12, logarithmic=True),
        "shear_exponent": Prior(3.0, 0.4, 1, 12, logarithmic=True),
        "bulk_loss": Prior(0.5, 0.25, 0, 0.95),
        "shear_loss": Prior(0.5, 0.25, 0, 0.95),
        "pressure_scale": Prior(15, 0.5, 2, 80, logarithmic=True),
        "pore_gradient": GRADIENT,
    },
}

FIELD_VARIATION = {
    "pressure_factor": 0.1,
    "brine_bulk_factor": 0.02,
    "brine_density_factor": 0.01,
    "fluid_bulk_factor": 0.15,
    "fluid_density_factor": 0.04,
}
"""Factors that are 1 at the wells, and the spread of their logarithms across a field."""


def given_constants(settings: RockPhysics) -> dict[str, float]:
    """The constants that the user set, by their names here."""
    keys = ("pressure", "pore_pressure", "temperature")
    keys_of_frames = ("critical_porosity", "coordination_number", "stiffness")
    values = {key: getattr(settings, key) for key in keys + keys_of_frames}
    for solid, mineral in settings.minerals:
        values |= {f"{solid}_{key}": value for key, value in mineral}
    values |= dict(settings.brine) | dict(settings.oil) | dict(settings.gas)
    return {name: value for name, value in values.items() if value is not None}


def free_constants(model: str, fluid: str, given: dict[str, float]) -> dict[str, Prior]:
    """The constants left to fit. One that was given also holds those that would vary it."""
    held = set(given) | {f"{name}_gradient" for name in given}
    if "gor" in given:
        held.add("gor_at_most")
    if "coordination_number" in given:
        held |= {"contact_factor", "contact_slope", "contact_gradient"}
    priors = MINERALS | BRINE | FLUIDS[fluid] | FRAMES[model]
    return {name: prior for name, prior in priors.items() if name not in held}


def default_constants(model: str) -> dict[str, float]:
    """Every constant that `model` needs, with any fluid."""
    priors = MINERALS | BRINE | FLUIDS["oil"] | FLUIDS["gas"] | FRAMES[model]
    defaults = {name: float(prior.default) for name, prior in priors.items()}
    return defaults | dict.fromkeys(FIELD_VARIATION, 1.0)
