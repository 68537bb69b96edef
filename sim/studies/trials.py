"""The standard manoeuvres. Distances are of the midship point, from the moment of the order."""

import math

import numpy as np

from sim.base.errors import InputError
from sim.base.units import DEGREE, DEGREE_PER_MINUTE, KNOT
from sim.orders.crew.wheelhouse import hard_over, side_name
from sim.ship.model import Ship
from sim.studies.trial_run import Conditions, Trial, TrialRun

LONGEST = 600  # ship lengths
_SETTLING = 40
_SPIRAL = (15, 10, 5, 3, 2, 1, 0, -1, -2, -3, -5, -10, -15)
_STILL_TURNING = 0.05  # radians for each length; less is taken for a straight course


def _under_helm(ship: Ship, rudder_deg: float, conditions: Conditions) -> tuple[TrialRun, float]:
    run = TrialRun(ship, conditions)
    run.need_headway()
    if not 0 < abs(rudder_deg) <= hard_over(ship):
        raise InputError(f"--rudder: give an angle up to {hard_over(ship):g} degrees, negative to port, and not zero.")
    run.wheel(rudder_deg)
    return run, math.copysign(1, rudder_deg)


def turning_circle(ship: Ship, rudder_deg: float, conditions: Conditions, *, circles: float = 2) -> Trial:
    run, side = _under_helm(ship, rudder_deg, conditions)
    run.sail(LONGEST, lambda body: side * body.heading - 2 * math.pi * circles)
    track, length = run.track, run.length
    turned, ahead, aside = side * track.heading, track.north / length, side * track.east / length
    quarter, half, first = track.when(turned, math.pi / 2), track.when(turned, math.pi), turned <= 2 * math.pi
    speed, rate, came_round = math.hypot(track.u[-1], track.v[-1]), abs(track.r[-1]), turned[-1] > 1.3 * math.pi
    return run.result(
        f"Turning circle, {abs(rudder_deg):g}° to {side_name(side)}",
        advance_l=quarter(ahead),
        transfer_l=quarter(aside),
        tactical_diameter_l=half(aside),
        max_advance_l=ahead[first].max() if came_round else None,
        max_transfer_l=aside[first].max() if came_round else None,
        time_to_90_s=quarter(track.time),
        time_to_180_s=half(track.time),
        steady_diameter_l=2 * speed / rate / length if came_round else None,
        steady_speed_kn=speed / KNOT,
        steady_speed_ratio=speed / run.speed,
        steady_yaw_rate_deg_s=rate / DEGREE,
        steady_drift_angle_deg=abs(math.atan2(track.v[-1], track.u[-1])) / DEGREE,
        peak_heel_deg=np.abs(track.heel).max() / DEGREE,
        steady_heel_deg=abs(track.heel[-1]) / DEGREE,
    )


def zigzag(ship: Ship, rudder_deg: float, heading_deg: float, conditions: Conditions) -> Trial:
    if not 0 < abs(heading_deg) <= 90:
        raise InputError("--heading: give an angle above 0 and up to 90 degrees.")
    run, first = _under_helm(ship, rudder_deg, conditions)
    check, figures = abs(heading_deg) * DEGREE, dict[str, float | None]()
    answering, side = True, first
    for number in (1, 2, 3):
        answering = answering and run.sail(LONGEST / 4, lambda body, side=side: side * body.heading - check)  # type: ignore[misc]
        if number == 1:
            figures["time_to_second_execute_s"] = run.track.time[-1] if answering else None
        run.wheel(-side * abs(rudder_deg))
        answering = answering and run.sail(LONGEST / 4, lambda body, side=side: -side * body.r)  # type: ignore[misc]
        figures[f"overshoot_{number}_deg"] = (side * run.body.heading - check) / DEGREE if answering else None
        side = -side
    if not answering:
        run.notes.append("That rudder cannot check her swing, so the zig-zag was not completed.")
    return run.result(f"Zig-zag {abs(rudder_deg):g}/{abs(heading_deg):g}, first to {side_name(first)}", **figures)


def _reaches(run: TrialRun) -> dict[str, float]:
    track = run.track
    return {
        "track_reach_l": track.reach[-1] / run.length,
        "head_reach_l": abs(track.north[-1]) / run.length,
        "side_reach_l": abs(track.east[-1]) / run.length,
        "sheer_deg": track.heading[-1] / DEGREE,
    }


