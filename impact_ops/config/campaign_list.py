"""Turns the entries of a project file or a table into the campaigns that are estimated, one for each result."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from impact_ops.config.campaign import MAX_ID_LENGTH, BadCampaign, Campaign, Treatment, treatment_of
from impact_ops.errors import InputError, suggestion

# What a further metric keeps of its campaign's settings is its dates, series and method. These belong to the main one.
_OF_THE_MAIN_METRIC = ("direction", "min_effect", "metric", "promise")


def parse_campaigns(entries: Sequence[Any], sources: Collection[str], place: str) -> list[Campaign | BadCampaign]:
    """Returns one result for each id, so that a bad entry spoils no other. Cells and further metrics get their own."""
    parsed = [one for index, entry in enumerate(entries) for one in _parse(entry, f"{place}[{index}]", sources)]
    counts = Counter(campaign.id for campaign in parsed)
    unique = {campaign.id: campaign for campaign in parsed}
    for name, campaign in unique.items():
        if counts[name] > 1:
            problem = f"{place}: {counts[name]} campaigns have the id {name!r}. Give each its own."
            unique[name] = BadCampaign(name, problem, treatment_of(campaign))
    return list(unique.values())


def _parse(entry: Any, place: str, sources: Collection[str]) -> Sequence[Campaign | BadCampaign]:
    if not isinstance(entry, Mapping):
        return [BadCampaign(place, f"{place}: a campaign needs the keys id, source, treated and start.")]
    try:
        if "part" in entry:
            raise InputError(f"{place}: unknown key 'part'. Remove it.")
        campaign = Campaign.parse(entry, place)
        for key, name in (("source", campaign.source), *(("also", name) for name in campaign.also)):
            if name not in sources:
                raise InputError(f"{place}.{key}: there is no source {name!r}. {suggestion(name, sources)}")
        if campaign.source in campaign.also:
            raise InputError(f"{place}.also: {campaign.source!r} is the campaign's own source. Take it out.")
        if not (campaign.cells or campaign.also):
            return [campaign]
        return [Campaign.parse(part, place) for cell in _cells(campaign) for part in _with_guardrails(cell)]
    except InputError as error:
        name = str(entry.get("id", ""))
        is_usable = 0 < len(name) <= MAX_ID_LENGTH and name.isprintable()
        return [BadCampaign(name if is_usable else place, str(error), _readable_treatment(entry))]


def _cells(campaign: Campaign) -> Iterator[dict[str, Any]]:
    """Yields the settings of each cell, or the campaign's own if it has none."""
    settings = campaign.settings()
    if not campaign.cells:
        yield settings
    for name, series in settings.get("cells", {}).items():
        own = {"id": f"{campaign.id}:{name}", "treated": series, "part": {"experiment": campaign.id, "cell": name}}
        yield settings | own | ({"cost": campaign.cost[name]} if isinstance(campaign.cost, dict) else {})


def _with_guardrails(main: dict[str, Any]) -> Iterator[dict[str, Any]]:
    yield main
    shared = {key: value for key, value in main.items() if key not in _OF_THE_MAIN_METRIC}
    part = {"experiment": main["id"], **main.get("part", {}), "guards": main["id"]}
    for source in main.get("also", ()):
        yield shared | {"id": f"{main['id']}:{source}", "source": source, "also": (), "part": part}


def _readable_treatment(entry: Mapping[str, Any]) -> Treatment | None:
    """Returns what a bad entry treats, as far as that can be read."""
    required = {key: entry[key] for key in ("source", "treated", "start", "end", "status") if key in entry}
    if isinstance(cells := entry.get("cells"), Mapping) and "treated" not in required:
        required["treated"] = [name for cell in cells.values() if isinstance(cell, list) for name in cell]
    for optional in (("starts", "cooldown"), ()):
        with suppress(InputError):
            return Treatment.parse(required | {key: entry[key] for key in optional if key in entry})
    return None
