"""Every namelist parameter, with its default in each release."""

import math
from typing import Any, Literal, NamedTuple, TypeAlias

Release: TypeAlias = Literal["1997", "2001", "942"]
RELEASES: tuple[Release, ...] = ("1997", "2001", "942")
MOST_OBSERVATIONS, MOST_REGRESSORS, LONGEST_HORIZON = 100_000, 1000, 1200


class Parameter(NamedTuple):
    name: str
    kind: type  # list is an array of reals
    allowed: tuple[float, float] | set[int] | None  # the ends of a range, or the choices
    default: Any  # one, or one for each release; None if it follows from the series or from other parameters
    help: str
    since: Release = "1997"
    idle: bool = False  # accepted, with a warning that it has no effect

    def default_in(self, release: Release) -> Any:
        return self.default[RELEASES.index(release)] if isinstance(self.default, tuple) else self.default


P, FLAG, SHARE, POSITIVE, ANY = Parameter, {0, 1}, (0, 1), (1e-300, math.inf), (-math.inf, math.inf)
POSITION, COUNT, HORIZON = (1, MOST_OBSERVATIONS), (0, MOST_REGRESSORS), (0, LONGEST_HORIZON)
SAME_ROUTE = "Only the route to the same estimates differs, and one implementation serves all"
PRINTING = "What `tramo` and `seats` write"
GROUPS = {
    "Run": (
        P("iter", int, (0, 3), 0, "1: several models; 2: several series; 3: several series, each with its model"),
        P("seats", int, (0, 2), 0, "Write `seats.itr`, with the model's orders (1) or also its coefficients (2)"),
        P(
            "rsa",
            int,
            (0, 8),
            0,
            "Automatic procedure: 1 with the airline model, 3 with identification, 4 with calendar too",
        ),
        P("mq", int, (1, 366), None, "Observations a year"),
        P("firstobs", int, POSITION, 1, "Position of the first observation used", "2001"),
        P("lastobs", int, POSITION, None, "Position of the last observation used", "2001"),
        P(
            "units",
            int,
            (-1, 1),
            (0, 0, -1),
            "1 rescales very large or small series; -1 only notes a value below 0.001",
            "2001",
        ),
    ),
    PRINTING: (
        P("out", int, (-2, 3), 0, "How much is written; see the page on output files"),
        P("pg", int, FLAG, 0, "1 writes no GRAPH arrays"),
        P("nmatrix", int, FLAG, 1, "0 writes no matrices", "2001"),
        P("modelsumm", int, (-1, 1), -1, "Summary of a batch: never (0), always (1), or from 25 series (-1)", "942"),
        P("tabtablet", str, None, "", "Columns of `table-t.out`", "942"),
        P("tabtables", str, None, "", "Columns of `table-s.out`", "942"),
        P("m", int, (1, 600), 36, "Autocorrelations printed"),
        P("igrbar", int, FLAG, 0, "1 draws TRAMO's autocorrelations as bars too"),
        P("sek", float, POSITIVE, 3.0, "Standard deviations beyond which SEATS lists a residual"),
        P("ndec", int, (0, 12), 3, "Decimals in SEATS's tables of the series, trend-cycle and adjusted series"),
        P("ndec1", int, (0, 12), 3, "Decimals in its other year-by-period tables"),
        P("nannua", int, FLAG, (1, 1, 0), "1 annualises the arrays of period-to-period rates, and if given, table 5.2"),
        P("sqg", int, FLAG, 1, "The filters' arrays hold the squared gain (1) or the gain (0)"),
        P("hs", float, POSITIVE, 1.5, "Top of the vertical axis in graphs of spectra"),
        P("maxspect", float, POSITIVE, 100.0, "Value at which the arrays of spectra are cut", "942"),
        P("psieinic", int, (-500, 0), -24, "First lag in the table of psi weights", "942"),
        P("psiefin", int, (-1, 500), 24, "Its last lag", "942"),
        P("printphtrf", int, FLAG, 0, "1 prints the gain and the delay of the concurrent filters", "942"),
        P("acfe", int, (0, 12), 0, "Lags of the components' moments in the `moments` folder", "942"),
        P("l", int, (-1, LONGEST_HORIZON), -1, "SEATS only estimates (0), or also forecasts so far; -1 decomposes"),
    ),
    "Model": (
        P("lam", int, (-1, 1), (0, 1, 1), "0 logs, 1 levels, -1 test"),
        P("fct", float, POSITIVE, (1.0, 1.0, 0.95), "Below 1 the log test favours logs", "2001"),
        P("imean", int, FLAG, 1, "Mean of the differenced series"),
        P("p", int, (0, 12), 0, "Regular AR order"),
        P("d", int, (0, 3), 1, "Regular differences"),
        P("q", int, (0, 12), 1, "Regular MA order"),
        P("bp", int, (0, 2), 0, "Seasonal AR order"),
        P("bd", int, (0, 2), 1, "Seasonal differences"),
        P("bq", int, (0, 2), 1, "Seasonal MA order"),
        P("init", int, (0, 2), 0, "The coefficients given are starting values (1) or all fixed (2)"),
        P("phi", list, ANY, None, "Regular AR coefficients; -0.1 where not given"),
        P("bphi", list, ANY, None, "Seasonal AR coefficients"),
        P("th", list, ANY, None, "Regular MA coefficients"),
        P("bth", list, ANY, None, "Seasonal MA coefficients"),
        P("jpr", list, FLAG, None, "1 fixes that PHI"),
        P("jps", list, FLAG, None, "1 fixes that BPHI"),
        P("jqr", list, FLAG, None, "1 fixes that TH"),
        P("jqs", list, FLAG, None, "1 fixes that BTH"),
    ),
    "Estimation": (
        P("incon", int, FLAG, 0, "1: unconditional least squares"),
        P("type", int, FLAG, 0, "1: least squares, unconditional in TRAMO and conditional in SEATS"),
        P("ifilt", int, (1, 4), 2, f"4: conditional least squares. 1 to 3: {SAME_ROUTE}"),
        P("iconce", int, FLAG, 1, SAME_ROUTE),
        P("interp", int, (0, 2), (1, 2, 2), f"Missing values skipped (0, 1) or as outliers (2). {SAME_ROUTE}"),
        P("icdet", int, FLAG, 1, "0, with INTERP=2, leaves the likelihood uncorrected for missing values"),
        P("idensc", int, FLAG, 1, "0 divides the sum of squares by the length, not by the degrees of freedom"),
        P("tol", float, POSITIVE, 1e-4, "TRAMO's convergence criterion"),
        P("epsiv", float, POSITIVE, 1e-3, "SEATS's convergence criterion"),
        P("maxit", int, (1, 10_000), None, "Most iterations: 100 in TRAMO, 20 in SEATS"),
        P("xl", float, (0.5, 1), (0.98, 0.99, 0.95), "Bound on the moduli of estimated MA roots"),
        P("ur", float, (-1, 1), 1.0, "Modulus that SEATS gives an AR root beyond XL; 1 makes it a difference"),
        P("crmean", int, FLAG, 0, "1: SEATS's mean is over whole years"),
        P("iqm", int, (1, 600), None, "Lags of the Ljung-Box test"),
        P("iroot", int, (0, 2), 2, "0 prints no roots; 2 makes identified AR roots beyond UBP differences"),
    ),
    "Identification": (
        P(
            "inic",
            int,
            {-1, 0, 2, 3, 4},
            0,
            "ARMA orders up to 2 or 3; 4 allows seasonal order 2; -1 leaves it to SEATS",
        ),
        P("idif", int, (0, 5), 0, "Differences only (1), as given (2), with the orders (3); 4 and 5 add complex roots"),
        P("ub1", float, SHARE, (0.96, 0.97, 0.97), "Unit-root limit of the first step"),
        P("ub2", float, SHARE, (0.88, 0.88, 0.91), "Unit-root limit of the second step"),
        P("ubp", float, SHARE, (0.97, 0.97, 0.96), "Unit-root limit of the estimated model"),
        P("ubpr", float, SHARE, None, "The same for a regular root, if it is to differ", "942"),
        P("cancel", float, SHARE, (0.1, 0.1, 0.05), "Distance at which an AR and an MA root cancel"),
        P("pcr", float, SHARE, 0.95, "Ljung-Box probability up to which a model passes"),
        P("tsig", float, (0, 10), 1.0, "t below which the mean or a last coefficient is dropped"),
        P("ifal", int, FLAG, 0, "1 accepts the default model if it passes"),
        P("amicomp", int, FLAG, 0, "1 compares a doubtful model with the default one", "942"),
    ),
    "Outliers": (
        P("iatip", int, FLAG, 0, "Search for outliers"),
        P("aio", int, (0, 3), 2, "AO and TC (1); with LS (2); AO and LS (3); 0 adds IO, or in 942 seasonal outliers"),
        P("va", float, POSITIVE, None, "Critical value"),
        P("dva", float, (-3, 100), 0.0, "Added to the default critical value"),
        P("pc", float, SHARE, (0.14286, 0.14286, 0.12), "Share by which it falls after a rejected model"),
        P("deltatc", float, SHARE, 0.7, "Decay of a transitory change"),
        P("imvx", int, (0, 3), 0, "Maximum likelihood in the outlier search (1), the unit-root tests (2) or both (3)"),
        P("istdv", int, FLAG, 0, "1: a trimmed scale in place of the median absolute deviation"),
        P("int1", int, POSITION, 1, "First position searched"),
        P("int2", int, (-MOST_OBSERVATIONS, MOST_OBSERVATIONS), None, "Last one; if negative, later ones only warn"),
        P("densout", float, (0, 100), 0.0, "Drop first years with more than this percentage of outliers (ours)", "942"),
    ),
    "Calendar and regression": (
        P(
            "itrad",
            int,
            {0, 1, 2, 6, 7, -1, -2, -6, -7},
            0,
            "Trading days: 1 or 6; 2 and 7 add a length; negative tests",
        ),
        P("ieast", int, (-1, 3), 0, "Easter; -1 tests. The window ends on Monday with 2 and on Saturday with 3"),
        P("idur", int, (1, 60), (8, 6, 6), "Days in Easter's window"),
        P("intd1", int, POSITION, 1, "First position with a trading-day effect"),
        P("intd2", int, POSITION, None, "Last one"),
        P("smpday", int, (0, 31), 0, "Day of the month on which a stock is measured", "942"),
        P("pftd", float, SHARE, 0.99, "Confidence of the F tests that choose the trading days", "942"),
        P(
            "calendar",
            str,
            None,
            "",
            "Country whose holidays count as Sundays; ITRAD is then -2 unless it is set (ours)",
            "942",
        ),
        P("ireg", int, COUNT, 0, "Variables in the `$REG` lists that follow"),
        P(
            "rg",
            list,
            ANY,
            None,
            "With INIT=2 and ICONCE=0, fixes the mean, `$REG`, trading-day and Easter coefficients",
        ),
        P("initmu", float, ANY, None, "Fixes the mean at this value (ours)", "942"),
        P("inittd", list, ANY, None, "Fixes the trading-day coefficients (ours)", "942"),
        P("initee", float, ANY, None, "Fixes Easter's coefficient (ours)", "942"),
    ),
    "Forecasts": (
        P("npred", int, HORIZON, 0, "Forecasts; with SEATS at least two years and 8"),
        P("fh", int, HORIZON, 8, "The same in SEATS"),
        P(
            "nback",
            int,
            (-LONGEST_HORIZON, LONGEST_HORIZON),
            0,
            "Forecast from so far back; if negative, withhold and test",
        ),
        P("npredback", int, HORIZON, 0, "Backcasts", "942"),
        P("logn", int, FLAG, 1, "1: without SEATS, forecasts in levels are lognormal means"),
    ),
    "Decomposition": (
        P("noserie", int, FLAG, 0, "1 decomposes the model alone"),
        P("rmod", float, SHARE, 0.5, "Modulus from which an AR root goes to the trend or the seasonal"),
        P("epsphi", float, (0, 180), (3.0, 3.0, 2.0), "Degrees within which a root is seasonal"),
        P("stochtd", int, FLAG, 0, "1 removes a stochastic trading-day component", "942"),
        P(
            "noadmiss",
            int,
            (-1, 1),
            (0, 0, 1),
            "A model that is not admissible fails (0), is replaced (1), or gets noise (-1)",
        ),
        P("qmax", float, POSITIVE, None, "Ljung-Box statistic beyond which SEATS doubts the model"),
        P("smtr", int, FLAG, 0, "1 caps the airline model's TH at THTR"),
        P("thtr", float, (-1, 0), -0.4, "See SMTR"),
        P("thlim", float, (-1, 0), 0.0, "If negative, a cap on the airline model's TH", "942"),
        P("bthlim", float, (-1, 0), 0.0, "The same for BTH", "942"),
        P("nochmodel", int, FLAG, 0, "1: SEATS changes a model only if it is not admissible (ours)", "942"),
        P("centrregs", int, FLAG, 1, "0 does not centre the seasonal regression effects (ours)", "942"),
        P("posbphi", int, FLAG, 0, "1 drops a positive BPHI beside a seasonal difference", "942"),
        P("statseas", int, FLAG, 0, "1 turns stationary factors into differences", "942"),
        P("bias", int, (-1, 1), 1, "-1 corrects the bias of logs year by year"),
        P("maxbias", float, (0, math.inf), (0.5, 0.5, None), "Percentage of bias beyond which BIAS becomes -1"),
        P(
            "hpcycle",
            int,
            (-1, 3),
            (0, 0, -1),
            "Cycle of the trend (1), adjusted series (2) or series (3); -1 if long",
            "942",
        ),
        P("hplan", float, ANY, -1.0, "If positive, Hodrick and Prescott's lambda", "942"),
        P("hpper", float, ANY, -1.0, "If above 2, the period at which that filter's gain is one half", "942"),
        P("bcmark", int, FLAG, 0, "1 benchmarks the adjusted series to annual totals", "942"),
        P("brol", float, SHARE, 1.0, "Its rho", "942"),
        P("blamda", float, (-3, 3), 0.0, "Its lambda: 0 additive, 1 proportional", "942"),
        P("bserie", int, FLAG, 0, "1: the totals are the calendar-adjusted series' (ours)", "942"),
        P("bmid", int, FLAG, 0, "1: its years start half-way through the calendar's (ours)", "942"),
    ),
    "TERROR": (
        P("terror", int, FLAG, 0, "1 checks each series' last observation, and writes `list.out`", "2001"),
        P("sens", int, (0, 99), 1, "The limits K1 and K2 are 5 and 6 (0), 4 and 5 (1), or 3 and 4 (2)", "2001"),
        P("k1", float, POSITIVE, None, "t beyond which an error is possible", "2001"),
        P("k2", float, POSITIVE, None, "t beyond which it is likely", "2001"),
    ),
    "Written by TRAMO in seats.itr": (
        *(P(name, int, FLAG, 0, "What follows the namelist") for name in ("tramo", "npareg")),
        *(
            P(name, int, FLAG, 0, "Whether that effect is present")
            for name in ("noutr", "nouir", "nous", "neast", "npatd")
        ),
        P("kunits", int, (-110, 110), 0, "The power of 1000 by which UNITS multiplied the series"),
        P("blqt", float, ANY, 0.0, "TRAMO's Ljung-Box statistic"),
        P("tmu", float, ANY, 0.0, "The t of TRAMO's mean"),
        P("sigseas", int, (0, 2), 2, "Evidence of seasonality"),
        P("failure", str, None, "", "Why TRAMO could not do the series (ours)"),
    ),
    "Accepted without effect": (
        P("detseas", list, ANY, None, "", idle=True),
        P("odate", str, None, None, "", idle=True),
        *(P(name, float, ANY, 0, "", idle=True) for name in ("model", "nds", "html", "outna")),
        *(
            P(name, float, ANY, None, "", idle=True)
            for name in ("consend", "ta", "seas", "har", "fortr", "rogtable", "nfixed", "olen")
        ),
    ),
}
INPUT = {parameter.name: parameter for group in GROUPS.values() for parameter in group}
REG = {
    parameter.name: parameter
    for parameter in (
        P(
            "iuser",
            int,
            (-2, 4),
            0,
            "0 intervention; 1 values; -1 file; 2 outliers; -2 holidays; 3 ramps; 4 fixed seasonality",
        ),
        P("nser", int, COUNT, 1, "Columns, outliers or ramps (ours: a ramp is its first and last position)"),
        P("ilong", int, (0, 2 * MOST_OBSERVATIONS), 0, "Rows of values"),
        P("iseq", int, COUNT, 0, "Runs of ones, each a position and a length"),
        P("delta", float, SHARE, 0.0, "Filter them by 1/(1 - DELTA B)"),
        P("deltas", float, SHARE, 0.0, "The same at the seasonal lag"),
        P("id1ds", int, FLAG, 0, "1 integrates them regularly and seasonally"),
        P(
            "regeff",
            int,
            (0, 7),
            0,
            "0 apart, 1 trend, 2 seasonal, 3 irregular, 4 adjusted, 5 transitory, 6 calendar, 7 cycle",
        ),
        P("lags", int, (0, 24), 0, "Also enter the variable with lags up to this one (ours)", "942"),
        P("predreg", int, FLAG, 0, "1 forecasts a variable that is too short", "942"),
        P("nyear", int, ANY, None, "Year of the variable's first row, if that is not the series'", "942"),
        P("nperiod", int, (1, 366), 1, "Its period", "942"),
        P("initreg", list, ANY, None, "Fixes the list's coefficients (ours)", "942"),
    )
}
