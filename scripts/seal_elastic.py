from rockcube import outputs
from rockcube.inversion.elastic import PROPERTIES
from rockcube.workflow.job import running

with running(snakemake) as job:
    job.survey.seal_volumes(outputs.properties("elastic"), {name: {} for name in PROPERTIES})
