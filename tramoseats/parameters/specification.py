"""From a release's namelist to TRAMO's specification, and what SEATS's shares with it.

Sections are those of the 1997 manual.
"""

from functools import lru_cache
from itertools import islice
from typing import Literal

from tramoseats.base.errors import InputError
from tramoseats.parameters.releases import EASTER_MONDAY, EASTER_SATURDAY
from tramoseats.parameters.settings import Settings, first_entries
from tramoseats.parameters.table import LONGEST_HORIZON, MOST_OBSERVATIONS
from tramoseats.spec.model import ModelSpec
from tramoseats.spec.regression import CalendarSpec, FixedSeasonality, OutlierKind, Regressor
from tramoseats.spec.series import Array
from tramoseats.spec.tramo import EstimationSpec, ForecastSpec, Identification, OutlierSearch, TramoSpec

DEFAULT_COEFFICIENT = -0.1
DEFAULT_REGRESSION_COEFFICIENT = 0.1
TRAMO_ITERATIONS = 100

# The default of VA under RSA in 1997 (section 3.1): up to each length, its value.
CRITICAL_VALUE_STEPS = {50: 3.0, 250: 3.5, 500: 3.8}
HIGHEST_CRITICAL_VALUE_STEP = 4.0
# Later it rises along a line between two lengths (2001 manual, section 3.2.3).
CRITICAL_VALUE_SLOPE = 0.0025
SHORT_SERIES = 50
LONG_SERIES = 450

# The default of QMAX by frequency (section 3.1).
LJUNG_BOX_LIMITS = {1: 24.0, 2: 24.0, 3: 30.0, 4: 36.0}
OTHER_LJUNG_BOX_LIMIT = 50.0

# What the values of a parameter stand for.
TRANSFORMS: dict[int, Literal["log", "level", "test"]] = {0: "log", 1: "level", -1: "test"}  # LAM
OUTLIER_KINDS: dict[int, tuple[OutlierKind, ...]] = {1: ("AO", "TC"), 2: ("AO", "TC", "LS"), 3: ("AO", "LS")}  # AIO
TRADING_DAYS: dict[int, Literal[0, 1, 6]] = {0: 0, 1: 1, 2: 1, 6: 6, 7: 6}  # |ITRAD|
EASTER_LAST_DAYS = {2: EASTER_MONDAY, 3: EASTER_SATURDAY}  # IEAST


@lru_cache
def model_spec(settings: Settings, frequency: int) -> ModelSpec:
    """Sections 1.3.2 and 1.3.6. Annual data have no seasonal part, whatever orders are given."""
    if frequency == 1:
        settings = settings.with_values(bp=0, bd=0, bq=0)
    all_fixed = settings.init == 2
    coefficients: list[float] = []
    fixed: list[bool] = []
    for factor in settings.arma_factors:
        coefficients += first_entries(factor.coefficients, factor.order, DEFAULT_COEFFICIENT)
        fixed += [all_fixed or flag == 1 for flag in first_entries(factor.fixed, factor.order, 0)]
    model = ModelSpec(
        orders=settings.orders,
        mean=bool(settings.imean),
        start_from_coefficients=settings.init == 1,
        mean_value=settings.initmu,
    )
    if settings.init or any(fixed):
        return model._replace(coefficients=tuple(coefficients), fixed=tuple(fixed))
    return model


def critical_value(settings: Settings, size: int) -> float:
    """VA, or else DVA plus the release's default for a series of this length."""
    release = settings.release
    if settings.va:
        return settings.va
    if not release.critical_value_in_steps:
        length = min(max(size, SHORT_SERIES), LONG_SERIES)
        return release.lowest_critical_value + CRITICAL_VALUE_SLOPE * (length - SHORT_SERIES) + settings.dva
    if settings.rsa:
        for longest, value in CRITICAL_VALUE_STEPS.items():
            if size <= longest:
                return value + settings.dva
    return HIGHEST_CRITICAL_VALUE_STEP + settings.dva


