"""From a history and limits to the best designs: the search proposes, and the real model judges."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from impact_ops.errors import InputError, number_of
from impact_ops.models.design.constraints import Constraints
from impact_ops.models.design.history import History
from impact_ops.models.design.holdout import Holdout, hold_out, holdout_origins
from impact_ops.models.design.limits import Limits, constraints_of
from impact_ops.models.design.score import Score, recent_sizes
from impact_ops.models.design.search import can_be_met, random_sets, search
from impact_ops.models.design.settings import DesignSettings
from impact_ops.models.inference.sensitivity import Sensitivity, sensitivity
from impact_ops.models.settings.analysis import AnalysisSettings

# The sets are shared among this many local searches. More offer more choice, and each costs a fit.
_FEWEST_FINALISTS = 10
_MOST_SHARES = 6  # ever smaller ones that are tried, for a design within the budget
_NOTABLE_RATIO = 1.5  # unseen errors this many times the expected ones are worth a warning
# The finalist with the narrowest interval is partly the luckiest. It is taken to err as the median one does, but at
# most this many times its own error. More promises less, also where a few markets really are steadier than the others.
_MOST_LUCK = 1.25


@dataclass(frozen=True, eq=False)
class Design:
    cells: tuple[tuple[Hashable, ...], ...]
    controls: tuple[Hashable, ...]
    buffer: tuple[Hashable, ...]  # the markets that the limits make neither treated nor controls
    share: float
    volume: float  # the treated markets' outcomes over the duration, at their recent level
    differences: np.ndarray  # (cells, traits) from the whole market, in standard deviations
    sensitivities: tuple[Sensitivity, ...]  # by cell
    asked: DesignSettings
    error_ratio: float  # the errors that its promise allows for, over those that the model expects

    @property
    def treated(self) -> tuple[Hashable, ...]:
        return tuple(name for cell in self.cells for name in cell)

    @property
    def smallest_lift(self) -> float:
        """That of the least sensitive cell."""
        return float(np.max([cell.smallest_lift(self.asked.power) for cell in self.sensitivities]))

    @property
    def farthest(self) -> np.ndarray:
        """For each trait, the difference of the cell that is least like the whole market."""
        return np.take_along_axis(self.differences, np.abs(self.differences).argmax(axis=0)[None], axis=0)[0]

    @property
    def imbalance(self) -> float:
        return float(np.abs(self.farthest).max())

    @property
    def budget(self) -> float | None:
        """The spend that causes the smallest lift."""
        cost = self.asked.cost_per_outcome
        return cost and cost * self.smallest_lift * self.volume

    @property
    def expected_lift(self) -> float:
        """The lift that the given budget buys, or else the smallest lift."""
        budget, cost = self.asked.budget, self.asked.cost_per_outcome
        return budget / cost / self.volume if budget and cost else self.smallest_lift

    @property
    def at_risk(self) -> float:
        """The outcomes that are lost if the expected lift is a fall."""
        return min(self.expected_lift, 1.0) * self.volume

    def power(self, lift: float) -> float:
        return min(cell.power(lift) for cell in self.sensitivities)


@dataclass(frozen=True, eq=False)
class Proposal:
    designs: Sequence[Design]  # the best first
    history: History
    limits: Limits
    settings: AnalysisSettings
    asked: DesignSettings
    holdout: Holdout | None  # None if the sets were drawn at random
    warnings: Sequence[str]

    def by_duration(self, design: Design, duration: int) -> Design:
        """Returns the design as it would be with another duration."""
        if duration == self.asked.duration:
            return design
        asked = self.asked.model_copy(update={"duration": duration})
        found = _sensitivities(self.history, design.cells, design.controls, self.settings, asked, design.error_ratio)
        return replace(design, sensitivities=found, asked=asked, volume=design.volume * duration / self.asked.duration)


def propose(
    history: History,
    limits: Limits,
    asked: DesignSettings,
    settings: AnalysisSettings,
    progress: Callable[[str], object] = lambda doing: None,
) -> Proposal:
    """Returns the best designs that keep to the limits. `progress` gets each step in words."""
    constraints = constraints_of(history, limits, asked)
    periods, looks = len(history.whole.times), asked.duration + asked.cooldown
    holdout, warnings = None, []
    if asked.sets and holdout_origins(periods, looks):
        holdout = hold_out(history, constraints, settings, looks, asked.sets // _FEWEST_FINALISTS, progress)
    if asked.sets and holdout is None:
        warnings.append(
            f"The history of {number_of(periods, 'period')} is too short for a search: nothing would be left to try "
            f"its choice on. These are stratified random sets, and their figures are rough. A search needs over three "
            f"times the test's {number_of(looks, 'period')}."
        )
    if holdout and holdout.error_ratio > _NOTABLE_RATIO:
        warnings.append(
            f"In periods that the search had not seen, its sets erred {holdout.error_ratio:.1f} times as much as the "
            "model expected. The smallest lift allows for that, but a false alert is likelier than alpha says."
        )
    judge = _Judge(history, limits, asked, settings, holdout, progress)
    designs = _within_budget(judge, constraints) if asked.budget else judge.finalists(constraints)
    return Proposal(designs[: asked.top], history, limits, settings, asked, holdout, warnings)


@dataclass(frozen=True, eq=False)
class _Judge:
    history: History
    limits: Limits
    asked: DesignSettings
    settings: AnalysisSettings
    holdout: Holdout | None
    progress: Callable[[str], object]

    def finalists(self, constraints: Constraints) -> list[Design]:
        """Returns the designs that the search finds, or random ones, the most sensitive first."""
        history, asked, rng = self.history, self.asked, np.random.default_rng([self.settings.seed, 2])
        season = history.whole.frequency.season
        score = Score(history.values, history.volumes, constraints, asked.duration + asked.cooldown, season)
        if self.holdout:
            count = max(asked.top, _FEWEST_FINALISTS)
            assignments = search(score, constraints, asked.sets, count, rng, self._show_search())
        else:
            assignments = random_sets(constraints, asked.top, rng)
        designs, refusal = [], InputError("No lift could be detected in any set that fits. Try a longer duration.")
        for number, assignment in enumerate(assignments):
            self.progress(f"Judging the finalists with the real model ({number + 1} of {len(assignments)})")
            try:
                designs.append(self._design(assignment, constraints, score))
            except InputError as error:
                refusal = error
        if self.holdout and designs:
            designs = self._without_luck(designs)
        if not (designs := [design for design in designs if np.isfinite(design.smallest_lift)]):
            raise refusal
        return sorted(designs, key=lambda design: design.smallest_lift)

    def _without_luck(self, designs: Sequence[Design]) -> list[Design]:
        """Returns the designs with larger errors for the better half. The holdout speaks only for a typical one."""
        widths = np.array([max(cell.half_width for cell in design.sensitivities) for design in designs])
        lucks, judged = np.clip(np.median(widths) / np.maximum(widths, 1e-300), 1.0, _MOST_LUCK), list(designs)
        for at in np.flatnonzero(lucks > 1).tolist():
            design, ratio = designs[at], designs[at].error_ratio * float(lucks[at])
            found = _sensitivities(self.history, design.cells, design.controls, self.settings, self.asked, ratio)
            judged[at] = replace(design, sensitivities=found, error_ratio=ratio)
        return judged

    def _show_search(self) -> Callable[[int], None]:
        """Returns a function that shows each fifth of the search once."""
        shown: set[int] = set()

        def show(tried: int) -> None:
            if (fifth := 5 * tried // self.asked.sets) not in shown:
                shown.add(fifth)
                self.progress(f"Searching sets of markets ({min(tried, self.asked.sets):,} of {self.asked.sets:,})")

        return show

    def _design(self, assignment: np.ndarray, constraints: Constraints, score: Score) -> Design:
        history, asked, treated = self.history, self.asked, assignment > 0
        cells = tuple(tuple(history.named(assignment == cell + 1)) for cell in range(asked.cells))
        controls = tuple(history.named(constraints.controls(assignment)))
        beside = history.named(constraints.beside(treated) & ~treated)
        sizes = recent_sizes(history.volumes, asked.duration, history.whole.frequency.season)
        ratio = self.holdout.error_ratio if self.holdout else 1.0
        return Design(
            cells,
            controls,
            buffer=tuple(dict.fromkeys([*self.limits.buffer, *beside])),
            share=float(constraints.shares[treated].sum()),
            volume=float(sizes[treated].sum()) * asked.duration,
            differences=score.differences(assignment),
            sensitivities=_sensitivities(history, cells, controls, self.settings, asked, ratio),
            asked=asked,
            error_ratio=ratio,
        )


def _sensitivities(
    history: History,
    cells: Sequence[Sequence[Hashable]],
    controls: Sequence[Hashable],
    settings: AnalysisSettings,
    asked: DesignSettings,
    ratio: float,
) -> tuple[Sensitivity, ...]:
    studies = (history.study(cell, controls) for cell in cells)
    return tuple(sensitivity(study, settings, asked.duration, asked.cooldown, ratio) for study in studies)


def _within_budget(judge: _Judge, constraints: Constraints) -> list[Design]:
    """Returns the designs of the largest share that the budget allows. Fewer markets need less, and a larger lift."""
    budget, tried = judge.asked.budget or 0.0, []
    for designs in _ever_smaller(judge, constraints, budget):
        if affordable := [design for design in designs if (design.budget or 0.0) <= budget]:
            return affordable
        tried += designs
    cheapest = min(tried, key=lambda design: design.budget or 0.0)
    raise InputError(
        f"budget: the cheapest design found needs {cheapest.budget:,.0f} for a power of {judge.asked.power:.0%}. With "
        f"{budget:,.0f} its power is {cheapest.power(cheapest.expected_lift):.0%}. Raise the budget, or accept less "
        "power, or try a shorter duration."
    )


def _ever_smaller(judge: _Judge, constraints: Constraints, budget: float) -> Iterator[list[Design]]:
    """Yields the finalists under the largest share, and then under smaller ones while the other limits allow it."""
    designs = judge.finalists(constraints)
    yield designs
    least = max(constraints.shares[constraints.included].sum(), constraints.shares[constraints.treatable].min())
    with suppress(InputError):
        for _ in range(_MOST_SHARES - 1):
            # The spend that a test needs grows about as the root of its share.
            factor = np.clip((budget / min(design.budget or budget for design in designs)) ** 2, 0.3, 0.8)
            smaller = replace(constraints, max_share=max(factor * constraints.max_share, least))
            if smaller.max_share >= constraints.max_share or not can_be_met(smaller):
                return
            judge.progress(f"No design is within the budget, so trying a share of {smaller.max_share:.1%}")
            designs, constraints = judge.finalists(smaller), smaller
            yield designs
