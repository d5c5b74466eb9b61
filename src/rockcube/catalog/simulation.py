"""Pseudowells: a real well's layers, changed by a scenario and simulated anew."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rockcube.catalog.calibrated import INDICES, Calibration
from rockcube.catalog.layers import VARIABLES, Layer, draw_layer
from rockcube.catalog.scenarios import Plan, check_settings, plan_pseudowell
from rockcube.catalog.statistics import WellStatistics
from rockcube.config.catalog import Catalog
from rockcube.quantities import PETROPHYSICAL, Array
from rockcube.wells.well import Well

POROSITY, VSHALE, SW = (VARIABLES.index(name) for name in PETROPHYSICAL)


def simulate_pseudowell(
    number: int, statistics: Sequence[WellStatistics], calibration: Calibration, settings: Catalog
) -> Well:
    """Pseudowell `number`: vertical, in depth and time, and seeded by the seed and number alone."""
    check_settings(statistics, settings)
    plan = plan_pseudowell(number, len(statistics), calibration.fluid, settings)
    parent = statistics[plan.parent]
    layers = parent.layers
    if parent.stand_in and not all(well.stand_in for well in statistics):
        layers = tuple(replace(layer, reservoir=False) for layer in layers)
    rng = np.random.default_rng([settings.seed, number])
    unbounded = [(-np.inf, np.inf)] * len(INDICES)
    bounds = np.transpose([getattr(settings.bounds, name) for name in PETROPHYSICAL] + unbounded)

    pieces = [_draw(layer, plan, parent.step, bounds, rng) for layer in layers]
    counts = [len(piece) for piece in pieces]
    variables = dict(zip(VARIABLES, np.concatenate(pieces).T.copy(), strict=True))
    reservoir = np.repeat([layer.reservoir for layer in layers], counts)
    variables["sw"][reservoir & (reservoir.cumsum() > plan.fill * reservoir.sum())] = bounds[1, SW]

    # A rock keeps the burial that its indices were measured at, however the layers above change.
    burial = np.concatenate(
        [
            np.linspace(layer.top, layer.top + (layer.samples - 1) * parent.step, count)
            for layer, count in zip(layers, counts, strict=True)
        ]
    )
    elastic = calibration.elastic(**variables, depth=burial)
    if plan.scenario.fluid != calibration.fluid:
        other = calibration.elastic(**variables, depth=burial, fluid=plan.scenario.fluid)
        elastic = {name: np.where(reservoir, other[name], log) for name, log in elastic.items()}

    transit = 2000 * parent.step / elastic["vp"]
    return Well(
        name=f"{parent.name}-{number}",
        curves={name: variables[name] for name in PETROPHYSICAL} | elastic,
        depth=layers[0].top + parent.step * np.arange(transit.size),
        time=parent.start_time + transit.cumsum() - (transit + transit[0]) / 2,
    )


def _draw(layer: Layer, plan: Plan, step: float, bounds: Array, rng: np.random.Generator) -> Array:
    scenario, factor = plan.scenario, layer.factor
    trend = layer.trend(layer.stretched(scenario.thickness))
    trend[:, POROSITY] += scenario.porosity if layer.reservoir else scenario.surrounding_porosity
    trend[:, VSHALE] += scenario.vshale if layer.reservoir else scenario.surrounding_vshale
    if layer.reservoir:
        trend[:, SW] = scenario.sw
        # The layer's scatter in sw fades near the bounds, so that a brine scenario is all brine.
        room = np.abs(scenario.sw - bounds[:, SW]).min()
        factor = factor.copy()
        factor[SW] *= min(1, room / (2 * np.sqrt(layer.covariance[SW][SW]) + 1e-12))
    return draw_layer(trend, factor, layer.variogram, step, bounds, rng)
