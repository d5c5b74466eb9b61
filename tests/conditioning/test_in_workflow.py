"""The stage in a run: who sees the conditioned gathers, and what the user gets."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import segyio
from support.workflow import read_config, run, save_config
from support.workflow import rockcube as command

import rockcube
from rockcube.conditioning.surveys import condition_slab
from rockcube.config.load import try_config
from rockcube.demo.realistic.field import RealisticField
from rockcube.demo.realistic.flaws import Flaws
from rockcube.demo.realistic.writing import write_field, write_seismic
from rockcube.formats import records
from rockcube.outputs import SCANS
from rockcube.survey.gathers import import_slab

FLAWS = Flaws(moveout=30, multiples=0.6, stretch=1, shadow=0.5)
FIELD = RealisticField(0, (7, 20, 96), FLAWS, kind="offsets")
FORCED = {"balance": True, "denoise": True, "segy": True}


@pytest.fixture(scope="module")
def output(tmp_path_factory):
    folder = tmp_path_factory.mktemp("conditioned")
    monitor = {"name": "later", **write_seismic(replace(FIELD, rise=12), folder, "later_")}
    more = {"conditioning": FORCED, "monitors": [monitor], "parallel": {"inlines_per_job": 4}}
    run(save_config(folder / "config.yaml", write_field(FIELD, folder) | more), folder / "out")
    return folder / "out"


def test_the_summary_and_the_report_say_what_was_done_and_why(output):
    summary = rockcube.open_results(output).summary
    steps = summary["conditioning"]
    assert all(step["applied"] and step["size"] > 0 for step in steps.values())
    assert steps["denoise"]["reason"].startswith("the configuration asks for it")
    assert "differs" in summary["monitors"]["later"]["conditioning"]["flatten"]["reason"]
    page = (output / "report.html").read_text(encoding="utf-8")
    assert all(words in page for words in ("curve down", "Residual moveout", "as imported"))


def test_the_ties_and_the_cube_see_the_same_gathers(output):
    results, tie = rockcube.open_results(output), records.load(output / "cache" / "tie.npz")
    conditioned, imported = results.gathers(conditioned=True).values, results.gathers().values
    np.testing.assert_array_equal(np.isnan(conditioned), np.isnan(imported))
    assert np.nanstd(conditioned - imported) > 0.3 * np.nanstd(imported)
    for well in tie.wells:
        along = conditioned[well.rows, well.columns, :, np.arange(len(well.rows))].T
        expected = tie.balance.apply(along)
        np.testing.assert_allclose(well.seismic, expected, atol=1e-3 * np.nanstd(expected))


@pytest.mark.parametrize("part", [(range(7), range(20)), (range(2, 5), range(3, 11))], ids=str)
def test_neither_slabs_nor_a_trials_area_change_the_gathers(output, tmp_path, monkeypatch, part):
    monkeypatch.chdir(output)
    scans = (records.load(path) for path in Path(SCANS).glob("*/whole.npz"))
    survey = next(s for s in scans if s.sources[0].segy.path.name == "gathers.sgy")
    corrections = records.load(Path("cache/conditioning/corrections.npz"))
    survey = replace(survey, rows=part[0], columns=part[1], slab_size=1, conditioning=corrections)
    imported, velocity = tmp_path / "imported", records.load(Path("cache/velocity.npz"))
    for slab in range(survey.slabs):
        import_slab(replace(survey, conditioning=None), slab, imported, velocity)
        condition_slab(survey, slab, imported, tmp_path, velocity)
    whole = rockcube.open_results(output).gathers(conditioned=True).values
    np.testing.assert_allclose(
        survey.gather_store(tmp_path).read("amplitude", range(len(survey.rows))),
        whole[np.ix_(*part)],
        atol=0 if len(survey.columns) == 20 else 1e-4 * np.nanstd(whole),  # other blocks round anew
        rtol=0,
    )


def test_segyio_reads_the_conditioned_gathers(output):
    gathers = rockcube.open_results(output).gathers(conditioned=True)
    with segyio.open(output / "conditioned.sgy") as file:
        np.testing.assert_array_equal(file.offsets, gathers.angle)
        np.testing.assert_array_equal(segyio.tools.cube(file), gathers.fillna(0))


def test_turning_it_off_removes_the_second_copy_and_keeps_the_import(output):
    config, shard = output.parent / "config.yaml", next(output.glob("gathers.zarr/amplitude/c.*"))
    imported, settings = shard.stat().st_mtime_ns, read_config(config) | {"conditioning": "none"}
    targets = ["gathers.zarr/zarr.json", "cache/conditioning/finalized.txt"]
    finished = command("run", save_config(config, settings), "--output", output, *targets)
    assert finished.returncode == 0, finished.stdout
    assert not (output / "conditioned.zarr").exists()
    assert shard.stat().st_mtime_ns == imported


@pytest.mark.parametrize(
    ("given", "problem"),
    [
        ("sometimes", "conditioning: give `auto`, `none`, or a choice"),
        ({"flatten": "maybe"}, "conditioning.flatten: give `true`, `false` or `auto`"),
        ({"flaten": "true"}, "did you mean 'flatten'"),
    ],
)
def test_a_wrong_key_gets_one_clear_message(given, problem):
    settings = {"seismic": {"gathers": "a.sgy"}, "wells": [{"name": "A", "logs": "a.las"}]}
    (message,) = try_config(settings | {"conditioning": given}, Path("config.yaml"))[1]
    assert problem in message
