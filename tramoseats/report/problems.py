"""Why a series needs a look before it is published, in plain words."""

from collections.abc import Iterator

from tramoseats.adjustment import model_facts
from tramoseats.adjustment.review import MethodComparison, Review, Stability
from tramoseats.adjustment.run import Adjustment
from tramoseats.x11.quality import ACCEPTABLE


def _of_seats(adjustment: Adjustment) -> list[str]:
    """That SEATS replaced the model is among the adjustment's own warnings."""
    assessment = adjustment.seats_assessment
    if assessment is None:
        return []
    quality = assessment.quality
    findings = {
        "SEATS finds the seasonality too weak to be sure of.": quality.not_significant,
        "SEATS finds that the seasonal pattern dies out within a few years.": quality.stationary,
        "SEATS finds that the seasonal pattern moves very fast.": quality.unstable,
        "SEATS estimates the latest seasonal with a large error.": quality.unreliable,
        "SEATS expects large revisions of the latest figures.": quality.large_revisions,
        "SEATS finds the seasonality negligible beside the noise.": quality.negligible,
        "SEATS finds the level of the adjusted series biased against that of the series.": quality.large_bias,
        "SEATS finds seasonality left in the adjusted series.": assessment.residual_seasonality.detected,
        "The model that SEATS decomposed leaves a pattern in its errors.": assessment.model_change.poor_fit,
    }
    return [sentence for sentence, is_amiss in findings.items() if is_amiss]


def _of_method(adjustment: Adjustment, stability: Stability | None) -> Iterator[str]:
    yield from _of_seats(adjustment)
    x11 = adjustment.x11
    if x11 and x11.quality["q"] > ACCEPTABLE:
        yield f"X-11's overall quality measure Q is {x11.quality['q']:.2f}, above {ACCEPTABLE:g}."
    if stability and stability.spans and stability.spans.verdict != "stable":
        yield f"Sliding spans find the adjustment by {adjustment.method_name} {stability.spans.verdict}."


def _disagreements(comparison: MethodComparison) -> Iterator[str]:
    if comparison.last_is_opposite:
        yield "SEATS and X-11 disagree on the sign of the latest change."
    if comparison.often_opposite:
        opposite = comparison.opposite_signs
        yield f"SEATS and X-11 disagree on the sign of {sum(opposite)} of the last {len(opposite)} changes."
    if comparison.far_apart:
        yield f"SEATS and X-11 differ by {comparison.mean_difference:.2f}% on average."


def problems(review: Review) -> list[str]:
    found: list[str] = []
    if review.x11:
        found += _disagreements(review.x11.comparison)
    if failed := model_facts.failed_tests(review.adjustment):
        found.append(f"Failed checks: {'; '.join(failed)}.")
    found += review.warnings
    found += _of_method(review.adjustment, review.stability)
    if review.x11:
        found += _of_method(review.x11.adjustment, review.x11.stability)
    return found
