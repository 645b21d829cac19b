"""Notify: closes a run and delivers the alerts that wait."""

from impact_ops.alerts.delivery import deliver
from impact_ops.config import Project
from impact_ops.pipeline.experiments import compare_cells, complete_alerts
from impact_ops.pipeline.outcomes import RunReport, run_report
from impact_ops.pipeline.publish import Publisher
from impact_ops.pipeline.verdicts import screen
from impact_ops.warehouse.connections import Connect
from impact_ops.warehouse.store import jobs, snapshots
from impact_ops.warehouse.store.database import open_store


def notify(project: Project, run_id: str, *, connect: Connect | None = None) -> RunReport:
    """Closes the run, delivers its alerts, prunes old rows and returns the run's report.

    Call it once all retries are spent: each campaign that is still unfinished ends as an `error`, with an alert. It
    raises neither for a failed campaign nor for a receiver that is down; the report tells of both.
    """
    store = open_store(project, connect)
    publisher = Publisher(store)
    for job in publisher.waiting(run_id):
        publisher.give_up(job)
    with store.reading() as connection:
        silent = jobs.is_history(connection, run_id)
    compare_cells(store)
    if not silent:
        screen(store)
        complete_alerts(store)
        deliver(store, run_id)
    with store.writing(lock="snapshots") as connection:
        jobs.prune(connection, project.results.snapshot_days, project.results.attempt_days)
        snapshots.prune(connection, project.results.snapshot_days)
    return run_report(project, run_id, connect=connect)
