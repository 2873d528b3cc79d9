"""Problems, as data and as exceptions."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from ._results import Results

_MOST_LINES = 10


@dataclass(frozen=True)
class Diagnostic:
    """One problem. Programs may rely on its code, but not on the words of its message."""

    code: str
    severity: Literal["note", "warning", "error"]
    message: str
    element: str | None = None
    file: str | None = None
    line: int | None = None
    time: int | None = None  # When it first arose in a run.
    steps: int = 0  # In how many steps it arose.

    def __str__(self) -> str:
        parts = [f"{self.file}:{self.line}" if self.file and self.line else self.file]
        if self.time is not None:
            parts.append(f"at {self.time // 3600}:{self.time // 60 % 60:02}:{self.time % 60:02}")
        text = ": ".join(part for part in (*parts, self.message) if part)
        return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _listed(diagnostics: Iterable[Diagnostic], severity: str) -> str:
    chosen = [each for each in diagnostics if each.severity == severity]
    lines = [str(each) for each in chosen[:_MOST_LINES]]
    if len(chosen) > _MOST_LINES:
        lines.append(f"and {len(chosen) - _MOST_LINES} more")
    return "\n".join(lines)


class Error(Exception):
    """Its message lists the errors among its diagnostics."""

    def __init__(self, diagnostics: Sequence[Diagnostic]) -> None:
        super().__init__(_listed(diagnostics, "error"))
        self.diagnostics = tuple(diagnostics)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.diagnostics,), self.__dict__


class InputError(Error, ValueError):
    """A model, a study or an edit was refused."""


class SimulationError(Error):
    """A simulation could not go on. After a run, `results` holds the periods up to then."""

    results: Results | None = None


class ModelWarning(UserWarning):
    """There is an answer, but also something to know before trusting it."""


def warn_of(diagnostics: Iterable[Diagnostic]) -> None:
    """Gives one warning, at the line that called the public function that calls this."""
    if text := _listed(diagnostics, "warning"):
        warnings.warn(text, ModelWarning, stacklevel=3)
