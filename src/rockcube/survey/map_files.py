"""Maps and outlines as files for interpretation software."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from rockcube.formats.files import write_text
from rockcube.formats.surfaces.writer import write_irap, write_zmap
from rockcube.formats.tables.writer import write_csv
from rockcube.quantities import Array
from rockcube.survey.grid import Grid


def write_map(stem: Path, values: Array, area: Grid) -> None:
    """Write (inlines, crosslines) `values` as STEM.irap and STEM.zmap.

    A 2-D line, or a survey without coordinates, has no such grid, and gets STEM.csv.
    """
    irap, zmap, table = (stem.with_name(f"{stem.name}.{end}") for end in ("irap", "zmap", "csv"))
    if area.metres and min(area.shape) > 1:
        write_irap(irap, area.x, area.y, values)
        write_zmap(zmap, area.x, area.y, values, area.crs)
        return
    inline, crossline = np.meshgrid(area.inlines, area.crosslines, indexing="ij")
    inline, crossline = (inline, crossline) if area.cut is None else area.cut
    places = {"x": area.x, "y": area.y} if area.metres else {}
    columns = {"inline": inline, "crossline": crossline, **places, "value": values}
    write_csv(table, {name: np.ravel(cells).tolist() for name, cells in columns.items()})


def write_outlines(path: Path, outlines: Mapping[str, Sequence[Array]]) -> None:
    """Write named polygons, each (points, 2) of x and y, in IRAP's text format.

    That format has no names, so z is the name's number, from 1. STEM_outlines.csv has the names.
    """
    lines, rows = [], []
    for number, (name, rings) in enumerate(outlines.items(), 1):
        for part, ring in enumerate(rings, 1):
            points = ring.tolist()
            lines += [*(f"{x:.3f} {y:.3f} {number}\n" for x, y in points), "999.0 999.0 999.0\n"]
            rows += [(name, part, x, y) for x, y in points]
    write_text(path, "".join(lines))
    columns = {key: [row[k] for row in rows] for k, key in enumerate(("name", "polygon", "x", "y"))}
    write_csv(path.with_name(f"{path.stem}_outlines.csv"), columns)
