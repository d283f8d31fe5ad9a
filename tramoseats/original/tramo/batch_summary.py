"""sumodels.out: the models of a long batch, in sum."""

import time

from tramoseats.diagnostics.residuals import default_lags
from tramoseats.diagnostics.seasonality import LEVEL
from tramoseats.kernels.distributions import chi_square_quantile, normal_two_sided
from tramoseats.original.blocks import heading
from tramoseats.original.tally import Tally, ruled
from tramoseats.original.tramo.echo import regression_lists
from tramoseats.parameters.job import Job
from tramoseats.spec.model import Orders
from tramoseats.tramo.assessment import Assessment
from tramoseats.tramo.quality import GRADES, overall_grade

FILE = "sumodels.out"
COUNT_HEADS = f"{'':25}# of series       %"
FEATURES = (
    "Levels",
    "Logs",
    "Regular Difference",
    "Seasonal Difference",
    "Stationary",
    "Non Stationary",
    "Purely Regular",
    "Nz Too Small",
)
SEASONALITY_TESTS = {"Non Parametric": 1, "Seasonal AC": 0, "Spectral Evidence": 3, "F-Test": 2}
EFFECTS = ("MO", "AO", "TC", "LS", "SO", "Tot")
CALENDAR = ("TD(1)", "TD(6)", "EE", "closeTD", "Calendar")
ORDERS = ("p", "q", "bp", "bq")


def facts(tests: Assessment) -> dict[str, float]:
    result, orders, moments, recent = tests.result, tests.fit.model.orders, tests.moments, tests.stability[1]
    days, easter, differenced = (
        len(result.effects_of("trading_day")),
        bool(result.effects_of("easter")),
        orders.d + orders.bd > 0,
    )
    short = any(decision.outcome == "too short" for decision in result.decisions)
    features = (
        not result.log,
        result.log,
        orders.d > 0,
        orders.bd > 0,
        not differenced,
        differenced,
        not any(orders[3:]),
        short,
    )
    found: dict[str, float] = dict(zip(FEATURES, features, strict=True))
    found |= {
        "Airline Model (Default)": orders[:5] == Orders()[:5] and orders.bq <= 1,
        f"D{min(orders.d, 2)} BD{min(orders.bd, 1)}": 1,
    }
    found |= {name: getattr(orders, name) for name in ORDERS} | {
        f"{name}={min(getattr(orders, name), 3)}": 1 for name in ORDERS
    }
    counts = (
        len(result.interpolations),
        *(len(result.outliers_of(kind)) for kind in EFFECTS[1:5]),
        len(result.effects_of("outlier")),
    )
    found |= dict(zip(EFFECTS, counts, strict=True)) | {
        f"with {name}": count > 0 for name, count in zip(EFFECTS, counts, strict=True)
    }
    found |= {
        "TD(1)": days == 1,
        "TD(6)": days == 6,
        "EE": easter,
        "Calendar": days > 0 or easter,
        "Length": len(result.series),
    }
    for subject, seasonal in (("Series", tests.linearized_seasonality), ("Residuals", tests.residual_seasonality)):
        found |= {f"{name} {subject}": bool(seasonal.verdicts[index]) for name, index in SEASONALITY_TESTS.items()}
        found[f"{subject} {seasonal._replace(variance=None).evidence}"] = 1
    residual, t_values = (
        tests.residual_seasonality,
        {"SK": moments.skewness_t, "Kur": moments.kurtosis_t, "t-mean": moments.mean_t, "Runs": tests.runs.t},
    )
    statistics = {
        "Q": tests.ljung_box,
        "N": moments.normality,
        "Q2": tests.mcleod_li,
        "QS": residual.qs,
        "SNP test for res.": residual.friedman,
    }
    for name, (value, p_value) in (
        dict(statistics) | {name: (t, normal_two_sided(t)) for name, t in t_values.items()}
    ).items():
        found |= {name: value, f"{name} fails": p_value < LEVEL}
    return found | {
        "Q fails": tests.ljung_box.statistic > chi_square_quantile(LEVEL, tests.lags - 2),  # as the table prints it
        "ARMA": orders.coefficient_count,
        "Mean stability fails": recent.mean_rejected,
        "Variance stability fails": recent.variance.p_value < LEVEL / 2,
        "Out-of-Sample Test fails": bool(tests.out_of_sample and tests.out_of_sample.variance_ratio.p_value < LEVEL),
        "In residuals": residual.peaks.has_trading_day,
        GRADES[overall_grade(tests)].title(): 1,
    }


def _section(title: str, heads: str, rows: list[str], width: int) -> str:
    return f"\n{heading(title, 4)}\n{ruled(heads, rows, width)}"


def _seasonality(tally: Tally, subject: str, count: int) -> str:
    rows = [
        f"  {name:28}{tally[f'{name} {subject}'].total:6.0f}{tally.percent(f'{name} {subject}'):10.2f}"
        for name in list(SEASONALITY_TESTS)[:count]
    ]
    overall = "".join(
        f"{tally[f'{subject} {level}'].total:12.0f}{tally.percent(f'{subject} {level}'):8.2f}" for level in range(3)
    )
    text = _section(f"SEASONALITY -IN- {subject.upper()} TESTS", COUNT_HEADS, rows, 47)
    heads = f"{'':23}NO{'':16}WEAK{'':15}STRONG\n{'':10}{'     #series       %' * 3}"
    return f"{text}\n    Overalltest\n\n{ruled(heads, [f'  In {subject:9}{overall[4:]}'], 71)}"


