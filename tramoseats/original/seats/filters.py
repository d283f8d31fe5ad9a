"""PART 2, second half: the weights, the comparison of moments, and the tests for seasonality that is left."""

import numpy as np

from tramoseats.decks.fortran import fixed, fixed_cells, fixed_table, general_table, rows
from tramoseats.diagnostics.seasonality import LEVEL
from tramoseats.original.blocks import BLANK, PEAKS_LEGEND, heading, peak_code, peak_codes
from tramoseats.original.seats.common import UPPER_NAMES, prose, units_note
from tramoseats.original.seats.models import twelve_a_line
from tramoseats.seats.canonical import Name
from tramoseats.seats.inference import PAIRS, Inference, ModelInference
from tramoseats.seats.moments import CRITICAL_T
from tramoseats.seats.spectra import concurrent_response
from tramoseats.spec.handover import Handover

FILTER_LAGS = 60
NAMES: tuple[Name, ...] = ("trend", "adjusted", "seasonal", "transitory", "irregular")
SHORT_NAMES = UPPER_NAMES | {"transitory": "TRANS."}
REGRESSION_NAMES = ("SEPARATE", "TREND-CYCLE", "SEASONAL", "IRREGULAR", "OTHER SA", "TRANSITORY", "SEASONAL", "CYCLE")


def psi_weights(inference: ModelInference, first: int, last: int) -> str:
    order: tuple[Name, ...] = ("trend", "seasonal", "transitory", "adjusted", "irregular")
    columns = np.array([inference.analysis[name].weights.between(first, last + 1) for name in order]) + 0.0
    text = "\n\n    MOVING AVERAGE REPRESENTATION OF ESTIMATORS (NONSTATIONARY)\n\n\n" + prose(
        "An estimator does not follow the model of its component.",
        "The table writes each estimator as a weighted sum of the innovations",
        "of the observed series.",
        "(A negative lag is a future innovation, a positive one a past innovation,",
        "and lag 0 that of the last observation.)",
        "",
        "",
        "PSIX adds up the components, PSIEA left out. It is zero at negative",
        "lags and one at lag 0, and from there on it gives the psi weights",
        "of the series itself.",
        "",
        "So PSIEP at some lag is what an innovation of that many periods ago",
        "adds to the estimate of the trend-cycle now,",
        "and likewise for the other columns.",
    )
    text += "\n\n\n    LAG      PSIEP       PSIES       PSIEC       PSIEA       PSIEU             PSIX\n\n"
    lags = range(first, last + 1)
    total = np.where(np.array(lags) < 0, 0.0, columns.sum(axis=0) - columns[3])
    lines = fixed_table([*columns, total], (12, 12, 12, 12, 12, 17), 4, [f"{lag:7}" for lag in lags]).splitlines(True)
    return text + "".join([line if lag else BLANK + line + BLANK for lag, line in zip(lags, lines, strict=True)])


def deterministic_list(handover: Handover | None) -> str:
    if handover is None:
        return ""
    names = "LS (TREND-CYCLE)", "AO-TC (IRREGULAR)", "SO (SEASONAL)", "EASTER EFFECT", "TRADING DAY EFFECT"
    lines = [f"      {name}\n" for name, effect in zip(names, handover.effects, strict=True) if effect is not None]
    lines += ["      REGRESSION VARIABLE\n"] * bool(handover.regression)
    lines += dict.fromkeys(f"        {REGRESSION_NAMES[each]} REGRESSION EFFECT\n" for each in handover.regression)
    return f"\n\n{heading('DETERMINISTIC COMPONENT FROM TRAMO', 2)}{''.join(lines) or '      NONE' + chr(10)}"


