"""`rockcube demo timelapse`: the same field after years of production, shot again."""

from dataclasses import replace
from pathlib import Path

import numpy as np
from rich.table import Table

from rockcube import outputs
from rockcube.demo.field import write_field, write_gathers, write_truth
from rockcube.demo.files import write_configuration
from rockcube.demo.survey import FIELD
from rockcube.formats.files import read_json

PRODUCED = replace(FIELD, geology=replace(FIELD.geology, contact=0.43))


def write_inputs(folder: Path) -> None:
    monitors = [{"name": "monitor", "gathers": "monitor.sgy"}]
    write_configuration(folder / "config.yaml", write_field(FIELD, folder) | {"monitors": monitors})
    # No repeat survey comes with the same gain or timing.
    write_gathers(PRODUCED, folder / "monitor.sgy", noise_seed=1, gain=1300.0, delay=2.5)
    later = [PRODUCED.inline(row)["sw"] for row in range(FIELD.geology.shape[0])]
    write_truth(FIELD, folder / "truth.zarr", sw_monitor=np.array(later, np.float32))


def score(output: Path) -> Table:
    import xarray as xr

    truth = xr.open_zarr(output / "inputs" / "truth.zarr")
    found = xr.open_zarr(output / outputs.monitor_folder("monitor") / "change.zarr").sw.values
    correlation = np.corrcoef(found.ravel(), (truth.sw_monitor - truth.sw).values.ravel())[0, 1]
    match = read_json(output / outputs.SUMMARY)["monitors"]["monitor"]
    table = Table("Time lapse", "", box=None)
    table.add_row("NRMS as recorded", f"{match['nrms_before']:.0f}%")
    table.add_row("NRMS once matched", f"{match['nrms']:.0f}%")
    table.add_row("time shift removed", f"{match['shift']:.1f} ms")
    table.add_row("correlation of the sw change with the true one", f"{correlation:.2f}")
    return table
