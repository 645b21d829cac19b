"""False alerts, coverage and power on real panels in which no campaign ran.

python -m benchmarks.placebo [--cases 150] [--peer | --planning]

A method claims an effect by a signal at any look, or else by its final verdict. `--peer` scores bsts-causalimpact on
the same windows. `--planning` checks instead how often a planned power of 80% comes true.
"""

import argparse

import pandas as pd

from benchmarks.panels import PANELS, windows
from impact_ops import estimate_impact, plan_campaign

LIFT, ALPHA = 0.1, 0.05


def ours(frame: pd.DataFrame, before: int) -> pd.DataFrame:
    """Returns the cumulative effect, its interval and the boundary at each look."""
    return estimate_impact(frame, frame.columns[0], frame.index[before], frame.index[-1]).points


def peer(frame: pd.DataFrame, before: int) -> pd.DataFrame:
    """Returns the same from the peer's defaults. It signals wherever its interval leaves out zero."""
    from causal_impact import CausalImpact

    days = frame.index.strftime("%Y-%m-%d")
    fit = CausalImpact(frame, [days[0], days[before - 1]], [days[before], days[-1]], model_args={"seed": 1})
    points = fit.inferences.set_axis(frame.index[before:])
    return points.assign(
        boundary_upper=points["cumulative_effect"] - points["cumulative_effect_lower"],
        boundary_lower=points["cumulative_effect"] - points["cumulative_effect_upper"],
    )


def first_signal(points: pd.DataFrame, added: pd.Series) -> int:
    """Returns 1, -1 or 0 for the first crossing of the boundary, had the running total been higher by `added`.

    One fit answers for every lift, because neither the counterfactual nor the boundary reads the later response.
    """
    effect = points["cumulative_effect"] + added
    signal = (effect > points["boundary_upper"]).astype(int) - (effect < points["boundary_lower"])
    return int(next((value for value in signal if value), 0))


def score(points: pd.DataFrame, observed: pd.Series) -> dict[str, float]:
    total = observed.cumsum()
    lower, upper = points[["cumulative_effect_lower", "cumulative_effect_upper"]].iloc[-1] / total.iloc[-1]

    def claim(lift: float) -> int:
        return first_signal(points, lift * total) or int(lower + lift > 0) - int(upper + lift < 0)

    miss = max(lower, 0) + max(-upper, 0)
    return {
        "false alerts": claim(0) != 0,
        "coverage": miss == 0,
        "power": claim(LIFT) > 0,
        "interval score": upper - lower + 2 / ALPHA * miss,
    }


def score_plan(frame: pd.DataFrame, before: int) -> dict[str, float]:
    plan = plan_campaign(frame.iloc[:before], frame.columns[0], durations=[len(frame) - before])
    added = plan["smallest_lift"].iloc[0] * frame.iloc[before:, 0].cumsum()
    return {"planned 80% came true": first_signal(ours(frame, before), added) > 0}


def show(panel: str, method: str, figures: pd.Series) -> None:
    print(f"{panel:49} {method:18}", ", ".join(f"{key} {value:.1f}" for key, value in figures.items()), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=150, help="of each panel")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--peer", action="store_true", help="needs the bench extra")
    mode.add_argument("--planning", action="store_true")
    arguments = parser.parse_args()
    methods = {"impact-ops": ours} | ({"bsts-causalimpact": peer} if arguments.peer else {})
    groups: dict[tuple[str, str], list[pd.Series]] = {}
    for panel, (read, before, after) in PANELS.items():
        cases = list(windows(read(), before, after, arguments.cases))
        for method, fit in methods.items():
            scores = [
                score_plan(frame, before) if arguments.planning else score(fit(frame, before), frame.iloc[before:, 0])
                for frame in cases
            ]
            figures = 100 * pd.DataFrame(scores).mean()
            groups.setdefault((panel.partition(":")[0], method), []).append(figures)
            show(panel, method, figures)
    for (group, method), rows in groups.items():
        show(f"{group}: mean", method, pd.DataFrame(rows).mean())


if __name__ == "__main__":
    main()
