"""Jobs in forks of one process that has imported the library.

A run has some seventy jobs, and on a small survey their imports take longer than their work. Even
a new fork costs as much as a small job, so a fork takes job after job until it has grown.
"""

import atexit
import contextlib
import multiprocessing
import os
import runpy
import subprocess
import sys
import threading
from collections.abc import Iterator, Mapping
from multiprocessing import connection, forkserver
from typing import Any

from rockcube.workflow import memory

COMPILED_LOOPS = "ROCKCUBE_COMPILED_LOOPS"  # set where most jobs will need numba
ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL")}
_MOST_GROWTH = 200.0  # MB that a fork may keep between jobs
_reaping = threading.Lock()  # of two threads that collect one fork's status, one gets a false one


class _Fork:
    def __init__(self) -> None:
        context = multiprocessing.get_context("forkserver")
        self.jobs, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs,))
        with _reaping, theirs:
            self.process.start()

    def run(self, path: str, snakemake: Any) -> bool:
        """Whether it can take another job."""
        with contextlib.suppress(EOFError, OSError):  # it has ended, and its status says how
            self.jobs.send((path, snakemake, dict(os.environ)))
            if self.process.sentinel not in connection.wait([self.jobs, self.process.sentinel]):
                return self.jobs.recv()
        if status := self.end():
            raise subprocess.CalledProcessError(status, path)
        return False

    def end(self) -> int | None:
        self.jobs.close()
        connection.wait([self.process.sentinel])
        with _reaping:
            self.process.join()
        return self.process.exitcode


_idle: list[_Fork] = []


def start_server() -> bool:
    """Begin the imports, in the background. False where forks are unsafe or cannot be had."""
    if sys.platform != "linux":
        return False
    forkserver.set_forkserver_preload(["rockcube.workflow.preloading"])
    tunables = os.environ.get("GLIBC_TUNABLES", memory.KEEP_FREED)
    try:
        with environment(ONE_THREAD | {"GLIBC_TUNABLES": tunables}):
            forkserver.ensure_running()
    except OSError:  # as when the temporary folder's path is too long for a socket
        return False
    return True


def run_script(path: str, snakemake: Any) -> None:
    """Run a script of one thread to its end, in this process's folder and environment."""
    with _reaping:
        _idle[:] = [fork for fork in _idle if fork.process.is_alive()]
        waiting = _idle.pop() if _idle else None
    if (fork := waiting or _Fork()).run(path, snakemake):
        with _reaping:
            _idle.append(fork)


def stop_scripts() -> None:
    with _reaping:
        for fork in multiprocessing.active_children():
            fork.terminate()


@atexit.register
def dismiss_idle() -> None:
    """Let the forks that wait for a job end."""
    with _reaping:
        while _idle:
            _idle.pop().jobs.close()


@contextlib.contextmanager
def environment(variables: Mapping[str, str]) -> Iterator[None]:
    """Meanwhile, this process has these variables."""
    before = dict(os.environ)
    os.environ.update(variables)
    try:
        yield
    finally:
        os.environ.clear()
        os.environ.update(before)


def _serve(jobs: connection.Connection) -> None:
    """A script that fails ends the fork, with its status."""
    most = (memory.held() or 0) + _MOST_GROWTH
    while True:
        try:
            path, snakemake, variables = jobs.recv()
        except (EOFError, OSError, KeyboardInterrupt):
            return
        os.environ.update(variables | ONE_THREAD)
        memory.forget_peak()
        runpy.run_path(path, {"snakemake": snakemake}, "__main__")
        sys.stdout.flush()
        # PyTorch keeps threads and random states, which must not reach another job.
        if "torch" in sys.modules or (memory.held() or most) >= most:
            return
        with contextlib.suppress(OSError):  # the run was killed meanwhile
            jobs.send(True)
