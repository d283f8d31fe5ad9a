"""PART 1: the series, its model and its residuals."""

import numpy as np

from tramoseats.decks.fortran import exponential, fixed, general, general_table
from tramoseats.diagnostics import seasonality
from tramoseats.diagnostics.residuals import Correlogram, Moments, centred, ratio, runs_about_median
from tramoseats.diagnostics.spectra import spectral_peaks
from tramoseats.kernels.distributions import chi_square_quantile
from tramoseats.kernels.moments import portmanteau
from tramoseats.original.blocks import BLANK, IF_RANDOM, correlogram, date_name, heading, year_table
from tramoseats.original.seats.common import Tables
from tramoseats.original.seats.roots import polynomial_roots, root_rows
from tramoseats.parameters.job import Job
from tramoseats.seats.inference import Z_95
from tramoseats.seats.result import Estimated
from tramoseats.spec.series import Array


def _d(value: float) -> str:
    return exponential(value, 12, 4, "D")


def given(job: Job, tables: Tables) -> str:
    result = tables.result
    s, spec, handover = job.settings, result.spec, result.handover
    method = "CONSTRAINED LEAST SQUARES" if spec.estimation.conditional else "MAXIMUM LIKELIHOOD"
    text = f"\n\n{heading('PART 1 : ARIMA ESTIMATION')}\n\n\n\n SERIES TITLE: {job.title:80}\n"
    text += f" PREADJUSTED WITH TRAMO :  {'YES' if handover else 'NO':80}\n METHOD: {method}\n\n NO OF OBSERVATIONS ={len(result.series):3}\n\n\n\n\n"
    if result.effects.total.any():
        text += (
            f" ORIGINAL UNCORRECTED SERIES (from TRAMO)\n{tables.in_levels(result.original)}{tables.preadjustment()}"
        )
    text += tables.arima_series()
    if result.effects.centre:
        text += "\n    DETERMINISTIC EFFECTS ASSIGNED TO THE SEASONAL COMPONENT\n    HAVE BEEN CENTERED.\n"
    if handover and handover.transitory_outliers is not None:
        text += "\n    DETERMINISTIC EFFECTS ASSIGNED TO THE IRREGULAR COMPONENT\n    HAVE NOT BEEN CENTERED.\n"
    p, d, q, bp, bd, bq = spec.model.orders
    return f"""{text}
{heading("INPUT PARAMETERS", 2)}
  LAM={int(not spec.log):2}        IMEAN={int(spec.model.mean or result.effects.centre != 0):2}        RSA={s["rsa"]:2}\
        MQ={result.series.frequency:2}
  P={p:2}          BP={bp:2}           Q={q:2}          BQ={bq:2}
  D={d:2}          BD={bd:2}           NOADMISS={s["noadmiss"]:2}   RMOD={s["rmod"]:8.3f}
  M={s["m"]:2}          QMAX={spec.changes.ljung_box_limit:2.0f}         BIAS={s["bias"]:2}
  THLIM={s["thlim"]:7.3f}  THLIM={s["bthlim"]:7.3f}  IQM={result.filtered.lags:3}       OUT={s["out"]:3}
  EPSPHI={s["epsphi"]:6.3f} MAXIT={spec.estimation.max_iterations:3}       XL={s["xl"]:7.3f}    STOCHTD={s["stochtd"]:2}
"""


def _correlations(title: str, sample: Correlogram, errors: Array) -> str:
    return f"\n\n\n{heading(title)}\n" + correlogram([("", sample.correlations, 4), ("SE", errors, 4)], "\n")


def differenced(tables: Tables, lags: int) -> str:
    result = tables.result
    filtered, log, orders = result.filtered, result.spec.log, result.model.orders
    sample = Correlogram.of(filtered.centred, lags)
    text = ""
    if log:
        text += f"\n TRANSFORMATION: Z -> LOG Z\n\n TRANSFORMED SERIES\n{tables.other(filtered.values)}"
    text += f"\n NONSEASONAL DIFFERENCING     D={orders.d:2}\n    SEASONAL DIFFERENCING    BD={orders.bd:2}\n"
    if orders.d or log or filtered.has_mean:
        text += f"\n\n DIFFERENCED SERIES\n{tables.other(filtered.differenced)}"
    if filtered.has_mean:
        text += f"\n SERIES HAS BEEN MEAN CORRECTED\n\n DIFFERENCED AND CENTERED {'TRANSFORMED ' * log}SERIES\n"
        text += tables.other(filtered.centred)
    text += f"\n MEAN OF DIFFERENCED SERIES={_d(filtered.differenced.mean())}\n"
    text += "" if filtered.has_mean else "\n MEAN SET EQUAL TO ZERO\n"
    text += f"\n\n  VARIANCE OF Z SERIES =   {_d(filtered.values.var())}\n"
    text += f"\n VARIANCE OF DIFFERENCED SERIES =   {_d(float(np.mean(filtered.centred**2)))}\n"
    text += _correlations("AUTOCORRELATIONS OF STATIONARY SERIES", sample, sample.bartlett_se)
    return text + _correlations("PARTIAL AUTOCORRELATIONS", sample.partial, sample.white_noise_se)


