"""Loads what the tasks need. A Celery worker imports this once, so that each task that it forks starts sooner."""

import gc

import impact_ops.airflow.factory
import impact_ops.pipeline  # noqa: F401
from impact_ops.models.warmup import compile_kernels
from impact_ops.quality.suites import warm_up

compile_kernels()
warm_up()
gc.freeze()  # a task's collector would otherwise go through all of this, and copy its pages
