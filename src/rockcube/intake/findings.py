"""What a check has understood so far, and the problems that it has met."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import ParamSpec, TypeVar

from rockcube.messages import InputError

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


@dataclass
class Findings:
    facts: list[str] = field(default_factory=list)
    problems: list[InputError] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    sampled: list[Path] = field(default_factory=list)
    """The files of whose headers only a sample was read."""

    def attempt(
        self, step: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Result | None:
        """The result of a step; or None, with its problem recorded unless its file has one."""
        try:
            return step(*args, **kwargs)
        except InputError as error:
            self.add(error)
            return None

    def add(self, error: InputError) -> None:
        is_file = Path(error.subject).is_absolute()
        if not any(
            known.subject == error.subject and (is_file or known.cause == error.cause)
            for known in self.problems
        ):
            self.problems.append(error)
