"""Bad input ends with a message, no traceback and no result, also when a job finds it."""

import shutil
import subprocess
import sys

import pytest
from support.workflow import make_field, read_config, rockcube, save_config

from rockcube.workflow.places import workflow_folder


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    return make_field(tmp_path_factory.mktemp("field")).parent


def cut(path, size):
    path.write_bytes(path.read_bytes()[:size])


def rename_curve(folder):
    logs = folder / "well2.las"
    logs.write_text(logs.read_text().replace("VSH", "XYZ"))


FAULTS = {
    "missing file": (lambda f, s: (f / "well1.las").unlink(), ["well1.las", "no such file"]),
    "empty file": (lambda f, s: cut(f / "gathers.sgy", 0), ["gathers.sgy", "empty"]),
    "truncated file": (lambda f, s: cut(f / "gathers.sgy", 99_999), ["gathers.sgy", "truncated"]),
    "misspelt key": (lambda f, s: s["seismic"].update(windwo=[0, 1]), ["windwo", "window"]),
    "missing curve": (lambda f, s: rename_curve(f), ["well2.las", "vshale", "curves"]),
    "outside the survey": (
        lambda f, s: s["wells"][0].update(x=1000),
        ["well A", "outside the survey"],
    ),
    "outside the window": (lambda f, s: s["seismic"].update(first_sample=0), ["well A", "window"]),
    "impossible mineral": (
        lambda f, s: s.update(rock_physics={"minerals": {"sand": {"bulk": -3}}}),
        ["rock_physics.minerals.sand.bulk"],
    ),
    "no reservoir": (
        lambda f, s: s.update(catalog={"reservoir": {"min_porosity": 0.7}}),
        ["catalog.reservoir"],
    ),
}


def spoil(inputs, folder, fault):
    shutil.copytree(inputs, folder)
    settings = read_config(folder / "config.yaml")
    FAULTS[fault][0](folder, settings)
    return save_config(folder / "config.yaml", settings)


def assert_refused(finished, output, words):
    assert finished.returncode
    assert "Traceback" not in finished.stdout
    assert [word for word in [*words, "Remedy"] if word not in finished.stdout] == [], (
        finished.stdout
    )
    assert not (output / "summary.json").exists()


@pytest.mark.parametrize("fault", FAULTS)
def test_rockcube_run_names_the_cause(inputs, tmp_path, fault):
    finished = rockcube("run", spoil(inputs, tmp_path / "in", fault), "--output", tmp_path / "out")
    assert_refused(finished, tmp_path / "out", FAULTS[fault][1])


@pytest.mark.parametrize("fault", ["misspelt key", "missing curve"])
def test_plain_snakemake_names_it_too(inputs, tmp_path, fault):
    options = ["--cores", "1", "--configfile", spoil(inputs, tmp_path / "in", fault)]
    finished = subprocess.run(
        [
            sys.executable,
            "-m",
            "snakemake",
            "--snakefile",
            workflow_folder() / "Snakefile",
            *options,
        ],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    assert_refused(finished, tmp_path / "results", FAULTS[fault][1])


def test_an_input_that_the_results_would_overwrite_is_refused(inputs, tmp_path):
    settings = read_config(shutil.copytree(inputs, tmp_path / "in") / "config.yaml")
    (tmp_path / "in" / "wells").mkdir()
    shutil.move(tmp_path / "in" / "well1.las", tmp_path / "in" / "wells" / "A.csv")
    settings["wells"][0]["logs"] = "wells/A.csv"
    finished = rockcube(
        "run", save_config(tmp_path / "in/config.yaml", settings), "--output", tmp_path / "in"
    )
    assert_refused(finished, tmp_path / "in", ["A.csv", "overwritten"])


def test_a_demo_does_not_write_among_a_users_files(tmp_path):
    (tmp_path / "inputs").mkdir()
    (tmp_path / "inputs" / "config.yaml").write_text("mine")
    assert_refused(rockcube("demo", "--output", tmp_path), tmp_path, ["no demo wrote"])
    assert (tmp_path / "inputs" / "config.yaml").read_text() == "mine"
