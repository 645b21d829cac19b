"""A builder of state-space models. Components add to it, and it returns the arrays that the kernels read."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from impact_ops.kernels import parameters as form
from impact_ops.kernels.parameters import Parameters
from impact_ops.kernels.regression import FIXED, SLAB, Regression
from impact_ops.kernels.sampler import Target
from impact_ops.kernels.system import System
from impact_ops.models.bsts.inputs import Inputs
from impact_ops.models.bsts.priors import Prior


class Parameter(NamedTuple):
    name: str
    prior: Prior
    unit: float  # the factor that converts it to the data's units


class State(NamedTuple):
    part: str  # the component under which it is reported
    loading: np.ndarray | float
    variance: int  # the index of the value that is its initial variance
    mean: float
    control: int | None  # whose value multiplies the loading


class Move(NamedTuple):
    """One state's transition equation: state[target] ← Σ value · state + shock."""

    target: np.ndarray | int  # the state, by period; −1 skips the move
    terms: Sequence[tuple[int, int]]  # (value, state); none keeps the state
    shock: int  # the index of the value that is the shock's variance


class Column(NamedTuple):
    """One static regressor, with the prior of its coefficient."""

    part: str
    role: int  # the kind of prior, from kernels.regression
    variance: float
    inclusion: float
    values: np.ndarray | None  # by period, or else:
    mixture: np.ndarray | None  # a weight for each control


class Blueprint:
    """A model under construction, in standardised units.

    A parameter is an unknown scalar with a prior. A value is a variance or a transition coefficient that the parameters
    determine, such as σ²(1 − φ²). A move is one state's transition equation, and a column is one static regressor.
    Parameters, values and states are referred to by the index that is returned when they are added.
    """

    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.parameters: list[Parameter] = []
        self.states: list[State] = []
        self.moves: list[Move] = []
        self.columns: list[Column] = []
        self._values: list[tuple[float, Sequence[tuple[int, int]]]] = []
        self.zero, self.one = self.value(0.0), self.value(1.0)
        self.noise = self.one  # the variance of an observation
        self.shared = self.one  # scales the prior of shrunk columns
        self.slab = np.zeros((0, 0))  # the prior precision among the SLAB columns
        self.prior_weights = np.zeros(len(inputs.names))  # the controls' coefficients before any data
        self.description: list[str] = []  # a phrase for each component, for `summary.model`

    def parameter(self, name: str, prior: Prior, unit: float = 1.0) -> int:
        self.parameters.append(Parameter(name, prior, unit))
        return len(self.parameters) - 1

    def value(self, constant: float, *factors: tuple[int, int]) -> int:
        """Adds a value and returns its index. It is the constant times (parameter, form) factors; see
        kernels.parameters.
        """
        self._values.append((constant, factors))
        return len(self._values) - 1

    def variance(self, name: str, prior: Prior, unit: float | None = None) -> int:
        """Adds a standard deviation as a parameter, and returns the index of the value that is its square."""
        return self.value(1.0, (self.parameter(name, prior, unit or self.inputs.scale.unit), form.SQUARE))

    def state(
        self, part: str, loading: np.ndarray | float, variance: int, mean: float = 0.0, control: int | None = None
    ) -> int:
        self.states.append(State(part, loading, variance, mean, control))
        return len(self.states) - 1

    def move(self, target: np.ndarray | int, shock: int, terms: Sequence[tuple[int, int]] = ()) -> None:
        self.moves.append(Move(target, terms, shock))

    def column(self, part: str, values: np.ndarray, variance: float, role: int = FIXED, inclusion: float = 1.0) -> None:
        self.columns.append(Column(part, role, variance, inclusion, values, None))

    def control_column(self, mixture: np.ndarray, variance: float, role: int, inclusion: float = 1.0) -> None:
        """Adds a regressor that is the linear combination `mixture` (controls,) of the controls."""
        self.columns.append(Column("regression", role, variance, inclusion, None, mixture))

    def mixing(self) -> np.ndarray:
        """Returns the weight (controls, columns) of each control in each regressor."""
        mixing = np.zeros((len(self.inputs.names), len(self.columns)))
        for place, column in enumerate(self.columns):
            if column.mixture is not None:
                mixing[:, place] = column.mixture
        return mixing

    def regressors(self, controls: np.ndarray, first: int) -> np.ndarray:
        """Returns the columns from period `first` on, for as many periods as `controls` has rows."""
        regressors = controls @ self.mixing()
        for place, column in enumerate(self.columns):
            if column.values is not None:
                regressors[:, place] = column.values[first : first + len(controls)]
        return regressors

    def system(self, controls: np.ndarray, first: int) -> System:
        """Returns the state-space system from period `first` on, for as many periods as `controls` has rows."""
        periods = range(first, first + len(controls))
        terms = [term for move in self.moves for term in move.terms]
        loading = _by_period([state.loading for state in self.states], periods, float)
        for place, state in enumerate(self.states):
            if state.control is not None:
                loading[:, place] *= controls[:, state.control]
        return System(
            loading,
            self.noise,
            np.ones(len(periods)),
            _by_period([move.target for move in self.moves], periods, np.int64),
            _integers([source for _, source in terms]),
            _integers(np.cumsum([0, *(len(move.terms) for move in self.moves)])),
            _integers([weight for weight, _ in terms]),
            _integers([move.shock for move in self.moves]),
            np.array([state.mean for state in self.states], dtype=float),
            _integers([state.variance for state in self.states]),
        )

    def target(self) -> Target:
        """Returns the sampler's target distribution, which is the posterior given the pre-period."""
        inputs = self.inputs
        controls = inputs.controls[: inputs.training]
        role = _integers([column.role for column in self.columns])
        slab = np.zeros((len(role), len(role)))
        slab[np.ix_(role == SLAB, role == SLAB)] = self.slab
        regression = Regression(
            inputs.response - controls @ self.prior_weights,
            self.regressors(controls, 0),
            role,
            np.array([column.variance for column in self.columns], dtype=float),
            self.shared,
            slab,
            np.array([column.inclusion for column in self.columns], dtype=float),
            np.ones(len(role)),
        )
        return Target(self.system(controls, 0), self._parameters(), regression)

    def _parameters(self) -> Parameters:
        factors = np.full((2, len(self._values), form.MOST_FACTORS), -1, np.int64)
        for place, (_, own) in enumerate(self._values):
            for slot, factor in enumerate(own):
                factors[:, place, slot] = factor
        priors = [parameter.prior for parameter in self.parameters]
        return Parameters(
            _integers([prior.family for prior in priors]),
            np.array([(prior.first, prior.second) for prior in priors], dtype=float),
            np.array([(prior.low, prior.high) for prior in priors], dtype=float),
            np.array([constant for constant, _ in self._values], dtype=float),
            *factors,
        )


def _integers(numbers: Sequence[int] | np.ndarray) -> np.ndarray:
    return np.array(numbers, dtype=np.int64)


def _by_period(items: Sequence[np.ndarray | float], periods: range, dtype: type) -> np.ndarray:
    table: np.ndarray = np.empty((len(periods), len(items)), dtype)
    for place, item in enumerate(items):
        table[:, place] = item[periods.start : periods.stop] if isinstance(item, np.ndarray) else item
    return table
