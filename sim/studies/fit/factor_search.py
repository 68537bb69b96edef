"""The search finds the factors with which the model best gives a ship's trial figures.

The method is Gauss-Newton with a trust region. Each round sails the trials once more for each factor, to find the
slopes of the errors by finite differences. It solves the linearised problem by bounded least squares, and keeps the
step only if sailing the trials confirms a gain. The loss is soft L1. Each factor's distance from its centre is one more
residual, so a factor moves only as far as the figures need.
"""

import math
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from sim.base.kernel import Floats
from sim.ship.model import Ship
from sim.studies.fit.manoeuvres import Manoeuvre
from sim.studies.fit.measurements import Measurement, errors_of, figure_target, simulate, tolerance

_SHALLOW = 3.0  # depth over draught, below which a trial says something about shallow water
_MIDWAY = 1.25  # `midway_circle` acts in more water than this
_VERY_SHALLOW = 1.42  # and `shallow_circle` in less than this
_LONGEST_WAIT = 600.0  # seconds
_GIVEN_WAIT_SPREAD = 0.15  # small, so that a stopping distance does not easily overrule a wait that her file gives
_RUDDER_FACTORS = ("flow_straightening", "propeller_asymmetry")  # factors that do nothing to a drive
_SHAFT_FACTORS = ("coasting_drag", "coasting_sheer")

_DIFFERENCE_STEP = 0.3  # spreads; a smaller one would be lost in the jitter of a zig-zag sailed in long steps
_STEP_LIMITS = (1.5, 0.6, 0.2)  # spreads that a factor may move in a round; each is tried if the last gained nothing
_SOLVER_TOLERANCE = 1e-4
_LEAST_GAIN = 0.03  # a round that gains less than this share of the cost is the last
_PENALTY_FROM = 0.8  # of a figure's target; an error beyond this costs extra, so that a target within reach is met
_PENALTY = 4.0  # that extra cost, for each target's worth of error
_FORCED_WEIGHT = 30.0  # of a figure that must be met, whatever happens to the others
_MOST_EVALUATIONS = 40
_DECIMALS = 3


class FactorRange(NamedTuple):
    """A range says how far `fit` may move one factor, and which trials are evidence for it."""

    low: float
    high: float
    spread: float  # a change of this much costs as much as one figure that is off by its tolerance
    shown_by: tuple[str, ...]  # the trials that say something about it
    acts_on: tuple[str, ...] = ()  # other trials that it changes, but too little for them to be evidence
    by_ratio: bool = False  # its spread is that of its logarithm, since its bounds are far apart
    centre: float = 1.0  # where the search starts, and from where a change is counted


_STEERING_TRIALS, _OTHER_TRIALS = ("turn", "zigzag"), ("stop", "sternway", "coast", "thruster")
FACTORS = {
    "rudder_force": FactorRange(0.5, 1.8, 0.25, _STEERING_TRIALS, _OTHER_TRIALS),
    "flow_straightening": FactorRange(0.4, 1.6, 0.3, _STEERING_TRIALS, _OTHER_TRIALS),
    "propeller_asymmetry": FactorRange(-1.5, 4.0, 1.5, _STEERING_TRIALS, _OTHER_TRIALS),
    "drift_force": FactorRange(0.65, 1.5, 0.2, _STEERING_TRIALS, _OTHER_TRIALS),
    "yaw_damping": FactorRange(0.6, 1.7, 0.2, _STEERING_TRIALS, _OTHER_TRIALS),
    "cross_flow_drag": FactorRange(0.5, 1.8, 0.25, _STEERING_TRIALS, _OTHER_TRIALS),
    "turning_drag": FactorRange(0.3, 1.8, 0.35, _STEERING_TRIALS, _OTHER_TRIALS),
    "shallow_water": FactorRange(0.5, 1.6, 0.25, ("shallow",), ("bottom",)),
    "midway_circle": FactorRange(0.4, 2.5, 0.35, ("midway",), ("shallow",), by_ratio=True),
    "shallow_circle": FactorRange(0.4, 2.5, 0.35, ("very shallow",), ("shallow",), by_ratio=True),
    "astern_thrust": FactorRange(0.5, 1.8, 0.3, ("stop",)),
    "astern_wait": FactorRange(0.05, 200, 0.7, ("stop",), ("sternway",), by_ratio=True),
    "coasting_drag": FactorRange(0.3, 3.0, 0.5, ("coast",), _OTHER_TRIALS, by_ratio=True),
    "coasting_sheer": FactorRange(0.1, 4.0, 0.7, ("coast",), _OTHER_TRIALS, by_ratio=True),
    "thruster_force": FactorRange(0.5, 1.4, 0.25, ("thruster",)),
}


