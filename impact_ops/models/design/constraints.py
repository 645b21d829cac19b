"""Which assignments of markets to cells are allowed.

An assignment is a row with a number for each market: 0 if it is not treated, and else its cell, counted from 1.
"""

from dataclasses import dataclass

import numpy as np

# The smallest cell has at least this share of the largest one's volume. A higher one compares cells better, and leaves
# fewer sets to choose from.
LIKE_SIZE = 0.8
# A gap in one treated market voids that period's total. A set may lose this share of the periods, which is a little
# less than a run tolerates by default.
MOST_LOST = 0.2


@dataclass(frozen=True, eq=False)
class Constraints:
    """The arrays have an entry for each market."""

    shares: np.ndarray  # of the whole market's volume
    treatable: np.ndarray
    included: np.ndarray
    comparable: np.ndarray  # may be a control
    neighbours: np.ndarray | None  # (markets, markets) which see each other's ads
    gaps: np.ndarray  # (markets, periods with a gap) 1 where the market has no value
    periods: int  # with a gap or without
    max_share: float
    cells: int

    def controls(self, assignments: np.ndarray) -> np.ndarray:
        """Returns which markets are the controls of each assignment."""
        treated = assignments > 0
        return self.comparable & ~treated & ~self.beside(treated)

    def allows(self, assignments: np.ndarray) -> np.ndarray:
        """Returns which assignments keep to the largest share, have cells of like size, few gaps, and a control."""
        members = [assignments == cell for cell in range(1, self.cells + 1)]
        sizes = np.array([cell @ self.shares for cell in members])
        allowed = (sizes.sum(axis=0) <= self.max_share + 1e-12) & self.controls(assignments).any(axis=1)
        allowed &= (sizes.min(axis=0) > 0) & (sizes.min(axis=0) >= LIKE_SIZE * sizes.max(axis=0))
        if self.neighbours is not None:
            for cell in members[1:]:
                allowed &= ~(self.beside(cell) & (assignments > 0) & ~cell).any(axis=1)
        if self.gaps.shape[1] > MOST_LOST * self.periods:
            for cell in members:
                allowed &= (cell.astype(np.float32) @ self.gaps > 0).sum(axis=1) <= MOST_LOST * self.periods
        return allowed

    def beside(self, treated: np.ndarray) -> np.ndarray:
        """Returns which markets are neighbours of a treated one."""
        if self.neighbours is None:
            return np.zeros(treated.shape, bool)
        return treated.astype(np.float32) @ self.neighbours > 0
