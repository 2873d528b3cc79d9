"""Holds another build's surge verdicts against the native one's.

Usage: same_verdicts.py PROGRAM 'OTHER PROGRAM' FOLDER_OF_STUDIES
"""

import json
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

# In metres, as the cases themselves allow. Cavities magnify round-off.
PRESSURE_TOLERANCE = 1.0


def judged(program: str, study: Path) -> tuple[int, dict[str, Any]]:
    with tempfile.TemporaryDirectory() as folder:
        results = Path(folder) / "results.json"
        command = [*shlex.split(program), "surge", str(study), "--json", str(results)]
        status = subprocess.run(command, capture_output=True, check=False).returncode
        return status, json.loads(results.read_text())


def main() -> None:
    native, other, folder = sys.argv[1:]
    studies = sorted(Path(folder).glob("*.toml"))
    assert studies, f"{folder} has no studies"
    largest = 0.0
    for study in studies:
        (status, ours), (other_status, theirs) = judged(native, study), judged(other, study)
        assert (other_status, theirs["verdict"]) == (status, ours["verdict"]), study.name
        for extreme in ("max_pressure", "min_pressure"):
            gap = abs(ours[extreme]["value"] - theirs[extreme]["value"])
            assert gap <= PRESSURE_TOLERANCE, f"{study.name}: {extreme} differs by {gap} m"
            largest = max(largest, gap)
    print(f"{len(studies)} verdicts are the same, and the extremes are within {largest:.2g} m")


if __name__ == "__main__":
    main()