def _outlier_kinds(settings: Settings) -> tuple[OutlierKind, ...]:
    if settings.aio:
        return OUTLIER_KINDS[settings.aio]
    usual, fourth = OUTLIER_KINDS[2], settings.release.fourth_outlier_kind
    if fourth == "IO" and settings.seats:  # no component could take it (section 1.3.9)
        return usual
    return (*usual, fourth)


def last_searched(settings: Settings, size: int) -> int:
    """The position, from 1, up to which outliers are corrected."""
    if not settings.int2:
        return size
    if settings.int2 < 0 and settings.release.int2_counts_from_end:
        return max(size + settings.int2, 0)
    return abs(settings.int2)


def _outlier_search(settings: Settings, size: int) -> OutlierSearch | None:
    """Section 1.3.9."""
    if not settings.iatip:
        return None
    return OutlierSearch(
        critical_value=critical_value(settings, size),
        kinds=_outlier_kinds(settings),
        first=settings.int1 - 1,
        stop=last_searched(settings, size),
        warn_beyond_stop=settings.int2 is not None and settings.int2 < 0,
        reduction=settings.pc,
        exact_estimation=settings.imvx in (1, 3),
        trimmed_scale=bool(settings.istdv),
        early_density_limit=settings.densout or None,
    )


@lru_cache
def _identification(settings: Settings) -> Identification | None:
    """Section 1.3.5."""
    if not (settings.identifies_differences or settings.identifies_arma_orders):
        return None
    second_seasonal_order = settings.inic == 4 and not settings.seats
    return Identification(
        differencing=settings.identifies_differences,
        complex_unit_roots=settings.idif in (4, 5),
        arma_orders=settings.identifies_arma_orders,
        max_regular_order=2 if settings.inic == 2 else 3,
        max_seasonal_order=2 if second_seasonal_order else 1,
        first_unit_root_limit=settings.ub1,
        second_unit_root_limit=settings.ub2,
        cancellation_limit=settings.cancel,
        exact_unit_roots=settings.imvx in (2, 3),
        ljung_box_limit=settings.pcr,
        significant_t=settings.tsig,
        accept_default=bool(settings.ifal),
        compare_with_default=bool(settings.amicomp),
        ends_with_short_iteration=settings.release.ends_with_short_iteration,
        stops_after_differencing=settings.stops_after_differencing,
    )


def _trading_day_test(settings: Settings) -> Literal["none", "test", "choose"]:
    if settings.itrad >= 0 or settings.inittd:
        return "none"
    if settings.itrad == -2 and settings.release.chooses_trading_days:
        return "choose"
    return "test"


def _trading_day_span(settings: Settings) -> tuple[int, int] | None:
    if settings.intd1 == 1 and settings.intd2 is None:
        return None
    beyond_any_forecast = 2 * (MOST_OBSERVATIONS + LONGEST_HORIZON)
    return settings.intd1 - 1, settings.intd2 or beyond_any_forecast


def _calendar(settings: Settings, holidays: Array | None) -> CalendarSpec:
    """Section 1.3.10."""
    count = abs(settings.itrad)
    if not count and (holidays is not None or settings.calendar or settings.inittd):
        raise InputError("holidays and INITTD need trading-day variables; set ITRAD")
    with_month_length = count > TRADING_DAYS[count]
    return CalendarSpec(
        trading_days=TRADING_DAYS[count],
        month_length=settings.release.month_length if with_month_length else "none",
        trading_day_test=_trading_day_test(settings),
        trading_day_level=1 - settings.pftd,
        trading_day_span=_trading_day_span(settings),
        stock_day=settings.smpday,
        holidays=holidays,
        country=settings.calendar or None,
        trading_day_coefficients=tuple(first_entries(settings.inittd, count, 0.0)) if settings.inittd else (),
        easter=settings.ieast != 0,
        easter_test=settings.ieast < 0,
        easter_days=settings.idur,
        easter_last_day=EASTER_LAST_DAYS.get(settings.ieast, settings.release.easter_last_day),
        easter_coefficient=settings.initee,
    )


