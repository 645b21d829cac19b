"""The components of the model, one in each file.

Each has `add(blueprint)`, which adds nothing unless `blueprint.inputs.model` asks for it. Every module in this package
is imported and called, so a new one needs no registration.
"""

import pkgutil
from importlib import import_module

from impact_ops.models.bsts.blueprint import Blueprint
from impact_ops.models.bsts.inputs import Inputs

_COMPONENTS = [import_module(f"{__name__}.{name}") for name in sorted(m.name for m in pkgutil.iter_modules(__path__))]


def assemble(inputs: Inputs) -> Blueprint:
    blueprint = Blueprint(inputs)
    for component in _COMPONENTS:
        component.add(blueprint)
    return blueprint
