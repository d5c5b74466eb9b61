"""Snakemake for a run on this machine: `python -m rockcube.workflow.local ARGUMENTS`.

Snakemake loads every plugin that it finds. SLURM's asks the cluster's controller for its settings
as it loads, and waits nine seconds if that is down, so here it is not found.
"""

import gc
import pkgutil
import runpy
import threading
from collections.abc import Iterator
from typing import Any

_every_module = pkgutil.iter_modules


def _modules_but_slurm(*arguments: Any, **options: Any) -> Iterator[pkgutil.ModuleInfo]:
    for module in _every_module(*arguments, **options):
        if not module.name.startswith("snakemake_executor_plugin_slurm"):
            yield module


if __name__ == "__main__":
    pkgutil.iter_modules = _modules_but_slurm
    gc.set_threshold(100_000)  # the collector would walk all that is imported, again and again
    try:
        runpy.run_module("snakemake", run_name="__main__", alter_sys=True)
    finally:
        gc.freeze()
        for thread in threading.enumerate():
            if isinstance(thread, threading.Timer):  # its scheduler's would hold the exit a second
                thread.cancel()
