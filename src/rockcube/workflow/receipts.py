"""Receipts: the checks that Snakemake lacks.

Each job leaves a receipt beside its outputs. It holds the job's settings, fingerprints of the
user's files and of the library code that it used, and the checksum of every file that it wrote.
It also carries the job's messages and its part of the summary.
"""

import contextlib
import functools
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import Any

from rockcube import outputs
from rockcube.formats.files import checksum, read_json, write_json
from rockcube.formats.nesting import differences
from rockcube.messages import InputError
from rockcube.workflow.fingerprints import code_fingerprint, file_fingerprint
from rockcube.workflow.places import workflow_folder

_VERIFIED = outputs.PLANNING / "verified.json"


def locate(log: str) -> tuple[Path, str]:
    """The output folder and the job's name, such as `import_slab/3`, from the path of its log."""
    before, _, name = f"/{log}".rpartition(f"/{outputs.LOGS}/")
    return Path(before[1:]), name.removesuffix(".log")


def receipt_path(folder: Path, job: str) -> Path:
    return folder / outputs.RECEIPTS / f"{job}.json"


def read_receipt(path: Path) -> dict[str, Any] | None:
    """None if it is missing, damaged, or of an earlier release."""
    with contextlib.suppress(OSError, ValueError, AttributeError, InputError):
        content = read_json(path)
        return content if "outputs" in content else None
    return None


def describe_files(written: Mapping[Path, str], folder: Path) -> dict[str, list[Any]]:
    """Each file's checksum and stamp, by its path within the output folder."""
    present = ((path, digest) for path, digest in written.items() if path.exists())
    return {str(path.relative_to(folder)): [digest, *_stamp(path)] for path, digest in present}


class Auditor:
    """Checks receipts, and remembers the files that it has had to read in order to do so."""

    def __init__(self) -> None:
        self._verified: dict[str, list[Any]] = {}
        with contextlib.suppress(OSError, ValueError, KeyError, AttributeError, InputError):
            self._verified = read_json(_VERIFIED)["files"]
        self._saved = dict(self._verified)
        self._input = functools.cache(lambda name: _fingerprint_if_there(Path(name)))
        self._code = functools.cache(_code_if_there)

    def reason_to_rerun(
        self, folder: Path, job: str, settings: Mapping[str, Any], scans: Collection[str]
    ) -> str | None:
        """Why a job must run (again) with these settings and header scans; None if it need not."""
        path = receipt_path(folder, job)
        if (receipt := read_receipt(path)) is None:
            return (
                "its receipt is damaged or of another release" if path.exists() else "not done yet"
            )
        if changed := next(differences(receipt["settings"], settings), None):
            return f"the setting {changed} changed"
        for name, fingerprint in receipt["inputs"].items():
            if self._input(name) != fingerprint:
                return f"{Path(name).name} changed"
        if not set(receipt["scans"]) <= set(scans):
            return "the seismic, or how it is read or divided, changed"
        if self._code(*receipt["sources"]) != receipt["code"]:
            return "rockcube's code changed"
        return self.damage(folder, receipt["files"])

    def damage(self, folder: Path, files: Mapping[str, list[Any]]) -> str | None:
        """What is wrong with the first of `describe_files` that is not as it was written."""
        for name, written in files.items():
            if not (path := folder / name).is_file():
                return f"{name} is missing"
            now = [written[0], *_stamp(path)]
            known = [written, self._verified.get(str(path), written)]
            if now not in known:
                # Reading a whole survey back is slow, so only touched files are checksummed.
                excused = any(_only_access_changed(before, now) for before in known)
                if not excused and checksum(path) != written[0]:
                    return f"{name} is damaged"
                self._verified[str(path)] = now
        return None

    def accept_touched(self, folder: Path, receipts: Iterable[Path]) -> None:
        """Snakemake has just given these jobs' outputs a new date, which is no sign of damage."""
        for receipt in filter(None, map(read_receipt, receipts)):
            for name in receipt["files"].keys() & receipt["outputs"]:
                with contextlib.suppress(OSError):
                    digest, size = receipt["files"][name][:2]
                    if (stamp := _stamp(folder / name))[0] == size:
                        self._verified[str(folder / name)] = [digest, *stamp]

    def save(self) -> None:
        if self._verified != self._saved:
            with contextlib.suppress(OSError):  # it only saves time
                write_json(_VERIFIED, {"files": self._verified})
            self._saved = dict(self._verified)


def _stamp(path: Path) -> list[int]:
    status = path.stat()
    access = [status.st_mode, status.st_uid, status.st_gid]
    return [status.st_size, status.st_mtime_ns, status.st_ino, status.st_ctime_ns, *access]


def _only_access_changed(before: list[Any], now: list[Any]) -> bool:
    """Whether a chmod, chown or chgrp explains why a file's status is newer."""
    return before[:4] == now[:4] and before[5:] != now[5:]


def _fingerprint_if_there(path: Path) -> str | None:
    return file_fingerprint(path) if path.is_file() else None


def _code_if_there(*sources: str) -> str | None:
    paths = [workflow_folder() / source for source in sources]
    return code_fingerprint(*paths) if all(path.is_file() for path in paths) else None
