"""The reservoir's answers as tables, grids and outlines, for spreadsheets and mapping software."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from rockcube.formats.tables.writer import write_csv
from rockcube.quantities import PAY_MAPS, Array
from rockcube.reservoir.model import ReservoirModel
from rockcube.reservoir.outlines import contact_outlines, prospect_outline
from rockcube.reservoir.volumes import KINDS
from rockcube.survey.map_files import write_map, write_outlines
from rockcube.survey.survey import Survey


def write_tables(
    folder: Path, found: Mapping[str, Any], contacts: Sequence[Mapping[str, Any]]
) -> None:
    """`found` and `contacts` are as in summary.json."""
    parts = [("all", "all", found)] if "zones" in found else []
    for zone, own in found.get("zones", {}).items():
        parts += [(zone, "all", own), *((zone, *block) for block in own["blocks"].items())]
    volumes = [
        {"zone": zone, "block": block}
        | {f"{kind}_{key}": value for kind in KINDS for key, value in own[kind].items()}
        for zone, block, own in parts
    ]
    joined = [{**contact, "wells": "; ".join(contact["wells"])} for contact in contacts]
    ranked = [{"rank": rank, **row} for rank, row in enumerate(found["prospects"], 1)]
    for name, rows in (("volumes", volumes), ("contacts", joined), ("prospects", ranked)):
        columns = {key: [row[key] for row in rows] for key in rows[0]} if rows else {"zone": []}
        write_csv(folder / f"{name}.csv", columns)


def write_grids(
    folder: Path, maps: Path, model: ReservoirModel, footprints: Sequence[Array], survey: Survey
) -> None:
    """Each map; and on a 3-D survey with coordinates, the outlines of contacts and prospects."""
    store = survey.map_store(maps)
    for name in PAY_MAPS:
        write_map(folder / name, store.read(name, range(store.shape[0])), survey.area)
    if survey.grid.metres and min(survey.grid.shape) > 1:
        prospects = {str(n): prospect_outline(cells) for n, cells in enumerate(footprints, 1)}
        for kind, outlines in (("contacts", contact_outlines(model)), ("prospects", prospects)):
            on_map = {
                name: [np.column_stack(survey.grid.coordinates(*ring.T)) for ring in rings]
                for name, rings in outlines.items()
            }
            write_outlines(folder / f"{kind}.pol", on_map)
