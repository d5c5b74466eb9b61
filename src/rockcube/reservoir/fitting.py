"""Finishing the model on a sample of the inverted cube: contacts, kriging, bands and errors."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from rockcube.formats.store import Store
from rockcube.geology.well_residuals import krige_residuals, lateral_range
from rockcube.geology.zones import Zones
from rockcube.quantities import PETROPHYSICAL, Array
from rockcube.reservoir.fluids import Fluids
from rockcube.reservoir.model import KRIGED, ReservoirModel, Rock
from rockcube.reservoir.rock_types import BANDED, RockTypes
from rockcube.reservoir.training import WellCheck
from rockcube.survey.survey import Survey
from rockcube.wells.ties.tied import TiedWell

_SAMPLES = 1_000_000
_BLOCK_SAMPLES = 1 << 15  # so that a block's arrays stay in the processor's cache
_RANGE_TRACES = 700
_NOVELTY = 0.3  # the variance that a prior from one well lacks, as a share of what it has


@dataclass(frozen=True)
class Traces:
    """Seis2Rock's estimates and the background at some cells: (properties, traces, samples)."""

    rows: Array
    columns: Array
    estimates: Array
    background: Array

    def blocks(self) -> Iterator[tuple[slice, Array, Array]]:
        """Parts of the traces, with their rows and columns."""
        blocks = math.ceil(self.estimates[0].size / _BLOCK_SAMPLES)
        step = max(math.ceil(len(self.rows) / max(blocks, 1)), 16)
        for part in (slice(start, start + step) for start in range(0, len(self.rows), step)):
            yield part, self.rows[part], self.columns[part]

    def __post_init__(self) -> None:
        """Given impedances may cover only a part of a trace; the background stands for the rest."""
        if (missing := np.isnan(self.estimates)).any():
            np.copyto(
                self.estimates, self.background, where=missing & ~missing.all(-1, keepdims=True)
            )


