"""The whole project file."""

from functools import cached_property
from pathlib import Path
from typing import Annotated, Any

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


class Assets(Settings):
    """A schedule that waits for all of these Airflow assets."""

    assets: Annotated[tuple[Name, ...], Field(min_length=1)]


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
    """Where the result tables lie, if not beside the sources, and what is kept for how long."""

    database: Database | None = Field(default=None, repr=False)
    schema_name: Name | None = Field(default=None, alias="schema")
    snapshot_days: Annotated[int, Field(ge=2, le=36_500)] = 30
    attempt_days: Annotated[int, Field(ge=2, le=36_500)] = 400
    stale_hours: Annotated[int, Field(ge=1, le=100_000)] = 36


class Project(Settings):
    """A validated impact.yml. URLs still hold their ${VAR}, so loading one needs no secret."""

    warehouse: Database = Field(default="sqlite:///warehouse.db", repr=False)
    results: Results = Results()
    schedule: Annotated[str | Assets | None, PlainValidator(_schedule)] = "0 6 * * *"
    sources: dict[str, Source] = Field(default_factory=dict)
    campaign_entries: Annotated[tuple[Any, ...], _EmptyIfNull] = Field(default=(), alias="campaigns")
    campaigns_table: Name | None = None
    exclusions_table: Name | None = None
    alerts: Annotated[tuple[Destination, ...], _EmptyIfNull] = ()
    false_discovery_rate: Annotated[float, Field(gt=0, lt=1)] | None = None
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
        urls = [self.warehouse, self.results.database, *(destination.url for destination in self.alerts)]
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
