import shutil

import pytest
from support import EXAMPLES


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """A working folder that holds the examples."""
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("TRAMOSEATS_RELEASE", raising=False)
    return tmp_path
