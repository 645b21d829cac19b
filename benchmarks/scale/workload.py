"""Simulated campaigns: each treats one market, and has a year of daily sales and 50 controls of its own choosing."""

import json
import shutil
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd
import sqlalchemy as sa
import yaml

from impact_ops.airflow.local.home import shipped_dags

DAYS = pd.date_range("2025-01-01", periods=365, name="date")
_CAMPAIGN_DAYS = 28
_CONTROLS = 50
_UNTREATED = 500
_WEEK = np.array([-0.06, -0.08, -0.05, 0.0, 0.08, 0.15, -0.04])
_DAG = """from pathlib import Path

from impact_ops.airflow import monitoring_dag  # an Airflow DAG

dag = monitoring_dag(Path(__file__).parents[1] / "{name}.yml", dag_id="{name}")
"""


def write_projects(folder: Path, sizes: Mapping[str, int]) -> None:
    """A project file and a DAG for each name. No two share results, so each one's first run fits everything."""
    shutil.copytree(shipped_dags(), folder / "dags")
    (folder / "impact.yml").write_text("schedule: null\n")
    for name, size in sizes.items():
        source = {"table": f"sales_{size}", "time": "date", "series": "market", "value": "sales"}
        project = {
            "warehouse": "${IMPACT_DATABASE_URL}",
            "results": {"schema": name},
            "schedule": None,
            "sources": {"sales": source},
            "campaigns_table": f"campaigns_{size}",
        }
        (folder / f"{name}.yml").write_text(yaml.safe_dump(project))
        (folder / "dags" / f"{name}.py").write_text(_DAG.format(name=name))


def fill_warehouse(engine: sa.Engine, size: int) -> None:
    """Every other campaign lifts its market's sales by a tenth."""
    random = np.random.default_rng(size)
    untreated = [f"control_{number}" for number in range(_UNTREATED)]
    treated = [f"treated_{number}" for number in range(size)]
    markets = pd.Index(untreated + treated, name="market")
    trends = np.cumsum(random.normal(0, 0.01, (len(DAYS), 3)), axis=0)
    logs = trends @ random.dirichlet(np.ones(3), len(markets)).T + _WEEK[DAYS.day_of_week, None]
    logs += random.normal(0, 0.03, logs.shape) + random.uniform(8, 10, len(markets))
    sales = pd.DataFrame(np.exp(logs), DAYS, markets)
    start = DAYS[-_CAMPAIGN_DAYS]
    sales.loc[start:, treated[::2]] *= 1.1
    campaigns = pd.DataFrame(
        {
            "id": [f"campaign_{number}" for number in range(size)],
            "treated": treated,
            "controls": [json.dumps(random.choice(untreated, _CONTROLS, replace=False).tolist()) for _ in treated],
            "start": str(start.date()),
        }
    )
    with engine.begin() as connection:
        campaigns.to_sql(f"campaigns_{size}", connection, index=False)
        connection.exec_driver_sql(f"CREATE TABLE sales_{size} (date date, market text, sales double precision)")
        with connection.connection.cursor().copy(f"COPY sales_{size} FROM STDIN (FORMAT csv)") as copy:
            copy.write(sales.round(2).stack().to_csv(header=False))
        connection.exec_driver_sql(f"ANALYZE sales_{size}")
