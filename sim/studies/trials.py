"""These are the standard manoeuvring trials. Each starts from a steady straight run, and is logged by a `TrialRun`.

Distances are those of the midship point, from the moment of the order.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from sim.base.errors import InputError
from sim.base.kernel import Floats
from sim.base.roots import bisect
from sim.base.units import DEEP, DEGREE, DEGREE_PER_MINUTE, GRAVITY, KNOT, TICK
from sim.harbour.model import open_water
from sim.orders.crew.wheelhouse import hard_over, helm_angle, side_name
from sim.physics.forces.load import Motion
from sim.physics.forces.propeller import wash_of
from sim.physics.state import Body
from sim.physics.steady import HIGHEST_SETTING
from sim.setting import Setting, Start
from sim.ship.model import Ship
from sim.simulation import Simulation

_SAMPLES_A_LENGTH = 8
_ROUGH_STEPS_A_LENGTH = 50
_LONGEST_ROUGH_STEP = 0.4  # seconds, for a full-sized ship
_HIGHEST_ROUGH_DEPTH_FROUDE = 0.6  # above it her resistance rises too steeply with speed for a long step

_LONGEST_RUN = 600  # ship lengths
_SETTLING_RUN = 40
_SPIRAL_ANGLES = (15, 10, 5, 3, 2, 1, 0, -1, -2, -3, -5, -10, -15)
_STILL_TURNING = 0.05  # radians for each length; less is taken for a straight course


class TrialConditions(NamedTuple):
    """These are the speed and the depth at which a trial starts."""

    speed_kn: float | None = None  # None is her service speed
    depth_ratio: float | None = None  # None is deep water
    rough: bool = False  # whether to take a longer step, as a fit's search does


class TrialTrack(NamedTuple):
    """This is a trial's log, in SI units. She starts at the origin, heading north."""

    time: Floats
    north: Floats
    east: Floats
    heading: Floats
    u: Floats
    v: Floats
    r: Floats
    heel: Floats
    rudder: Floats
    revs: Floats

    @property
    def reach(self) -> Floats:
        """Return the distance sailed up to each sample."""
        return np.concatenate([[0], np.cumsum(np.hypot(np.diff(self.north), np.diff(self.east)))])

    def reader_at(self, rising: Floats, level: float) -> Callable[[Floats], float | None]:
        """Return a function that reads any column at the moment when `rising` first reaches a level."""
        after = int(np.argmax(rising >= level))
        if rising[after] < level:
            return lambda _: None
        before = max(after - 1, 0)
        return lambda column: float(np.interp(level, rising[before : after + 1], column[before : after + 1]))


@dataclass(frozen=True)
class TrialResult:
    """This holds a finished trial's figures, track and notes."""

    title: str
    figures: dict[str, float | None]  # None where she never got that far
    track: TrialTrack
    notes: list[str] = field(default_factory=list)


def _start_simulation(ship: Ship, speed: float, depth: float) -> Simulation:
    simulation = Simulation(ship, open_water(depth), Setting(start=Start(speed_kn=speed / KNOT)))
    simulation.live.water.no_ground = True
    return simulation


def _can_hold_speed(simulation: Simulation) -> bool:
    model, live = simulation.ship.model, simulation.live
    motion = Motion(live.body.u, 0.0, 0.0)
    return all(
        abs(shaft.setting) < (1.0 if screw.controllable else HIGHEST_SETTING) - 1e-9
        and abs(wash_of(screw, curves, shaft, motion).torque) <= model.engine.max_torque
        for screw, curves, shaft in zip(model.propellers, model.propeller_curves, live.shafts, strict=True)
    )


def _share_held(ship: Ship, speed: float, depth: float) -> float:
    """Return the greatest share of a speed that her engine can hold, rounded down."""

    def excess(share: float) -> float:
        return -0.5 if _can_hold_speed(_start_simulation(ship, share * speed, depth)) else 0.5

    return bisect(excess, 0, 1, halvings=12) - 2**-12


