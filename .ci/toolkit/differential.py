"""Makes the same random edits, solves and reads in our library and in EPANET 2.3.5.

usage: differential.py OURS ORACLE FIRST_SEED LAST_SEED MODEL.inp...
"""

import contextlib
import ctypes
import sys
import tempfile
from collections import Counter
from pathlib import Path
from random import Random

from edits import Edits
from twins import CODES, Mismatch, Twins

# As a share of the largest value in the network.
HYDRAULIC_TOLERANCE = 1e-3
QUALITY_TOLERANCE = 1e-2

NODE_DATA = """ELEVATION BASEDEMAND PATTERN EMITTER INITQUAL SOURCEQUAL SOURCEPAT SOURCETYPE
    TANKLEVEL INITVOLUME MIXMODEL MIXZONEVOL TANKDIAM MINVOLUME VOLCURVE MINLEVEL MAXLEVEL
    MIXFRACTION TANK_KBULK MAXVOLUME CANOVERFLOW NODE_INCONTROL""".split()
LINK_DATA = """DIAMETER LENGTH ROUGHNESS MINORLOSS INITSTATUS INITSETTING LINKPATTERN PUMP_POWER
    PUMP_HCURVE PUMP_ECURVE PUMP_ECOST PUMP_EPAT LINK_INCONTROL GPV_CURVE PCV_CURVE LEAK_AREA
    LEAK_EXPAN VALVE_TYPE KBULK KWALL""".split()
# Copies that EPANET does not keep up to date, and that nothing uses, by the element's type.
STALE_IN_EPANET = {
    "INITSETTING": (CODES["CVPIPE"], CODES["PIPE"]),
    "TANK_KBULK": (CODES["RESERVOIR"],),
}
NODE_RESULTS = "HEAD PRESSURE DEMAND TANKVOLUME".split()
JUNCTION_FLOWS = "EMITTERFLOW LEAKAGEFLOW DEMANDFLOW FULLDEMAND DEMANDDEFICIT".split()
LINK_RESULTS = "FLOW VELOCITY HEADLOSS STATUS SETTING ENERGY PUMP_EFFIC PUMP_STATE".split()


def read_data(edits: Edits) -> None:
    call = edits.call
    for kind, properties in ("node", NODE_DATA), ("link", LINK_DATA):
        for index in (edits.any_of(kind.upper()) for _ in range(4)):
            call(f"get{kind}index", edits.id_of(kind, index))
            kind_code = edits.get(f"get{kind}type", index)
            call("gettag", kind.upper(), index)
            call("getresultindex", kind.upper(), index)
            for what in properties:
                if kind_code not in STALE_IN_EPANET.get(what, ()):
                    call(f"get{kind}value", index, what)
    node, link, which = edits.any_of("NODE"), edits.any_of("LINK"), edits.random.randint(1, 2)
    for name in "getcoord", "getnumdemands":
        call(name, node)
    for name in "getbasedemand", "getdemandpattern", "getdemandname":
        call(name, node, which)
    call("getlinknodes", link)
    call("getvertex", link, which)
    call("getaveragepatternvalue", edits.any_of("PAT"))
    call("getcurvevalue", edits.any_of("CURVE"), which)
    for name in "getcontrol", "getcontrolenabled":
        call(name, edits.any_of("CONTROL"))
    rule = edits.any_of("RULE")
    call("getrule", rule)
    for name in "getpremise", "getthenaction", "getelseaction":
        call(name, rule, which)
    call("getoption", edits.random.randint(0, 26))
    call("gettimeparam", edits.random.randint(0, 8))
    call("getdemandmodel")
    call("getqualinfo")


def compare_hydraulics(twins: Twins) -> None:
    for what in NODE_RESULTS:
        twins.compare("node", what, HYDRAULIC_TOLERANCE)
    for what in LINK_RESULTS:
        twins.compare("link", what, HYDRAULIC_TOLERANCE)
    flow = max(map(abs, twins.oracle.column("link", "FLOW")))
    for what in JUNCTION_FLOWS:
        twins.compare("junction", what, HYDRAULIC_TOLERANCE, flow)
    twins.compare("link", "LINK_LEAKAGE", HYDRAULIC_TOLERANCE, flow)


