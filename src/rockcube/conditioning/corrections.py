"""The corrections that were chosen for a survey."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rockcube.conditioning.character import Character
from rockcube.conditioning.denoise import Noise
from rockcube.conditioning.filters import (
    angle_responses,
    filter_down,
    filter_gathers,
    varying_bands,
)
from rockcube.conditioning.lattice import Lattice, between
from rockcube.conditioning.reader import ConditionedReader
from rockcube.quantities import Array
from rockcube.survey.survey import Read

_BLOCK_SAMPLES = 1 << 18  # so that a block is still in the processor's cache for its next step


@dataclass(frozen=True)
class Corrections:
    """A step that is None is left out. Maps are on the nodes of `lattice`."""

    character: Character
    lattice: Lattice
    angle_filters: Array | None = None
    loss_filters: Array | None = None
    moveout: Array | None = None
    """(node rows, node columns, knots): how late the farthest live angle is, in samples."""
    power: float = 2.0
    """The moveout grows as tan(angle) to this power."""
    radon: Array | None = None
    gain: Array | None = None
    """The gathers are divided by this."""
    noise: Noise | None = None

    def reader(self, recorded: Read, shape: tuple[int, int]) -> Read:
        """Reads conditioned gathers, from the `recorded` ones of a grid of this `shape`."""
        return ConditionedReader(self, recorded, shape).read

    def correct(self, gathers: Array, rows: Array, columns: Array) -> Array:
        """All but the denoising, of (gathers, angles, samples) without NaN at these cells."""
        step = max(_BLOCK_SAMPLES // gathers[0].size, 1)
        result = np.empty(gathers.shape, np.float32)
        far = None if self.moveout is None else self._moveout_at(rows, columns)
        for part in (slice(start, start + step) for start in range(0, len(gathers), step)):
            result[part] = self._correct_block(gathers[part], None if far is None else far[part])
        if self.gain is not None:
            result /= self.lattice.spread(self.gain, rows, columns)[:, None, None]
        return result

    def _correct_block(self, gathers: Array, far: Array | None) -> Array:
        if far is not None:
            from rockcube.conditioning.kernels import remove_moveout

            reach, scales = self._reach, self.character.scales
            gathers = remove_moveout(np.ascontiguousarray(gathers), far, reach, scales)
        if self.radon is not None or self.angle_filters is not None:
            gathers = filter_gathers(gathers, self.radon, self.character, self._responses)
        return gathers if self.loss_filters is None else filter_down(gathers, self._bands)

    @cached_property
    def _reach(self) -> Array:
        return self.character.reach(self.power)

    @cached_property
    def _responses(self) -> Array | None:
        taps = self.angle_filters
        return None if taps is None else angle_responses(taps, self.character)

    @cached_property
    def _bands(self) -> list[tuple[slice, slice, Array]]:
        assert self.loss_filters is not None
        return varying_bands(self.loss_filters, self.character.samples)

    def _moveout_at(self, rows: Array, columns: Array) -> Array:
        assert self.moveout is not None
        at_knots, character = self.lattice.spread(self.moveout, rows, columns), self.character
        return between(at_knots.T, character.knots, np.arange(character.samples)).T.copy()
