import contextlib
import csv
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from support import airline, deck, employment, run, table

GIVEN = "$INPUT iter=3 lam=0 imean=0 seats=2 pg=1 hpcycle=0 {} $"
WITH_EFFECTS = GIVEN.format("itrad=2 ieast=1 ireg=2") + "\n$REG iuser=2 nser=1 $\n29 AO\n$REG iseq=1 $\n100 5"


def series(title, values=None, namelist="", header="1949 1 12"):
    return deck(airline() if values is None else values, namelist or GIVEN.format(""), title, header)


def produce(folder, *decks, release="942", seats=True, status=0):
    Path("serie").write_text("".join(decks), "utf-8")
    run(f"tramo --release {release} -o {folder}", status)
    if seats:
        run(f"seats --release {release} -i seats.itr -o {folder}", status)


def keep(folder, pattern):
    for path in Path(folder).iterdir():
        if path.is_file() and not re.fullmatch(pattern, path.name):
            path.unlink()


def edit(name, change):
    Path(name).write_text(change(Path(name).read_text("latin-1")), "latin-1")


def compare(status, options=""):
    text = run(f"tramoseats compare old new -o rows.csv {options}", status).output
    with Path("rows.csv").open(encoding="utf-8") as file:
        return text, list(csv.DictReader(file))


def named(rows, **wanted):
    return {row["name"] for row in rows if wanted.items() <= row.items()}


@pytest.fixture(scope="module")
def one_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    with contextlib.chdir(folder):
        produce("old", series("Air", namelist=WITH_EFFECTS))
    shutil.copytree(folder / "old", folder / "new")
    return folder


@pytest.fixture
def twins(one_run):
    shutil.copytree(one_run, ".", dirs_exist_ok=True)


def test_equal_runs_agree_in_everything(twins):
    text, rows = compare(0)
    assert "1 agree, 0 differ" in text
    assert {row["status"] for row in rows} == {"agrees"}
    assert named(rows, kind="coefficient") >= {"TH1", "BTH", "TRAD 1", "TRAD 2", "EAST 1", "REG 1", "SEATS's TH1"}
    assert [(row["name"], row["date"]) for row in rows if row["kind"] == "outlier"] == [("AO", "1951-05")]


def test_reports_alone_say_what_tables_and_matrices_say():
    values = 1e4 * airline()[2:]
    values[70] = -99999
    produce("old", series("Air", values, WITH_EFFECTS, "1949 3 12"))
    shutil.copytree("old", "new")
    keep("old", r"[ts]1_air\.out")
    keep("new", r".*\.m|table-.\.out")
    text, rows = compare(0, "--tolerance 0")
    expected = {"adjusted series", "trend-cycle", "seasonal", "linearised series", "orders", "TH1", "TRAD 2", "AO"}
    assert named(rows, status="agrees") >= expected
    assert re.search(r"only in OLD \(Air\): sizes of outliers", text)


@pytest.mark.parametrize(("tolerance", "status"), [(0.0009, 1), (0.0011, 0)])
def test_a_changed_value_is_found_at_its_date(twins, tolerance, status):
    value = table("new/table-s.out")[50, 2]
    edit("new/table-s.out", lambda text: text.replace(f"{value:.6f}", f"{value * 0.999:.6f}"))
    keep("new", r".*\.m|table-.\.out")
    _, rows = compare(status, f"--tolerance {tolerance}")
    (row,) = (row for row in rows if row["name"] == "adjusted series")
    assert (row["date"], float(row["old"])) == ("1953-03", value)
    assert float(row["difference"]) == pytest.approx(0.001, rel=1e-4)


@pytest.mark.parametrize(("change", "status"), [(1e-6, 0), (2e-6, 1)])
def test_one_unit_in_the_last_printed_place_is_rounding(twins, change, status):
    theta = re.search(r"-0\.\d{6}", Path("new/tarmapar.m").read_text())[0]
    edit("new/tarmapar.m", lambda text: text.replace(theta, f"{float(theta) + change:.6f}"))
    assert named(compare(status, "--tolerance 0")[1], status="differs") == ({"TH1"} if status else set())


def test_the_worst_come_first_whatever_the_order_of_the_series():
    def revised(factor):
        return airline() * np.where(np.arange(144) == 100, factor, 1)

    produce("old", *map(series, ("same", "slight", "large", "model")), seats=False)
    other_model = series("model", namelist=GIVEN.format("p=1 ireg=1") + "\n$REG iuser=2 nser=1 $\n54 LS")
    decks = series("large", revised(1.1)), series("same"), other_model, series("slight", revised(1.001))
    produce("new", *decks, seats=False)
    text, _ = compare(1)
    assert re.findall(r"(\w+) \(series \d\): differs", text) == ["model", "large", "slight"]
    assert "orders: (0,1,1)(0,1,1) -> (1,1,1)(0,1,1)" in text
    assert "LS 1953-06: no -> yes" in text
    assert "1 agree, 3 differ" in text


