"""Starting Snakemake. Its Python API ignores profiles, so it runs as a child process.

Nothing here tells a query from a run. Snakemake answers a query on its own, and the workflow
says `STARTED` when jobs are about to run.
"""

import os
import signal
import subprocess
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rockcube import outputs
from rockcube.config.load import input_files
from rockcube.config.main import Config
from rockcube.formats.files import write_text
from rockcube.messages import InputError, RunFailed
from rockcube.workflow.child import start
from rockcube.workflow.failure import BAD_INPUT, reported_faults
from rockcube.workflow.fingerprints import digest
from rockcube.workflow.forks import COMPILED_LOOPS
from rockcube.workflow.lock import in_use, in_use_error
from rockcube.workflow.places import workflow_folder
from rockcube.workflow.preflight import setup_faults

SNAKEMAKE_LOG = outputs.LOGS / "snakemake.log"
LAUNCHED, STARTED = "ROCKCUBE_LAUNCHED", "rockcube-started"
STATUS_WANTED, STATUS_PREFIX = "ROCKCUBE_STATUS", "rockcube-status "
_SMALL_SEISMIC = 2e6  # bytes; its jobs are done before numba would be loaded
_TIME_TO_CANCEL = 25  # seconds; SLURM's default is to kill a job 30 s after its SIGTERM


@dataclass(frozen=True)
class Outcome:
    ran: bool
    """Whether any job did."""
    status: int
    printed: str
    """Snakemake's standard error. Its standard output is this process's own."""


def dry_run(config: Config) -> str:
    """All that a dry run prints, with a line that says why each job would run."""
    command = _command(config, 1, ["--dry-run"])
    with _started(command, config, {STATUS_WANTED: "1"}, subprocess.PIPE) as child:
        answer, printed = child.communicate()
    if child.returncode:
        raise RunFailed((answer + printed).strip().rpartition("Error: ")[2])
    return answer


def run_workflow(
    config: Config,
    cores: int | None = None,
    arguments: Sequence[str] = (),
    on_line: Callable[[str], None] = lambda line: None,
) -> Outcome:
    """Run Snakemake to its end. Once jobs start, what it prints goes to a log and to `on_line`."""
    output, lines, log = config.output_folder(), [], None
    if not arguments and in_use(output):
        raise in_use_error(output)
    command = _command(config, cores, arguments)
    size = sum(path.stat().st_size for _, path in input_files(config.seismic))
    environment = {COMPILED_LOOPS: "1"} if size > _SMALL_SEISMIC else {}
    with ExitStack() as stack:
        child = stack.enter_context(_started(command, config, environment, None))
        for line in child.stderr or ():
            lines.append(line)
            starts = line.strip() == STARTED
            if starts:
                (output / outputs.LOGS).mkdir(exist_ok=True)
                log = stack.enter_context((output / SNAKEMAKE_LOG).open("wb", buffering=0))
            if log:
                due = lines if starts else [line]
                with suppress(OSError):  # a full disk is for the jobs to report
                    log.write("".join(due).encode())
                for text in due:
                    on_line(text)
        outcome = Outcome(bool(log), child.wait(), "".join(lines))
    if outcome.status == BAD_INPUT and not outcome.ran and "Error: " in outcome.printed:
        raise RunFailed(outcome.printed.strip().rpartition("Error: ")[2])
    if outcome.status and (outcome.ran or not arguments):
        raise RunFailed(_explain_failure(output, outcome))
    return outcome


