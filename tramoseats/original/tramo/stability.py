"""The sections of TRAMO's report on whether the model holds throughout: in both halves, and out of sample."""

from tramoseats.decks.fortran import exponential, general
from tramoseats.diagnostics.residuals import Moments
from tramoseats.diagnostics.stability import Stability
from tramoseats.original.blocks import BLANK
from tramoseats.tramo.assessment import Assessment

MEAN_REJECTED = 'REJECTED.(TRY SHORTEN SERIES; move "first observation" forward)'
ONLY_EARLY_YEARS = """      The residuals are not stable over the full period.
      Leaving out the early years may help.
      Test redone for last 10 years.

"""
VARIANCE_THROUGHOUT = """      When mean is stable and skewness moderate,
       an unstable variance does little harm to the estimates.

"""


def _half(moments: Moments) -> str:
    t = general(moments.mean_t, 10, 2).removeprefix(" ")  # after a bracket it needs no blank
    return f"{general(moments.mean, 10, 2)}({t}){general(moments.variance, 10, 2)}"


def _means(test: Stability) -> str:
    if test.means_are_zero:
        return "Mean assumed equal to 0"
    return f"t(difference in means)={general(test.mean.statistic, 9, 2)}"


def _period(title: str, test: Stability, prefix: str = "") -> str:
    return f"""{BLANK}     {title}
                  FIRST HALF                    SECOND HALF
           Mean(t)          Variance      Mean(t)          Variance
     {_half(test.first)}{_half(test.second)}
{BLANK}      {_means(test)}
      VR(variance ratio)={general(test.variance.statistic, 9, 2)}
{BLANK}      {prefix}MEAN STABILITY IS {MEAN_REJECTED if test.mean_rejected else "NOT REJECTED."}
      {prefix}VARIANCE STABILITY IS {"REJECTED." if test.variance_rejected else "NOT REJECTED."}


"""


def halves(assessment: Assessment) -> str:
    whole, recent = assessment.stability
    text = f"{BLANK * 2}  STABILITY TEST\n"
    if recent is None:
        return text + _period("FULL PERIOD", whole)
    text += BLANK + _period("1. FULL PERIOD", whole) + _period("2. LAST 10 YEARS", recent, "LAST 10 YEARS ")
    if whole.rejected and not recent.rejected:
        text += ONLY_EARLY_YEARS
    elif assessment.stability.variance_rejected_throughout:
        text += VARIANCE_THROUGHOUT
    return text


def out_of_sample(assessment: Assessment) -> str:
    test = assessment.out_of_sample
    if test is None:
        return ""
    verdict = "NOT significantly different."
    if test.rejected:
        verdict = "significantly different"
    return f"""{BLANK}  OUT-OF-SAMPLE TEST
  ------------------
      Model re-estimated on Linearized series for first {test.kept:3} observations.
      {test.withheld:3} One-Period-Ahead Forecasts computed with model fixed.
      Comparison between forecast errors (last {test.withheld:4} observations) and residuals (in-sample):

        Mean(Forecast Errors)
            p-value={test.mean.p_value:7.4f}
            Mean of forecast errors {"cannot" if test.mean_rejected else "can"} be assumed zero.

        Out-of-Sample MSE is :{exponential(test.mean_square, 12, 4)}
        In-Sample MSE is :{exponential(test.in_sample_mean_square, 12, 4)}
        F({test.withheld:3},{test.freedom:3}) is :{exponential(test.variance_ratio.statistic, 11, 3)}
            p-value(%)={100 * test.variance_ratio.p_value:7.4f}

        Mean and Variance of forecast Errors and In-Sample residuals ARE {verdict}
"""
