from rockcube.report.rendering import save_part
from rockcube.report.sections import fwi
from rockcube.workflow.job import running
from rockcube.workflow.summary import gather_summary

with running(snakemake) as job:
    save_part(job.spec["stage"], [fwi.draw(gather_summary(job.inputs, []))])
