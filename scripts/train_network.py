from rockcube.inversion.setting import Setting
from rockcube.learning.lessons import Lessons
from rockcube.learning.methods import METHODS, save_model
from rockcube.learning.model_files import model_path
from rockcube.learning.session import resumable
from rockcube.workflow.job import running

with running(snakemake) as job, resumable(job) as session:
    name = job.settings["method"]
    settings = job.section(name, METHODS[name].settings)
    model = METHODS[name].learn(Lessons(Setting(job.survey)), settings, session)
    save_model(model_path(name), model)
    job.summarise({name: {"settings": job.settings[name], **model.summary}})