def compare_quality(twins: Twins) -> None:
    twins.compare("node", "QUALITY", QUALITY_TOLERANCE)
    twins.compare("link", "LINKQUAL", QUALITY_TOLERANCE)


def step_through(edits: Edits) -> None:
    twins, call = edits.twins, edits.call
    call("openH")
    call("initH", "SAVE_AND_INIT")
    call("addnode", "late", "JUNCTION")
    while True:
        call("runH")
        compare_hydraulics(twins)
        call("timetonextevent")
        step = twins.get("nextH")
        call("gettimeparam", "HTIME")
        if step == 0:
            break
        if edits.random.random() < 0.3:
            edits.random.choice(edits.of_values())()
    call("closeH")


def step_with_quality(edits: Edits) -> None:
    """Beside open hydraulics, EPANET lets a rule close a link a step early for water quality.

    So where there are rules, it works from saved hydraulics.
    """
    twins, call = edits.twins, edits.call
    open_ones = [twins.ours] if edits.count("RULE") else [twins.ours, twins.oracle]
    twins.oracle.call("solveH")
    for project in open_ones:
        project.call("openH")
        project.call("initH", "INITFLOW")
    call("openQ")
    call("initQ", "NOSAVE")
    step = 1
    while step > 0:
        for project in open_ones:
            project.call("runH")
        call("runQ")
        compare_quality(twins)
        for project in open_ones:
            project.call("nextH")
        step = twins.get("nextQ")
    call("closeQ")
    call("closeH")


def solve_whole(edits: Edits) -> None:
    twins, call = edits.twins, edits.call
    call("solveH")
    compare_hydraulics(twins)
    if twins.get("gettimeparam", "DURATION") > 0 and edits.random.random() < 0.5:
        call("openQ")
        call("initQ", "NOSAVE")
        call("runQ")
        while twins.get("stepQ") > 0:
            call("runQ")
        call("closeQ")
    else:
        call("solveQ")
        call("gettimeparam", "PERIODS")
        call("report")
    twins.compare("node", "QUALITY", QUALITY_TOLERANCE)


def play(twins: Twins, model: Path, random: Random) -> int:
    """Returns the number of runs."""
    twins.ours.call("open", str(model), "ours.rpt", "ours.out")
    twins.oracle.call("open", str(model), "oracle.rpt", "oracle.out")
    twins.call("setoption", "ACCURACY", 1e-6)
    twins.call("setoption", "TRIALS", 200)
    if twins.get("getqualtype") == CODES["NONE"]:
        source = twins.get("getnodeid", 1).decode()
        twins.call("setqualtype", random.choice(["CHEM", "AGE", "TRACE"]), "Salt", "mg/L", source)
    twins.call("setoption", "TOLERANCE", 1e-4)
    twins.call("settimeparam", "DURATION", random.choice([0, 3, 6]) * 3600)
    for name in "runH", "nextH", "openQ", "runQ", "saveH", "report":
        twins.call(name)
    edits = Edits(twins, random)
    runs = 0
    for _ in range(60):
        chance = random.random()
        if chance < 0.6:
            random.choice(edits.of_any_kind())()
        elif chance < 0.88:
            read_data(edits)
        else:
            random.choice([step_through, step_with_quality, solve_whole])(edits)
            runs += 1
    return runs


def main() -> None:
    ours, oracle = (ctypes.CDLL(str(Path(path).resolve())) for path in sys.argv[1:3])
    models = [Path(path).resolve() for path in sys.argv[5:]]
    tally: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for seed in range(int(sys.argv[3]), int(sys.argv[4]) + 1):
            twins = Twins(ours, oracle)
            model = models[seed % len(models)]
            try:
                tally["runs"] += play(twins, model, Random(seed))
            except Mismatch as mismatch:
                tally["failures"] += 1
                print(f"seed {seed}, {model.name}: {mismatch}, after {twins.history[-3:]}")
            twins.both("deleteproject")
            tally.update(sequences=1, calls=twins.calls, values=twins.values)
    print(", ".join(f"{count} {what}" for what, count in tally.items()))
    sys.exit(1 if tally["failures"] else 0)


if __name__ == "__main__":
    main()