def filter_weights(inference: ModelInference) -> str:
    analysis, period = inference.analysis, inference.period
    text = f"      DERIVATION OF THE FILTERS :  {'OK':80}\n\n\n{heading('WIENER-KOLMOGOROV FILTERS (ONE SIDE)', 4)}"
    weights = {name: analysis[name].filter_weights(FILTER_LAGS) for name in NAMES}
    for name in NAMES:
        text += (
            f"\n    {UPPER_NAMES[name]} COMPONENT\n\n{twelve_a_line(weights[name], 9, 4)}" if name in analysis else ""
        )
    text += "\n\n\n\n" + prose(
        "CONTRIBUTION OF ORIGINAL SERIES AND OF ITS INNOVATIONS TO THE ESTIMATOR",
        "OF THE COMPONENTS FOR THE PRESENT PERIOD.",
    )
    text += f"\n    COMPONENT{'':22}TREND-CYCLE{'':18}SEASONAL COMPONENT{'':14}TRANS.+IRREGULAR\n"
    text += f"\n    CONTRIBUTION OF{'        OBSERVATION    INNOVATION' * 3}\n"
    psi = {name: analysis[name].weights.between(-2 * period, 1)[::-1] for name in NAMES}
    groups: tuple[tuple[Name, ...], ...] = (("trend",), ("seasonal",), ("transitory", "irregular"))
    for label, lag in (("LAST PERIOD", 0), ("NEXT PERIOD", 1), ("1 YEAR AHEAD", period), ("2 YEAR AHEAD", 2 * period)):
        row = "".join(
            f"{sum(weights[name][lag] for name in group):18.3f}{sum(psi[name][lag] for name in group):15.3f}"
            for group in groups
        )
        text += f"\n    {label:13}{row}\n"
    return text + "\n\n\n" + prose(
        "Check :",
        "        - The three weights of the last observation",
        "          add up to one.",
        "        - So do the three weights of the last innovation.",
        "        - The three weights of a future innovation",
        "          add up to zero.",
        "",
        "Note : how to read the table",
        "        * A large seasonal weight of the last observation means that",
        "          the seasonal component matters much in this series.",
        "        * A large trend-cycle weight of the next innovation means that",
        "          the next forecast error will move the estimate a good deal,",
        "          so that its first revision",
        "          will be large.",
        "        * A weight that is still large two years ahead means that",
        "          the estimate of that component will take longer than that",
        "          to settle.",
    )  # fmt: skip


def autocorrelations(inference: ModelInference, with_estimates: bool) -> str:
    text = f"\n\n\n{heading('DISTRIBUTION OF COMPONENT, THEORETICAL ESTIMATOR AND EMPIRICAL ESTIMATE', 0)}\n"
    text += "AUTOCORRELATION FUNCTION OF STATIONARY TRANSFORMATION OF COMPONENTS AND THEIR ESTIMATORS\n"
    text += "(All three are differenced in the same way)\n"
    for name in NAMES:
        if name in inference.analysis:
            moments = inference.stationary(name)
            columns = [
                moments.component,
                moments.estimator,
                *([moments.estimate, moments.errors] if with_estimates else []),
            ]
            variances, *lines = fixed_table([column + 0.0 for column in columns], [13], 3).splitlines()
            text += f"\n\n\n{UPPER_NAMES[name]:>42}\n\n LAG          COMPONENT    ESTIMATOR{'     ESTIMATE      SE' * with_estimates}\n\n"
            text += "".join(f"{lag:4}    {row}\n" for lag, row in enumerate(lines, 1)) + f"\n\n\n VAR.(*){variances}\n"
    return text + units_note(inference.analysis.deviation)


def _verdict(t: float) -> str:
    return f"{'OK' if abs(t) < CRITICAL_T else 'E '} ( t ={fixed(t, 8, 2)} )"


def _in_words(one: str, other: str, correlation: float) -> str:
    if abs(correlation) > 0.5:
        return f"    MMSE estimation induces substantial correlation between the estimators\n    of the {one} and {other} components.\n"
    finding = "can be seen as approximately uncorrelated" if abs(correlation) < 0.25 else "are mildly correlated"
    return f"    {one} and {other} component estimators {finding}.\n"


