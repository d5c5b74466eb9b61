"""Exact reflection coefficients, against bruges, on one core."""

import warnings

import numpy as np

from benchmarks.timing import best_seconds
from rockcube.demo.geology import Geology
from rockcube.physics.zoeppritz import reflectivity


def main() -> None:
    with warnings.catch_warnings(action="ignore"):
        from bruges.reflection import reflectivity as peer

    rocks = Geology((1, 200, 225)).rocks(np.zeros(200), np.arange(200))
    logs = [rocks[name].astype("f4") for name in ("vp", "vs", "density")]
    angles = np.arange(0.0, 48, 2)
    count = logs[0].size * len(angles)
    ours = best_seconds(lambda: reflectivity(*logs, angles), 30)
    print(f"rockcube: {count / ours / 1e6:,.0f} million coefficients a second")
    # Its closed form, which is its quickest, takes a trace at a time.
    theirs = best_seconds(lambda: [peer(*trace, angles) for trace in zip(*logs, strict=True)])
    print(f"bruges: {count / theirs / 1e6:.1f} million; {theirs / ours:,.0f} times faster")
