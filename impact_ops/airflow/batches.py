"""How many mapped tasks a run has, and what they are called."""

import os
from collections.abc import Sequence

from impact_ops.errors import InputError, listing

DEFAULT_FIT_TASKS = 32  # More tasks keep more workers busy, and each one pays Airflow's cost of starting a task.
_VARIABLE = "IMPACT_OPS_MAX_FIT_TASKS"
_LABEL_LENGTH = 250  # of Airflow's column rendered_map_index


def fit_task_limit(given: int | None) -> int:
    """Returns the most fit tasks that a run may have: as given, else from the environment, else the default."""
    text = str(given) if given is not None else os.environ.get(_VARIABLE) or str(DEFAULT_FIT_TASKS)
    if not text.isdecimal() or int(text) < 1:
        raise InputError(f"max_fit_tasks (or {_VARIABLE}) is {text!r}. Give a whole number of at least 1.")
    return int(text)


def label(batch: Sequence[str]) -> str:
    """Returns the name of a batch's task in the UI."""
    return listing(batch, most=1)[:_LABEL_LENGTH] or "all campaigns"
