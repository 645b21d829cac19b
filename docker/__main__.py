"""`make cluster`: starts the Celery stack without Docker, runs the DAG on the demo's campaigns, and stops it."""

import shutil
import sys
import tempfile
from pathlib import Path

from docker.local import WORKERS, running_cluster
from impact_ops import pipeline
from impact_ops.airflow.local.home import LocalAirflowError, shipped_dags
from impact_ops.cli.commands.demo import fill_warehouse, write_project
from impact_ops.cli.estimates import print_latest
from impact_ops.cli.options import Format
from impact_ops.cli.terminal import complain, note
from impact_ops.config import load_project
from impact_ops.errors import InputError


def run_demo(folder: Path) -> None:
    config = write_project(folder / "project")
    text = config.read_text().replace("sqlite:///warehouse.db", "${IMPACT_DATABASE_URL}")
    config.write_text(f"{text}\nschedule: null\n")
    shutil.copytree(shipped_dags(), config.parent / "dags")
    note("Starting PostgreSQL and Redis")
    with running_cluster(folder / "stack", config.parent) as cluster:
        project = load_project(config).model_copy(update={"warehouse": cluster.database_url})
        fill_warehouse(project)
        note("Starting the API server, the DAG processor, the scheduler and two workers")
        with cluster.airflow() as stack:
            note("Running the DAG")
            run = stack.run("impact_monitoring")
        print_latest(pipeline.latest(project), Format.TABLE)
    if run["state"] != "success":
        raise LocalAirflowError(f"The run failed: see the logs in {cluster.folder}.")
    counts = [f"{name} ran {len(list((cluster.folder / name).glob('logs/**/attempt=*')))} tasks" for name in WORKERS]
    note(f"The run succeeded: {', '.join(counts)}. The stack is stopped.")


if __name__ == "__main__":
    scratch = Path(tempfile.mkdtemp(prefix="impact-ops-cluster-"))
    try:
        run_demo(scratch)
    except (InputError, LocalAirflowError) as error:
        complain(str(error))
        sys.exit(1)
    except KeyboardInterrupt:
        note(f"Stopped. The logs are in {scratch}.")
        sys.exit(130)
    shutil.rmtree(scratch)
