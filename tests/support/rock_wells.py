"""Wells whose elastic logs come from rockphypy, so that rockcube's rock physics plays no part."""

import warnings
from dataclasses import replace

import numpy as np
from rockphypy import BW, GM, Fluid

from rockcube.catalog.calibration import calibrate
from rockcube.config.rock_physics import RockPhysics
from rockcube.messages import DataNote
from rockcube.quantities import PETROPHYSICAL
from rockcube.wells.well import Well

TRUE_SETTINGS = {
    "model": "soft_sand",
    "pressure": 20,
    "temperature": 70,
    "minerals": {
        "sand": {"bulk": 37, "shear": 44, "density": 2.65},
        "shale": {"bulk": 25, "shear": 9, "density": 2.55},
    },
    "brine": {"salinity": 35_000},
    "oil": {"api": 30, "gas_gravity": 0.7, "gor": 100},
    "critical_porosity": 0.4,
    "coordination_number": 7,
    "stiffness": 0,
}
TRUE_PHYSICS = RockPhysics(**TRUE_SETTINGS)


def true_calibration():
    with warnings.catch_warnings(action="ignore", category=DataNote):
        return calibrate([], TRUE_PHYSICS)


def true_elastic(porosity, vshale, sw, fluid="oil", frame=GM.softsand):
    def hill(sand, shale):
        return (
            (1 - vshale) * sand + vshale * shale + 1 / ((1 - vshale) / sand + vshale / shale)
        ) / 2

    dry = frame(hill(37, 25), hill(44, 9), porosity, 0.4, 7, 20, 1)
    brine = BW.rho_K_brine(70, 20, 0.035)
    other = (
        BW.rho_K_go(20, 70, 141.5 / 161.5, 0.7, 100)
        if fluid == "oil"
        else BW.rho_K_gas(20, 70, 0.65)
    )
    bulk, density = 1 / (sw / brine[1] + (1 - sw) / other[1]), sw * brine[0] + (1 - sw) * other[0]
    logs = Fluid.vels(*dry, hill(37, 25), 2.65 - 0.1 * vshale, bulk, density, porosity)
    return dict(zip(("vp", "vs", "density"), logs, strict=True))


def wiggle(rng, count, length=6):
    """Smooth noise of unit variance."""
    return np.convolve(rng.normal(size=count + length - 1), np.ones(length), "valid") / length**0.5


def layered_well(step=0.5, sw=0.3, noise=0.0, name="A", **physics):
    """Shale from 2000 m, sand from 2100 m with hydrocarbon down to 2140 m, shale from 2180 m."""
    rng = np.random.default_rng(1)
    depth = np.arange(2000, 2260, step)
    sand = (depth >= 2100) & (depth < 2180)
    curves = {
        "porosity": np.where(sand, 0.28, 0.12) + 0.012 * wiggle(rng, depth.size),
        "vshale": np.where(sand, 0.1, 0.8) + 0.02 * wiggle(rng, depth.size),
        "sw": np.where(sand & (depth < 2140), sw, 1.0),
    }
    curves |= true_elastic(**curves, **physics)
    shared = noise * wiggle(rng, depth.size)
    curves["vp"] = curves["vp"] * (1 + shared)
    curves["vs"] = curves["vs"] * (1 + 1.5 * shared + 0.2 * noise * wiggle(rng, depth.size))
    return Well(name, curves, depth)


def without(well, *names, where=True):
    gone = {name: np.where(where, np.nan, well.curves[name]) for name in names}
    return replace(well, curves=well.curves | gone)


def modelled(calibration, well, **options):
    return calibration.elastic(
        *(well.curves[name] for name in PETROPHYSICAL), well.depth, **options
    )


def relative_error(logs, well, name):
    return np.sqrt(np.nanmean((logs[name] / well.curves[name] - 1) ** 2))
