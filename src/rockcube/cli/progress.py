"""A progress bar for each stage, driven by what Snakemake prints."""

import functools
import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskID, TextColumn, TimeElapsedColumn

PLANNED = re.compile(r"^(?!total\b|all\b)([a-z][a-z0-9_]*) +(\d+)\s*$")
_STARTED = re.compile(r"^\s*(?:local)?rule (\w+):")
_ADVANCED = re.compile(r"^rockcube-progress (\w+) (\d+) (\d+)")
_FINISHED = re.compile(r"^Finished jobid: \d+ \(Rule: (\w+)\)")


@contextmanager
def showing_progress(console: Console, waiting: bool) -> Iterator[Callable[[str], None]]:
    """Give a function to feed each line of Snakemake's output to.

    Unless `waiting`, nothing shows before the first line, so that a query's answer stands alone.
    """
    planned: dict[str, int] = {}
    finished: dict[str, int] = {}
    bars: dict[str, TaskID] = {}
    columns = (TextColumn("{task.description}"), BarColumn(), TextColumn("{task.fields[count]}"))
    progress = Progress(
        *columns,
        TimeElapsedColumn(),
        console=console,
        auto_refresh=console.is_terminal,
        refresh_per_second=4,
    )
    with ExitStack() as stack:
        show = functools.cache(lambda: stack.enter_context(progress))
        scanning = progress.add_task("scan headers", total=None, count="")

        def bar(stage: str) -> TaskID:
            if stage not in bars:
                total, finished[stage] = planned[stage], 0
                bars[stage] = progress.add_task(
                    stage.replace("_", " "), total=total, count=f"0/{total}"
                )
            return bars[stage]

        def read(line: str) -> None:
            show()
            if line.startswith("Building DAG"):
                progress.update(scanning, total=1, completed=1, count="1/1")
            elif match := PLANNED.match(line):
                planned.setdefault(match[1], int(match[2]))
            elif (match := _STARTED.match(line)) and match[1] in planned:
                bar(match[1])
            elif (match := _ADVANCED.match(line)) and match[1] in planned:
                task = bar(match[1])
                progress.update(
                    task,
                    completed=finished[match[1]] + 0.99 * int(match[2]) / max(int(match[3]), 1),
                )
            elif (match := _FINISHED.match(line)) and (stage := match[1]) in planned:
                task = bar(stage)
                finished[stage] += 1
                progress.update(
                    task, completed=finished[stage], count=f"{finished[stage]}/{planned[stage]}"
                )

        if waiting:
            show()
        yield read
