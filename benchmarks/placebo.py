"""False claims, coverage and power on real panels in which no campaign ran.

python -m benchmarks.placebo [--cases 150] [--methods bsts synthetic transfer peer] [--only "held out"] [--planning]

A method claims an effect by a signal at any look, or else by its final verdict. `peer` is bsts-causalimpact, and needs
the bench extra. `--planning` checks instead how often a planned power of 80% comes true.
"""

import argparse
from typing import Any

import pandas as pd

from benchmarks.panels import PANELS, windows
from impact_ops import InputError, estimate_impact, plan_campaign

LIFT, ALPHA = 0.1, 0.05
FIGURES = ["false claims", "coverage", "power", "interval score"]


def ours(frame: pd.DataFrame, before: int, method: str = "bsts") -> pd.DataFrame:
    """Returns the cumulative effect, its interval and the boundary at each look, and the final grade."""
    result = estimate_impact(frame, frame.columns[0], frame.index[before], frame.index[-1], method=method)
    return result.points.assign(grade=result.summary.grade)


def peer(frame: pd.DataFrame, before: int) -> pd.DataFrame:
    """Returns the same from the peer's defaults. It signals wherever its interval leaves out zero."""
    from causal_impact import CausalImpact

    days = frame.index.strftime("%Y-%m-%d")
    fit = CausalImpact(frame, [days[0], days[before - 1]], [days[before], days[-1]], model_args={"seed": 1})
    points = fit.inferences.set_axis(frame.index[before:])
    return points.assign(
        observed=frame.iloc[before:, 0],
        boundary_upper=points["cumulative_effect"] - points["cumulative_effect_lower"],
        boundary_lower=points["cumulative_effect"] - points["cumulative_effect_upper"],
        grade=None,
    )


def first_signal(points: pd.DataFrame, added: pd.Series) -> int:
    """Returns 1, -1 or 0 for the first crossing of the boundary, had the running total been higher by `added`.

    One fit answers for every lift, because neither the counterfactual nor the boundary reads the later response.
    """
    effect = points["cumulative_effect"] + added
    signal = (effect > points["boundary_upper"]).astype(int) - (effect < points["boundary_lower"])
    return int(next((value for value in signal if value), 0))


def score(frame: pd.DataFrame, before: int, method: str) -> dict[str, Any]:
    """Returns one window's figures. A window that the method refuses has none."""
    try:
        points = peer(frame, before) if method == "peer" else ours(frame, before, method)
    except InputError:
        return {}
    total, last = points["observed"].fillna(0).cumsum(), points.iloc[-1]
    effect, lower, upper = (last[f"cumulative_effect{side}"] / total.iloc[-1] for side in ("", "_lower", "_upper"))

    def claim(lift: float) -> int:
        return first_signal(points, lift * total) or int(lower + lift > 0) - int(upper + lift < 0)

    miss = max(lower, 0) + max(-upper, 0)
    figures = (claim(0) != 0, miss == 0, claim(LIFT) > 0, upper - lower + 2 / ALPHA * miss)
    percentages = {name: 100 * float(figure) for name, figure in zip(FIGURES, figures, strict=True)}
    return percentages | {"error": 100 * abs(effect), "grade": last["grade"]}


def score_plan(frame: pd.DataFrame, before: int) -> dict[str, float]:
    plan = plan_campaign(frame.iloc[:before], frame.columns[0], durations=[len(frame) - before])
    added = plan["smallest_lift"].iloc[0] * frame.iloc[before:, 0].cumsum()
    return {"planned 80% came true": 100.0 * (first_signal(ours(frame, before), added) > 0)}


def by_grade(scores: pd.DataFrame) -> pd.DataFrame:
    groups = scores.groupby(["method", "group", "grade"])
    return groups[FIGURES].mean().assign(median_error=groups["error"].median(), windows=groups.size())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=150, help="of each panel")
    parser.add_argument("--methods", nargs="+", default=["bsts"], choices=["bsts", "synthetic", "transfer", "peer"])
    parser.add_argument("--only", default="", help="the panels whose names hold this text")
    parser.add_argument("--planning", action="store_true")
    arguments = parser.parse_args()
    rows = []
    for name, (read, before, after) in PANELS.items():
        group, _, panel = name.partition(": ")
        for frame in windows(read(), before, after, arguments.cases) if arguments.only in name else ():
            for method in ["bsts"] if arguments.planning else arguments.methods:
                figures = score_plan(frame, before) if arguments.planning else score(frame, before, method)
                rows.append(
                    {"method": method, "group": group, "panel": panel, "refused": 100 * (not figures), **figures}
                )
    scores = pd.DataFrame(rows)
    shown = scores.drop(columns=["error", "grade"], errors="ignore")
    by_panel = shown.groupby(["method", "group", "panel"], sort=False).mean().sort_index(level=0, sort_remaining=False)
    tables = [by_panel, by_panel.groupby(["method", "group"]).mean()]
    for table in tables if arguments.planning else [*tables, by_grade(scores)]:
        print(table.round(1).to_string(), end="\n\n")


if __name__ == "__main__":
    main()
