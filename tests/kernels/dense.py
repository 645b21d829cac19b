"""A textbook twin of the filter: the joint Gaussian of all states and observations, as one dense matrix."""

import numpy as np
import pandas as pd
from scipy.linalg import block_diag

from impact_ops.models.bsts.components import assemble
from impact_ops.models.bsts.presets import settle
from impact_ops.models.data.from_frame import lay_out
from impact_ops.models.settings.bsts import Model

PERIODS, FUTURE = 29, 4
GAPS = [3, 8, 9, 10, 28]
EVERY_COMPONENT = {
    "preset": "r",
    "trend": "semilocal",
    "seasons": [{"period": 4, "duration": 2}, {"period": 9.5, "harmonics": 1, "drift": True}],
    "ar": True,
    "dynamic_controls": ["a"],
}


def blueprint_with_every_component():
    frame = pd.DataFrame(np.random.default_rng(1).normal(size=(PERIODS + FUTURE, 4)).cumsum(0), columns=list("yabc"))
    frame.loc[GAPS, "y"] = np.nan
    study = lay_out(frame, "y", PERIODS)
    return assemble(settle(study, Model.parse(EVERY_COMPONENT), len(frame))[0])


def some_parameters(blueprint):
    """Eight sets (8, k), and the same by name."""
    table = np.random.default_rng(2).uniform(0.1, 0.7, size=(8, len(blueprint.parameters)))
    return table, [dict(zip([p.name for p in blueprint.parameters], row, strict=True)) for row in table]


def joint(inputs, p, periods):
    """The mean (parts, periods) and covariance (parts, periods)² of the trend, season, cycle, AR and dynamic part."""
    rho, phi, angle = p["rho"], p["phi"], 2 * np.pi / 9.5
    turn = [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]
    shift = np.vstack([-np.ones(3), np.eye(3)[:2]])
    size = 10
    # Every state as a linear function of independent standard normals.
    state = np.zeros((size, size * periods))
    state[:, :size] = np.diag([1, 1, 1, 1, 1, 1, 1, 1, p["sigma_ar"], 1])
    parts = np.zeros((5, periods, size * periods))
    for t in range(periods):
        parts[:, t] = state[0], state[3], state[6], state[8], state[9] * inputs.controls[t, 0]
        changes = t % 2 == 1
        trend = [[1, 1, 0], [0, rho, 1 - rho], [0, 0, 1]]
        state = block_diag(trend, shift if changes else np.eye(3), turn, phi, 1) @ state
        if t + 1 < periods:
            season, cycle = p["sigma_season_4x2"] * changes, p["sigma_cycle_9.5"]
            sds = [p["sigma_level"], p["sigma_slope"], 0, season, 0, 0, cycle, cycle]
            sds += [p["sigma_ar"] * np.sqrt(1 - phi**2), p["sigma_coefficient[a]"]]
            state[:, size * (t + 1) : size * (t + 2)] = np.diag(sds)
    mean = np.zeros((5, periods))
    mean[0] = inputs.response[0]
    return mean, np.einsum("atk,bsk->atbs", parts, parts)


def response_moments(inputs, p, periods):
    mean, covariance = joint(inputs, p, periods)
    return mean.sum(0), covariance.sum(axis=(0, 2)) + p["sigma_obs"] ** 2 * np.eye(periods)
