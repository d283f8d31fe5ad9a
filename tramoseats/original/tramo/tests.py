"""The sections of TRAMO's report that test the residuals."""

import math

import numpy as np

from tramoseats.decks.fortran import exponential, fixed, general
from tramoseats.diagnostics.residuals import Correlogram, Test
from tramoseats.diagnostics.seasonality import LEVEL
from tramoseats.diagnostics.spectra import Peaks
from tramoseats.diagnostics.stability import Stability
from tramoseats.original.blocks import BLANK, IF_RANDOM, PEAKS_LEGEND, correlogram, peak_codes
from tramoseats.original.tramo.estimates import AUTOCORRELATIONS
from tramoseats.tramo.assessment import Assessment, SeasonalityTests
from tramoseats.tramo.quality import ACCEPTABLE, GRADES, grades, overall_grade

SHORTEN = '(TRY SHORTEN SERIES; move "first observation" forward)'
BAR = 20  # characters for a correlation of 1


def _tight(t: float) -> str:
    """Between brackets a number needs no blank before it."""
    return general(t, 10, 2)[1:]


def _halves(title: str, test: Stability, prefix: str) -> str:
    cells = "".join(
        f"{general(half.mean, 10, 2)}({_tight(half.mean_t)}){general(half.variance, 10, 2)}" for half in test[:2]
    )
    mean = (
        "Mean assumed equal to 0"
        if test.means_are_zero
        else f"t(difference in means)={general(test.mean.statistic, 9, 2)}"
    )
    return f"""{BLANK}     {title}
                  FIRST HALF                    SECOND HALF
           Mean(t)          Variance      Mean(t)          Variance
     {cells}
{BLANK}      {mean}
      VR(variance ratio)={general(test.variance.statistic, 9, 2)}
{BLANK}      {prefix}MEAN STABILITY IS {f"REJECTED.{SHORTEN}" if test.mean_rejected else "NOT REJECTED."}
      {prefix}VARIANCE STABILITY IS {"NOT " * (not test.variance_rejected)}REJECTED.
"""


def stability(tests: Assessment) -> str:
    whole, recent = tests.stability
    long = len(tests.residuals) > 10 * tests.frequency
    text = f"{BLANK * 2}  STABILITY TEST\n{BLANK * long}{_halves('1. ' * long + 'FULL PERIOD', whole, '')}\n\n"
    if long:
        text += _halves("2. LAST 10 YEARS", recent, "LAST 10 YEARS ") + "\n\n"
        if whole.rejected and not recent.rejected:
            text += "      The residuals are not stable over the full period.\n      Leaving out the early years may help.\n"
            text += "      Test redone for last 10 years.\n\n"
        elif whole.variance_rejected and recent.variance_rejected:
            text += "      When mean is stable and skewness moderate,\n       an unstable variance does little harm to the estimates.\n\n"
    return text


def out_of_sample(tests: Assessment) -> str:
    test = tests.out_of_sample
    if test is None:
        return ""
    differ = min(test.mean_p_value, test.variance_ratio.p_value) < LEVEL
    return f"""{BLANK}  OUT-OF-SAMPLE TEST
  ------------------
      Model re-estimated on Linearized series for first {len(tests.result.series) - test.withheld:3} observations.
      {test.withheld:3} One-Period-Ahead Forecasts computed with model fixed.
      Comparison between forecast errors (last {test.withheld:4} observations) and residuals (in-sample):

        Mean(Forecast Errors)
            p-value={test.mean_p_value:7.4f}
            Mean of forecast errors {"cannot" if test.mean_p_value < LEVEL else "can"} be assumed zero.

        Out-of-Sample MSE is :{exponential(test.mean_square, 12, 4)}
        In-Sample MSE is :{exponential(test.in_sample_mean_square, 12, 4)}
        F({test.withheld:3},{test.freedom:3}) is :{exponential(test.variance_ratio.statistic, 11, 3)}
            p-value(%)={100 * test.variance_ratio.p_value:7.4f}

        Mean and Variance of forecast Errors and In-Sample residuals ARE {"significantly different" if differ else "NOT significantly different."}
"""


