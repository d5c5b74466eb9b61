"""What the process that jobs are forked from does once, so that no job has to."""

import atexit
import gc
import importlib
import os

from rockcube.workflow.fingerprints import code_fingerprint
from rockcube.workflow.forks import COMPILED_LOOPS
from rockcube.workflow.places import workflow_folder

_IMPORTED = [
    "zarr",
    "pandas",
    "lasio",
    "segyio",
    "snakemake.io",
    "snakemake.iocontainers",
    "scipy.optimize",
    "rockcube.config.main",
    "rockcube.conditioning.corrections",
    "rockcube.methods.seis2rock.slabs",
    "rockcube.report.page",
    "rockcube.validation.fences",
    "rockcube.validation.left_out",
    "rockcube.wells.petrophysics.interpretation",
    "rockcube.workflow.job",
]


def _load_numba() -> None:
    import numpy as np

    from rockcube.physics.zoeppritz import reflectivity

    log = np.ones(200_000)
    reflectivity(log, log, log, np.zeros(1))


def _leave(server: int) -> None:
    """The command waits for this process, which has nothing to save."""
    if os.getpid() == server:
        os._exit(0)


gc.disable()  # the collector would walk all that is imported, again and again
for module in _IMPORTED:
    importlib.import_module(module)
# Read now, so that the receipts name the code that was imported, even if it is edited meanwhile.
code_fingerprint(*(workflow_folder() / "scripts").glob("*.py"))
if os.environ.get(COMPILED_LOOPS):
    _load_numba()
gc.freeze()
gc.enable()
atexit.register(_leave, os.getpid())
