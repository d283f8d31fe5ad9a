"""From a release's namelist to the engine's specification."""

from tramoseats.base.errors import InputError
from tramoseats.parameters.settings import FIXING_FLAGS, Settings
from tramoseats.spec.both import Spec
from tramoseats.spec.model import ModelSpec, Orders
from tramoseats.spec.regression import CalendarSpec, FixedSeasonality, OutlierKind, Regressor
from tramoseats.spec.seats import Benchmark, Cycle, Estimation, ModelChanges, RootAllocation, SeatsSpec
from tramoseats.spec.series import Array
from tramoseats.spec.tramo import EstimationSpec, ForecastSpec, Identification, OutlierSearch, TramoSpec

DEFAULT_COEFFICIENT, DEFAULT_REGRESSION = -0.1, 0.1


def model_spec(settings: Settings, frequency: int) -> ModelSpec:
    orders = Orders(*[settings[name] for name in Orders._fields])
    if frequency == 1:
        orders = orders._replace(bp=0, bd=0, bq=0)
    coefficients: list[float] = []
    fixed: list[bool] = []
    for (name, flags), count in zip(FIXING_FLAGS.items(), (orders.p, orders.bp, orders.q, orders.bq), strict=True):
        coefficients += settings.entries(name, count, DEFAULT_COEFFICIENT)
        fixed += [bool(flag) or settings["init"] == 2 for flag in settings.entries(flags, count, 0)]
    if not (settings["init"] or any(fixed)):
        coefficients, fixed = [], []
    starts = settings["init"] == 1
    return ModelSpec(orders, bool(settings["imean"]), tuple(coefficients), tuple(fixed), starts, settings["initmu"])


def critical_value(settings: Settings, size: int) -> float:
    if settings["va"]:
        return float(settings["va"])
    if settings.release.critical_value_in_steps:
        default = 4.0 if not settings["rsa"] or size > 500 else 3.8 if size > 250 else 3.5 if size > 50 else 3.0
    else:
        default = settings.release.lowest_critical_value + 0.0025 * min(max(size - 50, 0), 400)
    return default + float(settings["dva"])


def _outlier_search(settings: Settings, size: int) -> OutlierSearch:
    extra: tuple[OutlierKind, ...] = (settings.release.fourth_outlier_kind,)
    if settings.seats and extra == ("IO",):
        extra = ()
    kinds: list[tuple[OutlierKind, ...]] = [("AO", "TC", "LS", *extra), ("AO", "TC"), ("AO", "TC", "LS"), ("AO", "LS")]
    last = settings["int2"] or size
    return OutlierSearch(
        critical_value(settings, size),
        kinds[settings["aio"]],
        settings["int1"] - 1,
        last if last > 0 else size + last if settings.release.int2_counts_from_end else -last,
        last < 0,
        settings["pc"],
        settings["imvx"] in (1, 3),
        bool(settings["istdv"]),
        settings["densout"] or None,
    )


def _identification(settings: Settings) -> Identification | None:
    inic, idif = settings["inic"], settings["idif"]
    differencing, arma_orders = idif in (1, 3, 4, 5), inic > 0 and idif not in (1, 4)
    if not (differencing or arma_orders):
        return None
    return Identification(
        differencing,
        idif > 3,
        arma_orders,
        2 if inic == 2 else 3,
        2 if inic == 4 and not settings["seats"] else 1,
        settings["ub1"],
        settings["ub2"],
        settings["cancel"],
        settings["imvx"] >= 2,
        settings["pcr"],
        settings["tsig"],
        bool(settings["ifal"]),
        bool(settings["amicomp"]),
    )


def _calendar(settings: Settings, holidays: Array | None) -> CalendarSpec:
    itrad, ieast, release = settings["itrad"], settings["ieast"], settings.release
    if not itrad and (holidays is not None or settings["calendar"] or settings["inittd"]):
        raise InputError("holidays and INITTD need trading-day variables; set ITRAD")
    fixed = tuple(settings.entries("inittd", abs(itrad), 0.0)) if settings["inittd"] else ()
    limited = "intd1" in settings.given or settings["intd2"]
    return CalendarSpec(
        6 if abs(itrad) > 2 else 1 if itrad else 0,
        release.month_length if abs(itrad) in (2, 7) else "none",
        "none" if itrad >= 0 or fixed else "choose" if itrad == -2 and release.chooses_trading_days else "test",
        1 - settings["pftd"],
        (settings["intd1"] - 1, settings["intd2"] or 10**9) if limited else None,
        settings["smpday"],
        holidays,
        settings["calendar"] or None,
        fixed,
        ieast != 0,
        ieast < 0,
        settings["idur"],
        {2: 1, 3: -1}.get(ieast, release.easter_last_day),
        settings["initee"],
    )


