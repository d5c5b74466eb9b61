"""Clocks, the peer that the inversion is timed against, and the benchmark cube."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from rockcube.demo.field import Field, WellSite, write_field
from rockcube.demo.files import write_configuration
from rockcube.demo.geology import Geology
from rockcube.physics.wavelets import ricker

PEER_ITERATIONS = 200
WELLS = (WellSite("A", (0.45, 0.4)), WellSite("B", (0.3, 0.6)), WellSite("C", (0.7, 0.55)))


def best_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def pylops_seconds(shape: tuple[int, int, int]) -> float:
    """PoststackInversion of one property with epsR=1, for 200 iterations, scaled from ten.

    Its set-up is timed apart, so that it counts once and not twenty times.
    """
    from pylops.avo.poststack import PoststackInversion

    data = np.random.default_rng(0).standard_normal((shape[2], *shape[:2]), np.float32)

    def invert(iterations: int) -> float:
        options = {"m0": np.zeros_like(data), "epsR": 1.0, "iter_lim": iterations}
        return best_seconds(lambda: PoststackInversion(data, ricker(27, 4), **options), 1)

    one = min(invert(1), invert(1))
    return one + (invert(11) - one) / 10 * (PEER_ITERATIONS - 1)


def write_cube(folder: Path, inlines: int, **settings: Any) -> Path:
    """Inlines of 200 gathers, each of 24 angles × 225 samples, and three wells."""
    field = Field(Geology((inlines, 200, 225)), WELLS, angles=tuple(range(0, 48, 2)))
    write_configuration(folder / "config.yaml", write_field(field, folder) | settings)
    os.sync()  # so that writing the input is not charged to the run
    return folder / "config.yaml"


def time_run(config: Path, output: Path) -> tuple[float, float, dict[str, Any]]:
    """Seconds, the largest resident size of any process in MB, and the run's summary."""
    command = [sys.executable, "-m", "rockcube", "run", config, "--output", output, "--cores", "2"]
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        memory = 0.0
        while process.poll() is None:
            memory = max(memory, _largest_process(process.pid))
            time.sleep(0.2)
    seconds = time.perf_counter() - started
    summary = json.loads((output / "summary.json").read_text())
    return (
        seconds,
        max(memory, *(stage["memory_mb"] for stage in summary["timings"].values())),
        summary,
    )


def _largest_process(parent: int) -> float:
    """Of the launcher and Snakemake, in MB; the jobs record their own peaks."""
    import psutil

    try:
        family = [psutil.Process(parent), *psutil.Process(parent).children()]
        return max(process.memory_info().rss for process in family) / 1e6
    except psutil.Error:
        return 0.0
