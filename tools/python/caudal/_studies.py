"""Surge studies and design checks."""

from __future__ import annotations

import json

from . import _core
from ._errors import SimulationError, warn_of
from ._model import Model, thread_count
from ._results import Results
from ._study import Source, Study


def surge(study: Study, model: Model | None = None, *, threads: int | None = None) -> Results:
    """Simulates water hammer. The results hold what the study records, and `summary` the rest."""
    source = Source(study, model)
    series, summary, own = _core.surge(
        source.network, source.text, source.name, thread_count(threads)
    )
    diagnostics = [*source.diagnostics, *own]
    if series is None or summary is None:
        raise SimulationError(diagnostics)
    warn_of(diagnostics)
    return Results(series, json.loads(summary), diagnostics)
