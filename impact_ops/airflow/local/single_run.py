"""One run of a shipped DAG, to its end, with no scheduler. Airflow works in a child process and logs to a file."""

import datetime as dt
import gc
import json
import os
import sqlite3
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from impact_ops.airflow import journal
from impact_ops.airflow.local.home import PYTHON, Home, LocalAirflowError, shipped_dags
from impact_ops.airflow.local.processes import supervised
from impact_ops.errors import InputError

_KEPT_LOGS = 30  # More logs reach further back, and take more disk.


@dataclass(frozen=True)
class FinishedRun:
    run_id: str  # as in impact_runs
    succeeded: bool
    log: Path


def run_dag(
    home: Home, dag_id: str, params: dict[str, Any], progress: Callable[[str, str | None], None]
) -> FinishedRun:
    """Runs the DAG, and returns how it ended. `progress` is called for setup, start and each pipeline step."""
    with supervised() as start:
        if not home.database.exists():
            progress("setup", None)
            home.compile_kernels_in_background(start)
        home.prepare()
        progress("start", None)
        log = _new_log(home)
        reader, writer = os.pipe()
        with open(reader) as pipe, _private_database(home) as database:
            environment = home.environment(database, core__default_task_retry_delay=1) | {
                journal.PIPE_ENVIRONMENT_VARIABLE: str(writer)
            }
            try:
                command = [*PYTHON, "-m", __name__, dag_id, json.dumps(params)]
                child = start(command, environment, log, pass_fds=[writer])
            finally:
                os.close(writer)
            events = {}
            for event, detail in journal.follow(pipe):
                events[event] = detail
                progress(event, detail)
            child.wait()
    if not (run_id := events.get("planned")):
        if "refused" in events:
            raise InputError(events["refused"])
        raise LocalAirflowError(f"The run could not start. {events.get('crashed', 'Airflow stopped.')} See {log}.")
    if "ended" not in events:
        raise LocalAirflowError(f"Airflow stopped during the run: see {log}. What was published stands; run again.")
    return FinishedRun(run_id, events["ended"] == "success", log)


def _new_log(home: Home) -> Path:
    for old in sorted(home.logs.glob("run-*.log"))[: 1 - _KEPT_LOGS]:
        old.unlink(missing_ok=True)
    return home.logs / f"run-{dt.datetime.now(dt.UTC):%Y%m%dT%H%M%S}-{os.getpid()}.log"


@contextmanager
def _private_database(home: Home) -> Iterator[Path]:
    """Yields a copy of Airflow's metadata database. A scheduler that shared it would adopt this run's tasks."""
    with tempfile.TemporaryDirectory(prefix="run-", dir=home.folder) as folder:
        path = Path(folder) / "airflow.db"
        with closing(sqlite3.connect(home.database, timeout=60)) as original, closing(sqlite3.connect(path)) as copy:
            original.backup(copy)
        yield path


def _execute(dag_id: str, params: str) -> None:
    gc.set_threshold(50_000)  # most of what Airflow allocates as it starts is there to stay
    from airflow.dag_processing.dagbag import DagBag

    bag = DagBag(shipped_dags() / f"{dag_id}.py")
    if bag.import_errors:
        sys.exit("\n".join(bag.import_errors.values()))
    run = bag.dags[dag_id].test(logical_date=None, run_conf=json.loads(params))
    journal.record("ended", "success" if run.state == "success" else "failed")
    gc.freeze()  # collecting Airflow's objects on the way out would take seconds


if __name__ == "__main__":
    _execute(*sys.argv[1:])
