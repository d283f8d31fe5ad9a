"""TRAMO's .m files: a row for each series."""

import math

from tramoseats.arima.polynomials import inverse_roots
from tramoseats.decks.fortran import fixed, general
from tramoseats.diagnostics.residuals import ratio
from tramoseats.original.blocks import PEAKS_FOOT, peaks_row, quoted
from tramoseats.original.output import Rows
from tramoseats.original.tramo.echo import parameter_line, regression_lists
from tramoseats.parameters.job import Job
from tramoseats.tramo.assessment import Assessment
from tramoseats.tramo.quality import GRADES, overall_grade
from tramoseats.tramo.result import Effect

OUTLIER_KINDS = ("AO", "TC", "LS", "SO", "IO")
ABSENT = "-"
PEAKS_HEADING = f"""{"":55}Stochastic Component: {{}}
{"":50}Seasonal frequencies(cycles per year and TD freq.(rad.)
{"":49}{"-" * 46}
{"":50}one    two    three  four   five   six    TD{"   "}
"""


def _digits(value: float, width: int) -> str:
    """With as many decimals as leave room for a blank and the sign."""
    if abs(value) >= 10 ** (width - 3):
        return f" {value:.{max(width - 8, 0)}E}"
    whole = len(f"{value:.0f}") if abs(value) >= 1 else 1 + (value < 0)
    return fixed(value, width, max(width - 2 - whole, 0))


def _t(value: float) -> str:
    return (
        f"{value:7.{3 if 0 < value < 1 else 2 if abs(value) < 10 else 1 if abs(value) < 100 else 0}f}"
        if abs(value) < 1e5
        else f"{value:7.0E}"
    )


def _estimate(pair: tuple[float, float] | None, width: int) -> str:
    return f"{ABSENT:>{width}} ({ABSENT:>7})" if pair is None else f"{_digits(pair[0], 10):>{width}} ({_t(pair[1])})"


def _effect(effects: list[Effect], index: int, width: int) -> str:
    if index >= len(effects):
        return _estimate(None, width)
    value = effects[index].coefficient
    return f"{fixed(value, width, 6 - (value < 0)) if 1e-4 < abs(value) < 10 else _digits(value, width)} ({_t(effects[index].t)})"


def _arma(tests: Assessment) -> str:
    model = tests.fit.model
    pairs = iter(
        [(value, ratio(value, error)) for value, error in zip(model.coefficients, tests.arma_errors, strict=True)]
    )
    mean = tests.result.mean
    cells = [
        f"{fixed(mean.coefficient, 10, 6)} ({_t(mean.t)})"
        if mean and 1e-4 < abs(mean.coefficient) < 10
        else _effect([mean] if mean else [], 0, 10)
    ]
    for factor, places in zip(model.factors, (3, 1, 3, 1), strict=True):
        cells += [_estimate(pair, 11) for pair in [*[next(pairs) for _ in factor], None, None, None][:places]]
    return "".join(cells)


def _clipped(t: float) -> float:
    return max(-99.99, min(999.99, t))


def _outliers(tests: Assessment) -> str:
    result, items = tests.result, []
    for kind in OUTLIER_KINDS:
        for number, effect in enumerate(result.outliers_of(kind), 1):
            year, period = result.series.date(effect.outlier.position if effect.outlier else 0)
            items.append(f" {kind}{number:02}({period:02}{year:04},{_clipped(effect.t):6.2f});")
    return "".join(items) or " " + "-" * 20


def _seven_digits(value: float) -> str:
    return fixed(value, 10, 7 - len(f"{value:.0f}")) if 1 <= value < 1e6 else _digits(value, 10)


def _bic(value: float) -> str:
    return fixed(value, 10, 5) if value < 0 else fixed(value, 9, 6 - (value >= 1) - (value >= 10)) + " "


