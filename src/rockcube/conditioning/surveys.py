"""Conditioning the gathers of a survey's SEG-Y files."""

import functools
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from rockcube.conditioning.probing import Gathers
from rockcube.quantities import Array
from rockcube.survey.gathers import GatherReader
from rockcube.survey.survey import Read, Survey
from rockcube.survey.velocity import VelocityField

_BLOCK_SAMPLES = 12_000_000  # a longer inline is done in parts, as a few copies of it are held


def open_gathers(
    survey: Survey, velocity: VelocityField | None, horizons: Sequence[Array] | Array | None = None
) -> Gathers:
    """For the measurements. The reservoir lies between the outermost of two or more `horizons`."""
    reservoir = None
    if horizons is not None and len(horizons) > 1:
        reservoir = np.array([np.min(horizons, axis=0), np.max(horizons, axis=0)], np.float32)
    read = _row_reader(survey, velocity)
    return Gathers(read, survey.grid.shape, survey.angles, survey.axis, reservoir)


def condition_slab(
    survey: Survey, slab: int, imported: Path, path: Path, velocity: VelocityField | None
) -> None:
    """Write one slab of a `survey` that carries its conditioning to the store at `path`.

    The slab itself comes from the store of `imported` gathers, and only its rim from SEG-Y.
    """
    assert survey.conditioning
    rows, columns, store = survey.slab_rows(slab), survey.columns, survey.gather_store(imported)
    rim = _row_reader(replace(survey, conditioning=None), velocity)

    def recorded(row: int, wanted: range) -> Array:
        if row not in rows or wanted[0] not in columns or wanted[-1] not in columns:
            return rim(row, wanted)
        line, first = row - survey.rows.start, wanted.start - columns.start
        return store.read("amplitude", range(line, line + 1), range(first, first + len(wanted)))[0]

    read = survey.conditioning.reader(recorded, survey.grid.shape)
    step = max(_BLOCK_SAMPLES // (len(survey.angles) * survey.axis.size), 1)
    with survey.gather_store(path).writing(["amplitude"], slab) as sinks:
        for row in rows:
            for start in range(0, len(columns), step):
                sinks["amplitude"].write(read(row, columns[start : start + step]))


def _row_reader(survey: Survey, velocity: VelocityField | None) -> Read:
    @functools.lru_cache(maxsize=1)  # a large survey's whole index would not fit in memory
    def reader(row: int) -> GatherReader:
        return GatherReader(survey, range(row, row + 1), velocity)

    return lambda row, columns: reader(row).read(row, columns)