def _command(config: Config, cores: int | None, arguments: Sequence[str]) -> list[str]:
    if faults := list(setup_faults(config)):
        raise RunFailed("\n".join(map(str, faults)))
    output = config.output_folder()
    # Cluster jobs read the configuration again, so they get a copy that nobody edits meanwhile.
    frozen = config.model_copy(update={"output": output}).model_dump_json(indent=1)
    path = output / outputs.PLANNING / "configurations" / f"{digest(frozen)}.json"
    try:
        if not path.exists() or path.read_text(encoding="utf-8", errors="replace") != frozen:
            write_text(path, frozen)
    except OSError as error:
        cause = f"results cannot be written there ({error.strerror})"
        raise InputError(output, cause, "make room, or choose another --output") from None
    command = ["--snakefile", str(workflow_folder() / "Snakefile"), "--configfile", str(path)]
    command += ["--directory", str(output), "--scheduler", "greedy"]
    command += ["--cores", str(cores)] if cores else []
    # The workflow has a lock of its own, which needs no unlocking.
    command += ["--nocolor", "--nolock", "--rerun-incomplete"]
    return command + _with_shipped_profile(arguments)


def _with_shipped_profile(arguments: Sequence[str]) -> list[str]:
    """Let `--profile slurm` name the profile that ships with rockcube."""
    words = [w for a in arguments for w in (a.split("=", 1) if a.startswith("--profile=") else [a])]
    for number, word in enumerate(words[1:], 1):
        if (
            words[number - 1] == "--profile"
            and word == "slurm"
            and not Path("slurm/config.yaml").exists()
        ):
            words[number] = str(workflow_folder() / "config" / "slurm")
    return words


@contextmanager
def _started(
    command: Sequence[str], config: Config, environment: Mapping[str, str], stdout: int | None
) -> Iterator["subprocess.Popen[str]"]:
    variables = {LAUNCHED: "1", **_writable_cache(config), **environment}
    with _signals_interrupt(), start(command, variables, stdout) as child:
        try:
            yield child
        except BaseException:
            child.send_signal(signal.SIGINT)  # lets it cancel its cluster jobs
            with suppress(subprocess.TimeoutExpired):
                child.communicate(timeout=_TIME_TO_CANCEL)
            child.kill()
            raise


@contextmanager
def _signals_interrupt() -> Iterator[None]:
    """Meanwhile, the first SIGTERM or SIGHUP unwinds the stack as Ctrl-C does."""
    main = threading.current_thread() is threading.main_thread()
    # One that is ignored, as under nohup, or that the caller handles, is left alone.
    free = [n for n in (signal.SIGTERM, signal.SIGHUP) if signal.getsignal(n) == signal.SIG_DFL]

    def handle(handler: Any) -> None:
        for number in free if main else ():
            signal.signal(number, handler)

    def stop(number: int, frame: object) -> None:
        handle(signal.SIG_IGN)
        raise SystemExit(128 + number)

    handle(stop)
    try:
        yield
    finally:
        handle(signal.SIG_DFL)


def _writable_cache(config: Config) -> dict[str, str]:
    """Snakemake and numba keep caches in the home folder, which a cluster may mount read-only."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))  # noqa: PTH111
    nearest = next(path for path in (cache, *cache.absolute().parents) if os.path.exists(path))  # noqa: PTH110
    if nearest.is_dir() and os.access(nearest, os.W_OK):
        return {}
    return {"XDG_CACHE_HOME": str(config.output_folder() / outputs.PLANNING / "cache")}


def _explain_failure(output: Path, outcome: Outcome) -> str:
    printed = outcome.printed
    if outcome.ran and (faults := reported_faults(output)):
        return "\n".join(faults)
    if "No space left on device" in printed or "Disk quota exceeded" in printed:
        return str(InputError(output, "the disk is full", "make room and run the same command"))
    lines = printed.splitlines()
    telling = [
        line.strip() for line in lines if "error" in line.lower() and "CalledProcess" not in line
    ]
    details = "".join(
        f"\n  {line[:300]}" for line in list(dict.fromkeys(telling or lines[-3:]))[:4]
    )
    advice = f"\n  The same command carries on. The log is {output / SNAKEMAKE_LOG}"
    return f"the workflow stopped.{details}{advice * outcome.ran}"
