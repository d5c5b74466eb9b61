"""Snakemake's executor `rockcube`: the local one, but rockcube's scripts run in forks.

A run has dozens of jobs, and on a small survey their imports take longer than their work. A job
that needs anything more than a bare process goes the usual way.
"""

from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

from snakemake.executors import local
from snakemake.iocontainers import Snakemake
from snakemake_interface_executor_plugins.executors.base import SubmittedJobInfo

common_settings = local.common_settings


class Executor(local.Executor):
    def __post_init__(self) -> None:
        from rockcube.workflow import forks

        super().__post_init__()
        plain = not self.workflow.deployment_settings.deployment_method
        self.can_fork = plain and not self.workflow.execution_settings.debug
        self.can_fork = self.can_fork and forks.start_server()
        self.waiting = ThreadPoolExecutor(self.cores + 1)

    def run_job(self, job: Any) -> None:
        from rockcube.workflow import forks

        if not (script := self.can_fork and _own_script(job)):
            forks.dismiss_idle()  # such a job, as a network's training, may need their memory
            super().run_job(job)
            return
        self.workflow.async_run(job.prepare())
        files = job.input, job.output
        given = job.params, job.wildcards, job.threads, job.resources, job.log
        snakemake = Snakemake(*files, *given, {}, job.rule.name, None, str(script.parent))
        submitted = SubmittedJobInfo(job)
        self.report_job_submission(submitted)

        def report(ended: Future[None]) -> None:
            if error := ended.exception():
                self.report_job_error(submitted, msg=str(error))
            else:
                self.report_job_success(submitted)

        self.waiting.submit(forks.run_script, str(script), snakemake).add_done_callback(report)

    def cancel(self) -> None:
        from rockcube.workflow import forks

        forks.stop_scripts()
        self.shutdown()

    def shutdown(self) -> None:
        from rockcube.workflow import forks

        self.waiting.shutdown()
        forks.dismiss_idle()
        super().shutdown()


def _own_script(job: Any) -> Path | None:
    """The script of a job that may be forked. Other scripts may not survive that."""
    from rockcube.workflow.places import workflow_folder

    if job.is_group() or not job.rule.script or job.threads != 1 or job.benchmark or job.is_shadow:
        return None
    script = Path(str(job.rule.basedir), str(job.rule.script)).resolve()
    return script if script.parent == (workflow_folder() / "scripts").resolve() else None
