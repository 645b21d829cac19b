"""Decides which series a campaign treats, and which may serve as its controls."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property

from impact_ops.config.campaign import Campaign
from impact_ops.config.names import folded
from impact_ops.config.series import Where, is_open_ended, is_pattern
from impact_ops.errors import InputError, listing, suggestion


@dataclass(frozen=True)
class Choice:
    treated: tuple[str, ...]
    controls: tuple[str, ...]
    listed: frozenset[str]  # the series that were asked for by name
    buffer: tuple[str, ...]  # series that would be controls, but are in the buffer


class Selector:
    """Resolves a campaign's names, patterns and `where` filters to the series of one source."""

    def __init__(self, source: str, series: Sequence[str], members: Mapping[Where, tuple[str, ...]]) -> None:
        self._source, self._series, self._members = source, dict.fromkeys(series), members

    def choose(self, campaign: Campaign) -> Choice:
        """Returns the campaign's series. Its buffer and its other cells are neither treated nor controls."""
        treated, asked = self._resolve(campaign.treated, "treated"), campaign.controls
        candidates = set(self._series) if asked == "auto" else self._resolve(asked, "controls")
        listed = candidates.intersection(map(self._source_spelling, asked)) if isinstance(asked, tuple) else set()
        own_cell = campaign.part and campaign.part.cell
        siblings = set().union(*(self.matching(cell) for name, cell in campaign.cells.items() if name != own_cell))
        # A further metric need not know all the series, or the columns, that the main one does.
        is_guardrail = campaign.part and campaign.part.guards
        buffer = self.matching(campaign.buffer) if is_guardrail else self._resolve(campaign.buffer, "buffer")
        conflicts = (
            ("controls", listed & (treated | siblings), "treated"),
            ("controls", listed & buffer, "in the buffer"),
            ("cells", siblings & treated, "in another cell"),
            ("buffer", buffer & treated if not is_open_ended(campaign.buffer) else (), "treated"),
        )
        for key, both, role in conflicts:
            if both:
                names = listing(map(repr, sorted(both)))
                raise InputError(f"{key}: {names} is also {role}. Take it out of one of the lists.")
        for name in campaign.starts:
            if self._source_spelling(name) not in treated | siblings:
                raise InputError(f"starts: {name!r} is not a treated series. {suggestion(name, sorted(treated))}")
        if isinstance(campaign.treated, tuple):
            listed |= treated.intersection(map(self._source_spelling, campaign.treated))
        others = candidates - treated - siblings
        controls, buffered = (tuple(sorted(some)) for some in (others - buffer, others & buffer))
        return Choice(tuple(sorted(treated)), controls, frozenset(listed), buffered)

    def matching(self, chosen: tuple[str, ...] | Where) -> set[str]:
        """Returns the series that are meant, passing over any name that the source lacks."""
        return set(self._members.get(chosen, ())) if isinstance(chosen, Where) else self._matches(chosen)

    def _resolve(self, chosen: tuple[str, ...] | Where, key: str) -> set[str]:
        if isinstance(chosen, Where):
            if chosen not in self._members:
                raise InputError(f"{key}: the source {self._source!r} has no column {chosen.column!r} to choose by.")
            if not self._members[chosen]:
                raise InputError(
                    f"{key}: no row of the source {self._source!r} has {listing(map(repr, chosen.values))} in "
                    f"{chosen.column!r} in the campaign's window. Check the value's spelling and case."
                )
            return set(self._members[chosen])
        if unknown := [name for name in chosen if not self._matches([name])]:
            raise InputError(
                f"{key}: the source {self._source!r} has no series {listing(map(repr, unknown))} in the campaign's "
                f"window. {suggestion(unknown[0], self._series)}"
            )
        return self._matches(chosen)

    def _matches(self, names: Sequence[str]) -> set[str]:
        """Returns the series that these names or glob patterns match. A series' exact name is never a pattern."""
        names = list(map(self._source_spelling, names))
        patterns = [name for name in names if name not in self._series and is_pattern(name)]
        exact = {name for name in names if name in self._series}
        return exact | {name for pattern in patterns for name in self._series if fnmatchcase(name, pattern)}

    def _source_spelling(self, name: str) -> str:
        """Returns the name as the source spells it, such as Boston for boston."""
        return name if name in self._series or is_pattern(name) else self._by_folded.get(folded(name), name)

    @cached_property
    def _by_folded(self) -> dict[str, str]:
        counts = Counter(map(folded, self._series))
        return {key: name for name in self._series if counts[key := folded(name)] == 1}