def crash_stop(ship: Ship, conditions: Conditions) -> Trial:
    """Full astern with the rudder amidships until she has no headway; or, from sternway, full ahead."""
    run = TrialRun(ship, conditions)
    if not run.speed:
        raise InputError("--speed-kn: she is stopped already. Give a speed other than zero.")
    way = math.copysign(1, run.speed)
    run.order("full astern" if way > 0 else "full ahead")
    run.sail(LONGEST, lambda body: -way * body.u)
    track = run.track
    reversed_at = track.when(-way * track.revs, 0.1 * ship.model.engine.service_revs)(track.time)
    return run.result("Crash stop", **_reaches(run), time_to_stop_s=track.time[-1], time_to_astern_start_s=reversed_at)


def coasting(ship: Ship, conditions: Conditions, down_to_kn: float | None = None) -> Trial:
    """Stop engine, down to a speed: a third of the first unless given."""
    run = TrialRun(ship, conditions)
    run.need_headway()
    end = run.speed / 3 if down_to_kn is None else down_to_kn * KNOT
    if not run.speed / 25 <= end < run.speed:
        raise InputError(
            f"--to-kn: give a speed from {run.speed / 25 / KNOT:.2g} up to her {run.speed / KNOT:.3g} knots."
        )
    run.order("stop engine")
    run.sail(10 * LONGEST, lambda body: end - body.u)
    return run.result(f"Coasting to {end / KNOT:.3g} kn", **_reaches(run), time_s=run.track.time[-1])


def initial_turning(ship: Ship, rudder_deg: float, conditions: Conditions) -> Trial:
    run, side = _under_helm(ship, rudder_deg, conditions)
    run.sail(LONGEST, lambda body: side * body.heading - 10 * DEGREE)
    track = run.track
    turned = track.when(side * track.heading, 10 * DEGREE)
    title = f"Initial turning, {abs(rudder_deg):g}° to {side_name(side)}"
    return run.result(title, track_reach_l=turned(track.reach / run.length), time_s=turned(track.time))


def pull_out(ship: Ship, rudder_deg: float, conditions: Conditions) -> Trial:
    """From a steady turn, midships. A ship that is stable on course stops turning."""
    run, side = _under_helm(ship, rudder_deg, conditions)
    run.sail(_SETTLING)
    turning = run.body.r
    run.order("midships")
    run.sail(4 * _SETTLING)
    return run.result(
        f"Pull-out from {abs(rudder_deg):g}° to {side_name(side)}",
        turning_rot_deg_min=abs(turning) / DEGREE_PER_MINUTE,
        residual_rot_deg_min=abs(run.body.r) / DEGREE_PER_MINUTE,
    )


def spiral(ship: Ship, conditions: Conditions) -> Trial:
    """Dieudonné's: steady rates of turn as the rudder is stepped across and back. An unstable ship shows a loop."""
    run, rates = _under_helm(ship, _SPIRAL[0], conditions)[0], {}
    for way, angles in (("down", _SPIRAL), ("up", _SPIRAL[::-1])):
        for angle in angles:
            run.wheel(angle)
            run.sail(1.5 * _SETTLING)
            rates[way, angle] = run.body.r
    least = _STILL_TURNING / run.length_time
    looped = [angle for angle in _SPIRAL if rates["down", angle] > least and rates["up", angle] < -least]
    return run.result(
        "Spiral",
        loop_width_deg=max(looped) - min(looped) + 1 if looped else 0,
        loop_height_deg_min=(rates["down", 0] - rates["up", 0]) / DEGREE_PER_MINUTE,
        **{f"rot_{way}_at_{angle}_deg_min": rate / DEGREE_PER_MINUTE for (way, angle), rate in rates.items()},
    )


def thruster_turn(ship: Ship, side: float, conditions: Conditions) -> Trial:
    """Bow thrust full, with the engine stopped."""
    if not any(tunnel.x >= 0 for tunnel in ship.model.thrusters):
        raise InputError(f"{ship.name} has no bow thruster. Add [[thrusters]] to her file, or choose another trial.")
    run = TrialRun(ship, conditions)
    run.order("stop engine")
    run.order(f"bow thrust full to {side_name(side)}")
    run.sail(LONGEST, lambda body: side * body.heading - math.pi)
    track = run.track
    return run.result(
        f"Bow thruster turn to {side_name(side)}",
        time_to_90_s=track.when(side * track.heading, math.pi / 2)(track.time),
        time_to_180_s=track.when(side * track.heading, math.pi)(track.time),
        steady_rot_deg_min=abs(track.r[-1]) / DEGREE_PER_MINUTE,
    )
