"""Starting Snakemake. Its Python API ignores profiles, so it runs as a child process."""

import ctypes
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from rockcube import outputs
from rockcube.config.main import Config
from rockcube.formats.files import write_text
from rockcube.messages import InputError, RunFailed
from rockcube.workflow.failure import reported_faults
from rockcube.workflow.fingerprints import digest, workflow_folder
from rockcube.workflow.lock import HELD_BY_PARENT, lock_folder
from rockcube.workflow.preflight import setup_faults

SNAKEMAKE_LOG = outputs.LOGS / "snakemake.log"
_ONLY_LOOKING = {"-n", "--dry-run", "--dryrun", "--dag", "--rulegraph", "--summary", "--lint", "-l"}
_SET_PARENT_DEATH_SIGNAL = 1  # Linux's PR_SET_PDEATHSIG


def only_looks(arguments: Sequence[str]) -> bool:
    """Whether these Snakemake arguments ask for something other than a run."""
    return any(
        a in _ONLY_LOOKING or (a[:1] == "-" and set(a[1:]) <= set("npqrkF") and "n" in a)
        for a in arguments
    )


def look(
    config: Config, cores: int | None, arguments: Sequence[str], **environment: str
) -> tuple[int, str]:
    """Run Snakemake for a dry run or the like; gives its exit status and all that it printed."""
    with _started(_command(config, cores, arguments), environment) as child:
        return _drain(child, lambda line: None)


def run_workflow(
    config: Config,
    cores: int | None = None,
    arguments: Sequence[str] = (),
    on_line: Callable[[str], None] = lambda line: None,
) -> None:
    """Run the workflow to its end. Snakemake's output goes to a log, and to `on_line`."""
    output = config.output_folder()
    command = _command(config, cores, arguments)
    lock = lock_folder(output)
    try:
        shutil.rmtree(output / outputs.ERRORS, ignore_errors=True)
        (output / outputs.LOGS).mkdir(exist_ok=True)
        with (
            (output / SNAKEMAKE_LOG).open("wb", buffering=0) as log,
            _started(command, {HELD_BY_PARENT: "1"}, lock) as child,
        ):

            def forward(line: str) -> None:
                with suppress(OSError):  # a full disk is for the jobs to report
                    log.write(line.encode())
                on_line(line)

            status, printed = _drain(child, forward)
    finally:
        os.close(lock)
    if status:
        raise RunFailed(_explain_failure(output, printed))


def _command(config: Config, cores: int | None, arguments: Sequence[str]) -> list[str]:
    if faults := list(setup_faults(config)):
        raise RunFailed("\n".join(map(str, faults)))
    output = config.output_folder()
    # Cluster jobs read the configuration again, so they get a copy that nobody edits meanwhile.
    frozen = config.model_copy(update={"output": output}).model_dump_json(indent=1)
    path = output / outputs.CACHE / "configurations" / f"{digest(frozen)}.json"
    try:
        if not path.exists() or path.read_text(encoding="utf-8", errors="replace") != frozen:
            write_text(path, frozen)
    except OSError as error:
        cause = f"results cannot be written there ({error.strerror})"
        raise InputError(output, cause, "make room, or choose another --output") from None
    local = ["-P", str(workflow_folder() / "scripts" / "start_snakemake.py")]
    starter = ["-m", "snakemake"] if _may_use_cluster(arguments) else local
    command = [sys.executable, *starter, *_with_shipped_profile(arguments)]
    command += ["--snakefile", str(workflow_folder() / "Snakefile"), "--configfile", str(path)]
    command += ["--directory", str(output), "--nocolor", "--scheduler", "greedy"]
    command += ["--rerun-incomplete"]  # so that a dry run, too, gets past what a kill left
    on_cluster = any(a.split("=")[0] in ("--profile", "--executor", "-e") for a in arguments)
    return command + (["--cores", str(cores or "all")] if cores or not on_cluster else [])


def _may_use_cluster(arguments: Sequence[str]) -> bool:
    """Whether an argument could ask for one, or Snakemake would find a profile by itself."""
    own_profile = "SNAKEMAKE_PROFILE" in os.environ or Path("profiles/default").exists()
    return own_profile or not set(arguments) <= _ONLY_LOOKING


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
    command: Sequence[str], environment: Mapping[str, str], *descriptors: int
) -> Iterator["subprocess.Popen[str]"]:
    set_up = ctypes.CDLL(None).prctl if sys.platform == "linux" else None
    with subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        env={**os.environ, **environment},
        pass_fds=descriptors,
        # If this process is killed, Snakemake must not live on unseen and keep the lock.
        preexec_fn=set_up and (lambda: set_up(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)),
    ) as child:
        try:
            yield child
        except BaseException:
            child.send_signal(signal.SIGINT)  # lets it cancel its cluster jobs
            with suppress(subprocess.TimeoutExpired):
                child.communicate(timeout=20)
            child.kill()
            raise


def _drain(child: "subprocess.Popen[str]", on_line: Callable[[str], None]) -> tuple[int, str]:
    lines = []
    for line in child.stdout or ():
        lines.append(line)
        on_line(line)
    return child.wait(), "".join(lines)


def _explain_failure(output: Path, printed: str) -> str:
    if faults := reported_faults(output):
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
    advice = f"The same command carries on. The log is {output / SNAKEMAKE_LOG}"
    return f"the workflow stopped.{details}\n  {advice}"
