"""The conda environment of the rules."""

from pathlib import Path

from rockcube import outputs
from rockcube.formats.files import write_text
from rockcube.workflow.places import workflow_folder

_OWN_LINE = "      - --editable ..\n"


def movable_environment() -> str:
    """A copy of envs/rockcube.yaml that works from any folder, as Snakemake moves it.

    In a clone it names the clone. An installed rockcube needs no line, because Snakemake lets
    scripts import from the environment that it runs in.
    """
    home = workflow_folder()
    own = f"      - --editable {home.as_uri()}\n" if (home / "pyproject.toml").exists() else ""
    text = (home / "envs" / "rockcube.yaml").read_text(encoding="utf-8").replace(_OWN_LINE, own)
    copy = Path.cwd() / outputs.PLANNING / "environment.yaml"
    if not copy.exists() or copy.read_text(encoding="utf-8") != text:
        write_text(copy, text)
    return str(copy)
