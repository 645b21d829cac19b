"""What can be said only once all the parts of an experiment are fitted: its contrasts, and its guardrails."""

from typing import Any

import sqlalchemy as sa

from impact_ops.alerts import outbox, wording
from impact_ops.warehouse.store import cell_draws, results, tables
from impact_ops.warehouse.store.database import Store


def compare_cells(store: Store) -> None:
    """Writes the contrasts of each experiment with a newly fitted cell, among the cells that are equally up to date."""
    with store.reading() as connection:
        experiments = cell_draws.uncompared_experiments(connection)
    for experiment_id in experiments:
        from impact_ops.models.inference.contrasts import Cell, contrasts

        with store.writing(lock=f"experiment {experiment_id}") as connection:
            loaded = [one for one in cell_draws.load(connection, experiment_id) if one[0]["as_of"]]
            as_of, cells, rows = max((row["as_of"] for row, _, _ in loaded), default=None), {}, []
            for row, totals, errors in loaded:
                if row["as_of"] == as_of and (estimate := results.read_estimate(connection, row["campaign_id"], as_of)):
                    size = 0.0 if estimate["relative_effect"] is None else estimate["counterfactual"]
                    cells[row["cell"]], alpha, seed = Cell(totals, errors, size), estimate["alpha"], estimate["seed"]
            if len(cells) > 1:
                rows = contrasts(cells, alpha, seed)
            cell_draws.write_contrasts(connection, experiment_id, as_of, rows)


def complete_alerts(store: Store) -> None:
    """Adds its guardrails and its contrasts to each result that is about to be sent, so that it is one message."""
    with store.writing(lock="outbox") as connection:
        for alert in outbox.unsent_results(connection):
            guardrails = _guardrails(connection, alert)
            lines = [wording.guardrail(row) for row in guardrails]
            lines += [wording.contrast(row) for row in _contrasts(connection, alert)]
            if lines:
                outbox.rewrite(connection, alert["alert_id"], wording.with_context(alert["text"], lines))
                outbox.withdraw_unsent(connection, [row["campaign_id"] for row in guardrails], alert["alert_id"])


def _guardrails(connection: sa.Connection, alert: sa.RowMapping) -> list[dict[str, Any]]:
    """Returns each guardrail's row of impact_campaigns, with its newest estimate if it has one."""
    campaigns = tables.campaigns
    query = campaigns.select().where(campaigns.c.guardrail_of == alert["campaign_id"], campaigns.c.state != "removed")
    rows = connection.execute(query.order_by(campaigns.c.campaign_id)).mappings().all()
    return [
        {
            "verdict": None,
            **row,
            **((row["as_of"] and results.read_estimate(connection, row["campaign_id"], row["as_of"])) or {}),
        }
        for row in rows
    ]


def _contrasts(connection: sa.Connection, alert: sa.RowMapping) -> list[sa.RowMapping]:
    query = tables.contrasts.select().filter_by(**{key: alert[key] for key in ("experiment_id", "as_of", "cell")})
    rows = connection.execute(query.order_by(tables.contrasts.c.versus)).mappings()
    return [row for row in rows if row["difference"] is not None]
