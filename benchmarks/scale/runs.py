"""One measured run, by the scheduler or by `impact-ops run --direct`."""

import datetime as dt
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field

import psutil
import sqlalchemy as sa

from benchmarks.scale.memory import peaks
from benchmarks.scale.workload import DAYS
from docker.local import Cluster
from impact_ops.airflow.local.stack import Stack

_AS_OF = str(DAYS[-1].date())


@dataclass
class Measured:
    """Sizes are in megabytes. `steps` holds the number of each step's tasks, their seconds and their peak."""

    seconds: float = 0
    cpu_seconds: float = 0  # of the whole stack, with PostgreSQL and Airflow's services
    other_cpu_seconds: float = 0
    succeeded: bool = True
    published: int = 0
    fitted: int = 0
    peak: float = 0
    steps: dict[str, tuple[int, float, float]] = field(default_factory=dict)
    tables: dict[str, float] = field(default_factory=dict)


def direct(cluster: Cluster, engine: sa.Engine, name: str) -> Measured:
    with _measuring(engine, name) as (measured, _):
        config = str(cluster.project / f"{name}.yml")
        cluster.output("client", "impact-ops", "run", "--direct", "--as-of", _AS_OF, "--config", config)
    return measured


def scheduled(stack: Stack, engine: sa.Engine, name: str) -> Measured:
    """From the trigger to the run's end, on services that are already up."""
    stack.wait_until(lambda: stack.api(f"dags?dag_id_pattern={name}")["dags"], f"{name} was not parsed", 300)
    with _measuring(engine, name) as (measured, memory):
        run = stack.run(name, as_of=_AS_OF)
    measured.succeeded = run["state"] == "success"
    by_step = defaultdict(list)
    tasks = stack.api(f"dags/{name}/dagRuns/~/taskInstances?limit=100&order_by=-run_after")["task_instances"]
    for task in sorted(tasks, key=lambda task: task["start_date"] or ""):
        if task["dag_run_id"] == run["dag_run_id"] and task["pid"]:
            by_step[task["task_id"]].append((task["duration"], memory.get(task["pid"], 0)))
    for step, costs in by_step.items():
        measured.steps[step] = len(costs), sum(seconds for seconds, _ in costs), max(peak for _, peak in costs)
    return measured


@contextmanager
def _measuring(engine: sa.Engine, schema: str) -> Iterator[tuple[Measured, dict[int, float]]]:
    measured, since = Measured(), dt.datetime.now(dt.UTC).replace(tzinfo=None)
    with peaks() as memory:
        began, busy, own = time.perf_counter(), _busy_seconds(), _own_seconds()
        yield measured, memory
        measured.seconds, measured.cpu_seconds = time.perf_counter() - began, _own_seconds() - own
        measured.other_cpu_seconds = max(_busy_seconds() - busy - measured.cpu_seconds, 0)
    measured.peak = max(memory.values())
    attempts = f"SELECT fitted FROM {schema}.impact_runs WHERE status = 'ok' AND attempted_at >= :since"
    sizes = "SELECT relname, pg_total_relation_size(relid) / 1e6 FROM pg_stat_user_tables WHERE schemaname = :schema"
    with engine.connect() as connection:
        fitted = connection.scalars(sa.text(attempts), {"since": since}).all()
        measured.tables = {name: float(size) for name, size in connection.execute(sa.text(sizes), {"schema": schema})}
    measured.published, measured.fitted = len(fitted), sum(fitted)


def _busy_seconds() -> float:
    times = psutil.cpu_times()
    return times.user + times.nice + times.system


def _own_seconds() -> float:
    """Returns the CPU time of all the processes that this one has started, those that have ended included."""
    seconds = sum(psutil.Process().cpu_times()[2:4])
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            seconds += sum(process.cpu_times()[:4])
    return seconds
