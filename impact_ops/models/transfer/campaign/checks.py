"""The checks that only Causal Transfer makes: whether the untreated units can stand in for the treated ones."""

from collections.abc import Iterator

import numpy as np

from impact_ops.errors import listing
from impact_ops.models.findings import Finding
from impact_ops.models.transfer.campaign.units import UnitPanel

# Fewer untreated units than this give a warning. A higher limit flags more fragile estimates, and more sound ones.
_FEW_CONTROLS = 3
# A treated unit this many times larger or smaller than every control is unlike them. A lower factor warns of milder
# extrapolation.
_OUT_OF_RANGE = 3.0
# Controls that vary this many times as much as before give a warning. A lower ratio finds more spillovers, and more
# chance.
_NOTABLE_SD_RATIO = 2.0


def check_units(panel: UnitPanel) -> Iterator[Finding]:
    """Yields warnings if the untreated units are few, or all far in size from the treated ones."""
    sizes = np.abs(panel.usual[panel.reference]).mean(axis=0)
    controls = sizes[~panel.treated]
    if len(controls) < _FEW_CONTROLS:
        message = f"With {len(controls)} untreated series, a change in one of them passes for an effect. Add controls."
        yield Finding("few_controls", "warning", message, len(controls))
    unlike = panel.treated & ((sizes > _OUT_OF_RANGE * controls.max()) | (sizes < controls.min() / _OUT_OF_RANGE))
    if sizes[unlike].sum() > sizes[panel.treated].sum() / 2:
        message = f"No untreated series is near the size of {listing(panel.units[unlike])}. Compare with method: bsts."
        yield Finding("unlike_sizes", "warning", message)


def check_control_variance(sd_ratio: float) -> Iterator[Finding]:
    """Yields a warning if `sd_ratio`, the total's sd over what the pre-period alone would give, is large."""
    if sd_ratio >= _NOTABLE_SD_RATIO:
        message = (
            f"The untreated series vary more than before the start, so intervals are {sd_ratio:.1f} times as wide. "
            "Check whether some of them were affected too."
        )
        yield Finding("control_unrest", "warning", message, sd_ratio)
