import shutil
import subprocess
import time

import xarray as xr
from support.workflow import command, results, rockcube


def slurm(*arguments):
    return subprocess.run(arguments, capture_output=True, text=True, timeout=60).stdout


def cancel_one_job(process, output):
    """Cancel the first job that this run has in the queue, and give its number."""
    while process.poll() is None:
        for line in slurm("squeue", "--noheader", "--format=%i %Z").splitlines():
            number, folder = line.split(maxsplit=1)
            if folder == str(output):
                slurm("scancel", number)
                if "CANCELLED" in slurm(
                    "squeue", "--noheader", "--states=all", "--format=%T", "--jobs", number
                ):
                    return number
        time.sleep(0.2)
    return None


def test_the_demo_on_slurm_with_a_cancelled_job_gives_the_local_result(require, tmp_path):
    up = shutil.which("sinfo") and slurm("sinfo", "--noheader").strip()
    require(up, "there is no SLURM here; .ci/start-slurm starts one")
    cluster, local = tmp_path / "cluster", tmp_path / "local"
    polling = ["--slurm-init-seconds-before-status-checks", 2]
    with subprocess.Popen(
        command("demo", "--output", cluster, "--profile", "slurm", *polling),
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ) as process:
        cancelled = cancel_one_job(process, cluster)
        printed = process.communicate()[0]
    assert process.returncode == 0, printed
    assert cancelled
    assert "Trying to restart" in (cluster / "logs" / "snakemake.log").read_text()
    assert rockcube("demo", "--output", local).returncode == 0
    xr.testing.assert_allclose(results(cluster), results(local), atol=1e-4)
