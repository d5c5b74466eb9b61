"""What every section of the configuration shares."""

import difflib
import os
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationInfo, model_validator


class Section(BaseModel):
    """A group of keys. The docstring under a key is its entry in the manual."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        use_attribute_docstrings=True,
        defer_build=True,
    )

    @model_validator(mode="before")
    @classmethod
    def refuse_unknown_keys(cls, keys: Any) -> Any:
        if not isinstance(keys, dict):
            return keys
        unknown = [cls._describe_unknown(str(key)) for key in keys if key not in cls.model_fields]
        if unknown:
            raise ValueError("; ".join(unknown))
        # A key with nothing after it, as when its lines are commented out, takes its default.
        return {key: value for key, value in keys.items() if value is not None}

    @classmethod
    def _describe_unknown(cls, key: str) -> str:
        nearest = difflib.get_close_matches(key.lower(), cls.model_fields, n=1, cutoff=0.5)
        if nearest:
            return f"unknown key '{key}' (did you mean '{nearest[0]}'?)"
        return f"unknown key '{key}' (the keys here are {', '.join(cls.model_fields)})"


def _beside_configuration(path: Path, info: ValidationInfo) -> Path:
    folder = Path((info.context or {}).get("folder", "."))
    as_written = folder / os.path.expanduser(path)  # noqa: PTH111 (Path raises on '~name')
    from_windows = folder / str(path).replace("\\", "/")
    chosen = from_windows if not os.path.exists(as_written) else as_written  # noqa: PTH110
    return chosen.absolute()


InputPath = Annotated[Path, AfterValidator(_beside_configuration)]
"""A file of the user's, relative to the configuration file."""
