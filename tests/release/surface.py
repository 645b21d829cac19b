"""Describes the public surface of the impact_ops that Python finds, as JSON of the form {subject: {member: value}}.

    python tests/release/surface.py OUTPUT

surface.json describes release 0.1.0 (commit bad5973). It is frozen: mend the code, never the file.
This runs as a process of its own, with AIRFLOW_HOME set, because importing Airflow writes there.
"""

import dataclasses
import inspect
import json
import sys
import tempfile
from enum import Enum
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
import sqlalchemy as sa
import typer

import impact_ops
from impact_ops import airflow, pipeline
from impact_ops.cli.app import app
from impact_ops.config import Project, load_project
from impact_ops.config.campaign import Campaign
from impact_ops.config.schema import project_schema

REQUIRED = "required"
DOCUMENTED_DRAWS = ("cumulative_effect", "coefficients", "sigma_obs", "sigma_level")  # the others depend on the model


def present(names):
    return dict.fromkeys(map(str, names), "")


def arguments(function):
    """Returns each argument's position (or its kind, if it has no position) and its default."""
    described = {}
    for position, one in enumerate(inspect.signature(function).parameters.values()):
        if one.kind in (one.VAR_POSITIONAL, one.VAR_KEYWORD):
            described[one.kind.description] = ""
        else:
            place = position if one.kind == one.POSITIONAL_OR_KEYWORD else one.kind.description
            default = "a function" if inspect.isroutine(one.default) else repr(one.default)
            described[one.name] = f"{place} {REQUIRED if one.default is one.empty else default}"
    return described


def exports():
    for package in ("impact_ops", "impact_ops.airflow", "impact_ops.config", "impact_ops.pipeline"):
        module = import_module(package)
        yield package, present(module.__all__)
        for name in module.__all__:
            exported = getattr(module, name)
            if inspect.isfunction(exported):
                yield f"{package}.{name}()", arguments(exported)
            elif module is pipeline and dataclasses.is_dataclass(exported):
                names = [*dir(exported), *(field.name for field in dataclasses.fields(exported))]
                yield f"{package}.{name}", present(name for name in names if not name.startswith("_"))
    yield "impact_ops.InputError", {"is a ValueError": str(issubclass(impact_ops.InputError, ValueError))}
    yield "impact_ops.Model", present(impact_ops.Model.model_fields)
    operator = airflow.ImpactOperator
    yield "impact_ops.airflow.ImpactOperator()", arguments(operator.__init__)
    yield "impact_ops.airflow.ImpactOperator.template_fields", present(operator.template_fields)


def attributes(subject, result, names):
    yield subject, present(name for name in names if hasattr(result, name))
    for name in names:
        value = getattr(result, name, None)
        if inspect.ismethod(value):
            yield f"{subject}.{name}()", arguments(value)
        elif isinstance(value, pd.DataFrame):
            yield f"{subject}.{name}", present(value)


def results():
    """Yields the documented attributes of each function's result, and the columns of its frames."""
    random = np.random.default_rng(0)
    days = pd.date_range("2026-01-01", periods=70, name="date")
    frame = pd.DataFrame(100 + random.normal(0, 3, (70, 1)) + random.normal(0, 1, (70, 6)), days, list("abcdef"))
    result = impact_ops.estimate_impact(frame, "a", days[60], draws=200)
    names = "summary points history controls findings draws plot report components to_arviz"
    yield from attributes("result", result, names.split())
    yield "result.draws", present(name for name in DOCUMENTED_DRAWS if name in result.draws)
    yield "result.summary", present(field.name for field in dataclasses.fields(result.summary))
    yield "result.findings", present(field.name for field in dataclasses.fields(result.findings[0]))

    panel = frame.melt(var_name="market", value_name="sales", ignore_index=False).reset_index()
    panel["treated"] = panel["market"].isin(["a", "b"]) & (panel["date"] >= days[60])
    fit = impact_ops.estimate_transfer(panel, "date", "market", "sales", "treated", draws=200)
    names = "effect draws by_unit by_group parameters log_likelihood findings plot report"
    yield from attributes("fit", fit, names.split())
    yield "columns of fit.effect", present(fit.effect())
    yield "columns of fit.by_unit", present(fit.by_unit())
    yield "columns of plan_campaign", present(impact_ops.plan_campaign(frame, "a", durations=[7]))
    yield "columns of rank_markets", present(impact_ops.rank_markets(frame, candidates=["a"], duration=7))


