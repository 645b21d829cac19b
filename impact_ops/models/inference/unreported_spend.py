"""Zeros that stand for spend which has not been reported, as where a view turns NULL into 0.

Such a period is left out of both the effect and the spend, so the return stays right if the pause was real after all.
"""

import numpy as np

from impact_ops.models.data.study import Spend, Study
from impact_ops.models.inference.usual_spend import RARE_PAUSE, recent_mean

# Spend this many times the usual shows a heavy-up, which a later zero contradicts. A lower limit doubts more go-dark
# tests that began a day late.
_HEAVY_UP = 1.25
_FEWEST_CYCLES = 3


def unreported_periods(study: Study, spend: Spend) -> np.ndarray:
    """Returns which periods since the start have no spend at all, although some was to be expected."""
    own, others, start = np.nansum(spend.treated, axis=1), np.nansum(spend.controls, axis=1), study.start
    expected = _spends_regularly(study, others) & ~np.isnan(spend.controls[start:]).all(axis=1)
    if (regular := _spends_regularly(study, own)).any():
        usual = recent_mean(np.where(own != 0, own, np.nan)[: study.training, None], 4 * study.frequency.season + 4)[0]
        expected |= regular & (np.cumsum(own[start:]) > _HEAVY_UP * usual * np.cumsum(own[start:] != 0))
    return expected & (own[start:] == 0) & (others[start:] == 0)


def _spends_regularly(study: Study, spend: np.ndarray) -> np.ndarray:
    """Returns, for each period since the start, whether its phase has almost always had spend since the first."""
    season, spent = study.frequency.season, spend[: study.training] != 0
    rows = np.flatnonzero(np.maximum.accumulate(spent))
    if len(rows) < _FEWEST_CYCLES * season:
        return np.zeros(study.elapsed, bool)
    paused = np.bincount(rows % season, ~spent[rows]) / np.bincount(rows % season)
    return paused[np.arange(study.start, len(spend)) % season] < RARE_PAUSE
