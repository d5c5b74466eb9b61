"""Each stage of the 1.1 GB run with everything on, against the time to move its data."""

import tempfile
from collections import Counter
from pathlib import Path

from benchmarks.large_field import write_large_field
from benchmarks.timing import best_seconds, time_command
from rockcube import outputs
from rockcube.formats.files import read_json

_PIECE = 1 << 21


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder, results = Path(name), Path(name, "results")
        config = write_large_field(folder, (200, 200), 5)
        size = (folder / "gathers.sgy").stat().st_size
        reading = best_seconds(lambda: _read(folder / "gathers.sgy")) / size
        writing = best_seconds(lambda: _write(folder / "copy", size)) / size
        cost = time_command(["run", str(config)], results)
        written = _written(results)
    volume, gathers = 4 * 200 * 200 * 225, written["import_slab"]
    read = Counter(
        import_slab=size,
        condition_slab=gathers,
        project_slab=gathers + 3 * volume,
        analyse_slab=written["project_slab"],
        solve_block=written["analyse_slab"],
        assemble_slab=written["solve_block"] + 6 * volume,
        model_reservoir=7 * volume,
        export_segy=32 * volume,
    )
    print(f"{'stage':24}{'jobs':>5}{'seconds':>9}{'MB':>6}{'GB out':>8}{'times its I/O':>15}")
    for stage, own in cost.stages.items():
        moving = read[stage] * reading + written[stage] * writing
        ratio = f"{own['seconds'] / moving:15.1f}" if written[stage] > volume else ""
        figures = f"{own['jobs']:5}{own['seconds']:9.2f}{own['memory_mb']:6.0f}"
        print(f"{stage:24}{figures}{written[stage] / 1e9:8.2f}{ratio}")
    print(f"{cost.seconds:.1f} s, {written.total() / 1e9:.1f} GB written, {cost.memory:.0f} MB.")
    print(f"A GB takes {reading * 1e9:.2f} s to read, and {writing * 1e9:.2f} s to write.")


def _written(results: Path) -> Counter[str]:
    """Bytes, by stage."""
    written: Counter[str] = Counter()
    for receipt in map(read_json, (results / outputs.RECEIPTS).rglob("*.json")):
        files = [results / name for name in receipt["files"]]
        written[receipt["stage"]] += sum(file.stat().st_size for file in files if file.is_file())
    return written


def _read(path: Path) -> None:
    buffer = bytearray(_PIECE)
    with path.open("rb", buffering=0) as file:
        while file.readinto(buffer):
            pass


def _write(path: Path, size: int) -> None:
    with path.open("wb", buffering=0) as file:
        file.writelines([bytes(_PIECE)] * (size // _PIECE))
    path.unlink()
