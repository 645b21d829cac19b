"""Before a launch: which lift a campaign could detect, after how long, and in which markets."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Annotated, Any

import numpy as np
import pandas as pd
from pydantic import Field

from impact_ops.errors import InputError
from impact_ops.models.data.frames import require_column
from impact_ops.models.data.from_frame import lay_out
from impact_ops.models.design.history import History
from impact_ops.models.design.settings import Duration, Power
from impact_ops.models.inference.sensitivity import Sensitivity, sensitivity
from impact_ops.models.method import require_method
from impact_ops.models.settings.analysis import AnalysisSettings, DataSettings
from impact_ops.models.settings.base import Settings
from impact_ops.models.settings.bsts import Model
from impact_ops.models.settings.transfer import CampaignTransfer

# Posterior draws behind a plan. More steady its figures, and slow the ranking of many markets.
_DRAWS = 1000


class _PowerSettings(Settings):
    durations: Annotated[tuple[Duration, ...], Field(min_length=1, max_length=50)]
    lifts: Annotated[tuple[Annotated[float, Field(gt=0)], ...], Field(max_length=50)]
    power: Power


def planned_settings(model: Model | Mapping[str, Any] | None = None, **given: Any) -> AnalysisSettings:
    """Returns the settings of the analysis that is being planned. A None stands for the default."""
    chosen = {name: value for name, value in given.items() if value is not None}
    settings = AnalysisSettings.parse({**chosen, "draws": _DRAWS, "model": Model.parse(model, "model")})
    require_method(settings.method)
    if settings.method != "bsts" and settings.model != Model():
        raise InputError('model is for method="bsts". Leave it out.')
    if settings.method != "transfer" and settings.transfer != CampaignTransfer():
        raise InputError('transfer is for method="transfer". Leave it out.')
    return settings


def plan_campaign(
    frame: pd.DataFrame,
    response: Hashable | list[Hashable],
    controls: Iterable[Hashable] | None = None,
    *,
    durations: Iterable[int] = (7, 14, 28, 56),
    lifts: Iterable[float] = (0.02, 0.05, 0.1, 0.2),
    power: float = 0.8,
    model: Model | Mapping[str, Any] | None = None,
    alpha: float = 0.05,
    direction: str = "both",
    seed: int = 0,
    min_effect: float | None = None,
    cooldown: int = 0,
    method: str = "bsts",
    transfer: Mapping[str, Any] | None = None,
    metric: str = "flow",
    denominator: Hashable | Mapping[Hashable, Hashable] | None = None,
    exclude: Any = None,
    zeros: str = "suspect",
    jumps: str = "suspect",
) -> pd.DataFrame:
    """Returns what a campaign that starts after the frame's last row could detect, by its duration in periods.

    Columns: `smallest_lift`, the steady lift that raises a signal by the end with the chance `power` (NaN if none
    would); `power_at_0.05` and so on, that chance for each of `lifts`; `backtests`, how many of the full duration the
    history allowed; and `backtest_error`, their typical error as a fraction of the total.

    Args:
        frame: The history, with one column per series.
        response: A column, or a list of columns that are summed.
        controls: By default all other columns.
        durations: The campaign's possible lengths, without the cooldown.
        lifts: Relative effects, as positive fractions.
        power: The chance of a signal that `smallest_lift` has.
        direction: With "drop", each lift is the size of a fall.
        cooldown: Periods after the end that are judged too. The lift is taken to end with the campaign.
        transfer: The project file's `transfer:` block.
        model, alpha, seed, min_effect, method, metric, denominator, exclude, zeros, jumps: As in `estimate_impact`.

    Raises:
        InputError: The data or the settings cannot be planned with. The message says why, and what to do.
    """
    durations = [durations] if isinstance(durations, int) else list(durations)
    asked = _PowerSettings.parse({"durations": durations, "lifts": list(lifts), "power": power})
    given = {"alpha": alpha, "direction": direction, "seed": seed, "min_effect": min_effect, "metric": metric}
    settings = planned_settings(model, method=method, transfer=transfer, **given)
    trust = {"zeros": zeros, "jumps": jumps, "is_flow": metric == "flow", "as_given": settings.model.preset == "r"}
    cooldown = DataSettings.parse({"cooldown": cooldown}).cooldown
    columns = {"controls": controls, "denominator": denominator, "exclude": exclude}
    study = lay_out(frame, response, None, **columns, settings=DataSettings.parse(trust))
    if np.nanmean(study.observed) <= 0:
        raise InputError(f"{study.name!r} is zero or negative on average, so a lift in percent has no meaning for it.")
    rows = {
        duration: _power(sensitivity(study, settings, duration, cooldown), duration + cooldown, asked)
        for duration in sorted(set(asked.durations))
    }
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

    The columns are those of `plan_campaign`, and `note` says why a market cannot be planned.

    Args:
        frame: The history, with one column per market.
        candidates: The markets to rank. By default all of them.
        duration: The campaign's length in periods, without the cooldown.
        progress: Is called with each market once it is done.
        options: The other keywords of `plan_campaign`.
    """
    below = options.get("denominator")
    if below is not None and not isinstance(below, Mapping):
        raise InputError("denominator must map each market to its own column.")
    markets = History(frame, below).names
    names = list(markets if candidates is None else [candidates] if isinstance(candidates, str) else candidates)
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


def _power(found: Sensitivity, looks: int, asked: _PowerSettings) -> dict[str, float]:
    """Returns one row of the plan."""
    backtests = found.backtests
    folds = len(backtests.misses) * (backtests.length == looks)
    return {
        "smallest_lift": found.smallest_lift(asked.power),
        **{f"power_at_{lift:g}": found.power(lift) for lift in asked.lifts},
        "backtests": folds,
        "backtest_error": (backtests.typical_error if folds else None) or np.nan,
    }
