"""Trigonometric seasons, for long or fractional periods: sines and cosines whose amplitudes may drift."""

import numpy as np

from impact_ops.models.bsts.blueprint import Blueprint
from impact_ops.models.bsts.priors import inverse_gamma, log_normal_around, sd_prior


def add(blueprint: Blueprint) -> None:
    inputs = blueprint.inputs
    for season in inputs.model.seasons or ():
        if season.harmonics is None:
            continue
        period, unit = season.period * season.duration, inputs.scale.unit
        name = f"cycle_{period:g}"
        angles = 2 * np.pi * np.arange(inputs.periods) / period
        waves = [
            wave(harmonic * angles)
            for harmonic in range(1, season.harmonics + 1)
            for wave in (np.cos, np.sin)[: 1 if 2 * harmonic == period else 2]
        ]
        variance = (season.initial_sd / unit) ** 2 if season.initial_sd else 1.0
        blueprint.description.append(f"cycle of {period:g} with {season.harmonics} harmonics")
        if not season.drift and season.drift_sd is None:
            for wave in waves:
                blueprint.column(name, wave, variance)
            continue
        default = (
            inverse_gamma(0.01, 0.01, 1.0)
            if inputs.like_r
            else log_normal_around(0.3 * inputs.noise_level / period**0.5)
        )
        shock, initial = (
            blueprint.variance(f"sigma_{name}", sd_prior(season.drift_sd, unit, default)),
            blueprint.value(variance),
        )
        for wave in waves:
            blueprint.move(blueprint.state(name, wave, initial), shock)
