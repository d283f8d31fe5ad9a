import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from support import EXAMPLES, airline, both, deck, report, run, table

import tramoseats
from tramoseats.base.errors import InputError, TramoSeatsError
from tramoseats.decks.deck import read_jobs
from tramoseats.original.seats.run import run_seats
from tramoseats.parameters.releases import RELEASES

NAMELIST = "$INPUT lam=0 seats=2 $END"


def test_example_7_gives_the_printed_seats_itr(examples):
    text = (EXAMPLES / "example07").read_text()
    fixed = "$INPUT lam=0,imean=0,itrad=1,ieast=1,ireg=2,init=2,th(1)=-0.551476,bth(1)=-0.440565,seats=2,$"
    Path("serie").write_text(re.sub(r"\$INPUT[^$]*\$", lambda _: fixed, text))
    run("tramo")
    ours, printed = (
        [line.split() for line in path.read_text().rpartition("$")[2].splitlines()]
        for path in (Path("seats.itr"), EXAMPLES / "example07.seats-itr-excerpt")
    )
    ours, printed = (
        np.array([row for row in rows if len(row) == 5 and row[0][0].isdigit()], float) for rows in (ours, printed)
    )
    assert ours[:17] == pytest.approx(printed[:17], rel=1e-6)
    assert ours[-4:] == pytest.approx(printed[-4:], rel=1e-6)


@pytest.mark.parametrize("release", ["1997", "942"])
def test_the_two_programs_agree_with_python(release):
    Path("serie").write_text(deck(airline(), "$INPUT lam=0 imean=0 q=1 seats=2 xl=.95 maxbias=9 $END"))
    run(f"tramo --release {release} -o out")
    run("seats -i seats.itr -o out")
    expected = tramoseats.adjust(airline(), (1949, 1), lam=0, imean=0, q=1).adjusted
    assert table("out/table-s.out")[:144, 2] == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n\r\n").encode() + b"\x1a",
        lambda text: text.encode("utf-16"),
        lambda text: text.replace(" ", "\t").rstrip().encode("utf-8-sig"),
        lambda text: text.replace("$INPUT", "&input").replace("$END", "/ a comment").encode("cp850"),
        lambda text: text.replace("$INPUT", "$ INPUT\n").replace("112.0", "1*.112D3,").encode("cp1252"),
    ],
)
def test_decks_as_people_save_them(save):
    Path("serie").write_bytes(save(deck(airline(), NAMELIST, "España")))
    (job,) = read_jobs(Path("serie"), RELEASES["942"])
    assert (job.title, job.settings.lam, job.series.values.tolist()) == ("España", 0, airline().tolist())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("118.0", "11B.0", "line 4: the series: '11B.0' is not a number"),
        ("144 ", "150 ", "150 values are needed, and only 144"),
        ("144 ", "140 ", "line 143: .* more values than announced"),
        ("$END", "", "line 147: .* never closed"),
        ("lam=0", "lamm=0", "line 147: LAMM is not a parameter; did you mean LAM"),
        ("118.0", "118,0", "line 14[67]: .*decimal"),
        (
            "lam=0 seats=2 $END",
            "ireg=1 $\n$REG iuser=-1 $\nabsent.txt",
            "line 149: the regressors' file 'absent.txt' does not",
        ),
        ("144 ", "9999999 ", "line 2: 9999999 observations are more than the limit"),
        ("lam=0", "th=99999999*0.1", "line 147: .* repeat count"),
        ("lam=0", "ireg=2", "IREG=2, but the .REG lists define 0"),
    ],
)
def test_a_fault_is_named_with_its_line(old, new, message):
    Path("serie").write_text(deck(airline(), NAMELIST).replace(old, new, 1))
    assert re.search(message, run("tramo", 1).stderr)


def test_a_bad_series_stops_no_batch():
    good = deck(airline(), "$INPUT iter=3 rsa=3 $END")
    Path("serie").write_text(good + deck(airline()[:9], NAMELIST, "short") + good.replace("118.0", "x") + good)
    assert "series 2 (short)" in run("tramo_942", 1).stderr
    run("seats_942 seats.itr", 1)
    assert len(table("output/table-s.out")) == 2 * 168
    assert Path("output/t4_test.out").exists()


@settings(
    max_examples=150, derandomize=True, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture]
)
@given(st.integers(0, 1100), st.integers(0, 12), st.text("$&/=(),*'.-019ed \nareg", max_size=8))
def test_a_damaged_deck_gives_only_our_errors(position, removed, inserted):
    text = (EXAMPLES / "example07").read_text()
    Path("serie").write_text(text[:position] + inserted + text[position + removed :])
    try:
        assert list(read_jobs(Path("serie"), RELEASES["1997"]))
    except InputError as error:
        assert error.file


@settings(
    max_examples=150, derandomize=True, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture]
)
@given(
    st.sampled_from(["1997", "942"]),
    st.integers(0, 2500),
    st.integers(0, 30),
    st.text("$=(),*'.-019E \nNP", max_size=8),
)
def test_a_damaged_seats_itr_gives_only_our_errors(release, position, removed, inserted):
    if not Path(release).exists():
        Path("serie").write_text(
            deck(airline()[:16], "$INPUT lam=0 seats=2 ireg=1 $\n$REG iseq=1 $\n9 2", header="1949 1 4")
        )
        run(f"tramo --release {release} -k {release}")
    text = Path(release).read_text()
    Path("serie").write_text(text[:position] + inserted + text[position + removed :])
    try:
        assert all(run_seats(job).warnings is not None for job in read_jobs(Path("serie"), RELEASES[release]))
    except TramoSeatsError as error:
        assert str(error)


def test_a_folder_that_cannot_be_made_is_named(examples):
    Path("taken").write_text("a file")
    assert re.search("taken.*cannot be written", run("tramo examples/example01 -o taken/out", 1).stderr)


def test_a_model_that_is_not_admissible_leaves_no_earlier_components():
    both(NAMELIST)
    Path("serie").write_text(deck(airline(), "$INPUT lam=0 init=2 th=-0.4 bth=0.6 noadmiss=0 $"))
    assert "no admissible decomposition" in run("seats_942", 1).stderr
    assert not Path("output/table-s.out").exists()
    assert not Path("graph/series/safin.t").exists()
    assert "ERROR" in report()
