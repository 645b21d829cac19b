"""Loads what a fit needs. A Celery worker imports this once, so that the tasks that it forks start seconds sooner."""

import impact_ops.airflow.factory
import impact_ops.pipeline  # noqa: F401
from impact_ops.models.warmup import compile_kernels

compile_kernels()
