"""Finds the values that a broken feed or a closed day produced, and that say nothing about any campaign.

Each value is compared with its series' baseline, and with what the other series did in the same period. A run is a
stretch of consecutive periods in which one series is far too low or too high. Nothing here looks past the last row, so
a run that is too short to be sure of may be recognised a period or two later, and is then left out from its beginning.
"""

from collections import Counter
from collections.abc import Iterator
from enum import IntEnum

import numpy as np

from impact_ops.models.data.baseline import baseline, known_median

# A value under this share of its baseline is a collapse. A higher limit finds partial loads, and hides real drops.
_COLLAPSE = 0.1
# A value over this many times its baseline may be in another unit. A lower limit hides more real peaks.
_SURGE = 6.0
_SURE_SURGE = 30.0  # no real peak is this high
# A run must lie this many standard deviations from its baseline. Fewer would find faults in smaller counts, and take
# more chance zeros for faults.
_EVIDENCE = 6.0
# A series with a larger share of zeros is intermittent, and its zeros are real unless their run is very improbable.
_INTERMITTENT, _IMPROBABLE = 0.1, 1e-6
# Where a campaign has taken this share of a series away, its zeros are judged against what remains. A lower limit
# overlooks more outages in noisy series.
_DEEP_DROP = 0.25
_SMALL_COUNT = 2.5  # a count that is usually below this is too often zero, or several times its usual, to be judged
_ABRUPT = 3.0  # the least step, as a factor, at the edge of a run; a series that fades away has no fault
# The longest closure of some markets, and of all, that is no cause for an alert. Longer limits would keep quiet about
# longer holidays, and about longer outages.
_LOCAL_CLOSURE_DAYS, _GENERAL_CLOSURE_DAYS = 4, 16
# A doubled load is told by its values alone only in a series whose logarithm has less noise than this. A higher limit
# would take more real peaks for doubled loads.
_CALM_NOISE = 0.12
_NEARLY_TWICE = 0.12  # on the log scale; a wider margin finds noisier doubled loads, and takes more peaks for them
_USUAL_PEAK = 0.35  # on the log scale; a series that often peaks this high may well double by itself


class Fault(IntEnum):
    NONE = 0
    CLOSED = 1
    NO_CONTROLS = 2  # the value is sound, but every control has a fault in its period
    ZEROS = 3
    UNIT = 4
    DOUBLED = 5
    INCOMPLETE = 6  # a sum that lacks some of its days or hours

    @property
    def reason(self) -> str:
        return _REASONS[self]


_REASONS = {
    Fault.CLOSED: "closed",
    Fault.NO_CONTROLS: "no usable control",
    Fault.ZEROS: "zeros or near-zeros",
    Fault.UNIT: "change of unit",
    Fault.DOUBLED: "loaded twice",
    Fault.INCOMPLETE: "summed from incomplete data",
}


def find_faults(
    values: np.ndarray,
    denominators: np.ndarray | None,
    treated: int,
    training: int,
    start: int,
    season: int,
    days: float,
    zeros: bool,
    jumps: bool,
) -> np.ndarray:
    """Returns a Fault for each value. A rate has one where either of its two parts has."""
    parts = [values] if denominators is None else [values, np.where(np.isnan(values), np.nan, denominators)]
    return np.max([Detector(part, treated, training, start, season, days).faults(zeros, jumps) for part in parts], 0)


