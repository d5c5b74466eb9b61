"""Where things lie under the output folder. Jobs run in that folder, so paths are relative."""

from pathlib import Path

from rockcube.formats.files import safe_name

GATHERS = Path("gathers.zarr")
BACKGROUND = Path("background.zarr")
CATALOG = Path("catalog.zarr")
WELL_TABLES = Path("wells")
ROCK_PHYSICS = Path("rock_physics.json")
SUMMARY = Path("summary.json")
REPORT = Path("report.html")
LOGS = Path("logs")

# What jobs hand to each other. It is private, and is made again when rockcube changes.
CACHE = Path("cache")
RECEIPTS = CACHE / "receipts"
ERRORS = CACHE / "errors"
SCANS = CACHE / "scans"
BOREHOLES = CACHE / "boreholes.npz"
COMPLETED_BOREHOLES = CACHE / "completed_boreholes.npz"
VELOCITY = CACHE / "velocity.npz"
TIE = CACHE / "tie.npz"
BLIND_WELLS = CACHE / "blind_wells.npz"
BACKGROUND_MODEL = CACHE / "background_model.npz"
WELL_STATISTICS = CACHE / "well_statistics.json"


def properties(method: str) -> Path:
    return Path(method) / "properties.zarr"


def fence(method: str, well: str) -> Path:
    return Path(method) / "fences" / f"{safe_name(well)}.zarr"


def monitor_folder(name: str) -> Path:
    return Path("seis2rock") / "monitors" / safe_name(name)


def work(problem: str, name: str) -> Path:
    """An intermediate of a method, or of a monitor."""
    return CACHE / problem / name


TRAINING, TUNING, BANDS = (
    work("seis2rock", f"{name}.npz") for name in ("training", "tuning", "bands")
)
ZONE = work("seis2rock", "zone.npz")
PROJECTED = work("seis2rock", "projected")
MAPS = Path("seis2rock") / "maps.zarr"
REALIZATIONS = Path("seis2rock") / "realizations.zarr"
