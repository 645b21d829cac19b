"""A linear Gaussian state-space system with a sparse transition, in which each move updates one state."""

from typing import NamedTuple

import numpy as np


class System(NamedTuple):
    """y[t] = loading[t] · state + noise, for n periods and d states.

    Between t and t + 1 the moves are made in order and in place. Move j replaces state[target[t, j]] by
    Σ weight[e] · state[source[e]] over e in range(span[j], span[j + 1]), or keeps it if that range is empty, and
    adds a shock. A target of −1 skips the move. So a period costs the entries that are not zero, whatever the model.
    Weights and variances are given as row numbers of a table of values, which the parameters determine.
    """

    loading: np.ndarray  # (n, d)
    noise: int  # the row of the table of values that holds the noise variance
    noise_scale: np.ndarray  # (n,) multiplies it
    target: np.ndarray  # (n, moves)
    source: np.ndarray  # (entries,)
    span: np.ndarray  # (moves + 1,)
    weight: np.ndarray  # (entries,) the rows that hold the transition coefficients
    shock: np.ndarray  # (moves,) the rows that hold the shocks' variances
    initial_mean: np.ndarray  # (d,) the means themselves
    initial_variance: np.ndarray  # (d,) the rows that hold the variances
