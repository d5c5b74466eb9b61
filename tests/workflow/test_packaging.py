"""The wheel, the conda environment and what the main job imports."""

import os
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import yaml
from support.workflow import make_field

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def test_the_conda_environment_holds_the_projects_dependencies():
    environment = yaml.safe_load((ROOT / "envs" / "rockcube.yaml").read_text())
    *listed, through_pip = environment["dependencies"]
    found = {n.replace("python-xxhash", "xxhash").replace("pytorch", "torch") for n in listed}
    extras = {n for names in PROJECT["optional-dependencies"].values() for n in names}
    expected = {"python" + PROJECT["requires-python"], "pip", *PROJECT["dependencies"]}
    expected |= {name for name in extras if not name.startswith("rockcube")}
    assert found | set(through_pip["pip"]) == expected | {"--editable .."}
    assert environment["channels"] == ["conda-forge"]


def test_the_wheel_runs_the_main_job_away_from_the_checkout_and_without_pytorch(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    site = tmp_path / "site"
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(site)
    for package in ("torch", "deepwave", "bokeh"):
        (site / f"{package}.py").write_text("raise ImportError('the main job must not need this')")
    environment = os.environ | {"PYTHONPATH": str(site)}
    finished = subprocess.run(
        [sys.executable, "-m", "rockcube", "run", make_field(tmp_path / "in")],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert finished.returncode == 0, finished.stderr
    assert (tmp_path / "results" / "report.html").is_file()
    where = "from rockcube.workflow.places import workflow_folder; print(workflow_folder())"
    used = subprocess.check_output([sys.executable, "-c", where], env=environment, text=True)
    assert Path(used.strip()).is_relative_to(site)
