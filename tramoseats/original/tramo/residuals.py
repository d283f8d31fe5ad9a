"""The sections of TRAMO's report that show the residuals and test them for white noise."""

from tramoseats.decks.fortran import fixed, general
from tramoseats.diagnostics.residuals import Runs, Test
from tramoseats.original.blocks import IF_RANDOM, year_table
from tramoseats.original.tramo.correlograms import with_bartlett_errors, with_q
from tramoseats.tramo.assessment import Assessment


def white_noise(assessment: Assessment) -> str:
    series = assessment.result.series
    residuals = assessment.dated_residuals
    noise = f"\n\nACF DIFFERENCED SERIES\n{with_bartlett_errors(assessment.noise_correlogram)}"
    count = f"  \n  \n  NUMBER OF WHITE NOISE RESIDUALS{len(assessment.residuals):13}\n"
    table = "  \n" + year_table("Tramo", series, residuals, len(series) - len(residuals))
    if len(assessment.fit.coefficients):
        return f"{noise}{count}  \n WHITE NOISE RESIDUALS\n{table}"
    # Without regressors the original says everything twice.
    twice = f"{count}  \n  WHITE NOISE RESIDUALS\n  \n  \n{count}  WHITE NOISE RESIDUALS\n"
    return f"  \n{noise}  \n  \n RESIDUALS\n{twice}{table}"


def _moments(assessment: Assessment) -> str:
    moments = assessment.moments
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

 SUM OF SQUARES={general(assessment.fit.shortened_sum_of_squares, 16, 7)}

  DURBIN-WATSON={fixed(assessment.durbin_watson, 8, 4)}

 STANDARD ERROR={general(assessment.residual_se, 16, 7)}
 OF RESID.
  MSE OF RESID.={general(assessment.fit.variance, 16, 7)}
"""


def _portmanteau(name: str, test: Test, lags: int, freedom: int) -> str:
    return f"""
  {name} Q VALUE OF ORDER{lags:4} IS{fixed(test.statistic, 10, 2)} {IF_RANDOM}({freedom:2})
  p-value={test.p_value:7.4f}
"""


def _pierce(assessment: Assessment) -> str:
    if assessment.q_lags < 2 * assessment.frequency:
        return ""
    statistic = assessment.residual_seasonality.qs.statistic
    if statistic:
        return f"  THE PIERCE QS VALUE IS{fixed(statistic, 10, 2)} {IF_RANDOM}(2)\n"
    return f"""
  The lag-{assessment.frequency} autocorrelation is <0, which is no sign of seasonality
   in the residuals. Thus Qs is set =0.
"""


def _runs(runs: Runs) -> str:
    return f"""
 APPROXIMATE TEST OF RUNS ON RESIDUALS
 -------------------------------------
  NUM.DATA={runs.above + runs.below:4}
   NUM.(+)={runs.above:4}
   NUM.(-)={runs.below:4}
  NUM.RUNS={runs.runs:4}
   T-VALUE={fixed(runs.t, 8, 4)}
"""


def friedman(subject: str, test: Test, frequency: int) -> str:
    return f"""

  NON-PARAMETRIC TEST FOR {subject} (FRIEDMAN) SEAS_NP ={fixed(test.statistic, 10, 2)}
    ASYMP. DISTRIBUTED AS CHI-SQUARE({frequency - 1:2})
    p-value={test.p_value:7.4f}
"""


def tests(assessment: Assessment) -> str:
    lags = assessment.q_lags
    coefficients = assessment.fit.estimated
    return (
        _moments(assessment)
        + with_q(assessment.residual_correlogram, coefficients)
        + _portmanteau("LJUNG-BOX", assessment.ljung_box, lags, assessment.q_freedom(coefficients))
        + _pierce(assessment)
        + _runs(assessment.runs)
        + friedman("RESIDUAL SEASONALITY", assessment.residual_seasonality.friedman, assessment.frequency)
        + "\n\n\n SQUARED RESIDUALS:\n ------------------\n"
        + with_q(assessment.squares_correlogram, coefficients)
        + _portmanteau("McLEOD-LI", assessment.mcleod_li, lags, assessment.q_freedom(0))
    )
