"""Before a launch: which lift a campaign could detect, after how long, and in which markets."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from impact_ops.errors import InputError
from impact_ops.models.data.frames import require_column
from impact_ops.models.data.from_frame import lay_out
from impact_ops.models.inference.boundary import LONGEST_PLANNED
from impact_ops.models.inference.sensitivity import Sensitivity, needed_lifts
from impact_ops.models.settings.analysis import AnalysisSettings
from impact_ops.models.settings.base import Settings
from impact_ops.models.settings.bsts import Model

# Posterior draws behind a plan. More steady its figures, and slow the ranking of many markets.
_DRAWS = 1000


class _PowerSettings(Settings):
    durations: Annotated[
        tuple[Annotated[int, Field(ge=1, le=LONGEST_PLANNED)], ...], Field(min_length=1, max_length=50)
    ]
    lifts: Annotated[tuple[Annotated[float, Field(gt=0)], ...], Field(max_length=50)]
    power: Annotated[float, Field(gt=0, lt=1)]
    direction: Literal["both", "lift"]


def plan_campaign(
    frame: pd.DataFrame,
    response: Hashable,
    controls: Iterable[Hashable] | None = None,
    *,
    durations: Iterable[int] = (7, 14, 28, 56),
    lifts: Iterable[float] = (0.02, 0.05, 0.1, 0.2),
    power: float = 0.8,
    model: Model | Mapping[str, Any] | None = None,
    alpha: float = 0.05,
    direction: str = "both",
    seed: int = 0,
) -> pd.DataFrame:
    """Returns what a campaign that starts after the frame's last row could detect, by its duration in periods.

    Columns: `smallest_lift`, the steady lift that raises a signal by the end with the chance `power` (NaN if none
    would); `power_at_0.05` and so on, that chance for each of `lifts`; `backtests`, how many of the full duration the
    history allowed; and `backtest_error`, their typical error as a fraction of the total.
    """
    durations = [durations] if isinstance(durations, int) else list(durations)
    asked = _PowerSettings.parse({"durations": durations, "lifts": list(lifts), "power": power, "direction": direction})
    settings = AnalysisSettings.parse(
        {"alpha": alpha, "direction": direction, "seed": seed, "draws": _DRAWS, "model": Model.parse(model, "model")}
    )
    study = lay_out(frame, response, None, controls=controls)
    if np.nanmean(study.observed) <= 0:
        raise InputError(f"{response!r} is zero or negative on average, so a lift in percent has no meaning for it.")
    found = needed_lifts(study, settings, asked.durations)
    rows = {duration: _power(sensitivity, duration, asked) for duration, sensitivity in found.items()}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("duration")


def rank_markets(
    frame: pd.DataFrame,
    candidates: Iterable[Hashable] | None = None,
    *,
    duration: int = 28,
    progress: Callable[[Hashable], object] | None = None,
    **options: Any,
) -> pd.DataFrame:
    """Plans a campaign in each candidate column, with all other columns as its controls; the most sensitive is first.

    `options` and the columns are those of `plan_campaign`, and `note` says why a market cannot be planned.
    `progress` is called with each market once it is done.
    """
    names = list(frame.columns if candidates is None else [candidates] if isinstance(candidates, str) else candidates)
    for name in names:
        require_column(frame, name, "candidate")
    rows, refusal = {}, InputError("There is no candidate market to rank.")
    for name in names:
        try:
            rows[name] = {
                **plan_campaign(frame, name, durations=[duration], **options).to_dict("records")[0],
                "note": "",
            }
        except InputError as error:
            rows[name], refusal = {"backtests": 0, "note": str(error)}, error
        if progress is not None:
            progress(name)
    columns = max(rows.values(), key=len, default={})
    if "smallest_lift" not in columns:
        raise refusal
    table = pd.DataFrame(list(rows.values()), index=pd.Index(list(rows), name="market"), columns=list(columns))
    return table.sort_values("smallest_lift", kind="stable")


def _power(sensitivity: Sensitivity, duration: int, asked: _PowerSettings) -> dict[str, float]:
    """Returns one row of the plan."""
    backtests = sensitivity.backtests
    folds = len(backtests.misses) * (backtests.length == duration)
    return {
        "smallest_lift": sensitivity.smallest_lift(asked.power),
        **{f"power_at_{lift:g}": sensitivity.power(lift) for lift in asked.lifts},
        "backtests": folds,
        "backtest_error": (backtests.typical_error if folds else None) or np.nan,
    }
