"""What a pseudowell inherits from a real well: its layers and their statistics."""

from dataclasses import asdict, dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from rockcube.catalog.calibrated import Calibration, check_version
from rockcube.catalog.layers import VARIABLES, Layer, describe_layer
from rockcube.catalog.lithofacies import best_split, class_name, classify, merge_beds
from rockcube.catalog.resampling import RegularLogs, regular_logs
from rockcube.catalog.reservoir import reservoir_rule, select_layers
from rockcube.catalog.variograms import Variogram
from rockcube.config.catalog import Catalog
from rockcube.messages import note, warn
from rockcube.quantities import PETROPHYSICAL, Array
from rockcube.wells.well import Well

FORMAT_VERSION = 1
LEAST_SAMPLES = 4  # a trend takes two, and the scatter needs some left
MOST_SAMPLES = 500  # the cost of a layer's vertical factor is cubic in its samples
SURFACE_VELOCITY = 1800.0  # m/s


@dataclass(frozen=True)
class WellStatistics:
    """A well as a stack of layers, on a regular depth grid."""

    name: str
    step: float
    """Between samples, m."""
    start_time: float
    """Two-way time of the first sample, ms; an estimate if the well was not in time."""
    cutoffs: dict[str, list[float]]
    facies_names: dict[str, str]
    """For the number, as text, of each class that occurs."""
    layers: tuple[Layer, ...]
    stand_in: bool
    """True if the reservoir layers are only the best of a well that has no usual reservoir."""
    logs: dict[str, list[float]]
    """`depth`, `VARIABLES` and the `facies` before merging, at the layers' samples in order."""
    longest: dict[str, float]
    """The `time`, ms, and `depth`, m, that the longest scenario is expected to span."""

    def to_dict(self) -> dict[str, Any]:
        """Plain values, fit for JSON."""
        return {"format_version": FORMAT_VERSION, **asdict(self)}

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> "WellStatistics":
        """The inverse of `to_dict`."""
        values = check_version(stored, FORMAT_VERSION, "well statistics")
        layers = [_frozen(layer) for layer in values.pop("layers")]
        for layer in layers:
            layer["variogram"] = Variogram(**layer["variogram"])
        return cls(**values, layers=tuple(Layer(**layer) for layer in layers))


def describe_well(well: Well, calibration: Calibration, settings: Catalog) -> WellStatistics:
    """Split a well into lithofacies layers, and fit each one's trend, covariance and variogram.

    Only the depths with porosity, vshale and sw are used. The well needs no time and no tie.
    """
    logs = regular_logs(well, calibration)
    petrophysics = logs.values[:, : len(PETROPHYSICAL)]
    _warn_of_tight_bounds(well.name, petrophysics, settings)
    cutoffs = {
        name: [best_split(petrophysics[:, 0])] if given is None else list(given)
        for name, given in settings.cutoffs
    }
    facies = classify(petrophysics, cutoffs)
    pieces = [slice(*ends) for ends in pairwise(_layer_edges(logs, facies, settings))]
    means = np.array([petrophysics[piece].mean(axis=0) for piece in pieces])
    middles = np.array([logs.depth[piece].mean() for piece in pieces])
    reservoir = select_layers(settings.reservoir, means[:, 0], means[:, 1], middles)
    usual = reservoir_rule(settings.reservoir).selects(means[:, 0], means[:, 1], middles)
    if not reservoir.any():
        warn("catalog.reservoir", f"selects no layer of well {well.name}")
    elif not usual.any():
        stand_in = "its best layers stand in, unless another well has one"
        note("catalog.reservoir", f"well {well.name} has no clean, porous layer; {stand_in}")
    layers = tuple(
        describe_layer(
            logs.values[piece], float(logs.depth[piece.start]), logs.step,
            int(classify(mean, cutoffs)), bool(selected), settings.variogram,
        )
        for piece, mean, selected in zip(pieces, means, reservoir, strict=True)
    )  # fmt: skip
    classes = sorted({*facies.tolist(), *(layer.facies for layer in layers)})
    stored = dict(zip(VARIABLES, logs.values.T.round(5), strict=True))
    stored |= {"depth": logs.depth, "facies": facies}
    return WellStatistics(
        name=well.name,
        step=logs.step,
        start_time=_start_time(logs, calibration),
        cutoffs=cutoffs,
        facies_names={str(number): class_name(number, cutoffs) for number in classes},
        layers=layers,
        stand_in=not usual.any(),
        logs={name: values.tolist() for name, values in stored.items()},
        longest=_longest(logs, layers, calibration, settings),
    )


