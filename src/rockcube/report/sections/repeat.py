"""What is needed to repeat the run: configuration, inputs, versions and timings."""

from collections.abc import Mapping
from typing import Any

import yaml

from rockcube.report.blocks import Block, Code, Section, Table, Text
from rockcube.report.scales import number


def draw(summary: Mapping[str, Any]) -> Section:
    dumper = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
    configuration = yaml.dump(
        summary["configuration"], Dumper=dumper, allow_unicode=True, sort_keys=False
    )
    timings = [
        [stage, str(cost["jobs"]), number(cost["seconds"]), number(cost["memory_mb"], ".0f")]
        for stage, cost in summary["timings"].items()
    ]
    total = sum(cost["seconds"] for cost in summary["timings"].values())
    story = (
        "Save the configuration as config.yaml, and give it to “rockcube run” with the same inputs"
        " and versions. Keys that it leaves out have their defaults. summary.json has all this."
    )
    blocks: list[Block] = [
        Text(story),
        Code(configuration, "Configuration"),
        Table(
            [],
            [[fingerprint, path] for path, fingerprint in summary["inputs"].items()],
            "A fingerprint covers a file's content; above 64 MB, its size, its date and its ends.",
            labels=2,
            folded="Input files",
        ),
        Table([], list(summary["versions"].items()), labels=2, folded="Versions"),
        Table(
            ["stage", "jobs", "seconds", "peak memory (MB)"],
            timings,
            f"{total:.1f} s in all, as of each job's latest run. Jobs may run side by side.",
            folded="Timings",
        ),
    ]
    return Section("repeat", "Repeat this run", blocks)
