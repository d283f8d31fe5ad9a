"""PART 3: estimation errors, revisions, and the significance of seasonality."""

import math
from itertools import count

import numpy as np

from tramoseats.decks.fortran import fixed, fixed_table, general_table
from tramoseats.diagnostics.residuals import ratio
from tramoseats.kernels.distributions import chi_square_quantile
from tramoseats.original.blocks import BLANK, heading, period_name
from tramoseats.original.seats.common import UPPER_NAMES, cells, prose, units_note
from tramoseats.seats.bias import annual_averages
from tramoseats.seats.canonical import Name
from tramoseats.seats.inference import LARGE_BIAS, Z_99, Inference, ModelInference
from tramoseats.spec.series import Array

MAIN: tuple[Name, ...] = ("trend", "adjusted")
BIAS_ADVICE = """


  THE ANNUAL MEANS DIFFER BY A GOOD DEAL. BCMARK=1 MAKES
  THOSE OF THE ADJUSTED SERIES MATCH.
  THERE ARE TWO OTHER WAYS:
  * LAM=1, WHICH CAN BRING MANY MORE OUTLIERS;
  * BIAS=-1, WHICH CAN DISTORT THE SEASONAL COMPONENT.
  BENCHMARKING IS THE SAFEST.
"""
ERROR_HEADS = f"TOTAL{'':9}OF  REVISION"


def _error_rows(columns: list[Array], widths: tuple[int, ...], indent: int) -> str:
    """From autocovariances: the autocorrelations, then the variance."""
    shown = [np.append(each[1:] / (each[0] or np.inf), each[0]) for each in columns]
    return fixed_table(
        shown, widths, 3, [*(f"{lag:{indent}}" for lag in range(1, len(shown[0]))), f"\n{'VAR.(*)':>{indent}}"]
    )


def error_analysis(inference: ModelInference) -> str:
    analysis, period, revisions = inference.analysis, inference.period, (inference.trend, inference.adjusted)
    final, revision = (
        [each.final_error for each in revisions],
        [each.autocovariances(period + 1) for each in revisions],
    )
    total = _error_rows([one + other for one, other in zip(final, revision, strict=True)], (19, 16), 12).replace(
        "     VAR.(*)  ", "       VAR.(*)"
    )
    ahead = analysis["seasonal"].revision_variance(np.arange(period + 1.0))
    remaining = "".join(
        f"{years * period:7}{cells(4, (revisions[0].remaining(years * period), 28), (revisions[1].remaining(years * period), 18))}\n"
        for years in range(6)
    )
    reductions = "".join(
        f"   AFTER {years} YEAR{cells(4, *((each.reduction(years), 18) for each in revisions))}\n"
        for years in range(1, 6)
    )
    return f"""


{heading("PART 3 : ERROR ANALYSIS")}



{"":26}FINAL ESTIMATION ERROR{"":21}REVISION IN CONCURRENT ESTIMATOR

 ACF (LAG){"":13}TREND-CYCLE       SA SERIES{"":15}TREND-CYCLE      SA SERIES

{_error_rows([*final, *revision], (22, 18, 25, 16), 8)}



{heading("TOTAL ESTIMATION ERROR (CONCURRENT ESTIMATOR)", 6)}
        ACF (LAG)      TREND-CYCLE      SA SERIES

{total}{units_note(analysis.deviation)}


{heading("VARIANCE OF THE REVISION ERROR (*)")}
 ADDITIONAL              TREND-CYCLE      SA SERIES
  PERIODS


{remaining}


  PERCENTAGE REDUCTION IN THE STANDARD ERROR OF THE REVISION AFTER ADDITIONAL YEARS
 (COMPARISON WITH CONCURRENT ESTIMATORS)



{reductions}


{heading("VARIANCE OF THE REVISION ERROR FOR THE SEASONAL COMPONENT (ONE YEAR AHEAD ADJUSTMENT)")}
 PERIODS AHEAD          VARIANCE (*)

{"".join(f"{step:10}{cells(4, (value, 26))}{chr(10)}" for step, value in enumerate(ahead))}


 AVERAGE PERCENTAGE REDUCTION IN RMSE FROM  CONCURRENT ADJUSTMENT\
{cells(4, (100 * (1 - math.sqrt(ratio(ahead[0], ahead[:-1].mean()))) if ahead[0] else 0.0, 11))}
{units_note(analysis.deviation)}"""


