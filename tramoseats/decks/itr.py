"""seats.itr, in the layouts of 1997 and of revision 942."""

from collections.abc import Iterator

import numpy as np

from tramoseats.arima.model import Arima
from tramoseats.decks.cards import Cards
from tramoseats.decks.fortran import exponential, fixed_table, general, general_table
from tramoseats.decks.namelist import NUMBER
from tramoseats.diagnostics.residuals import default_lags
from tramoseats.parameters.settings import Settings
from tramoseats.parameters.specification import ljung_box_limit, seats_horizon
from tramoseats.spec.handover import EXTRA_FORECASTS, Handover
from tramoseats.spec.regression import Allocation
from tramoseats.spec.series import Array, Series

FORECAST_COLUMNS = 7
PRESENCE = ("noutr", "nouir", "nous", "neast", "npatd")
# What only SEATS reads is passed on if the user gave it, and the layout has no place of its own for it.
PASSED_ON = "xl ur type maxit epsiv m sek inic l ndec ndec1 hs nannua sqg nmatrix nochmodel centrregs"
PASSED_ON_IN_942 = f"{PASSED_ON} smtr thtr maxbias"
PASSED_ON_IN_1997 = (
    f"{PASSED_ON} crmean epsphi iqm tabtables thlim bthlim posbphi statseas stochtd hpcycle hplan hpper"
    " bcmark brol blamda bserie bmid psieinic psiefin maxspect acfe printphtrf modelsumm kunits"
)


