"""The accuracy that the documentation promises, on the reference surveys."""

import lasio
import numpy as np
import pytest
import xarray as xr
from support.workflow import PROPERTIES, read_config, relative_errors, results, run, save_config


@pytest.fixture(scope="module")
def smeaheia(shared_data):
    return shared_data / "smeaheia"


@pytest.fixture(scope="module")
def truth(smeaheia):
    return dict(np.load(smeaheia / "truth.npz"))


def vary(smeaheia, folder, **changes):
    """noisy.yaml with changes, beside links to the survey's files."""
    folder.mkdir()
    for file in smeaheia.iterdir():
        (folder / file.name).symlink_to(file)
    return save_config(folder / "varied.yaml", read_config(smeaheia / "noisy.yaml") | changes)


def pinball(low, high, true):
    return np.mean(
        np.maximum(0.1 * (true - low), 0.9 * (low - true))
        + np.maximum(0.9 * (true - high), 0.1 * (high - true))
    )


@pytest.mark.parametrize(
    ("name", "limits"),
    [
        ("clean", (0.076, 0.088, 0.055)),
        ("offsets", (0.108, 0.106, 0.067)),
        ("deviated", (0.121, 0.125, 0.072)),
        ("wet_well", (0.115, 0.125, 0.070)),
    ],
)
def test_smeaheia(smeaheia, truth, tmp_path, name, limits):
    run(smeaheia / f"{name}.yaml", tmp_path)
    assert (relative_errors(results(tmp_path), truth) <= limits).all()


def test_noisy_smeaheia_with_its_bands_its_monitor_and_total_variation(smeaheia, truth, tmp_path):
    monitors = read_config(smeaheia / "timelapse.yaml")["monitors"]
    config, output = vary(smeaheia, tmp_path / "in", monitors=monitors), tmp_path / "out"
    run(config, output)
    volumes = results(output)
    assert (relative_errors(volumes, truth) <= (0.103, 0.103, 0.064)).all()
    for name in PROPERTIES:
        true, estimate, low, high = (
            truth[name],
            *(volumes[name + s].values for s in ("", "_q10", "_q90")),
        )
        assert 0.7 <= np.mean((low <= true) & (true <= high)) <= (1 if name == "sw" else 0.92)
        below, above = np.quantile((true - estimate)[:, [20, 84, 141]], [0.1, 0.9])
        assert pinball(low, high, true) < pinball(
            (estimate + below).clip(0, 1), (estimate + above).clip(0, 1), true
        )
    change = xr.open_zarr(output / "seis2rock/monitors/monitor/change.zarr").sw.values
    assert np.corrcoef(change.ravel(), (truth["sw_monitor"] - truth["sw"]).ravel())[0, 1] >= 0.8

    run(
        save_config(
            config, read_config(config) | {"inversion": {"regularization": "tv"}, "monitors": []}
        ),
        output,
    )
    assert (relative_errors(results(output), truth) <= (0.092, 0.100, 0.062)).all()


def test_smeaheia_from_petrophysical_logs_alone(smeaheia, truth, tmp_path):
    rock_physics = read_config(smeaheia / "wet_well.yaml")["rock_physics"]
    config = vary(smeaheia, tmp_path / "in", rock_physics=rock_physics)
    for well in ("W1", "W2", "W3"):
        logs = lasio.read(smeaheia / f"{well}.las")
        for mnemonic in ("VP", "VS", "RHOB"):
            logs.delete_curve(mnemonic)
        (tmp_path / "in" / f"{well}.las").unlink()
        logs.write(str(tmp_path / "in" / f"{well}.las"))
    summary = run(config, tmp_path / "out")
    assert sorted(summary["wells"]["W1"]["modelled"]) == ["density", "vp", "vs"]
    assert (relative_errors(results(tmp_path / "out"), truth) <= (0.121, 0.125, 0.072)).all()


def test_a_property_that_no_well_teaches_stays_at_its_background(smeaheia, tmp_path):
    wells = read_config(smeaheia / "wet_well.yaml")["wells"]
    summary = run(vary(smeaheia, tmp_path / "in", wells=wells), tmp_path / "out")
    assert any(text.startswith("sw: it is constant") for text in summary["warnings"])
    np.testing.assert_array_equal(
        results(tmp_path / "out").sw, xr.open_zarr(tmp_path / "out/background.zarr").sw
    )


@pytest.mark.parametrize(
    ("survey", "least", "weak"), [("volve", 0.85, False), ("heimdal", 0.55, True)]
)
def test_real_surveys_tie_and_do_no_harm_at_their_well(shared_data, tmp_path, survey, least, weak):
    summary = run(shared_data / survey / "config.yaml", tmp_path)
    ((well, tie),) = summary["ties"].items()
    assert tie["correlation"] >= least
    assert any("weak" in text for text in summary["warnings"]) == weak
    scores = summary["scores"]["seis2rock"][well]
    assert all(scores[name]["error"] <= scores[name]["background_error"] for name in PROPERTIES)
    assert not summary["ranking"]["blind"]
