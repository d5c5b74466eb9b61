"""Angle gathers from a survey's SEG-Y files. Whatever was not recorded is NaN."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from rockcube.formats.unit_names import FOOT
from rockcube.messages import warn
from rockcube.quantities import IMPEDANCES, Array
from rockcube.survey.impedances import implied_stack, mark_absent
from rockcube.survey.mutes import mark_missing, mark_nulls
from rockcube.survey.survey import Read, Source, Survey
from rockcube.survey.trace_index import ENTRY
from rockcube.survey.velocity import VelocityField

DUPLICATES = "it holds duplicate traces; each set is replaced by the mean of its live traces"
_BLOCK_SAMPLES = 1 << 19  # so that a block is still in the processor's cache for its next step


class GatherReader:
    """Reads the gathers of some `rows` of the grid; `velocity` is needed for offset gathers."""

    def __init__(self, survey: Survey, rows: range, velocity: VelocityField | None = None) -> None:
        self.survey, self.velocity = survey, velocity
        self.duplicates: Counter[str] = Counter()
        self._read: Read = self._recorded
        if survey.conditioning:
            rows = range(max(rows[0] - 1, 0), min(rows[-1] + 2, survey.grid.shape[0]))
            self._read = survey.conditioning.reader(self._recorded, survey.grid.shape)
        first, last = survey.grid.inlines[[rows[0], rows[-1]]]
        self._indexes = [_SortedIndex(source, first, last) for source in survey.sources]

    def read(self, row: int, columns: range) -> Array:
        """Gathers along one inline: float32, (columns, angles, samples)."""
        return self._read(row, columns)

    def impedances(self, row: int, columns: range) -> Array:
        """Given cubes along one inline, in the units of their files: (columns, 2, samples)."""
        return mark_absent(self._stored(row, columns))

    def _recorded(self, row: int, columns: range) -> Array:
        if self.survey.impedances:
            return implied_stack(self.impedances(row, columns))
        gathers = self._stored(row, columns)
        return gathers if self.survey.offsets else mark_missing(gathers)

    def _stored(self, row: int, columns: range) -> Array:
        survey = self.survey
        inline, crosslines = survey.grid.inlines[row], survey.grid.crosslines[columns]
        stacks = []
        for source, index in zip(survey.sources, self._indexes, strict=True):
            entries = index.find(inline, crosslines[0], crosslines[-1])
            if survey.offsets:
                return self._from_offsets(source, entries, row, columns)
            cell = np.searchsorted(crosslines, entries["crossline"])
            width = len(survey.angles) if source.angle is None else 1
            if source.angle is None:
                slot = np.searchsorted(survey.angles, entries["angle"] - 1e-3).clip(max=width - 1)
                wanted = np.abs(survey.angles[slot] - entries["angle"]) < 1e-3
                entries, cell = entries.compress(wanted), (cell * width + slot)[wanted]
            traces = self._place(source, self._traces(source, entries), cell, len(columns) * width)
            stacks.append(traces.reshape(len(columns), width, -1))
        return stacks[0] if len(stacks) == 1 else np.concatenate(stacks, axis=1)

    def blocks(self, row: int, columns: range) -> Iterator[Array]:
        """The same as `read`, a few gathers at a time."""
        step = max(_BLOCK_SAMPLES // (len(self.survey.angles) * self.survey.axis.size), 1)
        for start in range(0, len(columns), step):
            yield self.read(row, columns[start : start + step])

    def _traces(self, source: Source, entries: Array) -> Array:
        """The traces of `entries`, on the survey's axis."""
        if source.delay_unit is None:
            return self._resampled(source, entries["trace"], source.axis.start)
        traces = np.empty((len(entries), self.survey.axis.size), np.float32)
        for delay in np.unique(entries["delay"]):
            these = entries["delay"] == delay
            traces[these] = self._resampled(
                source, entries["trace"][these], delay * source.delay_unit
            )
        return traces

    def _resampled(self, source: Source, numbers: Array, start: float) -> Array:
        axis = replace(source.axis, start=start)
        samples = axis.samples_of(self.survey.axis)
        traces = source.segy.traces(numbers, samples, centred=not self.survey.impedances)
        if samples is None and self.survey.impedances:  # a sinc would ring at the traces' ends
            levels = self.survey.axis.values
            traces = axis.interpolate(mark_absent(traces[:, None])[:, 0], levels)
            return np.where(
                np.abs(levels.clip(axis.start, axis.end) - levels) < 1e-3, traces, np.nan
            )
        if samples is None:
            return axis.resample_waves(mark_nulls(traces), self.survey.axis)
        return traces

    def _place(self, source: Source, traces: Array, slots: Array, count: int) -> Array:
        """Put traces in their sorted `slots`. Duplicates get the mean of those that are live."""
        repeated = int(np.count_nonzero(np.diff(slots) == 0))
        if len(slots) == count and not repeated:
            return traces
        placed = np.full((count, traces.shape[1]), np.nan, np.float32)
        if repeated:
            self.duplicates[source.segy.path.name] += repeated
            slots, starts = np.unique(slots, return_index=True)
            traces = mark_nulls(traces)
            live = np.isfinite(traces) & (np.ptp(np.nan_to_num(traces), axis=1) > 0)[:, None]
            with np.errstate(invalid="ignore"):
                total = np.add.reduceat(np.where(live, traces, 0), starts)
                traces = total / np.add.reduceat(live.astype(np.float32), starts)
        placed[slots] = traces
        return placed

    def _from_offsets(self, source: Source, entries: Array, row: int, columns: range) -> Array:
        from rockcube.survey.offsets import offsets_to_angles

        assert self.velocity is not None, "the configuration is validated to have one"
        survey = self.survey
        column = np.searchsorted(survey.grid.crosslines[columns], entries["crossline"])
        fresh = np.append(True, (np.diff(column) != 0) | (np.diff(entries["angle"]) != 0))
        fresh = fresh[: len(entries)]
        traces = self._place(
            source, self._traces(source, entries), np.cumsum(fresh) - 1, fresh.sum()
        )
        offsets = entries["angle"][fresh] * (FOOT if source.segy.layout.feet else 1)
        starts = np.searchsorted(column[fresh], np.arange(len(columns) + 1))
        velocities = self.velocity.at(survey, np.full(len(columns), row), np.array(columns))
        return offsets_to_angles(traces, offsets, starts, velocities, survey.angles)


