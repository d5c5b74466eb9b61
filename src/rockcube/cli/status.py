"""`rockcube status`: what is done, what would rerun, and why."""

import json

from rich.console import Console
from rich.table import Table

from rockcube.cli.progress import PLANNED
from rockcube.config.main import Config
from rockcube.messages import RunFailed
from rockcube.workflow.launch import look
from rockcube.workflow.plan import STATUS_PREFIX, STATUS_WANTED


def show_status(config: Config, console: Console) -> None:
    status, printed = look(config, 1, ["--dry-run", "--nolock"], **{STATUS_WANTED: "1"})
    lines = printed.splitlines()
    audits = [line.removeprefix(STATUS_PREFIX) for line in lines if line.startswith(STATUS_PREFIX)]
    if status or not audits:
        raise RunFailed(printed.strip().rpartition("Error: ")[2])
    waiting = {match[1]: int(match[2]) for match in map(PLANNED.match, lines) if match}
    table = Table("stage", "done", "would run", "why", box=None)
    for stage, reasons in json.loads(audits[0]).items():
        if reasons:
            count = max(waiting.get(stage, 0), sum(map(bool, reasons)))
            why = "; ".join(list(dict.fromkeys(filter(None, reasons)))[:3])
            why = why or ("an earlier stage reruns" if count else "")
            table.add_row(stage, f"{len(reasons) - count}/{len(reasons)}", str(count or ""), why)
    console.print(table)
    total = sum(waiting.values())
    console.print(
        f"{total} jobs would run." if total else "Everything is up to date; nothing would run."
    )