@lru_cache
def _estimation(settings: Settings) -> EstimationSpec:
    """Sections 1.3.6 and 1.3.8."""
    method: Literal["exact", "unconditional", "conditional"] = "exact"
    if settings.ifilt == 4:
        method = "conditional"
    elif settings.incon or settings.type:
        method = "unconditional"
    regular_limit = settings.ubpr or settings.ubp
    gaps_as_outliers = settings.interp == 2
    return EstimationSpec(
        method=method,
        tolerance=settings.tol,
        max_iterations=settings.maxit or TRAMO_ITERATIONS,
        ma_bound=settings.xl,
        unit_root_limits=(regular_limit, settings.ubp) if settings.iroot == 2 else None,
        gap_determinant=bool(settings.icdet) or not gaps_as_outliers,
        corrected_variance=bool(settings.idensc),
    )


def seats_horizon(settings: Settings, frequency: int) -> int:
    """At least two years (section 2.4.4)."""
    return max(2 * frequency, settings.fh, settings.npred)


@lru_cache
def forecast_spec(settings: Settings, frequency: int) -> ForecastSpec:
    """Section 1.3.7: NBACK and LOGN apply only when SEATS does not follow."""
    if settings.seats:
        return ForecastSpec(horizon=seats_horizon(settings, frequency), backcasts=settings.npredback)
    return ForecastSpec(
        horizon=abs(settings.nback) or settings.npred,
        backcasts=settings.npredback,
        origin_lag=max(settings.nback, 0),
        withheld=max(-settings.nback, 0),
        lognormal=bool(settings.logn),
    )


def _with_fixed_regression(spec: TramoSpec, settings: Settings) -> TramoSpec:
    """RG gives the mean, the $REG variables, the trading days and Easter, in that order (section 1.3.10)."""
    most = len(spec.regressors) + abs(settings.itrad) + 2  # with the mean and Easter
    values = iter(first_entries(settings.rg, most, DEFAULT_REGRESSION_COEFFICIENT))
    model = spec.model._replace(mean_value=next(values) if settings.imean else None)
    regressors = list(spec.regressors)
    for index, regressor in enumerate(regressors):
        coefficient = next(values)
        if not isinstance(regressor, FixedSeasonality):
            regressors[index] = regressor._replace(coefficient=coefficient)
    calendar = spec.calendar._replace(
        trading_day_test="none",
        trading_day_coefficients=tuple(islice(values, abs(settings.itrad))),
        easter_coefficient=next(values) if settings.ieast else None,
    )
    return spec._replace(model=model, regressors=tuple(regressors), calendar=calendar)


def tramo_spec(
    settings: Settings, frequency: int, size: int, regressors: tuple[Regressor, ...] = (), holidays: Array | None = None
) -> TramoSpec:
    forecast = forecast_spec(settings, frequency)
    spec = TramoSpec(
        transform=TRANSFORMS[settings.lam],
        log_preference=settings.fct,
        model=model_spec(settings, frequency),
        regressors=regressors,
        calendar=_calendar(settings, holidays),
        outlier_search=_outlier_search(settings, size - forecast.withheld),
        identification=_identification(settings),
        estimation=_estimation(settings),
        forecast=forecast,
        seasonality_tests=settings.release.seasonality_tests,
        transitory_decay=settings.deltatc,
        level_shifts_end_at_zero=settings.release.level_shift_ends_at_zero,
        ljung_box_lags=settings.iqm,
    )
    if settings.fixes_regression:
        return _with_fixed_regression(spec, settings)
    return spec


def ljung_box_limit(settings: Settings, frequency: int) -> float:
    if settings.qmax:
        return settings.qmax
    if frequency == 12:
        return settings.release.monthly_ljung_box_limit
    return LJUNG_BOX_LIMITS.get(frequency, OTHER_LJUNG_BOX_LIMIT)
