"""The search for the factors that best give some figures: by sailing her, or by extrapolating from where it stands."""

import math
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from sim.base.kernel import Floats
from sim.ship.model import Ship
from sim.studies import targets
from sim.studies.adjustable import Adjustable, changes
from sim.studies.measurements import Measurement, simulate

_NUDGE = 0.3  # of a factor's spread, for the slopes; less would be lost in the jitter of a zig-zag's long steps
_STRIDES = (1.5, 0.6, 0.2)  # spreads that a factor may move in a round; each is tried if the last gained nothing
_SOLVED = 1e-4
_SETTLED = 0.03  # a round that gains less than this share of the cost is the last
_AIM = 0.8  # of a figure's target; an error beyond this costs extra, so that a target within reach is met
_EXTRA = 4.0  # that cost, for each target's worth of error
_INSISTENCE = 30.0  # the weight of a figure that is to be met whatever becomes of the rest
_MOST_GUESSES = 40
_DECIMALS = 3


class _Aim(NamedTuple):
    weights: Floats  # of the figures
    strict: bool  # no figure may be given up for the sake of the others


class Search:
    """A point of the search has each factor's distance from its centre, in spreads."""

    def __init__(
        self,
        build: Callable[[dict[str, float]], Ship],
        factors: dict[str, Adjustable],
        measurements: Sequence[Measurement],
        on_round: Callable[[], None],
    ) -> None:
        self.measurements = measurements
        self._build, self._factors, self._on_round = build, factors, on_round
        self._tolerances = np.array([targets.tolerance(measured) for measured in measurements])
        self._targets = np.array([targets.aim_for(measured) for measured in measurements])
        self._bounds = np.array([(_place(f, f.low), _place(f, f.high)) for f in factors.values()]).reshape(-1, 2).T
        self._sailed: dict[bytes, Floats] = {}
        self._slopes = np.zeros((len(measurements), len(factors)))
        self._sloped_at = np.full(len(factors), np.nan)
        self._point = np.zeros(len(factors))

    @property
    def factors(self) -> dict[str, float]:
        return {name: round(value, _DECIMALS) for name, value in self._factors_at(self._point).items()}

    @property
    def errors(self) -> Floats:
        return self._errors_at(self._point)

    def improve(self, set_aside: Collection[int], rounds: int, *, strict: bool) -> None:
        """Move toward the best factors for all but some figures, sailing every trial in each round."""
        aim = _Aim(self._weights(set_aside), strict)
        for _ in range(rounds):
            self._take_slopes()
            cost = self._cost(self._point, self.errors, aim)
            for stride in _STRIDES:
                point = self._best_on_slopes(aim, stride)
                if (new_cost := self._cost(point, self._errors_at(point), aim)) < cost:
                    self._point = point
                    break
            if new_cost > (1 - _SETTLED) * cost:
                return

    def foresee(
        self, set_aside: Collection[int], *, strict: bool, insist_on: int | None = None
    ) -> tuple[Floats, float]:
        """The errors and the cost that `improve` would reach if the last round's slopes held."""
        aim = _Aim(self._weights(set_aside), strict)
        if insist_on is not None:
            aim.weights[insist_on] = _INSISTENCE
        point = self._best_on_slopes(aim, np.inf)
        return self._foreseen(point), self._cost(point, self._foreseen(point), aim)

    def _weights(self, set_aside: Collection[int]) -> Floats:
        weights = np.ones(len(self.measurements))
        weights[list(set_aside)] = 0
        return weights

    def _residuals(self, point: Floats, errors: Floats, aim: _Aim) -> Floats:
        beyond = _EXTRA * np.maximum(np.abs(errors) / self._targets - _AIM, 0)
        plain, extra = _softened(errors / self._tolerances), beyond if aim.strict else _softened(beyond)
        return np.concatenate([aim.weights * plain, aim.weights * extra, point])

    def _cost(self, point: Floats, errors: Floats, aim: _Aim) -> float:
        return float(np.sum(self._residuals(point, errors, aim) ** 2))

    def _foreseen(self, point: Floats) -> Floats:
        return self.errors + self._slopes @ (point - self._point)

    def _best_on_slopes(self, aim: _Aim, stride: float) -> Floats:
        if not self._factors:
            return self._point
        low, high = np.maximum(self._bounds[0], self._point - stride), np.minimum(self._bounds[1], self._point + stride)
        # The solver's first step is as long as its starting point, so that is kept away from zero.
        found = least_squares(
            lambda moved: self._residuals(moved - 1, self._foreseen(moved - 1), aim),
            np.clip(self._point, low, high) + 1,
            bounds=(low + 1, high + 1),
            ftol=_SOLVED,
            max_nfev=_MOST_GUESSES,
        )
        return np.asarray(found.x - 1)

    def _factors_at(self, point: Floats) -> dict[str, float]:
        places = zip(self._factors.items(), point.tolist(), strict=True)
        return {name: _value(factor, place) for (name, factor), place in places}

    def _sail(self, point: Floats, measurements: Sequence[Measurement]) -> Floats:
        ship = self._build(self._factors_at(point))
        return targets.errors_of(measurements, simulate(ship, measurements, rough=True))

    def _errors_at(self, point: Floats) -> Floats:
        if (key := point.tobytes()) not in self._sailed:
            self._sailed[key] = self._sail(point, self.measurements)
        return self._sailed[key]

    def _take_slopes(self) -> None:
        if np.array_equal(self._point, self._sloped_at):
            return
        for column, factor in enumerate(self._factors.values()):
            rows = [row for row, measured in enumerate(self.measurements) if changes(factor, measured)]
            nudge = _NUDGE if self._point[column] + _NUDGE < self._bounds[1, column] else -_NUDGE
            nudged = self._point.copy()
            nudged[column] += nudge
            errors = self._sail(nudged, [self.measurements[row] for row in rows])
            self._slopes[rows, column] = (errors - self.errors[rows]) / nudge
        self._sloped_at = self._point
        self._on_round()


def _softened(residuals: Floats) -> Floats:
    """Their squares grow only in proportion once they pass 1, so that one figure far out does not drag the rest."""
    return residuals * np.sqrt(2 / (1 + np.sqrt(1 + residuals**2)))


def _place(factor: Adjustable, value: float) -> float:
    return (math.log(value / factor.centre) if factor.by_ratio else value - factor.centre) / factor.spread


def _value(factor: Adjustable, place: float) -> float:
    if factor.by_ratio:
        return factor.centre * math.exp(place * factor.spread)
    return factor.centre + place * factor.spread
