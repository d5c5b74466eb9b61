from rockcube.inversion.pay import seal_pay_maps
from rockcube.workflow.job import running

with running(snakemake) as job:
    seal_pay_maps(job.survey)
