import re
from pathlib import Path

import numpy as np
import pytest
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.stats.stattools import jarque_bera
from support import airline, array, both, deck, report, run, table

from tramoseats.arima.model import Arima
from tramoseats.original.graph_files import read_graph
from tramoseats.seats.canonical import canonical_decomposition
from tramoseats.spec.seats import RootAllocation

FULL = """$INPUT lam=0 p=1 init=2 phi=0.3 th=-0.2 bth=-0.55 imean=0 itrad=7 ieast=1 iatip=1 va=2.6 ireg=6 seats=2 $
""" + "".join(f"$REG iseq=1 regeff={effect} $\n{10 + 9 * effect} 2\n" for effect in range(6))
# The 1997 manual's sections 1.6 and 2.7.
ARRAYS = {
    "series": """xorig.out xint.reg pred.out predl.out xcreg.reg xcout.reg xcetd xlin.reg resid.out reg1.out reg6.out
        regsum.out outl1.out outsum.out trad1.out trad7.out tradsum.out east.out etdsum.out totrose.out
        serie.t tserie.t rserie.t differ.t seasadjo.t seasadjt.t sarate.t seasfac.t seas.t trendo.t trendt.t trate.t
        cyclefac.t cycle.t irregfac.t irreg.t resid.t pisa.t pitrend.t piseas.t picycle.t xorig.t preadf.t paoirf.t
        paeasf.t patdf.t sregf.t tregf.t iregf.t cyregf.t saregf.t spregf.t safin.t trfin.t irfin.t sfin.t cfin.t""",
    "acf": """auto.out pauto.out dauto.out dauto.t2 autores.t2 autosres.t2 acftsadj.t2 acftseas.t2 acfttre.t2 acftcyc.t2
        acfradj.t2 acfrseas.t2 acfrtre.t2 acfrcyc.t2 acfrir.t2 acfesadj.t2 acfeseas.t2 acfetre.t2 acfecyc.t2 acfeir.t2""",
    "spectra": "spect.t3 spectsa.t3 spects.t3 spectt.t3 spectc.t3 spectesa.t3 spectes.t3 spectet.t3 spectec.t3 spectei.t3",
    "filters": """filtadj.t4 filtfadj.t4f filts.t4 filtfs.t4f filtt.t4 filtft.t4f filtc.t4 filtfc.t4f filti.t4 filtfi.t4f
        psisa.t4 psiseas.t4 psitre.t4 psicyc.t4""",
    "forecast": """forx.t5 forlx.t5 forsf.t5 forsc.t5 fort.t5 fortc.t5 forcf.t5 forcc.t5 fdetf.t5 freg.t5 funorig.t5
        fsafin.t5 ftrfin.t5 firfin.t5 fsfin.t5 fcycfin.t5""",
}


def test_every_array_of_the_manual_is_written():
    both(FULL)
    for folder, names in ARRAYS.items():
        assert all(np.isfinite(array(f"{folder}/{name}")).all() for name in names.split())


def test_the_arrays_agree_with_the_table_and_with_each_other():
    both(FULL)
    assert array("series/safin.t") == pytest.approx(table("output/table-s.out")[:144, 2], rel=1e-7)
    assert array("series/xlin.t") * array("series/totrose.out") / 100 == pytest.approx(airline(), rel=1e-6)
    low, high, centre = read_graph(Path("graph/forecast/forx.t5")).runs
    assert len(centre) == 49
    assert centre[:25] == pytest.approx(array("series/serie.t")[-25:])
    assert (low[25:] < centre[25:]).all()
    assert low * high == pytest.approx(centre**2, rel=1e-6)


def test_pseudo_innovations_drive_the_estimated_component():
    both("$INPUT lam=0 imean=0 init=2 th=-0.4 bth=-0.6 seats=2 $")
    trend = canonical_decomposition(Arima.of(12, 1, 1, theta=(-0.4,), btheta=(-0.6,)), RootAllocation())["trend"]
    driven = np.convolve(array("series/pitrend.t"), trend.ma, "valid")
    assert driven == pytest.approx(np.diff(array("series/trendt.t"), 2), abs=1e-6)


def test_a_run_leaves_no_array_of_an_earlier_one():
    both(FULL)
    both("$INPUT seats=2 $")
    assert not Path("graph/series/east.out").exists()
    both("$INPUT seats=2 pg=1 $")
    assert not [path for path in Path("graph").rglob("[!.]*") if path.is_file()]


def test_the_reports_tests_are_statsmodels():
    both("$INPUT lam=0 imean=0 seats=2 $")
    residuals, text = array("series/resid.t"), report()
    q, normality = (
        float(re.search(rf"{label} +([\d.]+)", text)[1]) for label in ("LJUNG-BOX Q VALUE IS", "NORMALITY TEST=")
    )
    assert q == pytest.approx(acorr_ljungbox(residuals, [24])["lb_stat"].item(), abs=0.006)
    assert normality == pytest.approx(jarque_bera(residuals)[0], rel=1e-3)


@pytest.mark.parametrize(
    ("out", "written"),
    [(-2, "test.out table.out tfit.m"), (0, "test.out tfit.m"), (2, "table.out tfit.m"), (3, "")],
)
def test_out_chooses_tramos_files(out, written):
    Path("serie").write_text(deck(airline(), f"$INPUT out={out} $"))
    run("tramo_942")
    assert [name for name in ("test.out", "table.out", "tfit.m") if Path("output", name).exists()] == written.split()


def test_one_name_collects_all_series():
    Path("serie").write_text(deck(airline(), "$INPUT iter=2 lam=0 $", "one") + deck(2 * airline(), "", "two"))
    run("seats_942 -OF all")
    assert re.findall(r"PART 1.*?SERIES TITLE: (\w+)", report("all.out"), re.S) == ["one", "two"]
    rows = [line.split() for line in report("all.cmp").splitlines() if re.match(r" +\d", line)]
    one, two = np.array(rows, float)[:, 1].reshape(2, -1)
    assert two == pytest.approx(2 * one)


def test_a_short_series_gets_the_short_branches():
    both("$INPUT lam=0 imean=0 seats=2 $", airline()[:43])
    assert "LJUNG-BOX Q VALUE OF ORDER  12" in report("test.tramo.out")
    assert "PIERCE" not in report("test.tramo.out")
    assert re.search(r"t-value( +-){12}", report())
    assert "LAST 5 YEARS OF SA SERIES" not in report()


def test_the_log_counts_the_series_that_were_not_treated():
    Path("serie").write_text(deck(airline(), "$INPUT iter=2 $") + deck(airline()[:9], ""))
    run("tramo_942", 1)
    assert re.findall(r":(\d{7})", report("tramo.log")) == ["0000002", "0000001", "0000000"]


def test_the_report_says_what_was_chosen():
    both("$INPUT rsa=4 itrad=6 $", airline() * np.where(np.arange(144) == 100, 1.4, 1))
    text = report("test.tramo.out")
    assert re.search(
        r"PRETESTS.*logs\n.*IDENTIFICATION.*FINALLY CHOSEN: \(\d,1,\d\)\(0,1,1\).* 101  May-1957    AO", text, re.S
    )
    week = [float(row.split()[1]) for row in text.partition("ONE MORE DAY")[2].splitlines()[2:9]]
    assert sum(week) == pytest.approx(0, abs=1e-5)
