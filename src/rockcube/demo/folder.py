"""Making sure that a demo overwrites only a demo."""

from pathlib import Path

from rockcube.formats.files import write_text
from rockcube.messages import InputError

_MARK = ".rockcube-demo"


def claim_inputs(folder: Path) -> None:
    if folder.is_dir() and any(folder.iterdir()) and not (folder / _MARK).exists():
        raise InputError(folder, "it holds files that no demo wrote", "choose another --output")
    write_text(folder / _MARK, "`rockcube demo` wrote this folder, and writes it anew each time.\n")
