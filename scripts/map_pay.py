from rockcube import outputs
from rockcube.formats import records
from rockcube.inversion.facies import Classes
from rockcube.inversion.pay import FEWEST_REALIZATIONS, write_pay_maps
from rockcube.inversion.realizations import Realizer
from rockcube.inversion.setting import Setting
from rockcube.workflow.job import running

with running(snakemake) as job:
    keys, classes = job.settings["uncertainty"], Classes.of(job.settings["classes"])
    count = max(keys["realizations"], FEWEST_REALIZATIONS)
    realizer = Realizer(job.survey, records.load(outputs.BANDS), keys["seed"], count)
    write_pay_maps(Setting(job.survey), realizer, classes, records.load(outputs.ZONE), job.slab)