class TrialRun:
    """A run starts her at the speed asked for, or the most that her engine can hold, and logs her as she sails."""

    def __init__(self, ship: Ship, conditions: TrialConditions) -> None:
        hull, described = ship.model.hull, ship.description.hull
        if not (len(ship.model.propellers) and ship.can_steer):
            raise InputError(f"{ship.name} needs an engine and a rudder for trials. Choose another ship.")
        speed = hull.service_speed if conditions.speed_kn is None else conditions.speed_kn * KNOT
        if math.isnan(speed) or abs(speed) > 2.5 * hull.service_speed:
            raise InputError(
                f"--speed-kn: {ship.name} cannot make {speed / KNOT:g} knots. Give a speed near or below "
                f"{hull.service_speed / KNOT:g}."
            )
        depth = DEEP if conditions.depth_ratio is None else min(conditions.depth_ratio * hull.draught, DEEP)
        deepest = max(described.draught_fore_m, described.draught_aft_m)
        if math.isnan(depth) or depth <= deepest:
            raise InputError(f"--depth-ratio: she would be aground. Give more than {deepest / hull.draught:.3g}.")
        self.notes: list[str] = []
        self.simulation = _start_simulation(ship, speed, depth)
        if not _can_hold_speed(self.simulation):
            share = _share_held(ship, speed, depth)
            if share < 0.995:
                asked, held = speed / KNOT, share * speed / KNOT
                self.notes.append(f"Her engine cannot hold {asked:.1f} kn here, so she starts at {held:.1f} kn.")
            speed *= share
            self.simulation = _start_simulation(ship, speed, depth)
        self.length, self.speed, self.body = hull.length, speed, self.simulation.live.body
        self.length_time = hull.length / max(abs(speed), 0.1 * hull.service_speed)
        if conditions.rough and abs(speed) < _HIGHEST_ROUGH_DEPTH_FROUDE * math.sqrt(GRAVITY * depth):
            step = min(self.length_time / _ROUGH_STEPS_A_LENGTH, _LONGEST_ROUGH_STEP * hull.pace)
            self.simulation.step = max(step, TICK)
        self._rows: list[tuple[float, ...]] = []
        self._least_clearance = math.inf
        self._log()

    def require_headway(self) -> None:
        if self.speed < 0.02 * self.simulation.ship.model.hull.service_speed:
            raise InputError("--speed-kn: this trial needs headway. Give a speed above zero.")

    def order(self, text: str) -> None:
        self.simulation.order(text)

    def order_rudder(self, degrees: float) -> None:
        self.order(f"{'starboard' if degrees > 0 else 'port'} {abs(degrees):f}")

    def sail(self, lengths: float, until: Callable[[Body], float] = lambda _: -1.0) -> bool:
        """Sail until the tick at which `until` reaches zero, and return whether it did.

        She stops anyway after the time in which she would run `lengths` ship lengths at her first speed.
        """
        step, body = self.simulation.step, self.body
        end = body.tick + lengths * self.length_time / step
        stride = max(int(self.length_time / _SAMPLES_A_LENGTH / step), 1)
        ticks, value = stride, until(body)
        while value < 0 and body.tick < end:
            self.simulation.advance(ticks)
            self._log()
            before, value = value, until(body)
            to_go = -value / (value - before) * ticks if value > before else math.inf
            ticks = max(int(min(0.7 * to_go, stride)), 1)
        return value >= 0

    def _log(self) -> None:
        body, live = self.body, self.simulation.live
        self._least_clearance = min(self._least_clearance, live.water.clearance)
        time, revs = body.tick * self.simulation.step, live.shafts[0].revs * live.shafts[0].pitch
        helm = helm_angle(self.simulation.ship, live)
        self._rows.append((time, body.north, body.east, body.heading, body.u, body.v, body.r, body.heel, helm, revs))

    @property
    def track(self) -> TrialTrack:
        return TrialTrack(*np.array(self._rows).T)

    def result(self, title: str, **figures: float | None) -> TrialResult:
        notes = list(self.notes)
        if (overlap := -self._least_clearance) > 0:
            notes.append(f"With squat and heel she would touch the bottom, by {overlap:.2g} m; the trial ignores that.")
        figures = {key: None if value is None else float(value) for key, value in figures.items()}
        return TrialResult(title, figures | {"speed_kn": self.speed / KNOT}, self.track, notes)


