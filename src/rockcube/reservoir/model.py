"""The reservoir model: what the seismic, the wells and the geology say together."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from rockcube.geology.facies import Classes, likeliest
from rockcube.geology.well_residuals import KrigedResiduals
from rockcube.geology.zones import Zones
from rockcube.quantities import PETROPHYSICAL, Array
from rockcube.reservoir.fluids import Fluids
from rockcube.reservoir.rock_types import BANDED, RockTypes
from rockcube.validation.bands import DECILE

KRIGED = ("porosity", "vshale", "room")
_LEAST_POROSITY = 1e-3


@dataclass(frozen=True)
class Rock:
    """The model on some traces. Arrays end in (traces, samples), and are NaN at dead traces."""

    values: dict[str, Array]
    """As `RockTypes.estimate` gives them, and `capacity`."""
    shares: Array
    """(zones, ...): how much each zone's contact decides a sample's fluid."""
    compartments: Array
    """(zones, traces)."""

    def charge(self, curves: Array) -> Array:
        """g at each sample, from (compartments, samples) of it."""
        return np.einsum("zts,zts->ts", self.shares, curves[self.compartments])


@dataclass(frozen=True)
class ReservoirModel:
    zones: Zones
    fluids: Fluids
    rock_types: RockTypes
    charge: Array
    """(3, compartments, samples): the mean g, and g with the contact at its q10 and its q90."""
    widening: Array
    """(`BANDED`,): what the wells ask of the network's bands."""
    residuals: KrigedResiduals | None = None
    holes: Array | None = None
    """(6, samples logged): row, column, sample, porosity, vshale and sw."""

    def rock(self, estimates: Array, background: Array, rows: Array, columns: Array) -> Rock:
        """From Seis2Rock's estimates and the background, each (properties, traces, samples)."""
        dead = np.isnan(estimates[0, :, 0])
        shares = self.zones.shares(rows, columns)
        rock = Rock({}, fluid_shares(shares), self.zones.compartment_at(rows, columns))
        filled = np.where(dead[:, None], background, estimates) if dead.any() else estimates
        values = self.rock_types.estimate(filled, background, shares, rock.charge(self.charge[0]))
        values["capacity"] = _capacity(values)
        halves = {
            name: (
                np.maximum(values[name] - values[f"{name}_q10"], 0),
                np.maximum(values[f"{name}_q90"] - values[name], 0),
            )
            for name in BANDED
        }
        narrowing: Array | float = 1.0
        if self.residuals:
            residuals, left = self.residuals.at(rows, columns, self.zones.axis)
            before, narrowing = values["room"], np.sqrt(left)
            for name, residual in zip(KRIGED, residuals, strict=True):
                values[name] = (values[name] + residual).clip(0, 1)
            for name in ("thickness", "pay_thickness"):
                values[name] = np.maximum(values[name] + values["room"] - before, 0)
            values["capacity"] = _capacity(values)
        for name, factor in zip(BANDED, self.widening.tolist(), strict=True):
            values[f"{name}_q10"] = np.maximum(
                values[name] - factor * narrowing * halves[name][0], 0
            )
            values[f"{name}_q90"] = np.minimum(
                values[name] + factor * narrowing * halves[name][1], 1
            )
        for found in values.values() if dead.any() else ():
            found[..., dead, :] = np.nan
        rock.values.update(values)
        return rock

    def properties(
        self, rock: Rock, classes: Classes, rows: Array, columns: Array
    ) -> dict[str, Array]:
        """The variables of the result's store."""
        values, (mean, low, high) = rock.values, map(rock.charge, self.charge)
        found = {
            n + end: values[n + end] for n in PETROPHYSICAL[:2] for end in ("", "_q10", "_q90")
        }
        found["sw"] = 1 - values["capacity"] * mean
        found["sw_q10"] = np.minimum(1 - values["capacity_q90"] * high, found["sw"])
        found["sw_q90"] = np.maximum(1 - values["capacity_q10"] * low, found["sw"])
        odds = values["wet"] + pay_share(mean) * (values["charged"] - values["wet"])
        place, logs = self.logs_at(rows, columns)
        for name, log in zip(PETROPHYSICAL, logs, strict=True):
            for ending in ("", "_q10", "_q90"):
                found[name + ending][place] = log + 0 * found[name + ending][place]
            found[f"{name}_std"] = (found[f"{name}_q90"] - found[f"{name}_q10"]) / (2 * DECILE)
        odds[:, *place] = (np.arange(len(odds))[:, None] == classes.classify(logs)) + 0 * odds[
            :, *place
        ]
        return found | dict(zip(classes.variables(), (likeliest(odds), *odds), strict=True))

    def logs_at(self, rows: Array, columns: Array) -> tuple[tuple[Array, Array], Array]:
        """The trace and the sample of each log sample on these traces, and its three properties."""
        holes = np.zeros((6, 0)) if self.holes is None else self.holes
        holes = holes[:, (rows.min() <= holes[0]) & (holes[0] <= rows.max())]
        trace, own = np.nonzero((rows[:, None] == holes[0]) & (columns[:, None] == holes[1]))
        return (trace, holes[2, own].astype(int)), holes[3:, own]


def fluid_shares(shares: Array) -> Array:
    """From the zones' shares of each sample. At a zone's edge the rock is a mixture already, so a
    sample that is half inside counts whole."""
    doubled = np.minimum(2 * shares, 1)
    return doubled / np.maximum(doubled.sum(axis=0), 1)


def pay_share(charge: Array) -> Array:
    """How far rock that would be pay if it were fully charged is pay at this g."""
    return np.clip((charge - 0.15) / 0.5, 0, 1)


def _capacity(values: Mapping[str, Array]) -> Array:
    """Weighted by the pore space, so that porosity times 1 − sw is the expected hydrocarbon."""
    return np.minimum(values["room"] / np.maximum(values["porosity"], _LEAST_POROSITY), 1)
