"""Reduces each period's units to a few rows with the same likelihood (Jungbacker and Koopman 2015).

With Q an orthonormal basis of a period's weighted columns, Q'y carries all that y says about the states, and the rest
of y informs only the noise's variance. The filter's cost then does not depend on the number of units.
"""

from dataclasses import dataclass

import numpy as np

from impact_ops.models.transfer.design_matrix import Design

ARMS = 2  # untreated rows, and treated rows
_NULL_DIRECTION = 1e-13  # of the largest eigenvalue


@dataclass(frozen=True, eq=False)
class Rows:
    """The collapsed observations. A slot is one basis vector of a period; those that are not `active` are padding."""

    basis: np.ndarray  # (periods, slots, units) Q'
    loading: np.ndarray  # (periods, slots, columns)
    value: np.ndarray  # (periods, slots)
    arm: np.ndarray  # (periods, slots)
    active: np.ndarray  # (periods, slots)
    root_weights: np.ndarray  # (periods, units); 0 where there is no response
    treated: np.ndarray  # (periods, units)
    remainder: np.ndarray  # (periods, units): the weighted response outside the basis

    @property
    def gram(self) -> np.ndarray:
        flat = self.loading.reshape(-1, self.loading.shape[2])
        return flat.T @ flat

    def cells(self, arm: int) -> np.ndarray:
        """Returns a mask (periods, units) of the arm's observed rows."""
        return (self.root_weights > 0) & (self.treated == bool(arm))

    def spare(self, arm: int) -> np.ndarray:
        """Returns the arm's residual degrees of freedom in each period."""
        return self.cells(arm).sum(axis=1) - (self.active & (self.arm == arm)).sum(axis=1)


def collapse(design: Design, weights: np.ndarray, treated: np.ndarray) -> Rows:
    """Returns the collapsed rows. `weights` (periods, units) covers the past, and is 0 where there is no response."""
    periods, units = weights.shape
    roots, matrix, treated = np.sqrt(weights), design.matrix[:periods], treated[:periods]
    response = design.response[:periods] * roots
    if design.has_unit_states:
        basis, loading = np.eye(units) * (roots > 0)[:, None], (matrix * roots[:, None]).transpose(0, 2, 1)
        return Rows(basis, loading, response, treated.astype(np.int64), roots > 0, roots, treated, 0 * response)
    bases, loadings, arms, actives = [], [], [], []
    for arm, width in enumerate((design.effects.start, len(design.columns))):
        weighted = matrix[:, :width] * (roots * (treated == bool(arm)))[:, None]
        sizes, directions = np.linalg.eigh(weighted @ weighted.transpose(0, 2, 1))
        active = sizes > _NULL_DIRECTION * sizes[:, -1:]
        used = active.any(axis=0)
        active, directions = active[:, used], directions[:, :, used].transpose(0, 2, 1)
        lengths = np.sqrt(np.where(active, sizes[:, used], 1.0))
        bases.append((directions * (active / lengths)[:, :, None]) @ weighted)
        loading = directions * (active * lengths)[:, :, None]
        loadings.append(np.pad(loading, ((0, 0), (0, 0), (0, len(design.columns) - width))))
        arms.append(np.full(active.shape, arm))
        actives.append(active)
    basis, loading, arm_of, active = (np.concatenate(parts, axis=1) for parts in (bases, loadings, arms, actives))
    value = (basis @ response[:, :, None])[:, :, 0]
    remainder = response - (value[:, None] @ basis)[:, 0]
    return Rows(basis, loading, value, arm_of, active, roots, treated, remainder)
