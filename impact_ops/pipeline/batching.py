"""How a run's campaigns are shared out among tasks or processes."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from math import ceil
from typing import TypeVar

_Item = TypeVar("_Item")

# Each batch asks its source anew which series it has, and imports Great Expectations. Smaller batches keep more workers
# busy, and pay that more often.
_FEWEST_TO_READ = 500
# Each batch also parses all campaigns, so it takes at least this share. A smaller one keeps more workers busy.
_LEAST_SHARE = 1 / 8
_MOST_TO_READ = 2500  # Larger batches query a source less often, and take more memory.
_MOST_TOGETHER, _MOST_BYTES = 100, 8_000_000  # More at once save round trips, and take more memory.


def for_reading(sources: Mapping[str, str | None], workers: int, most: int) -> list[list[str]]:
    """Returns at most `most` batches to pull and validate, from each campaign's source. Few campaigns make one."""
    by_source = defaultdict(list)
    for campaign_id, source in sources.items():
        by_source[source].append(campaign_id)
    share = ceil(len(sources) * max(1 / workers, _LEAST_SHARE))
    size = max(min(max(share, _FEWEST_TO_READ), _MOST_TO_READ), ceil(len(sources) / most))
    batches = [batch for own in by_source.values() for batch in _consecutive(own, ceil(len(own) / size))]
    if len(batches) > most:  # there are more sources than tasks
        return _consecutive([name for batch in batches for name in batch], most)
    return batches


def for_fitting(campaigns: Sequence[str], most: int) -> list[list[str]]:
    """Returns at most `most` batches, filled round-robin, since neighbouring campaigns tend to be alike in cost."""
    return [list(campaigns[first::most]) for first in range(min(most, len(campaigns)))]


def is_slow(method: str | None, model: object) -> bool:
    """Returns whether a fit with these settings can take seconds: it uses Causal Transfer, or a model of its own."""
    return method == "transfer" or bool(model)


def by_size(items: Iterable[_Item], size: Callable[[_Item], int], most: int = _MOST_TOGETHER) -> Iterator[list[_Item]]:
    """Yields the items in lists that are worth one round trip to the store, and small enough to hold in memory."""
    together, total = [], 0
    for item in items:
        together.append(item)
        total += size(item)
        if len(together) == most or total >= _MOST_BYTES:
            yield together
            together, total = [], 0
    if together:
        yield together


def _consecutive(campaigns: list[str], count: int) -> list[list[str]]:
    """Returns even batches that keep neighbours together, since these tend to share their controls."""
    return [campaigns[len(campaigns) * at // count : len(campaigns) * (at + 1) // count] for at in range(count)]