def _peaks(subject: str, values: Array, frequency: int) -> str:
    peaks, text = spectral_peaks(values, frequency), ""
    found = [f"{cycles}PI/{frequency / 2:g}" for cycles, peak in enumerate(peaks.seasonal or [], 1) if max(peak) == 2]
    if found:
        noun = "frequencies" if len(found) > 1 else "frequency"
        listed = " ".join(found).ljust(39 * (len(found) > 1))
        text = f"{BLANK}    There is a Spectral peak in {subject} for the Seasonal {noun} :  {listed}\n"
    if subject == "Residuals" and peaks.trading_day and max(peaks.trading_day) == 2:
        text = f"    Detected a Spectral peak in Residuals for the TD frequency\n{text}"
    return text


def _large_residuals(result: Estimated, limit: float) -> str:
    values, text = result.filtered.residuals / (result.filtered.deviation or 1.0), ""
    for position, value in enumerate(values.tolist(), len(result.series) - len(values)):
        if abs(value) > limit:
            year, period = result.series.date(position)
            text += f"\n STUDENTIZED EXTENDED RESIDUAL OF{value:8.4f}  AT T={position + 1:3}    ({period:2} {year:4})\n"
    return text


def _evidence(kind: str, statistic: float, moderate: float, large: float) -> str:
    return (
        f"      EVIDENCE OF {kind} :  {'LARGE' if statistic > large else 'MODERATE'}\n" if statistic > moderate else ""
    )


def _limits(freedom: int) -> tuple[float, float]:
    """Three and six standard deviations above a chi-square's mean."""
    deviation = (2 * max(freedom, 1)) ** 0.5
    return freedom + 3 * deviation, freedom + 6 * deviation


def _defects(ljung_box: float, freedom: int, moments: Moments) -> str:
    findings = {
        "NON-NORMALITY": moments.normality.statistic > 9,
        f"ASYMETRY {'POSITIVE' if moments.skewness > 0 else 'NEGATIVE'}": abs(moments.skewness_t) > 3,
        "EXCESS KURTOSIS": moments.kurtosis_t > 3,
    }
    shape = "".join(f"      EVIDENCE OF {name}\n" for name, found in findings.items() if found)
    return _evidence("EXTENDED RESIDUALS CORRELATION", ljung_box, *_limits(freedom)) + shape


def fitted(result: Estimated) -> str:
    model, filtered, (p, d, q, bp, bd, bq) = result.model, result.filtered, result.model.orders
    text = f"""\n\n\n\n\n MODEL FITTED

      NONSEASONAL     P={p:2}     D={d:2}     Q={q:2}
         SEASONAL    BP={bp:2}    BD={bd:2}    BQ={bq:2}
      PERIODICITY    MQ={model.period:3}

          MEAN     ={general(filtered.mean, 16, 6)}

          SE       = *******
\n\n\n\n                 ARMA PARAMETERS \n\n"""
    for name, factor in (("PHI", model.phi), ("BPHI", model.bphi), ("TH", model.theta), ("BTH", model.btheta)):
        if factor:
            text += f"           {name:6}={''.join(f'{value:10.4f}' for value in factor)}\n           SE    ={'     *****' * len(factor)}\n"
    for name, factor in (("MA(Q)", model.theta), ("AR(P)", model.phi)):
        if len(factor) > 1:
            text += f"\n\n\n{'':27}ROOTS OF {name} POLYNOMIAL\n        REAL PART    IMAGINARY PART     MODULUS        ARGUMENT     PERIOD\n"
            text += root_rows(polynomial_roots(np.array((1.0, *factor))), 17, 4)
    return text + _peaks("Linealized Series", np.diff(filtered.values), model.period)


