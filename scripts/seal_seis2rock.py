from rockcube import outputs
from rockcube.inversion.facies import Classes
from rockcube.inversion.seis2rock import result_variables
from rockcube.workflow.job import running

with running(snakemake) as job:
    variables = result_variables(Classes.of(job.settings["classes"]))
    job.survey.seal_volumes(outputs.properties("seis2rock"), variables)
