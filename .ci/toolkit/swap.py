"""Runs Net3 and Net6 through WNTR and EPyT with their own library and with ours.

usage: swap.py OURS ORACLE
"""

import contextlib
import shutil
import sys
import tempfile
import warnings
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
import wntr  # type: ignore[import-untyped]
from epyt import epanet  # type: ignore[import-untyped]
from epyt.src import epanetapi  # type: ignore[import-untyped]

Results = dict[str, Any]

# A value agrees if it is within this share of its quantity's largest.
TOLERANCE = 1e-3
LEAST_AGREEING = 0.999


def run_wntr(model: Path, library: str | None) -> Results:
    with patch.object(wntr.epanet.toolkit, "libepanet", library or wntr.epanet.toolkit.libepanet):
        results = wntr.sim.EpanetSimulator(wntr.network.WaterNetworkModel(str(model))).run_sim()
    tables = {name: results.node[name] for name in ("head", "pressure", "demand", "quality")}
    tables |= {name: results.link[name] for name in ("flowrate", "velocity", "status")}
    return {name: table.to_numpy() for name, table in tables.items()}


def run_epyt(model: Path, library: str | None) -> Results:
    with patch.object(epanetapi, "_DEFAULT_LIB_PATH", library or epanetapi._DEFAULT_LIB_PATH):
        network = epanet(str(model), display_msg=False, display_warnings=False)
    if library is not None and Path(network.api.LibEPANET) != Path(library):
        sys.exit("EPyT did not load the library that it was given")
    stepped = network.getComputedHydraulicTimeSeries(["time", "head", "flow"])
    whole = network.getComputedTimeSeries()
    network.unload()
    on_the_hour = np.asarray(stepped.Time).ravel() % 3600 == 0
    return {
        "stepped head": np.asarray(stepped.Head)[on_the_hour],
        "stepped flow": np.asarray(stepped.Flow)[on_the_hour],
        **{name: getattr(whole, name) for name in ("Pressure", "Demand", "Flow", "NodeQuality")},
    }


def share_agreeing(results: Results, stock: Results) -> dict[str, float]:
    shares = {}
    for name in stock:
        theirs, mine = np.asarray(stock[name], float), np.asarray(results[name], float)
        if theirs.shape != mine.shape or theirs.size == 0:
            sys.exit(f"{name} has the shape {mine.shape}, not {theirs.shape}")
        shares[name] = float(np.mean(np.abs(mine - theirs) <= TOLERANCE * np.abs(theirs).max()))
    return shares


def report(label: str, shares: dict[str, float]) -> bool:
    print(f"{label}: " + ", ".join(f"{name} {share:.3%}" for name, share in shares.items()))
    return min(shares.values()) >= LEAST_AGREEING


def check_wntr(model: Path, ours: str, oracle: str) -> bool:
    """WNTR comes with EPANET 2.2. Where 2.3.5 departs from that, we must follow 2.3.5."""
    stock, mine = run_wntr(model, None), run_wntr(model, ours)
    if "C A U D A L" not in Path("temp.rpt").read_text():
        sys.exit("WNTR did not load the library that it was given")
    if report(f"WNTR, {model.stem}, ours against stock", share_agreeing(mine, stock)):
        return True
    newer = run_wntr(model, oracle)
    return not report("  EPANET 2.3.5 against stock", share_agreeing(newer, stock)) and report(
        "  ours against EPANET 2.3.5", share_agreeing(mine, newer)
    )


def check_epyt(model: Path, ours: str) -> bool:
    shares = share_agreeing(run_epyt(model, ours), run_epyt(model, None))
    return report(f"EPyT, {model.stem}, ours against stock", shares)


def main() -> None:
    ours, oracle = (str(Path(path).resolve()) for path in sys.argv[1:3])
    warnings.simplefilter("ignore", UserWarning)  # Net6 has pumps that cannot always lift.
    passed = []
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name in "Net3.inp", "Net6.inp":
            model = Path(
                shutil.copy(Path(wntr.__file__).parent / "library/networks" / name, folder)
            )
            passed += [check_wntr(model, ours, oracle), check_epyt(model, ours)]
    sys.exit(0 if all(passed) else 1)


if __name__ == "__main__":
    main()
