"""What users stored with release 1.0.0 opens whole, and gives the figures that it gave then.

That release wrote every file in stored/ but the two decks that it read, single.deck and batch.deck. They are never renewed.
A .cmp file holds what its `seats` made of the file with the same stem.
"""

import csv
import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from support import run

STORED = Path(__file__).parent / "stored"
SAME_MODEL = 1e-6  # relative difference in a component
ESTIMATED_AGAIN = 1e-4


@pytest.fixture(autouse=True)
def stored_files(folder):
    shutil.copytree(STORED, folder, dirs_exist_ok=True)


def components(path):
    """Of a .cmp file: its titles, and its first three columns."""
    lines = Path(path).read_text().splitlines()
    titles = [line for line in lines if not line.startswith(" ")]
    rows = [line.split()[:3] for line in lines if line.startswith(" ") and "TREND" not in line]
    return titles, np.array(rows, dtype=float)


def assert_same_components(written, stored, tolerance):
    titles, values = components(written)
    stored_titles, stored_values = components(stored)
    assert titles == stored_titles
    np.testing.assert_allclose(values, stored_values, rtol=tolerance)


def assert_same_table(written, stored, tolerance):
    rows, stored_rows = (list(csv.DictReader(Path(path).read_text().splitlines())) for path in (written, stored))
    for name in ("title", "date", "kind"):
        assert [row[name] for row in rows] == [row[name] for row in stored_rows]
    for name in ("adjusted", "trend", "calendar_adjusted", "linearized"):
        figures, stored_figures = ([float(row[name]) for row in table] for table in (rows, stored_rows))
        np.testing.assert_allclose(figures, stored_figures, rtol=tolerance, err_msg=name)


@pytest.mark.parametrize("name", ["single-1997", "single-942", "batch-1997", "batch-942"])
def test_a_hand_over_gives_the_same_components(name):
    run(f"seats -i {name}.itr -OF now")
    assert_same_components("OUTPUT/now.cmp", f"{name}.cmp", SAME_MODEL)


@pytest.mark.parametrize(
    ("deck", "release", "stored"),
    [
        ("batch.deck", "1997", "batch-1997.cmp"),
        ("single.deck", "942", "single-942.cmp"),
        ("exported.deck", "942", "exported.cmp"),
    ],
)
def test_a_deck_gives_the_same_components(deck, release, stored):
    run(f"tramo --release {release} -i {deck} -o out")
    run("seats -i seats.itr -o out -OF now")
    assert_same_components("out/now.cmp", stored, ESTIMATED_AGAIN)


@pytest.mark.parametrize("policy", ["fixed", "coefficients"])
def test_saved_models_give_the_same_components(policy):
    run(f"tramoseats adjust batch.deck --models models.json --refresh {policy} -o now.csv")
    assert_same_table("now.csv", "adjusted.csv", ESTIMATED_AGAIN)


def test_saved_models_stay_whole_when_another_is_added():
    run("tramoseats adjust examples/example01 --models models.json --save-models models.json")
    stored, now = (json.loads(path.read_text())["models"] for path in (STORED / "models.json", Path("models.json")))
    assert len(now) == len(stored) + 1
    for title, model in stored.items():
        assert {name: now[title][name] for name in model} == model
