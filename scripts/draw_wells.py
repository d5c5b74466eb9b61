from rockcube.report.parts import draw_wells
from rockcube.report.rendering import save_part
from rockcube.workflow.job import running
from rockcube.workflow.summary import gather_summary

with running(snakemake) as job:
    summary = gather_summary(job.inputs, [])
    save_part(job.spec["stage"], draw_wells(job.survey, summary, job.settings))
