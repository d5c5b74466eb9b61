import json
from pathlib import Path

from rockcube import outputs
from rockcube.formats.files import read_json, write_json, write_text
from rockcube.report.page import compose_report
from rockcube.report.rendering import load_part
from rockcube.workflow.job import running
from rockcube.workflow.summary import gather_summary

with running(snakemake) as job:
    summary = gather_summary(job.inputs, [Path(scan) for scan in job.settings["scans"]])
    summary["configuration"] = json.loads(job.settings["configuration"])
    write_json(outputs.SUMMARY, summary)
    drawn = [section for part in job.settings["parts"] for section in load_part(part)]
    write_text(outputs.REPORT, compose_report(Path.cwd().name, read_json(outputs.SUMMARY), drawn))
