"""Where alerts go."""

import hashlib
import re
from collections.abc import Mapping
from fnmatch import fnmatchcase
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from impact_ops.config.campaign import Labels
from impact_ops.config.secrets import VARIABLE, without_password
from impact_ops.models.settings.base import Settings

Kind = Literal["lift", "drop", "final", "retraction", "correction", "data", "error"]


def _listed(given: Any) -> Any:
    return [given] if isinstance(given, str | int) else given


class Destination(Settings):
    """An Apprise URL, for all alerts or only for some kinds and campaigns."""

    url: Annotated[str, Field(min_length=1, repr=False)]
    """An Apprise URL, such as `slack://...`, or `json://host/path` for a plain webhook. Write it as `${VAR}`."""
    name: Annotated[str, Field(min_length=1, max_length=100)] | None = None
    """What tables and logs call the destination. By default it is the variable's name, or the scheme and a hash."""
    kinds: Annotated[tuple[Kind, ...], BeforeValidator(_listed)] | None = None
    """Only these kinds. Whoever gets `lift` or `drop` also gets `retraction`, and `final` brings `correction`."""
    campaigns: (
        Annotated[tuple[Annotated[str, Field(coerce_numbers_to_str=True)], ...], BeforeValidator(_listed)] | None
    ) = None
    """Only the campaigns with these ids or patterns. An experiment's id also covers its cells and further metrics."""
    channels: Labels | None = None
    """Only the campaigns whose `channel` matches one of these names or patterns."""
    owners: Labels | None = None
    """Only the campaigns whose `owner` matches one of these names or patterns."""
    labels: Labels | None = None
    """Only the campaigns with a label that matches one of these names or patterns."""

    @property
    def key(self) -> str:
        """What the tables and logs call this destination. It reveals no secret."""
        if self.name:
            return self.name
        if variable := VARIABLE.fullmatch(self.url):
            return variable[1][:100]
        scheme = re.match(r"(\w{1,20})://", self.url)
        digest = hashlib.sha256(without_password(self.url).encode()).hexdigest()
        return f"{scheme[1] if scheme else 'url'}-{digest[:8]}"

    def wants(self, kind: str, campaign: Mapping[Any, Any]) -> bool:
        """Returns whether an alert passes all the filters. `campaign` is a row of impact_campaigns."""
        # Whoever heard of a result must hear that it was withdrawn or corrected.
        kinds = {kind, *{"retraction": ("lift", "drop"), "correction": ("final",)}.get(kind, ())}
        ids = {campaign["campaign_id"], campaign["experiment_id"] or campaign["campaign_id"]}
        described = (
            (self.channels, [campaign["channel"]]),
            (self.owners, [campaign["owner"]]),
            (self.labels, (campaign["labels"] or "").split(", ")),
        )
        return (
            (self.kinds is None or not kinds.isdisjoint(self.kinds))
            and (self.campaigns is None or any(_matches(name, self.campaigns) for name in ids))
            and all(wanted is None or any(name and _matches(name, wanted) for name in own) for wanted, own in described)
        )


def _matches(name: str, patterns: tuple[str, ...]) -> bool:
    return any(name == pattern or fnmatchcase(name, pattern) for pattern in patterns)
