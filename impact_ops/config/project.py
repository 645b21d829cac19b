"""The whole project file."""

from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainValidator, PrivateAttr

from impact_ops.config.campaign import BadCampaign, Campaign
from impact_ops.config.campaign_list import parse_campaigns
from impact_ops.config.destination import Destination
from impact_ops.config.document import read_document
from impact_ops.config.secrets import redact
from impact_ops.config.source import Name, Source
from impact_ops.errors import InputError
from impact_ops.models.settings.base import Settings


class NamedConnection(Settings):
    """A connection that the orchestrator keeps."""

    conn_id: Name
    """The name of an Airflow connection."""


class Assets(Settings):
    """A schedule that waits for all of these Airflow assets."""

    assets: Annotated[tuple[Name, ...], Field(min_length=1)]
    """The names of the assets. A run starts when all of them have been updated."""


def _database(given: Any) -> str | NamedConnection:
    if isinstance(given, dict):
        return NamedConnection.parse(given)
    if not isinstance(given, str) or not given:
        raise ValueError("must be a SQLAlchemy URL such as sqlite:///warehouse.db, or {conn_id: name}.")
    return given


def _schedule(given: Any) -> str | Assets | None:
    if isinstance(given, dict | list):
        return Assets.parse({"assets": given} if isinstance(given, list) else given)
    if given is None:
        return None
    from croniter import croniter

    if not isinstance(given, str) or not (given in ("@once", "@quarterly") or croniter.is_valid(given)):
        raise ValueError(f'{given!r} is no schedule. Write a cron line such as "0 6 * * *", {{assets: [...]}} or null.')
    return given


Database = Annotated[str | NamedConnection, PlainValidator(_database)]
_EmptyIfNull = BeforeValidator(lambda given: () if given is None else given)


class Results(Settings):
    """Where the result tables lie, where they are copied to, and what is kept for how long."""

    database: Database | None = Field(default=None, repr=False)
    """The SQLite or PostgreSQL database that holds the results, as a URL or `{conn_id: name}`. By default it is the
    warehouse. If that is of another kind, it is a SQLite file beside the project, which is copied to the warehouse."""
    schema_name: Name | None = Field(default=None, alias="schema")
    """The schema of the result tables, which is created if absent. SQLite has no schemas and ignores it."""
    snapshot_days: Annotated[int, Field(ge=2, le=36_500)] = 30
    """For how many days after its last use a run's validated input is kept, for `impact-ops replay`."""
    attempt_days: Annotated[int, Field(ge=2, le=36_500)] = 400
    """For how many days a row of `impact_runs` is kept."""
    stale_hours: Annotated[int, Field(ge=1, le=100_000)] = 36
    """After how many hours without a good run a campaign counts as stale. Raise it for a weekly schedule."""
    publish_to: Database | None = Field(default=None, repr=False)
    """Where each run copies the public tables and views: the word `warehouse`, a URL or `{conn_id: name}`."""
    publish_schema: Name | None = None
    """The schema of that copy, which is created if absent. It is BigQuery's dataset, and MySQL's or ClickHouse's
    database. By default it is the connection's own or, without `results.database`, `results.schema`."""


class Project(Settings):
    """A validated impact.yml. URLs still hold their ${VAR}, so loading one needs no secret."""

    warehouse: Database = Field(default="sqlite:///warehouse.db", repr=False)
    """The database that holds the sources: a SQLAlchemy URL, or `{conn_id: name}` for an Airflow connection."""
    results: Results = Results()
    """Where the results go."""
    schedule: Annotated[str | Assets | None, PlainValidator(_schedule)] = "0 6 * * *"
    """When the DAG runs: a cron line, `{assets: [...]}`, or `null` for only by hand."""
    sources: dict[str, Source] = Field(default_factory=dict)
    """The tables or queries that hold the metrics, by name."""
    campaign_entries: Annotated[tuple[Any, ...], _EmptyIfNull] = Field(default=(), alias="campaigns")
    """The campaigns to estimate. A mistake in one stops no other."""
    campaigns_table: Name | None = None
    """A table in the warehouse with further campaigns, one a row. It is read at each run."""
    exclusions_table: Name | None = None
    """A table in the warehouse with periods to leave out, one a row. It is read at each run."""
    alerts: Annotated[tuple[Destination, ...], _EmptyIfNull] = ()
    """The destinations of the alerts."""
    false_discovery_rate: Annotated[float, Field(gt=0, lt=1)] | None = None
    """The expected share of false ones among the lifts and drops that are announced, such as 0.05. With it, each new
    one is judged beside the other campaigns."""
    heartbeat: Annotated[str, Field(min_length=1)] | None = Field(default=None, repr=False)
    """A web address that is called after each good run, so that an outside monitor notices when the runs stop."""
    on_bad_settings: Literal["fail", "warn"] = "fail"
    """With `warn`, a run succeeds although a campaign's own settings are wrong. That campaign is still refused, and
    raises its `data` alert."""
    _path: Path = PrivateAttr(default_factory=lambda: Path("impact.yml").absolute())

    @property
    def path(self) -> Path:
        return self._path

    @property
    def folder(self) -> Path:
        """Where relative paths start."""
        return self._path.parent

    @cached_property
    def campaigns(self) -> list[Campaign | BadCampaign]:
        """The file's own campaigns. Those of `campaigns_table` are read at run time."""
        return parse_campaigns(self.campaign_entries, self.sources, "campaigns")

    def redact(self, message: str) -> str:
        """Returns `message` without this project's passwords and tokens."""
        urls = [self.warehouse, self.results.database, self.heartbeat, *(one.url for one in self.alerts)]
        if self.results.publish_to != "warehouse":
            urls.append(self.results.publish_to)
        return redact(message, [url for url in urls if isinstance(url, str)])


def load_project(path: str | Path = "impact.yml") -> Project:
    """Reads a project file. Any mistake outside a single campaign raises InputError."""
    path = Path(path).absolute()
    document = read_document(path)
    try:
        project = Project.parse(document)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    urls: dict[str, str] = {}
    for index, destination in enumerate(project.alerts):
        if urls.setdefault(destination.key, destination.url) != destination.url:
            raise InputError(f"{path.name}: alerts[{index}] is also called {destination.key!r}. Give it its own name.")
    project._path = path
    return project
