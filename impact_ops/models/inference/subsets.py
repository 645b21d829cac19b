"""The counterfactual of a response in which not all the treated series count in every period.

A series does not count before its own start, or while it is left out. Those periods take their draws from a fit to the
other series alone.
"""

import numpy as np

from impact_ops.errors import InputError
from impact_ops.models.data.faults import runs
from impact_ops.models.inference.coupling import ranks
from impact_ops.models.method import Method


def counterfactual_paths(method: Method, widening: float) -> np.ndarray:
    """Returns draws (periods since the start, draws) in the data's units. They are NaN where no fit is possible."""
    whole, subsets = method.in_data_units(method.counterfactual(), widening), method.study.subsets()
    if not subsets:
        return whole
    pieces = [(whole, ~np.any([periods for _, periods in subsets], axis=0))]
    for members, periods in subsets:
        try:
            part = method.restricted_to(members)
            pieces.append((part.in_data_units(part.counterfactual(), widening), periods))
        except InputError:  # these series alone may be constant
            pieces.append((np.full(whole.shape, np.nan), periods))
    joined = np.empty(whole.shape)
    for first, stop, piece in sorted((*run, at) for at, (_, periods) in enumerate(pieces) for run in runs(periods)):
        paths = pieces[piece][0]
        # Errors last, so a path that has run high so far is continued by one of the next fit's that has run high.
        order = np.argsort(np.nansum(paths[:first], axis=0))[ranks(np.nansum(joined[:first], axis=0))]
        joined[first:stop] = paths[first:stop, order]
    return joined
