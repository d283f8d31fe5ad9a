"""The moments folder. The originals at hand leave its files empty, so the rows are ours."""

from tramoseats.decks.fortran import fixed
from tramoseats.original.blocks import quoted
from tramoseats.original.output import Rows
from tramoseats.original.seats.filters import NAMES
from tramoseats.parameters.job import Job
from tramoseats.seats.inference import Inference


def moments(job: Job, inference: Inference) -> dict[str, Rows]:
    """With ACFE=k, each row has a component or a pair, a lag, and the estimator's and the estimate's moment and its SE."""

    def row(subject: str, lag: int, *values: float) -> str:
        return f"{job.number:4}   {quoted(job.title[:38]):41}{subject:22}{lag:3}{''.join(fixed(each, 12, 5) for each in values)}\n"

    texts, lags = dict.fromkeys(("vares", "acfes", "ccfes"), ""), job.settings["acfe"]
    if lags:
        for name in (name for name in NAMES if name in inference.analysis):
            each = inference.stationary(name)
            for lag in range(min(lags, each.lags) + 1):
                texts["acfes" if lag else "vares"] += row(
                    name, lag, each.estimator[lag], each.estimate[lag], each.errors[lag]
                )
        texts["ccfes"] = "".join(row("/".join(pair), 0, *each) for pair, each in inference.cross_correlations.items())
    return {f"moments/{name}.m": Rows("", text) for name, text in texts.items()}
