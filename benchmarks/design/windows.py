"""Designs a test on rolling windows of real panels, and sees how the chosen markets fare in the window that follows.

python -m benchmarks.design.windows [--windows 20] [--peer PYTHON] [--panel FILE HISTORY DURATION]

The error is that of `estimate_impact`, in a window without a campaign: the root mean square over the windows, as a
multiple of that of random sets of the same share. `--peer` names a Python that has meridian-geox, which then chooses on
the same windows of the daily panels. Times are CPU seconds for one design.
"""

import argparse
import time
from collections.abc import Callable, Hashable, Iterator, Sequence

import numpy as np
import pandas as pd

from benchmarks.design.peer import peer_designs
from benchmarks.panels import PANELS
from impact_ops import design_experiment, estimate_impact

SHARE, JUDGED, RANDOM = 0.2, 3, 6


def _named(words: str) -> Callable[[], pd.DataFrame]:
    return next(read for name, (read, *_) in PANELS.items() if words in name)


# The panel, its history and the test's duration. The held-out ones were used to tune the model, but not the search.
DESIGN_PANELS: dict[str, tuple[Callable[[], pd.DataFrame], int, int]] = {
    "held out: daily flights by destination": (_named("flights"), 168, 28),
    "held out: daily pizza sales by kind": (_named("pizza"), 168, 28),
    "held out: daily Chicago entries by station": (_named("Chicago"), 730, 28),
    "seen in tuning: daily US births by state": (_named("births"), 730, 28),
    "seen in tuning: monthly Texas home sales by city": (_named("Texas"), 72, 6),
}


def rolling(panel: pd.DataFrame, before: int, after: int, count: int) -> Iterator[pd.DataFrame]:
    """Yields evenly spaced windows, with the markets that have nearly all the values that the others have."""
    for start in np.unique(np.linspace(before, len(panel) - after, count).astype(int)):
        window = panel.iloc[start - before : start + after].astype(float)
        known = window.notna()
        usual = known[known.mean(axis=1) > 0.5]
        if known.iloc[before:].any(axis=1).mean() > 0.75:
            yield window.loc[:, (usual.mean() > 0.95) & usual.iloc[-after:].all()]


def random_set(history: pd.DataFrame, share: float, rng: np.random.Generator) -> list[Hashable]:
    """Returns markets in random order, each of which is taken if it fits into the share."""
    shares, chosen = history.mean() / history.mean().sum(), []
    for name in rng.permutation(shares.index):
        if shares[name] <= share:
            chosen.append(name)
            share -= shares[name]
    return chosen


def outcome(window: pd.DataFrame, before: int, treated: Sequence[Hashable], lift: float = 0.0) -> dict[str, float]:
    """Returns the estimate's squared error, whether it alerts as it is, and whether it does with the lift added."""
    result = estimate_impact(window, list(treated), window.index[before], window.index[-1], draws=1000)
    points = result.points
    lifted = points["cumulative_effect"] + lift * points["observed"].fillna(0).cumsum()
    return {
        "square": np.log1p(result.summary.relative_effect) ** 2,
        "false alert": float(result.summary.first_signal != 0),
        "found": float((lifted > points["boundary_upper"]).any()),
    }


def trial(window: pd.DataFrame, before: int, seed: int) -> Iterator[dict[str, object]]:
    history, began, rng = window.iloc[:before], time.process_time(), np.random.default_rng(seed)
    designs = design_experiment(history, len(window) - before, SHARE, top=JUDGED, seed=seed)
    seconds = time.process_time() - began
    for design in designs.itertuples():
        yield {"sets": "chosen", "seconds": seconds, **outcome(window, before, design.treated, design.smallest_lift)}
    for share in np.resize(designs["share"], RANDOM):
        yield {"sets": "random", **outcome(window, before, random_set(history, share, rng))}


def score(name: str, windows: Sequence[pd.DataFrame], before: int, peer: str | None) -> None:
    rows = [row for seed, window in enumerate(windows) for row in trial(window, before, seed)]
    if peer:
        histories = [window.iloc[:before] for window in windows]
        answers = peer_designs(peer, histories, len(windows[0]) - before, SHARE)
        for window, answer in zip(windows, answers, strict=True):
            judged = answer["designs"][:JUDGED]
            rows += [{"sets": "peer", "seconds": answer["seconds"], **outcome(window, before, one)} for one in judged]
        print(f"meridian-geox found a design in {sum(bool(one['designs']) for one in answers)} of {len(windows)}")
    means = pd.DataFrame(rows).groupby("sets").mean()
    print(f"{name}: {len(windows)} windows of {max(window.shape[1] for window in windows)} markets")
    for sets, row in means.iterrows():
        ratio = np.sqrt(row["square"] / means.loc["random", "square"])
        line = f"  {sets:7} error {np.sqrt(row['square']):.2%} ({ratio:.2f}), false alerts {row['false alert']:.0%}"
        line += f", promised 80% came true in {row['found']:.0%}" if sets == "chosen" else ""
        print(line + (f", {row['seconds']:.1f} s" if sets != "random" else ""), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--windows", type=int, default=20, help="of each panel")
    parser.add_argument("--only", default="", help="the panels whose name holds this")
    parser.add_argument("--peer", metavar="PYTHON")
    parser.add_argument("--panel", nargs=3, metavar=("FILE", "HISTORY", "DURATION"), help="a CSV file of your own")
    asked, panels = parser.parse_args(), DESIGN_PANELS
    if asked.panel:
        file, before, after = asked.panel
        panels = {file: (lambda: pd.read_csv(file, index_col=0, parse_dates=True), int(before), int(after))}
    for name, (read, before, after) in panels.items():
        if asked.only in name:
            windows = list(rolling(read(), before, after, asked.windows))
            is_daily = windows[0].index.diff().min() == pd.Timedelta(days=1)
            score(name, windows, before, asked.peer if is_daily else None)


if __name__ == "__main__":
    main()
