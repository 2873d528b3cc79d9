"""Checks `caudal surge` against outside results, and that every public model holds still.

Usage: surge_references.py CAUDAL SHARED_FOLDER
"""

import csv
import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

FOOT = 0.3048

# What is measured, its error and the tolerance.
Finding = tuple[str, float, float]
Columns = dict[str, list[float]]

ADELAIDE_MODEL = """[JUNCTIONS]
Valve 2.03 0.537034
[RESERVOIRS]
Tank 22
[PIPES]
Copper Tank Valve 37.23 22.1 0.0015
[OPTIONS]
Units LPS
Headloss D-W
"""


def columns_of(path: Path) -> Columns:
    with path.open() as file:
        rows = list(csv.DictReader(file))
    return {name: [float(row[name]) for row in rows] for name in rows[0]}


def heads_of(caudal: str, folder: Path, model: Path, study: str) -> Columns:
    path = folder / "study.toml"
    path.write_text(f"model = '{model}'\n{study}")
    subprocess.run([caudal, "surge", path, "--csv", folder], check=True, capture_output=True)
    return columns_of(folder / "heads.csv")


def tnet0(caudal: str, shared: Path, folder: Path) -> Iterator[Finding]:
    study = """duration = '60 s'
        time_step = '0.1 s'
        defaults.wave_speed = '1200 m/s'
        event = {outlet = '4', opening = [[0, 1], [2, 0]]}
        record.nodes = ['3', '2']"""
    ours = heads_of(caudal, folder, shared / "tnet0/Tnet0.inp", study)
    theirs = columns_of(shared / "tnet0/hammer_traces.csv")
    for node, column in (("3", "head_valve_m"), ("2", "head_junction2_m")):
        error = max(abs(a - b) for a, b in zip(ours[node], theirs[column]))
        yield f"TNET0 node {node}, largest error in m", error, 0.05


def tnet3(caudal: str, shared: Path, folder: Path) -> Iterator[Finding]:
    theirs = columns_of(shared / "tnet3/hammer_pump_stop.csv")
    # This column starts at 293.8 m, which is EPANET's steady head at 416-A, on the other side of
    # the valve. At 416-B it is 291.1 m.
    theirs["416-A"] = theirs.pop("416-B")
    # HAMMER itself drifts at JUNCTION-45.
    nodes = [name for name in theirs if name not in ("Time", "JUNCTION-45")]
    study = f"""duration = '20 s'
        time_step = '5 ms'
        defaults.wave_speed = '1200 m/s'
        event = {{pump = 'PUMP-172', speed = [[0, 1], [1, 0]]}}
        record.nodes = {nodes}"""
    ours = heads_of(caudal, folder, shared / "tnet3/TNET3.inp", study)
    for node in nodes:
        squares = [(a * FOOT - b) ** 2 for a, b in zip(ours[node], theirs[node])]
        yield f"TNET3 {node}, RMS error in m", math.sqrt(sum(squares) / len(squares)), 1.5


def adelaide(caudal: str, _shared: Path, folder: Path) -> Iterator[Finding]:
    """Bergant and Simpson's column separation, in absolute kPa."""
    model = folder / "adelaide.inp"
    model.write_text(ADELAIDE_MODEL)
    study = """duration = '0.9 s'
        pipe.Copper = {wave_speed = '1319 m/s', profile = [[0, 0]]}
        event = {outlet = 'Valve', opening = [[0, 1], [0.009, 0]]}
        record.nodes = ['Valve']"""
    ours = heads_of(caudal, folder, model, study)
    trace = [(t, 9.79 * (h - 2.03) + 101.3) for t, h in zip(ours["time"], ours["Valve"])]
    # A collapse is a rise through 1,000 kPa after a tenth of a second or more below it.
    high = [t for t, pressure in trace if pressure > 1000]
    collapses = [after for before, after in zip(high, high[1:]) if after - before > 0.1]
    first = max(p for t, p in trace if t < collapses[0])
    second = max(p for t, p in trace if collapses[0] <= t < collapses[1])
    for name, value, measured, tolerance in (
        ("first peak", first, 2102, 3),
        ("second peak", second, 2035, 12),
        ("first collapse", collapses[0], 0.388, 8),
        ("second collapse", collapses[1], 0.730, 8),
    ):
        yield f"Adelaide {name} {value:.4g}, error in %", 100 * abs(value / measured - 1), tolerance


def hold(caudal: str, networks: Path, folder: Path) -> Iterator[Finding]:
    models = sorted([*networks.glob("parity/*.inp"), *networks.glob("speed/*.inp")])
    flags = ["--duration", "10s", "--time-step", "10ms", "--wave-speed", "1000m/s"]
    moves = {}
    for model in models:
        path = folder / "hold.json"
        command = [caudal, "surge", str(model), *flags, "--json", str(path)]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
        if run.returncode == 0:
            result = json.loads(path.read_text())
            size = FOOT if result["units"]["head"] == "ft" else 1
            moves[model.name] = 1000 * size * result["max_head_change"]
        elif "below the vapour pressure" in run.stderr:
            print(f"refused  {model.name}: below vapour pressure")
        else:
            yield f"{model.name}: {run.stderr}", math.inf, 1
    worst = max(moves, key=lambda name: moves[name])
    yield f"{len(moves)} models with no event, largest move in mm ({worst})", moves[worst], 1


def main() -> int:
    caudal, shared = sys.argv[1], Path(sys.argv[2]).resolve()
    misses = 0
    with tempfile.TemporaryDirectory() as folder:
        for check, part in (
            (tnet0, "surge"),
            (tnet3, "surge"),
            (adelaide, "surge"),
            (hold, "networks"),
        ):
            for name, error, tolerance in check(caudal, shared / part, Path(folder)):
                verdict = "ok" if error <= tolerance else "MISSED"
                print(f"{verdict:8} {name}: {error:.3g} (limit {tolerance})", flush=True)
                misses += verdict != "ok"
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
