"""The twelve graded tests of a fit, and the verdict (Maravall, Caporello, Pérez and López 2014, section 4.1)."""

from tramoseats.kernels.distributions import normal_two_sided
from tramoseats.tramo.assessment import Assessment

GRADES = ("GOOD", "ACCEPTABLE", "MILDLY POOR", "POOR")
GOOD, ACCEPTABLE, MILDLY_POOR, POOR = range(4)
USUAL = (1, 0.5, 0.1)
NORMALITY, KURTOSIS, VARIANCE = "Normality of residuals", "Kurtosis of residuals", "Instability of residual variance"
SEASONALITY = "Seasonality in residuals"


def _grade(p_value: float, percentages: tuple[float, ...]) -> int:
    return next((grade for grade, limit in enumerate(percentages) if 100 * p_value > limit), POOR)


def grades(tests: Assessment) -> dict[str, int]:
    moments, recent, forecasts = tests.moments, tests.stability[1], tests.out_of_sample
    outlier_share = 100 * len(tests.result.effects_of("outlier")) / len(tests.result.series)
    return {
        "Mean in residuals": _grade(normal_two_sided(moments.mean_t), (1, 0.1)),
        "Autocorrelation in residuals": _grade(tests.ljung_box.p_value, USUAL),
        NORMALITY: _grade(moments.normality.p_value, (1, 0.1, 0.05)),
        "Skewness of residuals": _grade(normal_two_sided(moments.skewness_t), USUAL),
        KURTOSIS: _grade(normal_two_sided(moments.kurtosis_t), (0.5, 0.1, 0.05)),
        "Randomness of residual sign": _grade(normal_two_sided(tests.runs.t), USUAL),
        "Instability of residual mean": _grade(recent.mean.p_value, USUAL) if recent.mean_rejected else GOOD,
        VARIANCE: _grade(recent.variance.p_value, (0.5, 0.1)),
        SEASONALITY: (GOOD, MILDLY_POOR, POOR)[tests.residual_seasonality.evidence],
        "Trading day in residuals": MILDLY_POOR if tests.residual_seasonality.peaks.has_trading_day else GOOD,
        "Out-of-sample forecast errors": _grade(forecasts.variance_ratio.p_value, (1, 0.1)) if forecasts else GOOD,
        "Number of outliers": sum(outlier_share >= limit for limit in (5, 6, 7)),
    }


def overall_grade(tests: Assessment) -> int:
    """The worst grade, or the one before it if only the residuals' shape is at fault, and not by much."""
    graded = grades(tests)
    worst = max(graded.values())
    failed = {name for name, grade in graded.items() if grade == worst}
    sizes = tests.moments.normality.statistic, tests.moments.kurtosis_t, tests.stability[1].variance.statistic
    excusable = {NORMALITY, KURTOSIS, VARIANCE} | ({SEASONALITY} if worst == MILDLY_POOR else set())
    limits = (20, 5, 4) if worst == POOR else (17, 4, 3.5)
    reprieved = (
        worst >= MILDLY_POOR
        and failed <= excusable
        and all(size < limit for size, limit in zip(sizes, limits, strict=True))
    )
    return worst - reprieved
