"""A trial manoeuvre is predicted here, and how each target would pass if it stood on."""

import math
from typing import NamedTuple

import numpy as np

from render.situation.radar_settings import TrialSettings
from sim.base.units import KNOT, signed_degrees
from sim.geo.frames import vector
from sim.radar.scan import ComplexArray
from sim.radar.targets import PassingPoint, Target, closest_approach

STEP_S = 5.0
TIMES = np.arange(0, 3600 + STEP_S, STEP_S)

# Our estimates for a merchant ship under moderate helm, in lengths run.
_BEFORE_SHE_ANSWERS, _TURNING_RADIUS, _TO_CHANGE_SPEED = 0.8, 2.5, 10.0
_STEPS_APART = 24
_LEAST_WAY = 1.0  # m/s


class PredictedManoeuvre(NamedTuple):
    departure: ComplexArray  # at each of TIMES, from where she would be if she stood on
    turning: list[int]  # the steps at which she is turning

    def steps_within(self, seconds: float) -> list[int]:
        """Return enough of the steps within a time to draw a track by."""
        last = round(seconds / STEP_S)
        return sorted({*range(0, last, _STEPS_APART), *(step for step in self.turning if step < last), last})

    def relative_track(self, target: Target) -> ComplexArray:
        return target.place + target.relative_velocity * TIMES - self.departure

    def passing(self, target: Target) -> PassingPoint:
        """Return the nearest that a target would come from now on."""
        track = self.relative_track(target)
        step = min(max(int(np.abs(track).argmin()), 1), len(track) - 2)
        place, velocity = complex(track[step]), complex(track[step + 1] - track[step - 1]) / (2 * STEP_S)
        time = max(closest_approach(place, velocity).time_s, -STEP_S)
        return PassingPoint(abs(place + velocity * time), step * STEP_S + time)


def predict_manoeuvre(trial: TrialSettings, heading_deg: float, speed_kn: float, length_m: float) -> PredictedManoeuvre:
    """Predict from her compass heading and her speed through the water. She turns the shorter way."""
    before, after, since = speed_kn * KNOT, trial.speed_kn * KNOT, np.maximum(TIMES - 60 * trial.delay_min, 0)
    speeds = after + (before - after) * np.exp(-since * max(before, after, _LEAST_WAY) / (_TO_CHANGE_SPEED * length_m))
    lengths_run = np.cumsum(np.where(since > 0, speeds, 0.0)) * STEP_S / length_m
    turn = math.radians(signed_degrees(trial.bearing_deg - heading_deg))
    turned = np.sign(turn) * np.clip((lengths_run - _BEFORE_SHE_ANSWERS) / _TURNING_RADIUS, 0, abs(turn))
    departure = np.cumsum(speeds * np.exp(1j * turned) - before) * STEP_S * vector(1.0, heading_deg)
    return PredictedManoeuvre(departure, np.flatnonzero(np.diff(turned))[::2].tolist())
