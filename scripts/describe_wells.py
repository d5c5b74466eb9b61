from rockcube import outputs
from rockcube.catalog.calibrated import Calibration
from rockcube.catalog.scenarios import check_settings
from rockcube.catalog.statistics import describe_well
from rockcube.config.catalog import Catalog
from rockcube.formats import records
from rockcube.formats.files import read_json, write_json
from rockcube.wells.placement import put_in_time
from rockcube.workflow.job import running

with running(snakemake) as job:
    settings = job.section("catalog", Catalog)
    calibration = Calibration.from_dict(read_json(outputs.ROCK_PHYSICS))
    wells = map(put_in_time, records.load(outputs.COMPLETED_BOREHOLES))
    statistics = [describe_well(well, calibration, settings) for well in wells]
    check_settings(statistics, settings)
    write_json(outputs.WELL_STATISTICS, {"wells": [well.to_dict() for well in statistics]})
