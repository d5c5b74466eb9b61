"""The process in which Snakemake runs.

This module imports little, so that a command can start that process ahead of its own imports.
"""

import ctypes
import json
import os
import signal
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress

from rockcube.workflow.places import workflow_folder

_SET_PARENT_DEATH_SIGNAL = 1  # Linux's PR_SET_PDEATHSIG
_ahead: list["subprocess.Popen[str]"] = []


@contextmanager
def started_ahead() -> Iterator[None]:
    """Meanwhile, the next run's process is already making its imports."""
    _ahead.append(_spawn(None))
    try:
        yield
    finally:
        while _ahead:  # no run followed
            with _ahead.pop() as unused:
                unused.kill()


def start(
    words: Sequence[str], environment: Mapping[str, str], stdout: int | None
) -> "subprocess.Popen[str]":
    """Snakemake with these arguments, and with these variables added to the environment."""
    child = _ahead.pop() if _ahead and stdout is None else _spawn(stdout)
    order, child.stdin = child.stdin, None
    assert order
    with suppress(BrokenPipeError), order:  # if it has ended, what it printed says why
        order.write(json.dumps([words, environment]))
    return child


def _spawn(stdout: int | None) -> "subprocess.Popen[str]":
    set_up = ctypes.CDLL(None).prctl if sys.platform == "linux" else None
    return subprocess.Popen(
        [sys.executable, "-P", os.fspath(workflow_folder() / "scripts" / "start_snakemake.py")],
        stdin=subprocess.PIPE,
        stdout=stdout,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
        # If this process is killed, Snakemake must not live on unseen and keep the lock.
        preexec_fn=set_up and (lambda: set_up(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)),
    )
