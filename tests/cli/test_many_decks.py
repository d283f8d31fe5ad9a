"""Several decks in one call."""

from pathlib import Path

import pytest
from cli.folders import SHORT, contents, names, write_batch, write_deck
from support import run

CALENDAR = "$INPUT lam=0 imean=0 itrad=1 seats=2 $"


def files_after(monkeypatch, folder, commands, status=0):
    Path(folder).mkdir()
    with monkeypatch.context() as patch:
        patch.chdir(folder)
        write_deck("a", CALENDAR)
        write_batch("b", ["one", "two"], "seats=2 modelsumm=1")
        write_deck("c", values=SHORT + 5)
        for command in commands:
            run(command, status)
        return contents()


@pytest.mark.parametrize(("decks", "jobs"), [("a b c", 1), ("c a b", 2)])
def test_the_files_are_those_of_the_loop(monkeypatch, decks, jobs):
    monkeypatch.setattr("tramoseats.system.batch.SMALL_BATCH", 2)
    monkeypatch.setattr("tramoseats.system.batch.CHUNK", 2)
    monkeypatch.setattr("time.strftime", lambda _format: "now")  # the summaries are dated
    programs = ("tramo_942", "seats_942")
    loop = [f"{program} {deck} --jobs 1" for program in programs for deck in decks.split()]
    together = [f"{program} {decks} --jobs {jobs}" for program in programs]
    assert files_after(monkeypatch, "together", together) == files_after(monkeypatch, "loop", loop)


def test_one_name_collects_every_deck_with_the_figures_of_its_hand_over(monkeypatch):
    loop = [command for deck in "abc" for command in (f"tramo {deck} -OF {deck}", f"seats seats.itr -OF {deck}")]
    apart = files_after(monkeypatch, "loop", loop)
    together = files_after(monkeypatch, "together", ["tramo a b c -OF all", "seats a b c -OF all"])
    for ending in ("cmp", "tramo.cmp", "tramo.out"):
        assert together[Path(f"OUTPUT/all.{ending}")] == b"".join(apart[Path(f"OUTPUT/{d}.{ending}")] for d in "abc")


def test_bad_decks_do_not_stop_the_rest():
    write_deck("a")
    Path("garbled").write_text("title\n48 1949 1 12\n1 2 x\n")
    write_deck("b")
    result = run("tramo absent a garbled b", 1)
    assert [line.split()[1] for line in result.stderr.splitlines()] == ["absent:", "garbled,"]
    assert "2 done, 0 with warnings, 2 failed" in result.stdout
    assert {"a.out", "b.out", "table-t.out"} <= names("OUTPUT")
    assert Path("seats.itr").read_text().startswith("b ")
    assert "those of b, the last deck" in result.stdout


def test_a_last_deck_that_fails_leaves_no_table_of_another():
    write_deck("a")
    Path("empty").touch()
    run("tramo a")
    run("tramo a empty -OF all", 1)
    assert names("OUTPUT") == {"a.out", "all.out", "all.cmp"}
    assert not Path("seats.itr").exists()


@pytest.mark.parametrize("arguments", ["*.txt", r"SERIES\?.txt", "-i a.txt [b-z].txt", "-i a.txt -i b.txt"])
def test_wildcards_and_every_way_of_naming(arguments):
    Path("SERIES/folder.txt").mkdir(parents=True)
    for name in ("b.txt", "a.txt", ".hidden.txt", "other"):
        write_deck(f"SERIES/{name}", "$INPUT lam=0 seats=2 out=3 $")
    assert "2 done" in run(f"tramo {arguments}").stdout
    assert Path("seats.itr").read_text().startswith("b.txt ")


def test_a_name_that_exists_is_no_pattern():
    write_deck("a[1]", title="meant")
    write_deck("a1")
    run("tramo a[1]")
    assert "meant.out" in names("OUTPUT")


@pytest.mark.parametrize(
    ("command", "message"),
    [("tramo *.txt", "matches this pattern"), ("tramo x y", "no such file"), ("tramo a b -k mine", "one deck's")],
)
def test_a_run_that_cannot_start_changes_nothing(command, message):
    write_deck("a")
    write_deck("b")
    before = contents()
    assert message in run(command, 1).stderr
    assert contents() == before


def test_no_deck_replaces_another():
    write_deck("a")
    write_deck("seats.itr", title="b")
    before = Path("seats.itr").read_text()
    assert "is an input" in run("tramo seats.itr a", 1).stderr
    assert Path("seats.itr").read_text() == before


def test_an_input_that_the_loop_would_renew_is_refused():
    write_deck("a")
    run("tramo a")
    write_deck("OUTPUT/table-t.out")
    assert "one at a time" in run("tramo a OUTPUT/table-t.out", 1).stderr


def test_decks_whose_series_share_a_name_are_warned_of_even_in_silence():
    for name in "ab":
        write_deck(name, title="sales")
    write_deck("c")
    (line,) = run("tramo -s a b c").stderr.splitlines()
    assert "b has replaced files of a, such as sales.out" in line


def test_a_warning_names_its_deck():
    write_deck("a", "$INPUT lam=0 $", SHORT - SHORT.min())
    write_deck("b")
    assert "series 1 (a): a: " in run("seats a b").stdout


@pytest.mark.parametrize("name", ["list", "table", "sumodels", "sumSeats"])
def test_one_name_may_be_that_of_a_table_that_is_not_written(name):
    write_deck("serie")
    assert not run(f"tramo -OF {name}").stderr + run(f"seats seats.itr -OF {name}").stderr
    run("tramo")
    assert "PROGRAM SEATS" in Path(f"OUTPUT/{name}.out").read_text()
    assert "PROGRAM TRAMO" in Path(f"OUTPUT/{name}.tramo.out").read_text()


@pytest.mark.parametrize(
    ("commands", "expected"),
    [
        (["tramo -OF Table-T"], {"Table-T.out": "PROGRAM TRAMO", "table-t~2.out": " 1-1949"}),
        (["tramo", "seats -OF table-t"], {"table-t~2.out": "PROGRAM SEATS", "table-t.out": "Tramo Revision"}),
        (["tramo -OF table-s", "seats"], {"table-s.tramo.out": "PROGRAM TRAMO", "table-s.out": "Seats Revision"}),
    ],
)
def test_one_name_and_a_table_of_that_name_are_both_kept(commands, expected):
    write_deck("serie")
    for command in commands:
        run(command)
    for name, text in expected.items():
        assert text in Path("OUTPUT", name).read_text()
