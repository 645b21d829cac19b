"""What a campaign caused, with alerts that can be looked at every morning."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from impact_ops.errors import InputError

if TYPE_CHECKING:
    from impact_ops.api import estimate_impact, estimate_transfer
    from impact_ops.models.design.experiment import design_experiment
    from impact_ops.models.design.power import plan_campaign, rank_markets
    from impact_ops.models.settings.bsts import Model

__all__ = [
    "InputError",
    "Model",
    "design_experiment",
    "estimate_impact",
    "estimate_transfer",
    "plan_campaign",
    "rank_markets",
]

# Imported on first use, so that parsing a DAG file or printing help loads neither pandas nor numba.
_HOMES = {
    "Model": "impact_ops.models.settings.bsts",
    "design_experiment": "impact_ops.models.design.experiment",
    "estimate_impact": "impact_ops.api",
    "estimate_transfer": "impact_ops.api",
    "plan_campaign": "impact_ops.models.design.power",
    "rank_markets": "impact_ops.models.design.power",
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("impact-ops")
    if name in _HOMES:
        return getattr(import_module(_HOMES[name]), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
