"""The initial model: read from a table or from SEG-Y sections, and put on the grid."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rockcube.config.fwi import InitialModel
from rockcube.config.seismic import SegyOptions
from rockcube.formats.segy.reader import open_segy
from rockcube.fwi.line import Line
from rockcube.fwi.model import LARGEST_VS_RATIO, Grid, Model
from rockcube.fwi.tables import in_project_units, read_model_table
from rockcube.messages import InputError, note
from rockcube.quantities import ELASTIC, Array
from rockcube.survey.sampling import read_axis

SEA_WATER = (1500.0, 0.0, 1.03)
_LARGEST_SECTION = 50_000_000  # samples; more is a volume


@dataclass(frozen=True)
class Profiles:
    """The model as it was given. A 1-D model is one profile without a `distance`."""

    path: Path
    depth: Array
    distance: Array | None
    values: Array
    """vp, vs and density: (3, profiles, depths)."""
    water_depth: Array
    """(profiles,)."""

    def slowest(self, base: float) -> float:
        """The lowest velocity of any wave above `base`, m/s."""
        vp, vs, _ = self.values[..., : np.searchsorted(self.depth, base) + 1]
        rock = vs > 0
        # Rock that the water replaces does not count, but for the sample next to the seabed.
        below = np.append(self.depth[1:], np.inf)[: vs.shape[1]] > self.water_depth[:, None]
        in_water = vp[~rock].min(initial=SEA_WATER[0]) if self.water_depth.any() else np.inf
        return float(vs[rock & below].min(initial=in_water))

    def on_grid(self, grid: Grid) -> Model:
        """Interpolate rock and water apart, so that the seabed stays sharp."""
        rock, water = (
            np.stack([self._along(field, grid) for field in self._down(grid, solid)])
            for solid in (True, False)
        )
        flooded = grid.depth[:, None] < self._along(self.water_depth[:, None], grid)
        return Model.isotropic(grid, *np.where(flooded, water, rock))

    def _down(self, grid: Grid, solid: bool) -> Array:
        result = np.empty((3, len(self.water_depth), grid.rows))
        for index, profile in enumerate(self.values.transpose(1, 0, 2)):
            kept = (profile[1] > 0) == solid
            result[:, index] = (
                [np.interp(grid.depth, self.depth[kept], field[kept]) for field in profile]
                if kept.any()
                else np.array(SEA_WATER)[:, None]
            )
        return result

    def _along(self, field: Array, grid: Grid) -> Array:
        distance = np.zeros(1) if self.distance is None else self.distance
        return np.stack([np.interp(grid.distance, distance, row) for row in field.T])


def read_initial(settings: InitialModel, line: Line, water_depth: float | None) -> Profiles:
    path = settings.table or settings.vs
    assert path is not None
    distance = None
    if settings.table:
        depth, columns = read_model_table(settings.table)
        fields = {name: values[None] for name, values in columns.items()}
    else:
        depth, distance, fields = _read_sections(settings, line)
    vp, vs = fields["vp"], fields["vs"]
    if "density" not in fields:
        note(path.name, "the initial model has no density, so it follows from Gardner's relation")
        fields["density"] = np.where(vs > 0, 0.31 * np.abs(vp) ** 0.25, SEA_WATER[2])
    values = np.stack([fields[name] for name in ELASTIC]).astype(float)
    _refuse_impossible(path, depth, values)
    if water_depth is None:
        seabed = np.where(vs[:, 0] > 0, 0.0, depth[(vs > 0).argmax(axis=1)])
    else:
        seabed = np.full(len(vs), water_depth)
    return Profiles(path, depth, distance, values, seabed)


def _refuse_impossible(path: Path, depth: Array, values: Array) -> None:
    vp, vs, density = values
    rock = vs > 0
    faults = {
        "a value is missing": ~np.isfinite(values).all(axis=0),
        "vp is outside 300 to 9000 m/s": (vp < 300) | (vp > 9000),
        "density is outside 0.9 to 4 g/cm³": (density < 0.9) | (density > 4),
        f"vs is negative or above {LARGEST_VS_RATIO} vp": (vs < 0) | (vs > LARGEST_VS_RATIO * vp),
        "vs is zero under rock": np.logical_or.accumulate(rock, axis=1) & ~rock,
        "vs is still zero": ~rock & (depth == depth[-1]),
    }
    for fault, where in faults.items():
        if where.any():
            cause = f"in the initial model {fault} at a depth of {depth[where.any(axis=0)][0]:g} m"
            raise InputError(path, cause, "correct the model there; vs is zero in the water only")


def _read_sections(settings: InitialModel, line: Line) -> tuple[Array, Array, dict[str, Array]]:
    paths = {name: path for name in ELASTIC if (path := getattr(settings, name))}
    sections = {name: _read_section(path, settings, line) for name, path in paths.items()}
    depth, distance, _ = sections["vp"]
    for name, (*axes, _) in sections.items():
        if not all(map(np.array_equal, axes, (depth, distance))):
            cause = f"its traces or depths differ from those of {paths['vp'].name}"
            raise InputError(paths[name], cause, "export the sections on one grid")
    fields = in_project_units({n: (s[2], None, paths[n]) for n, s in sections.items()})
    return depth, distance, fields


def _read_section(path: Path, settings: InitialModel, line: Line) -> tuple[Array, Array, Array]:
    """Depths, rising distances along the line, and values (distances, depths)."""
    segy = open_segy(path)
    remedy = "export the section along the line, with x and y in bytes 181 and 185"
    if segy.layout.traces * segy.layout.samples > _LARGEST_SECTION:
        raise InputError(
            path, f"its {segy.layout.traces:,} traces are too many for a section", remedy
        )
    options = SegyOptions(first_sample=settings.first_sample, interval=settings.interval)
    axis = read_axis(segy, options, "depth")
    headers = segy.headers()
    byte = 181 if headers.field(181).any() or headers.field(185).any() else 73
    points = np.column_stack([headers.scaled(byte + step, 71) for step in (0, 4)])
    live = np.flatnonzero(headers.alive())
    distance, first = np.unique(line.along(points[live] * line.metres_per_unit), return_index=True)
    if len(distance) < max(len(live), 2):
        raise InputError(path, "its traces do not each have a position of their own", remedy)
    aside = line.aside(points[live] * line.metres_per_unit).max()
    if aside > 0.1 * np.ptp(distance):
        raise InputError(path, f"its traces lie up to {aside:,.0f} m off the line of shots", remedy)
    depth = axis.start + axis.interval * np.arange(segy.layout.samples)
    return depth, distance, segy.traces(live[first])
