"""The tables that a project reads and writes, for Airflow's OpenLineage provider."""

from typing import Any

from impact_ops.airflow.hooks import connect
from impact_ops.config import load_project


def of_project(config: str) -> Any:
    """Returns the provider's OperatorLineage. Only that provider calls this, and it logs any error."""
    from airflow.providers.openlineage.extractors import OperatorLineage
    from openlineage.client.event_v2 import Dataset

    from impact_ops.warehouse.datasets import inputs, outputs

    project = load_project(config)
    read, written = ([Dataset(*names) for names in found(project, connect)] for found in (inputs, outputs))
    return OperatorLineage(inputs=read, outputs=written)