def residuals(tables: Tables, lags: int, limit: float) -> str:
    result, filtered, frequency = tables.result, tables.result.filtered, tables.result.series.frequency
    values = filtered.residuals
    moments, runs, total = Moments.of(values), runs_about_median(values), float(values @ values)
    squares = centred((values / (filtered.deviation or 1.0)) ** 2)
    sample, squared = Correlogram.of(centred(values), lags), Correlogram.of(squares, lags)
    freedom = filtered.lags - result.model.orders.coefficient_count
    # The original counts as many squares as there are differenced observations.
    squares_q = Correlogram(
        Correlogram.of(squares, max(filtered.lags, 2 * frequency)).correlations, len(filtered.differenced)
    ).cumulative_q
    nonlinear = squares_q[filtered.lags - 1]
    seasonal_q = np.diff(squares_q, prepend=0)[frequency - 1 :: frequency]
    remarks = _evidence("NON-LINEARITY", nonlinear, *_limits(filtered.lags)) + _evidence(
        "SEASONAL NON-LINEARITY", seasonal_q[:2].sum(), 7.6, 9.5
    )
    return f"""
{BLANK}
 EXTENDED RESIDUALS
{tables.up_to_the_end(values)}{_large_residuals(result, limit)}


{heading("TEST-STATISTICS ON EXTENDED RESIDUALS", 2)}

           MEAN={_d(moments.mean)}
        ST.DEV.={_d(moments.mean_se)}
        OF MEAN
        T-VALUE={fixed(moments.mean_t, 8, 4)}

 NORMALITY TEST={general(moments.normality.statistic, 14, 4)}    ( CHI-SQUARE(2) )
       SKEWNESS={fixed(moments.skewness, 8, 4)}          ( SE ={moments.skewness_se:8.4f} )
       KURTOSIS={fixed(moments.kurtosis, 8, 4)}          ( SE ={moments.kurtosis_se:8.4f} )

 SUM OF SQUARES={_d(total)}

  DURBIN-WATSON={ratio((np.diff(values) ** 2).sum(), total):8.4f}

 STANDARD DEVI.={_d(filtered.deviation)}
 OF RESID.
       VARIANCE={_d(filtered.variance)}
       OF RESID.


  NON-PARAMETRIC TEST FOR RESIDUAL SEASONALITY (FRIEDMAN) SEAS_NP ={fixed(seasonality.friedman(values, frequency).statistic, 10, 2)}
   ASYMP. DISTRIBUTED AS CHI-SQUARE({frequency - 1:2})
Critical value 99%:{chi_square_quantile(0.01, frequency - 1) + 1e-4:10.2f}
Critical value 95%:{chi_square_quantile(0.05, frequency - 1):10.2f}
{_correlations("AUTOCORRELATIONS OF EXTENDED RESIDUALS", sample, sample.bartlett_se)}

 THE LJUNG-BOX Q VALUE IS{fixed(filtered.ljung_box.statistic, 11, 2)} {IF_RANDOM} ({freedom:2})

THE QS VALUE IS{fixed(portmanteau(centred(values), frequency, 2, False), 11, 2)} {IF_RANDOM.replace(" IT", " IIT")}(2)
{_defects(filtered.ljung_box.statistic, freedom, moments)}
{heading("APPROXIMATE TEST OF RUNS ON EXTENDED RESIDUALS")}
  NUM.DATA={len(values):4}
   NUM.(+)={runs.above:4}
   NUM.(-)={runs.below:4}
   T-VALUE={general(runs.exact_t, 16, 3)}
{_peaks("Residuals", values, frequency)}{_correlations("AUTOCORRELATIONS OF SQUARED EXTENDED RESIDUALS", squared, squared.bartlett_se)}

 THE LJUNG-BOX Q VALUE IS{fixed(nonlinear, 11, 2)} {IF_RANDOM} ({filtered.lags:2})
{remarks}
 BACKWARD RESIDUALS
{year_table("Seats", result.series, filtered.reversed_residuals[::-1], 0, tables.other_decimals)}"""


def forecasts(result: Estimated) -> str:
    """For a run that stops before the decomposition."""
    size, errors = len(result.series), result.filtered.forecast_errors(result.spec.horizon)
    values = result.extended[size:]
    ends = (values, values - Z_95 * errors, values + Z_95 * errors)
    dates = [f"  {date_name(result.series, size + step)}" for step in range(len(errors))]
    heads = "".join(f"{name:>14}    " for name in ("FORECAST", "LOWER 95%", "UPPER 95%"))
    table = general_table([*map(result.levels, ends)], [18], 6, dates)
    return f"\n\n{heading('FORECAST OF THE ARIMA SERIES')}\n      DATE{heads}\n{table}" if len(errors) else ""
