"""PART 4: the components in levels."""

import numpy as np

from tramoseats.decks.fortran import fixed_table, general, general_table
from tramoseats.original.blocks import BLANK, date_name, heading
from tramoseats.original.seats.common import Tables
from tramoseats.seats.canonical import Name
from tramoseats.seats.inference import LARGE_BIAS, Inference
from tramoseats.seats.result import Decomposition
from tramoseats.spec.regression import Allocation
from tramoseats.spec.series import Array

REGRESSION_TITLES = {
    Allocation.TREND: "TREND-CYCLE",
    Allocation.SEASONAL: "SEASONAL",
    Allocation.IRREGULAR: "IRREGULAR",
    Allocation.TRANSITORY: "TRANSITORY",
    Allocation.CYCLE: "CYCLICAL",
    Allocation.ADJUSTED: "OTHER SA",
    Allocation.SEPARATE: "SEPARATE",
}


def stochastic(result: Decomposition, tables: Tables) -> str:
    parts, log, analysis = result.stochastic, result.spec.log, result.analysis
    factors = "FACTORS (X 100)" if log else "COMPONENT"
    text = f"\n\n\n{heading('PART 4 : ESTIMATES OF THE COMPONENTS (LEVELS)')}\n\n\n"
    note = "    THE SE ARE THOSE OF THE TOTAL ESTIMATION ERROR =\n    REVISION ERROR AND FINAL ESTIMATION ERROR.\n\n"
    if log:
        text += f"\n{tables.arima_series()}\n\n{heading('STOCHASTIC COMPONENT', 4)}\n{note}"
    else:
        text += note + tables.preadjustment() + tables.arima_series()
    subjects: list[tuple[Name, str, Array, str, float]] = [
        (
            "seasonal",
            f" SEASONAL {factors}",
            result.percentages(parts.seasonal),
            f"SEASONAL {factors}",
            100 if log else 1,
        ),
        ("transitory", f"TRANSITORY {factors}", result.percentages(parts.transitory), "TRANSITORY COMP.", 1),
        ("trend", " TREND-CYCLE", result.levels(parts.trend), "TREND-CYCLE", 1),
        ("adjusted", " SEASONALLY ADJUSTED SERIES", result.levels(parts.adjusted), "SEASONALLY ADJUSTED SERIES", 1),
    ]
    for name, title, values, subject, scale in subjects:
        if name in analysis:
            errors = scale * result.standard_errors(name, result.raw.named(name))
            table = tables.in_levels if name in ("trend", "adjusted") else tables.other
            text += f"\n{title}\n{table(values)}\n STANDARD ERROR OF {subject}\n\n{tables.other(errors)}"
    return f"{text}\n IRREGULAR {factors}\n{tables.other(result.percentages(parts.irregular))}"


def stochastic_forecasts(inference: Inference) -> str:
    result, size, analysis = inference.result, inference.size, inference.analysis
    if not result.spec.log:
        return ""
    horizons, parts = np.arange(1.0, result.spec.horizon + 1), result.stochastic

    def pair(values: Array, errors: Array, scale: float = 1.0, error_scale: float = 1.0) -> list[Array]:
        levels = np.exp(values[size:])
        return [scale * levels, error_scale * levels * np.sinh(np.minimum(1.645 * errors, 300)) / 1.645]

    def rows(columns: list[Array], widths: tuple[int, ...]) -> str:
        return general_table(columns, widths[: len(columns)], 4, [f"{step:6.0f}" for step in horizons.tolist()])

    main = pair(parts.series, result.filtered.forecast_errors(len(horizons)))
    main += pair(parts.trend, analysis.total_se("trend", horizons)) + pair(
        parts.adjusted, analysis.total_se("adjusted", horizons)
    )
    minor = pair(parts.seasonal, analysis.total_se("seasonal", horizons), 100, 100)
    if "transitory" in analysis:
        minor += pair(parts.transitory, analysis.total_se("transitory", horizons), 100)
    both = len(minor) > 2
    return f"""


{heading("FORECAST OF STOCHASTIC SERIES AND COMPONENTS (LEVELS)", 3)}
 PERIOD     SERIES{"":31}TREND-CYCLE{"":18}ADJUSTED

{"":12}FORECAST        S.E.         FORECAST          S.E.         FORECAST         S.E.

{rows(main, (13, 13, 15, 15, 15, 16))}

{BLANK} PERIOD{"":21}SEASONAL FACTORS{f"{chr(32) * 17}TRANS. COMPONENT" * both}

{"":16}FORECAST          S.E.{"           FORECAST              S.E." * both}

{rows(minor, (18, 15, 19, 23))}"""


