"""Surveys at the edges of what the methods assume, with every option that iterates."""

from dataclasses import replace

import numpy as np
import pytest
import xarray as xr
from support.workflow import (
    SMALL,
    make_field,
    read_config,
    relative_errors,
    results,
    run,
    save_config,
)

from rockcube.demo.field import WellSite
from rockcube.demo.geology import Geology

ONE_WELL = (WellSite("A", (0.5, 0.5)),)


@pytest.mark.parametrize(
    ("shape", "angles"),
    [((1, 1, 90), (5, 20, 35)), ((24, 1, 90), (12,))],
    ids=["gather", "crossline"],
)
def test_one_well_with_auto_joint_facies_and_a_monitor(tmp_path, shape, angles):
    config = make_field(
        tmp_path / "in",
        replace(SMALL, geology=Geology(shape, seed=7), wells=ONE_WELL, angles=angles),
        inversion={"regularization": "auto"},
        facies={"joint": True},
        monitors=[{"name": "same", "gathers": "gathers.sgy", "changing": ["sw", "porosity"]}],
    )
    settings = read_config(config)
    settings["wells"][0] |= {"inline": 101 + round((shape[0] - 1) / 2), "crossline": 201}
    summary = run(save_config(config, settings), tmp_path / "out")
    truth, background = (
        xr.open_zarr(p) for p in (config.with_name("truth.zarr"), tmp_path / "out/background.zarr")
    )
    volumes = results(tmp_path / "out")
    assert (relative_errors(volumes, truth) < relative_errors(background, truth)).all()
    assert all(np.isfinite(values).all() for values in volumes.values())
    assert "pseudowells" in summary["uncertainty"]["calibrated_on"]
    assert sum("`auto` chose" in text for text in summary["notes"]) == 3
    assert (
        abs(xr.open_zarr(tmp_path / "out/seis2rock/monitors/same/change.zarr").porosity).max()
        < 1e-4
    )
