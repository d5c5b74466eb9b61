"""Sums down each trace and over each block, for every draw."""

from dataclasses import dataclass

import numpy as np

from rockcube.quantities import PAY_MAPS, Array
from rockcube.reservoir.draws import Draws
from rockcube.reservoir.model import ReservoirModel, Rock, pay_share
from rockcube.validation.bands import DECILE


@dataclass(frozen=True)
class Sums:
    """Of hydrocarbon pore thickness in m, over traces: in all rock, and in the pay."""

    drawn: Array
    """(2, compartments, draws), with every error."""
    room: Array
    """(2, compartments, samples): what each level would hold if it were fully charged."""
    traces: float

    def __add__(self, other: "Sums") -> "Sums":
        return Sums(self.drawn + other.drawn, self.room + other.room, self.traces + other.traces)


class Summer:
    def __init__(self, model: ReservoirModel, draws: Draws, pay: Array) -> None:
        """`pay` says which classes are pay."""
        self.model, self.pay = model, pay
        self.charge = model.fluids.charge(model.zones.axis.values, draws.contacts)
        self.chargeable = self.charge.max(axis=1) > 0  # much of a trace lies below every contact
        self.pay_shares = pay_share(self.charge)
        self.factor = np.prod(list(draws.factors.values()), axis=0).astype(np.float32)
        self.net_factor = (draws.factors["rock physics"] * draws.factors["velocity"]).astype("f4")

    def sum(self, rock: Rock, vp: Array, local: Array) -> tuple[dict[str, Array], Sums]:
        """`PAY_MAPS` on some traces, and their sums.

        `vp` is the background's, and `local` is (traces, draws) from `Draws.local`.
        """
        axis, values = self.model.zones.axis, rock.values
        dead = 0 * values["porosity"][:, 0]
        in_time = axis.name == "time"
        height = vp * np.float32(axis.interval / 2000) if in_time else np.float32(axis.interval)
        whole = values["thickness" if in_time else "room"]
        pay = whole * np.minimum(values["pay_thickness"] / np.maximum(values["thickness"], 1e-6), 1)
        net = values["charged"][self.pay].sum(axis=0)
        doubt = (
            values["porosity"] * (values["capacity_q90"] - values["capacity_q10"]) / (2 * DECILE)
        )
        layers, compartments = np.array([whole, pay, net, doubt]) * height, len(self.charge)
        layers[np.isnan(layers)] = 0
        maps = np.zeros((2, *local.shape), np.float32)
        drawn, room = (
            np.zeros((2, compartments, local.shape[1])),
            np.zeros((2, compartments, axis.size)),
        )
        for shares, at in zip(rock.shares, rock.compartments, strict=True):
            for number in (n for n in np.unique(at) if not self.model.fluids.contacts[n].dry):
                own = at == number
                inside = layers[:, own] * shares[own]
                scatter = self._scatter(inside, self.model.charge[0, number], local[own])
                leg = np.flatnonzero(self.chargeable[number] & shares[own].any(axis=0))
                whole_leg, pay_leg, net_leg = inside[:3, :, leg]
                charge, pay_shares = self.charge[number, :, leg], self.pay_shares[number, :, leg]
                held = np.array([whole_leg @ charge, pay_leg @ charge]) * scatter * self.factor
                maps[0, own] += net_leg @ pay_shares * scatter * self.net_factor
                maps[1, own] += held[0]
                drawn[:, number], room[:, number] = held.sum(axis=1), inside[:2].sum(axis=1)
        low, high = np.sort(maps)[..., [round(q * local.shape[1]) for q in (0.1, 0.9)]].T.swapaxes(
            1, 2
        )
        statistics = np.stack([maps.mean(axis=-1), low, high], axis=1).reshape(len(PAY_MAPS), -1)
        return dict(zip(PAY_MAPS, statistics + dead, strict=True)), Sums(
            drawn, room, np.isfinite(dead).sum()
        )

    def _scatter(self, layers: Array, charge: Array, local: Array) -> Array:
        """(traces, draws) of factors with a mean of one, for the error of a trace's own sum."""
        alike = max(self.model.rock_types.period / 3, 1)  # samples that share an error
        variance = alike * (layers[3] ** 2 @ charge**2) / np.maximum(layers[0] @ charge, 1e-6) ** 2
        spread = np.sqrt(np.log1p(np.minimum(variance, 4)), dtype=np.float32)[:, None]
        return np.exp(spread * local - spread**2 / 2)