def read_gathers(
    survey: Survey, rows: Array, columns: Array, velocity: VelocityField | None = None
) -> Array:
    """The gathers at each pair of row and column: (pairs, angles, samples)."""
    reader = GatherReader(survey, range(rows.min(), rows.max() + 1), velocity)
    return np.concatenate(
        [reader.read(r, range(c, c + 1)) for r, c in zip(rows, columns, strict=True)]
    )


def read_impedances(survey: Survey, rows: Array, columns: Array) -> Array:
    """Given cubes at each pair of row and column, as they are stored: (pairs, 2, samples)."""
    reader = GatherReader(survey, range(rows.min(), rows.max() + 1))
    return np.concatenate(
        [reader.impedances(r, range(c, c + 1)) for r, c in zip(rows, columns, strict=True)]
    )


def import_impedances(survey: Survey, slab: int, path: Path, factors: Array) -> None:
    """Copy one slab of given cubes to the store at `path`, each times its factor."""
    rows = survey.slab_rows(slab)
    reader = GatherReader(survey, rows)
    with survey.volume_store(path).writing(IMPEDANCES, slab) as sinks:
        for row in rows:
            cubes = reader.impedances(row, survey.columns).swapaxes(0, 1)
            for name, cube, factor in zip(IMPEDANCES, cubes, factors.tolist(), strict=True):
                sinks[name].write(cube * factor)
    for name in reader.duplicates:
        warn(name, DUPLICATES)


def import_slab(survey: Survey, slab: int, path: Path, velocity: VelocityField | None) -> None:
    """Copy one slab from SEG-Y to the store of angle gathers at `path`."""
    rows = survey.slab_rows(slab)
    reader = GatherReader(survey, rows, velocity)
    with survey.gather_store(path).writing(["amplitude"], slab) as sinks:
        for row in rows:
            for block in reader.blocks(row, survey.columns):
                sinks["amplitude"].write(block)
    for name in reader.duplicates:
        warn(name, DUPLICATES)


class _SortedIndex:
    """The index entries of a range of inlines, sorted by inline, crossline and angle."""

    def __init__(self, source: Source, first: int, last: int) -> None:
        blocks = [block.view(np.uint8) for block in source.index.entries(first, last)]
        entries = np.concatenate([np.empty(0, np.uint8), *blocks]).view(ENTRY)  # bytes copy faster
        keys = self._key(entries["inline"].astype(np.int64), entries["crossline"])
        steps, turns = np.diff(keys), np.diff(entries["angle"])
        if not np.all((steps > 0) | ((steps == 0) & (turns >= 0))):
            order = np.lexsort((entries["angle"], keys))
            entries, keys = entries.take(order), keys[order]
        self.entries, self.keys = entries, keys

    def find(self, inline: int, first: int, last: int) -> Array:
        bounds = self._key(int(inline), np.array([first, last + 1], np.int64))
        return self.entries[slice(*np.searchsorted(self.keys, bounds))]

    @staticmethod
    def _key(inline: Array | int, crossline: Array) -> Array:
        return (inline << 32) + crossline
