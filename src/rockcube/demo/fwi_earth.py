"""The earth of the FWI demo: an anticline whose reservoir lies under an anisotropic seal.

Each unit of the target alternates two isotropic rocks in thin beds. The well logs those beds,
and the waves feel their Backus average, which is close to Table 1 of Zhang and Alkhalifah,
"High-resolution reservoir characterization using deep learning aided elastic full-waveform
inversion".
"""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d

from rockcube.fwi.model import Grid, Model
from rockcube.physics.backus import backus_average
from rockcube.quantities import Array

LENGTH, BASE, WATER_DEPTH = 3000.0, 1000.0, 100.0
WATER = (1500.0, 0.0, 1.03)


class Unit(NamedTuple):
    """Its top on the flanks (m); vp, vs and density of its two rocks; the stiff one's share."""

    top: float
    stiff: tuple[float, float, float]
    soft: tuple[float, float, float]
    share: float


UNITS = (
    Unit(400, (3640, 2005, 2.40), (3235, 1445, 2.28), 0.60),  # shale
    Unit(550, (4985, 3325, 2.50), (3120, 1570, 2.35), 0.75),  # the seal
    Unit(670, (4020, 2215, 2.42), (3970, 2180, 2.40), 0.60),  # the reservoir
    Unit(780, (3760, 1950, 2.38), (2600, 1210, 2.24), 0.58),  # the slow zone under it
    Unit(900, (4730, 3010, 2.52), (3550, 1970, 2.38), 0.59),  # the floor
)


def tops(distance: Array) -> Array:
    """The depth of each unit's top, (units, ...): a fold that grows with depth, and a fault."""
    fold = np.exp(-(((distance - 0.45 * LENGTH) / 550) ** 2))
    fault = 0.5 * (1 + np.tanh((distance - 0.72 * LENGTH) / 40))
    relief = 30 * fault - 70 * fold
    return np.stack(
        [unit.top + (relief if index else relief / 2) for index, unit in enumerate(UNITS)]
    )


def rocks(distance: Array, depth: Array) -> tuple[Array, Array]:
    """At each point, vp, vs and density of the two rocks, (3, ..., 2), and the stiff share."""
    distance, depth = np.broadcast_arrays(distance, depth)
    unit_tops = tops(distance)
    unit = (depth >= unit_tops).sum(axis=0) - 1
    burial = np.clip((depth - WATER_DEPTH) / (unit_tops[0] - WATER_DEPTH), 0, 1)
    overburden = np.stack([2300 + 800 * burial, 1200 + 350 * burial, 2.05 + 0.22 * burial])
    layered = np.moveaxis(np.array([[u.stiff, u.soft] for u in UNITS])[unit], -1, 0)
    pair = np.where(unit[..., None] < 0, overburden[..., None], layered)
    return pair, np.array([u.share for u in UNITS])[unit]


def true_model(grid: Grid) -> Model:
    """The Backus average of the beds in each cell."""
    within = grid.spacing * np.linspace(-0.45, 0.45, 10)
    pair, share = rocks(grid.distance[:, None], grid.depth[:, None, None] + within)
    thickness = np.stack([share, 1 - share], axis=-1).reshape(*grid.shape, -1)
    vp, vs, density = pair.reshape(3, *grid.shape, -1)
    medium = backus_average(vp, vs, density, thickness)
    fields = medium.vp, medium.vs, medium.density, medium.epsilon, medium.eta
    in_water = (grid.depth < WATER_DEPTH)[:, None]
    flooded = (np.where(in_water, *both) for both in zip((*WATER, 0, 0), fields, strict=True))
    return Model(grid, *flooded)


def smooth_profile() -> tuple[Array, Array]:
    """Depths below the seabed, and there vp, vs and density averaged along the line and blurred."""
    grid = Grid(10.0, round(BASE / 10), round(LENGTH / 10))
    model = true_model(grid)
    rock = grid.depth > WATER_DEPTH
    depth = grid.depth[rock]
    profiles = np.stack([model.vp, model.vs, model.density])[:, rock].mean(axis=-1)
    # Blur the departure from a trend, so that the ends keep their values.
    trend = np.stack([np.interp(depth, depth[[0, -1]], [p[0], p[-40:].mean()]) for p in profiles])
    return depth, trend + gaussian_filter1d(profiles - trend, 120 / grid.spacing, mode="constant")


def well_logs(distance: float, depth: Array, rng: np.random.Generator) -> Array:
    """vp, vs and density of a vertical well, (3, samples): beds of a metre or so, and noise."""
    pair, share = rocks(np.array(distance), depth)
    couplets = np.cumsum(rng.uniform(1.0, 3.0, round(BASE)))
    phase = np.interp(depth, couplets, np.arange(len(couplets))) % 1
    logs = np.where(phase < share, pair[..., 0], pair[..., 1])
    return logs * (1 + 0.005 * rng.standard_normal(logs.shape))