def _warn_of_tight_bounds(well: str, petrophysics: Array, settings: Catalog) -> None:
    for name, values in zip(PETROPHYSICAL, petrophysics.T, strict=True):
        low, high = getattr(settings.bounds, name)
        if (outside := np.mean((values < low - 1e-9) | (values > high + 1e-9))) > 0.1:
            warn(f"catalog.bounds.{name}", f"{outside:.0%} of well {well} lies outside them")


def _layer_edges(logs: RegularLogs, facies: Array, settings: Catalog) -> list[int]:
    petrophysics = logs.values[:, : len(PETROPHYSICAL)]
    rule = reservoir_rule(settings.reservoir)
    labels = 2 * facies + rule.selects(petrophysics[:, 0], petrophysics[:, 1], logs.depth)
    least = max(LEAST_SAMPLES, round(settings.min_thickness / logs.step))
    gaps = np.flatnonzero(np.diff(logs.depth) > 1.5 * logs.step) + 1
    edges = [0]
    for start, stop in pairwise([0, *gaps, labels.size]):
        for top, base in pairwise(merge_beds(labels[start:stop], petrophysics[start:stop], least)):
            parts = -(-(base - top) // MOST_SAMPLES)
            edges += (
                np.linspace(start + top, start + base, parts + 1)[1:].round().astype(int).tolist()
            )
    return edges


def _start_time(logs: RegularLogs, calibration: Calibration) -> float:
    if np.isfinite(logs.start_time):
        return logs.start_time
    porosity, vshale, sw = logs.values[0, : len(PETROPHYSICAL)]
    vp = calibration.elastic(porosity, vshale, sw, logs.depth[0])["vp"]
    return float(2000 * logs.depth[0] / ((SURFACE_VELOCITY + vp) / 2))


def _longest(
    logs: RegularLogs, layers: tuple[Layer, ...], calibration: Calibration, settings: Catalog
) -> dict[str, float]:
    scenarios, counts = settings.scenarios, [layer.samples for layer in layers]
    thickest = [
        max(layer.stretched(max(scenarios.thickness)) / layer.samples, 1) for layer in layers
    ]
    thickness = logs.step * np.repeat(thickest, counts)
    reservoir = np.repeat([layer.reservoir for layer in layers], counts)
    real = dict(zip(VARIABLES, logs.values.T, strict=True))
    looser = np.where(reservoir, max(scenarios.porosity), max(scenarios.surrounding_porosity))
    real["porosity"] = real["porosity"] + looser
    fluids = scenarios.fluid or (calibration.fluid,)
    for fluid in fluids:
        calibration.check_fluid(logs.depth, fluid)
    slowest = np.min(
        [
            calibration.elastic(
                **real | {"sw": np.where(reservoir, sw, real["sw"])}, depth=logs.depth, fluid=fluid
            )["vp"]
            for sw in {*scenarios.sw, 1.0}
            for fluid in fluids
        ],
        axis=0,
    )
    return {"time": float(np.sum(2000 * thickness / slowest)), "depth": float(thickness.sum())}


def _frozen(value: Any) -> Any:
    """JSON's lists as tuples."""
    if isinstance(value, dict):
        return {key: _frozen(item) for key, item in value.items()}
    return tuple(map(_frozen, value)) if isinstance(value, list | tuple) else value
