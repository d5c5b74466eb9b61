"""The plan of a run, which the Snakefile and its rules are written against."""

import json
import os
import shutil
import sys
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from rockcube import outputs
from rockcube.config.load import validate_config
from rockcube.config.main import Config
from rockcube.config.seismic import Seismic
from rockcube.formats.files import PARTIAL_SUFFIX
from rockcube.formats.settings import read_settings
from rockcube.messages import InputError
from rockcube.survey.survey import Survey
from rockcube.workflow.failure import reported_faults, reporting_faults
from rockcube.workflow.fingerprints import digest
from rockcube.workflow.forks import KEEP_FREED_MEMORY
from rockcube.workflow.launch import only_looks
from rockcube.workflow.lock import HELD_BY_PARENT, lock_folder, mark_run
from rockcube.workflow.preflight import disk_needed, refuse_full_disk, setup_faults
from rockcube.workflow.receipts import reason_to_rerun
from rockcube.workflow.scans import cached_scan, drop_other_scans
from rockcube.workflow.stage import Settings, Stage

STATUS_WANTED = "ROCKCUBE_STATUS"
STATUS_PREFIX = "rockcube-status "


def read_configuration(workflow: Any) -> Config:
    """The file given as --configfile, with what --config adds, validated."""
    with reporting_faults("configuration", None):
        if not workflow.overwrite_configfiles:
            raise InputError("snakemake", "no configuration is given", "add --configfile CONFIG")
        path = Path(workflow.overwrite_configfiles[-1])
        overrides = dict(workflow.config_settings.config or {})
        if "output" in overrides:  # on the command line it is relative to the current folder
            overrides["output"] = Path(workflow.workdir_init, str(overrides["output"]))
        config = validate_config(read_settings(path) | overrides, path)
        for fault in setup_faults(config):
            raise fault
        return config


class Plan:
    """Made in the output folder. On a cluster every job makes it again, and then only reads."""

    def __init__(self, config: Config, workflow: Any) -> None:
        self.config, self.stages = config, list[Stage]()
        self._leading = workflow.is_main_process
        looking = workflow.output_settings.dryrun or only_looks(sys.argv[1:])
        self._running = self._leading and not looking
        self._scans: list[Path] = []
        self._survey_file: Path | None = None
        if self._running and not os.environ.get(HELD_BY_PARENT):
            with reporting_faults("lock", None):
                lock_folder(Path.cwd())
            shutil.rmtree(outputs.ERRORS, ignore_errors=True)
        os.environ.setdefault("GLIBC_TUNABLES", KEEP_FREED_MEMORY)
        if config.seismic:
            self.survey, self._survey_file = self.scan(config.seismic)

    def scan(self, seismic: Seismic) -> tuple[Survey, Path]:
        with reporting_faults("scan", outputs.ERRORS if self._running else None):
            survey, path = cached_scan(seismic, self.config, verify=self._leading)
        self._scans.append(path)
        return survey, path

    def stage(
        self,
        name: str,
        settings: Settings | None = None,
        *,
        wanted: bool = True,
        survey: bool = True,
        script: str | None = None,
        **wildcards: Iterable[object],
    ) -> Stage:
        """Declare the jobs of rule `name`; see `Stage`. Every declared job is part of the run.

        `survey=False` is for jobs that never look at the seismic. The script has the rule's name.
        A stage that is not `wanted` has no jobs.
        """
        survey_file = self._survey_file if survey else None
        self.stages.append(Stage(name, settings or {}, survey_file, script or name, wildcards))
        if not wanted:
            self.stages[-1].jobs.clear()
        return self.stages[-1]

    def receipts(self) -> list[str]:
        """Those of every job declared so far."""
        return [receipt for stage in self.stages for receipt in stage.receipts()]

    def scan_files(self) -> list[str]:
        return [str(path) for path in self._scans]

    def audit(self) -> None:
        """Withdraw every receipt that no longer holds. Call this after the last stage."""
        if not self._leading:
            return
        status: dict[str, list[str | None]] = {}
        specs = []
        for stage in self.stages:
            for job, receipt in zip(stage.jobs, stage.receipts(), strict=True):
                specs.append(stage.spec(job))
                reason = reason_to_rerun(Path(receipt), specs[-1])
                status.setdefault(stage.name, []).append(reason)
                if reason and self._running:
                    Path(receipt).unlink(missing_ok=True)
                elif reason:
                    stage.repairs.add(receipt)
        if os.environ.get(STATUS_WANTED):
            print(STATUS_PREFIX + json.dumps(status), flush=True)
        if self._running:
            self._prepare_folder(digest(specs), any(any(reasons) for reasons in status.values()))

    def finish(self) -> None:
        _remove_partial_files(self.config, older_than=0)

    def fail(self) -> None:
        """Repeat the jobs' messages at the end, where Snakemake's own would bury them."""
        for message in reported_faults(Path()):
            print(f"Error: {message}", file=sys.stderr)

    def _prepare_folder(self, mark: str, has_work: bool) -> None:
        # With the folder locked, Snakemake's own locks and flags can only be a dead run's.
        for leftovers in ("locks", "incomplete"):
            shutil.rmtree(Path(".snakemake") / leftovers, ignore_errors=True)
        _remove_partial_files(self.config, older_than=60)
        drop_other_scans(self._scans)
        with reporting_faults("disk"):
            if has_work and self.config.seismic:
                refuse_full_disk(disk_needed(self.config, self.survey))
            mark_run(mark)
        if has_work:  # these two say that a run is complete
            outputs.SUMMARY.unlink(missing_ok=True)
            outputs.REPORT.unlink(missing_ok=True)


def _remove_partial_files(config: Config, older_than: float) -> None:
    """Clear what killed jobs left. A newer file may belong to a cluster job that is still going."""
    pattern, folders = f".*{PARTIAL_SUFFIX}", [outputs.CACHE, outputs.GATHERS, outputs.BACKGROUND]
    folders += [outputs.CATALOG, outputs.WELL_TABLES, *map(Path, (*config.methods, "fwi"))]
    for partial in [
        *Path().glob(pattern),
        *(p for folder in folders for p in folder.rglob(pattern)),
    ]:
        try:
            if time.time() - partial.stat().st_mtime >= older_than:
                partial.unlink()
        except FileNotFoundError:
            continue
