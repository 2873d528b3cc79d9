"""Prints the path of the EPANET library in the owa-epanet package, if it is version 2.3.5."""

import ctypes
import sys
from importlib.metadata import files

WANTED_VERSION = 20305


def main() -> None:
    for file in files("owa-epanet") or []:
        if file.name == "libepanet2.so":
            path = str(file.locate())
            version = ctypes.c_int()
            ctypes.CDLL(path).ENgetversion(ctypes.byref(version))
            if version.value == WANTED_VERSION:
                print(path)
                return
    sys.exit(f"owa-epanet holds no EPANET library of version {WANTED_VERSION}")


if __name__ == "__main__":
    main()
