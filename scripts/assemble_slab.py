from rockcube import outputs
from rockcube.formats import records
from rockcube.inversion.facies import Classes
from rockcube.inversion.seis2rock import assemble_slab
from rockcube.inversion.setting import Setting
from rockcube.workflow.job import running

with running(snakemake) as job:
    tuning, bands = records.load(outputs.TUNING), records.load(outputs.BANDS)
    assemble_slab(Setting(job.survey), tuning, bands, Classes.of(job.settings["classes"]), job.slab)