def _fit(tests: Assessment) -> str:
    result, fit = tests.result, tests.fit
    counts = [len(result.effects_of(*kinds)) for kinds in (("outlier",), ("trading_day", "month_length"), ("easter",))]
    return (
        f" {tests.frequency:3} {len(result.series):3} {result.dropped:5} {len(result.interpolations):3}"
        f"{int(not result.log):4}{int(result.mean is not None):4} {''.join(f'{order:3}' for order in fit.model.orders)}"
        f" {_seven_digits(math.sqrt(fit.variance))}{_bic(fit.bic)}{counts[0]:5}{counts[1]:4}{counts[2]:4}"
    )


def _small(value: float, width: int) -> str:
    return fixed(value, width, 3 if 0 <= value < 1 else 2 if abs(value) < 10 else 1)


def _four_digits(value: float, width: int) -> str:
    return fixed(value, width, 1 + (value < 100) + (value < 10))


def _residual_tests(tests: Assessment) -> str:
    moments, (whole, recent), forecasts = tests.moments, tests.stability, tests.out_of_sample
    shape = "".join(_small(value, 7) for value in (moments.normality.statistic, moments.skewness_t, moments.kurtosis_t))
    grade = GRADES[overall_grade(tests)].title().replace(" ", "_")
    grade = grade.rjust(len(grade) + (2 if "_" in grade else 3))
    return (
        f"{fixed(moments.mean_t, 11, 2)}{_four_digits(tests.ljung_box.statistic, 7)}{shape}{_four_digits(tests.mcleod_li.statistic, 7)}"
        f"{_small(tests.runs.t, 7)}{fixed(whole.mean.statistic, 9, 2)}{fixed(recent.mean.statistic, 8, 2)}"
        f"{fixed(whole.variance.statistic, 8, 2)}{fixed(recent.variance.statistic, 8, 2)}       0        -"
        f"{fixed(forecasts.variance_ratio.statistic, 8, 2) if forecasts else ABSENT:>8}{grade:15}   0"
    )


def _seasonality(tests: Assessment) -> str:
    series, residuals = tests.linearized_seasonality, tests.residual_seasonality
    peaks = ["-" if each.verdicts[3] is None else "NY"[bool(each.verdicts[3])] for each in (series, residuals)]
    probability = 1 - residuals.variance.p_value if residuals.variance else -1
    qs = _small(residuals.qs.statistic, 7) if residuals.qs.statistic else "    0.0"
    return (
        f"{_four_digits(series.qs.statistic, 10)}{qs}{_four_digits(series.friedman.statistic, 14)}"
        f"{_four_digits(residuals.friedman.statistic, 14)}{peaks[0]:>9}{peaks[1]:>13}{'NWY'[series.evidence]:>13}"
        f"{'NWY'[residuals.evidence]:>14}               -1.{probability:15.4f}"
    )


def _roots(coefficients: tuple[float, ...]) -> str:
    cells = []
    for root in sorted(inverse_roots(coefficients), key=lambda root: (abs(root), root.imag))[:3]:
        angle = math.atan2(root.imag, root.real)
        cells.append(
            f"{abs(root):10.3f}{fixed(2 * math.pi / angle, 8, 1) if root.imag else '    2.0 ' if angle else '    -   '}"
        )
    return "".join([*cells, *[" " * 18] * 3][:3])


