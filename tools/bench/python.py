"""Times the package against WNTR, and batches on one core against two.

    PYTHONPATH=build/python python tools/bench/python.py [wntr | scaling]

It needs `pip install wntr six`, which also brings the models Net3 and Net6. Each pair of timings is taken by turns,
and the median of each is reported.
"""

import contextlib
import importlib
import statistics
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import caudal

wntr = importlib.import_module("wntr")
MODELS = Path(str(wntr.__file__)).parent / "library/networks"


def by_turns(rounds: int, *tasks: Callable[[], Any]) -> tuple[list[float], list[float], list[Any]]:
    """Each task's seconds by the clock, its CPU seconds, and its result."""
    results = {}
    timings = []
    for _ in range(rounds):
        for task in tasks:
            clock, cpu = time.perf_counter(), time.process_time()
            results[task] = task()
            timings.append((time.perf_counter() - clock, time.process_time() - cpu))
    clocks, cpus = (
        [statistics.median(column[at :: len(tasks)]) for at in range(len(tasks))]
        for column in zip(*timings, strict=True)
    )
    return clocks, cpus, list(results.values())


def against_wntr() -> None:
    path = str(MODELS / "Net6.inp")

    def theirs() -> Any:
        model = wntr.network.WaterNetworkModel(path)
        return wntr.sim.EpanetSimulator(model).run_sim().node["pressure"]

    def ours() -> Any:
        return caudal.load(path).run().frame("pressure")

    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        clocks, cpus, (metres, psi) = by_turns(5, theirs, ours)
    difference = np.abs(psi[metres.columns].to_numpy() * 0.3048 / 0.4333 - metres.to_numpy())
    print(
        f"Net6 to a frame of pressures: WNTR {wntr.__version__} {clocks[0]:.3f} s, Caudal "
        f"{clocks[1]:.3f} s, {clocks[0] / clocks[1]:.1f} times ({cpus[0] / cpus[1]:.1f} in CPU "
        f"time); {np.mean(difference < 0.05):.2%} of pressures agree within 0.05 m"
    )


def scaling() -> None:
    for name, count, rounds in ("Net3", 1000, 15), ("Net6", 200, 3):
        draws = {"count": count, "node.*.demand_factor": {"normal": [1, 0.1]}}
        study = {"model": MODELS / f"{name}.inp", "batch": {"random": draws}}
        clocks, cpus, (one, two) = by_turns(
            rounds, *(partial(caudal.batch, study, threads=threads) for threads in (1, 2))
        )
        if not one.frame().equals(two.frame()):
            sys.exit(f"{name} gives another table on two threads")
        print(
            f"{count} scenarios of {name}: {clocks[0]:.3f} s on one thread, {clocks[1]:.3f} s on "
            f"two, {clocks[0] / clocks[1]:.2f} times (CPU {cpus[0]:.3f} s and {cpus[1]:.3f} s); "
            f"{one.statuses.count('failed')} failed"
        )


if __name__ == "__main__":
    warnings.simplefilter("ignore", UserWarning)  # Net6 has pumps that cannot always lift.
    benchmarks = {"wntr": against_wntr, "scaling": scaling}
    for chosen in sys.argv[1:] or benchmarks:
        benchmarks[chosen]()