def moment_tests(inference: Inference) -> str:
    crossed = inference.cross_correlations
    text = f"\n{'':12}CROSSCORRELATION BETWEEN STATIONARY TRANSFORMATION OF ESTIMATORS\n\n{'':35}ESTIMATOR{'':12}ESTIMATE        SE\n\n"
    for (one, other), each in crossed.items():
        text += f"    {f'{SHORT_NAMES[one]}/{SHORT_NAMES[other]}':28}{each.estimator:10.3f}{each.estimate:20.3f}{each.error:14.3f}\n"
    text += "\n\n" + prose(
        "In each row, the correlation of the estimates",
        "should be near to that which the model",
        "gives the estimators.",
        indent=10,
    )
    text += "\n    COMPARISON BETWEEN CROSSCORRELATION THEORETICAL AND EMPIRICAL ESTIMATE CROSSCORRELATIONS\n\n"
    text += "".join(
        _in_words(SHORT_NAMES[one], SHORT_NAMES[other], each.estimator) for (one, other), each in crossed.items()
    )
    text += (
        f"\n\n\n\n{heading('SECOND ORDER MOMENTS OF THE (STATIONARY) COMPONENTS OVER / UNDER ESTIMATION TESTS', 2)}\n\n"
        + prose(
            "If the model is right, then for every component :",
            "    - Var(Component) > Var(Estimator)",
            "    - Var(Estimator) close to Var(Estimate)",
            "",
            "",
            "* An estimate that varies much less than its estimator is a sign of",
            "  UNDERESTIMATION.",
            "",
            "* One that varies much more is a sign of OVERESTIMATION.",
        )
    )
    tested = {name: inference.stationary(name) for name in NAMES if name != "adjusted" and name in inference.analysis}
    text += f"\n\n\n{heading('1. VARIANCE', 4)}\n\n    t-test of difference: Estimator-Estimate.\n    (Approx. 99% Critical Value)\n{BLANK}"
    text += "".join(
        f"      {UPPER_NAMES[name]:16}{_verdict(each.t(0, 0.0) if name == 'trend' else each.t(0))}\n"
        for name, each in tested.items()
    )
    text += f"\n\n{heading('2. AUTOCORRELATION', 4)}\n    t-values of difference: ACF of estimator - ACF of estimate (approx. 99% Critical Value)\n"
    text += f"\n\n{'':22}FIRST ORDER{'':21}SEASONAL ORDER\n{'':22}AUTOCORRELATION{'':17}AUTOCORRELATION\n\n"
    text += "".join(
        f"      {UPPER_NAMES[name]:16}{_verdict(each.t(1)):32}{_verdict(each.t(inference.period))}\n"
        for name, each in tested.items()
    )
    text += "\n" + prose(
        "Too much first-order correlation in the trend-cycle suggests that it is too smooth.",
        "Too much seasonal correlation in the seasonal suggests that it is too slow",
        "to change.",
        "Too much of it in the irregular suggests that some seasonality is left.",
    )
    text += f"\n\n{heading('3. CROSSCORRELATION', 4)}\n    t-values of difference: CC of estimator - CC of estimate (Approx. 99% Critical Value)\n"
    first, second, third = (_verdict(crossed[pair].t) if pair in crossed else "" for pair in PAIRS[:3])
    return f"{text}\n\n{'':22}SEASONAL{'':17}IRREGULAR\n\n      TREND-CYCLE     {first:25}{third}\n      SEASONAL{'':33}{second}\n"


def concurrent_filters(inference: ModelInference) -> str:
    text = ""
    for title, name in (("TREND", NAMES[0]), ("SA", NAMES[1])):
        weights = fixed_cells(inference.concurrent_weights(name, FILTER_LAGS + 1), [17], 6)
        text += f"\n\n\n  WEIGHTS FOR ASYMMETRIC {title} CONCURRENT ESTIMATOR FILTER(semi-infinite realization)\n\n"
        text += "     exp(B)        WEIGHTS"[2:] + "     exp(B)        WEIGHTS" * 2 + "\n"
        text += rows([f"{lag:9}{weight}" for lag, weight in enumerate(weights)], 3)
    years = np.array([20, 10, 5, 2])
    trend, adjusted = (
        concurrent_response(inference.analysis[name], 2 * np.pi / years / inference.period)[1] for name in NAMES[:2]
    )
    text += f"\n\n{'':9}CONCURRENT ESTIMATOR:PHASE DIAGRAM\n\nperiod of cycle    Delay(in {'months' if inference.period == 12 else 'periods'})\n"
    text += f"{'':23}SA series   trend-cycle\n{'':12}INF{0:14.1f}{0:13.1f}\n"
    return text + "".join(
        f"{count:9} years cycle{one:8.1f}{other:13.1f}\n"
        for count, one, other in zip(years, adjusted, trend, strict=True)
    )