@dataclass(frozen=True)
class Cube:
    """The stores of Seis2Rock's result and of the background."""

    survey: Survey
    estimates: Store
    background: Store

    @classmethod
    def at(cls, survey: Survey, estimates: Path, background: Path) -> "Cube":
        return cls(survey, survey.volume_store(estimates), survey.volume_store(background))

    def read(self, row: int, columns: slice | Array = slice(None)) -> Traces:
        """Some columns of a row of the results' area."""
        found = (
            np.array(list(store.inline(PETROPHYSICAL, row).values()))[:, columns]
            for store in (self.estimates, self.background)
        )
        own = np.array(self.survey.columns)[columns]
        return Traces(np.full(len(own), self.survey.rows[row]), own, *found)

    def sample(self) -> Traces:
        """Live traces on an even lattice, of about `_SAMPLES` in all."""
        rows, columns, samples = self.survey.shape
        step = math.ceil(
            (rows * columns * samples / _SAMPLES) ** (1 / (1 + (min(rows, columns) > 1)))
        )
        lines = [
            self.read(row, slice(min(step, columns) // 2, None, step))
            for row in range(min(step, rows) // 2, rows, step)
        ]
        cells = (
            np.concatenate([getattr(line, key) for line in lines]) for key in ("rows", "columns")
        )
        values = [
            np.concatenate([getattr(line, key) for line in lines], 1)
            for key in ("estimates", "background")
        ]
        live = np.isfinite(values[0][0, :, 0])
        row, column = (index[live] for index in cells)
        return Traces(row, column, values[0][:, live], values[1][:, live])

    def along(self, well: TiedWell) -> tuple[Traces, Array] | None:
        """The traces of a hole's logged cells, and each sample's; None outside a trial's lines."""
        cells = np.array(
            [well.rows - self.survey.rows.start, well.columns - self.survey.columns.start]
        )
        if not well.logged.any() or not self.survey.area.holds(*cells[:, well.logged]).all():
            return None
        nearest = np.flatnonzero(well.logged)[
            np.abs(np.arange(len(well.rows))[:, None] - np.flatnonzero(well.logged)).argmin(axis=1)
        ]
        (rows, columns), trace = np.unique(cells[:, nearest], axis=1, return_inverse=True)
        found = (
            np.array([store.read_traces(n, rows, columns) for n in PETROPHYSICAL])
            for store in (self.estimates, self.background)
        )
        return Traces(
            rows + self.survey.rows.start, columns + self.survey.columns.start, *found
        ), trace


def place_contacts(zones: Zones, fluids: Fluids, rock_types: RockTypes, sample: Traces) -> Fluids:
    """By the level at which the hydrocarbon that the seismic alone sees gives out."""
    evidence = np.zeros((len(zones.compartments), 2, zones.axis.size))
    for part, rows, columns in sample.blocks():
        shares, at = zones.shares(rows, columns), zones.compartment_at(rows, columns)
        given = sample.estimates[:, part], sample.background[:, part]
        found = rock_types.estimate(*given, shares, None)
        seen = np.array([found["held"], found["room"]])
        for number, (zone, _) in enumerate(zones.compartments):
            evidence[number] += np.sum((shares[zone] * seen)[:, at[zone] == number], axis=1)
    full = 2 * rock_types.outputs[0, 2]  # about what a trace of good sand has room for
    return fluids.placed_by(evidence / full, zones.axis.values, rock_types.period)


def fit_model(
    zones: Zones,
    fluids: Fluids,
    rock_types: RockTypes,
    checks: Sequence[WellCheck],
    wells: Sequence[TiedWell],
    cube: Cube,
    sample: Traces,
) -> tuple[ReservoirModel, float]:
    """The model, and the range over which the beds are alike: m, or traces without coordinates."""
    levels = zones.axis.values
    extremes = fluids.charge(levels, np.tile([0.1, 0.9], (len(fluids.contacts), 1))).swapaxes(0, 1)
    model = ReservoirModel(
        zones,
        fluids,
        rock_types,
        np.array([fluids.charge(levels), *extremes]),
        np.ones(len(BANDED)),
    )
    model = replace(model, widening=_widening(model, checks))
    spacing = np.array(cube.survey.grid.spacing())
    reach = _reach(zones, sample, spacing)
    met, residuals = [], []
    for well in wells:
        if found := cube.along(well):
            traces, trace = found
            rock = model.rock(traces.estimates, traces.background, traces.rows, traces.columns)
            logs = logged_rock(model, well)
            met.append(well)
            residuals.append(
                [logs[n] - rock.values[n][trace, np.arange(len(trace))] for n in KRIGED]
            )
    kriged = krige_residuals(
        met,
        list(np.array(residuals)),
        len(KRIGED),
        zones.stratigraphy(),
        zones.axis,
        spacing / reach,
    )
    holes = [
        np.array(
            [w.rows, w.columns, np.arange(len(levels)), *(w.curves[n] for n in PETROPHYSICAL)]
        )[:, w.logged]
        for w in wells
    ]
    return replace(model, residuals=kriged if met else None, holes=np.hstack(holes)), reach


def logged_rock(model: ReservoirModel, well: TiedWell) -> dict[str, Array]:
    """A well's `KRIGED` and `BANDED`. Where it is not charged, its `capacity` is the function's."""
    porosity, vshale, sw = (well.curves[name] for name in PETROPHYSICAL)
    shares, samples = model.zones.shares_along(well.rows, well.columns), np.arange(len(sw))
    own = model.zones.compartment_at(well.rows, well.columns)[shares.argmax(axis=0), samples]
    charge = shares.sum(axis=0) * model.charge[1][own, samples]
    usual = np.array([f.capacity(porosity, vshale) for f in model.fluids.functions])[own, samples]
    capacity = np.where(charge > 0.8, (1 - sw) / np.maximum(charge, 0.8), usual).clip(0, 1)
    return {
        "porosity": porosity,
        "vshale": vshale,
        "capacity": capacity,
        "room": porosity * capacity,
    }


def rock_at_check(model: ReservoirModel, check: WellCheck) -> Rock:
    """As one trace, at the hole's middle cell."""
    middle = np.flatnonzero(check.well.logged)[[check.well.logged.sum() // 2]]
    cell = check.well.rows[middle], check.well.columns[middle]
    unconditioned = replace(model, residuals=None, holes=None)
    return unconditioned.rock(check.estimates[:, None], check.smooth[:, None], *cell)


def _widening(model: ReservoirModel, checks: Sequence[WellCheck]) -> Array:
    """Until the bands hold 80% of the logs, and then for the rock that few wells have not met."""
    needed: dict[str, list[Array]] = {name: [] for name in BANDED}
    for check in checks:
        values, logs = rock_at_check(model, check).values, logged_rock(model, check.well)
        for name in BANDED:
            error = logs[name] - values[name][0]
            half = (
                np.where(error < 0, values[f"{name}_q10"], values[f"{name}_q90"])[0]
                - values[name][0]
            )
            needed[name].append((np.abs(error) / (np.abs(half) + 1e-3))[np.isfinite(error)])
    factors = [np.quantile(np.concatenate(needed[name]), 0.8) for name in BANDED]
    return np.clip(factors, 1, 2) * math.sqrt(1 + _NOVELTY / len(checks))


def _reach(zones: Zones, sample: Traces, spacing: Array) -> float:
    """The range of what the seismic adds to the background's shale volume, along the layers."""
    most = float(np.max(zones.tops.shape[1:] * spacing) / 3)
    chosen = np.random.default_rng(0).permutation(len(sample.rows))[:_RANGE_TRACES]
    rows, columns, axis = sample.rows[chosen], sample.columns[chosen], zones.axis
    flat = zones.stratigraphy().flatten(rows[:, None], columns[:, None], axis.values)
    departures = (sample.estimates - sample.background)[1, chosen]
    layers = [np.interp(axis.values, *trace) for trace in zip(flat, departures, strict=True)]
    return lateral_range(
        np.reshape(layers, (-1, axis.size)), np.column_stack([rows, columns]) * spacing, most
    )
