import json
from pathlib import Path

from rockcube import outputs
from rockcube.formats.files import write_json
from rockcube.workflow.job import running
from rockcube.workflow.summary import gather_summary

with running(snakemake) as job:
    summary = gather_summary(job.inputs, [Path(scan) for scan in job.settings["scans"]])
    write_json(
        outputs.SUMMARY, summary | {"configuration": json.loads(job.settings["configuration"])}
    )
