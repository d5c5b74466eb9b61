"""The frame in which the solvers smooth sideways: each trace is moved so that the beds lie level.

A trace moves as a whole. That leaves its wavelet as it is, so the solvers stay exact, and two
traces on either side of a fault are compared bed for bed.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rockcube.quantities import Array

_REACH = 4  # samples on each side, of the interpolation
_OFFSETS = np.arange(1 - _REACH, _REACH + 1)[:, None]
_BLOCK_SAMPLES = 1 << 15  # so that a block stays in the processor's cache for all the taps
_LEAST_RELIEF = 0.5  # samples


@dataclass(frozen=True)
class Frame:
    drops: Array | None = None
    """(rows, columns): how many samples each trace is moved down. None leaves them all in place."""
    extra: int = 0
    """The samples by which a trace grows to make room for that."""

    @classmethod
    def along(cls, horizons: Array, samples: int) -> "Frame":
        """The frame that levels the mean of (horizons, rows, columns), which count in samples.

        Relief beyond the traces' own length is left, so that they at most double.
        """
        if not len(horizons) or np.ptp(surface := horizons.mean(axis=0)) < _LEAST_RELIEF:
            return cls()
        if np.ptp(surface) > samples:
            surface = surface.clip(*np.median(surface) + np.array([-samples, samples]) / 2)
        return cls((surface.max() - surface).astype(np.float32)).tightened()

    @property
    def flat(self) -> bool:
        return self.drops is None

    @property
    def dip(self) -> float:
        """The mean step to the next inline and crossline, in samples."""
        drops = np.zeros((1, 1)) if self.drops is None else self.drops
        return float(sum(np.abs(np.diff(drops, axis=a)).sum() for a in (0, 1)) / drops.size / 2)

    def part(self, rows: Sequence[int], columns: Sequence[int] | None = None) -> "Frame":
        """For some of the traces, which grow as much as the rest."""
        if self.drops is None:
            return self
        columns = range(self.drops.shape[1]) if columns is None else columns
        return Frame(self.drops[np.ix_(rows, columns)], self.extra)

    def tightened(self) -> "Frame":
        """With no more room than these traces need."""
        if self.drops is None:
            return self
        drops = self.drops - np.floor(self.drops.min())
        return Frame(drops, int(np.ceil(drops.max())))

    def places(self, rows: Array, columns: Array, samples: Array) -> Array:
        """Where these samples of the survey lie along the traces of this frame."""
        return samples + (0.0 if self.drops is None else self.drops[rows, columns])

    def flatten(self, volumes: Array, hold_ends: bool = False) -> Array:
        """(..., rows, columns, samples) in this frame. New samples are zero, or hold the ends."""
        if self.drops is None:
            return volumes
        return _moved(volumes, -self.drops, volumes.shape[-1] + self.extra, hold_ends)

    def restore(self, volumes: Array) -> Array:
        """From this frame back to the survey's samples."""
        if self.drops is None:
            return volumes
        return _moved(volumes, self.drops, volumes.shape[-1] - self.extra, hold_ends=True)


FLAT = Frame()


def interpolation_matrix(places: Array, samples: int) -> Array:
    """(places, samples): it takes a trace's values at fractional `places`, as `restore` would."""
    from scipy.sparse import csr_array

    whole = np.floor(places).astype(np.intp)
    around, place = np.broadcast_arrays(whole + _OFFSETS, np.arange(len(places)))
    entries = place.ravel(), around.clip(0, samples - 1).ravel()
    taps = _taps(places - whole).astype(np.float32).ravel()
    return csr_array((taps, entries), shape=(len(places), samples))


def _taps(fractions: Array) -> Array:
    """(offsets, fractions): a windowed sinc."""
    taps = np.sinc(_OFFSETS - fractions) * np.sinc((_OFFSETS - fractions) / _REACH)
    return taps / taps.sum(axis=0)


def _moved(volumes: Array, starts: Array, size: int, hold_ends: bool) -> Array:
    """`size` samples of each trace from its own fractional start; a dead trace stays NaN."""
    traces = volumes.reshape(-1, volumes.shape[-1])
    starts = np.broadcast_to(starts, volumes.shape[:-1]).ravel()
    whole, margin = np.floor(starts).astype(np.intp), abs(size - traces.shape[1]) + _REACH + 1
    taps = _taps(starts - whole).astype(traces.dtype)[..., None]
    moved, step = np.empty((len(traces), size), traces.dtype), max(_BLOCK_SAMPLES // size, 1)
    for part in (slice(first, first + step) for first in range(0, len(traces), step)):
        block = traces[part]
        above, below = (end.repeat(margin, 1) * hold_ends for end in (block[:, :1], block[:, -1:]))
        windows = np.lib.stride_tricks.sliding_window_view(
            np.hstack([above, block, below]), size + 2 * _REACH - 1, axis=1
        )[np.arange(len(block)), whole[part] + margin + 1 - _REACH]
        moved[part] = sum(tap[part] * windows[:, k : k + size] for k, tap in enumerate(taps))
    return moved.reshape(*volumes.shape[:-1], size)
