"""One series with all that is to be done to it, wherever it was read from."""

from typing import NamedTuple

import numpy as np

from tramoseats.base.errors import InputError
from tramoseats.diagnostics.residuals import longest_lag
from tramoseats.parameters.regression_lists import RegressionList, aligned_table, regressors
from tramoseats.parameters.settings import Settings
from tramoseats.parameters.specification import tramo_spec
from tramoseats.spec.handover import Handover
from tramoseats.spec.series import Array, Date, Series
from tramoseats.spec.tramo import TramoSpec


class Job(NamedTuple):
    """One series under one namelist. If it could not be read, `error` says why."""

    number: int
    title: str
    series: Series
    settings: Settings
    iteration: int = 0  # the deck's ITER
    lists: tuple[RegressionList, ...] = ()
    handover: Handover | None = None
    error: str = ""
    summarized: bool = False  # the batch is long enough for a summary of its models

    @property
    def printed_lags(self) -> int:
        """M, which by default is cut to the whole years in half of a short series' length."""
        if "m" in self.settings.given:
            return int(self.settings["m"])
        return min(int(self.settings["m"]), longest_lag(len(self.series)))

    def tramo_spec(self, every_column: bool = False) -> TramoSpec:
        skipped, series = self.settings["firstobs"] - 1, self.series
        variables = regressors(
            self.lists, series, skipped, self.settings.release.regeff_first_column_only and not every_column
        )
        holidays = next(
            (aligned_table(each, series, skipped) for each in self.lists if each.settings["iuser"] == -2), None
        )
        if holidays is not None and holidays.shape[1] not in (1, 6):
            raise InputError("a holidays file has 1 or 6 columns; set NSER to that")
        return tramo_spec(self.settings, series.frequency, len(series), tuple(variables), holidays)

    def warnings(self) -> list[str]:
        notes = self.settings.warnings()
        if self.settings.release.regeff_first_column_only and any(
            each.settings["iuser"] == -1 and each.count > 1 and each.settings["regeff"] for each in self.lists
        ):
            notes.append("As in release 942, REGEFF applies only to the first column of a file; the rest get 0.")
        if self.settings.release.nfreq_is_table_width and not self.settings["mq"] and self.series.frequency != 12:
            notes.append(f"With no MQ, the frequency is taken from the second card: {self.series.frequency}.")
        return notes


def failed_job(number: int, title: str, settings: Settings, error: InputError, iteration: int = 0) -> Job:
    return Job(number, title, Series(np.empty(0), Date(0, 1), 12), settings, iteration, error=str(error))


def used_span(series: Series, settings: Settings) -> Series:
    return series.span(settings["firstobs"] - 1, settings["lastobs"] or len(series))


def units_power(values: Array) -> int:
    """The power of 1000 that brings a series back if all of it is at least 1e4, or at most 1e-3."""
    sizes, power = np.abs(values[~np.isnan(values)]), 0
    while sizes.any() and (sizes.min() >= 1e4 or sizes.max() <= 1e-3):
        step = -1 if sizes.min() >= 1e4 else 1
        sizes, power = sizes * 1000.0**step, power + step
    return power


def in_units(job: Job) -> Job:
    if job.settings["units"] < 1 or job.handover or not (power := units_power(job.series.values)):
        return job
    series = job.series.with_values(job.series.values * 1000.0**power)
    return job._replace(series=series, settings=job.settings.with_values(kunits=power))
