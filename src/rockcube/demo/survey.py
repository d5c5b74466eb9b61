"""`rockcube demo survey`: the main job on a small 3-D field."""

from pathlib import Path

from rich.table import Table

from rockcube.demo.field import Field, WellSite, write_field, write_truth
from rockcube.demo.files import write_configuration
from rockcube.demo.geology import Geology
from rockcube.demo.scoring import score_methods

FIELD = Field(
    Geology(shape=(48, 60, 160)),
    wells=(
        WellSite("Crest", (0.48, 0.42)),
        WellSite("Flank", (0.2, 0.62), inclination=15),
        WellSite("North", (0.8, 0.25)),
        WellSite("Blind", (0.62, 0.7), blind=True),
    ),
)


def write_inputs(folder: Path) -> None:
    settings = write_field(FIELD, folder) | {"maps": {"top": "top.txt", "base": "base.txt"}}
    write_configuration(folder / "config.yaml", settings)
    write_truth(FIELD, folder / "truth.zarr")


def score(output: Path) -> Table:
    return score_methods(output)
