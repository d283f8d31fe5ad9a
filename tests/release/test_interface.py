"""Every name that release 1.0.0 offered is still there. New arguments and columns come after the old ones.

stored/interface.json was listed from that release, and is never renewed.
"""

import csv
import inspect
import json
import re
import shutil
import tomllib
from pathlib import Path

import pytest
from support import airline, run

import tramoseats
from tramoseats.cli import programs
from tramoseats.cli.main import main
from tramoseats.parameters.settings import Settings
from tramoseats.parameters.table import RegSettings

STORED = Path(__file__).parent / "stored"
RELEASED = json.loads((STORED / "interface.json").read_text())
COLUMN_HEADING = re.compile(r"\s*(n\s+title|date)\s", re.IGNORECASE)


def assert_begins_with(names, released):
    assert list(names)[: len(released)] == released


def command_named(name):
    program, _, subcommand = name.partition(" ")
    if subcommand:
        return main.get_command(None, subcommand)
    return main if program == "tramoseats" else getattr(programs, program)


@pytest.mark.parametrize("name", RELEASED["commands"])
def test_a_command_keeps_its_options_and_their_choices(name):
    options = {flag: each for each in command_named(name).params for flag in each.opts + each.secondary_opts}
    for flag, choices in RELEASED["commands"][name].items():
        assert set(choices) <= set(getattr(options[flag].type, "choices", choices))


def test_every_command_is_installed():
    scripts = tomllib.loads((STORED.parents[2] / "pyproject.toml").read_text())["project"]["scripts"]
    assert {name.split()[0] for name in RELEASED["commands"]} <= scripts.keys()


def test_the_namelists_keep_their_names():
    assert set(RELEASED["input"]) <= Settings.parameters.keys()
    assert set(RELEASED["reg"]) <= RegSettings.parameters.keys()


def test_the_exported_names_stay():
    assert set(RELEASED["exported"]) <= set(tramoseats.__all__)
    assert all(callable(getattr(tramoseats, name)) for name in RELEASED["exported"])


@pytest.mark.parametrize("name", RELEASED["arguments"])
def test_a_function_keeps_its_arguments(name):
    released = dict(RELEASED["arguments"][name])
    arguments = {each.name: each.kind.name for each in inspect.signature(getattr(tramoseats, name)).parameters.values()}
    assert_begins_with(arguments, [each for each, kind in released.items() if kind == "POSITIONAL_OR_KEYWORD"])
    assert {each for each, kind in released.items() if kind == "KEYWORD_ONLY"} <= arguments.keys()
    assert "VAR_KEYWORD" in arguments.values()


def test_a_result_keeps_its_attributes():
    result = tramoseats.adjust(airline()[:96], (1949, 1), 12, outliers=[(29, "AO")])
    assert set(RELEASED["result"]) <= set(dir(result))
    assert set(RELEASED["model"]) <= set(dir(result.model))
    assert_begins_with(result.outliers[0]._fields, RELEASED["outlier"])
    assert_begins_with(result.decisions[0]._fields, RELEASED["decision"])
    assert_begins_with(result.diagnostics, RELEASED["diagnostics"])
    assert_begins_with(result.to_frame().columns, RELEASED["frame"])


def heads(path):
    return next(csv.reader(Path(path).read_text().splitlines()))


def test_the_csv_files_keep_their_columns(folder):
    shutil.copytree(STORED, folder, dirs_exist_ok=True)
    run("tramoseats adjust batch.deck -o first.csv")
    run("tramoseats adjust batch.deck --models models.json --refresh fixed -o again.csv")
    assert_begins_with(heads("first.csv"), RELEASED["components"])
    assert_begins_with(heads("first.summary.csv"), RELEASED["summary"])
    assert_begins_with(heads("again.summary.csv"), RELEASED["summary with revisions"])


def test_the_programs_keep_their_files_and_columns():
    shutil.copy(STORED / "single.deck", "serie")
    run("tramo_942")
    run("seats_942 -i seats.itr")
    assert [name for name in RELEASED["files"] if not Path(name).is_file()] == []
    for name, released in RELEASED["headings"].items():
        lines = Path("output", name).read_text("latin-1").splitlines()
        assert_begins_with([line for line in lines if COLUMN_HEADING.match(line)][-1].split(), released.split())