def _titled(title: str, table: str) -> str:
    return f"\n\n  {title}\n\n{table}"


def _signal_to_noise(inference: Inference) -> str:
    measure = "SD(Stochastic Seasonal Series" + (
        " in logarithms)" if inference.result.spec.log else ")/SD(Linear Series)"
    )
    return (
        f"\n\n{heading('SAMPLE SIGNAL TO NOISE RATIO:', 0)}SIGD={measure}={general(inference.signal_to_noise, 12, 5)}"
    )


def final(inference: Inference, tables: Tables) -> str:
    """With no deterministic effect, the stochastic components are the final ones."""
    result, handover, log = inference.result, inference.result.handover, inference.result.spec.log
    if handover is None or not (result.effects.total.any() or result.spec.benchmark):
        return _signal_to_noise(inference) + "\n"
    parts, percent, times = result.final, result.percentages, " (X100)" * log
    text = f"\n\n{heading('DETERMINISTIC COMPONENT (from TRAMO)', 4)}"
    for title, effect in zip(
        ("LEVEL SHIFT", "TRANSITORY OUTLIERS", "SEASONAL OUTLIERS", "EASTER EFFECT", "TRADING DAY EFFECT"),
        result.effects[:5],
        strict=True,
    ):
        text += _titled(title + times, tables.other(percent(effect))) if effect.any() else ""
    for allocation, title in REGRESSION_TITLES.items():
        text += f"\n\n{heading('FINAL DECOMPOSITION', 2)}" if allocation == Allocation.SEPARATE else ""
        effect = result.effects.regression[allocation]
        text += (
            _titled(f"{title} REGRESSION EFFECT{' FACTORS' * log}{times}", tables.other(percent(effect)))
            if effect.any()
            else ""
        )
    text += f"\n\n{heading('FINAL COMPONENT', 2)}"
    text += _titled("FINAL SEASONALLY ADJUSTED SERIES", tables.in_levels(result.levels(parts.adjusted)))
    text += _titled("FINAL TREND-CYCLE", tables.in_levels(result.levels(parts.trend)))
    same = not log and np.array_equal(parts.seasonal, result.stochastic.seasonal)
    text += "" if same else _titled(f"FINAL SEASONAL{' FACTORS' * log}", tables.other(percent(parts.seasonal)))
    if np.array_equal(parts.transitory + parts.irregular, result.stochastic.irregular):
        text += f"\n\n  FINAL IRREGULAR{' FACTORS' * log}\n\n    The same as the stochastic irregular.\n"
    else:
        text += _titled(
            "FINAL TRANSITORY-IRREGULAR COMPONENT", tables.other(percent(parts.transitory + parts.irregular))
        )
    return f"{text}{_signal_to_noise(inference)}\n\n{_revisions_and_forecasts(result, tables)}"


