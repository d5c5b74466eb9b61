"""From SEG-Y to SEG-Y and report on a 1.1 GB cube, against PyLops' solve alone."""

import tempfile
from pathlib import Path

import numpy as np
import yaml

from benchmarks.timing import best_seconds, pylops_seconds, time_run, write_cube
from rockcube.demo.files import write_configuration
from rockcube.physics.zoeppritz import reflectivity


def main() -> None:
    reflectivity(*np.ones((3, 200_000)), [0])  # compiled once, when first installed
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        config = write_cube(folder, 200)
        reading = best_seconds(lambda: _read(folder / "gathers.sgy"))
        seconds, memory, summary = time_run(config, folder / "results")
        print(f"{'stage':26}{'jobs':>5}{'seconds':>9}{'file reads':>12}{'MB':>7}")
        for stage, cost in summary["timings"].items():
            ratio = cost["seconds"] / reading
            print(
                f"{stage:26}{cost['jobs']:5}{cost['seconds']:9.2f}{ratio:12.1f}{cost['memory_mb']:7}"
            )
        print(f"One read of the file takes {reading:.2f} s; largest process {memory:.0f} MB.")
        blocky = yaml.safe_load(config.read_text()) | {"inversion": {"regularization": "tv"}}
        write_configuration(config, blocky)
        with_tv = time_run(config, folder / "tv")[0]
    theirs = 3 * pylops_seconds((200, 200, 225))
    print(f"rockcube {seconds:.1f} s, PyLops {theirs:.0f} s: {theirs / seconds:.0f} times faster")
    print(f"with total variation {with_tv:.0f} s: {theirs / with_tv:.1f} times faster")


def _read(path: Path) -> None:
    buffer = bytearray(1 << 21)
    with path.open("rb", buffering=0) as file:
        while file.readinto(buffer):
            pass
