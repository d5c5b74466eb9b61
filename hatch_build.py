"""Ships the workflow inside the wheel. An editable install uses the checkout's own instead."""

from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

SHIPPED = ("Snakefile", "rules", "scripts", "config", "envs")


class ShipWorkflow(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version != "editable":
            build_data["force_include"] |= {p: f"rockcube/workflow/shipped/{p}" for p in SHIPPED}
