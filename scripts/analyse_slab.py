from rockcube import outputs
from rockcube.inversion.passes import Passes
from rockcube.workflow.job import running

with running(snakemake) as job:
    Passes.open(outputs.CACHE / job.settings["problem"], job.survey).analyse_slab(job.slab)