class Detector:
    """`values` is (periods, series), with the `treated` series first and NaN for what is unknown.

    Rows before `training` are the pre-period, the campaign begins at row `start`, and a period lasts `days`.
    """

    def __init__(self, values: np.ndarray, treated: int, training: int, start: int, season: int, days: float) -> None:
        self._values, self._treated, self._training, self._start = values, treated, training, start
        if days < 1 and training >= 21 * season:  # hours follow the week as well as the day
            season *= 7
        self._days, self._season, self.expected = days, season, baseline(values, training, season)
        self._ratio = values / self.expected
        self._judged = np.where(_is_amount(values[:training]) & (values >= 0), self._ratio, np.nan)
        ordinary = (self._judged > _COLLAPSE) & (self._judged < _SURGE)
        common = known_median(np.where(ordinary, self._judged, np.nan).T)
        self._is_general = np.isnan(common)  # no series is ordinary in this period
        self._relative = self._judged / np.nan_to_num(common, nan=1.0)[:, None]
        # Square roots steady the variance of counts. Alone, a series would seem to follow the common factor exactly.
        usual = np.where(ordinary, self._relative if values.shape[1] > 4 else self._judged, np.nan)[:training]
        self._noise = np.nan_to_num(1.4826 * known_median(np.abs(np.sqrt(usual) - 1)), nan=np.inf) + 1e-3
        self._is_count = ~(np.nan_to_num(values[:training]) % 1).any(axis=0)
        self._is_sparse = self._is_count & (self.expected < _SMALL_COUNT)

    def faults(self, zeros: bool = True, jumps: bool = True) -> np.ndarray:
        """Returns a Fault for each value. Closures that markets share are found whatever `zeros` and `jumps` say."""
        found = np.zeros(self._values.shape, np.int8)
        self._find_collapses(found)
        if not zeros:
            found[found != Fault.CLOSED] = Fault.NONE
        if jumps:
            self._find_surges(found)
            self._find_doubling(found)
        self._spare_a_dead_response(found)
        controls, unknown = found[:, self._treated :] > 0, np.isnan(self._values[:, self._treated :])
        uncontrolled = controls.any(axis=1) & (controls | unknown).all(axis=1)
        own = found[:, : self._treated]
        own[uncontrolled[:, None] & (own == Fault.NONE)] = Fault.NO_CONTROLS
        return found

    def _find_collapses(self, found: np.ndarray) -> None:
        low = (self._judged <= _COLLAPSE) & (self._relative <= _COLLAPSE) & ~self._is_sparse
        if not low.any():
            return
        with np.errstate(invalid="ignore"):
            noise = np.maximum(self._noise, self._is_count * 0.5 / np.sqrt(self.expected))
            evidence = np.where(low, ((1 - np.sqrt(self._relative)) / noise) ** 2, 0.0)
        self._allow_for_a_drop(low, noise, evidence)
        general = self._general_closures(low, evidence)
        for first, stop in runs(general):
            # Values that are all a hundredth of the usual are no closure, however short.
            is_unit = stop - first > 2 and np.nanmin(self._judged[first:stop]) > 0
            is_closure = (stop - first) * self._days <= max(_GENERAL_CLOSURE_DAYS, self._days) and not is_unit
            found[first:stop] = Fault.CLOSED if is_closure else Fault.ZEROS
        low[general] = False

        short: list[tuple[int, int, int]] = []
        longest = max(14, _LOCAL_CLOSURE_DAYS / self._days)  # longer runs say nothing of a series' habits
        for series in np.flatnonzero(low.any(axis=0)).tolist():
            own = list(self._runs(low, series))
            brief = [stop - first for first, stop in own if stop <= self._training and stop - first <= longest]
            share = sum(brief) / max(int((~np.isnan(self._judged[: self._training, series])).sum()), 1)
            for first, stop in own:
                if evidence[first:stop, series].sum() < _EVIDENCE**2 or not self._is_abrupt(series, first, stop):
                    continue
                if share > _INTERMITTENT and len(brief) > 2 and share ** (stop - first) > _IMPROBABLE:
                    continue
                is_short = (stop - first) * self._days <= _LOCAL_CLOSURE_DAYS
                is_habit = is_short and len(brief) > 2 and stop - first <= max(brief)
                found[first:stop, series] = Fault.CLOSED if is_habit else Fault.ZEROS
                short += [(series, first, stop)] * is_short
        # A few days on which treated markets and controls shut together are a regional holiday.
        shared = {first for one, first, _ in short if one < self._treated}
        shared &= {first for one, first, _ in short if one >= self._treated}
        for series, first, stop in short:
            if first in shared:
                found[first:stop, series] = Fault.CLOSED

    def _allow_for_a_drop(self, low: np.ndarray, noise: np.ndarray, evidence: np.ndarray) -> None:
        """Lowers the evidence against zeros in treated series that the campaign has already brought near to zero."""
        cells = slice(self._start, None), slice(self._treated)
        # Later baselines have followed the drop, so the campaign's first season stands for them.
        later = self.expected[cells]
        expected = later[np.arange(len(later)) % self._season]
        relative = self._relative[cells] * later / expected
        others = np.where(low[cells], np.nan, relative)
        has_dropped = known_median(others) < 1 - _DEEP_DROP
        remaining = 1 - known_median((1 - others) * expected) / expected
        surprise = (np.maximum(remaining - relative, 0) / (2 * noise[cells])) ** 2
        evidence[cells] = np.where(has_dropped, np.fmin(evidence[cells], surprise), evidence[cells])

    def _general_closures(self, low: np.ndarray, evidence: np.ndarray) -> np.ndarray:
        """Returns the periods in which nearly all controls collapse, and the treated series are far down as well."""
        treated, controls = slice(self._treated), slice(self._treated, None)
        known = ~np.isnan(self._ratio[:, treated])
        own, usual = (np.where(known, part[:, treated], 0.0).sum(axis=1) for part in (self._values, self.expected))
        shut, judged = low[:, controls].sum(axis=1), (~np.isnan(self._judged[:, controls])).sum(axis=1)
        return (own <= usual / 2) & (shut >= np.maximum(0.8 * judged, 1)) & (evidence.sum(axis=1) > _EVIDENCE**2)

    def _find_surges(self, found: np.ndarray) -> None:
        high = (self._judged >= _SURGE) & (self._relative >= np.where(self._is_sparse, _SURE_SURGE, _SURGE))
        for series in np.flatnonzero(high.any(axis=0) & (self._noise < 0.4)).tolist():
            own = list(self._runs(high, series))
            is_spiky = sum(stop <= self._training for _, stop in own) > 2
            for first, stop in own:
                size, length = np.nanmedian(self._relative[first:stop, series]), stop - first
                if self._begins_with_campaign(series, first):  # then it may be a very large effect
                    is_fault = size >= 2 * _SURE_SURGE
                elif is_spiky or self._is_general[first:stop].all():  # as on a Black Friday
                    is_fault = length >= 5 or (size >= _SURE_SURGE and not is_spiky)
                else:
                    is_fault = length >= 3 or size >= _SURE_SURGE or 7.5 < size < 14
                if is_fault and self._is_abrupt(series, first, stop):
                    found[first:stop, series] = Fault.UNIT

    def _find_doubling(self, found: np.ndarray) -> None:
        """Marks the runs at twice the level just before them, while other series carry on as usual."""
        sound = np.where(found > 0, np.nan, self._judged)
        high = (sound > 1.6) & ~self._is_sparse
        if not high.any():
            return
        others = known_median(np.where(high, np.nan, sound).T)
        with np.errstate(divide="ignore", invalid="ignore"):
            own_logs, shared = np.log(sound), np.log(others)
            # In a peak that the markets share, none carries on as usual, and their median takes that place.
            is_usual, peak = np.abs(shared) < 0.25, known_median(own_logs.T) if sound.shape[1] > 6 else np.nan
            logs = own_logs - np.where(is_usual, shared, peak)[:, None]
        high &= is_usual[:, None] | (logs > np.log(1.6))
        doubled = []
        # The median deviation of small counts can be zero, but they have at least the noise of a Poisson count.
        noise = np.fmax(self._noise, self._is_count * 0.5 / np.sqrt(self.expected[self._training - 1]))
        for series in np.flatnonzero(high.any(axis=0) & (2 * noise < _CALM_NOISE)).tolist():
            own, sd = list(self._runs(high, series)), 2 * noise[series]
            peaks = runs(logs[: self._training, series] > _USUAL_PEAK)
            if len(peaks) > 2 + self._training / 100:
                continue
            for first, stop in own:
                since = self._start if series < self._treated and first >= self._start else 0
                if self._begins_with_campaign(series, first):
                    continue
                # Against the other series, or against itself: the others may be few, and under the campaign.
                views = [
                    (one[max(first - 7, since) : first], one[first:stop])
                    for one in (logs[:, series], own_logs[:, series])
                ]
                if any(_is_twice(before, during, sd) for before, during in views):
                    doubled.append((series, first, stop))
        firsts, shared_runs = [first for _, first, _ in doubled], Counter[tuple[int, int]]()
        for series, first, stop in doubled:
            together, is_very_calm = firsts.count(first), 4 * noise[series] < _CALM_NOISE
            # A real peak lifts its markets by different factors, so most of those that are high must be twice as high.
            if together >= high[first].sum() / 2 and together * (stop - first) >= (2 if is_very_calm else 4):
                found[first:stop, series] = Fault.DOUBLED
                shared_runs[first, stop] += 1
        # Where a load doubled several series, it also doubled the noisier ones that are nearer to twice than to once.
        for first, stop in (run for run, count in shared_runs.items() if count > 1):
            steps = known_median(logs[first:stop]) - known_median(logs[max(first - 7, 0) : first])
            is_alike = np.abs(steps / np.log(2) - 1) < 0.5
            is_alike[: self._treated] &= not self._begins_with_campaign(0, first)
            found[first:stop][(found[first:stop] == Fault.NONE) & is_alike] = Fault.DOUBLED

    def _spare_a_dead_response(self, found: np.ndarray) -> None:
        """A response that collapses at the start and stays down may be the campaign's doing, so it is reported."""
        rows, treated = slice(self._start, None), slice(self._treated)
        own = found[rows, treated]
        has_control = ~(found[rows, self._treated :] > 0).all(axis=1) | (found.shape[1] == self._treated)
        if not (self._ratio[rows, treated][has_control] > 2 * _COLLAPSE).any():
            before = found[max(self._start - 1, 0), treated] != Fault.ZEROS
            if before.any():
                own[has_control] = Fault.NONE

    def _runs(self, marked: np.ndarray, series: int) -> Iterator[tuple[int, int]]:
        """Yields the first row and the stop of each run. A period that cannot be judged does not end one."""
        rows = np.flatnonzero(~np.isnan(self._judged[:, series]))
        return ((int(rows[first]), int(rows[stop - 1]) + 1) for first, stop in runs(marked[rows, series]))

    def _begins_with_campaign(self, series: int, first: int) -> bool:
        return series < self._treated and self._training <= first < self._start + 2

    def _is_abrupt(self, series: int, first: int, stop: int) -> bool:
        """Returns whether the run begins with a step. One in the pre-period may end with a step instead."""
        ratio = self._judged[:, series]
        edges = [(ratio[:first][::-1], ratio[first]), *[(ratio[stop:], ratio[stop - 1])] * (stop < self._training)]
        for outside, inside in edges:
            nearest = outside[~np.isnan(outside)][:3]
            if len(nearest) and (nearest.max() >= _ABRUPT * inside or inside >= _ABRUPT * nearest.min()):
                return True
        return False


