"""sumSeats.out: the decompositions of a long batch, in sum."""

import time

from tramoseats.diagnostics.seasonality import LEVEL
from tramoseats.original.blocks import heading
from tramoseats.original.tally import Tally, ruled
from tramoseats.parameters.job import Job
from tramoseats.seats.inference import LARGE_BIAS, Inference
from tramoseats.spec.model import Orders

FILE = "sumSeats.out"
MODELS = ("Model changed by SEATS", "Approximate (NA decomposition)", "Poor approximation of NA decomposition")
COMPONENTS = (
    *(f"Stochastic {name} component" for name in ("seasonal", "trend-cycle", "transitory")),
    "Calendar effect component",
    "Cyclical and long-term trend",
)
CHECKS = (
    "Fail Spectral factorization",
    "Fail check on ACF",
    "Fail check on CCF",
    "MCS : poor specification",
    "Questionable model specification (TOTAL)",
)
RESIDUAL = ("Autocorrelation function evidence", "Non-Parametric evidence", "Spectral evidence", "OVERALL TEST")
QUALITY = (
    "Negligible or spurious",
    "Not persistent (higly stationary)",
    "Detected but not significant",
    "Unstable too large innovation variance",
    "(estimation error too large   )",
    "Revisions in SA series are too large",
    "Bias in level of SA series is too large",
    "# of series that fail some quality diagnostics",
)
KINDS = (
    "With seasonal and calendar effects",
    "With seasonal and no calendar effects",
    "With Calendar effects, no seasonal effects",
    "With no seasonality and no calendar effects",
    "# of series with questionable seasonal adjustment",
)
ORDERS = ("p", "q", "bp", "bq")


def facts(inference: Inference, has_cycle: bool) -> dict[str, float]:
    result, analysis, quality = inference.result, inference.analysis, inference.quality
    orders, seasonal = result.model.orders, "seasonal" in analysis
    calendar = bool(result.effects.easter.any() or result.effects.trading_day.any())
    changed = any(change.before.model != change.after.model for change in result.changes)
    poor = result.filtered.ljung_box.statistic > result.spec.changes.ljung_box_limit
    opposed = any(
        min(abs(each.estimator), abs(each.estimate)) > 0.1 and each.estimator * each.estimate < 0
        for each in inference.cross_correlations.values()
    )
    variances = [(each.component[0], each.estimator[0]) for each in map(inference.stationary, analysis.canonical.parts)]
    misfit = any(estimator > component + 1e-8 for component, estimator in variances)
    checks = analysis.canonical["adjusted"].factorization_error > 1e-8, misfit, opposed, changed and poor
    flaws = (
        quality.negligible,
        quality.stationary,
        quality.not_significant,
        *quality[4:7],
        inference.adjusted_bias >= LARGE_BIAS,
    )
    kinds = (
        seasonal and calendar,
        seasonal and not calendar,
        calendar and not seasonal,
        not (seasonal or calendar),
        any(flaws),
    )
    values = (
        *(changed, result.approximated, result.approximated and poor),
        *(seasonal, "trend" in analysis, "transitory" in analysis, calendar, has_cycle),
        *(*checks, any(checks)),
        *(
            *(test.p_value < LEVEL for test in inference.residual_seasonality),
            inference.peaks["adjusted"].has_seasonality,
        ),
        *(inference.has_residual_seasonality, *flaws, any(flaws), *kinds),
    )
    found: dict[str, float] = dict(zip(MODELS + COMPONENTS + CHECKS + RESIDUAL + QUALITY + KINDS, values, strict=True))
    found |= {name: getattr(orders, name) for name in ORDERS} | {"ARMA": orders.coefficient_count}
    found[QUALITY[2]] = quality.weak_last_year
    return found | {"Airline model": orders == Orders(), f"D{min(orders.d, 2)} BD{min(orders.bd, 1)}": 1}


def _differences(tally: Tally) -> list[str]:
    rows = []
    for label, seasonal in (("BD = 0", [0]), ("BD = 1", [1]), ("Total", [0, 1])):
        cells = [[f"D{d} BD{bd}" for d in regular for bd in seasonal] for regular in ([0], [1], [2], [0, 1, 2])]
        rows.append(
            f"      {label:9}"
            + "".join(
                f"{sum(tally[name].total for name in names):7.0f}({tally.percent(*names):6.2f}%) " for names in cells
            ).rstrip()
        )
    return rows


def _section(title: str, heads: str, rows: list[str], width: int) -> str:
    return f"\n\n{heading(title, 4)}{ruled(heads, rows, width)}"


def text(tally: Tally, deck: str, count: int, first: Job) -> str:
    s, quality = first.settings, tally.counts(55, *QUALITY)
    quality[4] = f"  Unreliable estimation \n{quality[4]}"
    airline = f"  Airline model{tally['Airline model'].total:10.0f}{tally.percent('Airline model'):12.2f}"
    averages = (
        "  Average # of param. per series "
        + "".join(f"{tally[name].mean:6.1f}" for name in ORDERS)
        + f"{tally['ARMA'].mean:8.1f}"
    )
    kinds = [
        f"  Total # of series:{tally.series:53}",
        *(f"  {name:68}{tally[name].total:7.0f}({tally.percent(name):6.2f}%)" for name in KINDS),
    ]
    return f"""  Input File: {deck}
  Date : {time.strftime("%Y-%m-%d %H:%M:%S")}
  Series in file :{count:9}
  Series processed :{tally.series:7}

  Input Parameters:
  rmod={s["rmod"]:6.3f}  xl={s["xl"]:8.3f}
  posbphi={s["posbphi"]:3}  stochtd={s["stochtd"]:3}  statseas={s["statseas"]:3}
{_section("Seats Models", f"{'':34}# of series    %", tally.counts(47, *MODELS), 60)}

{ruled("  series with         D = 0           D = 1           D = 2           Total", [chr(10).join(_differences(tally))], 82)}
{ruled(f"{'':36}P     Q     BP    BQ     Total", [averages], 66)}
{ruled(f"{'':17}# series           %", [airline], 37)}{_section("Presence of components", f"{'':42}# of series    %", tally.counts(51, *COMPONENTS), 61)}\
{_section("Specification Checks", f"{'':42}# of series    %", tally.counts(49, *CHECKS), 59)}\
{_section("Residual seasonality in SA Seeries", f"{'':35}# of series    %", tally.counts(43, *RESIDUAL), 53)}\
{_section("Seasonality quality diagnostics", f"{'':49}# of series    %", quality, 65)}\

    Seasonal and Calendar adjustment Series
{ruled("", kinds, 86)}"""