def _start_turn(ship: Ship, rudder_deg: float, conditions: TrialConditions) -> tuple[TrialRun, float]:
    """Start a run and put the rudder over. Return the run, and the side as 1 or -1."""
    run = TrialRun(ship, conditions)
    run.require_headway()
    if not 0 < abs(rudder_deg) <= hard_over(ship):
        raise InputError(f"--rudder: give an angle up to {hard_over(ship):g} degrees, negative to port, and not zero.")
    run.order_rudder(rudder_deg)
    return run, math.copysign(1, rudder_deg)


def turning_circle(ship: Ship, rudder_deg: float, conditions: TrialConditions, *, circles: float = 2) -> TrialResult:
    """Sail a turning circle. A negative rudder angle is to port."""
    run, side = _start_turn(ship, rudder_deg, conditions)
    run.sail(_LONGEST_RUN, lambda body: side * body.heading - 2 * math.pi * circles)
    track, length = run.track, run.length
    turned, ahead, aside = side * track.heading, track.north / length, side * track.east / length
    quarter, half, first = track.reader_at(turned, math.pi / 2), track.reader_at(turned, math.pi), turned <= 2 * math.pi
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


def zigzag(ship: Ship, rudder_deg: float, heading_deg: float, conditions: TrialConditions) -> TrialResult:
    """Sail a zig-zag through three overshoots, reversing the rudder at `heading_deg` from her first heading."""
    if not 0 < abs(heading_deg) <= 90:
        raise InputError("--heading: give an angle above 0 and up to 90 degrees.")
    run, first = _start_turn(ship, rudder_deg, conditions)
    check, figures = abs(heading_deg) * DEGREE, dict[str, float | None]()
    answering, side = True, first
    for number in (1, 2, 3):
        answering = answering and run.sail(_LONGEST_RUN / 4, lambda body, side=side: side * body.heading - check)  # type: ignore[misc]
        if number == 1:
            figures["time_to_second_execute_s"] = run.track.time[-1] if answering else None
        run.order_rudder(-side * abs(rudder_deg))
        answering = answering and run.sail(_LONGEST_RUN / 4, lambda body, side=side: -side * body.r)  # type: ignore[misc]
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


def crash_stop(ship: Ship, conditions: TrialConditions) -> TrialResult:
    """Go full astern with the rudder amidships until she has no headway; or, from sternway, full ahead."""
    run = TrialRun(ship, conditions)
    if not run.speed:
        raise InputError("--speed-kn: she is stopped already. Give a speed other than zero.")
    way = math.copysign(1, run.speed)
    run.order("full astern" if way > 0 else "full ahead")
    run.sail(_LONGEST_RUN, lambda body: -way * body.u)
    track = run.track
    reversed_at = track.reader_at(-way * track.revs, 0.1 * ship.model.engine.service_revs)(track.time)
    return run.result("Crash stop", **_reaches(run), time_to_stop_s=track.time[-1], time_to_astern_start_s=reversed_at)


