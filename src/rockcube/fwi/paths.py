"""Where full-waveform inversion keeps things, relative to the output folder."""

from pathlib import Path

from rockcube import outputs

STAGES = ("initial", "isotropic", "hierarchical", "facies")

FOLDER = Path("fwi")
WELL_FACIES = FOLDER / "well_facies.zarr"
NETWORK = FOLDER / "network.npz"
PROBABILITIES = FOLDER / "probabilities.zarr"

_CACHE = outputs.CACHE / "fwi"
PLAN = _CACHE / "plan.npz"
RECORDS = _CACHE / "records.zarr"
SIGNS = _CACHE / "signs.npz"
LOGS = _CACHE / "logs.npz"


def model(name: str) -> Path:
    """One of `STAGES`, or `weighted`, from which the facies stage starts."""
    return FOLDER / f"{name}.zarr"


def fit(stage: str) -> Path:
    return _CACHE / f"{stage}_fit.npz"


def checkpoints(stage: str) -> Path:
    return _CACHE / f"{stage}_checkpoints"
