"""The 1.1 GB cube killed at ten moments and run again; and five slabs against one."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import xarray as xr
import yaml

from benchmarks.timing import time_run, write_cube
from rockcube.demo.files import write_configuration


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        config, output = write_cube(folder, 200), folder / "results"
        seconds = time_run(config, output)[0]
        expected = _result(output)
        for tenth in range(10):
            shutil.rmtree(output)
            command = [sys.executable, "-m", "rockcube", "run", config, "--output", output]
            with subprocess.Popen(
                command, stdout=subprocess.DEVNULL, start_new_session=True
            ) as run:
                time.sleep(moment := seconds * (tenth + 0.5) / 11)
                os.killpg(run.pid, signal.SIGKILL)
            done = len(list(output.glob("cache/receipts/**/*.json")))
            time_run(config, output)
            apart = _apart(_result(output), expected)
            print(f"killed at {moment:4.1f} s, after {done:2} jobs: {apart:.1e} apart")
        by_slabs = []
        for inlines in (200, 40):
            write_configuration(
                config,
                yaml.safe_load(config.read_text()) | {"parallel": {"inlines_per_job": inlines}},
            )
            time_run(config, output)
            by_slabs.append(_result(output))
        print(f"one slab against five: {_apart(*by_slabs):.1e} apart")


def _result(output: Path) -> xr.Dataset:
    volumes = xr.open_zarr(output / "seis2rock" / "properties.zarr")
    return volumes[[name for name in volumes if not str(name).startswith("facies")]].load()


def _apart(first: xr.Dataset, second: xr.Dataset) -> float:
    return max(float(abs(first[name] - second[name]).max()) for name in first)
