"""Refuses a model whose effect the data cannot tell from something else."""

import numpy as np

from impact_ops.errors import InputError, listing
from impact_ops.models.findings import Finding
from impact_ops.models.transfer.design_matrix import Design
from impact_ops.models.transfer.panel import Panel

_COLLINEAR = 1e-9  # the share of a column's squares that the columns before it leave unexplained
_SPARE_ROWS = 3


def require_contrast(panel: Panel) -> list[Finding]:
    """Returns a warning if no period has both arms, and raises an InputError if no effect can be identified at all."""
    seen, treated = panel.seen, panel.treated
    if not (seen & treated).any():
        raise InputError("Nobody is treated in any row with a response, so there is no effect to learn from.")
    if not (seen & ~treated).any() and np.ptp(panel.dose[seen]) == 0:
        raise InputError(
            "Everybody is treated in every row, so the effect cannot be told from the level. "
            "Add untreated units, or periods from before the treatment."
        )
    observed = panel.response[seen]
    if np.ptp(observed) <= 1e-9 * np.abs(observed).max():
        raise InputError(f"The response does not vary (it stays at {observed[0]:g}). Use another metric.")
    doses = np.ma.masked_array(panel.dose, ~seen)
    if (doses.max(axis=1) > doses.min(axis=1)).any():
        return []
    message = (
        "No period has both treated and untreated units, so the effect rests on the assumption that the untreated "
        "part would have gone on as before."
    )
    return [Finding("concurrent_controls", "warning", message)]


def require_independent_columns(design: Design, gram: np.ndarray, rows: int) -> None:
    """Raises an InputError if a shared column is zero or collinear with earlier ones.

    `gram` is X'WX over all rows. A unit's own columns overlap with the shared ones, which does no harm.
    """
    shared = [place for place, column in enumerate(design.columns) if column.unit is None]
    if rows < len(shared) + _SPARE_ROWS:
        raise InputError(f"{rows} rows are too few for {len(shared)} coefficients. Add data, or use fewer terms.")
    for place in shared:
        name, squares = design.columns[place].name, gram[place, place]
        if squares == 0:
            rows_meant = "treated row" if design.columns[place].is_effect else "row"
            raise InputError(f"{name!r} is zero in every {rows_meant}, so nothing can be learnt of it. Leave it out.")
        solution = np.linalg.lstsq(gram[:place, :place], gram[:place, place], rcond=1e-13)[0]
        if squares - solution @ gram[:place, place] > _COLLINEAR * squares:
            continue
        others = [design.columns[other] for other in np.flatnonzero(np.abs(solution) > 1e-6 * np.abs(solution).max())]
        if any(column.unit is not None for column in others):
            raise InputError(
                f"{name!r} cannot be told from the units' own coefficients. Unit-specific terms need periods from "
                "before the treatment: add some, or remove unit_specific."
            )
        raise InputError(
            f"{name!r} is collinear with {listing(repr(column.name) for column in others)}, so their coefficients "
            "cannot be told apart. Leave one out, or add units in which they differ."
        )
