"""The parts of the model, one a file.

Each has `add(blueprint)`, which reads `blueprint.inputs.model` and adds nothing unless that asks for it. Every file
here is found by itself.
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