def _minor_forecasts(result: Decomposition, dates: list[str]) -> str:
    """A column for each of separate regression, seasonal and transitory-irregular that the series has."""
    size, parts, log = len(result.series), result.final, result.spec.log
    separate = result.effects.regression[Allocation.SEPARATE, : len(parts.series)]
    heads = [("SEASONAL", "FACTORS" if log else "COMPONENT", "")]
    columns, widths = [result.percentages(parts.seasonal[size:])], [22, 30]
    if not np.array_equal(parts.transitory + parts.irregular, result.stochastic.irregular):
        heads.append(("TRANS.-IRREG.", "FACTORS" * log, ""))
        columns.append(result.percentages((parts.transitory + parts.irregular)[size:]))
    if separate.any():
        heads.insert(0, ("SEPARATE", "REGRESSION", "EFFECT"))
        columns.insert(0, result.levels(separate[size:]))
        widths.append(17)
    lines = [" " * 25 + (" " * 15).join(f"{word:13}" for word in words) for words in zip(*heads, strict=True)]
    return "\n".join(["\n", *lines, fixed_table(columns, widths[: len(columns)], 4, [f"  {date}" for date in dates])])


def _revisions_and_forecasts(result: Decomposition, tables: Tables) -> str:
    size, horizon, parts, handover = len(result.series), result.spec.horizon, result.final, result.handover
    recent, text, errors = min(5 * result.series.frequency, size), "", []
    subjects: dict[Name, str] = {"trend": "TREND-CYCLE", "adjusted": "SA SERIES"}
    for name, title in subjects.items():
        error = result.analysis.revision_se(name, np.arange(1.0 - recent, horizon + 1))
        errors.append(error * np.exp(result.stochastic.named(name)[size - recent :]) if result.spec.log else error)
        text += f"\n\n  STANDARD ERROR OF REVISION IN {title} ESTIMATOR\n  LAST 5 YEARS\n{tables.other(errors[-1][:recent])}"
    own = handover.forecast_se[:horizon] if handover and handover.forecast_se is not None else result.forecast_se
    main = [
        result.original[size:],
        own,
        result.levels(parts.trend[size:]),
        errors[0][recent:],
        result.levels(parts.adjusted[size:]),
        errors[1][recent:],
    ]
    dates = [date_name(result.series, size + step) for step in range(horizon)]
    text += f"\n\n FORECAST OF FINAL COMPONENT\n\n\n\n{'':25}ORIGINAL{'':25}TREND-CYCLE{'':22}SA SERIES\n{'':25}(UNCORRECTED){'':53}SERIES\n{'':25}SERIES\n"
    text += f"{BLANK}      DATE           FORECAST           SE             FORECAST           SER            FORECAST           SER\n{BLANK}"
    text += fixed_table(main, [17], 4, [f"  {date}  " for date in dates])
    text += _minor_forecasts(result, dates)
    return f"""{text}

  SE  : STANDARD ERROR OF THE OBSERVED SERIES FORECAST.
  SER : STANDARD ERROR OF THE REVISION.

  Note 1 : A COMPONENT IS NEVER OBSERVED, SO ITS FORECAST ERROR CANNOT BE SEEN.
  WHAT CAN BE SEEN IS HOW FAR THE FORECAST MOVES ON ITS WAY
  TO THE FINAL ESTIMATE, AND SER MEASURES THAT.

  Note 2 : SER(Seasonal) = SER (SA Series)
"""


def quality(inference: Inference) -> str:
    found, say = inference.quality, ("No ", "Yes")
    return f"""


{heading("SEASONALITY: QUALITY DIAGNOSTICS", 2)}
  A model can fit well and its seasonal component still not be worth removing,
  for one of these reasons:

    - Effect is very small and may be spurious:   {say[found.negligible]}

    - The seasonal component is highly stationary and moving: {say[found.stationary]}

    - Detected Seasonality is not significant:   {say[found.not_significant]}

    - The seasonal component is unstable:   {say[found.unstable]}
      (SD of seasonal component innovation > SD(a).)

    - Unreliable estimation of the seasonal component:   {say[found.unreliable]}
      (SD of error in concurrent estimator > SD(a).)

    - Revisions in seasonal component are too large:   {say[found.large_revisions]}
      (SD of full revision in concurrent estimator of SA series > 0.9*SD(a).)

    - Bias in level of SA series is too large:    {say[inference.adjusted_bias >= LARGE_BIAS]}

  Any Yes casts doubt on the use of adjusting this series.
"""
