"""A ship on trials: started from a steady straight run, and logged as she goes."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from sim.base.errors import InputError
from sim.base.kernel import Floats
from sim.base.roots import bisect
from sim.base.units import DEEP, GRAVITY, KNOT, TICK
from sim.harbour.model import open_water
from sim.orders.crew.wheelhouse import helm_angle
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


class Conditions(NamedTuple):
    speed_kn: float | None = None  # her service speed
    depth_ratio: float | None = None  # deep
    rough: bool = False  # a longer step, for searches


class Track(NamedTuple):
    """SI. She starts at the origin, heading north."""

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
        return np.concatenate([[0], np.cumsum(np.hypot(np.diff(self.north), np.diff(self.east)))])

    def when(self, rising: Floats, level: float) -> Callable[[Floats], float | None]:
        """A reader of any column at the moment when another first reaches a level."""
        after = int(np.argmax(rising >= level))
        if rising[after] < level:
            return lambda _: None
        before = max(after - 1, 0)
        return lambda column: float(np.interp(level, rising[before : after + 1], column[before : after + 1]))


@dataclass(frozen=True)
class Trial:
    title: str
    figures: dict[str, float | None]  # None where she never got that far
    track: Track
    notes: list[str] = field(default_factory=list)


def _launch(ship: Ship, speed: float, depth: float) -> Simulation:
    simulation = Simulation(ship, open_water(depth), Setting(start=Start(speed_kn=speed / KNOT)))
    simulation.live.water.no_ground = True
    return simulation


def _can_hold(simulation: Simulation) -> bool:
    model, live = simulation.ship.model, simulation.live
    motion = Motion(live.body.u, 0.0, 0.0)
    return all(
        abs(shaft.setting) < (1.0 if screw.controllable else HIGHEST_SETTING) - 1e-9
        and abs(wash_of(screw, curves, shaft, motion).torque) <= model.engine.max_torque
        for screw, curves, shaft in zip(model.propellers, model.propeller_curves, live.shafts, strict=True)
    )


class TrialRun:
    def __init__(self, ship: Ship, conditions: Conditions) -> None:
        hull, described = ship.model.hull, ship.description.hull
        if not (len(ship.model.propellers) and ship.can_steer):
            raise InputError(f"{ship.name} needs an engine and a rudder for trials. Choose another ship.")
        speed = hull.service_speed if conditions.speed_kn is None else conditions.speed_kn * KNOT
        if not abs(speed) <= 2.5 * hull.service_speed:
            raise InputError(
                f"--speed-kn: {ship.name} cannot make {speed / KNOT:g} knots. Give a speed near or below "
                f"{hull.service_speed / KNOT:g}."
            )
        depth = DEEP if conditions.depth_ratio is None else min(conditions.depth_ratio * hull.draught, DEEP)
        deepest = max(described.draught_fore_m, described.draught_aft_m)
        if not depth > deepest:
            raise InputError(f"--depth-ratio: she would be aground. Give more than {deepest / hull.draught:.3g}.")
        self.notes: list[str] = []
        self.simulation = _launch(ship, speed, depth)
        if not _can_hold(self.simulation):
            share = (
                bisect(lambda share: 0.5 - _can_hold(_launch(ship, share * speed, depth)), 0, 1, halvings=12) - 2**-12
            )
            if share < 0.995:
                self.notes.append(
                    f"Her engine cannot hold {speed / KNOT:.1f} kn here, so she starts at "
                    f"{share * speed / KNOT:.1f} kn."
                )
            speed *= share
            self.simulation = _launch(ship, speed, depth)
        self.length, self.speed, self.body = hull.length, speed, self.simulation.live.body
        self.length_time = hull.length / max(abs(speed), 0.1 * hull.service_speed)
        if conditions.rough and abs(speed) < _HIGHEST_ROUGH_DEPTH_FROUDE * math.sqrt(GRAVITY * depth):
            self.simulation.step = max(
                min(self.length_time / _ROUGH_STEPS_A_LENGTH, _LONGEST_ROUGH_STEP * hull.pace), TICK
            )
        self._rows: list[tuple[float, ...]] = []
        self._least_clearance = math.inf
        self._log()

    def need_headway(self) -> None:
        if self.speed < 0.02 * self.simulation.ship.model.hull.service_speed:
            raise InputError("--speed-kn: this trial needs headway. Give a speed above zero.")

    def order(self, text: str) -> None:
        self.simulation.order(text)

    def wheel(self, degrees: float) -> None:
        self.order(f"{'starboard' if degrees > 0 else 'port'} {abs(degrees):f}")

    def sail(self, lengths: float, until: Callable[[Body], float] = lambda _: -1.0) -> bool:
        """For as long as it takes to run some lengths at her first speed, or to the tick at which `until` reaches
        zero.
        """
        step, body = self.simulation.step, self.body
        end, stride = (
            body.tick + lengths * self.length_time / step,
            max(int(self.length_time / _SAMPLES_A_LENGTH / step), 1),
        )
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
        self._rows.append(
            (
                time,
                body.north,
                body.east,
                body.heading,
                body.u,
                body.v,
                body.r,
                body.heel,
                helm_angle(self.simulation.ship, live),
                revs,
            )
        )

    @property
    def track(self) -> Track:
        return Track(*np.array(self._rows).T)

    def result(self, title: str, **figures: float | None) -> Trial:
        touch = (
            f"With squat and heel she would touch the bottom, by {-self._least_clearance:.2g} m; the trial "
            "ignores that."
        )
        figures = {key: None if value is None else float(value) for key, value in figures.items()}
        return Trial(
            title,
            figures | {"speed_kn": self.speed / KNOT},
            self.track,
            [*self.notes, touch] if self._least_clearance < 0 else self.notes,
        )
