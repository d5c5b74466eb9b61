"""The catalog: pseudowells on seismic samples, with their angle gathers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from rockcube.catalog.calibrated import Calibration
from rockcube.catalog.scenarios import FLUIDS, Plan, Scenario, check_settings, plan_pseudowell
from rockcube.catalog.simulation import simulate_pseudowell
from rockcube.catalog.statistics import WellStatistics
from rockcube.config.catalog import Catalog
from rockcube.physics.synthetics import synthetic_gathers
from rockcube.quantities import CURVES, ELASTIC, Array
from rockcube.wells.upscaling import upscale
from rockcube.wells.well import Well


@dataclass(frozen=True)
class Recording:
    """How the pseudowells are sampled and shot, to match a survey."""

    domain: Literal["time", "depth"]
    interval: float
    """Between samples: ms or m."""
    samples: int
    angles: Array
    """Degrees."""
    wavelet: Array
    """Of odd length, centred, at `interval`."""


def catalog_samples(statistics: Sequence[WellStatistics], domain: str, interval: float) -> int:
    """The number of seismic samples that holds the longest scenario of these wells."""
    return math.ceil(1.01 * max(well.longest[domain] for well in statistics) / interval) + 1


def build_catalog(
    numbers: range,
    statistics: Sequence[WellStatistics],
    calibration: Calibration,
    settings: Catalog,
    recording: Recording,
) -> dict[str, Array]:
    """The pseudowells with these `numbers`, which run along the first axis of every array.

    - the six `CURVES` (pseudowell, sample) and noise-free `gathers` (pseudowell, angle, sample)
    - `valid` (pseudowell, sample): False where a short pseudowell repeats its last values
    - `start`: the time or depth of the first sample, a multiple of the interval
    - `parent`: the index in `statistics`; `split`: 0 training, 1 validation, 2 test
    - `scenario_KEY` for each list of `catalog.scenarios` (a fluid is its index in `FLUIDS`), and
      `scenario_fill`, the share of the reservoir above the fluid contact
    """
    check_settings(statistics, settings)
    shape = (len(numbers), recording.samples)
    catalog: dict[str, Array] = {name: np.empty(shape, np.float32) for name in CURVES}
    catalog |= {"valid": np.empty(shape, bool), "start": np.empty(len(numbers))}
    catalog["gathers"] = np.empty((len(numbers), len(recording.angles), shape[1]), np.float32)
    for row, number in enumerate(numbers):
        well = simulate_pseudowell(number, statistics, calibration, settings)
        for name, values in _record(well, recording).items():
            catalog[name][row] = values
        # One at a time, because the rounding of a batch depends on its size.
        vp, vs, density = (catalog[name][row] for name in ELASTIC)
        catalog["gathers"][row] = synthetic_gathers(
            vp, vs, density, recording.angles, recording.wavelet
        )
    plans = [plan_pseudowell(n, len(statistics), calibration.fluid, settings) for n in numbers]
    return catalog | _tabulate(plans)


def _record(well: Well, recording: Recording) -> dict[str, Array]:
    level, interval = getattr(well, recording.domain), recording.interval
    start = interval * np.ceil(level[0] / interval - 1e-6)
    logs = upscale(level, well.curves, start + interval * np.arange(recording.samples), interval)
    valid = np.isfinite(list(logs.values())).all(axis=0)
    covered = np.flatnonzero(valid)
    padded = {
        name: np.interp(np.arange(valid.size), covered, log[covered])
        if covered.size
        else well.curves[name].mean()  # the whole well is thinner than one sample
        for name, log in logs.items()
    }
    return padded | {"valid": valid, "start": start}


def _tabulate(plans: Sequence[Plan]) -> dict[str, Array]:
    table: dict[str, Array] = {
        "parent": np.array([plan.parent for plan in plans], np.int32),
        "split": np.array([plan.split for plan in plans], np.int8),
        "scenario_fill": np.array([plan.fill for plan in plans]),
        "scenario_fluid": np.array([FLUIDS.index(plan.scenario.fluid) for plan in plans], np.int8),
    }
    for key in Scenario._fields:
        if key != "fluid":
            table[f"scenario_{key}"] = np.array(
                [getattr(plan.scenario, key) for plan in plans], float
            )
    return table
