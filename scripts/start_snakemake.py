"""Snakemake as `rockcube run` starts it: with defaults that suit a run on one machine.

Its arguments and further variables come as JSON on standard input, so it can start before them.
"""

import gc
import json
import os
import sys
import threading

from rockcube.workflow import forks

# The SLURM plugin asks the controller a question as it loads, and waits nine seconds if that is
# down. Without SLURM's own configuration the question fails at once.
WITHOUT_SLURM = {"SLURM_CONF": os.devnull}


def with_defaults(words: list[str]) -> list[str]:
    """Snakemake's own parser says what the arguments and the profiles have left open."""
    with forks.environment(WITHOUT_SLURM):
        from snakemake.cli import parse_args  # only now, as it loads the plugins

        given = parse_args(words)[1]
    if given.executor not in (None, "local", "rockcube"):
        return words
    os.environ.update(WITHOUT_SLURM)
    executor = [] if given.executor else ["--executor", "rockcube"]
    return [*executor, *([] if given.cores or given.jobs else ["--cores", "all"]), *words]


if __name__ == "__main__":
    gc.disable()  # the collector would walk all that is imported, again and again
    with forks.environment(forks.ONE_THREAD):
        import rockcube.workflow.plan  # noqa: F401 (meanwhile, the command makes the same imports)
    if not (order := sys.stdin.read()):
        sys.exit()
    sys.argv[1:], variables = json.loads(order)
    os.environ.update(variables)
    forks.start_server()  # its imports run beside Snakemake's
    words = with_defaults(sys.argv[1:])
    from snakemake.cli import main

    gc.freeze()
    gc.set_threshold(100_000)
    gc.enable()
    try:
        main(words)
    finally:
        gc.freeze()
        for thread in threading.enumerate():
            if isinstance(thread, threading.Timer):  # the scheduler's would hold the exit a second
                thread.cancel()