def _orders(tally: Tally) -> str:
    groups = {"BD = 0": ["BD0"], "BD = 1": ["BD1"], "Total": ["BD0", "BD1"]}
    cells = {
        label: [[f"D{d} {bd}" for d in ds for bd in bds] for ds in ([0], [1], [2], [0, 1, 2])]
        for label, bds in groups.items()
    }
    counts = [
        f"  {label:8}" + "".join(f"{sum(tally[name].total for name in names):10.0f}" for names in row)
        for label, row in cells.items()
    ]
    shares = [
        f"  {label:11}"
        + "".join(f"{tally.percent(*names):{width}.2f}" for names, width in zip(row, (9, 9, 9, 10), strict=True))
        for label, row in cells.items()
    ]
    text = _section("DIFFERENCES", "  # of series\n  with           D = 0     D = 1     D = 2   Total", counts, 51)
    text += " \n    -----------\n\n" + ruled(
        "  % of series\n  with           D = 0    D = 1    D = 2     Total", shares, 51
    )
    rows = [
        f"  {order}      " + "".join(f"{tally.percent(f'{name}={order}'):8.1f}" for name in ORDERS)
        for order in range(4)
    ]
    rows.append("  Total > 0" + "".join(f"{100 - tally.percent(f'{name}=0'):8.1f}" for name in ORDERS)[2:])
    rows.append(
        f"{'':45}Total\n  Average{''.join(f'{tally[name].mean:8.1f}' for name in (*ORDERS, 'ARMA'))}\n  of param.\n  per series"
    )
    return text + _section("ARMA PARAMETERS", "  % of series\n  with          P       Q      BP      BQ", rows, 51)


def _regression(tally: Tally) -> str:
    shares = "".join(f"{tally.percent(name):7.1f}" for name in (*(f"with {name}" for name in EFFECTS), *CALENDAR[:4]))
    rows = [
        f"{'':27}MO     AO     TC     LS     SO    Tot  TD(1)  TD(6)     EE  closeTD   Tot",
        f"  % of series with    {shares}{tally.percent('Calendar'):8.1f}",
        "  average # per series" + "".join(f"{tally[name].mean:7.1f}" for name in EFFECTS),
        "  maximum # per series" + "".join(f"{tally[name].most:7.0f}" for name in EFFECTS),
        "  minimum # per series" + "".join(f"{tally[name].least:7.0f}" for name in EFFECTS),
    ]
    return _section("MISSING VALUES AND REGRESSION", f"{'':44}Outliers{'':21}Calendar Var.", rows, 101)


def _diagnostics(tally: Tally, frequency: int) -> str:
    rows = [
        f"  {label:19}{tally[name].mean:7.{decimals}f}{tally[name].deviation:7.1f}{tally[name].most:12.0f}{tally[name].least:8.0f}{below}"
        for label, name, decimals, below in (
            ("Length", "Length", 1, ""),
            ("# of ARMA", "ARMA", 2, "\n  param. per serie"),
            ("# of outliers", "Tot", 2, "\n  per serie"),
        )
    ]
    lags = default_lags(frequency)
    freedoms = {
        "Q": lags - 2,
        "N": 2,
        "SK": 0,
        "Kur": 0,
        "Q2": lags,
        "t-mean": 0,
        "Runs": 0,
        "QS": 2,
        "SNP test for res.": frequency - 1,
    }
    for name in ("Mean stability", "Variance stability", "Out-of-Sample Test", *freedoms):
        each, failing, middle = tally[name], tally.percent(f"{name} fails"), ""
        if name in freedoms:
            spread = f"{each.mean:7.1f}{each.deviation:7.1f}{each.most:12.{1 + (name == 'N')}f}{each.least:8.1f}" * (
                name != "QS"
            )
            middle = f"{spread:34}{chi_square_quantile(LEVEL, freedoms[name]) + 1e-4 if freedoms[name] else 2.58:10.2f}"
        rows.append(f"  {name:19}{middle:44}{failing:11.1f}{100 - failing:14.1f}")
    heads = f"{'':24}Mean     SD         Max     Min     Approx     Beyond     % of series\n{'':61}1% CV      1% CV     that pass the\n{'':82}test (99%)"
    return _section("TABLE 6 : SUMMARY STATISTICS AND RESIDUALS DIAGNOSTICS", heads, rows, 95)


def text(tally: Tally, deck: str, count: int, first: Job) -> str:
    features = tally.counts(36, *FEATURES, "Airline Model (Default)")
    features[-2] += "\n  for complete AMI"
    return f"""

                  SUMMARY RESULTS
                  ---------------

  Input File : {deck}
  Input Parameters :
Iter={first.iteration}. Input models in tparams.m
{regression_lists(first, with_names=False)}
  REVISION : 942
  DATE : {time.strftime("%Y-%m-%d %H:%M:%S")}
  SERIES IN FILE :{count:8}
  SERIES PROCESSED :{tally.series:8}
{_section("GENERAL FEATURES", COUNT_HEADS, features, 47)}{_seasonality(tally, "Series", 4)}{_orders(tally)}{_regression(tally)}\
{_diagnostics(tally, first.series.frequency)}{_seasonality(tally, "Residuals", 3)}\
{_section("SPECTRAL EVIDENCE OF TRADING DAY", COUNT_HEADS, tally.counts(31, "In residuals"), 46)}\
{_section("QUALITY OF ARIMA MODEL", COUNT_HEADS, tally.counts(36, *(grade.title() for grade in GRADES)), 47)}"""