def dags(config):
    from airflow.sdk import DAG

    with DAG("their_own") as their_own:
        airflow.impact_tasks(config)
    for dag in (airflow.monitoring_dag(config), airflow.history_dag(config), their_own):
        yield f"tasks of {dag.dag_id}", present(dag.task_ids)
        yield f"params of {dag.dag_id}", present(dag.params)
        yield f"outlets of {dag.dag_id}", present(asset.name for task in dag.tasks for asset in task.outlets)


def commands():
    root = typer.main.get_command(app)
    for name, command in {"": root, **root.commands}.items():
        described = {}
        for position, one in enumerate(one for one in command.params if one.param_type_name == "argument"):
            described[f"argument {position}"] = REQUIRED if one.required else str(one.default)
        for one in command.params:
            if one.param_type_name == "option":
                kind = "flag" if one.is_flag else "values" if one.multiple else "value"
                value = f"{kind} {REQUIRED if one.required else getattr(one.default, 'value', one.default)}"
                described |= dict.fromkeys([*one.opts, *one.secondary_opts], value)
                if isinstance(one.default, Enum):
                    described |= present(f"{one.opts[0]}={choice.value}" for choice in type(one.default))
        yield f"impact-ops {name}".strip(), described


def project_keys():
    """Yields each block of the project file by its path, with its keys' defaults and allowed words."""
    schema = project_schema()
    project, campaign = Project(), Campaign.parse({"id": "a", "source": "b", "treated": "c", "start": "2026-03-02"})
    not_in_the_schema = {
        "impact.yml.warehouse": project.warehouse,
        "impact.yml.schedule": project.schedule,
        "impact.yml.campaigns.controls": campaign.controls,
        "impact.yml.campaigns.method": campaign.method,
    }

    def forms(node):
        node = schema["$defs"][node["$ref"].rpartition("/")[2]] if "$ref" in node else node
        yield node
        for inner in (*node.get("anyOf", ()), node.get("items"), node.get("additionalProperties")):
            if isinstance(inner, dict):
                yield from forms(inner)

    def blocks(path, block):
        described = {}
        for key, node in block["properties"].items():
            default = not_in_the_schema.get(f"{path}.{key}", node.get("default"))
            shown = "" if default is None or isinstance(default, dict) else json.dumps(default)
            described[key] = REQUIRED if key in block.get("required", ()) else shown
            for form in forms(node):
                described |= present(f"{key}={word}" for word in form.get("enum", ()))
                if "properties" in form:
                    yield from blocks(f"{path}.{key}", form)
        yield path, described

    yield from blocks("impact.yml", schema)


def tables(config):
    """Yields each table's columns with their types, and each view's with their positions."""
    pipeline.run(load_project(config))
    database = sa.inspect(sa.create_engine(f"sqlite:///{config.parent}/warehouse.db"))
    for name in database.get_table_names():
        yield f"table {name}", {column["name"]: type(column["type"]).__name__ for column in database.get_columns(name)}
    for name in database.get_view_names():
        yield f"view {name}", {column["name"]: str(place) for place, column in enumerate(database.get_columns(name))}


def main(output):
    with tempfile.TemporaryDirectory() as folder:
        config = Path(folder) / "impact.yml"
        config.write_text("campaigns: []")
        subjects = dict([*exports(), *results(), *dags(config), *commands(), *project_keys(), *tables(config)])
    lines = [f"{json.dumps(subject)}: {json.dumps(members)}" for subject, members in subjects.items() if members]
    Path(output).write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main(sys.argv[1])
