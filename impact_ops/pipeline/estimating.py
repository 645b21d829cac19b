"""From a snapshot to an estimate, by the campaign's method."""

from dataclasses import replace

import numpy as np

from impact_ops.config.campaign import Campaign
from impact_ops.errors import listing
from impact_ops.models.data.grid import Grid, on_grid
from impact_ops.models.data.study import Spend, Study, make_study
from impact_ops.models.findings import Finding
from impact_ops.models.inference.result import Estimate
from impact_ops.warehouse.store.snapshots import Snapshot


def estimate(study: Study, campaign: Campaign) -> Estimate:
    """Returns the estimate for the sum of the treated series."""
    from impact_ops.models.inference.analysis import analyse  # scipy is slow to import, and only a fit needs it

    result = analyse(study, campaign)[0]
    return replace(result, summary=replace(result.summary, experiment_id=campaign.experiment_id))


def study_of(snapshot: Snapshot, campaign: Campaign) -> Study:
    # The snapshot has every period already, so only its times need a grid.
    periods = snapshot.values.iloc[:, :1].fillna(0.0)
    grid = replace(
        on_grid(periods, snapshot.start, snapshot.end, None, snapshot.pre_end)[0], cooldown=snapshot.cooldown
    )
    study = make_study(
        listing(snapshot.treated, most=3),
        grid,
        snapshot.values.columns.tolist(),
        snapshot.values.to_numpy(),
        treated=len(snapshot.treated),
        denominators=None if snapshot.denominators is None else snapshot.denominators.to_numpy(),
        exclusions=snapshot.exclusions,
        spend=_spend(snapshot, campaign, grid),
        by_length=campaign.metric == "flow" and campaign.model.preset != "r",
    )
    overlaps = [
        Finding(
            "overlap",
            "warning",
            f"The campaign {other!r} treats {listing(series)} at the same time, and nothing tells their effects apart. "
            "This estimate holds both.",
        )
        for other, series in snapshot.overlaps.items()
    ]
    return replace(study, groups=snapshot.groups, valuation=snapshot.valuation, findings=(*overlaps, *study.findings))


def _spend(snapshot: Snapshot, campaign: Campaign, grid: Grid) -> Spend | None:
    if isinstance(campaign.cost, float):
        return Spend(campaign.cost, grid.share_in_whole_periods(campaign.start, campaign.end))
    costs = snapshot.costs.to_numpy()
    reports = ~np.isnan(costs).all(axis=0)
    if not reports.any():
        return None
    controls = np.empty((len(costs), 0)) if snapshot.control_costs is None else snapshot.control_costs.to_numpy()
    # Where one series carries all the spend, as in a wide table, it is the spend of them all.
    return Spend(treated=costs[:, reports] if reports.sum() == 1 else costs, controls=controls)
