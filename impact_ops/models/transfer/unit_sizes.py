"""Warns where a panel's units differ in size and no covariate says so: the model then takes their sizes for noise."""

import numpy as np
import pandas as pd

from impact_ops.models.findings import Finding
from impact_ops.models.transfer.panel import Panel

# The factor by which a covariate would have to shrink the noise. A lower one warns of smaller gains too.
_NOTABLE_GAIN = 2.0


def check_sizes(panel: Panel) -> list[Finding]:
    """Returns a warning if there are no covariates, and the units' own levels would explain most of their spread."""
    if panel.covariates:
        return []
    untreated = pd.DataFrame(np.where(panel.treated, np.nan, panel.response))
    spread = untreated.sub(untreated.mean(axis=1), axis=0).loc[:, untreated.count() > 1]
    total, within = (spread**2).sum().sum(), ((spread - spread.mean()) ** 2).sum().sum()
    if total <= _NOTABLE_GAIN**2 * within:
        return []
    message = (
        "The units differ in size, and without covariates those differences count as noise, which widens the "
        "intervals. Add a column with each unit's mean response before the treatment, and name it in covariates."
    )
    return [Finding("no_covariates", "warning", message)]
