"""Pictures of full-waveform inversion: models, facies, wavelet, shots, misfits and wells."""

from collections.abc import Mapping

import numpy as np

from rockcube.formats.segy.shots import COMPONENTS
from rockcube.fwi.facies.labels import LabelledLogs
from rockcube.fwi.inversion.fit import Fit
from rockcube.fwi.model import PARAMETERS, Grid, Model
from rockcube.fwi.records.survey import Survey
from rockcube.geology.facies import likeliest
from rockcube.quantities import Array
from rockcube.report import colours
from rockcube.report.colours import Categories, Shades
from rockcube.report.marks import Curve, Raster, Tag
from rockcube.report.plots import Panel, Plot
from rockcube.report.scales import Scale, downwards, evenly, in_words, shades, with_unit

_COLOURS = {
    "initial": colours.GREY,
    "isotropic": colours.BLUE,
    "hierarchical": colours.GREEN,
    "facies": colours.RED,
}
_MOST_PIXELS = 240  # along a side: some thirty images share the section's room
_STRIPS = 10  # of observed and predicted traces in turn


def plot_models(models: Mapping[str, Model], logs: LabelledLogs) -> Plot:
    columns = []
    for name in PARAMETERS:
        fields = {stage: _in_rock(model, name) for stage, model in models.items()}
        scale = shades(with_unit(name), fields.values(), "values" if name[0] == "v" else "spread")
        grid = models["initial"].grid
        columns.append(
            [
                _section(f"{stage}: {in_words(name)}", f, scale, grid, logs)
                for stage, f in fields.items()
            ]
        )
    caption = "Each stage's model. Velocities are vertical, water is hatched, and lines are wells."
    return Plot(list(zip(*columns, strict=True)), caption, "section")


def plot_probabilities(probabilities: Array, grid: Grid, logs: LabelledLogs) -> Plot:
    scale, names = Shades("probability", 0, 1, "spread"), logs.table.names
    panels = [_section(n, p, scale, grid, logs) for n, p in zip(names, probabilities, strict=True)]
    panels.append(_section("likeliest", likeliest(probabilities), Categories(names), grid, logs))
    caption = "The probability of each facies in the target zone, from the isotropic velocities."
    return Plot(
        [panels[first : first + 3] for first in range(0, len(panels), 3)], caption, "section"
    )


