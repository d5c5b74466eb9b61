from rockcube.conditioning.surveys import condition_slab
from rockcube.workflow.job import running

with running(snakemake) as job:
    if job.survey.conditioning:
        stores = snakemake.input.gathers, snakemake.output.conditioned
        condition_slab(job.survey, job.slab, *stores, job.offset_velocity)
