from rockcube import outputs
from rockcube.inversion.passes import Passes
from rockcube.workflow.job import running

with running(snakemake) as job:
    passes = Passes.open(outputs.CACHE / job.settings["problem"], job.survey)
    passes.solve_block(int(job.wildcards["block"]))
