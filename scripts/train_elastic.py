from rockcube.formats import records
from rockcube.inversion.elastic_slabs import TRAINING
from rockcube.inversion.elastic_training import train
from rockcube.inversion.passes import Passes
from rockcube.inversion.setting import Setting
from rockcube.workflow.job import running

with running(snakemake) as job:
    training = train(Setting(job.survey))
    records.save(TRAINING, training)
    inversion = training.inversion
    Passes.prepare(TRAINING.parent, job.survey, inversion.wavelet, inversion.weights)
    job.summarise(training.summary())