def matrices(job: Job, tests: Assessment) -> dict[str, Rows]:
    result, short = tests.result, f"{job.number:7}  {quoted(job.title[:40])}"
    start, top, top_wide = f"{short:51}", f"   n     {'TITLE':42}", f"    n     {'TITLE':41}"
    days, users = result.effects_of("trading_day"), result.effects_of("user")
    calendar = [_effect(days, index, 10) for index in range(6)]
    calendar += [_effect(result.effects_of("month_length"), 0, 10), _effect(result.effects_of("easter"), 0, 10)]
    counts = [
        len(days) + len(result.effects_of("month_length")),
        len(result.effects_of("easter")),
        len(result.effects_of("outlier")),
    ]
    counts += [*(len(result.outliers_of(kind)) for kind in OUTLIER_KINDS[:4]), len(users)]
    seasonals = result.effects_of("fixed_seasonal")
    regressors = "".join(
        f" Reg{n:02}({general(each.coefficient, 13, 4)},{_clipped(each.t):6.2f});" for n, each in enumerate(users, 1)
    )
    arma_names = "".join(
        f"{name:>11}       (t)" for name in ("PHI1", "PHI2", "PHI3", "BPHI", "TH1", "TH2", "TH3", "BTH")
    )
    calendar_names = "".join(f"{name:>10}       (t)" for name in ("TD1", "TD2", "TD3", "TD4", "TD5", "TD6", "LY", "EE"))
    root_names = "".join(f"{f'root({number})':>18}" for number in (1, 2, 3))
    count_names = "".join(f"{name:>8}" for name in ("TD", "EE", "#OUT", "AO", "TC", "LS", "SO", "REG", "DETseas"))
    rows = {
        "tfit.m": (
            f"{top}  Mq  Nz RemObs MO Lam Mean  P  D  Q BP BD BQ   SE(res)    BIC     #OUT  TD  EE\n",
            start + _fit(tests),
        ),
        "tarmapar.m": (f"{top_wide}    MEAN      (t){arma_names}\n", start + _arma(tests)),
        "toutlier.m": ("", start + _outliers(tests)),
        "tcalend.m": (f"{top_wide}{calendar_names[3:]}\n", start + "".join(calendar)),
        "tdeterm.m": (
            f"{top_wide}{count_names}\n",
            start + "".join(f"{count:8}" for count in counts) + f"{int(bool(seasonals)):4}",
        ),
        "tregvar.m": ("", short + (regressors or " " + "-" * 20)),
        "tdetseas.m": (
            "",
            start + ("".join(_effect(seasonals, index, 11) for index in range(len(seasonals))) or " " + "-" * 20),
        ),
        "ttest.m": (
            f"{top}  t_mean(a)  Q-val N-test  SK(t) KUR(t)     Q2   RUNS      MeanStab          VarStab      CloseTD  LEV/LOG"
            f"  OofS_F   Model_Fit  Fmodel\n{'':105}full per Last 10y full per Last 10y\n",
            start + _residual_tests(tests),
        ),
        "TsignifS.m": (
            f"{top}   QS(Lin) QS(Res) SEAS_NP(Lin)  SEAS_NP(Res) seasPeak(Lin) seasPeak(Res) sigSeas(Lin) sigSeas(Res)"
            " FtestSeas(Lin) FtestSeas(Res)\n",
            start + _seasonality(tests),
        ),
        "roots.m": (
            f"{'':44}REGULAR AR INVERSE ROOTS{'':30}REGULAR MA INVERSE ROOTS\n{'':44}{root_names * 2}\n"
            f"     n     {'TITLE':34}{'        mod    per' * 6}\n",
            f"{job.number:6} {quoted(job.title[:37]):39}{_roots(result.model.phi)}{_roots(result.model.theta)}".rstrip(),
        ),
        "tparams.m": (
            "   Input Parameters \n",
            f"Serie{job.number:6}\n{parameter_line(job, result, with_iteration=True)}\n{regression_lists(job)} ",
        ),
    }
    found = {name: Rows(heading, row + "\n") for name, (heading, row) in rows.items()}
    for name, subject, peaks in (
        ("peaksXt.m", "Original Series", tests.series_peaks),
        ("peaksXl.m", "Linealized Series", tests.linearized_seasonality.peaks),
        ("peaksAt.m", "White Noise Residuals", tests.residual_seasonality.peaks),
    ):
        found[name] = Rows(PEAKS_HEADING.format(subject), peaks_row(job.number, job.title, peaks) + "\n", PEAKS_FOOT)
    return found
