"""How many mapped tasks a run has, and what they are called."""

import os
from collections.abc import Sequence
from math import ceil

from impact_ops.errors import InputError, listing

DEFAULT_FIT_TASKS = 32  # More tasks keep more workers busy, and each one pays Airflow's cost of starting a task.
# A task's start costs as much as twenty default fits. Smaller batches keep more workers busy, and pay that more often.
_QUICK_FITS_PER_TASK, _FEWEST_SHARED_TASKS = 250, 4
_VARIABLE = "IMPACT_OPS_MAX_FIT_TASKS"
_LABEL_LENGTH = 250  # of Airflow's column rendered_map_index


def fit_task_limit(given: int | None) -> int | None:
    """Returns the number of fit tasks that the user has asked for: as given, else from the environment."""
    text = str(given) if given is not None else os.environ.get(_VARIABLE)
    if not text:
        return None
    if not text.isdecimal() or int(text) < 1:
        raise InputError(f"max_fit_tasks (or {_VARIABLE}) is {text!r}. Give a whole number of at least 1.")
    return int(text)


def default_fit_tasks(campaigns: int, slow: int) -> int:
    """Returns how many tasks these campaigns are worth, of which `slow` may take seconds each."""
    if campaigns <= DEFAULT_FIT_TASKS:
        return campaigns
    worth = slow + ceil((campaigns - slow) / _QUICK_FITS_PER_TASK)
    return min(max(worth, _FEWEST_SHARED_TASKS), DEFAULT_FIT_TASKS)


def label(batch: Sequence[str]) -> str:
    """Returns the name of a batch's task in the UI."""
    return listing(batch, most=1)[:_LABEL_LENGTH] or "all campaigns"