def _with_errors(inference: Inference, names: tuple[Name, ...], horizons: Array, first: int, *leading: Array) -> str:
    """For each horizon, the leading columns and the components' estimates with their total and revision errors."""
    analysis, columns, widths = inference.analysis, [*leading], [13] * len(leading)
    for name, width in zip(names, (first, 23), strict=False):
        values = inference.result.raw.named(name)[horizons.astype(int) + inference.size - 1]
        # The original leaves an autoregressive transitory component out of these forecasts.
        if name == "adjusted" and horizons[0] > 0 and len(analysis.canonical["transitory"].ar) > 1:
            values = inference.result.raw.trend[inference.size :]
        columns += [values, analysis.total_se(name, horizons), analysis.revision_se(name, horizons)]
        widths += [width, 15, 15]
    return general_table(columns, widths, 4, [f"{horizon:6.0f}" for horizon in horizons.tolist()])


def recent_and_future(inference: Inference) -> str:
    result, analysis, size = inference.result, inference.analysis, inference.size
    recent, future = (
        np.arange(-min(max(2 * inference.period, 8), size - 1), 1.0),
        np.arange(1.0, result.spec.horizon + 1),
    )
    minor: tuple[Name, ...] = ("seasonal", "transitory") if "transitory" in analysis else ("seasonal",)
    errors = result.filtered.forecast_errors(len(future))

    def heads(indent: int, word: str, times: int) -> str:
        return (
            f"{'':{indent}}{f'{word}          STANDARD ERROR{chr(32) * 20}' * times}".rstrip()
            + f"\n{'':{indent + 15}}{f'{ERROR_HEADS}{chr(32) * 27}' * times}".rstrip()
            + "\n\n"
        )

    def final(names: tuple[Name, ...], first: int) -> str:
        values = [analysis.deviation * math.sqrt(analysis[name].final_variance) for name in names]
        return f"\n\n STANDARD ERROR OF{cells(4, *zip(values, (first, 53), strict=False))}\n FINAL ESTIMATOR\n"

    minor_heads = f" PERIOD{'':20}SEASONAL{f'{chr(32) * 47}TRANS.  ' * (len(minor) - 1)}\n\n"
    text = f"\n\n{heading('LOGS ' * result.spec.log + 'DECOMPOSITION OF THE SERIES: RECENT ESTIMATES', 13)}"
    text += f"\n PERIOD     SERIES{'':25}TREND-CYCLE{'':37}SA SERIES\n\n{heads(30, 'ESTIMATE', 2)}"
    text += _with_errors(inference, MAIN, recent, 18, result.raw.series[size - len(recent) : size])
    text += f"{final(MAIN, 34)}\n\n{minor_heads}{heads(18, 'ESTIMATE', len(minor))}"
    text += _with_errors(inference, minor, recent, 18) + final(minor, 21 if len(minor) > 1 else 26)
    text += f"\n\n{heading('FORECAST OF THE STOCHASTIC SERIES AND COMPONENTS' + ' (LOGS)' * result.spec.log, 13)}"
    text += f"\n PERIOD     SERIES{'':35}TREND-CYCLE{'':37}SA SERIES\n\n          FORECAST        S.E.{heads(40, 'FORECAST', 2)[30:]}"
    text += _with_errors(inference, MAIN, future, 15, result.raw.series[size:], errors)
    return (
        f"{text}\n\n{BLANK}{minor_heads}{heads(18, 'FORECAST', len(minor))}{_with_errors(inference, minor, future, 18)}"
    )


