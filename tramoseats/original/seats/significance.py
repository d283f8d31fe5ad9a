"""The significance of seasonality, in PART 3, and the quality diagnostics that close PART 4."""

from tramoseats.decks.fortran import fixed, general
from tramoseats.original.blocks import BLANK, heading, period_name
from tramoseats.original.seats.common import yes_or_no
from tramoseats.seats.assessment import Assessment
from tramoseats.seats.assessment.fit import Z_70, Z_90, Z_95, Z_99
from tramoseats.seats.assessment.quality import Quality
from tramoseats.seats.assessment.significance import Significance, SignRuns

ADJECTIVES = {12: "MONTHLY", 4: "QUARTERLY"}


def _intervals(found: Significance, log: bool) -> str:
    def row(z: float) -> str:
        final, concurrent = found.final_interval(z), found.concurrent_interval(z)
        cells = general(final.lower, 23, 4) + general(final.upper, 11, 4)
        cells += general(concurrent.lower, 27 if log else 31, 4) + general(concurrent.upper, 11, 4)
        return f" CONFIDENCE{cells}\n INTERVAL\n"

    subject = "FACTOR OF 100" if log else "COMPONENT OF 0"
    final_end, concurrent_width = (52, 44) if log else (32, 40)
    # In logs the original calls its 90% interval 95%.
    return f"""


{heading(f"CONFIDENCE INTERVAL AROUND A SEASONAL {subject}")}
{"FINAL ESTIMATOR":>{final_end}}{"CONCURRENT ESTIMATOR":>{concurrent_width}}
    {95 if log else 90}%
{row(Z_90)}
    70%
{row(Z_70)}
"""


def _t_value(runs: SignRuns) -> str:
    return f"{runs.t:10.4f}" if runs.t else f"{'-':>10}"


def _sign_runs(assessment: Assessment) -> str:
    found, period = assessment.significance, assessment.period
    text = f"""\
   {"Months" if period == 12 else "Period"}{"".join(f"{period_name(each + 1, period):>10}" for each in range(period))}
# Observ.{"".join(f"{each.years:10}" for each in found.sign_runs)}
#    runs{"".join(f"{each.runs:10}" for each in found.sign_runs)}
  t-value{"".join(map(_t_value, found.sign_runs))}
    RunsTest={fixed(found.runs_test.statistic, 8, 2)}
    Without seasonality it is about a chi-square with {period} degrees of freedom, and so less
    than chi2(99%,{period:2})={found.runs_limit:7.2f}
"""
    if assessment.quality.changing_signs:
        text += f"      TOO MANY CHANGES IN {ADJECTIVES.get(period, 'PERIODIC'):9} SEASONAL SIGN\n"
    return text


def significance(assessment: Assessment) -> str:
    if "seasonal" not in assessment.present:
        return ""
    at_95, at_99 = assessment.significance.periods_beyond(Z_95), assessment.significance.periods_beyond(Z_99)
    return f"""

{heading("SIGNIFICANCE OF SEASONALITY", 2)}
    Each seasonal estimate is set against its total error, which is made of
    the revision that is still to come and of the error that will remain
    in the final estimate.

    That error is least in the middle of the series and greatest for the furthest
    forecast, so the three rows can differ. Seasonality can be clear
    in the past, doubtful at the end of the series, and of no use
    for a forecast.


        SEASONAL                      NUMBER OF PERIODS IN A YEAR THAT
        COMPONENT                     HAVE SIGNIFICANT SEASONALITY
                                            95%          99%

    HISTORICAL ESTIMATOR          {at_95.historical:12}{at_99.historical:13}
       (CENTRAL YEAR)

    PRELIMINARY ESTIMATOR         {at_95.preliminary:12}{at_99.preliminary:13}
       (LAST YEAR)

         FORECAST                 {at_95.forecast:12}{at_99.forecast:13}
       (NEXT YEAR)


    Estimates that are not significant one by one can still point
    to seasonality, if those for the same period of the year
    keep the same sign year after year.
    The test below counts the runs of that sign
    for each period.


    Persistence of sign in seasonal component:
        Number of runs in sign of seasonal

{_sign_runs(assessment)}{_intervals(assessment.significance, assessment.result.spec.log)}

{heading("Overall significant of seassonality", 2)}\
{BLANK}  Seasonality counts as not significant if both of these hold:
{BLANK}   - the estimates for the same period of the year change sign too often;
{BLANK}   - those of the last year are not significant one by one.
{BLANK}"""


def quality(found: Quality) -> str:
    return f"""


{heading("SEASONALITY: QUALITY DIAGNOSTICS", 2)}
  A model can fit well and its seasonal component still not be worth removing,
  for one of these reasons:

    - Effect is very small and may be spurious:   {yes_or_no(found.negligible)}

    - The seasonal component is highly stationary and moving: {yes_or_no(found.stationary)}

    - Detected Seasonality is not significant:   {yes_or_no(found.not_significant)}

    - The seasonal component is unstable:   {yes_or_no(found.unstable)}
      (SD of seasonal component innovation > SD(a).)

    - Unreliable estimation of the seasonal component:   {yes_or_no(found.unreliable)}
      (SD of error in concurrent estimator > SD(a).)

    - Revisions in seasonal component are too large:   {yes_or_no(found.large_revisions)}
      (SD of full revision in concurrent estimator of SA series > 0.9*SD(a).)

    - Bias in level of SA series is too large:    {yes_or_no(found.large_bias)}

  Any Yes casts doubt on the use of adjusting this series.
"""