def plot_shots(fits: Mapping[str, Fit], survey: Survey) -> Plot:
    acquisition, clock = survey.acquisition, survey.clock
    shot = fits["initial"].shot
    traces = acquisition.traces_of(shot)
    component, offsets = acquisition.component[traces], acquisition.offsets(traces)
    time, scale = downwards("time", clock.times), Shades("amplitude / RMS", -3, 3, "signed")
    rows = []
    for part in np.unique(component):
        own = np.flatnonzero(component == part)
        own = own[evenly(len(own), _MOST_PIXELS // 2)]
        predicted = (np.arange(len(own)) * _STRIPS // len(own)) % 2 == 1
        across = _trace_scale(offsets[own])
        bar = _bar_over(predicted, across, clock.start + 0.02 * np.ptp(clock.times))
        row = []
        for stage, fit in fits.items():
            shown = _unit_traces(
                np.where(predicted[:, None], fit.predicted[own], fit.observed[own])
            )
            row.append(
                Panel(f"{stage}: {COMPONENTS[part]}", across, time, [bar], Raster(shown, scale))
            )
        rows.append(row)
    caption = (
        f"The shot at {acquisition.sources[shot, 0]:,.0f} m, band-passed and muted, in strips that "
        "are observed and predicted in turn. Events that run on across the strips are well fitted."
    )
    return Plot(rows, caption, "track")


def plot_wavelet(survey: Survey, estimated: bool) -> Plot:
    wavelet = survey.wavelet
    shown = evenly(len(wavelet.times), 600)
    signature = Curve(wavelet.times[shown], wavelet.amplitudes[shown], colours.BLUE)
    frequencies = np.linspace(0, 1.6 * survey.clock.highest_frequency, 120)
    amplitudes = np.abs(wavelet.spectrum(frequencies))
    spectrum = Curve(frequencies, amplitudes / amplitudes.max(), colours.BLUE)
    panels = [
        Panel(title, Scale.around(across, curve.x), Scale.around("amplitude", curve.y), [curve])
        for title, across, curve in (
            ("source wavelet", "time (ms)", signature),
            ("its spectrum, through the instrument", "frequency (Hz)", spectrum),
        )
    ]
    origin = "estimated from the near offsets, within the bands" if estimated else "given"
    return Plot([panels], f"The wavelet of all shots, as it was {origin}.")


def plot_misfits(fits: Mapping[str, Fit]) -> Plot:
    curves, tags = [], []
    for stage in ("isotropic", "hierarchical", "facies"):
        fit, first = fits[stage], 0 if stage == "isotropic" else fits["isotropic"].iterations
        for (low, high), history in zip(fit.bands, fit.misfits, strict=True):
            curves.append(Curve(first + np.arange(len(history)), history, _COLOURS[stage], stage))
            if stage == "isotropic":
                tags.append(Tag(first, history[0], f"{low:g}–{high:g} Hz"))
            first += len(history) - 1
    across = Scale.around("iteration", *(curve.x for curve in curves), whole=True)
    up = Scale.around("1 − mean correlation", *(curve.y for curve in curves), log=True)
    caption = "The misfit. Both VTI stages carry on from the isotropic one, in its last band."
    return Plot([[Panel("misfit", across, up, curves, tags=tags)]], caption)


def plot_well(models: Mapping[str, Model], logs: LabelledLogs, well: int) -> Plot:
    samples = {name: values[logs.samples["well"] == well] for name, values in logs.samples.items()}
    grid = models["initial"].grid
    columns = grid.column_at(np.interp(grid.depth, samples["depth"], samples["distance"]))
    depth, panels = downwards("depth", grid.depth), []
    for name in PARAMETERS:
        curves = _checkshot_velocity(logs.checkshots[well]) if name == "vp" else []
        curves.append(Curve(samples[name], samples["depth"], label="averaged logs"))
        for stage, model in models.items():
            profile = _in_rock(model, name)[np.arange(grid.rows), columns]
            curves.append(Curve(profile, grid.depth, _COLOURS[stage], stage))
        across = Scale.around(with_unit(name), *(curve.x for curve in curves))
        panels.append(Panel(in_words(name), across, depth, curves))
    caption = (
        "Each stage along the well, against its checkshots' interval velocity and its "
        "Backus-averaged logs. Both VTI stages draw on those logs, so this is no blind test."
    )
    return Plot([panels], caption, "track")


def _in_rock(model: Model, name: str) -> Array:
    return np.where(model.rock, getattr(model, name), np.nan)


def _section(
    title: str, field: Array, scale: Shades | Categories, grid: Grid, logs: LabelledLogs
) -> Panel:
    samples = logs.samples
    paths = (np.flatnonzero(samples["well"] == well) for well in range(len(logs.wells)))
    paths = (path[evenly(len(path), 30)] for path in paths)
    wells = [Curve(samples["distance"][p], samples["model_depth"][p], style="thin") for p in paths]
    shown = field[np.ix_(*(evenly(size, _MOST_PIXELS) for size in field.shape))]
    across = Scale.cells("distance (m)", grid.distance)
    return Panel(title, across, downwards("depth", grid.depth), wells, Raster(shown.T, scale))


def _trace_scale(offsets: Array) -> Scale:
    """In offset, if the traces are evenly enough spaced for that to be true."""
    uneven = np.abs(offsets - np.linspace(offsets[0], offsets[-1], len(offsets))).max()
    if uneven < 0.02 * np.ptp(offsets):
        return Scale.cells("offset (m)", offsets)
    return Scale.cells("trace", np.arange(1, len(offsets) + 1), whole=True)


def _bar_over(chosen: Array, across: Scale, level: float) -> Curve:
    edges = np.linspace(across.start, across.end, len(chosen) + 1)
    touched = np.append(chosen, False) | np.append(False, chosen)
    return Curve(edges, np.where(touched, level, np.nan), label="predicted strips")


def _unit_traces(traces: Array) -> Array:
    """Three times the samples, by Fourier interpolation, and an RMS of one on each trace."""
    dense = np.fft.irfft(np.fft.rfft(traces.astype(float)), 3 * traces.shape[1])
    size = dense.std(axis=1, keepdims=True)
    return dense / np.where(size > 0, size, 1)


def _checkshot_velocity(checkshots: Array | None) -> list[Curve]:
    if checkshots is None or checkshots.shape[1] < 2:
        return []
    depth, time = checkshots
    velocity = 2000 * np.diff(depth) / np.diff(time)
    return [Curve(velocity.repeat(2), depth.repeat(2)[1:-1], colours.PURPLE, "checkshots")]