def means_and_bias(inference: Inference) -> str:
    result, size = inference.result, inference.size
    text = f"\n\n{heading('SAMPLE MEANS')}\n               COMPLETE PERIOD    LAST THREE YEARS\n"
    for label, values in (
        ("SERIES", result.raw.series),
        *((UPPER_NAMES[name], result.raw.named(name)) for name in (*MAIN, "seasonal")),
    ):
        text += (
            f" {label:11}{cells(4, (values[:size].mean(), 14), (values[:size][-3 * inference.period :].mean(), 17))}\n"
        )
    if not result.spec.log:
        return text + "\n"
    text += f"      BIAS PARAMETER ={-1 if result.annual_bias else 1:2}\n\n\n  SERIES OF LEVELS (INCLUDING FORECASTS) HAVE\n  BEEN CORRECTED FOR BIAS IN "
    if result.annual_bias:
        text += "LEVELS FOR EVERY YEAR.\n\n  WARNING:\n" + prose(
            "A LARGE CORRECTION CAN ALTER THE STOCHASTIC", "PROPERTIES OF THE COMPONENTS.", indent=11
        )
    else:
        text += "OVERALL LEVEL.\n"
    parts = result.stochastic
    columns = [
        np.exp(values) for values in (parts.series, parts.series if result.annual_bias else parts.adjusted, parts.trend)
    ]
    first = result.series.date(result.series.whole_years(size).start).year
    averages = np.array([annual_averages(each, result.series) for each in columns])
    text += f"\n\n\n\n{heading('ANNUAL AVERAGES', 3)}   (including forecasting period)\n\n    YEAR           SERIES              SA SERIES            TREND-CYCLE\n\n"
    text += general_table([*averages], (21, 21, 22), 4, (f"{year:8}" for year in count(first)))
    # The original sums over the forecasts' years too, but counts only the sample's.
    overall = averages.sum(axis=1) / max(size // inference.period, 1)
    text += f"\n  FULL PERIOD{cells(4, *zip(overall, (16, 21, 22), strict=True))}\n"
    text += "\n" + prose("AVERAGE VALUE OF ABSOLUTE", "DIFFERENCES IN ANNUAL AVERAGES :", "(in % of average level)")
    text = f"{text}\n\n    ADJUSTED SERIES :{cells(3, (inference.adjusted_bias or 1e-14, 15))}\n\n        TREND-CYCLE :{cells(3, (inference.trend_bias, 15))}\n"
    return text + BIAS_ADVICE * (inference.adjusted_bias >= 1 or inference.trend_bias >= LARGE_BIAS)


def _intervals(inference: Inference) -> str:
    analysis, log = inference.analysis, inference.result.spec.log
    errors = (
        analysis.deviation * math.sqrt(analysis["seasonal"].final_variance),
        float(analysis.total_se("seasonal", np.zeros(1))[0]),
    )
    title = "CONFIDENCE INTERVAL AROUND A SEASONAL " + ("FACTOR OF 100" if log else "COMPONENT OF 0")
    text = f"\n\n\n{heading(title)}\n{'':37}FINAL ESTIMATOR{'':24}CONCURRENT ESTIMATOR\n"
    for level, z in ((95 if log else 90, 1.645), (70, 1.037)):
        ends = inference.result.percentages(np.outer(errors, (-z, z)).ravel())
        text += f"    {level}%\n CONFIDENCE{cells(4, *zip(ends, (23, 11, 27 if log else 31, 11), strict=True))}\n INTERVAL\n\n"
    return text


def significance(inference: Inference) -> str:
    if "seasonal" not in inference.analysis:
        return ""
    period, runs = inference.period, inference.sign_runs
    word = {12: "MONTHLY", 4: "QUARTERLY"}.get(period, "PERIODIC")
    changing = f"      TOO MANY CHANGES IN {word:9} SEASONAL SIGN\n" * inference.quality.changing_signs
    counts = [
        f"{one:12}{other:13}"
        for one, other in zip(inference.significant_periods(), inference.significant_periods(Z_99), strict=True)
    ]
    return f"""

{heading("SIGNIFICANCE OF SEASONALITY", 2)}
    Each seasonal estimate is set against its total error, which is made of
    the revision that is still to come and of the error that will remain
    in the final estimate.

    That error is least in the middle of the series and greatest for the furthest
    forecast, so the three rows can differ. Seasonality can be clear
    in the past, doubtful at the end of the series, and of no use
    for a forecast.


        SEASONAL{"":22}NUMBER OF PERIODS IN A YEAR THAT
        COMPONENT{"":21}HAVE SIGNIFICANT SEASONALITY
{"":44}95%          99%

    HISTORICAL ESTIMATOR          {counts[0]}
       (CENTRAL YEAR)

    PRELIMINARY ESTIMATOR         {counts[1]}
       (LAST YEAR)

         FORECAST                 {counts[2]}
       (NEXT YEAR)


    Estimates that are not significant one by one can still point
    to seasonality, if those for the same period of the year
    keep the same sign year after year.
    The test below counts the runs of that sign
    for each period.


    Persistence of sign in seasonal component:
        Number of runs in sign of seasonal

   {"Months" if period == 12 else "Period"}{"".join(f"{period_name(each + 1, period):>10}" for each in range(period))}
# Observ.{"".join(f"{each.years:10}" for each in runs)}
#    runs{"".join(f"{each.runs:10}" for each in runs)}
  t-value{"".join(f"{each.t:10.4f}" if each.t else f"{'-':>10}" for each in runs)}
    RunsTest={fixed(inference.runs_test, 8, 2)}
    Without seasonality it is about a chi-square with {period} degrees of freedom, and so less
    than chi2(99%,{period:2})={chi_square_quantile(0.01, period):7.2f}
{changing}\
{_intervals(inference)}

{heading("Overall significant of seassonality", 2)}{BLANK}  Seasonality counts as not significant if both of these hold:
{BLANK}   - the estimates for the same period of the year change sign too often;
{BLANK}   - those of the last year are not significant one by one.
{BLANK}"""
