"""A state-space model as one joint Gaussian over all states and rows: slow, and plainly right."""

import numpy as np


def joint_gaussian(transition, steps, period, loadings, noise, values):
    """The log-likelihood, and the states' posterior mean (periods, states) and covariance.

    `steps` (periods, states) holds the variances of what is added in each period, beginning from zero. Row r lies in
    `period[r]`, and has `loadings[r]` and the variance `noise[r]`.
    """
    periods, states = steps.shape
    spread = np.zeros((periods, states, periods, states))
    for later in range(periods):
        for earlier in range(later + 1):
            spread[later, :, earlier] = np.linalg.matrix_power(transition, later - earlier)
    spread = spread.reshape(steps.size, steps.size)
    prior = spread * steps.ravel() @ spread.T
    design = np.zeros((len(values), periods, states))
    design[np.arange(len(values)), period] = loadings
    design = design.reshape(len(values), -1)
    marginal = design @ prior @ design.T + np.diag(noise)
    gain = np.linalg.solve(marginal, design @ prior).T
    height = -(np.linalg.slogdet(2 * np.pi * marginal)[1] + values @ np.linalg.solve(marginal, values)) / 2
    return height, (gain @ values).reshape(steps.shape), prior - gain @ design @ prior
