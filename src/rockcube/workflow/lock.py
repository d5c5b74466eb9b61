"""One run at a time in an output folder. The system frees the lock when its holder dies."""

import fcntl
import os
import time
from pathlib import Path

from rockcube import outputs
from rockcube.formats.files import write_text
from rockcube.messages import InputError

HELD_BY_PARENT = "ROCKCUBE_LOCK_HELD"
RUN_MARK = "ROCKCUBE_RUN"
_CURRENT_RUN = outputs.CACHE / "run"
_PATIENCE = 2.0  # seconds for the processes of a run that was just killed to go


def lock_folder(folder: Path) -> int:
    """Lock `folder` until the returned file descriptor, and every copy of it, is closed."""
    try:
        (folder / outputs.CACHE).mkdir(parents=True, exist_ok=True)
        descriptor = os.open(folder / outputs.CACHE / "lock", os.O_RDWR | os.O_CREAT, 0o666)
    except OSError as error:
        cause = f"results cannot be written there ({error.strerror})"
        raise InputError(folder, cause, "choose another folder with --output") from None
    deadline = time.monotonic() + _PATIENCE
    while True:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            if time.monotonic() < deadline:
                time.sleep(0.1)
                continue
            os.close(descriptor)
            cause = "it is in use by another run"
            remedy = "wait for that run, or choose another --output"
            raise InputError(folder, cause, remedy) from None
        except OSError:
            pass  # some cluster file systems have no locks
        return descriptor


def mark_run(mark: str) -> None:
    """Say which settings the folder is now being filled for; jobs inherit the mark."""
    os.environ[RUN_MARK] = mark
    write_text(_CURRENT_RUN, mark)


def stop_if_superseded() -> None:
    """End a job that outlived its run, if a run with other settings has since taken over."""
    mark = os.environ.get(RUN_MARK)
    if mark and _CURRENT_RUN.exists() and _CURRENT_RUN.read_text() != mark:
        raise SystemExit("A later run has taken over this output folder.")
