"""A question changes nothing, and Snakemake's own tools know the real files."""

import os
import shutil
import subprocess
import sys

import pytest
from support.workflow import command, make_field, read_config, results, rockcube, run, save_config

from rockcube.workflow import receipts
from rockcube.workflow.module import SNAKEFILE

# Each with the start of its answer, or a word that the answer holds.
QUERIES = {
    "--list-changes params": "cache/seis2rock/tuning.npz",
    "--list-rules": "tie_wells",
    "--dag": "digraph",
    "--filegraph": "digraph",
    "-nc1": "tune_weights",
    "--unlock": "",
    "--report ../workflow.html": "",
    "--detailed-summary": "output_file",
}
THROUGH_SNAKEMAKE = ["--list-changes params", "--rulegraph", "-nc1"]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """A finished run, and its configuration after edits that reach the tuning and the scan."""
    folder = tmp_path_factory.mktemp("queries")
    config = make_field(folder / "in", segy=["porosity", "sw"])
    run(config, folder / "out")
    edits = {"inversion": {"damping": 0.02}}
    edited = save_config(folder / "in" / "edited.yaml", read_config(config) | edits)
    return config, edited, folder / "out"


def contents(output):
    kept = (
        p for p in output.rglob("*") if p.relative_to(output).parts[0] not in ("logs", ".snakemake")
    )
    return {p: (s.st_size, s.st_mtime_ns, s.st_ctime_ns) for p in kept if (s := p.stat())}


def ask(words, output):
    before = contents(output)
    finished = subprocess.run(words, capture_output=True, text=True, cwd=output.parent / "in")
    assert contents(output) == before
    return finished


def plain(config, output, query):
    options = ["--snakefile", SNAKEFILE, "--configfile", config, "--config", f"output={output}"]
    return [sys.executable, "-m", "snakemake", *options, *query.split()]


@pytest.mark.parametrize("query", QUERIES)
def test_a_query_through_rockcube_answers_and_changes_nothing(project, query):
    _, edited, output = project
    finished = ask(command("run", edited, "--output", output, *query.split()), output)
    assert finished.returncode == 0, finished.stderr
    assert QUERIES[query] in finished.stdout
    if QUERIES[query] == "digraph":
        assert finished.stdout.startswith("digraph") and finished.stdout.rstrip().endswith("}")
    if "--report" in query:
        assert "tie_wells" in (output.parent / "workflow.html").read_text()
    if query == "--detailed-summary":
        files = "well1.las gathers.sgy gathers.zarr properties.zarr porosity.sgy report.html"
        assert [name for name in files.split() if name not in finished.stdout] == []


@pytest.mark.parametrize("query", THROUGH_SNAKEMAKE)
def test_a_query_through_snakemake_answers_and_changes_nothing(project, query):
    _, edited, output = project
    slabs = read_config(edited) | {"parallel": {"inlines_per_job": 4}}
    config = save_config(edited.with_name("slabs.yaml"), slabs) if query == "-nc1" else edited
    finished = ask(plain(config, output, query), output)
    assert finished.returncode == 0, finished.stderr
    assert QUERIES.get(query, "digraph") in finished.stdout


@pytest.mark.parametrize("query", ["--touch", "--report"])
def test_what_would_spoil_the_run_is_refused_with_the_reason(project, query):
    _, edited, output = project
    finished = ask(plain(edited, output, query), output)
    assert finished.returncode
    assert f"Error: {query}" in finished.stderr
    assert "Traceback" not in finished.stderr


def test_a_change_of_access_is_no_reason_to_read_the_chunks(project, monkeypatch):
    _, _, output = project
    monkeypatch.chdir(output)
    read = []
    monkeypatch.setattr(
        receipts, "checksum", lambda path, own=receipts.checksum: read.append(path) or own(path)
    )

    def audit():
        auditor = receipts.Auditor()
        for receipt in map(receipts.read_receipt, output.glob("cache/receipts/**/*.json")):
            assert auditor.damage(receipts.Path(), receipt["files"]) is None
        auditor.save()
        return len(read)

    subprocess.run(["chmod", "-R", "g+w", output], check=True)
    assert audit() == 0
    os.utime(output / "seis2rock" / "segy" / "sw.sgy")
    assert [audit(), audit()] == [1, 1]


def test_a_run_that_fails_keeps_the_last_report_as_outdated(project, tmp_path):
    config, _, finished = project
    output = shutil.copytree(finished, tmp_path / "out")
    overlay = save_config(tmp_path / "overlay.yaml", {"wavelet": {"path": "wavelet.txt"}})
    (tmp_path / "wavelet.txt").write_text("this is no wavelet")
    failed = rockcube("run", config, "--output", output, "--configfile", overlay, "-c", 1)
    assert failed.returncode and "wavelet.txt" in failed.stdout
    assert "Provided cores: 1" in (output / "logs" / "snakemake.log").read_text()
    for name, outdated in [
        ("report.html", "report.outdated.html"),
        ("summary.json", "summary.outdated.json"),
    ]:
        assert not (output / name).exists()
        assert (output / outdated).read_bytes() == (finished / name).read_bytes()
    run(config, output)
    assert not list(output.glob("*.outdated.*"))
    assert results(output).equals(results(finished))


def test_a_local_run_never_waits_for_a_slurm_controller(project, tmp_path, monkeypatch):
    pytest.importorskip("snakemake_executor_plugin_slurm", reason="the SLURM plugin is absent")
    for tool in ("sinfo", "scontrol", "squeue", "sacct", "sacctmgr"):
        (tmp_path / tool).write_text(f'#!/bin/sh\necho "with $SLURM_CONF" >> "{tmp_path}/asked"\n')
        (tmp_path / tool).chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.delenv("SLURM_CONF", raising=False)
    assert rockcube("run", project[0], "--output", project[2], "--list-rules").returncode == 0
    # With an empty configuration, SLURM's tools fail at once.
    assert set((tmp_path / "asked").read_text().splitlines()) == {f"with {os.devnull}"}
