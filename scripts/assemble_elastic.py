from rockcube.formats import records
from rockcube.inversion.elastic_slabs import TRAINING, assemble_slab
from rockcube.inversion.setting import Setting
from rockcube.workflow.job import running

with running(snakemake) as job:
    assemble_slab(Setting(job.survey), records.load(TRAINING).inversion.components, job.slab)
