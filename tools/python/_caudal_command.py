"""The `caudal` command. It stands outside the package, so as not to wait for NumPy's import."""

import os
import sys


def main() -> None:
    program = os.path.join(os.path.dirname(__file__), "caudal", "bin", "caudal")
    os.execv(program, ["caudal", *sys.argv[1:]])
