"""Copy: brings the tables in `results.publish_to` up to date. It is the last part of `notify`."""

import logging
import traceback

from impact_ops.alerts import outbox
from impact_ops.alerts.operations import copy_failure, everyone, of_project
from impact_ops.errors import InputError
from impact_ops.warehouse.connections import Connect, copy_engine, copy_schema, describe, has_copy
from impact_ops.warehouse.store import copy_state
from impact_ops.warehouse.store.copies.sync import open_target, sync
from impact_ops.warehouse.store.database import Store
from impact_ops.warehouse.times import utc_now

COPY_ID = "results.publish_to"  # the campaign_id of the alert about a failed copy
_log = logging.getLogger(__name__)
# After this many runs in a row, a failure alerts. More runs ride out longer outages, with an older dashboard.
_LASTING_FAILURES = 2
_INTERRUPTED = "The copy was stopped before it finished: its task was killed or timed out"


def copy_results(store: Store, run_id: str, connect: Connect | None = None) -> int | None:
    """Returns the number of rows sent, or None if there is no copy or it failed.

    A failure is recorded and not raised. If it lasts, or no retry can mend it, it puts an alert into the outbox.
    """
    project = store.project
    if not has_copy(project, connect):
        return None
    with store.exclusively("copy"):
        # The try counts as failed from the start, since a killed one cannot say so afterwards.
        with store.writing() as connection:
            before = copy_state.read_or_create(connection)
            failures = before.failures + (before.run_id != run_id or not before.failures)
            copy_state.update(connection, run_id=run_id, failures=failures, last_error=_INTERRUPTED)
        if before.last_error == _INTERRUPTED and before.failures >= _LASTING_FAILURES:
            _record_failure(store, _INTERRUPTED, is_lasting=True)
        try:
            with copy_engine(project, connect).connect() as connection:
                sent = sync(store, before.store_id, open_target(connection, copy_schema(project)))
        except Exception as error:
            # Only the frames: the exception's own text may quote a URL.
            _log.info("The copy failed.\n%s", "".join(traceback.format_tb(error.__traceback__)))
            is_lasting = failures >= _LASTING_FAILURES or isinstance(error, InputError)
            _record_failure(store, describe(project, error), is_lasting)
            return None
        with store.writing() as connection:
            copy_state.update(connection, copied_at=utc_now(), failures=0, last_error=None, alerted=False)
        return sent


def _record_failure(store: Store, problem: str, is_lasting: bool) -> None:
    with store.writing(lock="outbox") as connection:
        state = copy_state.read_or_create(connection)
        if is_lasting and not state.alerted:
            message = copy_failure(problem, state.copied_at)
            outbox.add(connection, everyone(store.project), of_project(COPY_ID), utc_now(), message)
        copy_state.update(connection, last_error=problem, alerted=state.alerted or is_lasting)
