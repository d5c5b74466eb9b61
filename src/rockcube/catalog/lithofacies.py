"""From logs to layers: classes by cut-offs, then thin beds merged into their neighbours."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from rockcube.quantities import PETROPHYSICAL, Array

Cutoffs = Mapping[str, Sequence[float]]
LEAST_SPREAD = 0.02
"""A log that barely varies should not decide which beds are alike."""


def best_split(values: Array) -> float:
    """The cut-off that leaves the least variance in two classes (Otsu's threshold)."""
    ordered = np.sort(values)
    if ordered[-1] - ordered[0] < 1e-6:
        return float(ordered[0])
    below = np.arange(1, ordered.size)
    between = np.cumsum(ordered - ordered.mean())[:-1] ** 2 / (below * (ordered.size - below))
    cut = between.argmax()
    return float(ordered[cut : cut + 2].mean())


def classify(petrophysics: Array, cutoffs: Cutoffs) -> Array:
    """The class of each row of `petrophysics` (..., 3); sw's classes count fastest."""
    parts = [np.digitize(petrophysics[..., i], cutoffs[n]) for i, n in enumerate(PETROPHYSICAL)]
    return np.asarray(np.ravel_multi_index(parts, _class_counts(cutoffs)))


def class_name(facies: int, cutoffs: Cutoffs) -> str:
    """The class in words, such as 'porosity ≥ 0.2, vshale < 0.2, sw 0.5 to 0.9'."""
    words = []
    parts = np.unravel_index(facies, _class_counts(cutoffs))
    for name, part in zip(PETROPHYSICAL, parts, strict=True):
        cuts = [f"{cut:.2g}" for cut in cutoffs[name]]
        if cuts:
            between = [f"{low} to {high}" for low, high in pairwise(cuts)]
            words.append(f"{name} {[f'< {cuts[0]}', *between, f'≥ {cuts[-1]}'][part]}")
    return ", ".join(words) or "all"


def merge_beds(labels: Array, petrophysics: Array, least: int) -> Array:
    """The edges of layers at least `least` samples thick, from 0 to the number of samples.

    A bed is a run of one label. While any is too thin, the thin bed and neighbour whose union
    adds the least variance (Ward's criterion) are joined.
    """
    starts = np.append(0, np.flatnonzero(np.diff(labels)) + 1)
    scaled = petrophysics / np.maximum(petrophysics.std(axis=0), LEAST_SPREAD)
    sums, counts = np.add.reduceat(scaled, starts), np.diff(starts, append=labels.size)
    while counts.size > 1 and counts.min() < least:
        distance = np.sum(np.diff(sums / counts[:, None], axis=0) ** 2, axis=1)
        cost = distance / (1 / counts[:-1] + 1 / counts[1:])
        upper = np.where(np.minimum(counts[:-1], counts[1:]) < least, cost, np.inf).argmin()
        sums[upper] += sums[upper + 1]
        counts[upper] += counts[upper + 1]
        sums, counts = np.delete(sums, upper + 1, axis=0), np.delete(counts, upper + 1)
    return np.append(0, np.cumsum(counts))


def _class_counts(cutoffs: Cutoffs) -> tuple[int, ...]:
    return tuple(len(cutoffs[name]) + 1 for name in PETROPHYSICAL)
