"""SEATS's arrays against what the 1997 manual says of them (sections 1.2.5, 2.7 and 3.2)."""

from pathlib import Path

import numpy as np
import pytest
from support import airline, array, deck, employment, run

from tramoseats.original.graph_files import read_graph

GIVEN = "lam=0 init=2 imean=0 th(1)=-.4 bth(1)=-.6"


def seats(values, namelist, header="1949 1 12"):
    Path("serie").write_text(deck(values, f"$INPUT {GIVEN} {namelist} $", header=header))
    run("seats_942")


@pytest.mark.parametrize(("period", "horizon"), [(4, 8), (12, 24)])
def test_the_layouts_of_forecasts_weights_and_gains(period, horizon):
    seats(airline(), "nannua=1", f"1949 1 {period}")
    lower, upper, estimates = read_graph(Path("graph/forecast/fort.t5")).runs
    assert len(estimates) == 2 * horizon + 1
    assert estimates[: horizon + 1] == pytest.approx(array("series/trendo.t")[-horizon - 1 :])
    assert (lower < estimates).all()
    assert lower * upper == pytest.approx(estimates**2)
    assert array("forecast/fsafin.t5")[horizon] == pytest.approx(array("series/safin.t")[-1])

    psi = sum(array(f"filters/psi{name}.t4") for name in ("sa", "seas"))
    assert psi[2 * period - 1 :] == pytest.approx([0.6, 1] + [0] * 2 * period, abs=1e-6)  # the past comes first
    assert sum(np.sqrt(array(f"filters/filtf{name}.t4f")) for name in ("t", "s", "i")) == pytest.approx(1, abs=1e-6)
    assert 1 + array("series/rserie.t") / 100 == pytest.approx((airline()[1:] / airline()[:-1]) ** period, rel=1e-5)


def test_the_last_observation_is_in_the_middle_though_the_horizon_is_longer_than_the_series():
    seats(employment()[:20], "fh=30", "1964 1 4")
    around = array("forecast/funorig.t5")
    assert len(around) == 61
    assert np.isnan(around[:11]).all()
    assert around[11:31] == pytest.approx(employment()[:20])


def test_one_output_file_takes_the_place_of_five_kinds_of_array_only():
    first = deck(employment()[:40], "$INPUT iter=2 mq=4 seats=2 out=2 $", "first", "1964 1 4")
    Path("serie").write_text(first + deck(employment()[40:80], "", "second", "1974 1 4"))
    run("tramo -OF all")
    run("seats -i seats.itr -OF all")
    extensions = {path.suffix for path in Path("GRAPH").glob("*/second.*")}
    assert extensions >= {".pre", ".fx", ".ftr", ".fcy", ".fsa"}
    assert not extensions & {".tre", ".sa", ".cyc", ".ser", ".lin"}
