"""The four scenarios of IMO's ARPA standard, sailed past the radar."""

import cmath
import math
from types import SimpleNamespace
from typing import NamedTuple
from unittest import mock

import numpy as np

from sim.base.units import DEGREE, KNOT, MILE, signed_degrees
from sim.geo.frames import vector
from sim.radar.scan import SCAN_S
from sim.radar.sensor import Coast, Sensor, TrueVessel
from sim.radar.targets import closest_approach
from sim.radar.tracker import TRACKING_AFTER_S, Tracker

FIGURES = ("Relative course, °", "Relative speed, kn", "CPA, NM", "TCPA, min", "True course, °", "True speed, kn")
LENGTH = 200.0
ROLL_ERROR, ROLL_PERIOD_S = 0.22 * DEGREE, 14.0  # the standard gives no period


class Scenario(NamedTuple):
    """As it stands at the end of tracking. Own ship steers 000."""

    own_kn: float
    range_nm: float
    bearing: float
    relative_course: float
    relative_kn: float
    limits: dict  # by minutes, in the order of FIGURES


SCENARIOS = (
    Scenario(10, 8, 0, 180, 20, {1: (11, 2.8, 1.6), 3: (3.0, 0.8, 0.5, 1.0, 7.5, 1.2)}),
    Scenario(10, 1, 0, 90, 10, {1: (7, 0.6), 3: (2.3, 0.3, None, None, 2.9, 0.8)}),
    Scenario(5, 8, 45, 225, 20, {1: (14, 2.2, 1.8), 3: (4.4, 0.9, 0.7, 1.0, 3.3, 1.0)}),
    Scenario(25, 8, 45, 225, 20, {1: (15, 1.5, 2.0), 3: (4.6, 0.8, 0.7, 1.0, 2.6, 1.2)}),
)


def own_state(t_s, place=0j, heading_deg=0.0, speed_ms=0.0, **more):
    """As much of a state as the sensor reads."""
    calm = {"ground_v_ms": 0.0, "gyro_error_deg": 0.0, "mean_wind_kn": 0.0, "rain_mm_h": 0.0, "buoys": ()}
    where = {"north_m": place.real, "east_m": place.imag, "heading_deg": heading_deg}
    return SimpleNamespace(t_s=t_s, sea=None, ground_u_ms=speed_ms, **where, **calm | more)


def ship_at(place, velocity=0j, length=LENGTH):
    return TrueVessel("", place, velocity, math.degrees(cmath.phase(velocity)), length)


def scans_of(scenario, seconds, seed):
    sensor, own = Sensor(Coast(), seed), scenario.own_kn * KNOT
    place, relative = _at_the_end(scenario)
    for t_s in np.arange(0, seconds + 1, SCAN_S).tolist():
        target = ship_at(place + relative * (t_s - seconds) + own * t_s, relative + own)
        yield sensor.scan(own_state(t_s, own * t_s + 0j, speed_ms=own), [target])


def scans_by_imos_text(scenario, seconds, seed):
    """With its smaller backlash and coarser quantising, and its error from rolling 10°."""
    with mock.patch.multiple("sim.radar.scan", BACKLASH=0.05 * DEGREE, BEARING_STEP=0.1 * DEGREE):
        scans = list(scans_of(scenario, seconds, seed))
    for scan in scans:
        rolling = ROLL_ERROR * (1 + math.sin(2 * math.tau * scan.t_s / ROLL_PERIOD_S + seed))
        yield scan._replace(bearings=scan.bearings + rolling * np.sin(2 * scan.bearings))


def tracked_errors(scenario, minutes, seed, *, from_first_echo=False, scans=scans_of):
    """She is acquired automatically. Unless she alone is then being tracked, every error is infinite."""
    tracker = Tracker()
    for scan in scans(scenario, 60 * minutes + (0 if from_first_echo else TRACKING_AFTER_S), seed):
        tracker.take(scan)
    if from_first_echo and not tracker.plot().targets:  # it is not yet sure that she moves, so point at her
        tracker.acquire(scenario.range_nm * MILE, scenario.bearing)
    targets = tracker.plot().targets
    if [target.status for target in targets] != ["tracking"]:
        return [math.inf] * len(FIGURES)
    return _errors(scenario, targets[0].place, targets[0].relative_velocity, targets[0].velocity)


def fitted_errors(scenario, minutes, seed):
    """Of a straight line through all of her echoes by least squares, which knows that she holds her course."""
    scans = [scan for scan in scans_of(scenario, 60 * minutes, seed) if len(scan.ranges)]
    echoes = [cmath.rect(scan.ranges[0], scan.bearings[0] + scan.heading) for scan in scans]
    relative, place = np.polyfit([scan.t_s - 60 * minutes for scan in scans], echoes, 1)
    return _errors(scenario, place, relative, relative + np.mean([s.log * cmath.rect(1, s.heading) for s in scans]))


def _at_the_end(scenario):
    relative = vector(scenario.relative_kn * KNOT, scenario.relative_course)
    return vector(scenario.range_nm * MILE, scenario.bearing), relative


def _errors(scenario, *estimate):
    def figures(place, relative, true):
        cpa, tcpa = closest_approach(place, relative)
        courses = [math.degrees(cmath.phase(velocity)) for velocity in (relative, true)]
        return np.array([courses[0], abs(relative) / KNOT, cpa / MILE, tcpa / 60, courses[1], abs(true) / KNOT])

    place, relative = _at_the_end(scenario)
    errors = figures(*estimate) - figures(place, relative, relative + scenario.own_kn * KNOT)
    errors[[0, 4]] = signed_degrees(errors[[0, 4]])
    return np.abs(errors)


def share_within(errors, limits):
    """Of the seeds, those that keep every limit at once."""
    bounds = [limit or math.inf for limit in limits]
    return float((np.array(errors)[:, : len(bounds)] < bounds).all(axis=1).mean())
