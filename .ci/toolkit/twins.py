"""One project in each of two libraries, called in step and compared."""

import ctypes
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

INCLUDE = Path(__file__).resolve().parents[2] / "tools/toolkit/include"
CODES = {
    name: int(value)
    for name, value in re.findall(r"EN_(\w+) = (\d+)", (INCLUDE / "epanet2_enums.h").read_text())
}
PARAMETERS = {
    name: [" ".join(each.split()[:-1]) for each in parameters.split(",")[1:]]
    for name, parameters in re.findall(
        r"EN_(\w+)\((EN_Project project[^;]*)\);", (INCLUDE / "epanet2_2.h").read_text()
    )
}
SCALARS: dict[str, Any] = {"int": ctypes.c_int, "long": ctypes.c_long, "double": ctypes.c_double}

# Data differ only by the rounding of units.
DATA_TOLERANCE = 1e-9

Argument = int | float | str | Sequence[float]


class Mismatch(Exception):
    """The libraries disagree."""


class Project:
    def __init__(self, library: ctypes.CDLL) -> None:
        self.library = library
        self.handle = ctypes.c_void_p()
        library.EN_createproject(ctypes.byref(self.handle))

    def call(self, name: str, *given: Argument) -> tuple[int, list[Any]]:
        """The code, and the outputs. These are the pointers beyond the arguments given."""
        arguments: list[Any] = []
        outputs: list[Any] = []
        for at, kind in enumerate(PARAMETERS[name]):
            value = given[at] if at < len(given) else None
            if kind.endswith("char*"):
                arguments.append(ctypes.create_string_buffer(str(value or "").encode(), 1024))
                outputs += arguments[-1:] if value is None else []
            elif isinstance(value, list):
                arguments.append((ctypes.c_double * len(value))(*value))
            elif kind.endswith("*"):
                outputs.append(SCALARS[kind[:-1]](value or 0))
                arguments.append(ctypes.byref(outputs[-1]))
            else:
                arguments.append(SCALARS[kind](CODES[value] if isinstance(value, str) else value))
        code = getattr(self.library, "EN_" + name)(self.handle, *arguments)
        return code, [output.value for output in outputs]

    def column(self, kind: str, what: str) -> list[float]:
        """A property of every node, junction or link."""
        if kind == "junction":
            return self.column("node", what)[: -self.call("getcount", "TANKCOUNT")[1][0]]
        values = (ctypes.c_double * self.call("getcount", kind.upper() + "COUNT")[1][0])()
        getattr(self.library, f"EN_get{kind}values")(self.handle, CODES[what], values)
        return list(values)


class Twins:
    def __init__(self, ours: ctypes.CDLL, oracle: ctypes.CDLL) -> None:
        self.ours = Project(ours)
        self.oracle = Project(oracle)
        self.history: list[str] = []
        self.calls = 0
        self.values = 0

    def both(self, name: str, *given: Argument) -> list[tuple[int, list[Any]]]:
        """Calls both libraries, and compares nothing."""
        self.calls += 1
        if not name.startswith("get"):
            self.history.append(f"{name}{given}")
        return [project.call(name, *given) for project in (self.ours, self.oracle)]

    def call(self, name: str, *given: Argument) -> list[Any] | None:
        """Requires the same code and outputs. Returns the outputs, or None after an error."""
        (code, ours), (oracle_code, theirs) = self.both(name, *given)
        if code != oracle_code:
            raise Mismatch(f"{name}{given} gives code {code}, not {oracle_code}")
        if code > 100:
            return None
        self.values += len(ours)
        for mine, other in zip(ours, theirs, strict=True):
            if mine != other and not (
                isinstance(mine, float)
                and math.isclose(mine, other, rel_tol=DATA_TOLERANCE, abs_tol=DATA_TOLERANCE)
            ):
                raise Mismatch(f"{name}{given} gives {ours}, not {theirs}")
        return theirs

    def get(self, name: str, *given: Argument) -> Any:
        """The first output of a call that must succeed."""
        outputs = self.call(name, *given)
        if outputs is None:
            raise Mismatch(f"{name}{given} fails in both libraries")
        return outputs[0]

    def compare(self, kind: str, what: str, tolerance: float, least_scale: float = 1.0) -> None:
        """Requires a result to agree everywhere, within a share of its largest value."""
        ours, theirs = self.ours.column(kind, what), self.oracle.column(kind, what)
        limit = tolerance * max(least_scale, *map(abs, theirs))
        self.calls += 1
        self.values += len(ours)
        for index, (mine, other) in enumerate(zip(ours, theirs, strict=True), start=1):
            if not abs(mine - other) <= limit:
                raise Mismatch(f"{what} of {kind} {index} is {mine}, not {other}")
