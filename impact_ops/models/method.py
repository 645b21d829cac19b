"""The interface that every method implements, and the methods by name.

Importing this loads no numerical library, so that a project file can be checked without one.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING

from impact_ops.errors import InputError, suggestion
from impact_ops.models.findings import Finding
from impact_ops.models.settings.analysis import AnalysisSettings

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd

    from impact_ops.models.data.controls import Controls
    from impact_ops.models.data.scale import Scale
    from impact_ops.models.data.study import Study
    from impact_ops.models.inference.convergence import Convergence
    from impact_ops.models.inference.effects import Effects
    from impact_ops.models.inference.placebos import Placebos

# A method is given as "module:class", and is imported when it is first used.
METHODS: dict[str, str | type[Method]] = {
    "bsts": "impact_ops.models.bsts.method:StructuralTimeSeries",
    "synthetic": "impact_ops.models.synthetic.method:RidgeSynthetic",
    "transfer": "impact_ops.models.transfer.campaign.method:CausalTransfer",
}


class Method(ABC):
    """A method fitted to one study. Constructing it fits the pre-period.

    A subclass must implement `counterfactual` and `null_paths`. All else has a default. Both return new arrays, which
    the caller overwrites.
    """

    description = ""  # what was fitted, in words
    scale: Scale | None = None  # the scale of the paths, if it is not the data's own
    convergence: Convergence | None = None  # of the parameters, if Markov chains drew them
    chains = 0  # the Markov chains that the counterfactual's draws come from, one after the other
    calibrates = True  # whether the backtests and the placebos may change the width of the intervals
    heavy_tails = False  # whether `in_data_units` gives the paths the tails of Student's t
    has_synthetic_backtests = False  # whether the synthetic control's many backtests speak for this method
    single_look = False  # whether the final interval ignores the earlier looks, as it does in R
    most_folds = 8  # of its own backtests; more measure the errors better, and cost time
    averages_ratios = False  # whether the relative effect is the mean of the draws' ratios, as it is in R
    fewest_periods = 8  # that a backtest must be able to learn from

    def __init__(self, study: Study, settings: AnalysisSettings, horizon: int) -> None:
        """`horizon` is the most periods, from the start on, that `null_paths` will be asked for.

        A method that cannot judge some period replaces `self.study` with a copy in which that period is missing.
        """
        self.study, self.settings = study, settings
        self._placebos: dict[int, Placebos | None] = {}
        self._horizon = horizon
        self._simulated: np.ndarray | None = None

    @abstractmethod
    def counterfactual(self) -> np.ndarray:
        """Returns draws (periods since the start, draws) of what the response would have been without the campaign.

        A period's draws may depend on the controls up to that period, but on nothing later.
        """

    @abstractmethod
    def null_paths(self, periods: int, count: int, seed: int) -> np.ndarray:
        """Returns simulated responses (periods, count) of a campaign that does nothing, from the pre-period alone.

        A longer simulation must begin with exactly the shorter one, so that a new row moves no earlier boundary.
        """

    def shared_null_paths(self, periods: int, count: int) -> np.ndarray:
        """Returns `null_paths` for the analysis's own seed. The backtests and the boundary share one simulation."""
        if self._simulated is None or len(self._simulated) < periods or self._simulated.shape[1] != count:
            self._simulated = self.null_paths(max(periods, self._horizon), count, self.settings.seed)
        return self._simulated[:periods].copy()

    def backtest_paths(self, origins: Sequence[int], length: int, draws: int) -> Iterator[np.ndarray]:
        """Yields, for each origin, forecasts (length, draws) in the data's units from a fit to earlier periods."""
        import numpy as np

        settings = self.settings.model_copy(update={"draws": draws})
        for origin in origins:
            try:
                study = self.study.placebo(origin, length)
                known = study.observed[:origin][~np.isnan(study.observed[:origin])]
                is_usable = len(known) > 4 and np.ptp(known) > 1e-9 * np.abs(known).max()
                earlier = type(self)(study, settings, length) if is_usable else None
            except InputError:  # so early in the history, no control may have begun yet
                earlier = None
            yield earlier.in_data_units(earlier.counterfactual()) if earlier else np.full((length, draws), np.nan)

    def restricted_to(self, members: np.ndarray) -> Method:
        """Returns a fit to the total of only these treated series, for the periods in which the others do not count."""
        return type(self)(self.study.restricted_to(members), self.settings, self.study.elapsed)

    def in_data_units(self, paths: np.ndarray, widening: float = 1.0) -> np.ndarray:
        """Returns `paths` in the data's units, with each period's draws stretched about their mean by `widening`."""
        from impact_ops.models.data.scale import IDENTITY
        from impact_ops.models.inference.intervals import tail_factors

        scale = self.scale or IDENTITY
        paths = scale.to_data(paths)
        if self.heavy_tails:
            return scale.stretched(paths, widening * tail_factors(paths.shape[1]))
        return paths if widening == 1 else scale.stretched(paths, widening)

    def placebos(self, length: int | None = None) -> Placebos | None:
        """Returns the synthetic control's errors for campaigns of this length, or None if the controls allow none."""
        from impact_ops.models.inference.folds import LENGTH_WITHOUT_END
        from impact_ops.models.inference.placebos import placebos_of

        length = length or self.study.planned or LENGTH_WITHOUT_END
        if length not in self._placebos:
            self._placebos[length] = placebos_of(self.study, *self.controls, length)
        return self._placebos[length]

    def disagreement(self) -> np.ndarray | float:
        """Returns by period the gap between two estimates that `counterfactual` averages, as a fraction of it."""
        return 0.0

    def final_fit(self) -> Method | None:
        """Returns a fit that has also read the campaign's periods. It decides the final result, but no signal."""
        return None

    def standardised_controls(self) -> tuple[Controls, int] | None:
        """Returns the controls as they were fitted and the length of their season, for the placebo checks."""
        return None

    @cached_property
    def controls(self) -> tuple[Controls, int]:
        """The result of `standardised_controls`, or else the usable controls and the frequency's season."""
        from impact_ops.models.data.controls import plain_controls

        return self.standardised_controls() or plain_controls(self.study)

    def findings(self) -> Sequence[Finding]:
        """Returns the results of the checks that only this method can make."""
        return ()

    def tables(self, effects: Effects) -> dict[str, pd.DataFrame]:
        """Returns any of the tables of `Estimate` that the method can fill, by name. It is called before `findings`."""
        return {}


def method_named(name: str) -> type[Method]:
    method = METHODS[require_method(name)]
    if isinstance(method, str):
        module, _, attribute = method.partition(":")
        return getattr(import_module(module), attribute)
    return method


def require_method(name: str) -> str:
    if name not in METHODS:
        raise InputError(f"{name!r} is not allowed. {suggestion(name, METHODS)}")
    return name
