"""The search for the factors that best give some figures: by sailing her, or by extrapolating from where it stands."""

import math
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from sim.base.kernel import Floats
from sim.ship.model import Ship
from sim.studies.fit import targets
from sim.studies.fit.manoeuvres import TrialManoeuvre
from sim.studies.fit.measurements import Measurement, simulate

# JOINED The factors that `fit` may move: how far, and on the evidence of which trials.

_SHALLOW = 3.0  # depth over draught, below which a trial says something about shallow water
_MIDWAY = 1.25  # `midway_circle` acts in more water than this
_VERY_SHALLOW = 1.42  # and `shallow_circle` in less than this
_LONGEST_WAIT = 600.0  # seconds
_GIVEN_WAIT_SPREAD = 0.15  # a wait from her papers is not lightly overruled by the length of a stop
_RUDDER_FACTORS = ("flow_straightening", "propeller_asymmetry")  # factors that do nothing to a drive
_SHAFT_FACTORS = ("coasting_drag", "coasting_sheer")


class FactorRange(NamedTuple):
    low: float
    high: float
    spread: float  # a change of this much costs as much as one figure that is off by its tolerance
    shown_by: tuple[str, ...]  # the trials that say something about it
    acts_on: tuple[str, ...] = ()  # others that it changes, though too little to tell by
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


def _trial_kinds(manoeuvre: TrialManoeuvre) -> set[str]:
    from_sternway = manoeuvre.kind == "stop" and (manoeuvre.speed_kn or 0) < 0
    traits, depth = {"sternway" if from_sternway else manoeuvre.kind}, manoeuvre.depth_ratio
    if depth is None:
        return traits
    traits.add("bottom")
    if depth < _SHALLOW:
        traits.add("shallow")
    if manoeuvre.kind in _STEERING_TRIALS and _MIDWAY < depth < _SHALLOW:
        traits.add("midway")
    if manoeuvre.kind in _STEERING_TRIALS and depth < _VERY_SHALLOW:
        traits.add("very shallow")
    return traits


def affects(factor: FactorRange, measurement: Measurement) -> bool:
    return bool(_trial_kinds(measurement.manoeuvres[0]) & {*factor.shown_by, *factor.acts_on})


def adjustable_factors(ship: Ship, measurements: Sequence[Measurement]) -> dict[str, FactorRange]:
    """The factors that these figures bear on, with their bounds for this ship."""
    evidence = {trait for measured in measurements for trait in _trial_kinds(measured.manoeuvres[0])}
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
        # From a turbine's one second, no slope would lead to a wait of a minute.
        return wait._replace(centre=min(max(max(timed) / reversal, wait.low), wait.high))
    if "engine.reversal_s" in ship.estimated:
        return wait
    return wait._replace(spread=_GIVEN_WAIT_SPREAD)


_DIFFERENCE_STEP = (
    0.3  # of a factor's spread, for the slopes; less would be lost in the jitter of a zig-zag's long steps
)
_STEP_LIMITS = (1.5, 0.6, 0.2)  # spreads that a factor may move in a round; each is tried if the last gained nothing
_SOLVER_TOLERANCE = 1e-4
_LEAST_GAIN = 0.03  # a round that gains less than this share of the cost is the last
_PENALTY_FROM = 0.8  # of a figure's target; an error beyond this costs extra, so that a target within reach is met
_PENALTY = 4.0  # that cost, for each target's worth of error
_FORCED_WEIGHT = 30.0  # the weight of a figure that is to be met whatever becomes of the rest
_MOST_EVALUATIONS = 40
_DECIMALS = 3


class _Weighting(NamedTuple):
    weights: Floats  # of the figures
    strict: bool  # no figure may be given up for the sake of the others


