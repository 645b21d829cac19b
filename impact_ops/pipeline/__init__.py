"""The steps of a run as plain functions: plan -> pull -> validate -> fit and publish -> notify.

Only ids pass between the steps; all else lies in the results database. Every step may be called again.

    run_id = plan(project)
    pull(project, run_id)
    for campaign_id in validate(project, run_id):
        fit(project, run_id, campaign_id)
    report = notify(project, run_id)

A campaign that cannot be analysed is recorded as `invalid_data` and raises nothing. A crash is recorded as `error`,
and the step raises StepError once it has done all that it can: retry it, and go on to the next step either way.
`notify` comes last, whatever happened: it turns what is still unfinished into `error` alerts.
InputError means that the project file or the call is wrong, and no retry will help.

`connect` turns the name in `{conn_id: ...}` into a SQLAlchemy URL or engine.
"""

from impact_ops.pipeline.check import Diagnosis, check
from impact_ops.pipeline.direct import Progress, run, run_history
from impact_ops.pipeline.fit import fit
from impact_ops.pipeline.load import load
from impact_ops.pipeline.notify import notify
from impact_ops.pipeline.outcomes import Outcome, RunReport, latest, run_report
from impact_ops.pipeline.plan import plan, plan_history
from impact_ops.pipeline.pull import pull
from impact_ops.pipeline.replay import Replay, replay
from impact_ops.pipeline.validate import validate
from impact_ops.warehouse.connections import Connect, StepError

__all__ = [
    "Connect",
    "Diagnosis",
    "Outcome",
    "Progress",
    "Replay",
    "RunReport",
    "StepError",
    "check",
    "fit",
    "latest",
    "load",
    "notify",
    "plan",
    "plan_history",
    "pull",
    "replay",
    "run",
    "run_history",
    "run_report",
    "validate",
]
