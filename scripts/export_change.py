from rockcube import outputs
from rockcube.inversion.export import export_volumes
from rockcube.timelapse.change import seal_change
from rockcube.workflow.job import running

with running(snakemake) as job:
    name = job.settings["name"]
    medians = seal_change(job.survey, outputs.monitor_folder(name), job.settings["changing"])
    export_volumes(outputs.monitor_folder(name) / "change.zarr", job.survey, f"monitor {name}")
    job.summarise({"monitors": {name: medians}})
