"""The header scan, cached. It is made before the jobs are planned, as it sets their number."""

import shutil
from collections.abc import Collection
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
from rockcube.workflow.fingerprints import PACKAGE, code_fingerprint, digest, file_fingerprint
from rockcube.workflow.receipts import describe_files, reason_to_rerun

_NO_SPEC: dict[str, object] = {"settings": {}, "inputs": {}, "survey": None, "code": None}


def cached_scan(seismic: Seismic, config: Config, verify: bool = True) -> tuple[Survey, Path]:
    """The survey, and the file that holds it, whose name changes with all that it depends on."""
    marks = {str(path): file_fingerprint(path) for _, path in input_files(seismic)}
    code = code_fingerprint(PACKAGE / "survey" / "scan.py")
    folder = outputs.SCANS / digest([seismic.model_dump(), marks, code])
    receipt, whole = folder / "receipt.json", folder / "whole.npz"
    division = [config.trial.inlines, config.trial.crosslines, config.parallel.model_dump()]
    path = folder / f"{digest(division)}.npz"
    if not verify:
        return records.load(path), path
    if reason_to_rerun(receipt, _NO_SPEC):
        with collecting() as messages, journal(lambda: None) as written:
            records.save(whole, scan_survey(seismic, folder, witnesses(config)))
        spec = _NO_SPEC | {"inputs": marks}
        write_json(receipt, {"spec": spec, "files": describe_files(written), **messages})
    survey = divide_survey(records.load(whole), config.trial, config.parallel)
    if not _holds_record(path):
        records.save(path, survey)
    return survey, path


def witnesses(config: Config) -> list[Path]:
    """The other SEG-Y files, which may settle a conflict in the seismic's headers."""
    return [path for _, path in input_files([config.background.volumes, config.monitors])]


def drop_other_scans(current: Collection[Path]) -> None:
    for folder in outputs.SCANS.glob("*"):
        if folder not in {path.parent for path in current}:
            shutil.rmtree(folder, ignore_errors=True)


def _holds_record(path: Path) -> bool:
    try:
        return records.load(path) is not None
    except Exception:  # a missing or damaged archive fails in many ways
        return False
