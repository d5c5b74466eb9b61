"""Time, memory, disk and files for 100 and for 1,000 inlines (0.5 and 5.5 GB)."""

import tempfile
from pathlib import Path

from benchmarks.timing import time_run, write_cube


def main() -> None:
    times = []
    for inlines in (100, 1000):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            seconds, memory, summary = time_run(write_cube(folder, inlines), folder / "results")
            sizes = [
                file.stat().st_size for file in (folder / "results").rglob("*") if file.is_file()
            ]
        times.append(seconds)
        jobs, work = (
            sum(stage[key] for stage in summary["timings"].values()) for key in ("jobs", "seconds")
        )
        print(
            f"{inlines} inlines: {seconds:.1f} s, {jobs} jobs working for {work:.0f} s, "
            f"largest process {memory:.0f} MB, {len(sizes)} files of {sum(sizes) / 1e9:.1f} GB"
        )
    print(f"Ten times the survey takes {times[1] / times[0]:.1f} times as long.")
