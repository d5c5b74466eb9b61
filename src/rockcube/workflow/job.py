"""What every script runs inside: it readies Snakemake's object, and leaves the job's receipt."""

import functools
import gc
import importlib
import os
import sys
import time
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from rockcube import outputs
from rockcube.formats import records
from rockcube.formats.files import checksum, journal, plain, write_json, write_text
from rockcube.formats.nesting import merge
from rockcube.messages import collecting
from rockcube.workflow import memory
from rockcube.workflow.declared import Files, is_marker, user_file
from rockcube.workflow.failure import reporting_faults
from rockcube.workflow.fingerprints import code_fingerprint, digest, file_fingerprint
from rockcube.workflow.lock import retire_report, stop_if_superseded
from rockcube.workflow.places import workflow_folder
from rockcube.workflow.receipts import describe_files, locate, receipt_path

if TYPE_CHECKING:
    from rockcube.survey.survey import Survey

Kind = TypeVar("Kind")


class Job:
    def __init__(self, snakemake: Any, *sources: Path) -> None:
        self.folder, self.name = locate(snakemake.log[0])
        self.stage = self.name.partition("/")[0]
        self.settings: dict[str, Any] = plain(dict(snakemake.params.items()))
        self.wildcards: dict[str, str] = dict(snakemake.wildcards.items())
        self.input, self.output = Files(snakemake.input), Files(snakemake.output)
        self.summary: dict[str, Any] = {}
        self._sources = list(sources)
        self._user_files = {
            str(path): file_fingerprint(path)
            for path in filter(None, (user_file(name, self.folder) for name in self.input.declared))
        }

    @functools.cached_property
    def survey(self) -> "Survey":
        """It carries its conditioning if the rule has the input `corrections`."""
        survey: Survey = records.load(self.input.survey)
        if "corrections" in self.input:
            return replace(survey, conditioning=records.load(self.input.corrections))
        return survey

    @property
    def gathers(self) -> Path:
        """The store that the methods read: the imported one if no conditioning was needed."""
        return Path(self.input.conditioned if self.survey.conditioning else self.input.gathers)

    @functools.cached_property
    def offset_velocity(self) -> Any:
        """The `VelocityField` that turns offsets into angles; None where the survey has angles."""
        return records.load(self.input.velocity) if self.survey.offsets else None

    @property
    def slab(self) -> int:
        return int(self.wildcards["slab"])

    def section(self, name: str, kind: type[Kind]) -> Kind:
        """One of the rule's `params`, as the configuration's own type."""
        from pydantic import TypeAdapter

        return TypeAdapter(kind).validate_python(self.settings[name])

    def uses_package(self, module: str) -> None:
        """Count the package of a module that is imported by name among the job's code."""
        file = importlib.import_module(module).__file__
        self._sources += sorted(Path(str(file)).parent.glob("*.py"))

    def checkpoints(self) -> tuple[Path, str]:
        """A folder that outlives a kill, and a key that stands for all that the job depends on."""
        paths = [Path(name) for name in self.input.declared if str(outputs.PLANNING) not in name]
        files = [file for path in paths for file in [path, *sorted(path.rglob("c.*"))]]
        own = [checksum(f) for f in files if f.is_file() and str(f) not in self._user_files]
        return self.folder / outputs.CACHE / "checkpoints" / self.name, digest([self.basis(), own])

    def summarise(self, part: Mapping[str, Any]) -> None:
        """Add nested keys to summary.json."""
        merge(self.summary, part)

    def progress(self, done: int, total: int) -> None:
        """Show in the terminal how far a long job has come."""
        print(f"rockcube-progress {self.stage} {done} {total}", file=sys.stderr, flush=True)

    def basis(self) -> dict[str, Any]:
        """What the result depends on, besides the outputs of other jobs."""
        home = workflow_folder().resolve()
        sources = [path.resolve() for path in self._sources]
        return {
            "settings": self.settings,
            "inputs": self._user_files,
            "scans": [name for name in self.input.declared if name.startswith(str(outputs.SCANS))],
            "sources": [str(p.relative_to(home) if p.is_relative_to(home) else p) for p in sources],
            "code": code_fingerprint(*sources),
        }

    def within_folder(self, files: Files) -> list[str]:
        return [os.path.relpath(name, self.folder) for name in files.declared]


@contextmanager
def running(snakemake: Any) -> Iterator[Job]:
    """Run a script's body, in which `snakemake.input.NAME` and `.output.NAME` are as in `Files`.

    The receipt lists the files that were written through `formats.files`.
    """
    started, log = time.perf_counter(), Path(snakemake.log[0])
    cpu = time.process_time()
    gc.freeze()  # the collector would otherwise walk all that was imported, again and again
    folder, name = locate(str(log))
    guard = functools.partial(stop_if_superseded, folder)
    with reporting_faults(name.replace("/", "-"), folder / outputs.ERRORS):
        guard()
        receipt_path(folder, name).unlink(missing_ok=True)
        retire_report(folder)
        job = Job(snakemake, Path(str(sys.modules["__main__"].__file__)))
        snakemake.input, snakemake.output = job.input, job.output
        try:
            with collecting() as messages, journal(guard) as written:
                yield job
                # A marker changes whenever its slab does, as Snakemake compares small files.
                for marker in filter(is_marker, job.output.declared):
                    write_text(Path(marker), digest(sorted(written.values())))
        except Exception:
            log.write_text(traceback.format_exc(), encoding="utf-8")
            raise
        lines = [*messages["warnings"], *messages["notes"], f"Wrote {len(written)} files."]
        log.write_text("\n".join(lines) + "\n", encoding="utf-8")
        guard()
        receipt = {"stage": job.stage, **job.basis(), "summary": job.summary, **messages}
        receipt |= {"read": job.within_folder(job.input), "outputs": job.within_folder(job.output)}
        receipt |= {"seconds": time.perf_counter() - started, "memory_mb": memory.peak()}
        receipt |= {"cpu_seconds": time.process_time() - cpu}
        write_json(receipt_path(folder, name), receipt | {"files": describe_files(written, folder)})
    gc.freeze()