def _trial_kinds(manoeuvre: Manoeuvre) -> set[str]:
    """Return the names in `shown_by` and `acts_on` that describe this manoeuvre."""
    from_sternway = manoeuvre.kind == "stop" and (manoeuvre.speed_kn or 0) < 0
    kinds, depth = {"sternway" if from_sternway else manoeuvre.kind}, manoeuvre.depth_ratio
    if depth is None:
        return kinds
    kinds.add("bottom")
    if depth < _SHALLOW:
        kinds.add("shallow")
    if manoeuvre.kind in _STEERING_TRIALS and _MIDWAY < depth < _SHALLOW:
        kinds.add("midway")
    if manoeuvre.kind in _STEERING_TRIALS and depth < _VERY_SHALLOW:
        kinds.add("very shallow")
    return kinds


def _affects(factor: FactorRange, measurement: Measurement) -> bool:
    return bool(_trial_kinds(measurement.manoeuvres[0]) & {*factor.shown_by, *factor.acts_on})


def adjustable_factors(ship: Ship, measurements: Sequence[Measurement]) -> dict[str, FactorRange]:
    """Return the factors for which these figures are evidence, with their bounds for this ship."""
    evidence = {kind for measured in measurements for kind in _trial_kinds(measured.manoeuvres[0])}
    factors = {name: factor for name, factor in FACTORS.items() if evidence & set(factor.shown_by)}
    if ship.description.engine.reversal_s == 0 or any(screw.controllable for screw in ship.model.propellers):
        factors.pop("astern_wait", None)  # she has no wait to multiply
    if not len(ship.model.rudders):
        factors = {name: factor for name, factor in factors.items() if name not in _RUDDER_FACTORS}
    if all(screw.steerable for screw in ship.model.propellers):
        factors = {name: factor for name, factor in factors.items() if name not in _SHAFT_FACTORS}
    if "astern_wait" in factors:
        factors["astern_wait"] = _astern_wait_range(ship, measurements)
    return factors


def _astern_wait_range(ship: Ship, measurements: Sequence[Measurement]) -> FactorRange:
    wait, reversal = FACTORS["astern_wait"], ship.description.engine.reversal_s
    wait = wait._replace(high=min(max(_LONGEST_WAIT / reversal, 1.0), wait.high))
    if timed := [measured.value for measured in measurements if measured.key == "time_to_astern_start_s"]:
        # Start at the measured wait. From a turbine's one second, the slopes would never lead to a minute.
        return wait._replace(centre=min(max(max(timed) / reversal, wait.low), wait.high))
    if "engine.reversal_s" in ship.estimated:
        return wait
    return wait._replace(spread=_GIVEN_WAIT_SPREAD)


class _Weighting(NamedTuple):
    weights: Floats  # of the figures
    strict: bool  # no figure may be given up for the sake of the others


