"""Snakemake as `rockcube run` starts it on one machine. It does the same, with less waiting.

`PythonScript.execute_script` is private to Snakemake, so check it when that is upgraded.
"""

import gc
import os
import pkgutil
import threading

from rockcube.workflow import forks
from rockcube.workflow.lock import HELD_BY_PARENT


def hide_slurm() -> None:
    """Its plugin calls the controller as it loads, and waits nine seconds if that is down."""
    every_module, plugin = pkgutil.iter_modules, "snakemake_executor_plugin_slurm"
    pkgutil.iter_modules = lambda *arguments, **options: (
        module for module in every_module(*arguments, **options) if plugin not in module.name
    )


def fork_scripts() -> None:
    from snakemake.script import PythonScript

    start_anew = PythonScript.execute_script

    def execute(script: PythonScript, path: str, *arguments: object, **options: object) -> None:
        if script.threads == 1:
            forks.run_script(str(path))
        else:
            start_anew(script, path, *arguments, **options)

    PythonScript.execute_script = execute


if __name__ == "__main__":
    gc.set_threshold(100_000)  # the collector would walk all that is imported, again and again
    forking = HELD_BY_PARENT in os.environ and forks.start_server()  # a dry run holds no lock
    hide_slurm()
    from snakemake.cli import main

    if forking:
        fork_scripts()
    try:
        main()
    finally:
        gc.freeze()
        for thread in threading.enumerate():
            if isinstance(thread, threading.Timer):  # the scheduler's would hold the exit a second
                thread.cancel()
