"""Decides which series a campaign treats, and which may serve as its controls."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property

from impact_ops.config.campaign import Campaign, Treatment, Where, first_instant, last_instant
from impact_ops.config.names import folded
from impact_ops.errors import InputError, listing, suggestion


@dataclass(frozen=True)
class Choice:
    treated: tuple[str, ...]
    controls: tuple[str, ...]
    listed: frozenset[str]  # the series that were asked for by name
    affected: dict[str, str]  # by listed control, another campaign that treats it


class Selector:
    """Resolves a campaign's names, patterns and `where` filters to the series of one source."""

    def __init__(
        self,
        source: str,
        series: Sequence[str],
        members: Mapping[Where, tuple[str, ...]],
        treatments: Mapping[str, Treatment],
    ) -> None:
        self._source, self._series, self._members = source, dict.fromkeys(series), members
        self._treatments = defaultdict(list)
        for campaign_id, treatment in treatments.items():
            chosen = treatment.treated
            for name in members.get(chosen, ()) if isinstance(chosen, Where) else self._matches(chosen):
                self._treatments[name].append((campaign_id, first_instant(treatment.start), _end(treatment)))

    def choose(self, campaign: Campaign, since: dt.datetime) -> Choice:
        """Returns the campaign's series. Those that another campaign treats are controls only if listed by name.

        Overlap is judged from `since` to the planned end, not to `as_of`, so the controls stay the same each morning.
        """
        treated = self._resolve(campaign.treated, "treated")
        asked = campaign.controls
        candidates = set(self._series) if asked == "auto" else self._resolve(asked, "controls")
        listed = candidates.intersection(map(self._source_spelling, asked)) if isinstance(asked, tuple) else set()
        if both := sorted(listed & treated):
            raise InputError(f"controls: {listing(map(repr, both))} is also treated. Take it out of one of the lists.")
        end = _end(campaign)
        affected = {
            name: other
            for name in sorted(candidates - treated)
            for other, first, last in self._treatments.get(name, ())
            if other != campaign.id and first <= end and last >= since
        }
        controls = candidates - treated - (affected.keys() - listed)
        warned = {name: other for name, other in affected.items() if name in listed}
        if isinstance(campaign.treated, tuple):
            listed |= treated.intersection(map(self._source_spelling, campaign.treated))
        return Choice(tuple(sorted(treated)), tuple(sorted(controls)), frozenset(listed), warned)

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


def is_pattern(name: str) -> bool:
    return any(mark in name for mark in "*?[")


def _end(treatment: Treatment) -> dt.datetime:
    return last_instant(treatment.end) if treatment.end else dt.datetime.max
