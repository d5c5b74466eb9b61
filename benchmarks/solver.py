"""The direct solver against PyLops' PoststackInversion, on 100 × 100 × 256 samples."""

import itertools

import numpy as np

from benchmarks.timing import best_seconds, pylops_seconds
from rockcube.inversion.solver import Weights, solve
from rockcube.physics.wavelets import ricker

SHAPE = (100, 100, 256)


def main() -> None:
    data = np.random.default_rng(0).standard_normal(SHAPE, np.float32)
    fresh = itertools.count(1)  # a new λz each time, so that no eigenvectors are remembered
    ours = best_seconds(
        lambda: solve(data, ricker(27, 4), Weights(1e-4, next(fresh) * 1e-5, 1e-3)), 7
    )
    theirs = pylops_seconds(SHAPE)
    print(f"rockcube {ours:.3f} s, PyLops {theirs:.0f} s: {theirs / ours:,.0f} times faster")
