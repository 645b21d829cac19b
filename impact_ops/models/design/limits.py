"""Turns the limits of a design into constraints, or says which of them cannot be met."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from impact_ops.errors import InputError, listing, number_of, suggestion
from impact_ops.models.design.constraints import LIKE_SIZE, MOST_LOST, Constraints
from impact_ops.models.design.history import History
from impact_ops.models.design.score import known_mean, recent_periods
from impact_ops.models.design.search import can_be_met
from impact_ops.models.design.settings import DesignSettings

# A market needs values in this share of the history to be treated. A lower one admits newer markets, with less to
# learn from.
_LEAST_KNOWN = 0.3


@dataclass(frozen=True, eq=False)
class Limits:
    """The last three come from the ledger. They map a market to the reason, as the end of a sentence about it."""

    include: Sequence[Hashable] = ()
    exclude: Sequence[Hashable] = ()  # never treated, but controls
    buffer: Sequence[Hashable] = ()  # neither treated nor controls
    neighbours: Mapping[Hashable, Sequence[Hashable]] = field(default_factory=dict)  # see each other's ads
    busy: Mapping[Hashable, str] = field(default_factory=dict)  # neither treated nor controls
    reserved: Mapping[Hashable, str] = field(default_factory=dict)  # never treated
    spared: Mapping[Hashable, str] = field(default_factory=dict)  # treated only if included


def untreatable(history: History, limits: Limits, duration: int) -> dict[Hashable, str]:
    """Returns the markets that may not be treated, each with the reason."""
    return {
        **{name: why for name, why in limits.spared.items() if name not in limits.include},
        **_unfit(history, duration),
        **limits.reserved,
        **limits.busy,
        **dict.fromkeys(limits.buffer, "is in the buffer"),
        **dict.fromkeys(limits.exclude, "is excluded"),
    }


def constraints_of(history: History, limits: Limits, asked: DesignSettings) -> Constraints:
    """Returns constraints that some assignment meets."""
    names, duration = history.names, asked.duration
    if len(names) < 2:
        raise InputError("A design needs at least two markets: one to treat, and one to compare it with.")
    beside = [name for market, others in limits.neighbours.items() for name in (market, *others)]
    given = {"include": limits.include, "exclude": limits.exclude, "buffer": limits.buffer, "neighbours": beside}
    for key, listed in given.items():
        if unknown := [name for name in listed if name not in names]:
            raise InputError(f"{key}: there is no market {unknown[0]!r}. {suggestion(unknown[0], names)}")
    barred = untreatable(history, limits, duration)
    if refused := [name for name in limits.include if name in barred]:
        raise InputError(f"include: {refused[0]!r} {barred[refused[0]]}, so it cannot be treated. Leave it out.")
    if len(barred.keys() & set(names)) == len(names):
        counts = Counter(barred[name] for name in names).most_common(3)
        causes = "; ".join(f"{count:,} of which each {why}" for why, count in counts)
        raise InputError(f"No market is left to treat. There are {causes}.")

    def mask(chosen: Iterable[Hashable]) -> np.ndarray:
        wanted = set(chosen)
        return np.array([name in wanted for name in names])

    neighbours = np.zeros((len(names), len(names)), np.float32) if beside else None
    if neighbours is not None:
        for market, others in limits.neighbours.items():
            neighbours[names.index(market), mask(others)] = neighbours[mask(others), names.index(market)] = 1
    sizes, included = np.maximum(known_mean(history.volumes), 0.0), mask(limits.include)
    # Periods that most markets lack, or that an included one does, are lost whichever others are chosen.
    gaps = history.gaps[(history.gaps.mean(axis=1) < 0.5) & ~history.gaps[:, included].any(axis=1)]
    constraints = Constraints(
        shares=sizes / sizes.sum(),
        treatable=~mask(barred),
        included=included,
        comparable=~mask([*limits.buffer, *limits.busy]) & ~np.isnan(_recent(history, duration)).all(axis=0),
        neighbours=neighbours,
        gaps=gaps[gaps.any(axis=1)].T.astype(np.float32),
        periods=len(gaps),
        max_share=asked.max_share,
        cells=asked.cells,
    )
    if not can_be_met(constraints):
        raise InputError(_blame(constraints, names, limits))
    return constraints


def _recent(history: History, duration: int) -> np.ndarray:
    return history.values[-recent_periods(duration, history.whole.frequency.season) :]


def _unfit(history: History, duration: int) -> dict[Hashable, str]:
    """Returns the markets whose own history rules them out."""
    values, known = history.values, ~np.isnan(history.values)
    usual = known.mean(axis=1) >= 0.5
    usual = usual if usual.any() else known.any(axis=1)
    last = np.flatnonzero(usual)[-max(duration // 2, 2) :]
    spread = known_mean((values - known_mean(values)) ** 2)
    reasons = {
        "has too little history": known[usual].mean(axis=0) < _LEAST_KNOWN,
        "has no recent values": ~(values[last] > 0).any(axis=0) & ~(known_mean(values) <= 0),
        "does not vary": spread <= (1e-9 * known_mean(values)) ** 2,
        "is zero or negative on average": (known_mean(values) <= 0) & known.any(axis=0),
    }
    # The first reason that holds is the one that is kept.
    return {history.names[at]: why for why, marked in reversed(reasons.items()) for at in np.flatnonzero(marked)}


def _blame(constraints: Constraints, names: Sequence[Hashable], limits: Limits) -> str:
    """Returns the refusal, which names a limit without which the others could be met."""
    shares, treatable, cap = constraints.shares, constraints.treatable, constraints.max_share
    if (taken := shares[constraints.included].sum()) > cap:
        return (
            f"include and max_share conflict: the share of {listing(limits.include)} is {taken:.1%}, and at most "
            f"{cap:.1%} may be treated. Include fewer markets, or raise max_share."
        )
    smallest = int(np.where(treatable, shares, np.inf).argmin())
    if shares[smallest] > cap:
        others = " Smaller ones are ruled out by exclude or another limit." if shares.min() <= cap else ""
        return (
            f"max_share is {cap:.1%}, but the smallest market that can be treated, {names[smallest]!r}, has "
            f"{shares[smallest]:.1%}.{others} Raise max_share."
        )
    if constraints.neighbours is not None and can_be_met(replace(constraints, neighbours=None)):
        return "neighbours leave no control, or no cells that are apart. Name fewer of them."
    if can_be_met(replace(constraints, gaps=constraints.gaps[:, :0])):
        return (
            f"The markets that fit the limits lack values in over {MOST_LOST:.0%} of the periods. Fill their gaps, "
            "shorten the history, or raise max_share."
        )
    if constraints.cells > 1 and can_be_met(replace(constraints, cells=1)):
        free = "the markets of include and the others" if limits.include else number_of(treatable.sum(), "market")
        return (
            f"cells: within a max_share of {cap:.1%}, {free} make no {constraints.cells} cells of which the smallest "
            f"has {LIKE_SIZE:.0%} of the largest one's volume. Ask for fewer cells, or raise max_share."
        )
    causes = [key for key in ("include", "buffer") if getattr(limits, key)] + ["other campaigns"] * bool(limits.busy)
    return f"No market is left as a control, because of {' and '.join(causes) or 'gaps in the data'}. Free one."
