"""A fork takes job after job, until one fails or leaves it large."""

import json
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="jobs are forked only on Linux")

JOB = """
import os, sys
from rockcube.workflow import memory
block = b"x" * (snakemake["megabytes"] << 20)
if snakemake["keep"]:
    sys.kept = block
print(os.getpid(), memory.peak(), file=open(snakemake["notes"], "w"), flush=True)
if snakemake["fail"]:
    sys.exit(2)
"""
DRIVER = """
import json, subprocess, sys
from rockcube.workflow import forks
script, notes, jobs = sys.argv[1:]
assert forks.start_server()
for job in json.loads(jobs):
    try:
        status = forks.run_script(script, job | {"notes": notes}) or 0
    except subprocess.CalledProcessError as error:
        status = error.returncode
    print(status, open(notes).read().strip())
"""


def test_forks_are_used_again_and_each_job_has_its_own_peak_of_memory(tmp_path):
    (tmp_path / "job.py").write_text(JOB)
    plain = {"megabytes": 0, "keep": False, "fail": False}
    large = plain | {"megabytes": 300}
    jobs = [large, plain, plain | {"fail": True}, large | {"keep": True}, plain]
    arguments = [tmp_path / "job.py", tmp_path / "notes", json.dumps(jobs)]
    printed = subprocess.check_output([sys.executable, "-c", DRIVER, *arguments], timeout=120)
    statuses, forks, peaks = zip(
        *(map(float, line.split()) for line in printed.splitlines()), strict=True
    )
    assert statuses == (0, 0, 2, 0, 0)
    assert [forks.index(fork) for fork in forks] == [0, 0, 0, 3, 4]
    assert peaks[0] - peaks[1] == pytest.approx(300, rel=0.1)
