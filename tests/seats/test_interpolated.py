"""SEATS on a series whose gaps TRAMO has filled."""

from pathlib import Path

import numpy as np
import pytest
from support import airline, deck, run, table

from tramoseats.arima.model import Arima
from tramoseats.seats.decompose import decompose
from tramoseats.spec.seats import SeatsSpec
from tramoseats.spec.series import Date, Series
from tramoseats.spec.tramo import ForecastSpec, TramoSpec
from tramoseats.tramo.handover import hand_over, linearized_series
from tramoseats.tramo.preadjust import preadjust

MODEL = Arima.of(12, 1, 1, theta=(-0.4,), btheta=(-0.6,)).as_given(False)


@pytest.mark.parametrize("gaps", [[70], list(range(40, 76)), list(range(20, 140, 3))])
def test_the_innovation_variance_is_that_of_the_observed_values(gaps):
    values = np.log(airline())
    values[gaps] = np.nan
    tramo = preadjust(Series(values, Date(1949, 1), 12), TramoSpec(model=MODEL, forecast=ForecastSpec(30)))
    seats = decompose(linearized_series(tramo), SeatsSpec(model=MODEL), hand_over(tramo))
    freedom = len(tramo.residuals) - MODEL.orders.coefficient_count
    assert seats.analysis.deviation**2 == pytest.approx(tramo.residuals @ tramo.residuals / freedom, rel=1e-6)


@pytest.mark.parametrize("release", ["1997", "942"])
@pytest.mark.parametrize("gaps", [[], [0, 30, 31, 143]])
def test_a_last_column_marks_the_interpolations_if_there_are_any(release, gaps):
    values = airline().copy()
    values[gaps] = -99999
    Path("serie").write_text(deck(values, "$INPUT lam=0 seats=2 $"))
    run(f"tramo -o out -OF a --release {release}")
    run(f"seats -i seats.itr -o out -OF a --release {release}")
    for name, usual in (("a.tramo.cmp", 2), ("a.cmp", 3)):
        columns = np.loadtxt(Path("out", name), skiprows=2)
        assert np.flatnonzero(columns[:, usual:]).tolist() == gaps
        assert ("INTERPOLATED" in Path("out", name).read_text()) == bool(gaps)
    assert np.flatnonzero(table("out/table-s.out")[:, 17:]).tolist() == gaps