def seats_horizon(settings: Settings, frequency: int) -> int:
    return int(max(2 * frequency, settings["fh"], settings["npred"]))


def _with_fixed_regression(
    settings: Settings, regressors: tuple[Regressor, ...]
) -> tuple[Settings, tuple[Regressor, ...]]:
    """RG gives the mean, the $REG variables, the trading days and Easter, in that order."""
    counts = settings["imean"], len(regressors), abs(settings["itrad"]), int(settings["ieast"] != 0)
    values = iter(settings.entries("rg", sum(counts), DEFAULT_REGRESSION))
    mean, own, days, easter = ([next(values) for _ in range(count)] for count in counts)
    fixed = tuple(
        each if isinstance(each, FixedSeasonality) else each._replace(coefficient=value)
        for each, value in zip(regressors, own, strict=True)
    )
    return settings.with_values(
        initmu=next(iter(mean), None), inittd=days or None, initee=next(iter(easter), None)
    ), fixed


def tramo_spec(
    settings: Settings, frequency: int, size: int, regressors: tuple[Regressor, ...] = (), holidays: Array | None = None
) -> TramoSpec:
    if settings.fixes_regression:
        settings, regressors = _with_fixed_regression(settings, regressors)
    alone = not settings["seats"]
    nback = settings["nback"] * alone
    return TramoSpec(
        "log" if settings["lam"] == 0 else "level" if settings["lam"] == 1 else "test",
        settings["fct"],
        model_spec(settings, frequency),
        regressors,
        _calendar(settings, holidays),
        _outlier_search(settings, size + min(nback, 0)) if settings["iatip"] else None,
        _identification(settings),
        EstimationSpec(
            "conditional"
            if settings["ifilt"] == 4
            else "unconditional"
            if settings["incon"] or settings["type"]
            else "exact",
            settings["tol"],
            settings["maxit"] or 100,
            settings["xl"],
            (settings["ubpr"] or settings["ubp"], settings["ubp"]) if settings["iroot"] == 2 else None,
            bool(settings["icdet"]) or settings["interp"] != 2,
            bool(settings["idensc"]),
        ),
        ForecastSpec(
            (abs(nback) or settings["npred"]) if alone else seats_horizon(settings, frequency),
            settings["npredback"],
            max(nback, 0),
            max(-nback, 0),
            alone and bool(settings["logn"]),
        ),
        settings.release.seasonality_tests,
        settings["deltatc"],
        settings.release.level_shift_ends_at_zero,
        settings["iqm"],
    )


def ljung_box_limit(settings: Settings, frequency: int) -> float:
    monthly = settings.release.monthly_ljung_box_limit if frequency == 12 else 50
    return float(settings["qmax"] or {4: 36, 3: 30, 2: 24, 1: 24}.get(frequency, monthly))


def seats_spec(settings: Settings, frequency: int) -> SeatsSpec:
    cycle, noadmiss = settings["hpcycle"], settings["noadmiss"]
    benchmark = Benchmark(settings["brol"], settings["blamda"], bool(settings["bserie"]), bool(settings["bmid"]))
    return SeatsSpec(
        settings["lam"] != 1,
        model_spec(settings, frequency),
        seats_horizon(settings, frequency),
        RootAllocation(settings["rmod"], settings["epsphi"], bool(settings["stochtd"])),
        Estimation(
            bool(settings["type"]),
            settings["maxit"] or 20,
            settings["epsiv"],
            min(settings["xl"], 0.999),
            abs(settings["ur"]),
            bool(settings["crmean"]),
        ),
        ModelChanges(
            "fail" if noadmiss == 0 else "approximate" if noadmiss == 1 else "add_noise",
            ljung_box_limit(settings, frequency),
            settings["inic"] < 0 or (settings["rsa"] > 0 and settings["inic"] == 0),
            min(settings["thlim"], settings["thtr"] * settings["smtr"]),
            settings["bthlim"],
            bool(settings["statseas"]),
            bool(settings["posbphi"]),
            bool(settings["nochmodel"]),
        ),
        settings["bias"] < 0,
        settings["maxbias"],
        Cycle(
            "series" if cycle == 3 else "adjusted" if cycle == 2 else "trend",
            cycle < 0,
            settings["hplan"] if settings["hplan"] > 0 else None,
            settings["hpper"] if settings["hpper"] > 2 else None,
        )
        if cycle
        else None,
        benchmark if settings["bcmark"] else None,
        settings["iqm"],
        bool(settings["centrregs"]),
    )


def followed_by_seats(tramo: TramoSpec, settings: Settings, frequency: int) -> Spec:
    return Spec(tramo, seats_spec(settings, frequency), reestimate=settings["seats"] == 1)
