"""The direct solver out of core, in three passes. They are exact, so slabs leave no seams.

Each slab of inlines goes to vertical modes, each block of modes is solved over the whole map,
and each slab comes back.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rockcube.formats import records
from rockcube.formats.store import Store
from rockcube.inversion.solver import Modes, Weights, solve_maps, vertical_modes
from rockcube.quantities import Array
from rockcube.survey.survey import Survey

_BATCH_SAMPLES = 1 << 20


@dataclass(frozen=True)
class Passes:
    """One problem for each name in `weights`, whose B the store `projected` holds."""

    folder: Path
    survey: Survey
    weights: dict[str, Weights]
    modes: dict[str, Modes]

    @classmethod
    def prepare(
        cls, folder: Path, survey: Survey, wavelet: Array, weights: Mapping[str, Weights]
    ) -> None:
        """Find the modes once, because jobs on unlike processors could each find other signs."""
        modes = {
            name: vertical_modes(wavelet, survey.axis.size, w.vertical)
            for name, w in weights.items()
        }
        records.save(folder / "modes.npz", (dict(weights), modes))

    @classmethod
    def open(cls, folder: Path, survey: Survey) -> "Passes":
        return cls(folder, survey, *records.load(folder / "modes.npz"))

    @property
    def projected(self) -> Store:
        return self.survey.volume_store(self.folder / "projected")

    @property
    def solved(self) -> Store:
        rows, columns, modes = self.survey.shape
        return Store(self.folder / "solved", (modes, rows, columns), _block_size(self.survey))

    def analyse_slab(self, slab: int) -> None:
        """The first pass."""
        for name in self.weights:
            projected = self.projected.read(name, self.projected.rows(slab))
            self._analysed(slab).write({name: self.modes[name].analyse(projected)}, 0)

    def solve_block(self, block: int) -> None:
        """The second pass."""
        modes = self.solved.rows(block)
        step = max(_BATCH_SAMPLES // math.prod(self.survey.shape[:2]), 1)
        with self.solved.writing(list(self.weights), block) as sinks:
            for name, weights in self.weights.items():
                for batch in (modes[start : start + step] for start in range(0, len(modes), step)):
                    slabs = [
                        self._analysed(slab).read(name, batch) for slab in range(self.survey.slabs)
                    ]
                    stiffness = self.modes[name].stiffness[batch]
                    sinks[name].write(solve_maps(np.concatenate(slabs, axis=1), stiffness, weights))

    def synthesise_slab(self, name: str, slab: int) -> Array:
        """The third pass: δ, (inlines, crosslines, samples)."""
        maps = self.solved.read(name, range(self.survey.axis.size), self.projected.rows(slab))
        return self.modes[name].synthesise(maps)

    def _analysed(self, slab: int) -> Store:
        _, columns, modes = self.survey.shape
        return Store(
            self.folder / "analysed" / str(slab),
            (modes, len(self.projected.rows(slab)), columns),
            modes,
        )


def count_blocks(survey: Survey) -> int:
    return math.ceil(survey.axis.size / _block_size(survey))


def _block_size(survey: Survey) -> int:
    return math.ceil(survey.axis.size / survey.slabs)