def test_repeated_and_cut_titles_are_told_apart_by_their_data():
    long = 'Índice de "producción" industrial, corregido de calendario: '
    decks = [series(title, airline() * size) for size, title in enumerate(("x", "x", long + "a", long + "b"), 1)]
    produce("old", *decks)
    produce("new", *reversed(decks), release="2001")
    keep("new", r".*\.m|table-.\.out")
    _, rows = compare(0)
    assert len({row["number"] for row in rows}) == 4
    assert sum(row["name"] == "adjusted series" for row in rows) == 4


def test_a_title_is_not_matched_with_a_longer_one():
    produce("old", series("GDP"), seats=False)
    produce("new", series("GDP deflator"), seats=False)
    text, _ = compare(1)
    assert re.findall("the series: (.*)", text) == ["only in OLD", "only in NEW"]


def test_other_spans_are_compared_by_date():
    levels = GIVEN.format("").replace("lam=0", "lam=1")
    produce("old", series("jobs", employment(), levels, "1964 1 4"), release="1997")
    produce("new", series("jobs", employment()[5:-2], levels, "1965 2 4"), release="1997")
    text, rows = compare(1)
    assert {"observations", "series, forecast"} <= named(rows, status="differs")
    assert "series" in named(rows, status="agrees")
    assert "dates outside 1965Q2 to" in text


def test_a_run_without_seats_does_not_pass(twins):
    keep("new", r"t.*\.m|table-t\.out")
    assert "SEATS's decomposition: only in OLD" in compare(1)[0]


def test_runs_with_no_figure_in_common_do_not_pass(twins):
    keep("old", r"t.*\.m")
    keep("new", r"table-t\.out")
    assert "any figure: the two runs have none in common" in compare(1)[0]


def test_series_that_failed_in_both_runs_do_not_pass():
    produce("old", series("good"), series("short", airline()[:9]), status=1)
    shutil.copytree("old", "new")
    text, _ = compare(1)
    assert "TRAMO failed" in text
    assert "1 agree, 0 differ, 1 could not" in text


def test_a_report_left_by_an_earlier_run_is_noticed(twins):
    produce("new", series("Air", namelist=GIVEN.format("out=2")), seats=False)
    assert "TRAMO's report is from another run" in compare(1)[0]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[:-30], r"table-s.out, line \d+: is not a date and 17 numbers"),
        (lambda text: re.sub(r"\n 5-1950.*", "", text), "jump to 6-1950"),
        (lambda text: text.partition(" 5-1955")[0], "a table ends before the last observation"),
        (lambda text: re.sub(r"( 5-1950 +)\S+", r"\1***********", text), "series, first in 1950-05: not a number"),
    ],
)
def test_a_damaged_table_does_not_pass(twins, damage, message):
    edit("new/table-s.out", damage)
    assert re.search(message, run("tramoseats compare old new", 1).output)


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("old nwe", 1, "no such folder"),
        ("old examples", 1, "holds no table, matrix or report"),
        ("old ./old", 2, "are the same"),
        ("old new --tolerance nan", 2, "must be a number"),
        ("old new -o new/tfit.m", 1, "would replace an input"),
        ("old new -o serie", 1, "not an earlier comparison"),
    ],
)
def test_a_wrong_argument_gets_a_message_and_costs_no_file(twins, examples, arguments, status, message):
    before = Path("serie").read_bytes(), Path("new/tfit.m").read_bytes()
    assert message in run(f"tramoseats compare {arguments}", status).output
    assert (Path("serie").read_bytes(), Path("new/tfit.m").read_bytes()) == before


def test_a_title_stays_text_and_a_comparison_replaces_the_last():
    produce("old", series("=1+1"), seats=False)
    shutil.copytree("old", "new")
    compare(0)
    assert {row["title"] for row in compare(0)[1]} == {"'=1+1"}


def test_in_levels_a_component_near_zero_is_measured_against_the_series():
    produce("old", series("Air", namelist=GIVEN.format("out=2").replace("lam=0", "lam=1")))
    keep("old", r".*\.m|table-.\.out")
    shutil.copytree("old", "new")
    values = table("old/table-s.out")
    edit("new/table-s.out", lambda text: text.replace(f"{values[6, 5]:#.9g}", f"{values[6, 5] + 1:#.9g}"))
    (row,) = (row for row in compare(1)[1] if row["status"] == "differs")
    assert (row["name"], row["date"]) == ("seasonal", "1949-07")
    assert float(row["difference"]) == pytest.approx(1 / values[:, 0].mean(), rel=1e-5)