def _forecast_rows(deck: Cards, horizon: int, frequency: int) -> Array:
    """Stored files may stop half a year past the horizon, short of the usual number of rows."""
    what, least = "the table of forecasts", horizon + min(frequency // 2, EXTRA_FORECASTS)
    rows = [*deck.numbers(FORECAST_COLUMNS * least, what).reshape(-1, FORECAST_COLUMNS)]
    while len(rows) < horizon + EXTRA_FORECASTS:
        words = deck.peek().split()
        if len(words) != FORECAST_COLUMNS or not all(map(NUMBER.fullmatch, words)):
            break
        rows.append(deck.numbers(FORECAST_COLUMNS, what))
    return np.array(rows)


def read_handover(deck: Cards, settings: Settings, series: Series) -> Handover:
    size, horizon, modern = len(series), seats_horizon(settings, series.frequency), settings.release.extended_handover
    if modern:
        sample = deck.numbers(6 * size, "the table of effects").reshape(-1, 6)
        future = _forecast_rows(deck, horizon, series.frequency)
        original, *effects = np.concatenate((sample, future[:, :6])).T.copy()
    else:
        original, *effects = deck.numbers(5 * (size + horizon), "the table of effects").reshape(-1, 5).T.copy()
        effects.insert(2, original)  # no seasonal outliers, as NOUS says
    regression: dict[Allocation, Array] = {}
    if settings["npareg"]:
        width = 8 if modern else 6
        flags = deck.numbers(width, "the flags of the regression effects")
        columns = deck.numbers(width * len(original), "the table of regression effects").reshape(-1, width).T.copy()
        regression = {Allocation(index): columns[index] for index in range(width) if flags[index]}
    present = [effect if settings[flag] else None for effect, flag in zip(effects, PRESENCE, strict=True)]
    if settings["lam"] != 1 and any(
        each is not None and each.min(initial=1) <= 0 for each in (original, *present, *regression.values())
    ):
        raise deck.error("with LAM=0 the series and its factors must be positive; run TRAMO again")
    shifts, outliers, seasonal_outliers, easter, trading_day = present
    return Handover(
        original,
        future[:, 6].copy() if modern else None,
        shifts,
        outliers,
        seasonal_outliers,
        easter,
        trading_day,
        regression,
        settings["blqt"],
        settings["tmu"],
        settings["sigseas"],
    )


def _decimal_table(table: Array, width: int) -> str:
    """Eight decimals, unless they would lose a small value or leave no room for a large one."""
    fits = (table == 0) | ((abs(table) >= 1e-3) & (abs(table) < 10.0 ** (width - 13)))
    if fits.all():
        return fixed_table([*table.T], [width - 2, *[width] * (table.shape[1] - 1)], 8)[:-1]
    return "\n".join("".join([exponential(value, width, 15) for value in row]) for row in table.tolist())


def _given(settings: Settings, names: str) -> Iterator[str]:
    return (f"  {name.upper()}={settings[name]!r}," for name in names.split() if name in settings.given)


def _modern_options(settings: Settings, frequency: int) -> Iterator[str]:
    s = settings
    yield from _given(s, PASSED_ON_IN_942)
    yield f"  STATSEAS={s['statseas']:2},\n  HPCYCLE={s['hpcycle']:2},"
    yield f"  HPLAN={general(s['hplan'], 16, 6)},\n  HPper={general(s['hpper'], 16, 6)},\n  KUNITS={s['kunits']:2},\n  HTML= 0,"
    yield f"  CRMEAN={s['crmean']:2},EPSPHI={s['epsphi']:11.6f},\n  TABTABLES = {s['tabtables'] or 'all'!r},"
    yield f"  PSIEINIC={s['psieinic']:4},\n  PSIEFIN={s['psiefin']:4},\n  Brol={s['brol']:9.6f},\n  Blamda={s['blamda']:9.6f},"
    yield f"  Bserie={s['bserie']:2},\n  Bmid={s['bmid']:2},\n  BcMark={s['bcmark']:2},\n  MaxSpect={general(s['maxspect'], 16, 6)},"
    yield (
        f"  OUT={s['out']},RSA={s['rsa']},QMAX={ljung_box_limit(s, frequency):g},NOADMISS={s['noadmiss']:2},OutNA= 0,"
        f"StochTD={s['stochtd']:2},BIAS={s['bias']:2},"
    )
    yield (
        f"  THLIM={s['thlim']:11.6f},BTHLIM={s['bthlim']:11.6f},RMOD={s['rmod']:11.6f},"
        f"IQM={s['iqm'] or default_lags(frequency):4},FH={seats_horizon(s, frequency):3},ACFE ={s['acfe']:2},"
        f"POSBPHI ={s['posbphi']:2},PRINTPHTRF ={s['printphtrf']:2},MODELSUMM ={s['modelsumm']:2},$"
    )


def _old_options(settings: Settings, frequency: int) -> Iterator[str]:
    s = settings
    yield from _given(s, PASSED_ON_IN_1997)
    if seats_horizon(s, frequency) != max(8, 2 * frequency):
        yield f"  FH={seats_horizon(s, frequency)},"
    yield f"  OUT={s['out']},RSA={s['rsa']},QMAX={ljung_box_limit(s, frequency):g},NOADMISS={s['noadmiss']:2},BIAS={s['bias']:2},"
    yield f"  SMTR={s['smtr']},THTR={s['thtr']:11.6f},RMOD={s['rmod']:11.6f},MAXBIAS={s['maxbias']:11.6f},$"


def _namelist(
    model: Arima, log: bool, mean: bool, handover: Handover, settings: Settings, iteration: int
) -> Iterator[str]:
    modern, (p, d, q, bp, bd, bq) = settings.release.extended_handover, model.orders
    yield f" $INPUT D={d},BD={bd},P={p},BP={bp},Q={q},BQ={bq},"
    repeated = f"ITER={iteration}," if iteration or modern else ""
    yield f"  LAM={int(not log)},IMEAN={int(mean)},PG={settings['pg']},{repeated}MQ={model.period},\n  MODEL=0,"
    if modern:
        yield f"  SigSeas={handover.seasonality:2},"
        yield from (f" detseas({month:2})=        0.0000," for month in range(1, 13))
        yield " NDS = 0,"
    yield f" INIT={2 if settings['seats'] == 2 else 0},"
    for name, factor in zip(("PHI", "BPHI", "TH", "BTH"), model.factors, strict=True):
        yield from (f" {name}({lag})={value:12.6f}," for lag, value in enumerate(factor, 1) if settings["seats"] == 2)
    yield f"  TRAMO=1,\n  INTERP={0 if modern else settings['interp']},"
    flags = [
        (flag, effect is not None)
        for flag, effect in zip(PRESENCE, handover.effects, strict=True)
        if modern or flag != "nous"
    ]
    yield "  " + "".join(
        f"{flag.upper()}={int(present)}," for flag, present in [*flags, ("npareg", bool(handover.regression))]
    )
    yield f"  BLQT={handover.ljung_box:11.6f},"
    if mean and modern:
        yield f"  TMU={general(handover.mean_t, 16, 6)},"
    yield from (_modern_options if modern else _old_options)(settings, model.period)


def _tables(handover: Handover, log: bool, size: int, rows: int, modern: bool) -> Iterator[str]:
    neutral = np.full(len(handover.original), float(log))
    columns = [handover.original, *(neutral if effect is None else effect for effect in handover.effects)]
    groups = {allocation: handover.regression.get(allocation) for allocation in list(Allocation)[: 8 if modern else 6]}
    if not modern:
        del columns[3]
        for extra, home in ((Allocation.CALENDAR, Allocation.SEASONAL), (Allocation.CYCLE, Allocation.TREND)):
            if extra in handover.regression:
                other = neutral if (own := groups[home]) is None else own
                groups[home] = other * handover.regression[extra] if log else other + handover.regression[extra]
    table = np.array(columns).T
    yield _decimal_table(table[: size if modern else rows], 30)
    if modern and handover.forecast_se is not None:
        yield general_table([*table[size:].T, handover.forecast_se], [21], 6, "    ")[:-1]
    if handover.regression:
        yield "".join(f"{int(effect is not None):4}" for effect in groups.values())[2:]
        table = np.array([neutral if effect is None else effect for effect in groups.values()]).T[:rows]
        yield general_table([*table.T], [16, *[18] * 7], 6)[:-1] if modern else _decimal_table(table, 20)


def block(
    title: str,
    series: Series,
    model: Arima,
    log: bool,
    mean: bool,
    handover: Handover,
    settings: Settings,
    iteration: int,
) -> str:
    modern, size = settings.release.extended_handover, len(series)
    rows = len(handover.original) if modern else size + seats_horizon(settings, series.frequency)
    lines = [
        f"{title.lower() if modern else title:80}",
        f"{size:5} {series.start.year:5} {series.start.period:3} {series.frequency:3}",
        general_table([series.values], [23], 15).replace("\n", " \n")[:-1],
        *_namelist(model, log, mean, handover, settings, iteration),
        *_tables(handover, log, size, rows, modern),
    ]
    return "\n".join(lines) + "\n"


def failed_block(title: str, iteration: int, modern: bool) -> str:
    """Keeps SEATS's numbering in step with TRAMO's."""
    layout = "SigSeas=0," if modern else ""
    return f"{title}\n0 0 0 0\n $INPUT ITER={iteration},TRAMO=1,{layout}FAILURE='TRAMO could not do this series',$\n"
