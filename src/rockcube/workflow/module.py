"""What another Snakemake workflow needs in order to import this one with `module`."""

import os
from pathlib import Path
from typing import Any

from rockcube.config.load import merge_configs
from rockcube.workflow.failure import reporting_faults
from rockcube.workflow.places import workflow_folder

__all__ = ["SNAKEFILE", "configuration"]

SNAKEFILE = str(workflow_folder() / "Snakefile")


def configuration(*files: str | os.PathLike[str]) -> dict[str, Any]:
    """Read configuration files for the `config` of a `module`.

    Parameters
    ----------
    files
        One or more YAML files. A later file replaces only the keys that it gives.

    Returns
    -------
    dict
        The validated keys without `output`. Each path is made absolute, counting from its file.
    """
    with reporting_faults("configuration"):
        config = merge_configs([Path(file) for file in files], {})
    return config.model_dump(mode="json", exclude={"output"})
