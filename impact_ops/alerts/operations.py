"""What the alerts say that concern the whole project rather than one campaign."""

import datetime as dt
from typing import Any

from impact_ops.alerts.wording import Message
from impact_ops.config import Project
from impact_ops.config.destination import Destination
from impact_ops.warehouse.store.tables import campaigns
from impact_ops.warehouse.times import time_text

_REMEDY = "What to do: Pass this to whoever runs impact-ops. The next run tries again."


def of_project(key: str) -> dict[str, Any]:
    """Returns what stands for a campaign's row in routing: a blank one, with the project's key as its id."""
    return dict.fromkeys(campaigns.c.keys()) | {"campaign_id": key}


def everyone(project: Project) -> list[Destination]:
    """Returns the destinations with only their filter on kinds, since such an alert concerns every campaign."""
    unfiltered = dict.fromkeys(("campaigns", "channels", "owners", "labels"))
    return [destination.model_copy(update=unfiltered) for destination in project.alerts]


def copy_failure(problem: str, copied_at: dt.datetime | None) -> Message:
    age = f"are as of {time_text(copied_at)} UTC" if copied_at else "have never been written"
    lead = f"The results could not be copied to the warehouse, whose tables {age}. No result is lost."
    return Message("error", "The dashboards' tables are out of date", f"{lead}\n{problem}.\n{_REMEDY}")


def store_failure(problem: str) -> Message:
    lead = "The run could not use the results database. Campaigns were not updated, and their alerts were not sent."
    return Message("error", "The results database is out of reach", f"{lead}\n{problem}\n{_REMEDY}")
