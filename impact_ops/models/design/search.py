"""Draws sets of markets at random, and improves the best of them by exchanging one market at a time."""

from collections.abc import Callable

import numpy as np

from impact_ops.models.design.constraints import Constraints
from impact_ops.models.design.score import Score

_STRATA = 4
_RANDOM_SHARE = 0.2  # of the sets that a search scores; the others are exchanges
_MOVES = 100  # the exchanges that are tried on a set at each step
_BATCH = 2000  # More sets at once are faster, and take more memory.


def stratified_sets(constraints: Constraints, count: int, rng: np.random.Generator) -> np.ndarray:
    """Returns those of `count` random assignments that are allowed. Each draws evenly from the quartiles of size."""
    shares, cells = constraints.shares, constraints.cells
    free = np.flatnonzero(constraints.treatable & ~constraints.included)
    keys = np.empty((count, len(free)))
    for stratum in np.array_split(np.argsort(shares[free], kind="stable"), _STRATA):
        ranks = rng.random((count, len(stratum))).argsort(axis=1)
        keys[:, stratum] = (ranks + rng.random(ranks.shape)) / max(len(stratum), 1)
    included = rng.permuted(np.tile(np.flatnonzero(constraints.included), (count, 1)), axis=1)
    order = np.hstack([included, free[keys.argsort(axis=1)]])
    # Some sets stop early, which is the only way to meet the limits where markets are few or have many neighbours.
    caps = constraints.max_share * np.where(rng.random(count) < 0.8, 1.0, rng.random(count)) + 1e-12
    assignments, sizes, rows = np.zeros((count, len(shares)), np.int8), np.zeros((count, cells)), np.arange(count)
    for markets in order.T:
        cell, share = sizes.argmin(axis=1), shares[markets]
        fits = (sizes.sum(axis=1) + share <= caps) & (sizes[rows, cell] + share <= 1.1 * caps / cells)
        fits |= constraints.included[markets]
        sizes[rows, cell] += fits * share
        assignments[rows, markets] = fits * (cell + 1)
    return assignments[constraints.allows(assignments)]


def random_sets(constraints: Constraints, count: int, rng: np.random.Generator) -> np.ndarray:
    """Returns up to `count` different stratified random assignments. They nearly fill the share, if enough do."""
    drawn = np.vstack([stratified_sets(constraints, _BATCH, rng) for _ in range(2)] + [_known_sets(constraints)])
    shares = (drawn > 0) @ constraints.shares
    return _best_distinct(drawn, 1.0 * (shares < 0.85 * shares.max()), count)


def can_be_met(constraints: Constraints) -> bool:
    return len(_known_sets(constraints)) > 0


def _known_sets(constraints: Constraints) -> np.ndarray:
    """Returns the same random assignments each time, so that a search finds some whenever `can_be_met` did."""
    return stratified_sets(constraints, 2 * _BATCH, np.random.default_rng(0))


def search(
    score: Score,
    constraints: Constraints,
    sets: int,
    count: int,
    rng: np.random.Generator,
    progress: Callable[[int], object] = lambda scored: None,
) -> np.ndarray:
    """Returns up to `count` different assignments, the best first, after trying about `sets` of them.

    Each comes from a local search of its own, so that they are real alternatives. `progress` gets the number tried.
    """
    tried, starts = 0, np.zeros((0, len(constraints.shares)), np.int8)
    while tried < _RANDOM_SHARE * sets:
        drawn = np.vstack([starts, stratified_sets(constraints, _BATCH, rng)])
        starts, tried = _best_distinct(drawn, score(drawn), count), tried + _BATCH
        progress(tried)
    if not len(starts):
        starts = _known_sets(constraints)[:count]
    chains, scores, rows = starts.copy(), score(starts), np.arange(len(starts))
    while len(chains) and tried < sets:
        moved = _exchanged(np.repeat(chains, _MOVES, axis=0), constraints, rng)
        results = np.where(constraints.allows(moved), score(moved), np.inf).reshape(len(chains), _MOVES)
        best = rows * _MOVES + results.argmin(axis=1)
        better = results.flat[best] < scores
        chains[better], scores[better] = moved[best[better]], results.flat[best[better]]
        tried += count * _MOVES
        progress(min(tried, sets))
    # Where markets are few, several searches end in the same set, and their starts fill the list.
    found = np.vstack([chains, starts])
    return _best_distinct(found, score(found), count)


def _exchanged(assignments: np.ndarray, constraints: Constraints, rng: np.random.Generator) -> np.ndarray:
    """Returns the assignments with one market added to a cell, one taken out, both, or two cells' markets swapped."""
    rows, movable = np.arange(len(assignments)), constraints.treatable & ~constraints.included
    if not movable.any():
        return assignments
    entering = rng.choice(np.flatnonzero(movable), len(rows))
    leaving = (rng.random(assignments.shape, np.float32) * (assignments > 0)).argmax(axis=1)
    cell, kind = assignments[rows, leaving], rng.random(len(rows))
    leaves, enters = movable[leaving] & (kind < 0.85), kind > 0.15
    assignments[rows[leaves], leaving[leaves]] = np.where(enters, assignments[rows, entering], 0)[leaves]
    assignments[rows[enters], entering[enters]] = cell[enters]
    return assignments


def _best_distinct(assignments: np.ndarray, scores: np.ndarray, count: int) -> np.ndarray:
    """Returns the best `count`. Assignments that differ only in the numbers of their cells are the same."""
    chosen: dict[frozenset[bytes], int] = {}
    for row in np.argsort(scores, kind="stable"):
        cells = (np.flatnonzero(assignments[row] == cell).tobytes() for cell in range(1, assignments[row].max() + 1))
        chosen.setdefault(frozenset(cells), row)
        if len(chosen) == count:
            break
    return assignments[list(chosen.values())]
