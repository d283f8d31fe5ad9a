"""SEATS's .m files: a row for each series."""

import math

from tramoseats.decks.fortran import exponential, fixed, general
from tramoseats.diagnostics.residuals import ratio
from tramoseats.original.blocks import PEAKS_FOOT, peaks_row, quoted
from tramoseats.original.output import Rows
from tramoseats.original.seats.common import cells
from tramoseats.original.seats.growth import GrowthTables
from tramoseats.parameters.job import Job
from tramoseats.seats.inference import Z_99, Inference
from tramoseats.spec.regression import Allocation
from tramoseats.spec.series import Array

PEAKS_SUBJECTS = (
    f"{'':41}SA Stochastic Component:     ",
    f"{'':35}Trend-Cycle Stochastic Component:  ",
    f"{'':37}Irregular Stochastic Component:  ",
)
PEAKS_HEADING = f"""{{}}
{"":39}Seasonal frequencies(cycles per year and TD freq.(rad.)
   n   Title{"":37}{"-" * 39} --------
{"":50}one    two    three  four   five   six    TD
"""
TOP = "   n   Title"
HEADINGS = {
    "sgeneral.m": f"{TOP}{'':37}Pread.         Approximation                   Model{'':37}Parameters\n{'':56}MCS ANA Quality  Ksd  Kqstat"
    "   m   p  d  q  bp bd bq    mean     phi(1) phi(2) phi(3)   bphi  th(1)  th(2)  th(3)    bth\n",
    "sparami.m": f"{TOP}{'':41}SD(a){'':24}SD(component innovation){'':34}SE of Estimation           SE of Revision              SE monthly"
    f"                SE monthly                  SIGD\n{'':121}(Concurrent)                (Concurrent)                  rog                  rog (centered)\n"
    f"{'':65}TC          S            Trans       StocTD        U        SA             TC          SA             TC          SA"
    "              TC        SA           X           TC        SA\n",
    "sparamii.m": f"{TOP}{'':36}Spectr.          Convergence (in %)                   Bias         Check   Check        Determ.\n"
    f"{'':48}Factor         1Y                 5Y{'':50}Comp. Modif.\n"
    f"{'':58}TC        SA        TC        SA        TC        SA     on ACF  on CCF    TC S U Trans SA\n",
    "sparami3.m": f"{TOP}{'':46}Seasonal Diagnostics: stochastic SA       Signif.Stoch. Season. (95%)  Persistence of Sign in Seas   SA Questionable\n"
    f"{'':56}QS          NP         Spec      Overall     Hist.     Prel.     Fore.    # of per.     Chi2Runs\n",
    "sdiagn.m": f"{'':57}Quality diagnostics: Seasonality\n \n{TOP}{'':54}Not-significant               Highly        Unstable     Ureliable"
    f"        Revisions  Negligible/\n{'':56}Last Year  Too many changes  Overall    Stationary   (too large   (estimation err.  too large  Spurious\n"
    f"{'':67}in seas. sign{'':30}innov.var.)   too large)\n",
}


def _padded(values: Array | tuple[float, ...], widths: list[int], zero: str = "0") -> str:
    known = [fixed(value, width, 2) for value, width in zip(values, widths, strict=False)]
    return "".join(known) + "".join(f"{zero:>{width}}" for width in widths[len(known) :])


def _general(inference: Inference) -> str:
    result, model, filtered = inference.result, inference.result.model, inference.result.filtered
    first = result.changes[0].before if result.changes else filtered
    changed = first.model != model and not result.approximated
    factors = (
        ratio(filtered.deviation, first.deviation) or 1.0,
        ratio(filtered.ljung_box.statistic, first.ljung_box.statistic) or 1.0,
    )
    mean = exponential(filtered.mean, 12, 2) if filtered.has_mean else f"{'0':>6}      "
    arma = "".join(
        _padded(factor, [7] * places, "0   ") for factor, places in zip(model.factors, (3, 1, 3, 1), strict=True)
    )
    return (
        f"    {'NY'[result.handover is not None]}    {'NY'[changed]}   {'NY'[result.approximated]}     -{fixed(factors[0], 9, 3)}{fixed(factors[1], 7, 3)}"
        + "{:4}{:4}{:3}{:3}{:4}{:3}{:3}".format(int(filtered.has_mean), *model.orders)
        + mean
        + arma
    )