def _with_q(sample: Correlogram, coefficients: int) -> str:
    return AUTOCORRELATIONS + correlogram(
        [
            ("", sample.correlations, 4),
            ("SE", sample.white_noise_se, 4),
            ("Q", sample.cumulative_q, 2),
            ("PV", np.array(sample.q_p_values(coefficients)), 2),
        ]
    )


def _portmanteau(name: str, test: Test, lags: int, freedom: int) -> str:
    return f"\n  {name} Q VALUE OF ORDER{lags:4} IS{fixed(test.statistic, 10, 2)} {IF_RANDOM}({freedom:2})\n  p-value={test.p_value:7.4f}\n"


def friedman(subject: str, test: Test, frequency: int) -> str:
    return f"""

  NON-PARAMETRIC TEST FOR {subject} (FRIEDMAN) SEAS_NP ={fixed(test.statistic, 10, 2)}
    ASYMP. DISTRIBUTED AS CHI-SQUARE({frequency - 1:2})
    p-value={test.p_value:7.4f}
"""


def residual_tests(tests: Assessment, lags: int) -> str:
    moments, fit, runs, seasonal = tests.moments, tests.fit, tests.runs, tests.residual_seasonality
    pierce = f"  THE PIERCE QS VALUE IS{fixed(seasonal.qs.statistic, 10, 2)} {IF_RANDOM}(2)"
    if not seasonal.qs.statistic:
        pierce = f"\n  The lag-{tests.frequency} autocorrelation is <0, which is no sign of seasonality\n   in the residuals. Thus Qs is set =0."
    pierce = pierce + "\n" if tests.lags >= 2 * tests.frequency else ""
    return f"""

 TEST-STATISTICS ON RESIDUALS
 ----------------------------


           MEAN={general(moments.mean, 16, 7)}
        ST.DEV.={general(moments.mean_se, 16, 7)}
        OF MEAN
        T-VALUE={fixed(moments.mean_t, 8, 4)}

 NORMALITY TEST={general(moments.normality.statistic, 12, 4)}    ( CHI-SQUARE(2) )

       SKEWNESS={fixed(moments.skewness, 8, 4)}          ( SE ={moments.skewness_se:8.4f} )
       KURTOSIS={fixed(moments.kurtosis, 8, 4)}          ( SE ={moments.kurtosis_se:8.4f} )

 SUM OF SQUARES={general(fit.shortened_sum_of_squares, 16, 7)}

  DURBIN-WATSON={fixed(tests.durbin_watson, 8, 4)}

 STANDARD ERROR={general(math.sqrt(fit.variance), 16, 7)}
 OF RESID.
  MSE OF RESID.={general(fit.variance, 16, 7)}
{_with_q(tests.correlogram(lags), fit.estimated)}{_portmanteau("LJUNG-BOX", tests.ljung_box, tests.lags, tests.lags - fit.estimated)}{pierce}\

 APPROXIMATE TEST OF RUNS ON RESIDUALS
 -------------------------------------
  NUM.DATA={len(tests.residuals):4}
   NUM.(+)={runs.above:4}
   NUM.(-)={runs.below:4}
  NUM.RUNS={runs.runs:4}
   T-VALUE={fixed(runs.t, 8, 4)}
{friedman("RESIDUAL SEASONALITY", seasonal.friedman, tests.frequency)}


 SQUARED RESIDUALS:
 ------------------
{_with_q(Correlogram.of(tests.squares, lags), fit.estimated)}{_portmanteau("McLEOD-LI", tests.mcleod_li, tests.lags, tests.lags)}"""


def _bars(subject: str, sample: Correlogram) -> str:
    text = f"\n\n GRAPH OF THE {subject}\n\n LAG    VALUE -1{'':18}0{'':19}1\n"
    limit = min(round(2 * BAR * sample.count**-0.5), BAR)
    for lag, value in enumerate(sample.correlations.tolist(), 1):
        low, high = sorted((0, round(BAR * value)))
        marks = (
            "I" if not at else "X" if low <= at <= high else "+" if abs(at) == limit else " "
            for at in range(-BAR, BAR + 1)
        )
        text += f"{lag:4}{value:9.4f} {''.join(marks).rstrip()}\n"
    return text


