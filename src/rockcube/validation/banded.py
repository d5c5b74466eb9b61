"""Estimates with their bands and facies, as a result store holds them."""

from collections.abc import Iterator, Sequence

import numpy as np

from rockcube.formats.store import Store
from rockcube.geology.facies import Classes, likeliest
from rockcube.quantities import PETROPHYSICAL, STATISTICS, Array
from rockcube.survey.survey import Survey
from rockcube.validation.bands import DECILE, Bands

_BLOCK_SAMPLES = 1 << 14  # of one property, so that the signs of error stay in the cache


def write_banded_slab(
    estimates: Array,
    background: Store,
    survey: Survey,
    bands: Bands,
    classes: Classes,
    store: Store,
    slab: int,
) -> None:
    """Write a slab's (properties, inlines, crosslines, samples), with its bands and facies."""
    names = [name + suffix for suffix in STATISTICS for name in PETROPHYSICAL]
    step = max(_BLOCK_SAMPLES // survey.axis.size, 1)
    with store.writing([*names, *classes.variables()], slab) as writers:
        for row, line in zip(store.rows(slab), estimates.swapaxes(0, 1), strict=True):
            smooth = np.array(list(background.inline(PETROPHYSICAL, row).values()))
            for part in (slice(start, start + step) for start in range(0, line.shape[1], step)):
                cells = np.broadcast_arrays(survey.rows[row], survey.columns[part])
                for name, values in banded(line[:, part], smooth[:, part], cells, bands, classes):
                    writers[name].write(values)


def banded(
    estimates: Array, background: Array, cells: Sequence[Array], bands: Bands, classes: Classes
) -> Iterator[tuple[str, Array]]:
    """Each variable of the result, from (properties, traces, samples) at the survey's `cells`."""
    dead = np.isnan(estimates[0, ..., 0])
    filled = np.where(dead[..., None], background, estimates) if dead.any() else estimates
    lows, highs = bands.quantiles(filled, background, cells)
    lows[:, dead] = highs[:, dead] = np.nan
    statistics = estimates, (highs - lows) / (2 * DECILE), lows, highs
    for suffix, values in zip(STATISTICS, statistics, strict=True):
        yield from zip((name + suffix for name in PETROPHYSICAL), values, strict=True)
    probabilities = classes.probabilities(estimates, lows, highs)
    facies = likeliest(probabilities)
    yield from zip(classes.variables(), (facies, *probabilities), strict=True)
