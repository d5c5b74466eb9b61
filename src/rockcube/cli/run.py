"""`rockcube run`: the workflow, with progress bars and a closing word."""

from collections.abc import Sequence
from pathlib import Path

from rich.console import Console

from rockcube import outputs
from rockcube.cli.progress import showing_progress
from rockcube.config.main import Config
from rockcube.formats.files import read_json
from rockcube.workflow.launch import look, only_looks, run_workflow

_MOST_MESSAGES = 12


def run_with_progress(
    config: Config, cores: int | None, arguments: Sequence[str], console: Console
) -> None:
    if only_looks(arguments):
        status, printed = look(config, cores, arguments)
        print(printed, end="")
        raise SystemExit(status)
    idle = False
    with showing_progress(console) as show:

        def read(line: str) -> None:
            nonlocal idle
            idle = idle or line.startswith("Nothing to be done")
            show(line)

        run_workflow(config, cores, arguments, read)
    if idle:
        console.print("Nothing to be done: everything is up to date.")
    _tell_results(config, config.output_folder(), console)


def _tell_results(config: Config, output: Path, console: Console) -> None:
    if not (output / outputs.SUMMARY).exists():  # Snakemake was told to stop early
        return
    summary = read_json(output / outputs.SUMMARY)
    console.print()
    for kind, label, style in (("notes", "Note", "dim"), ("warnings", "Warning", "yellow")):
        messages = summary[kind]
        for message in messages[:_MOST_MESSAGES]:
            console.print(f"{label}: {message}", style=style)
        if len(messages) > _MOST_MESSAGES:
            console.print(
                f"{len(messages) - _MOST_MESSAGES} more {kind} are in the report.", style=style
            )
    if ties := summary.get("ties"):
        console.print(
            "Ties: " + ", ".join(f"{name} {tie['correlation']:.2f}" for name, tie in ties.items())
        )
    results = [
        outputs.REPORT,
        outputs.SUMMARY,
        outputs.WELL_TABLES,
        *([Path("fwi")] if config.fwi else []),
    ]
    for method in config.methods if config.seismic else []:
        parts = (
            ["fences"]
            if config.trial.fences
            else ["properties.zarr", "segy", "maps.zarr", "monitors"]
        )
        results += [Path(method) / part for part in parts]
    console.print(f"The results are in {output}", style="bold")
    for result in results:
        if (output / result).exists():
            console.print(f"  {result}")
