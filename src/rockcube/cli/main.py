"""The commands. Each imports its work only when called, so that all of them start quickly."""

import enum
import gc
import importlib
import io
import sys
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console

from rockcube import __version__
from rockcube.workflow.child import started_ahead

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
# Names come from users' files, so nothing in them is read as markup.
console = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)

_FOR_SNAKEMAKE = {"allow_extra_args": True, "ignore_unknown_options": True}
ConfigFile = Annotated[
    Path, typer.Argument(metavar="CONFIG", help="The configuration, a YAML file.")
]
Output = Annotated[Path | None, typer.Option("--output", help="The folder for results and cache.")]
Cores = Annotated[int | None, typer.Option("--cores", min=1, help="Cores to use; by default all.")]


class Demo(enum.StrEnum):
    survey = "survey"
    field = "field"
    timelapse = "timelapse"
    learning = "learning"
    fwi = "fwi"


@app.callback(invoke_without_command=True)
def about(
    version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False,
) -> None:
    """Porosity, shale volume and water saturation from pre-stack seismic and a few wells."""
    if version:
        console.print(f"rockcube {__version__}")
        raise typer.Exit


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="The survey's files.")],
    output: Annotated[
        Path | None, typer.Option("--output", help="The file to write; else FOLDER/config.yaml.")
    ] = None,
) -> None:
    """Draft a configuration from the files in a folder. It never overwrites a file."""
    from rockcube.cli.intake import show_draft

    show_draft(folder, output, console)


@app.command()
def inspect(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="SEG-Y, logs or another table.")],
) -> None:
    """Describe a file, and suggest its lines in the configuration."""
    from rockcube.cli.intake import show_inspection

    show_inspection(file, console)


@app.command()
def check(config: ConfigFile, output: Output = None) -> None:
    """Read the inputs in seconds, and say what they hold and everything that is wrong."""
    from rockcube.cli.intake import show_check

    show_check(config, output, console)


@app.command()
def interpret(
    logs: Annotated[list[Path], typer.Argument(metavar="LOGS...", help="One well's log files.")],
    output: Annotated[Path, typer.Option("--output", help="The LAS file to write.")],
    tops: Annotated[Path | None, typer.Option("--tops", help="A table of formation tops.")] = None,
    keys: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="KEY=VALUE", help="A key of petrophysics, as in rw=0.05."),
    ] = None,
) -> None:
    """Porosity, shale volume and saturation from one well's raw logs, with a picture."""
    from rockcube.cli.interpret import interpret_well

    interpret_well(logs, output, tops, keys or [], console)


@app.command(context_settings=_FOR_SNAKEMAKE)
def run(
    context: typer.Context, config: ConfigFile, output: Output = None, cores: Cores = None
) -> None:
    """Run the workflow. Other arguments, such as -n or --profile slurm, go to Snakemake."""
    context.with_resource(started_ahead())
    from rockcube.cli.run import read_arguments, run_with_progress

    settings, arguments = read_arguments(config, output, context.args)
    run_with_progress(settings, cores, arguments, console)


@app.command()
def status(config: ConfigFile, output: Output = None) -> None:
    """Say what is done, what would rerun, and why."""
    from rockcube.cli.status import show_status
    from rockcube.config.load import load_config

    show_status(load_config(config, output), console)


@app.command()
def view(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The output folder of a run.")],
    port: Annotated[
        int, typer.Option("--port", min=0, max=65535, help="The port; by default any free one.")
    ] = 0,
) -> None:
    """Browse a run's volumes at full resolution. It prints the address to open."""
    from rockcube.cli.view import show_viewer

    show_viewer(folder, port, console)


@app.command(context_settings=_FOR_SNAKEMAKE)
def demo(
    context: typer.Context,
    which: Annotated[
        str, typer.Argument(metavar=f"[{'|'.join(Demo)}]", help="The demo; by default survey.")
    ] = Demo.survey,
    output: Annotated[Path, typer.Option("--output", help="The folder to work in.")] = Path("demo"),
    cores: Cores = None,
) -> None:
    """Write a synthetic field to OUTPUT/inputs, run it, and score it against its truth."""
    context.with_resource(started_ahead())
    from rockcube.cli.run import read_arguments, run_with_progress
    from rockcube.demo.folder import claim_inputs

    arguments = list(context.args)
    if which.startswith("-"):  # no demo is named, and this is Snakemake's
        which, arguments = Demo.survey, [which, *arguments]
    if which not in list(Demo):
        raise typer.BadParameter(f"'{which}' is none of {', '.join(Demo)}")
    module = "realistic.demo" if which == Demo.field else which
    field, inputs = importlib.import_module(f"rockcube.demo.{module}"), output / "inputs"
    claim_inputs(inputs)
    console.print(f"Writing a synthetic field to {inputs}")
    field.write_inputs(inputs)
    settings, arguments = read_arguments(inputs / "config.yaml", output, arguments)
    run_with_progress(settings, cores, arguments, console)
    console.print()
    console.print(field.score(output), soft_wrap=False)


def main() -> None:
    from rockcube.messages import InputError, RunFailed
    from rockcube.workflow.failure import BAD_INPUT, explain

    if isinstance(sys.stdout, io.TextIOWrapper):  # a terminal may lack ° and the like
        sys.stdout.reconfigure(errors="replace")
    try:
        app()
    except (InputError, RunFailed, OSError, MemoryError) as error:
        print(f"Error: {explain(error) or error}", file=sys.stderr)
        raise SystemExit(BAD_INPUT) from None
    finally:
        gc.freeze()  # else the exit would walk all that was imported
