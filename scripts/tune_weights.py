from rockcube import outputs
from rockcube.config.inversion import Inversion
from rockcube.formats import records
from rockcube.inversion.choices import add_segmentation, tune
from rockcube.inversion.facies import Classes
from rockcube.inversion.passes import Passes
from rockcube.inversion.setting import Setting
from rockcube.workflow.job import running

with running(snakemake) as job:
    setting, training = Setting(job.survey), records.load(outputs.TRAINING)
    patches = setting.patches(training.basis())
    tuning = tune(setting, training, patches, job.section("inversion", Inversion))
    if job.settings["facies"]:
        tuning = add_segmentation(tuning, patches, Classes.of(job.settings["facies"]["classes"]))
    records.save(outputs.TUNING, tuning)
    Passes.prepare(outputs.PROJECTED.parent, job.survey, tuning.wavelet, tuning.direct)
    job.summarise({"seis2rock": {"weights": tuning.summary()}})
