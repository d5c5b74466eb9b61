"""Time calibration, and a catalog of 1,000 pseudowells of 500 ms with 50 angles, on one core."""

import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from threadpoolctl import threadpool_limits

from rockcube.catalog.assembly import Recording, build_catalog
from rockcube.catalog.calibration import calibrate
from rockcube.catalog.statistics import describe_well
from rockcube.config.catalog import Catalog
from rockcube.config.rock_physics import RockPhysics
from rockcube.messages import DataNote
from rockcube.physics.wavelets import ricker
from rockcube.wells.well import Well

LOG_STEP = 0.1524  # m
LOG_SAMPLES = 5200  # about 500 ms of these rocks


def make_well(seed: int) -> Well:
    """Sands and shales in beds of about 8 m, with oil in the upper sands and scattered sonics."""
    rng = np.random.default_rng(seed)

    def noise(size: float) -> np.ndarray:
        return size * np.convolve(rng.normal(size=LOG_SAMPLES), np.ones(9) / 3, "same")

    depth = 2000 + LOG_STEP * np.arange(LOG_SAMPLES)
    sand = np.cumsum(rng.random(LOG_SAMPLES) < LOG_STEP / 8) % 2 == 1
    curves = {
        "porosity": np.where(sand, 0.26, 0.12) + noise(0.02),
        "vshale": np.clip(np.where(sand, 0.12, 0.75) + noise(0.07), 0, 1),
        "sw": np.clip(np.where(sand & (depth < 2300), 0.3, 1) + noise(0.05), 0, 1),
    }
    truth = calibrate([], RockPhysics(model="soft_sand", stiffness=0.2))
    curves |= truth.elastic(**curves, depth=depth, p_index=noise(0.06), s_index=noise(0.1))
    return Well(f"W{seed}", curves, depth)


@contextmanager
def timed(label: str) -> Iterator[None]:
    wall, processor = time.perf_counter(), time.process_time()
    yield
    wall, processor = time.perf_counter() - wall, time.process_time() - processor
    print(f"{label}: {wall:.1f} s ({processor:.1f} s of processor time)")


def main() -> None:
    warnings.simplefilter("ignore", DataNote)
    wells, settings = [make_well(0), make_well(1)], Catalog(pseudowells=1000)
    recording = Recording("time", 2.0, 250, np.arange(50.0), ricker(30, 2.0))
    with threadpool_limits(1):
        with timed(f"calibrate four models on two wells of {LOG_SAMPLES:,} samples"):
            calibration = calibrate(wells, RockPhysics())
        with timed("describe both wells"):
            statistics = [describe_well(well, calibration, settings) for well in wells]
        with timed("1,000 pseudowells of 500 ms at 2 ms, with 50 angles"):
            catalog = build_catalog(range(1000), statistics, calibration, settings, recording)
    layers = np.mean([len(well.layers) for well in statistics])
    print(
        f"{layers:.0f} layers a well; {catalog['valid'].mean():.0%} of the samples are not padding"
    )
