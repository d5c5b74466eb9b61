"""Which scenario, real well and part of the catalog each pseudowell belongs to."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from rockcube.catalog.statistics import WellStatistics
from rockcube.config.catalog import Catalog
from rockcube.messages import InputError
from rockcube.quantities import PETROPHYSICAL, Array

FLUIDS = ("oil", "gas", "co2")
"""In the order of their numbers in a catalog."""
TRAINING, VALIDATION, TEST = range(3)
SPLITS = (0, 1, 2, 0, 0, 0, 0, 0, 1, 2, 0, 0, 0, 0, 1, 2, 0, 0, 0, 0)
"""70/15/15, arranged so that any seven in a row hold all three parts."""


class Scenario(NamedTuple):
    """One value from each list of `catalog.scenarios`."""

    porosity: float
    vshale: float
    sw: float
    fluid: str
    thickness: float
    surrounding_porosity: float
    surrounding_vshale: float


class Plan(NamedTuple):
    scenario: Scenario
    fill: float
    """The share of the reservoir's thickness that lies above the fluid contact."""
    parent: int
    split: int


def plan_pseudowell(number: int, wells: int, fluid: str, settings: Catalog) -> Plan:
    """The plan of one pseudowell, given the number of real wells and the calibrated fluid.

    Pseudowells go through all the scenarios in a shuffled order, round after round. From one round
    to the next, a scenario moves on to another real well and another place in `SPLITS`.
    """
    lists: list[Sequence[Any]] = [
        getattr(settings.scenarios, key) or (fluid,) for key in Scenario._fields
    ]
    shape = [len(values) for values in lists]
    count = math.prod(shape)
    round_, place = divmod(number, count)
    picks = np.unravel_index(_shuffled(count, settings.seed)[place], shape)
    scenario = Scenario(*(values[pick] for values, pick in zip(lists, picks, strict=True)))
    has_contact, fill = np.random.default_rng([settings.seed, number, 1]).random(2)
    return Plan(
        scenario._replace(sw=float(np.clip(scenario.sw, *settings.bounds.sw))),
        fill=float(0.1 + 0.8 * fill) if has_contact < settings.scenarios.contacts else 1.0,
        parent=(number - number // math.lcm(count, wells)) % wells,
        split=SPLITS[(round_ + place) % len(SPLITS)],
    )


def check_settings(statistics: Sequence[WellStatistics], settings: Catalog) -> None:
    """Refuse settings that these wells cannot meet."""
    if not statistics:
        raise InputError(
            "catalog", "there is no well to simulate from", "add one that is not blind"
        )
    layers = [layer for well in statistics for layer in well.layers]
    means = np.array([layer.mean for layer in layers])
    for column, name in enumerate(PETROPHYSICAL):
        low, high = getattr(settings.bounds, name)
        if not np.any((means[:, column] >= low - 1e-9) & (means[:, column] <= high + 1e-9)):
            raise InputError(
                f"catalog.bounds.{name}",
                f"no layer lies in {low:g} to {high:g}: their means {_span(means[:, column])}",
                "widen the bounds",
            )
    if not any(layer.reservoir for layer in layers):
        rule = ", ".join(f"{key} {value}" for key, value in settings.reservoir if value is not None)
        depths = np.array([well.logs["depth"][end] for well in statistics for end in (0, -1)])
        raise InputError(
            "catalog.reservoir",
            f"the rule ({rule}) selects no layer: the layers' porosities {_span(means[:, 0])}, "
            f"shale volumes {_span(means[:, 1])} and depths {_span(depths)} m",
            "loosen the rule, or lower catalog.min_thickness if the reservoir's beds are thin",
        )


def _span(values: Array) -> str:
    return f"run from {round(values.min(), 2):g} to {round(values.max(), 2):g}"


@lru_cache(maxsize=4)
def _shuffled(count: int, seed: int) -> Array:
    return np.random.default_rng(seed).permutation(count)