def transfer_functions(inference: ModelInference) -> str:
    frequencies = np.pi * np.arange(1, 61) / 60
    responses = [concurrent_response(inference.analysis[name], frequencies) for name in ("adjusted", "trend")]
    heads = "".join(f"{name:>12}    " for name in ("RADIANS", "SA GAIN", "SA DELAY", "TREND GAIN", "TREND DELAY"))
    table = general_table([frequencies, *responses[0], *responses[1]], [16], 5)
    return f"\n\n{heading('TRANSFER FUNCTION AND PHASE DELAY OF THE CONCURRENT FILTERS')}\n{heads}\n{table}"


def residual_seasonality(inference: Inference) -> str:
    (qs, friedman), peaks, words = inference.residual_seasonality, inference.peaks, ("NO ", "YES")
    labels = "Seasonally adjusted series", "Trend-Cycle component", "Irregular   component"
    codes = "".join(
        f" {label:29}{'     '.join(peak_codes(each))}{peak_code(each.trading_day):>10}\n"
        for label, each in zip(labels, peaks.values(), strict=True)
    )
    places = " IN SEASONALLY ADJUSTED SERIES : {:d}\n IN TREND-CYCLE COMPONENT :      {:d}\n IN IRREGULAR COMPONENT :        {:d}\n"
    advice = f"{BLANK * 2} Note: a trading-day effect can be imposed, whatever RSA is, with ITRAD=1, 2, 6 or\n  7.\n"
    return f"""{BLANK * 2}SEASONAL DIAGNOSTICS: FULL STOCHASTIC SA SERIES
{BLANK * 2}  Autocorrelation function evidence(QS) :{fixed(qs.statistic, 11, 2)}
  Non-parametric evidence(NP)           :{fixed(friedman.statistic, 11, 2)}
  Spectral evidence                     : {words[peaks["adjusted"].has_seasonality]}
{BLANK} {"Residual" if inference.has_residual_seasonality else "No residual"} seasonality detected in seasonally adjusted series
{BLANK * 3}SPECTRAL DIAGNOSTICS
 --------------------
{BLANK}A. STOCHASTIC SEASONAL AND TRADING DAY SPECTRAL PEAKS
{BLANK}{"":34}Frequency (cycles per year){"":14}TD
{"":31}One    Two   Three  Four   Five    Six    (2.1878 rad)
{codes}{PEAKS_LEGEND}{BLANK * 3}B. STOCHASTIC SEASONALITY: SPECTRAL EVIDENCE
{BLANK} 1 :  EVIDENCE OF RESIDUAL SEASONALITY.
 0 :  NO EVIDENCE OF RESIDUAL SEASONALITY OR EVIDENCE IS TOO WEAK.
{BLANK}{places.format(*(each.has_seasonality for each in peaks.values()))}{BLANK * 3}C. TRADING DAY EFFECT: SPECTRAL EVIDENCE
{BLANK} 1 :  EVIDENCE OF RESIDUAL TRADING DAY EFFECT
 0 :  NO EVIDENCE OF RESIDUAL.TRADING DAY EFFECT OR EVIDENCE IS TOO WEAK.
{BLANK}{places.format(*(each.has_trading_day for each in peaks.values()))}{advice}{_last_years(inference)}"""


def _last_years(inference: Inference) -> str:
    if inference.size < 5 * inference.period:
        return ""
    qs, friedman = (
        ("NO ", "YES")[test.p_value < LEVEL] for test in inference.seasonality_in_last(5 * inference.period)
    )
    return f"""{BLANK * 2}SEASONAL DIAGNOSTICS: LAST 5 YEARS OF SA SERIES
{BLANK * 2}  Autocorrelation function evidence(QS) : {qs}
  Non-parametric evidence(NP)           : {friedman}
{BLANK}"""
