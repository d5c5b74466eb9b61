"""`rockcube demo learning`: every method on one small field, ranked at a blind well."""

from dataclasses import replace
from pathlib import Path
from typing import get_args

from rich.table import Table

from rockcube.config.main import Method
from rockcube.demo import survey
from rockcube.demo.field import write_field, write_truth
from rockcube.demo.files import write_configuration
from rockcube.demo.geology import Geology
from rockcube.demo.scoring import score_methods

FIELD = replace(survey.FIELD, geology=Geology(shape=(32, 40, 160)))


def write_inputs(folder: Path) -> None:
    settings = write_field(FIELD, folder) | {"methods": list(get_args(Method))}
    write_configuration(folder / "config.yaml", settings)
    write_truth(FIELD, folder / "truth.zarr")


def score(output: Path) -> Table:
    return score_methods(output)
