"""The long upper tail of a rough forecast.

Where totals are off by a third or more, real errors are ratios: three times the forecast is about as common as a third
of it. Draws that are symmetric, or symmetric in their square roots, would take such a total for a lift.
"""

import numpy as np

from impact_ops.models.method import Method

# The tail begins to grow once a total's sd is the first share of its mean, and stops at the second. Lower limits guard
# smoother series too, and cost them power.
_ROUGH = (0.15, 0.4)
# What a draw lies more than one sd above the mean grows by at most this share. More makes fewer false lifts, and finds
# fewer true ones.
_UPPER_TAIL = 0.8


def lacks_upper_tail(method: Method) -> bool:
    """Returns whether the method's draws are amounts that need the tail. Those of a logarithm have it already."""
    return bool(method.calibrates and method.scale and method.scale.nonnegative and method.scale.transform != "log")


def lengthen_upper_tail(paths: np.ndarray, seen: np.ndarray) -> None:
    """Changes `paths` (periods, draws) so that rough running totals reach higher. Means stay.

    `seen` marks the periods that count. No period's draws depend on a later period.
    """
    if _is_close(paths[seen]):
        return
    total, added = np.zeros(paths.shape[1]), np.zeros(paths.shape[1])
    for period in np.flatnonzero(seen):
        total += paths[period]
        unit = max(float(np.abs(total).max()), 1e-300)  # squares of the data's own units could overflow
        scaled = total / unit
        mean = scaled.mean()
        sd = np.sqrt(max(scaled @ scaled / len(scaled) - mean**2, 0.0))
        if sd <= _ROUGH[0] * mean and not added.any():
            continue
        share = np.interp(sd / max(mean, 1e-9), _ROUGH, (0.0, _UPPER_TAIL))
        excess, positive = share * np.maximum(scaled - mean - sd, 0.0), np.maximum(scaled, 0.0)
        # The mean is taken back in proportion, so that no total falls below zero by it.
        wanted = unit * (excess - excess.mean() * positive / max(positive.mean(), 1e-300))
        paths[period] += wanted - added
        added = wanted


def _is_close(paths: np.ndarray) -> bool:
    """Returns whether no single period is rough, in which case no total is. It may overwrite `paths`."""
    means = paths.mean(axis=1, keepdims=True)
    if not (means > 0).all():
        return False
    paths /= means
    return bool((np.einsum("ij,ij->i", paths, paths) / paths.shape[1] - 1 <= _ROUGH[0] ** 2).all())
