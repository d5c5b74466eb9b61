"""The header scan, cached. It is made before the jobs are planned, as it sets their number."""

from pathlib import Path

from rockcube import outputs
from rockcube.config.load import input_files
from rockcube.config.main import Config
from rockcube.config.seismic import Seismic
from rockcube.formats import records
from rockcube.formats.files import journal, write_json
from rockcube.messages import collecting
from rockcube.survey.scan import divide_survey, scan_survey
from rockcube.survey.survey import Survey
from rockcube.workflow.fingerprints import code_fingerprint, digest, file_fingerprint
from rockcube.workflow.places import PACKAGE
from rockcube.workflow.receipts import Auditor, describe_files, read_receipt


def cached_scan(seismic: Seismic, config: Config, auditor: Auditor | None) -> tuple[Survey, Path]:
    """The survey, and the file that holds it, whose name changes with all that it depends on.

    Without an `auditor`, the scan is taken to be there and sound.
    """
    marks = {str(path): file_fingerprint(path) for _, path in input_files(seismic)}
    code = code_fingerprint(PACKAGE / "survey" / "scan.py")
    folder = outputs.SCANS / digest([seismic.model_dump(), marks, code])
    receipt, whole = folder / "receipt.json", folder / "whole.npz"
    division = [config.trial.inlines, config.trial.crosslines, config.parallel.model_dump()]
    path = folder / f"{digest(division)}.npz"
    if not auditor:
        return records.load(path), path
    found = read_receipt(receipt)
    if not found or auditor.damage(folder, found["files"]):
        with collecting() as messages, journal(lambda: None) as written:
            records.save(whole, scan_survey(seismic, folder, witnesses(config)))
        write_json(receipt, {"outputs": [], "files": describe_files(written, folder), **messages})
    survey = divide_survey(records.load(whole), config.trial, config.parallel)
    if not _holds_record(path):
        records.save(path, survey)
    return survey, path


def witnesses(config: Config) -> list[Path]:
    """The other SEG-Y files, which may settle a conflict in the seismic's headers."""
    return [path for _, path in input_files([config.background.volumes, config.monitors])]


def _holds_record(path: Path) -> bool:
    try:
        return records.load(path) is not None
    except Exception:  # a missing or damaged archive fails in many ways
        return False
