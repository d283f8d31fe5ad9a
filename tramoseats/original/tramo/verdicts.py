"""The sections of TRAMO's report that sum up: spectral peaks, seasonality, and the grade of the fit."""

from tramoseats.diagnostics.seasonality import Evidence
from tramoseats.diagnostics.spectra import Peaks
from tramoseats.original.blocks import BLANK, PEAKS_LEGEND, peak_codes
from tramoseats.tramo.assessment import Assessment
from tramoseats.tramo.assessment.quality import Grade, Quality
from tramoseats.tramo.assessment.seasonal_tests import SeasonalityTests

IN_SERIES = {
    Evidence.NONE: "NO IDENTIFIABLE SEASONALITY FOUND IN SERIES",
    Evidence.WEAK: "MILD EVIDENCE OF IDENTIFIABLE SEASONALITY FOUND IN SERIES",
    Evidence.STRONG: "IDENTIFIABLE SEASONALITY FOUND IN SERIES",
}
IN_RESIDUALS = {
    Evidence.NONE: "NO IDENTIFIABLE SEASONALITY FOUND IN RESIDUALS",
    Evidence.WEAK: "MILD EVIDENCE OF SEASONALITY FOUND IN RESIDUALS",
    Evidence.STRONG: "IDENTIFIABLE SEASONALITY FOUND IN RESIDUALS",
}
REMARKS = {
    Grade.GOOD: "\nALL TEST ARE PASSED\n",
    Grade.ACCEPTABLE: "  Point estimation is acceptable. The tests that fall short may make some standard errors less exact.\n",
}


def _flag(peaks: Peaks, found: bool) -> str:
    if peaks.seasonal is None:
        return "-"
    return "1" if found else "0"


def spectral_diagnostics(assessment: Assessment) -> str:
    original = assessment.series_peaks
    linearized = assessment.linearized_seasonality.peaks
    residuals = assessment.residual_seasonality.peaks
    return f"""{BLANK * 3}SPECTRAL DIAGNOSTICS
 --------------------
{BLANK}A. SEASONAL SPECTRAL PEAKS
{BLANK}                           Frequency (cycles per year)
                     One    Two   Three  Four   Five    Six{"  "}
 Original series      {"     ".join(peak_codes(original))}
 Linearized series    {"     ".join(peak_codes(linearized))}
 Residuals            {"     ".join(peak_codes(residuals))}
{PEAKS_LEGEND}{BLANK * 3}B. STOCHASTIC SEASONALITY: SPECTRAL EVIDENCE
{BLANK} 1 :  THERE IS ENOUGH SEASONALITY TO EXTRACT.
 0 :  THERE IS NONE, OR TOO LITTLE.
{BLANK} ORIGINAL SERIES :   {_flag(original, original.has_seasonality)}
 LINEARIZED SERIES : {_flag(linearized, linearized.has_seasonality)}
 RESIDUALS :         {_flag(residuals, residuals.has_seasonality)}
{BLANK * 3}C. TRADING DAY EFFECT: SPECTRAL EVIDENCE
{BLANK} 1 :  TRADING DAY EFFECT DETECTED
 0 :  NO TRADING DAY EFFECT DETECTED
{BLANK} LINEARIZED SERIES : {_flag(linearized, linearized.has_trading_day)}
 RESIDUALS :         {_flag(residuals, residuals.has_trading_day)}
"""


def _answer(found: bool | None, untested: str = "-  ") -> str:
    if found is None:
        return untested
    return "YES" if found else "NO "


def _overall(subject: str, tests: SeasonalityTests, conclusions: dict[Evidence, str]) -> str:
    found = tests.findings
    return f"""{BLANK * 2}OVERALL TEST FOR {subject} SEASONALITY{" "}
{"-" * 41}{" "}
{BLANK}  AUTOCORRELATION FUNCTION EVIDENCE : {_answer(found.qs)}
  NON-PARAMETRIC EVIDENCE           : {_answer(found.friedman)}
  F-TEST                            : {_answer(found.f_test, untested=" - ")}
  SPECTRAL EVIDENCE                 : {_answer(found.spectrum)}
{BLANK}{conclusions[tests.evidence]}
"""


def seasonality(assessment: Assessment) -> str:
    series = _overall("IDENTIFIABLE", assessment.linearized_seasonality, IN_SERIES)
    return series + _overall("RESIDUALS", assessment.residual_seasonality, IN_RESIDUALS)


def fit(quality: Quality) -> str:
    verdict = f"ARIMA MODEL : {quality.overall.words.upper()} FIT"
    rows = "".join(f"  {name:39}:{grade.words.upper():12}\n" for name, grade in quality.named.items())
    return f"""{BLANK * 2}{verdict}
{"-" * len(verdict)}
{REMARKS.get(quality.overall, "")}{BLANK}QUALITY ARIMA MODEL TESTS
{"-" * 40}

{rows}{BLANK}"""