class FactorSearch:
    """The search holds one point: each factor's distance from its centre, counted in spreads."""

    def __init__(
        self,
        build: Callable[[dict[str, float]], Ship],
        factors: dict[str, FactorRange],
        measurements: Sequence[Measurement],
        on_round: Callable[[], None],
    ) -> None:
        self.measurements = measurements
        self._build, self._factors, self._on_round = build, factors, on_round
        self._tolerances = np.array([tolerance(measured) for measured in measurements])
        self._targets = np.array([figure_target(measured) for measured in measurements])
        self._lowest = np.array([_to_coordinate(factor, factor.low) for factor in factors.values()])
        self._highest = np.array([_to_coordinate(factor, factor.high) for factor in factors.values()])
        self._error_cache: dict[bytes, Floats] = {}
        self._slopes = np.zeros((len(measurements), len(factors)))
        self._slopes_point = np.full(len(factors), np.nan)
        self._point = np.zeros(len(factors))

    @property
    def factors(self) -> dict[str, float]:
        return {name: round(value, _DECIMALS) for name, value in self._factors_at(self._point).items()}

    @property
    def errors(self) -> Floats:
        return self._errors_at(self._point)

    def improve(self, set_aside: Collection[int], rounds: int, *, strict: bool) -> None:
        """Move toward the best factors for the figures that are not set aside, sailing the trials in each round."""
        weighting = _Weighting(self._weights(set_aside), strict)
        for _ in range(rounds):
            self._update_slopes()
            cost = self._cost(self._point, self.errors, weighting)
            for step_limit in _STEP_LIMITS:
                point = self._solve_linearised(weighting, step_limit)
                if (new_cost := self._cost(point, self._errors_at(point), weighting)) < cost:
                    self._point = point
                    break
            if new_cost > (1 - _LEAST_GAIN) * cost:
                return

    def predict(self, set_aside: Collection[int], *, strict: bool, forced: int | None = None) -> tuple[Floats, float]:
        """Return the errors and the cost that `improve` would reach if the last round's slopes held.

        `forced` is the index of a figure that must be met.
        """
        weighting = _Weighting(self._weights(set_aside), strict)
        if forced is not None:
            weighting.weights[forced] = _FORCED_WEIGHT
        point = self._solve_linearised(weighting, np.inf)
        return self._predicted_errors(point), self._cost(point, self._predicted_errors(point), weighting)

    def _weights(self, set_aside: Collection[int]) -> Floats:
        weights = np.ones(len(self.measurements))
        weights[list(set_aside)] = 0
        return weights

    def _residuals(self, point: Floats, errors: Floats, weighting: _Weighting) -> Floats:
        penalties = _PENALTY * np.maximum(np.abs(errors) / self._targets - _PENALTY_FROM, 0)
        if not weighting.strict:
            penalties = _soft_l1(penalties)
        weights = weighting.weights
        return np.concatenate([weights * _soft_l1(errors / self._tolerances), weights * penalties, point])

    def _cost(self, point: Floats, errors: Floats, weighting: _Weighting) -> float:
        return float(np.sum(self._residuals(point, errors, weighting) ** 2))

    def _predicted_errors(self, point: Floats) -> Floats:
        return self.errors + self._slopes @ (point - self._point)

    def _solve_linearised(self, weighting: _Weighting, step_limit: float) -> Floats:
        if not self._factors:
            return self._point
        low = np.maximum(self._lowest, self._point - step_limit)
        high = np.minimum(self._highest, self._point + step_limit)
        # The solver's first step is as long as its starting point, so that is kept away from zero.
        found = least_squares(
            lambda moved: self._residuals(moved - 1, self._predicted_errors(moved - 1), weighting),
            np.clip(self._point, low, high) + 1,
            bounds=(low + 1, high + 1),
            ftol=_SOLVER_TOLERANCE,
            max_nfev=_MOST_EVALUATIONS,
        )
        return np.asarray(found.x - 1)

    def _factors_at(self, point: Floats) -> dict[str, float]:
        pairs = zip(self._factors.items(), point.tolist(), strict=True)
        return {name: _from_coordinate(factor, coordinate) for (name, factor), coordinate in pairs}

    def _simulate_errors(self, point: Floats, measurements: Sequence[Measurement]) -> Floats:
        ship = self._build(self._factors_at(point))
        return errors_of(measurements, simulate(ship, measurements, rough=True))

    def _errors_at(self, point: Floats) -> Floats:
        if (key := point.tobytes()) not in self._error_cache:
            self._error_cache[key] = self._simulate_errors(point, self.measurements)
        return self._error_cache[key]

    def _update_slopes(self) -> None:
        if np.array_equal(self._point, self._slopes_point):
            return
        for column, factor in enumerate(self._factors.values()):
            rows = [row for row, measured in enumerate(self.measurements) if _affects(factor, measured)]
            has_room = self._point[column] + _DIFFERENCE_STEP < self._highest[column]
            step = _DIFFERENCE_STEP if has_room else -_DIFFERENCE_STEP
            stepped = self._point.copy()
            stepped[column] += step
            errors = self._simulate_errors(stepped, [self.measurements[row] for row in rows])
            self._slopes[rows, column] = (errors - self.errors[rows]) / step
        self._slopes_point = self._point
        self._on_round()


def _soft_l1(residuals: Floats) -> Floats:
    """Scale residuals so that their squares grow linearly beyond 1, and one outlier does not drag the rest."""
    return residuals * np.sqrt(2 / (1 + np.sqrt(1 + residuals**2)))


def _to_coordinate(factor: FactorRange, value: float) -> float:
    return (math.log(value / factor.centre) if factor.by_ratio else value - factor.centre) / factor.spread


def _from_coordinate(factor: FactorRange, coordinate: float) -> float:
    if factor.by_ratio:
        return factor.centre * math.exp(coordinate * factor.spread)
    return factor.centre + coordinate * factor.spread
