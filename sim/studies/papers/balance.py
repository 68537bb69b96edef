"""A ship holds a straight, steady course in a wind where the simulator's own forces balance.

SciPy's root finder solves the surge, sway and yaw equations for her speed, drift and rudder angle. The water is deep,
and the wind is to starboard.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq, root

from sim.base.kernel import Floats, clamp, mix
from sim.base.units import KNOT, WATER_DENSITY
from sim.physics.forces.hull import hull_load
from sim.physics.forces.load import Motion
from sim.physics.forces.propeller import wash_of
from sim.physics.forces.sail import sail_load
from sim.physics.forces.stern import stern_loads
from sim.physics.forces.wind import air_load
from sim.physics.machinery.steering import MOST_HELM
from sim.physics.motion import GREATEST_HEEL, heeling_moment, roll_stiffness
from sim.physics.state import new_vessel_state
from sim.physics.steady import run_engines_at
from sim.physics.surroundings.depth import look_up_coefficients
from sim.ship.model import TORQUE_AT_REST, Ship

MOST_DRIFT = math.radians(30)  # beyond it she is being blown along, and holds no course
_TOLERANCE = 1e-6  # of the dynamic pressure on her lateral plane


class SteadyCourse(NamedTuple):
    """This is how she sails when the forces balance, in m/s and radians."""

    speed: float
    drift: float  # to leeward
    rudder: float  # positive to windward
    heel: float = 0.0  # to leeward
    spread: float = 0.0  # the share of her sail that she carries


class ForceBalance:
    """A balance works out one ship's steady course in any wind."""

    def __init__(self, ship: Ship, *, setting: float = 0.0, under_sail: bool = False) -> None:
        """Set her engines to `setting`, which is a share of service rpm or pitch."""
        self.model, self.live, self._setting = ship.model, new_vessel_state(ship.model), setting
        self._full_sail = ship.description.sails.full_sail_kn * KNOT if under_sail and ship.description.sails else 0.0
        self._most_rudder = min([MOST_HELM, *(rudder.max_angle for rudder in ship.model.rudders)])
        look_up_coefficients(self.model.by_depth, 0.0, self.live.coefficients)

    def solve(self, wind: float, course: float, guess: SteadyCourse) -> SteadyCourse | None:
        """Return how she sails with the true wind `course` radians off her track.

        Return None if she cannot hold that course, or if no solution lies near the guess.
        """

        def residuals(unknowns: Sequence[float]) -> Floats:
            return self._forces(wind, course, *unknowns)[0]

        found = root(residuals, [math.log(guess.speed), guess.drift, guess.rudder], options={"maxfev": 60, "factor": 1})
        residual, steady = self._forces(wind, course, *found.x)
        holds = abs(steady.drift) <= MOST_DRIFT and abs(steady.rudder) <= self._most_rudder
        return steady if holds and np.abs(residual).max() < _TOLERANCE else None

    def _forces(
        self, wind: float, course: float, log_speed: float, drift: float, rudder: float
    ) -> tuple[Floats, SteadyCourse]:
        """Return the unbalanced forces, without dimensions, and the state for which they were worked out."""
        model, live, hull = self.model, self.live, self.model.hull
        speed = math.exp(clamp(log_speed, -7.0, 4.0))  # solving for its logarithm keeps her going ahead
        motion = Motion(speed * math.cos(drift), -speed * math.sin(drift), 0.0)
        ahead, starboard = motion.u + wind * math.cos(course - drift), motion.v + wind * math.sin(course - drift)
        spread = min(1.0, self._full_sail**2 / (ahead**2 + starboard**2 + 1e-12))
        self._put_helm(rudder)
        self._run_engines(motion)
        screws, rudders = stern_loads(model, live, motion)
        air = air_load(model.windage, model.wind_table, ahead, starboard)
        sails = sail_load(model.sail_table, spread, ahead, starboard)
        steering = rudders.sway
        if len(model.propellers) and model.propellers[0].steerable:  # as the step has it
            steering += screws.sway
        live.body.heel = self._heel(heeling_moment(model, air.sway, sails.sway, steering))
        total = np.sum([hull_load(model, live, motion), screws, rudders, air, sails], axis=0)
        scale = 0.5 * WATER_DENSITY * hull.length * hull.draught * speed**2 * np.array([0.2, 1, hull.length / 3])
        return total / scale, SteadyCourse(speed, float(drift), float(rudder), -live.body.heel, spread)

    def _put_helm(self, helm: float) -> None:
        for blade in self.live.rudders:
            blade.angle, blade.sine, blade.cosine = helm, math.sin(helm), math.cos(helm)
        for screw, shaft in zip(self.model.propellers, self.live.shafts, strict=True):
            if screw.steerable:
                angle = helm if screw.x > 0 else -helm
                shaft.angle, shaft.sine, shaft.cosine = angle, math.sin(angle), math.cos(angle)

    def _heel(self, moment: float) -> float:
        def surplus(heel: float) -> float:
            return roll_stiffness(self.model.hull, heel) * heel - abs(moment)

        heel = brentq(surplus, 0, GREATEST_HEEL) if surplus(GREATEST_HEEL) > 0 else GREATEST_HEEL
        return math.copysign(heel, moment)

    def _run_engines(self, motion: Motion) -> None:
        """Run the engines as ordered, or as near to that as their torque allows."""
        model, live = self.model, self.live

        def overload(setting: float) -> float:
            run_engines_at(model, live, setting)
            wash = wash_of(model.propellers[0], model.propeller_curves[0], live.shafts[0], motion)
            speed = min(live.shafts[0].revs / model.engine.service_revs, 1.0)
            return wash.torque - model.engine.max_torque * mix(TORQUE_AT_REST, 1.0, speed)

        if len(model.propellers) and overload(self._setting) > 0 and overload(0.1 * self._setting) < 0:
            overload(brentq(overload, 0.1 * self._setting, self._setting))
