"""Notify: closes a run, delivers the alerts that wait, updates the copy and calls the heartbeat."""

from dataclasses import replace

from impact_ops.alerts.delivery import deliver
from impact_ops.alerts.heartbeat import send_heartbeat
from impact_ops.config import Project
from impact_ops.pipeline.copy import COPY_ID, copy_results
from impact_ops.pipeline.experiments import compare_cells, complete_alerts
from impact_ops.pipeline.learnings import update_learnings
from impact_ops.pipeline.outcomes import RunReport, run_report
from impact_ops.pipeline.publish import Publisher
from impact_ops.pipeline.verdicts import screen
from impact_ops.warehouse.connections import Connect
from impact_ops.warehouse.store import jobs, snapshots
from impact_ops.warehouse.store.database import open_store


def notify(project: Project, run_id: str, *, connect: Connect | None = None) -> RunReport:
    """Closes the run, delivers its alerts, updates the learnings and the copy, and returns the run's report.

    Call it once all retries are spent: each campaign that is still unfinished ends as an `error`, with an alert. It
    raises neither for a failed campaign nor for a receiver or a copy that is down; the report tells of them.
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
    update_learnings(store)  # before the copy, which takes its table along
    with store.writing(lock="snapshots") as connection:
        jobs.prune(connection, project.results.snapshot_days, project.results.attempt_days)
        snapshots.prune(connection, project.results.snapshot_days)
    copy_results(store, run_id, connect)
    report = run_report(project, run_id, connect=connect)
    if silent:
        return report
    if report.copy_is_overdue:
        deliver(store, run_id, only=COPY_ID)
        return run_report(project, run_id, connect=connect)
    if project.heartbeat and report.succeeded and not (report.delivery_problems or report.copy_problem):
        return replace(report, heartbeat_problem=send_heartbeat(project.heartbeat))
    return report
