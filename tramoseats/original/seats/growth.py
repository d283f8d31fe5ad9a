"""PART 5: rates of growth and their errors."""

import math

import numpy as np

from tramoseats.decks.fortran import fixed, general_table
from tramoseats.original.blocks import date_name, heading
from tramoseats.original.seats.common import cells
from tramoseats.seats.inference import Inference

INTRODUCTION = """

   THE GROWTH OF A SERIES Z FROM PERIOD t1 TO PERIOD t2 IS GIVEN
   {}


   THE STANDARD ERRORS OF THE RATES COME FROM
   A LINEAR APPROXIMATION.
   WHERE THE CHANGES ARE LARGE THEY ARE ONLY ROUGH,
   AND TEND TO BE TOO SMALL.


   THEY COUNT THE ERROR IN THE STOCHASTIC TREND-CYCLE AND SA SERIES,
   BUT NOT THAT IN THE ESTIMATED PARAMETERS.
   THE LATTER SHRINKS AS THE SERIES GROWS,
   AND IS USUALLY THE SMALLER OF THE TWO,
   EXCEPT NEAR AN OUTLIER.


   IN THE TABLES THAT FOLLOW :

   ORIGINAL SERIES
   ---------------
                  IS THE OBSERVED SERIES,
                  WITH ANY MISSING VALUES INTERPOLATED.

   TREND-CYCLE AND SA SERIES
   -------------------------
                             ARE THE FINAL ESTIMATES, WHICH INCLUDE
                             THE DETERMINISTIC EFFECTS.
"""
ON_REVISIONS = """


   THE ERROR THAT A USER WILL SEE IS THE REVISION
   THAT A RATE HAS STILL TO UNDERGO.
   MOST OF THE TABLES BELOW THEREFORE GIVE THE STANDARD ERROR
   OF THAT REVISION (SER).
   AN INTERVAL BUILT FROM IT AROUND A RECENT RATE
   SHOWS WHERE THE FINAL ESTIMATE
   IS LIKELY TO END UP.
   IT ALSO SERVES FOR TESTS.
   IF RC(t) IS THE LATEST RATE IN TABLE 5.2,
   AND

                  | RC(t)/SE[RC(t)] | > 1.645

   THEN, AT THE 90% LEVEL, THE FINAL RATE FOR THAT PERIOD
   WILL NOT BE ZERO.
"""
ON_CENTRING = """
   THE RATE IN TABLE 5.5 COMPARES WITH A YEAR AGO.
   IT IS NOT CENTERED, SO IT LAGS BY HALF A YEAR,
   AND THE IRREGULAR AND A MOVING SEASONAL DISTURB IT.
   IT SAYS LITTLE ABOUT HOW FAST
   THE SERIES IS GROWING NOW.

   THE CENTERED RATE IN TABLE 5.6 SAYS MORE.
   IT USES HALF A YEAR OF FORECASTS,
   WHICH REMOVES THE LAG AND DAMPS
   THOSE DISTURBANCES.
"""


