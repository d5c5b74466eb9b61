"""From a configuration file to a validated `Config`, or to a list of what is wrong with it."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from rockcube.config.main import Config
from rockcube.formats.settings import read_settings
from rockcube.messages import InputError


def load_config(path: Path, output: Path | None = None) -> Config:
    """Read and validate a configuration. Its paths become absolute, relative to the file."""
    overrides = {"output": output.absolute()} if output else {}
    return validate_config(read_settings(path) | overrides, path)


def validate_config(settings: Mapping[str, Any], path: Path) -> Config:
    try:
        return Config.model_validate(dict(settings), context={"folder": path.absolute().parent})
    except ValidationError as error:
        problems = list(dict.fromkeys(_describe(problem) for problem in error.errors()))
        cause = problems[0] if len(problems) == 1 else "\n  - ".join(["", *problems])
        raise InputError(path, cause, "correct it; docs/configuration.md lists every key") from None


def input_files(settings: Any, key: str = "") -> Iterator[tuple[str, Path]]:
    """Every file named in a configuration, or in a part of one, with its key."""
    if isinstance(settings, Path):
        if key != "output":
            yield key, settings
    elif isinstance(settings, BaseModel | dict):
        for name, value in dict(settings).items():
            yield from input_files(value, f"{key}.{name}" if key else name)
    elif isinstance(settings, list | tuple):
        for number, value in enumerate(settings):
            yield from input_files(value, f"{key}[{number}]")


def _describe(problem: Mapping[str, Any]) -> str:
    # Pydantic adds the name of each type that it tried to the location.
    parts = [p for p in problem["loc"] if isinstance(p, int) or (p.isidentifier() and p != "float")]
    key = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in parts)[1:]
    message = problem["msg"].removeprefix("Value error, ")
    if problem["type"] == "missing":
        message = "it is required"
    elif problem["type"] == "model_type":
        message = f"it should hold keys, not {str(problem['input'])[:60]!r}"
    elif problem["type"] != "value_error":
        message = f"{message[0].lower()}{message[1:]}, not {str(problem['input'])[:60]!r}"
    return f"{key}: {message}" if key else message
