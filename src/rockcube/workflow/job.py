"""What every script runs inside: it unpacks Snakemake's object and leaves the job's receipt."""

import functools
import gc
import sys
import time
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from rockcube import outputs
from rockcube.formats import records
from rockcube.formats.files import journal, write_json
from rockcube.messages import collecting
from rockcube.workflow.failure import reporting_faults
from rockcube.workflow.lock import stop_if_superseded
from rockcube.workflow.receipts import describe_files, merge

if TYPE_CHECKING:
    from rockcube.survey.survey import Survey

Kind = TypeVar("Kind")


class Job:
    def __init__(self, snakemake: Any) -> None:
        self.spec: dict[str, Any] = snakemake.params.job
        self.settings: dict[str, Any] = self.spec["settings"]
        self.wildcards: dict[str, str] = dict(snakemake.wildcards.items())
        self.inputs = [Path(name) for name in snakemake.input]
        self.threads: int = snakemake.threads
        self.summary: dict[str, Any] = {}

    @functools.cached_property
    def survey(self) -> "Survey":
        survey: Survey = records.load(Path(self.spec["survey"]))
        return survey

    @functools.cached_property
    def offset_velocity(self) -> Any:
        """The `VelocityField` that turns offsets into angles; None where the survey has angles."""
        return records.load(outputs.VELOCITY) if self.survey.offsets else None

    @property
    def slab(self) -> int:
        return int(self.wildcards["slab"])

    def section(self, name: str, kind: type[Kind]) -> Kind:
        """One of the job's settings, as the configuration's own type."""
        from pydantic import TypeAdapter

        return TypeAdapter(kind).validate_python(self.settings[name])

    def summarise(self, part: Mapping[str, Any]) -> None:
        """Add nested keys to summary.json."""
        merge(self.summary, part)

    def progress(self, done: int, total: int) -> None:
        """Show in the terminal how far a long job has come."""
        print(f"rockcube-progress {self.spec['stage']} {done} {total}", file=sys.stderr, flush=True)


@contextmanager
def running(snakemake: Any) -> Iterator[Job]:
    """Run a script's body. The receipt lists the files written through `formats.files`."""
    job, receipt, log = Job(snakemake), Path(snakemake.output[0]), Path(snakemake.log[0])
    started = time.perf_counter()
    gc.freeze()  # the collector would otherwise walk all that was imported, again and again
    with reporting_faults("-".join([job.spec["stage"], *job.wildcards.values()])):
        try:
            with collecting() as messages, journal(stop_if_superseded) as written:
                yield job
        except Exception:
            log.write_text(traceback.format_exc(), encoding="utf-8")
            raise
        lines = [*messages["warnings"], *messages["notes"], f"Wrote {len(written)} files."]
        log.write_text("\n".join(lines) + "\n", encoding="utf-8")
        stop_if_superseded()
        cost = {"seconds": time.perf_counter() - started, "memory_mb": _peak_memory()}
        content = {"spec": job.spec, "files": describe_files(written), "summary": job.summary}
        write_json(receipt, {**content, **messages, **cost})
    gc.freeze()


def _peak_memory() -> float | None:
    """This process's largest resident size in MB, where the system tells it."""
    status = Path("/proc/self/status")
    lines = status.read_text().splitlines() if status.exists() else []
    return next((int(line.split()[1]) / 1000 for line in lines if line.startswith("VmHWM")), None)
