"""The plan of a run, which the rules are written against.

Snakemake makes a plan for a query as it does for a run, so planning writes nothing outside
.snakemake. The output folder is first touched by `begin`, when jobs are about to start.
"""

import argparse
import atexit
import json
import os
import shutil
import sys
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rockcube import outputs
from rockcube.config.main import Config
from rockcube.config.seismic import Seismic
from rockcube.formats.files import plain, write_text
from rockcube.messages import InputError
from rockcube.survey.survey import Survey
from rockcube.workflow import lock, memory
from rockcube.workflow.configuration import is_imported
from rockcube.workflow.failure import reported_faults, reporting_faults
from rockcube.workflow.launch import LAUNCHED, STARTED, STATUS_PREFIX, STATUS_WANTED
from rockcube.workflow.preflight import disk_needed, refuse_full_disk
from rockcube.workflow.receipts import Auditor, locate
from rockcube.workflow.scans import cached_scan
from rockcube.workflow.tidying import clear_leftovers, remove_partial_files

CHECKED = str(outputs.PLANNING / "checked-by-rockcube")
"""An input of every rule. It is always new, and counts only where a receipt no longer holds."""
_HERE = Path()


class Plan:
    """Made in the working folder. On a cluster every job makes it again, and then only reads."""

    def __init__(self, config: Config, workflow: Any) -> None:
        self.config, self._workflow, self._leading = config, workflow, workflow.is_main_process
        self._scans: list[str] = []
        self._reasons: dict[str, str | None] = {}
        if self._leading:
            with reporting_faults("plan"):
                self._look_at_folder()
        else:
            lock.stop_if_superseded(_HERE)  # before Snakemake clears the job's outputs
        os.environ.setdefault("GLIBC_TUNABLES", memory.KEEP_FREED)
        if config.seismic:
            self.survey, self.survey_file = self.scan(config.seismic)

    def scan(self, seismic: Seismic) -> tuple[Survey, str]:
        with reporting_faults("scan"):
            survey, path = cached_scan(
                seismic, self.config, self._auditor if self._leading else None
            )
        self._scans.append(str(path))
        return survey, str(path)

    def holds(self, rule: Any, wildcards: Mapping[str, str]) -> bool:
        """Whether the receipt of a rule's job is still true."""
        if not self._leading:
            return True
        folder, job = locate(str(rule.log[0]).format_map(wildcards))
        if job not in self._reasons:
            settings = {k: v(wildcards) if callable(v) else v for k, v in rule.params.items()}
            reason = self._auditor.reason_to_rerun(folder, job, plain(settings), self._scans)
            self._reasons[job] = reason
        return self._reasons[job] is None

    def begin(self) -> None:
        """Take the folder, now that jobs are about to run."""
        with reporting_faults("begin"):
            if self._workflow.touch:
                cause = "rockcube knows results by their checksums, so new dates would not do"
                raise InputError("--touch", cause, "run without it; only what changed is redone")
            if self._was_in_use:
                raise lock.in_use_error(_HERE)
            lock.lock_folder(_HERE)
            if lock.current_run(_HERE) != self._last_run:  # one began while this was planned
                raise lock.in_use_error(_HERE)
            if self.config.seismic:
                refuse_full_disk(disk_needed(self.config, self.survey))
            lock.retire_report(_HERE)
            clear_leftovers(self.config, self._scans)
            lock.mark_run(_HERE)
        self._begun = (_HERE / outputs.CACHE / "run").stat().st_mtime
        if os.environ.get(LAUNCHED):
            print(STARTED, file=sys.stderr, flush=True)
            os.dup2(2, 1)  # what jobs print belongs in the log

    def finish(self) -> None:
        self._accept_outputs()
        remove_partial_files(self.config, older_than=0)

    def fail(self) -> None:
        """Repeat the jobs' messages at the end, where Snakemake's own would bury them."""
        self._accept_outputs()
        for message in reported_faults(_HERE):
            print(f"Error: {message}", file=sys.stderr)

    def _look_at_folder(self) -> None:
        own_folder = not is_imported(self._workflow)
        self._last_run = lock.current_run(_HERE)
        self._was_in_use = own_folder and lock.in_use(_HERE)
        self._auditor, self._begun = Auditor(), time.time()
        atexit.register(self._close, Path.cwd())
        if self._was_in_use:
            print("Note: the output folder is in use by another run.", file=sys.stderr)
        if not self._was_in_use or not Path(CHECKED).exists():
            write_text(Path(CHECKED), os.urandom(8).hex())
        if own_folder:
            _protect_report()
        if own_folder and not self._was_in_use:  # Snakemake's own locks and flags are a dead run's
            for leftovers in ("locks", "incomplete"):
                shutil.rmtree(Path(".snakemake") / leftovers, ignore_errors=True)

    def _accept_outputs(self) -> None:
        receipts = outputs.RECEIPTS.rglob("*.json")
        self._auditor.accept_touched(
            _HERE, (r for r in receipts if r.stat().st_mtime >= self._begun)
        )

    def _close(self, folder: Path) -> None:
        if os.environ.get(STATUS_WANTED):
            order = {
                name: place for place, name in enumerate(rule.name for rule in self._workflow.rules)
            }
            jobs = sorted(self._reasons.items(), key=lambda job: order[job[0].partition("/")[0]])
            print(STATUS_PREFIX + json.dumps(jobs), flush=True)
        if folder.is_dir():
            os.chdir(folder)  # Snakemake has gone back to where it started
            self._auditor.save()


def _protect_report() -> None:
    """Snakemake's own report has the same default name as rockcube's, in the same folder."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--report", nargs="?", const=outputs.REPORT, type=Path)
    wanted = parser.parse_known_args()[0].report
    if wanted and wanted.resolve() == outputs.REPORT.resolve():
        cause = "Snakemake's report would take the place of rockcube's"
        raise InputError("--report", cause, "give it a name, such as `--report workflow.html`")
