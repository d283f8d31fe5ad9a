"""Every file of each case against the stored one. `make snapshots` renews them."""

import os
import re
from pathlib import Path

import openpyxl
import pytest
from snapshots.cases import CASES
from snapshots.comparison import differences, same_line
from support import run

from tramoseats import __version__

STORED = Path(__file__).parent / "stored"
FILE_MARK = re.compile(r"^==> (.+) <==\n", re.MULTILINE)
CLOCK = re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d")
CURVE = re.compile(r' d="M[^"]*"')  # whole numbers, which another processor may round the other way


def workbook_text(path):
    lines = []
    for sheet in openpyxl.load_workbook(path):
        lines += [f"[{sheet.title}]", *(",".join(map(str, row)) for row in sheet.values)]
    return "\n".join(lines)


def comparable_text(path):
    text = workbook_text(path) if path.suffix == ".xlsx" else path.read_bytes().decode("latin-1")
    text = text.replace("\r", "<CR>").replace(__version__, "#.#.#")
    return CURVE.sub(" <curve>", CLOCK.sub("<clock>", text))


def written_files(case):
    for name, text in case.inputs.items():
        Path(name).write_text(text)
    inputs = set(Path().rglob("*"))
    for command in case.commands:
        run(command, case.status)
    results = [path for path in set(Path().rglob("*")) - inputs if path.is_file() and not path.name.startswith(".")]
    return {path.as_posix(): comparable_text(path) for path in sorted(results)}


def store(files, path):
    path.write_text("".join(f"==> {name} <==\n{text}\n" for name, text in files.items()), "utf-8")


def stored_files(path):
    _, *parts = FILE_MARK.split(path.read_text("utf-8"))
    return {name: text.removesuffix("\n") for name, text in zip(parts[::2], parts[1::2], strict=True)}


def changes(stored, written):
    found = [f"{name} is not written" for name in stored if name not in written]
    found += [f"{name} is new" for name in written if name not in stored]
    for name, text in written.items():
        found += differences(name, stored.get(name, text), text)
    return found


@pytest.mark.parametrize("name", CASES)
def test_every_file_is_as_stored(name):
    written, path = written_files(CASES[name]), STORED / f"{name}.txt"
    found = changes(stored_files(path) if path.exists() else {}, written)
    if found and os.environ.get("RENEW_SNAPSHOTS"):
        store(written, path)
        found = changes(stored_files(path), written)
    if found:
        pytest.fail("\n".join(found), pytrace=False)


@pytest.mark.parametrize(
    ("written", "same"),
    [
        ("  TH   -0.4019    0.1234E-17", True),
        ("  TH   -0.4018   -0.0000    ", True),
        ("  TH   -0.4020    0.1234E-17", False),
        ("  TH    0.4018    0.1234E-17", False),
        ("  TH  -0.4018     0.1234E-17", False),
        ("  TH  -0.40180    0.1234E-17", False),
        (" BTH   -0.4018    0.1234E-17", False),
        ("  TH   -0.4018    0.1234E-07", False),
    ],
)
def test_only_a_last_digit_or_rounding_noise_may_differ(written, same):
    assert same_line("  TH   -0.4018    0.1234E-17", written, fixed_width=True) == same