class FactorSearch:
    """A point of the search has each factor's distance from its centre, in spreads."""

    def __init__(
        self,
        build: Callable[[dict[str, float]], Ship],
        factors: dict[str, FactorRange],
        measurements: Sequence[Measurement],
        on_round: Callable[[], None],
    ) -> None:
        self.measurements = measurements
        self._build, self._factors, self._on_round = build, factors, on_round
        self._tolerances = np.array([targets.tolerance(measured) for measured in measurements])
        self._targets = np.array([targets.figure_target(measured) for measured in measurements])
        self._bounds = (
            np.array([(_to_coordinate(f, f.low), _to_coordinate(f, f.high)) for f in factors.values()]).reshape(-1, 2).T
        )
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
        """Move toward the best factors for all but some figures, sailing every trial in each round."""
        aim = _Weighting(self._weights(set_aside), strict)
        for _ in range(rounds):
            self._update_slopes()
            cost = self._cost(self._point, self.errors, aim)
            for stride in _STEP_LIMITS:
                point = self._solve_linearised(aim, stride)
                if (new_cost := self._cost(point, self._errors_at(point), aim)) < cost:
                    self._point = point
                    break
            if new_cost > (1 - _LEAST_GAIN) * cost:
                return

    def predict(
        self, set_aside: Collection[int], *, strict: bool, insist_on: int | None = None
    ) -> tuple[Floats, float]:
        """The errors and the cost that `improve` would reach if the last round's slopes held."""
        aim = _Weighting(self._weights(set_aside), strict)
        if insist_on is not None:
            aim.weights[insist_on] = _FORCED_WEIGHT
        point = self._solve_linearised(aim, np.inf)
        return self._predicted_errors(point), self._cost(point, self._predicted_errors(point), aim)

    def _weights(self, set_aside: Collection[int]) -> Floats:
        weights = np.ones(len(self.measurements))
        weights[list(set_aside)] = 0
        return weights

    def _residuals(self, point: Floats, errors: Floats, aim: _Weighting) -> Floats:
        beyond = _PENALTY * np.maximum(np.abs(errors) / self._targets - _PENALTY_FROM, 0)
        plain, extra = _soft_l1(errors / self._tolerances), beyond if aim.strict else _soft_l1(beyond)
        return np.concatenate([aim.weights * plain, aim.weights * extra, point])

    def _cost(self, point: Floats, errors: Floats, aim: _Weighting) -> float:
        return float(np.sum(self._residuals(point, errors, aim) ** 2))

    def _predicted_errors(self, point: Floats) -> Floats:
        return self.errors + self._slopes @ (point - self._point)

    def _solve_linearised(self, aim: _Weighting, stride: float) -> Floats:
        if not self._factors:
            return self._point
        low, high = np.maximum(self._bounds[0], self._point - stride), np.minimum(self._bounds[1], self._point + stride)
        # The solver's first step is as long as its starting point, so that is kept away from zero.
        found = least_squares(
            lambda moved: self._residuals(moved - 1, self._predicted_errors(moved - 1), aim),
            np.clip(self._point, low, high) + 1,
            bounds=(low + 1, high + 1),
            ftol=_SOLVER_TOLERANCE,
            max_nfev=_MOST_EVALUATIONS,
        )
        return np.asarray(found.x - 1)

    def _factors_at(self, point: Floats) -> dict[str, float]:
        places = zip(self._factors.items(), point.tolist(), strict=True)
        return {name: _from_coordinate(factor, place) for (name, factor), place in places}

    def _simulate_errors(self, point: Floats, measurements: Sequence[Measurement]) -> Floats:
        ship = self._build(self._factors_at(point))
        return targets.errors_of(measurements, simulate(ship, measurements, rough=True))

    def _errors_at(self, point: Floats) -> Floats:
        if (key := point.tobytes()) not in self._error_cache:
            self._error_cache[key] = self._simulate_errors(point, self.measurements)
        return self._error_cache[key]

    def _update_slopes(self) -> None:
        if np.array_equal(self._point, self._slopes_point):
            return
        for column, factor in enumerate(self._factors.values()):
            rows = [row for row, measured in enumerate(self.measurements) if affects(factor, measured)]
            nudge = (
                _DIFFERENCE_STEP
                if self._point[column] + _DIFFERENCE_STEP < self._bounds[1, column]
                else -_DIFFERENCE_STEP
            )
            nudged = self._point.copy()
            nudged[column] += nudge
            errors = self._simulate_errors(nudged, [self.measurements[row] for row in rows])
            self._slopes[rows, column] = (errors - self.errors[rows]) / nudge
        self._slopes_point = self._point
        self._on_round()


def _soft_l1(residuals: Floats) -> Floats:
    """Their squares grow only in proportion once they pass 1, so that one figure far out does not drag the rest."""
    return residuals * np.sqrt(2 / (1 + np.sqrt(1 + residuals**2)))


def _to_coordinate(factor: FactorRange, value: float) -> float:
    return (math.log(value / factor.centre) if factor.by_ratio else value - factor.centre) / factor.spread


def _from_coordinate(factor: FactorRange, place: float) -> float:
    if factor.by_ratio:
        return factor.centre * math.exp(place * factor.spread)
    return factor.centre + place * factor.spread
