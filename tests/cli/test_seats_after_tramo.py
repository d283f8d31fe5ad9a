"""`seats` on TRAMO's deck gives what `tramo` and then `seats -i seats.itr` give."""

import re
from pathlib import Path

import numpy as np
import pytest
from cli.folders import SHORT, names, write_deck
from support import airline, deck, employment, run

from tramoseats.decks.deck import read_jobs
from tramoseats.original.after_tramo import is_for_tramo
from tramoseats.parameters.releases import RELEASE_942

CLOSING = re.compile(r"\n PREADJUSTED BY TRAMO\n -+\n The deck asks .*\n( [A-Z].*\n)*")
NAMES_THE_INPUT = re.compile(r"(Input File|series set|Date :).*")
SHIFTED = airline()[:72] * np.where(np.arange(72) < 40, 1, 1.3)
GAPPED = np.where(np.arange(48) == 20, -99999, SHORT)
EVERYTHING = "lam=0 iatip=1 itrad=1 ieast=1 ireg=1 seats={} $\n$REG iseq=1 regeff=3 $\n20 2"
DECKS = {
    "ITER=0": deck(SHIFTED, f"$INPUT {EVERYTHING.format(2)}", "Mixed Case"),
    "ITER=1": deck(SHIFTED, f"$INPUT iter=1 out=2 {EVERYTHING.format(1)}\n$INPUT lam=1 p=1 seats=2 out=2 $"),
    "ITER=2": deck(SHORT, "$INPUT iter=2 lam=0 seats=2 out=2 modelsumm=1 $", "Whole") + deck(GAPPED, "", "Gap"),
    "ITER=3": deck(1e5 * SHIFTED, "$INPUT iter=3 rsa=1 units=1 firstobs=3 out=2 $", "Large")
    + deck(employment()[:40], "$INPUT mq=4 rsa=3 out=2 $", "Quarterly", "1964 1 4"),
}


def texts(folder):
    found = {name: Path(folder, name).read_text("latin-1") for name in names(folder)}
    return {name: NAMES_THE_INPUT.sub("", CLOSING.sub("", text)) for name, text in found.items()}


def asks_for_tramo(text):
    Path("serie").write_text(text)
    return is_for_tramo(read_jobs(Path("serie"), RELEASE_942))


@pytest.mark.parametrize(
    ("release", "case", "options"),
    [
        ("942", "ITER=0", ""),
        ("2001", "ITER=0", "-OF all"),
        ("1997", "ITER=1", ""),
        ("942", "ITER=2", "-OF all"),
        ("1997", "ITER=3", ""),
        ("942", "ITER=3", ""),
    ],
)
def test_every_file_is_that_of_the_two_commands(release, case, options):
    Path("serie").write_text(DECKS[case])
    run(f"tramo --release {release}")
    run(f"seats --release {release} -i seats.itr -o two -g two {options}")
    Path("seats.itr").write_text("of another deck")
    run(f"seats --release {release} -s -i serie -o one -g one {options}")
    assert texts("one") == texts("two")
    assert Path("seats.itr").read_text() == "of another deck"
    reports = [path.read_text("latin-1") for path in Path("one").glob("*.out")]
    assert {"TRAMO ran first" in text for text in reports if "PROGRAM SEATS" in text} == {True}


def test_a_deck_without_seats_is_taken_as_seats_2():
    write_deck("given", "$INPUT lam=0 iatip=1 out=2 seats=2 $", SHIFTED, "one")
    write_deck("left-out", "$INPUT lam=0 iatip=1 out=2 $", SHIFTED, "one")
    run("tramo -i given")
    run("seats -i seats.itr -o two -g two")
    assert "TRAMO ran first" in run("seats -i left-out -o one -g one").output
    assert texts("one") == texts("two")


def test_tramos_warnings_and_failures_are_told():
    spiked = np.append(SHORT[:-1], 260)
    Path("serie").write_text(deck(spiked, "$INPUT iter=2 rsa=1 int2=-2 $", "spiked") + deck(SHORT[:9], "", "short"))
    tramo, seats = run("tramo_942", 1), run("seats_942", 1)
    warnings = re.findall(r"warning: series 1 \(spiked\): (.*)", tramo.output)
    assert warnings
    assert all(each in seats.output and each in Path("output/s1_spike.out").read_text() for each in warnings)
    assert seats.stderr.removeprefix("seats") == tramo.stderr.removeprefix("tramo")


@pytest.mark.parametrize(
    "given",
    ["iatip=1", "itrad=1", "itrad=-2", "ieast=-1", "lam=-1", "inic=3", "idif=1", "rsa=1", "seats=1", "calendar='IT'"],
)
def test_work_that_only_tramo_does(given):
    assert asks_for_tramo(deck(SHORT, f"$INPUT {given} $"))


@pytest.mark.parametrize("given", ["", "lam=0 p=2", "lam=1", "inic=-1", "idif=2", "init=2 noserie=1 rsa=1"])
def test_work_that_seats_does_alone(given):
    assert not asks_for_tramo(deck(SHORT, f"$INPUT {given} $"))


def test_regressors_or_one_gap_in_a_batch_are_tramos_work():
    assert asks_for_tramo(deck(SHORT, "$INPUT ireg=1 $\n$REG iseq=1 $\n9 1"))
    assert asks_for_tramo(deck(SHORT, "$INPUT iter=2 $") + deck(SHORT, "") + deck(GAPPED, ""))


def test_a_gap_far_down_a_batch_is_seen():
    Path("serie").write_text(deck(SHORT, "$INPUT iter=2 out=3 $") + deck(SHORT[:9], "") * 30 + deck(GAPPED, ""))
    assert "2 done" in run("seats_942 --jobs 1", 1).output


def test_the_manuals_decks_for_seats_alone_are_not_tramos(examples):
    alone = [number for number in range(1, 21) if not asks_for_tramo(Path(f"examples/example{number:02}").read_text())]
    assert alone == [9, 10, 11, 12, 13, 17, 18, 19]


def test_a_loop_over_the_examples_leaves_every_result_right_both_times(examples):
    names = [f"example{number:02}" for number in range(1, 21)]

    def loop(from_the_hand_over):
        for name in names:
            run(f"tramo -s -i examples/{name} -OF {name}", status=1 if name == "example10" else 0)  # it has no series
            source = "seats.itr" if from_the_hand_over and Path("seats.itr").exists() else f"examples/{name}"
            run(f"seats -s -i {source} -OF {name}")
        return {name: text for name, text in texts("OUTPUT").items() if name.startswith("example")}

    results = loop(from_the_hand_over=True)
    assert results == loop(from_the_hand_over=False)
    expected = {f"{name}{end}" for name in names for end in (".out", ".cmp", ".tramo.out", ".tramo.cmp")}
    assert expected - results.keys() == {"example10.cmp", "example10.tramo.cmp"}
    assert [name for name, text in results.items() if " nan" in text.lower()] == []
