"""The opening of TRAMO's report: what it was given."""

import re

import numpy as np

from tramoseats.base.version import VERSION
from tramoseats.decks.fortran import exponential
from tramoseats.diagnostics.residuals import default_lags
from tramoseats.original.blocks import banner, year_table
from tramoseats.parameters.job import Job, units_power
from tramoseats.parameters.regression_lists import MISSING
from tramoseats.parameters.specification import DEFAULT_COEFFICIENT, critical_value
from tramoseats.regressors.calendar import full_year
from tramoseats.regressors.easter import easter_date
from tramoseats.tramo.result import Preadjustment

ECHO_ORDER = re.findall(
    r"\w+", "lam imean d bd p bp q bq ireg itrad ieast idur seats iter tabtablet int2 rsa modelsumm bias units va"
)
NEVER_ECHOED = ("out", "tabtables", "kunits")
UNITS_NOTICE = f"""
{"*+" * 43}
 Values of the series are too large/small for proper format. Parameter UNITS set to 1.
{"*+" * 43}
"""
ORDER_WARNING = """WARNING: The white-noise residuals are fewer than the
 observations by the number of regressors. They come from a
 Householder transformation, which is not unique, so
 entering several regressors in another order
 can change them, and the tests made on them,
 by a small amount
"""


def parameter_line(job: Job, result: Preadjustment, with_iteration: bool = False) -> str:
    settings, size = job.settings, len(result.series)
    values = {
        name: value
        for name, value in settings.given.items()
        if value != settings.parameters[name].default_in(settings.release) or name == "lam"
    }
    values |= {"int2": settings["int2"] or size, "rsa": settings["rsa"], "va": critical_value(settings, size)}
    values.pop("iter", None)
    values |= {"modelsumm": 1} if job.summarized else {}
    values |= {"iter": job.iteration} if with_iteration else {}
    items = [
        (name, values[name])
        for name in (*ECHO_ORDER, *sorted(set(values) - {*ECHO_ORDER, *NEVER_ECHOED}))
        if name in values
    ]
    return "".join(
        f"   {name}="
        + (
            f"{value:{3 if name == 'int2' else 2}}"
            if isinstance(value, int)
            else f"{value:8.3f}"
            if isinstance(value, float)
            else repr(value)
        )
        for name, value in items
    )


def regression_lists(job: Job, with_names: bool = True, with_warnings: bool = False) -> str:
    text = ""
    for number, each in enumerate(job.lists, 1):
        settings = each.settings
        text += " \n"
        if settings["iuser"] == -1 and with_warnings and not each.name:
            text += "  WARNING :\n    The first line of the external regression file may hold the variable's name, and does not.\n"
        text += f"   Name : {each.name or 'NOT DEFINED.'}\n" * with_names + f"   Reglist{number:02}\n"
        text += f"    Iuser={settings['iuser']:2}   Nser={settings['nser']:2}   Ilong={settings['ilong']:4}\n"
        if each.outliers:
            text += " \n   Fixed Outliers:\n   #Observ. Type\n"
            text += "".join(f"{position + 1:8}     {kind}\n" for position, kind in each.outliers)
    return text


def _listed_inputs(job: Job) -> str:
    """The one sample with the notice has zeros, and UNITS=1 leaves such a series as it is."""
    lists, values = regression_lists(job, with_warnings=True), job.series.values
    if job.settings["units"] < 0 and (abs(values) < 1e-3).any() and not units_power(values):
        return f" \n{UNITS_NOTICE}{lists[2:]}"
    return lists


def _easter_dates(result: Preadjustment) -> str:
    if not result.effects_of("easter"):
        return ""
    first = full_year(result.series.start.year)
    years = result.series.date(len(result.extended)).year - result.series.start.year + 1
    dates = [(year, *easter_date(year)) for year in range(first, first + years)]
    rows = "".join(f"{year:7}   {'MARCH' if month == 3 else 'APRIL'}{day:5}\n" for year, month, day in dates)
    return f"\nDATES OF EASTER DURING THE REQUESTED TIME SPAN \n\n YEAR MONTH  DAY \n\n{rows}"


def _model_parameters(job: Job, result: Preadjustment) -> str:
    s, size, frequency = job.settings, len(result.series), result.series.frequency
    p, d, q, bp, bd, bq = result.model.orders
    starts = "".join(
        f"\n{name.upper()} = {''.join(f'{value:12.2f}' for value in s.entries(name, count, DEFAULT_COEFFICIENT))}\n"
        for name, count in (("th", q), ("bth", bq), ("phi", p), ("bphi", bp))
        if count
    )
    warning = f"\n{ORDER_WARNING}\n\n" if any(each.count > 1 for each in job.lists) else ""
    return f"""

 MODEL PARAMETERS{"":12}
 ----------------
  MQ={frequency:3}         IMEAN={int(result.mean is not None):3}      LAM={int(not result.log):3}      D={d:3}       BD={bd:3}
  P={p:3}          BP={bp:3}         Q={q:3}        BQ={bq:3}      IREG={s["ireg"]:3}
  ITRAD={s["itrad"]:3}      SMPDAY={s["smpday"]:3}     IEAST={s["ieast"]:3}      IDUR={s["idur"]:3}     M={job.printed_lags:3}\
       IQM={s["iqm"] or default_lags(frequency):3}
  INCON={s["incon"]:3}      NBACK={s["nback"]:3}      NPRED={result.spec.forecast.horizon:3}    INTERP={s["interp"]:3}\
  INIT={s["init"]:3}
  IFILT={s["ifilt"]:3}      IROOT={s["iroot"]:3}    INIC={s["inic"]:3}    ICONCE={s["iconce"]:3}
  ICDET={s["icdet"]:3}      IATIP={s["iatip"]:3}      IMVX={s["imvx"]:3}     IDIF={s["idif"]:3}    PG={s["pg"]:3}
  AIO={s["aio"]:3}        INT1={s["int1"]:3}       INT2={s["int2"] or size:4}    RSA={s["rsa"]:3}     SEATS={s["seats"]:3}
  VA={critical_value(s, size):5.2f}       TOL={exponential(s["tol"], 11, 3)}             PC={exponential(s["pc"], 11, 3)}
  NOADMISS={s["noadmiss"]:2}    STOCHTD{s["stochtd"]:2}    BIAS={s["bias"]:2}
  THLIM={s["thlim"]:7.3f}  BTHLIM={s["bthlim"]:7.3f}   RMOD={s["rmod"]:7.3f}


{starts}{warning}"""


def opening(job: Job, result: Preadjustment) -> str:
    series = result.series
    gaps = (
        f" ({len(result.interpolations)} MISSING, SHOWN AS 0; IN THE DECK, {MISSING:.0f})"
        if result.interpolations
        else ""
    )
    return f"""{banner("Tramo")}                 VERSION: {VERSION} (layout of Revision: 942)


 SERIES TITLE={job.title:80}

 INPUT PARAMETERS
{parameter_line(job, result)}
{_listed_inputs(job)}{" "}

 NUMBER OF OBSERVATIONS: {len(series):3}{gaps}


 ORIGINAL SERIES{" "}
{year_table("Tramo", series, np.nan_to_num(series.values))}{_easter_dates(result)}{_model_parameters(job, result)}"""
