"""A synthetic oil field: sands and shales draped over a dome, with a flat oil-water contact."""

from dataclasses import dataclass

import numpy as np

from rockcube.physics import fluids
from rockcube.physics.dry_rock import hertz_mindlin, soft_sand
from rockcube.physics.gassmann import gassmann, velocities
from rockcube.physics.minerals import Moduli, voigt, voigt_reuss_hill
from rockcube.quantities import Array

_CRITICAL_POROSITY = 0.4
_WAVES = 48  # cosines in each random field


@dataclass(frozen=True)
class Geology:
    """Rock properties as functions of position, so that any part can be made on its own."""

    shape: tuple[int, int, int]
    seed: int = 0
    sharpness: float = 6.0
    """High for beds with sharp boundaries, and near 1 for lenses that grade into shale."""
    contact: float = 0.5
    """The level of the oil-water contact, as a share of the trace's length."""

    def structure(self, row: Array, column: Array) -> Array:
        """How far, in samples, the beds lie below their level at the crest."""
        rows, columns, samples = self.shape
        u, v = (row - rows / 2) / max(rows, 40), (column - columns / 2) / max(columns, 40)
        dome = 1 - np.exp(-5 * (u**2 + v**2))
        return min(samples, 160) * (0.13 * dome + 0.012 * np.sin(7 * u + 4 * v + self.seed))

    def horizons(self, row: Array, column: Array) -> tuple[Array, Array]:
        """The top and the base of the reservoir, in samples."""
        top = 0.25 * self.shape[2] + self.structure(row, column)
        return top, top + 0.45 * self.shape[2]

    def rocks(self, row: Array, column: Array) -> dict[str, Array]:
        """All six curves at the (traces,) positions: (traces, samples)."""
        sample = np.arange(self.shape[2])
        top, base = (level[:, None] for level in self.horizons(row, column))
        in_reservoir = _step(sample - top, 0.5) * _step(base - sample, 0.5)

        def field(number: int, thickness: float, extent: float) -> Array:
            return self._random_field(number, thickness, extent, row, column, sample - top)

        sandiness = field(0, 2.6, 45) + 0.3 * field(1, 5, 12) + 1.7 * in_reservoir - 1.3
        sand = _step(sandiness, 2 / self.sharpness**1.5)
        vshale = sand * (0.12 + 0.04 * field(2, 2, 20)) + (1 - sand) * (
            0.78 + 0.07 * field(3, 3, 40)
        )
        vshale = vshale.clip(0.02, 0.98)
        porosity = 0.31 - 0.24 * vshale - 0.03 * sample / len(sample) + 0.018 * field(4, 3, 25)
        porosity = porosity.clip(0.02, 0.38)
        oil = (
            in_reservoir
            * _step(self.contact * len(sample) - sample, 0.5)
            * _step(0.5 - vshale, 0.08)
        )
        sw = np.round(1 - oil * (0.85 - 0.6 * vshale), 4)
        elastic = elastic_rock(porosity, vshale, sw, cement=np.exp(0.04 * field(5, 2, 30)))
        return {"porosity": porosity, "vshale": vshale, "sw": sw, **elastic}

    def _random_field(
        self, number: int, thickness: float, extent: float, row: Array, column: Array, level: Array
    ) -> Array:
        """Unit Gaussian values, alike over `thickness` samples and `extent` traces."""
        rng = np.random.default_rng([self.seed, number])
        down = (np.abs(rng.standard_t(5, _WAVES)) / thickness).clip(max=2.5)
        along, across = rng.normal(size=(2, _WAVES)) / extent
        phase = row[:, None] * along + column[:, None] * across + level[:, :1] * down
        waves = np.exp(1j * (phase + rng.uniform(0, 2 * np.pi, _WAVES)))
        return (waves @ np.exp(1j * down[:, None] * np.arange(level.shape[1]))).real * np.sqrt(
            2 / _WAVES
        )


def elastic_rock(
    porosity: Array, vshale: Array, sw: Array, cement: Array | float = 1.0
) -> dict[str, Array]:
    """Soft sand and Gassmann, for quartz and clay at 22 MPa; `cement` scales the dry moduli."""
    solids = [1 - vshale, vshale]
    mineral = Moduli(voigt_reuss_hill(solids, [36.6, 21.0]), voigt_reuss_hill(solids, [45.0, 7.0]))
    pack = hertz_mindlin(mineral, _CRITICAL_POROSITY, 22.0, 8.5)
    dry = soft_sand(mineral, pack, porosity, _CRITICAL_POROSITY)
    fluid = fluids.wood(
        sw, fluids.brine(70.0, 21.0, 40_000.0), fluids.live_oil(70.0, 21.0, 35.0, 0.7, 100.0)
    )
    density = (1 - porosity) * voigt(solids, [2.65, 2.6]) + porosity * fluid.density
    bulk = gassmann(cement * dry.bulk, mineral.bulk, fluid.bulk, porosity)
    vp, vs = velocities(Moduli(bulk, cement * dry.shear), density)
    return {"vp": np.asarray(vp), "vs": np.asarray(vs), "density": np.asarray(density)}


def _step(distance: Array, width: float) -> Array:
    """Rises smoothly from 0 to 1 as `distance` passes zero."""
    return 0.5 + 0.5 * np.tanh(distance / width)
