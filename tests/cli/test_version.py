import pytest
from support import run

import tramoseats
from tramoseats.kernels import roots


@pytest.mark.parametrize(
    ("command", "name"),
    [
        ("tramo", "tramo (tramoseats)"),
        ("seats", "seats (tramoseats)"),
        ("tramo_942", "tramo (tramoseats)"),
        ("seats_942", "seats (tramoseats)"),
        ("tramoseats", "tramoseats"),
    ],
)
def test_the_version_says_whether_the_kernels_are_compiled(command, name):
    state = "uncompiled" if roots.__file__.endswith(".py") else "compiled"
    lines = run(f"{command} --version").stdout.splitlines()
    assert lines == [f"{name}, version {tramoseats.__version__}", f"kernels: {state}"]
