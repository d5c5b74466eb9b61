"""`snakemake --lint`, which needs a real configuration to read all the rules."""

import subprocess
import sys
import tempfile
from pathlib import Path

from rockcube.demo import fwi, survey

if __name__ == "__main__":
    for demo in (survey, fwi):
        with tempfile.TemporaryDirectory() as folder:
            demo.write_inputs(Path(folder))
            options = ["--configfile", f"{folder}/config.yaml", "--directory", f"{folder}/results"]
            subprocess.run([sys.executable, "-m", "snakemake", "--lint", *options], check=True)
