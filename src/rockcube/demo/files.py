"""The text files that a demo hands to rockcube, as a user would."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from rockcube.formats.files import write_text
from rockcube.quantities import Array

_NULL = -999.25


def write_las(path: Path, well: str, curves: Mapping[str, tuple[str, Array]]) -> None:
    """LAS 2.0 from each mnemonic's unit and values; the first is the index, at a regular step."""
    unit, index = next(iter(curves.values()))
    ends = {"STRT": index[0], "STOP": index[-1], "STEP": index[1] - index[0]}
    lines = ["~Version", "VERS. 2.0 :", "WRAP. NO :", "~Well"]
    lines += [f"{name}.{unit} {value:.4f} :" for name, value in ends.items()]
    lines += [f"NULL. {_NULL} :", f"WELL. {well} :", "~Curve"]
    lines += [f"{mnemonic}.{unit} :" for mnemonic, (unit, _) in curves.items()]
    rows = np.nan_to_num(np.column_stack([values for _, values in curves.values()]), nan=_NULL)
    write_text(path, "\n".join([*lines, "~ASCII", *_format_rows(rows)]) + "\n")


def write_columns(path: Path, columns: Mapping[str, Array]) -> None:
    rows = np.column_stack(list(columns.values()))
    write_text(path, "\n".join([" ".join(columns), *_format_rows(rows)]) + "\n")


def write_configuration(path: Path, settings: Mapping[str, Any]) -> None:
    write_text(
        path,
        yaml.safe_dump(
            dict(settings), sort_keys=False, default_flow_style=None, allow_unicode=True
        ),
    )


def _format_rows(rows: Array) -> list[str]:
    return [" ".join(f"{value:.4f}" for value in row) for row in rows.tolist()]
