"""Result volumes and gathers as SEG-Y, for interpretation software."""

import textwrap
from pathlib import Path

import numpy as np

from rockcube import __version__
from rockcube.formats.segy.writer import position_fields, writing_segy
from rockcube.formats.store import METADATA, Store, read_attributes
from rockcube.quantities import UNITS, Array
from rockcube.survey.sampling import vertical_unit
from rockcube.survey.survey import Survey

_BLOCK_BYTES = 1 << 20


def export_volume(store: Path, name: str, survey: Survey, title: str, path: Path) -> None:
    """Write one volume of a store. Volumes beside it that the store no longer has are removed."""
    text = _describe(title, name, read_attributes(store, name), survey)
    _write(survey.volume_store(store), name, survey, text, path)
    for file in path.parent.glob("*.sgy"):
        ours = file.stem in (*UNITS, "facies") or file.stem.startswith("facies_probability_")
        if ours and not (store / file.stem / METADATA).exists():  # it has since been dropped
            file.unlink(missing_ok=True)


def export_gathers(store: Path, survey: Survey, title: str, path: Path) -> None:
    """Write a store of angle gathers. Angles that are not whole are written in hundredths."""
    divisor = 1 if np.allclose(survey.angles, np.rint(survey.angles)) else 100
    text = [*_describe(title, "amplitude", {}, survey), f"Angle times {divisor} at byte 37"]
    angles = np.rint(divisor * survey.angles)
    _write(survey.gather_store(store), "amplitude", survey, text, path, angles)


def _write(
    store: Store,
    name: str,
    survey: Survey,
    text: list[str],
    path: Path,
    angles: Array | None = None,
) -> None:
    area, axis, fold = survey.area, survey.axis, 1 if angles is None else len(angles)
    # Made at once, so that every inline has the same coordinate scalar.
    numbers = np.meshgrid(area.inlines, area.crosslines, indexing="ij")
    inline, crossline = numbers if area.cut is None else area.cut[:, None]
    places = position_fields(inline, crossline, area.x, area.y) | {21: numbers[1]}
    feet = survey.sources[0].segy.layout.feet
    unit = vertical_unit(survey.sources[0].segy, axis.name)
    start, interval = round(axis.start / unit, 6), round(axis.interval / unit, 6)
    if feet:
        text.append("Map positions are in feet")
    if unit != 1:
        text[3] = f"Vertical axis: depth in feet, from {start:g} in steps of {interval:g}"
    with writing_segy(path, start, interval, axis.size, text, feet, area.x.size * fold) as append:
        step = max(_BLOCK_BYTES // store.row_bytes, 1)
        for first in range(0, area.shape[0], step):
            rows = range(first, min(first + step, area.shape[0]))
            fields = {
                byte: v[first : rows.stop].repeat(fold) if isinstance(v, np.ndarray) else v
                for byte, v in places.items()
            }
            fields |= {} if angles is None else {37: np.tile(angles, len(rows) * area.shape[1])}
            append(store.read(name, rows).reshape(-1, axis.size), fields)


def _describe(title: str, name: str, attributes: dict[str, object], survey: Survey) -> list[str]:
    classes = attributes.get("class_names")
    return [
        f"rockcube {__version__}: {title}",
        f"Volume: {name}  {attributes.get('long_name', '')}",
        f"Unit: {attributes.get('units', 'none')}",
        f"Vertical axis: {survey.axis.name}, {survey.axis}",
        f"Grid: {survey.area}",
        *textwrap.wrap(f"Coordinate system: {survey.grid.crs}" if survey.grid.crs else "", 76)[:12],
        "Inline at byte 189, crossline at 193, x at 181, y at 185, scalar at 71",
        "Positions without seismic hold zeros, and are marked dead at byte 29",
        *(
            f"Class {number}: {label}"
            for number, label in enumerate(classes if isinstance(classes, list) else [])
        ),
    ]