def runs(marked: np.ndarray) -> list[tuple[int, int]]:
    """Returns the first index and the stop of each stretch of True."""
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _is_twice(before: np.ndarray, during: np.ndarray, sd: float) -> bool:
    """Returns whether the logarithms `during` lie log 2 above those `before`, within noise of this size."""
    before, during = before[np.isfinite(before)], during[np.isfinite(during)]
    if not len(before) or not len(during):
        return False
    steps = during - np.median(before) - np.log(2)
    tolerance = np.clip(3 * sd * np.sqrt(1 / len(during) + 1.5 / len(before)), 0.05, _NEARLY_TWICE)
    is_abrupt = during[0] - before[-1] > np.log(2) - 2 * _NEARLY_TWICE
    return bool(is_abrupt and abs(steps.mean()) < tolerance and np.median(np.abs(steps)) < tolerance + sd / 2)


def _is_amount(history: np.ndarray) -> np.ndarray:
    """Returns which series are amounts, as sales are: hardly ever negative, and no on/off switch."""
    known = ~np.isnan(history)
    least, most = np.where(known, history, np.inf).min(axis=0), np.where(known, history, -np.inf).max(axis=0)
    return ((history < 0).sum(axis=0) <= 0.02 * known.sum(axis=0)) & ((history > least) & (history < most)).any(axis=0)
