from rockcube import outputs
from rockcube.catalog.storage import write_catalog
from rockcube.formats.files import read_arrays, read_json
from rockcube.workflow.job import running

with running(snakemake) as job:
    parts = [read_arrays(outputs.work("catalog", f"{n}.npz")) for n in range(job.settings["parts"])]
    wells = [well["name"] for well in read_json(outputs.WELL_STATISTICS)["wells"]]
    axis = job.survey.axis
    write_catalog(outputs.CATALOG, parts, job.survey.angles, axis.name, axis.interval, wells)
    job.summarise({"catalog": {"pseudowells": sum(len(part["start"]) for part in parts)}})
