"""PART 6: the business cycle."""

import math

from tramoseats.arima.polynomials import differencing
from tramoseats.decks.fortran import general
from tramoseats.original.blocks import table_power, year_rows, year_table
from tramoseats.original.seats.models import polynomial_terms
from tramoseats.seats.cycle import BusinessCycle
from tramoseats.seats.result import Decomposition
from tramoseats.spec.series import Array

SUBJECTS = {"trend": "TREND-CYCLE COMPONENT", "adjusted": "SEASONALLY ADJUSTED SERIES", "series": "ORIGINAL SERIES"}


def _text(polynomial: Array) -> str:
    return "".join(polynomial_terms(polynomial, "B"))


def _table(result: Decomposition, title: str, values: Array, decimals: int) -> str:
    size, power = len(result.series), table_power(values, "Seats")
    future = year_rows(result.series, values[size:] * 10.0**-power, size, decimals)
    return f"\n  {title}\n{year_table('Seats', result.series, values[:size], 0, decimals, power)} FORECAST : \n{future}"


def business_cycle(result: Decomposition, cycle: BusinessCycle | None, decimals: int) -> str:
    if cycle is None:
        return ""
    source, (eta, variance), deviation = cycle.source, cycle.filter_model, result.analysis.deviation
    slow, fast = source.variance / variance, source.variance * cycle.smoothing / variance
    differences = result.model.orders.d + result.model.orders.bd
    ar, rest = _text(eta) + _text(source.stationary_ar), differencing(max(2 - differences, 0), 0, 1)
    summary = "\n".join(
        f"      {label:7}={point:11.5f}{2 / point / result.series.frequency:16.2f}\n"
        for label, point in zip(("Mode", "Mean", "Median"), cycle.spectrum_summary(), strict=True)
    )
    text = f"""

PART 6 : ESTIMATION OF THE CYCLE
 --------------------------------
 MODIFIED HODRICK-PRESCOTT FILTER
 (1) DECOMPOSITION OF THE {SUBJECTS[cycle.spec.source]} INTO :{" "}
           LONG-TERM TREND + CYCLE



      Period associated with a 50% gain of filter:{cycle.period:10.1f}{"" if cycle.spec.period or cycle.spec.smoothing else " (Default value)"}
      Implied value for HP LAMBDA={cycle.smoothing:15.4f}



      "FICTICIOUS" MODEL FOR WK IMPLEMENTATION OF FILTER
      (1-B)^2z(t)={_text(eta)}b(t)



 (2) ARIMA Models

      Stochastic LONG TERM TREND m(t):
      [{ar}{_text(source.differences)}]m(t)={_text(source.ma)}  niid~(0,{general(slow, 11, 4).rstrip()}Va)

      Stochastic Cycle c(t):
      [{ar}{_text(differencing(max(differences - 2, 0), 0, 1))}]C(t)={_text(source.ma)}{_text(rest)}  niid~(0,{general(fast, 11, 4).rstrip()}Va)


 (3) STD OF INNOVATIONS

      Long Term Trend:{general(deviation * math.sqrt(slow), 17, 4)}
      Business Cycle: {general(deviation * math.sqrt(fast), 17, 4)}




 (4) SPECTRUM OF CYCLE


              Frecuency     Associated period
              in pi radians      in years

{summary}


"""
    (factors, long_term), (cycle_errors, long_term_errors) = (
        cycle.in_levels(result.spec.horizon),
        cycle.revision_errors(),
    )
    log = result.spec.log
    tables = [("CYCLICAL COMPONENT", cycle.cycle), *[("CYCLICAL FACTORS", factors)] * log]
    tables += [
        (f"Revision error of CYCLICAL {'FACTOR' if log else 'COMPONENT'}", cycle_errors),
        *[("LONG TERM TREND COMPONENT", cycle.long_term)] * log,
    ]
    tables += [("LONG TERM TREND", long_term), ("Revision error of LONG TERM TREND", long_term_errors)]
    return text + "".join(_table(result, title, values, decimals) for title, values in tables)
