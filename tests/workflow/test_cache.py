"""What reruns after each kind of change, and that the result is a fresh run's."""

import os
import re
import shutil

import pytest
import xarray as xr
from support.workflow import make_field, read_config, results, rockcube, run, save_config

from rockcube.workflow import fingerprints, places


def stamps(output):
    receipts = output / "cache" / "receipts"
    return {
        str(file.relative_to(receipts)): file.stat().st_mtime_ns
        for file in receipts.rglob("*.json")
    }


def rerun(config, output):
    """The stages that ran."""
    before = stamps(output)
    run(config, output)
    changed = [name for name, stamp in stamps(output).items() if before.get(name) != stamp]
    return {name.split("/")[0].removesuffix(".json") for name in changed}


def status(config, output):
    return " ".join(
        rockcube(
            "status", config, "--output", output, env=os.environ | {"COLUMNS": "200"}
        ).stdout.split()
    )


def edit_log(path):
    """Lower the porosity, and leave the file looking no newer than it was."""
    before = path.stat()
    head, rows = re.split("~ASCII.*\n", path.read_text())
    rows = [row.split() for row in rows.splitlines()]
    path.write_text(
        head
        + "~ASCII\n"
        + "".join(f"{r[0]} {0.9 * float(r[1]):.4f} {' '.join(r[2:])}\n" for r in rows)
    )
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def test_only_what_depends_on_a_change_reruns(tmp_path):
    config = make_field(tmp_path / "in", parallel={"inlines_per_job": 5}, segy=["sw"])
    output = tmp_path / "out"
    assert "not done yet" in status(config, output)
    run(config, output)
    first = results(output)
    assert [file.name for file in (output / "seis2rock" / "segy").iterdir()] == ["sw.sgy"]

    (tmp_path / "in" / "well1.las").touch()
    assert rerun(config, output) == set()
    assert "nothing would run" in status(config, output)

    edit_log(tmp_path / "in" / "well3.las")  # the blind well
    assert not rerun(config, output) & {
        "tie_wells",
        "fit_background",
        "train_basis",
        "assemble_slab",
    }

    monitors = [{"name": "again", "gathers": "gathers.sgy"}]
    save_config(config, read_config(config) | {"monitors": monitors})
    ran = rerun(config, output)
    assert "project_difference" in ran
    assert not ran & {"import_slab", "project_slab", "tune_weights", "assemble_slab", "export_segy"}
    xr.testing.assert_identical(results(output), first)

    save_config(
        config, read_config(config) | {"monitors": [], "inversion": {"damping": {"sw": 0.02}}}
    )
    assert "the setting inversion.damping.sw changed" in status(config, output)
    ran = rerun(config, output)
    assert {"tune_weights", "solve_block"} <= ran
    assert not ran & {"import_slab", "train_basis", "project_slab"}

    edit_log(tmp_path / "in" / "well1.las")
    shutil.rmtree(output / ".snakemake")  # the receipts are enough
    assert "well1.las changed" in status(config, output)
    ran = rerun(config, output)
    assert {"tie_wells", "project_slab"} <= ran
    assert "import_slab" not in ran

    fresh = run(config, tmp_path / "fresh")
    assert fresh["seis2rock"]["weights"]["sw"]["damping"] == 0.02
    xr.testing.assert_allclose(results(output), results(tmp_path / "fresh"), atol=1e-5)
    assert abs(results(output).porosity - first.porosity).mean() > 0.003


@pytest.mark.parametrize(
    ("module", "affected", "spared"),
    [
        ("physics/zoeppritz.py", ["project_slab", "tie_wells"], ["import_slab", "prepare_wells"]),
        (
            "methods/seis2rock/tuning.py",
            ["tune_weights"],
            ["project_slab", "import_slab", "tie_wells"],
        ),
        ("survey/offsets.py", ["import_slab"], ["prepare_wells"]),
    ],
)
def test_a_change_of_library_code_reaches_the_rules_that_use_it(
    tmp_path, monkeypatch, module, affected, spared
):
    scripts = places.workflow_folder() / "scripts"
    shutil.copytree(
        fingerprints.PACKAGE, tmp_path / "rockcube", ignore=shutil.ignore_patterns("__pycache__")
    )
    monkeypatch.setattr(fingerprints, "PACKAGE", tmp_path / "rockcube")

    def marks():
        fingerprints._read_module.cache_clear()
        return {
            name: fingerprints.code_fingerprint(scripts / f"{name}.py")
            for name in affected + spared
        }

    before = marks()
    with (tmp_path / "rockcube" / module).open("a") as file:
        file.write("CHANGED = True\n")
    after = marks()
    fingerprints._read_module.cache_clear()
    assert [name for name in before if before[name] != after[name]] == affected
