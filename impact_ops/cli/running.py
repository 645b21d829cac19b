"""One run, through the DAG or directly, with its progress on the terminal."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from impact_ops import pipeline
from impact_ops.airflow.local.home import Home, LocalAirflowError
from impact_ops.airflow.local.single_run import run_dag
from impact_ops.cli.terminal import COMPILING, note, working
from impact_ops.config import Project

_STEP_MESSAGES = {
    "setup": "Setting up this project's own Airflow in .impact-ops (first run only)",
    "start": "Starting the DAG",
    "plan": "Planning",
    "pull": "Reading the warehouse",
    "validate": "Checking the data",
    "notify": "Delivering alerts and results",
}


@dataclass(frozen=True)
class Request:
    """What to run. With `since`, it is a history run of the one campaign from that day to `as_of`."""

    as_of: str | None = None
    campaigns: Sequence[str] | None = None
    since: str | None = None
    processes: int | None = None  # of a direct run; by default, one for each core


def execute(project: Project, home: Home, request: Request, *, direct: bool) -> pipeline.RunReport:
    with working() as show:
        report = (_directly if direct else _through_dag)(project, home, request, _progress(show))
    for problem in report.delivery_problems:
        note(f"An alert was not delivered, and waits for the next run. {problem}", "yellow")
    if report.copy_problem:
        note(f"The results are stored, but their copy waits for the next run. {report.copy_problem}", "yellow")
    if report.heartbeat_problem:
        note(report.heartbeat_problem, "yellow")
    return report


def _progress(show: Callable[[str], None]) -> pipeline.Progress:
    fits = 0

    def announce(step: str, campaign_id: str | None) -> None:
        nonlocal fits
        if step == "fit":
            fits += 1
            show(f"Fitting {campaign_id}" + (f" ({COMPILING})" if fits == 1 else ""))
        elif step in _STEP_MESSAGES:
            show(_STEP_MESSAGES[step])

    return announce


def _directly(project: Project, home: Home, request: Request, progress: pipeline.Progress) -> pipeline.RunReport:
    if request.since and request.campaigns:
        return pipeline.run_history(
            project, request.campaigns[0], request.since, request.as_of, progress=progress, connect=home.connect
        )
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return pipeline.run(
        project,
        as_of=request.as_of,
        campaigns=request.campaigns,
        progress=progress,
        connect=home.connect,
        processes=request.processes or cores,
    )


def _through_dag(project: Project, home: Home, request: Request, progress: pipeline.Progress) -> pipeline.RunReport:
    if request.since and request.campaigns:
        params = {"campaign": request.campaigns[0], "first": request.since, "last": request.as_of}
        finished = run_dag(home, "impact_history", params, progress)
    else:
        finished = run_dag(
            home, "impact_monitoring", {"as_of": request.as_of, "campaigns": request.campaigns}, progress
        )
    report = pipeline.run_report(project, finished.run_id, connect=home.connect)
    if not finished.succeeded and report.succeeded:
        raise LocalAirflowError(f"A task of the DAG failed: see {finished.log}. What was published stands; run again.")
    return report