def bar_graphs(tests: Assessment, lags: int) -> str:
    """A + marks two standard errors."""
    differenced = Correlogram.of(tests.fit.noise, lags)
    return (
        _bars("AUTOCORRELATIONS OF THE DIFFERENCED SERIES", differenced)
        + _bars("PARTIAL AUTOCORRELATIONS OF THE DIFFERENCED SERIES", differenced.partial)
        + _bars("AUTOCORRELATIONS OF THE RESIDUALS", tests.correlogram(lags))
    )


def _flag(peaks: Peaks, found: bool) -> str:
    return "-" if peaks.seasonal is None else str(int(found))


def spectral_diagnostics(tests: Assessment) -> str:
    original, linearized, residuals = (
        tests.series_peaks,
        tests.linearized_seasonality.peaks,
        tests.residual_seasonality.peaks,
    )
    return f"""{BLANK * 3}SPECTRAL DIAGNOSTICS
 --------------------
{BLANK}A. SEASONAL SPECTRAL PEAKS
{BLANK}                           Frequency (cycles per year)
                     One    Two   Three  Four   Five    Six{"  "}
 Original series      {"     ".join(peak_codes(original))}
 Linearized series    {"     ".join(peak_codes(linearized))}
 Residuals            {"     ".join(peak_codes(residuals))}
{PEAKS_LEGEND}{BLANK * 3}B. STOCHASTIC SEASONALITY: SPECTRAL EVIDENCE
{BLANK} 1 :  THERE IS ENOUGH SEASONALITY TO EXTRACT.
 0 :  THERE IS NONE, OR TOO LITTLE.
{BLANK} ORIGINAL SERIES :   {_flag(original, original.has_seasonality)}
 LINEARIZED SERIES : {_flag(linearized, linearized.has_seasonality)}
 RESIDUALS :         {_flag(residuals, residuals.has_seasonality)}
{BLANK * 3}C. TRADING DAY EFFECT: SPECTRAL EVIDENCE
{BLANK} 1 :  TRADING DAY EFFECT DETECTED
 0 :  NO TRADING DAY EFFECT DETECTED
{BLANK} LINEARIZED SERIES : {_flag(linearized, linearized.has_trading_day)}
 RESIDUALS :         {_flag(residuals, residuals.has_trading_day)}
"""


def _overall(title: str, tests: SeasonalityTests, findings: tuple[str, str, str]) -> str:
    names = "AUTOCORRELATION FUNCTION EVIDENCE", "NON-PARAMETRIC EVIDENCE", "F-TEST", "SPECTRAL EVIDENCE"
    words = {None: " - ", True: "YES", False: "NO "}
    rows = "".join(
        f"  {name:34}: {words[verdict] if verdict is not None or name == 'F-TEST' else '-  '}\n"
        for name, verdict in zip(names, tests.verdicts, strict=True)
    )
    return f"{BLANK * 2}OVERALL TEST FOR {title} SEASONALITY \n{'-' * 41} \n{BLANK}{rows}{BLANK}{findings[tests.evidence]}\n"


def verdicts(tests: Assessment) -> str:
    found = "IDENTIFIABLE SEASONALITY FOUND IN"
    series = f"NO {found} SERIES", f"MILD EVIDENCE OF {found} SERIES", f"{found} SERIES"
    residuals = f"NO {found} RESIDUALS", "MILD EVIDENCE OF SEASONALITY FOUND IN RESIDUALS", f"{found} RESIDUALS"
    overall, graded = overall_grade(tests), grades(tests)
    fit = f"ARIMA MODEL : {GRADES[overall]} FIT"
    failed = {name for name, grade in graded.items() if grade}
    remark = "" if failed else "\nALL TEST ARE PASSED\n"
    if overall == ACCEPTABLE:
        remark = (
            "  Point estimation is acceptable. The tests that fall short may make some standard errors less exact.\n"
        )
    rows = "".join(f"  {name:39}:{GRADES[grade]:12}\n" for name, grade in graded.items())
    return f"""{_overall("IDENTIFIABLE", tests.linearized_seasonality, series)}\
{_overall("RESIDUALS", tests.residual_seasonality, residuals)}{BLANK * 2}{fit}
{"-" * len(fit)}
{remark}{BLANK}QUALITY ARIMA MODEL TESTS
{"-" * 40}

{rows}{BLANK}"""
