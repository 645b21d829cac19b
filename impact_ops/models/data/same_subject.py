"""Finds the series that measure the same thing as the response, and that its campaign therefore moves too.

As controls they would predict the campaign's effect along with everything else, and so hide it.
"""

import re
from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd

from impact_ops.models.data.screening import robust_sd

_METRICS = re.compile(
    r"(?:click|impression|impr|position|rank|user|visitor|session|visit|view|pageview|page|event|engagement|bounce|"
    r"conversion|conv|order|purchase|purchaser|transaction|booking|signup|install|lead|customer|sale|revenue|unit|"
    r"item|cart|checkout|profit|margin|refund|cost|spend|open)s?|"
    r"ctr|cpc|cpm|cpa|cvr|aov|roas|gmv|reach|traffic|quantity|qty|turnover|"
    r"klicks|impressionen|nutzer|sitzungen|umsatz|bestellungen|kosten|clics|impresiones|posición|impressioni|posizione"
)
_QUALIFIERS = re.compile(
    r"average|avg|mean|total|sum|count|number|num|n|of|per|rate|through|new|returning|active|engaged|unique|key|gross|"
    r"net|value|amount|time|duration|ad|ads|media|sold|daily|weekly|monthly|url|site|usd|eur|gbp"
)
_MOST_SERIES = 30  # Ratios are sought among this many at most. The work grows with their square.
# Periods on each side of a step. More find smaller steps, and take more slow drifts for steps.
_SHORTEST_WINDOW, _LONGEST_WINDOW = 3, 14
# A step counts if it is this many standard deviations of the steps before it. Fewer would find smaller effects in
# controls, and take more shared peaks for them.
_CLEAR_STEP = 5.0


def named_alike(treated: Sequence[Hashable], others: Sequence[Hashable]) -> list[Hashable]:
    """Returns those of `others` whose names say that they are further metrics of a treated series."""
    subjects = [_subject(name) for name in treated]
    return [name for name in others if any(map(_METRICS.fullmatch, words(name))) and _subject(name) in subjects]


def same_subject(frame: pd.DataFrame, treated: Sequence[Hashable], others: Sequence[Hashable]) -> list[Hashable]:
    """Returns those of `others` that are, by their names or their values, further metrics of a treated series."""
    found = set(named_alike(treated, others))
    if len(treated) + len(others) <= _MOST_SERIES:
        for name in treated:
            found |= _in_a_ratio(frame, name, others)
    return [name for name in others if name in found]


def words(name: Hashable) -> list[str]:
    """Returns a name's words and numbers in lower case: `NetSales (EUR)` has net, sales and eur."""
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(name)).casefold())


def _subject(name: Hashable) -> list[str]:
    """Returns the words that say whose metric a column is, such as boston in boston_sales."""
    own = words(name)
    if not any(map(_METRICS.fullmatch, own)):
        return own
    return [word for word in own if not (_METRICS.fullmatch(word) or _QUALIFIERS.fullmatch(word))]


def _in_a_ratio(frame: pd.DataFrame, response: Hashable, others: Sequence[Hashable]) -> set[Hashable]:
    """Returns the pairs of which one is the response over the other, or its inverse, as a click-through rate is."""
    values = frame[[response, *others]].apply(pd.to_numeric, errors="coerce").to_numpy(float, na_value=np.nan)
    is_positive = (values > 0) & np.isfinite(values)
    columns = np.flatnonzero(is_positive.mean(axis=0) > 0.5)
    logs = np.log(values[is_positive[:, columns].all(axis=1)][:, columns])
    if len(columns) < 3 or columns[0] != 0 or len(logs) < 20:
        return set()
    own, rest, moves = logs[:, :1], logs[:, 1:], np.diff(logs, axis=0).std(axis=0)
    found: set[Hashable] = set()
    for at, column in enumerate(columns[1:]):
        ratio = own - rest[:, [at]]
        errors = np.minimum((ratio - rest).std(axis=0), (ratio + rest).std(axis=0))
        # Rounding leaves an error, but far less than any of the three moves from one period to the next.
        fits = errors < 0.25 * np.minimum(moves[1:], min(moves[0], moves[at + 1]))
        found.update(others[one - 1] for partner in columns[1:][fits] for one in (column, partner) if partner != column)
    return found


def jumping_with(response: pd.Series, controls: pd.DataFrame, before: int) -> list[Hashable]:
    """Returns the controls that, like the response, took a step after row `before` such as they never took until then.

    A step is the change in the median from the periods before a time to as many after it.
    """
    window = min(len(response) - before, before // 4, _LONGEST_WINDOW)
    window -= window % 7 if window > 7 else 0  # so that both sides hold the same weekdays
    if window < 2 or controls.empty:
        return []
    values = pd.DataFrame(np.column_stack([response, controls]))
    shares, scores, is_record = _last_step(values, before, window)
    # Where series wander, a step stands out over a few periods sooner than over many.
    scores = np.maximum(scores, _last_step(values, before, min(window, _SHORTEST_WINDOW))[1])
    is_clear = is_record & (scores > _CLEAR_STEP)
    # A step of under a third of the response's hides little.
    follows = is_clear & is_clear[0] & (np.sign(shares[0]) * shares > np.abs(shares[0]) / 3)
    return list(controls.columns[follows[1:]])


def _last_step(values: pd.DataFrame, before: int, window: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Returns each column's step after row `before`: as a share, in standard deviations, and whether it is a record."""
    levels = values[: before + window].rolling(window, min_periods=(window + 1) // 2).median().to_numpy()[window - 1 :]
    steps = np.nan_to_num(levels[window:] - levels[:-window])
    step, earlier = steps[-1], steps[:-window]
    shares = step / np.maximum(np.abs(levels[-1 - window]), 1e-100)
    return shares, np.abs(step) / np.maximum(robust_sd(earlier), 1e-100), np.abs(step) > np.abs(earlier).max(axis=0)
