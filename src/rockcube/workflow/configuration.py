"""The configuration as Snakemake is given it: in files, with --config, or by a `module`."""

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rockcube.config.load import merge_configs, validate_config
from rockcube.config.main import Config
from rockcube.messages import InputError
from rockcube.workflow.failure import reporting_faults
from rockcube.workflow.places import workflow_folder
from rockcube.workflow.preflight import setup_faults


def is_imported(workflow: Any) -> bool:
    """Whether the workflow is a module of another, which then owns the folder and the hooks."""
    return Path(workflow.main_snakefile).resolve() != (workflow_folder() / "Snakefile").resolve()


def read_configuration(workflow: Any, given: Mapping[str, Any]) -> Config:
    """Validated, and with absolute paths. `given` is Snakemake's `config`."""
    with reporting_faults("configuration"):
        config = _of_module(given) if is_imported(workflow) else _of_command_line(workflow)
        for fault in setup_faults(config):
            raise fault
        return config


def _of_module(given: Mapping[str, Any]) -> Config:
    if given.get("output"):
        print("Note: `output` is not used in a module; give the module a prefix.", file=sys.stderr)
    return validate_config(given, Path("configuration"))


def _of_command_line(workflow: Any) -> Config:
    # Snakemake has merged the files already, but has lost the folder that each came from.
    if not workflow.overwrite_configfiles:
        raise InputError("snakemake", "no configuration is given", "add --configfile CONFIG")
    overrides = dict(workflow.config_settings.config or {})
    if "output" in overrides:  # on the command line it is relative to the current folder
        overrides["output"] = Path(workflow.workdir_init, str(overrides["output"]))
    return merge_configs([Path(file) for file in workflow.overwrite_configfiles], overrides)
