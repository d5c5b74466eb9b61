# What all rules share.

import sys

from rockcube.workflow.declared import named_files, slab_of, slabs_of, whole
from rockcube.workflow.environment import movable_environment
from rockcube.workflow.plan import CHECKED
from rockcube.workflow.resources import resources

deploys = bool(workflow.deployment_settings.deployment_method)
ENVIRONMENT = movable_environment() if deploys else "../envs/rockcube.yaml"

# Every key, with its default where none was given, as plain values for `params`.
keys = settings.model_dump(mode="json")

if "snakemake_executor_plugin_slurm" in sys.modules:
    from snakemake_executor_plugin_rockcube import slurm

    slurm.register()

# Priorities. The jobs for which most others wait go first. Next, a slab goes through its passes
# before another is imported, so that it is read from memory and not from the disk.
AWAITED, UNDER_WAY = 2, 1


wildcard_constraints:
    slab=r"\d+",
    block=r"\d+",
    part=r"\d+",
    fold=r"\d+",
    method=r"[a-z0-9]+",


def audit(name):
    """An input that is out of date only if the job's receipt no longer holds.

    That adds to Snakemake's own checks: edited library code, an input replaced by an older file,
    and a damaged chunk. See rockcube.workflow.receipts.
    """

    def checked(wildcards):
        holds = plan.holds(getattr(rules, name), wildcards)
        return undated(CHECKED) if holds else local(CHECKED)

    return checked


def undated(path):
    """A file that `audit` knows by its content, so that its date alone reruns nothing."""
    return local(ancient(path))


def files(*sections):
    """The user's files that these parts of the configuration name."""
    return [undated(path) for path in named_files(sections)]
