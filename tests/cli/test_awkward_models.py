"""Decks that once crashed or got the wrong model, from the command to its message."""

from pathlib import Path

from support import airline, deck, report, run


def test_a_pretest_has_room_beside_many_outliers_in_a_short_series():
    outliers = " ".join(f"{position} AO" for position in range(2, 20))
    lists = f"$INPUT lam=0 bd=0 bq=0 itrad=-7 ieast=-1 ireg=18 $END\n$REG iuser=2 nser=18 $END\n{outliers}"
    Path("serie").write_text(deck(airline()[:36], lists))
    assert "1 done" in run("tramo_942").output
    assert "AO 19" in " ".join(report().split())


def test_two_differences_with_no_regular_moving_average_get_one():
    Path("serie").write_text(deck(airline(), "$INPUT init=2 d=2 q=0 bth(1)=-.3 $"))
    assert "by (0,2,1)(0,1,1) [TH -0.389, BTH -0.300] with mean, because" in run("seats_942").output


def test_a_model_too_large_for_its_series_falls_back_on_the_airline_model():
    Path("serie").write_text(deck(airline()[:24], "$INPUT p=12 q=12 d=3 bp=2 bd=2 bq=2 $", header="2010 1 6"))
    assert "so (0,1,1)(0,1,1) is used" in run("tramo_942").output
