"""The calibrated rock-physics model: its template over the logs, and its misfit."""

from collections.abc import Sequence

import numpy as np

from rockcube.catalog.calibrated import Calibration
from rockcube.quantities import CURVES, ELASTIC, PETROPHYSICAL, UNITS, Array
from rockcube.report.blocks import Block, Section, Table, Text
from rockcube.report.colours import BLACK, BLUE, GREY, ORANGE
from rockcube.report.marks import Curve
from rockcube.report.plots import Panel, Plot
from rockcube.report.scales import Scale, evenly, in_words, number, with_unit
from rockcube.wells.well import Well

_MOST_SAMPLES = 1200
_SHALY, _WET = 0.5, 0.7


def draw(calibration: Calibration, wells: Sequence[Well]) -> Section:
    logs = _sample_logs(wells)
    fluid = calibration.fluid.replace("co2", "CO₂")
    story = (
        f"The model is {calibration.model}, with brine and {fluid}. It completes missing logs, and"
        " gives the pseudowells and the data residuals their elastic properties."
    )
    blocks: list[Block] = [Text(story)]
    if np.isfinite(logs["vp"]).any():
        blocks += [_templates(calibration, logs, fluid), _predictions(calibration, logs)]
    if calibration.misfit:
        blocks.append(_misfits(calibration))
    constants = [
        [name, number(float(value), ".4g"), "fitted" if name in calibration.fitted else "fixed"]
        for name, value in calibration.constants.items()
    ]
    units = "Moduli are in GPa, densities in g/cm³, pressures in MPa and gradients per km."
    blocks.append(
        Table(["constant", "value", ""], constants, units, folded="The model's constants")
    )
    return Section("rock-physics", "Rock physics", blocks)


def _sample_logs(wells: Sequence[Well]) -> dict[str, Array]:
    """The `CURVES` and depth, at some of the samples that have petrophysics."""
    parts = []
    for well in wells:
        table = np.array([*(well.curves[name] for name in CURVES), well.depth])
        table = table[:, np.isfinite(table[: len(PETROPHYSICAL)]).all(axis=0)]
        parts.append(table[:, evenly(table.shape[1], _MOST_SAMPLES // len(wells))])
    return dict(zip((*CURVES, "depth"), np.hstack(parts), strict=True))


def _groups(logs: dict[str, Array], fluid: str) -> list[tuple[str, str, Array]]:
    shaly, wet = logs["vshale"] >= _SHALY, logs["sw"] >= _WET
    groups = [
        (f"shale (vshale ≥ {_SHALY})", GREY, shaly),
        (f"brine sand (sw ≥ {_WET})", BLUE, ~shaly & wet),
        (f"sand with {fluid}", ORANGE, ~shaly & ~wet),
    ]
    return [group for group in groups if group[2].any()]


def _templates(calibration: Calibration, logs: dict[str, Array], fluid: str) -> Plot:
    """Lines of rising porosity, at the shale volume, saturation and depth of each group."""
    points, lines = [], []
    for label, colour, members in _groups(logs, fluid):
        own = {name: values[members] for name, values in logs.items()}
        low, high = np.quantile(own["porosity"], [0.01, 0.99])
        porosity = np.linspace(max(low - 0.02, 0.005), high + 0.02, 25)
        line = calibration.elastic(
            porosity, *(np.median(own[n]) for n in ("vshale", "sw", "depth"))
        )
        points.append((label, colour, _with_ratios(own)))
        lines.append((colour, _with_ratios(line | {"porosity": porosity})))
    panels = []
    for x, y in (("p_impedance", "Vp/Vs"), ("porosity", "vp"), ("porosity", "density")):
        curves = [Curve(own[x], own[y], colour, label, "specks") for label, colour, own in points]
        if not any(np.isfinite(curve.x + curve.y).any() for curve in curves):
            continue
        for colour, line in lines:
            curves += [Curve(line[x], line[y], colour, style="thick")]
            curves += [Curve(line[x], line[y], BLACK, "template")]
        across, up = (
            Scale.usual(with_unit(name), *(getattr(curve, side) for curve in curves))
            for name, side in ((x, "x"), (y, "y"))
        )
        panels.append(Panel(f"{in_words(y)} against {in_words(x)}", across, up, curves))
    caption = (
        "The measured logs of the training wells. Each template line is the model over a group's"
        " porosities, at that group's median shale volume, saturation and depth."
    )
    return Plot([panels], caption)


def _with_ratios(logs: dict[str, Array]) -> dict[str, Array]:
    ratio = logs["vp"] / np.where(logs["vs"] > 0, logs["vs"], np.nan)
    return logs | {"p_impedance": logs["vp"] * logs["density"], "Vp/Vs": ratio}


def _predictions(calibration: Calibration, logs: dict[str, Array]) -> Plot:
    model = calibration.elastic(*(logs[name] for name in (*PETROPHYSICAL, "depth")))
    panels = []
    for name in (name for name in ELASTIC if np.isfinite(logs[name]).any()):
        across = Scale.usual(f"log ({UNITS[name]})", logs[name], model[name])
        ends = [across.start, across.end]
        curves = [
            Curve(logs[name][members], model[name][members], colour, style="specks")
            for _, colour, members in _groups(logs, "")
        ]
        curves.append(Curve(ends, ends, BLACK, style="dashed"))
        up = Scale(f"model ({UNITS[name]})", across.start, across.end)
        panels.append(Panel(f"{in_words(name)}: model against log", across, up, curves))
    return Plot([panels])


def _misfits(calibration: Calibration) -> Table:
    tried = calibration.candidates | {calibration.model: calibration.misfit}
    rows = [
        [model + " (used)" * (model == calibration.model)]
        + [number(misfit.get(name), ".1%") for name in ELASTIC]
        for model, misfit in tried.items()
    ]
    caption = "The RMS relative misfit of each model that was tried."
    return Table(["model", *map(in_words, ELASTIC)], rows, caption)