def _errors(inference: Inference) -> str:
    analysis, deviation, growth = inference.analysis, inference.analysis.deviation, GrowthTables(inference)
    trend, seasonal, transitory, irregular, adjusted = (
        deviation * math.sqrt(analysis.canonical[name].variance)
        for name in ("trend", "seasonal", "transitory", "irregular", "adjusted")
    )
    transitories = (0.0, transitory) if analysis.canonical.trading_day else (transitory, 0.0)
    revisions = inference.trend.remaining(), inference.adjusted.remaining()
    totals = analysis["trend"].final_variance + revisions[0], analysis["adjusted"].final_variance + revisions[1]
    errors = [deviation * math.sqrt(variance) for variance in (*totals, *revisions)]
    monthly, centred = growth.errors(1, 0, True)[1:], growth.errors(inference.period, inference.period // 2, True)
    return (
        cells(
            4, (deviation, 13), (trend, 14), *((value, 12) for value in (seasonal, *transitories, irregular, adjusted))
        )
        + cells(4, *zip(errors, (15, 12, 15, 12), strict=True))
        + "".join(fixed(value, 10, 2) for value in monthly)
        + "".join(
            f" {value:#{width - 1}.{2 if value < 1 else 1 if value < 10 else 0}f}"
            for value, width in zip(centred, (12, 12, 10), strict=True)
        )
        + general(inference.signal_to_noise, 17, 5)
    )


def _properties(inference: Inference) -> str:
    effects = inference.result.effects
    regression = [row.any() for row in effects.regression]
    trend, irregular = (
        effects.level_shifts.any() or regression[Allocation.TREND],
        effects.transitory_outliers.any() or regression[Allocation.IRREGULAR],
    )
    flags = [
        "NY"[bool(flag)]
        for flag in (trend, effects.seasonal.any(), irregular, regression[Allocation.TRANSITORY], trend or irregular)
    ]
    reductions = "".join(
        fixed(each.reduction(years), 10, 1) for years in (1, 5) for each in (inference.trend, inference.adjusted)
    )
    biases = fixed(inference.trend_bias, 10, 2) + fixed(inference.adjusted_bias, 10, 2)
    return f"  0{reductions}{biases}      0       0        " + "{} {} {}     {}  {}".format(*flags)


def _seasonality(inference: Inference) -> str:
    (qs, friedman), counts = (
        inference.residual_seasonality,
        "".join(f"{count:10}" for count in inference.significant_periods()),
    )
    seasonal = "seasonal" in inference.analysis
    persistent = sum(each.t < -Z_99 for each in inference.sign_runs) * seasonal
    return (
        f"{fixed(qs.statistic, 11, 2)}{fixed(friedman.statistic, 12, 2)}{'NY'[inference.peaks['adjusted'].has_seasonality]:>11}"
        f"{'NY'[inference.has_residual_seasonality]:>11}{counts}{persistent:14}{fixed(inference.runs_test * seasonal, 13, 2)}"
        f"{'-Y'[any(inference.quality[2:])]:>17}  "
    )


def _component_models(job: Job, inference: Inference) -> dict[str, tuple[str, str]]:
    canonical, orders, rows = inference.analysis.canonical, inference.analysis.model.orders, {}
    for file, part, letter, unit_roots, ar_widths, terms in (
        ("trendmod.m", canonical["trend"], "P", ("D", orders.d + orders.bd), [8] * 4, 7),
        ("samod.m", canonical["adjusted"], "N", ("D", orders.d + orders.bd), [9] * 16, 17),
        ("seasmod.m", canonical["seasonal"], "S", ("S", orders.bd), [8] * 9 + [9] * 5, 25),
        ("transmod.m", canonical["transitory"], "C", ("", ""), [9] * 15, 15),
    ):
        names = "".join(f"{f'PHI{letter}({lag})':>{width}}" for lag, width in enumerate(ar_widths, 1))
        names += "".join(f"{f'TH{letter}({lag + 1})':>8}" for lag in range(terms))
        variances, titles = general(part.variance, 19 if letter == "P" else 17, 5), "  Stand.Innov.Var"
        if letter == "C":
            variances, titles = (
                general(part.variance, 17, 6) + general(canonical.irregular_variance, 20, 5),
                "  Trans.Innov.Var   Irreg.innov.Var",
            )
        start = f"{job.number:4} {quoted(job.title[:40]):42}" + (f"  {unit_roots[1]}" if unit_roots[0] else "")
        row = start + _padded(part.stationary_ar[1:], ar_widths) + _padded(part.ma[1:], [8] * terms) + variances
        rows[file] = f"   n        Title{'':{31 + bool(unit_roots[0])}}{unit_roots[0]}{names}{titles}\n", row
    return rows


def matrices(job: Job, inference: Inference) -> dict[str, Rows]:
    start = f"{job.number:4}   {quoted(job.title[:38]):41}"
    words = [("No ", "Yes")[found] for found in inference.quality]
    texts = {
        "sgeneral.m": _general(inference),
        "sparami.m": _errors(inference),
        "sparamii.m": _properties(inference),
        "sparami3.m": _seasonality(inference),
        "sdiagn.m": "".join(
            f"{word:>{width}}" for word, width in zip(words, (14, 14, 14, 13, 14, 14, 15, 12), strict=True)
        ),
    }
    rows = {name: (HEADINGS[name], start + text) for name, text in texts.items()} | _component_models(job, inference)
    found = {name: Rows(heading, row + "\n") for name, (heading, row) in rows.items()}
    for name, subject, peaks in zip(
        ("peaks.m", "peaksTr.m", "peaksIr.m"), PEAKS_SUBJECTS, inference.peaks.values(), strict=True
    ):
        found[name] = Rows(PEAKS_HEADING.format(subject), peaks_row(job.number, job.title, peaks) + "\n", PEAKS_FOOT)
    return found
