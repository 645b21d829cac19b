"""Where alerts go."""

import hashlib
import re
from fnmatch import fnmatchcase
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from impact_ops.config.secrets import VARIABLE, without_password
from impact_ops.models.settings.base import Settings

Kind = Literal["lift", "drop", "final", "retraction", "data", "error"]


def _listed(given: Any) -> Any:
    return [given] if isinstance(given, str | int) else given


class Destination(Settings):
    """An Apprise URL, for all alerts or only for some kinds and campaigns."""

    url: Annotated[str, Field(min_length=1, repr=False)]
    name: Annotated[str, Field(min_length=1, max_length=100)] | None = None
    kinds: Annotated[tuple[Kind, ...], BeforeValidator(_listed)] | None = None
    campaigns: (
        Annotated[tuple[Annotated[str, Field(coerce_numbers_to_str=True)], ...], BeforeValidator(_listed)] | None
    ) = None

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

    def wants(self, kind: str, campaign_id: str) -> bool:
        """Returns whether this destination takes this kind of alert for this campaign."""
        # Whoever heard of a lift or a drop must hear that it was withdrawn.
        kinds = {kind, "lift", "drop"} if kind == "retraction" else {kind}
        return (self.kinds is None or not kinds.isdisjoint(self.kinds)) and (
            self.campaigns is None
            or any(campaign_id == pattern or fnmatchcase(campaign_id, pattern) for pattern in self.campaigns)
        )