class GrowthTables:
    def __init__(self, inference: Inference) -> None:
        self._inference, self._period, result = inference, inference.period, inference.result
        self._series = result.final.series, result.final.trend, result.final.adjusted
        self._revisions = inference.trend, inference.adjusted
        self._unit = inference.analysis.deviation * (100 if result.spec.log else 1)
        self._noun = "RATE OF GROWTH" if result.spec.log else "GROWTH"
        self._units = "In Percent points." if result.spec.log else ""
        self._units_line = f"        {self._units}\n" if self._units else ""

    def _date(self, horizon: int = 0) -> str:
        return date_name(self._inference.result.series, self._inference.size - 1 + horizon)

    def _rates(self, span: int, horizon: int) -> list[float]:
        return [float(self._inference.growth(values, span, np.array(horizon))) for values in self._series]

    def errors(self, span: int, horizon: int, total: bool = False) -> list[float]:
        """Of the series, the trend-cycle and the adjusted series."""
        variances = [
            each.of_change(span, [horizon])[0] + total * each.final_error_of_change(span) for each in self._revisions
        ]
        return [
            self._unit * math.sqrt(each)
            for each in (self._inference.forecast_change_variance(span, horizon), *variances)
        ]

    def _variances(self, span: int, unit: float) -> list[list[float]]:
        """Rows of final, revision and total error."""
        final = [unit**2 * each.final_error_of_change(span) for each in self._revisions]
        revision = [unit**2 * float(each.of_change(span, [0])[0]) for each in self._revisions]
        return [final, revision, [one + other for one, other in zip(final, revision, strict=True)]]

    @staticmethod
    def _variance_rows(rows: list[list[float]], scale: float, widths: tuple[int, int]) -> str:
        labels = "FINAL ESTIMATION ERROR", "REVISION ERROR", "TOTAL ESTIMATION ERROR"
        cut = [fixed(one * scale, widths[0], 3) + fixed(other * scale, widths[1], 3) for one, other in rows]
        return "".join(f"\n        {label:22}{row}\n" for label, row in zip(labels, cut, strict=True))

    def _recent(self, span: int, count: int, times: int = 1) -> str:
        horizons = list(range(0, -min(count, self._inference.size - span), -1))
        text = f"\n\n        DATE           ORIGINAL{'':21}TREND-CYCLE{'':24}SA SERIES\n{'':23}SERIES\n"
        text += f"{'':46}ESTIMATE            SER           ESTIMATE            SER\n\n"
        errors = [times * self._unit * each.of_change(span, horizons) ** 0.5 for each in self._revisions]
        series, trend, adjusted = (
            self._inference.growth(each, span, np.array(horizons), times) for each in self._series
        )
        dates = [f"     {self._date(horizon)}" for horizon in horizons]
        return text + general_table([series, trend, errors[0], adjusted, errors[1]], (16, 25, 14, 20, 14), 3, dates)

    def short_term(self, annualized: bool) -> str:
        rows, month = (
            self._variances(1, self._unit),
            self._inference.result.series.date(self._inference.size - 1).period,
        )
        (series, trend, adjusted), (_, trend_error, adjusted_error) = self._rates(month, 0), self.errors(month, 0)
        return f"""

    A. PERIOD-TO-PERIOD {self._noun.replace(" ", "-")} OF THE SERIES. T(1,1)

{heading("TABLE 5.1 RATE T(1,1) : ESTIMATION ERROR VARIANCE", 6)}

        CONCURRENT ESTIMATOR            TREND-CYCLE    SA SERIES
{self._variance_rows(rows, 1.0, (18, 14))}
               (SD){"":19}({math.sqrt(rows[2][0]):9.3f})   ({math.sqrt(rows[2][1]):9.3f})
{ON_REVISIONS}

{heading(f"TABLE 5.2 PERIOD-TO-PERIOD {self._noun.split()[0]} T(1,1) FOR THE MOST RECENT PERIODS", 6)}\
{"":19}With associated SE. {self._units}{" Annualized." * annualized}
{self._recent(1, max(3 * self._period, 8), self._period if annualized else 1)}
    B. ACCUMULATED {self._noun} DURING THE PRESENT YEAR.


{heading(f"TABLE 5.3 ACCUMULATED {self._noun} DURING THE PRESENT YEAR", 6)}{self._units_line}

        {self._date()}                  ESTIMATE              SER

        ORIGINAL SERIES{cells(3, (series, 19))}             -

        TREND-CYCLE    {cells(3, (trend, 19), (trend_error, 16))}

        SA SERIES      {cells(3, (adjusted, 19), (adjusted_error, 16))}
"""

    def _centred(self) -> str:
        period, text = self._period, ""
        latest, previous = (
            zip(self._rates(period, h), self.errors(period, h), self.errors(period, h, True), strict=True)
            for h in (period // 2, period // 2 - 1)
        )
        for label, now, before in zip(("ORIGINAL SERIES", "TREND-CYCLE", "SA SERIES"), latest, previous, strict=True):
            text += f"\n        {label:22}{self._date()}{cells(3, *zip(now, (23, 19, 19), strict=True))}\n"
            text += f"\n{'':30}{self._date(-1)}     {''.join(f'      ({cells(3, (value, 11))})' for value in before)}\n"
        return text

    def annual(self) -> str:
        rows = self._variances(self._period, self._inference.analysis.deviation)
        deviations = [math.sqrt(each) for each in rows[2]]
        power, root_power = (max(int(-math.log10(max(each))), 0) if max(each) else 0 for each in (rows[2], deviations))
        return f"""

    C. RATES OF ANNUAL GROWTH T(1,MQ)


{heading("TABLE 5.4 ESTIMATION ERROR VARIANCE :", 6)}        Rate of annual growth T(1,MQ), not-centered and
        dated at last observation.
{f"        (X  1.0D{power})" * (power > 0)}


        CONCURRENT ESTIMATOR            TREND-CYCLE        SA SERIES
{self._variance_rows(rows, 10.0**power, (21, 17))}
            {f"(SD x 1.0D{root_power})":27}{"       ".join(f"({each * 10.0**root_power:9.3f})" for each in deviations)}


{heading("TABLE 5.5 INTERANNUAL RATE OF GROWTH :", 6)}        Rate T(1,MQ), not-centered and dated at last observation,
        FOR THE MOST RECENT PERIODS.
        It compares each period with the same one a year before.
        With standard errors.
{self._units_line}{self._recent(self._period, max(3 * self._period, 8) - self._period + 1)}{ON_CENTRING}
{heading(f"TABLE 5.6 PRESENT {self._noun.replace('GROWTH', 'ANNUAL GROWTH')} :", 6)}        Rate T(1,MQ), centered: from half a year before
        the last observation to the forecast half a year after it,
        and dated at that observation.
        With associated standard errors.
{self._units_line}

{"":32}DATE              CENTERED RATE OF          SER                 TSE
{"":50}ANNUAL GROWTH
{self._centred()}"""

    def forecasts(self) -> str:
        period = self._period
        left = period - self._inference.result.series.date(self._inference.size - 1).period
        text = f"\n\n    D. FORECAST\n\n\n{heading('TABLE 5.7 RATES OF GROWTH FORECASTS :', 6)}{'':16}{self._units}\n"
        text += f"\n\n    FORECAST{'':22}ORIGINAL{'':16}TREND-CYCLE{'':16}SA SERIES\n    ORIGIN :{'':22}SERIES\n    {self._date()}  {f'{chr(32) * 22}(SER)' * 3}\n"
        for span, horizon, above, label, below in (
            (1, 1, "ONE-PERIOD-AHEAD\n  FORECAST PERIOD ", "TO PERIOD RATE", "T(1,1)"),
            (
                period,
                period,
                "FORECAST OF ANNUAL\n  RATE OF GROWTH OVER",
                f"THE NEXT {period:2} PERIODS",
                "(one year horizon)",
            ),
            (period, left, "FORECAST OF ANNUAL\n  RATE OF GROWTH FOR", "THE PRESENT YEAR", "(December over December)"),
        ):
            errors = self.errors(span, horizon)
            one, two, three = (cells(2, (error, 11)) for error in errors)
            one = fixed(errors[0], 11, 2) if "horizon" in below else one
            text += (
                f"\n\n  {above}\n  {label:19}{cells(2, *zip(self._rates(span, horizon), (19, 27, 26), strict=True))}\n"
            )
            text += f"  {below:26}({one}){'':14}({two}){'':13}({three})\n"
        return text


def rates_of_growth(inference: Inference, annualized: bool) -> str:
    tables = GrowthTables(inference)
    formula = (
        f"IN PERCENT POINTS AS\n{'':24}[ (Z(t2) / Z(t1)) -1] * 100" if inference.result.spec.log else "AS Z(t2) - Z(t1)"
    )
    return f"\n\n\n{heading('PART 5 : RATES OF GROWTH')}{INTRODUCTION.format(formula)}{tables.short_term(annualized)}{tables.annual()}{tables.forecasts()}"
