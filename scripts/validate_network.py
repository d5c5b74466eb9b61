from rockcube.inversion.setting import Setting
from rockcube.learning.methods import METHODS
from rockcube.learning.session import resumable
from rockcube.learning.stages import score_fold
from rockcube.workflow.job import running

with running(snakemake) as job, resumable(job) as session:
    name, fold = job.settings["method"], int(job.wildcards["fold"])
    settings = job.section(name, METHODS[name].settings)
    scores = score_fold(Setting(job.survey), name, settings, fold, job.settings["folds"], session)
    job.summarise({"held_out": {name: scores}} if scores else {})
