from rockcube.inversion.setting import Setting
from rockcube.learning.methods import load_model
from rockcube.learning.model_files import model_path
from rockcube.learning.stages import predict_slab
from rockcube.workflow.job import running

with running(snakemake) as job:
    name = job.settings["method"]
    predict_slab(Setting(job.survey), name, load_model(model_path(name)), job.slab, job.progress)
