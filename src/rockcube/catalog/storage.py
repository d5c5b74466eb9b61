"""The catalog as a Zarr store."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from rockcube.formats.store import write_store
from rockcube.quantities import Array

_DIMENSIONS = {1: ["pseudowell"], 2: ["pseudowell", "sample"], 3: ["pseudowell", "angle", "sample"]}


def write_catalog(
    path: Path,
    parts: Sequence[Mapping[str, Array]],
    angles: Array,
    domain: str,
    interval: float,
    wells: Sequence[str],
) -> None:
    """Join consecutive results of `build_catalog`. `wells` names the values of `parent`."""
    arrays = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    coordinates = {
        "pseudowell": (["pseudowell"], np.arange(len(arrays["start"]))),
        "angle": (["angle"], angles),
    }
    attributes = {
        "domain": domain,
        "interval": interval,
        "wells": list(wells),
        "splits": ["training", "validation", "test"],
    }
    write_store(
        path,
        {name: (_DIMENSIONS[v.ndim], v) for name, v in arrays.items()},
        coordinates,
        attributes,
    )
