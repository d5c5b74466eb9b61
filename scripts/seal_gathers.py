from rockcube import outputs
from rockcube.workflow.job import running

with running(snakemake) as job:
    job.survey.seal_gathers(outputs.GATHERS)
