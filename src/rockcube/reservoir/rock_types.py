"""The non-linear step: from Seis2Rock's smooth estimates to the distinct rocks of the zones.

A linear inversion cannot know that rock is sand or shale and seldom between, nor that only sand
above a contact holds hydrocarbon. A small network learns both from simulated traces.
"""

import functools
from dataclasses import dataclass

import numpy as np

from rockcube.geology.facies import Classes
from rockcube.quantities import PETROPHYSICAL, Array
from rockcube.reservoir.perceptron import Perceptron, Windows, train_perceptron
from rockcube.reservoir.simulation import Simulated

MEANS = ("porosity", "vshale", "room", "held", "thickness", "pay_thickness")
"""`room` is porosity times S, and `held` is porosity times 1 − sw. The last two are `room` times
the rock's velocity over the background's: in all rock, and in that which would be pay."""
BANDED = ("porosity", "vshale", "capacity")
_WINDOW = np.array([-1, -0.7, -0.45, -0.25, -0.1, 0, 0.1, 0.25, 0.45, 0.7, 1])  # periods
_CONTEXT = np.array([-0.3, 0, 0.3])
_STEPS = 3000


@dataclass(frozen=True)
class RockTypes:
    network: Perceptron
    period: float
    """Of the wavelet, in samples."""
    inputs: Array
    """(2, properties): the mean of the background, and the spread of the logs."""
    outputs: Array
    """(2, `MEANS` and `BANDED`): the mean and the spread."""

    def estimate(
        self, estimates: Array, background: Array, shares: Array, charge: Array | None
    ) -> dict[str, Array]:
        """`MEANS`, `BANDED` with `_q10` and `_q90`, and the classes' odds `wet` and `charged`.

        The arguments are (properties or zones, traces, samples), and `charge` (traces, samples) of
        g. Without it, the seismic alone speaks: the network is told of no zone and no contact.
        """
        told = np.full(estimates.shape[1], charge is not None)
        charge = shares[0] if charge is None else charge
        found = self.network.slide(
            _windows(estimates, background, shares, charge, told, self.period, self.inputs)
        )
        names = [*MEANS, *(name + end for end in ("_q10", "_q90") for name in BANDED)]
        mean, spread = self.outputs[:, _SCALED, None, None].astype(np.float32)
        scaled = found[: len(names)]
        scaled *= spread
        scaled += mean
        values = dict(zip(names, scaled.clip(0, np.inf, out=scaled), strict=True))
        if told[0]:
            values["wet"], values["charged"] = np.split(_softmaxes(found[len(names) :]), 2)
        return values


_SCALED = [*range(len(MEANS) + len(BANDED)), *range(len(MEANS), len(MEANS) + len(BANDED))]


def learn_rock_types(
    rock: Simulated, estimates: Array, background: dict[str, Array], classes: Classes, period: float
) -> RockTypes:
    """From simulated rock, and Seis2Rock's (properties, traces, samples) of it."""
    porosity, vshale, sw = logs = np.array([rock.logs[name] for name in PETROPHYSICAL])
    smooth = np.array([background[name] for name in PETROPHYSICAL])
    inputs = np.array([smooth.mean(axis=(1, 2)), logs.std(axis=(1, 2)) + 0.005])
    windows = _windows(estimates, smooth, rock.shares, rock.charge, rock.told, period, inputs)
    labels = [
        classes.classify(np.array([porosity, vshale, s])).ravel()
        for s in (0 * sw + 1, 1 - rock.capacity)
    ]
    room = porosity * rock.capacity
    thickness = room * rock.logs["vp"] / background["vp"]
    is_pay = classes.pay[labels[1]].reshape(room.shape)
    targets = np.array(
        [
            porosity,
            vshale,
            room,
            porosity * (1 - sw),
            thickness,
            thickness * is_pay,
            porosity,
            vshale,
            rock.capacity,
        ]
    ).reshape(len(MEANS) + len(BANDED), -1)
    outputs = np.array([targets.mean(axis=1), targets.std(axis=1) + 1e-3])
    wanted = ((targets - outputs[0][:, None]) / outputs[1][:, None])[_SCALED]
    flags = [np.arange(len(classes.names))[:, None] == own for own in labels]
    table = np.ascontiguousarray(np.vstack([wanted, *flags]).T, np.float32)
    levels = np.repeat(np.array([0.1, 0.9], np.float32), len(BANDED))[:, None]

    def slope(found: Array, examples: Array) -> Array:
        """Squared error for the means, pinball for the bands, and cross-entropy for the classes."""
        known = table.take(examples, axis=0).T.copy()
        back = found - known
        bands = slice(len(MEANS), len(wanted))
        back[bands] = (back[bands] > 0) - levels
        back[len(wanted) :] = 0.3 * (_softmaxes(found[len(wanted) :]) - known[len(wanted) :])
        return back

    return RockTypes(
        train_perceptron(windows.features(), table.shape[1], slope, _STEPS), period, inputs, outputs
    )


def _windows(
    estimates: Array,
    background: Array,
    shares: Array,
    charge: Array,
    told: Array,
    period: float,
    scales: Array,
) -> Windows:
    """What the network sees. A trace that is not `told` gets no zones and no charge."""
    mean, spread = scales.astype(np.float32)[..., None, None]
    mask = told.astype(np.float32)[:, None]
    context = np.array([shares.sum(axis=0), charge], np.float32) * (2 * mask)
    parts = [
        (estimates - background) * (2 / spread),
        (background - mean) * (2 / spread),
        context,
        shares * mask,
        np.broadcast_to(mask, (1, *charge.shape)),
    ]
    taps, samples = _taps(period, tuple(map(len, parts))), charge.shape[1]
    reach = -taps[:, 1].min()
    curves = np.empty((sum(map(len, parts)), len(charge), samples + 2 * reach), np.float32)
    inner = np.concatenate(parts, out=curves[..., reach:-reach])
    curves[..., :reach], curves[..., -reach:] = inner[..., :1], inner[..., -1:]
    return Windows(curves, taps + np.array([0, reach]), samples)


@functools.cache
def _taps(period: float, counts: tuple[int, ...]) -> Array:
    """(features, 2) of curve and lag, for so many curves in each part of `_windows`."""
    lags = [_lags(_WINDOW * period), [0], _lags(_CONTEXT * period), [0], [0]]
    parts = np.split(np.arange(sum(counts)), np.cumsum(counts)[:-1])
    pairs = zip(parts, lags, strict=True)
    return np.array([(curve, lag) for curves, own in pairs for lag in own for curve in curves])


def _lags(wanted: Array) -> list[int]:
    return sorted({int(np.sign(lag) * max(round(abs(lag)), 1)) for lag in wanted})


def _softmaxes(logits: Array) -> Array:
    """Of (2 × classes, ...): the classes' odds if the rock is wet, and then if it is charged."""
    pair = logits.reshape(2, -1, *logits.shape[1:])
    odds = np.exp(pair - pair.max(axis=1, keepdims=True))
    odds /= odds.sum(axis=1, keepdims=True)
    return odds.reshape(logits.shape)
