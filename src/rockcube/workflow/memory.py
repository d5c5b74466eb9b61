"""This process's memory in MB, where the system tells it."""

import contextlib
from pathlib import Path

# By default glibc hands each large array back to the system, and faults it in anew.
KEEP_FREED = "glibc.malloc.mmap_threshold=33554432:glibc.malloc.trim_threshold=134217728"
_OWN = Path("/proc/self")


def held() -> float | None:
    """The resident size."""
    return _status("VmRSS")


def peak() -> float | None:
    """The largest resident size since the start, or since `forget_peak`."""
    return _status("VmHWM")


def forget_peak() -> None:
    with contextlib.suppress(OSError):
        (_OWN / "clear_refs").write_text("5")  # Linux's code for just that


def _status(key: str) -> float | None:
    lines = (_OWN / "status").read_text().splitlines() if (_OWN / "status").exists() else []
    return next((int(line.split()[1]) / 1000 for line in lines if line.startswith(key)), None)
