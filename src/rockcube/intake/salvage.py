"""The sound parts of a faulty configuration, so that their files can be checked all the same."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from rockcube.config.base import PLACEHOLDER
from rockcube.config.load import input_files
from rockcube.config.main import Config

_LISTS = ("wells", "monitors")


@dataclass(frozen=True)
class Salvage:
    config: Config
    """Without the faulty sections, wells and monitors; its sections need not agree."""
    other_files: list[Path]
    """The files that the faulty parts name."""


def salvage(settings: Mapping[str, Any], path: Path) -> Salvage:
    paths: list[Path] = []
    context = {"folder": path.absolute().parent, "lenient": True, "paths": paths}

    def validated(key: str, value: Any) -> Any:
        kind: Any = Config.model_fields[key].annotation
        try:
            return TypeAdapter(kind).validate_python(value, context=context)
        except ValidationError:
            return None

    sections: dict[str, Any] = {"wells": []}
    for key, value in Config.respelt(settings).items():
        if key in _LISTS and isinstance(value, list):
            sections[key] = [part for one in value for part in validated(key, [one]) or []]
        elif (section := validated(key, value)) is not None:
            sections[key] = section
    config = Config.model_construct(**sections)
    known = {file for _, file in input_files(config)} | {config.output}
    others = [file for file in dict.fromkeys(paths) if file not in known]
    return Salvage(config, [file for file in others if file.name != PLACEHOLDER])
