"""A stage: the jobs of one rule, with the slice of the configuration that each depends on."""

import itertools
import math
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from pydantic_core import to_jsonable_python

from rockcube import outputs
from rockcube.config.load import input_files
from rockcube.workflow.fingerprints import code_fingerprint, file_fingerprint, workflow_folder

Settings = Mapping[str, Any] | Callable[..., Mapping[str, Any]]
_BASE_MEMORY_MB, _BASE_MINUTES = 700, 10


class Stage:
    """The jobs of rule `name`, one for each combination of the values of `wildcards`.

    `settings` maps names to parts of the configuration, or is a function from a job's wildcards
    to such a mapping. The job reruns when they, the files they name, its code or `survey` change.
    """

    def __init__(
        self,
        name: str,
        settings: Settings,
        survey: Path | None,
        script: str,
        wildcards: Mapping[str, Iterable[object]],
    ) -> None:
        self.name, self.script = name, workflow_folder() / "scripts" / f"{script}.py"
        self._settings, self._survey = settings, survey and str(survey)
        self._code = code_fingerprint(self.script)
        values = [[str(value) for value in values] for values in wildcards.values()]
        self.jobs = [dict(zip(wildcards, job, strict=True)) for job in itertools.product(*values)]
        stem = "/".join([name, "-".join(f"{{{key}}}" for key in wildcards)]).rstrip("/")
        self.receipt = str(outputs.RECEIPTS / f"{stem}.json")
        self.log = str(outputs.LOGS / f"{stem}.log")
        self.repairs: set[str] = set()

    def receipts(self, **fixed: object) -> list[str]:
        """The receipts of all jobs, or of those with the `fixed` wildcards; an input for a rule."""
        chosen = [job for job in self.jobs if all(job[k] == str(v) for k, v in fixed.items())]
        return [self.receipt.format(**job) for job in chosen]

    def spec(self, wildcards: Any) -> dict[str, Any]:
        """Everything that a job's result depends on besides other jobs; its rule's `params`."""
        job = dict(wildcards.items())
        settings = self._settings(**job) if callable(self._settings) else self._settings
        spec = {
            "stage": self.name,
            "settings": to_jsonable_python(settings),
            "inputs": {
                str(path): file_fingerprint(path) for _, path in input_files(dict(settings))
            },
            "survey": self._survey,
            "code": self._code,
        }
        # A dry run deletes no receipt, so it shows Snakemake a damaged job as a changed one.
        return spec | {"repair": True} if self.receipt.format(**job) in self.repairs else spec


def resources(held_bytes: float = 0, seconds: float = 0) -> dict[str, Callable[..., int]]:
    """Memory and runtime, from what a job holds and should take. A retry asks for more."""
    megabytes, minutes = _BASE_MEMORY_MB + 1.3 * held_bytes / 1e6, _BASE_MINUTES + 5 * seconds / 60
    return {
        "mem_mb": lambda wildcards, attempt: math.ceil(megabytes * attempt),
        "runtime": lambda wildcards, attempt: math.ceil(minutes * attempt**2),
    }
