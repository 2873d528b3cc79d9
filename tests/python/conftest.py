import shutil
from pathlib import Path

import pytest

import caudal

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test works in a copy of the example models, with the command on its path."""
    shutil.copytree(ROOT / "networks", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(caudal.__file__).parent / "bin"), prepend=":")
    return tmp_path


@pytest.fixture
def town():
    return caudal.load("town.inp")


@pytest.fixture
def line():
    """A reservoir, one pipe and one demand."""
    model = caudal.Model("LPS")
    model.add_reservoir("R", head=50)
    model.add_junction("J", elevation=10, demand=20)
    model.add_pipe("P", "R", "J", length=1000, diameter=200, roughness=100)
    return model
