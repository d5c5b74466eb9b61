from rockcube import outputs
from rockcube.catalog.assembly import Recording, build_catalog, catalog_samples
from rockcube.catalog.calibrated import Calibration
from rockcube.catalog.statistics import WellStatistics
from rockcube.config.catalog import Catalog
from rockcube.formats import records
from rockcube.formats.files import read_json, write_arrays
from rockcube.workflow.job import running

with running(snakemake) as job:
    settings, axis = job.section("catalog", Catalog), job.survey.axis
    part = int(job.wildcards["part"])
    calibration = Calibration.from_dict(read_json(outputs.ROCK_PHYSICS))
    wells = [WellStatistics.from_dict(well) for well in read_json(outputs.WELL_STATISTICS)["wells"]]
    samples = catalog_samples(wells, axis.name, axis.interval)
    wavelet = records.load(outputs.TIE).wavelet
    recording = Recording(axis.name, axis.interval, samples, job.survey.angles, wavelet)
    size = job.settings["per_job"]
    numbers = range(part * size, min((part + 1) * size, settings.pseudowells))
    arrays = build_catalog(numbers, wells, calibration, settings, recording)
    write_arrays(outputs.work("catalog", f"{part}.npz"), arrays)
