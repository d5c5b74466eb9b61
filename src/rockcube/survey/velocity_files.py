"""Opening the velocity section of a configuration."""

import numpy as np

from rockcube.config.seismic import Seismic, Velocity
from rockcube.formats.segy.layout import is_segy
from rockcube.formats.velocity_table import VelocityTable, read_velocity_table
from rockcube.messages import InputError, note, warn
from rockcube.survey.axis import Axis
from rockcube.survey.survey import Survey
from rockcube.survey.velocity import VelocityField, VelocityFunctions
from rockcube.survey.volumes import Volume, open_volume

_TABLE_STEP = 4.0  # ms or m


def open_velocity(
    settings: Velocity, seismic: Seismic, survey: Survey, sample: bool = False
) -> VelocityField:
    """Index a velocity volume (with `sample`, a part of it, as a check), or read a table."""
    path = settings.path
    source: Volume | VelocityFunctions
    if is_segy(path):
        kind = settings.kind
        source = open_volume(
            path, "vp", settings.unit, settings, seismic, survey, settings.domain, sample
        )
    else:
        table = read_velocity_table(path)
        for key in ("kind", "domain"):
            given, stated = getattr(settings, key), getattr(table, key)
            if given and stated and given != stated:
                cause = f"it is {given}, but the header of {path.name} says {stated}"
                raise InputError(f"velocity.{key}", cause, "correct one of them")
        kind = settings.kind or table.kind
        source = _functions(table, settings.domain or table.domain or survey.axis.name, survey)
    if kind is None:
        note(path.name, "taken as interval velocities; set `velocity.kind` if they are RMS")
    axis = source.axis
    if kind != "rms" and axis.start > 10 * axis.interval:
        starts = f"its interval velocities start at {axis.start:g} {axis.unit}"
        warn(path.name, f"{starts}; the first is taken to hold above, which biases the angles")
    field = VelocityField(path, source, kind or "interval")
    field.at(survey, np.zeros(1, int), np.zeros(1, int))  # fails here, and not in a later job
    return field


def _functions(table: VelocityTable, domain: str, survey: Survey) -> VelocityFunctions:
    deepest = max(table.level.max(), survey.axis.end if domain == survey.axis.name else 0)
    axis = Axis(domain, 0.0, _TABLE_STEP, int(np.ceil(deepest / _TABLE_STEP)) + 1)
    positions = np.zeros((len(table.level), 2))
    if table.inline is not None and table.crossline is not None:
        positions = np.column_stack(survey.grid.locate_lines(table.inline, table.crossline))
    places, place_of = np.unique(positions, axis=0, return_inverse=True)
    picks = np.split(np.argsort(place_of, kind="stable"), np.cumsum(np.bincount(place_of))[:-1])
    functions = [np.interp(axis.values, table.level[rows], table.velocity[rows]) for rows in picks]
    return VelocityFunctions(axis, np.array(functions, np.float32), places)