def coasting(ship: Ship, conditions: TrialConditions, down_to_kn: float | None = None) -> TrialResult:
    """Stop the engine and coast down to a speed, which is a third of the first speed unless it is given."""
    run = TrialRun(ship, conditions)
    run.require_headway()
    end = run.speed / 3 if down_to_kn is None else down_to_kn * KNOT
    if not run.speed / 25 <= end < run.speed:
        raise InputError(
            f"--to-kn: give a speed from {run.speed / 25 / KNOT:.2g} up to her {run.speed / KNOT:.3g} knots."
        )
    run.order("stop engine")
    run.sail(10 * _LONGEST_RUN, lambda body: end - body.u)
    return run.result(f"Coasting to {end / KNOT:.3g} kn", **_reaches(run), time_s=run.track.time[-1])


def initial_turning(ship: Ship, rudder_deg: float, conditions: TrialConditions) -> TrialResult:
    """Measure how far she runs before her heading has changed by 10°."""
    run, side = _start_turn(ship, rudder_deg, conditions)
    run.sail(_LONGEST_RUN, lambda body: side * body.heading - 10 * DEGREE)
    track = run.track
    turned = track.reader_at(side * track.heading, 10 * DEGREE)
    title = f"Initial turning, {abs(rudder_deg):g}° to {side_name(side)}"
    return run.result(title, track_reach_l=turned(track.reach / run.length), time_s=turned(track.time))


def pull_out(ship: Ship, rudder_deg: float, conditions: TrialConditions) -> TrialResult:
    """Put the rudder amidships in a steady turn. A ship that is stable on course stops turning."""
    run, side = _start_turn(ship, rudder_deg, conditions)
    run.sail(_SETTLING_RUN)
    turning = run.body.r
    run.order("midships")
    run.sail(4 * _SETTLING_RUN)
    return run.result(
        f"Pull-out from {abs(rudder_deg):g}° to {side_name(side)}",
        turning_rot_deg_min=abs(turning) / DEGREE_PER_MINUTE,
        residual_rot_deg_min=abs(run.body.r) / DEGREE_PER_MINUTE,
    )


def spiral(ship: Ship, conditions: TrialConditions) -> TrialResult:
    """Sail Dieudonné's spiral, stepping the rudder across and back. An unstable ship's rates of turn form a loop."""
    run, rates = _start_turn(ship, _SPIRAL_ANGLES[0], conditions)[0], {}
    for way, angles in (("down", _SPIRAL_ANGLES), ("up", _SPIRAL_ANGLES[::-1])):
        for angle in angles:
            run.order_rudder(angle)
            run.sail(1.5 * _SETTLING_RUN)
            rates[way, angle] = run.body.r
    least = _STILL_TURNING / run.length_time
    looped = [angle for angle in _SPIRAL_ANGLES if rates["down", angle] > least and rates["up", angle] < -least]
    return run.result(
        "Spiral",
        loop_width_deg=max(looped) - min(looped) + 1 if looped else 0,
        loop_height_deg_min=(rates["down", 0] - rates["up", 0]) / DEGREE_PER_MINUTE,
        **{f"rot_{way}_at_{angle}_deg_min": rate / DEGREE_PER_MINUTE for (way, angle), rate in rates.items()},
    )


def thruster_turn(ship: Ship, side: float, conditions: TrialConditions) -> TrialResult:
    """Turn her through 180° with full bow thrust and the engine stopped."""
    if not any(tunnel.x >= 0 for tunnel in ship.model.thrusters):
        raise InputError(f"{ship.name} has no bow thruster. Add [[thrusters]] to her file, or choose another trial.")
    run = TrialRun(ship, conditions)
    run.order("stop engine")
    run.order(f"bow thrust full to {side_name(side)}")
    run.sail(_LONGEST_RUN, lambda body: side * body.heading - math.pi)
    track = run.track
    return run.result(
        f"Bow thruster turn to {side_name(side)}",
        time_to_90_s=track.reader_at(side * track.heading, math.pi / 2)(track.time),
        time_to_180_s=track.reader_at(side * track.heading, math.pi)(track.time),
        steady_rot_deg_min=abs(track.r[-1]) / DEGREE_PER_MINUTE,
    )
