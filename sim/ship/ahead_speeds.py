"""This module makes her keep the four speeds of her pilot card, `engine.ahead_kn`.

Alone, they choose the telegraph's settings. Where her file fixes the rpm too, her resistance is scaled to suit both.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sim.base.kernel import Floats
from sim.base.roots import bisect
from sim.base.units import KNOT
from sim.files.document import Document
from sim.files.schema import is_given
from sim.ship.description import ShipDescription, is_rising
from sim.ship.model import TORQUE_AT_REST

AHEAD_MARKS = ("dead slow", "slow", "half", "full")
_SPEEDS, _RPM = ("engine", "ahead_kn"), ("engine", "ahead_rpm")
_LEAST_FACTOR, _MOST_FACTOR = 0.1, 5.0  # on her resistance; beyond these we take the figures for a mistake
_TOLERANCE = 0.15 * KNOT
_HALVINGS = 30
_PINNING_ROUNDS = 8  # neighbouring speeds may share an entry of the table, so that pinning one moves the other


class StraightRun(NamedTuple):
    """This balances her drag and thrust in deep water and still air. A setting is a share of service rpm or pitch."""

    speeds: Floats
    water_drag: Floats  # resistance over speed squared, at each of the speeds
    air_drag: float
    drive: Callable[[float, float], Floats]  # the push and torque of all her screws, at a speed and a setting

    def surplus(self, speed: float, setting: float) -> float:
        drag = np.interp(speed, self.speeds, self.water_drag) + self.air_drag
        return float(self.drive(speed, setting)[0] - drag * speed**2)

    def setting_for(self, speed: float) -> float:
        return bisect(lambda setting: self.surplus(speed, setting), 0, 1, _HALVINGS)

    def speed_at(self, setting: float) -> float:
        return bisect(lambda speed: -self.surplus(speed, setting), 0, self.speeds[-1], _HALVINGS)

    def with_drag_factor(self, factor: Floats | float) -> "StraightRun":
        return self._replace(water_drag=self.water_drag * factor)


def _has_controllable_pitch(ship: ShipDescription) -> bool:
    return any(screw.controllable_pitch for screw in ship.propellers or ())


def check_card(ship: ShipDescription, document: Document) -> None:
    """Refuse figures that contradict each other, whatever her hull and screws."""
    knots, revs, service = ship.engine.ahead_kn, ship.engine.ahead_rpm, ship.service
    if knots is None:
        return
    if not ship.propellers:
        raise document.error(_SPEEDS, "is given, but she has no propeller. Remove it.")
    if not is_rising(knots):
        raise document.error(_SPEEDS, "must rise. Give dead slow, slow, half and full, in that order.")
    if knots[-1] > service.speed_kn:
        raise document.error(
            _SPEEDS,
            f"has full ahead above her service speed of {service.speed_kn:g} knots. "
            "Give her full sea speed as service.speed_kn, or lower this.",
        )
    if revs is None:
        return
    if _has_controllable_pitch(ship):
        if len(set(revs)) > 1 or (is_given(service.rpm) and revs[0] != service.rpm):
            raise document.error(
                _RPM, "cannot be kept: a controllable screw turns at service rpm at every order. Remove it."
            )
        return
    if not is_rising(revs):
        raise document.error(_RPM, "must rise as ahead_kn does. Give dead slow, slow, half and full, in that order.")
    if is_given(service.rpm) and np.sign(service.rpm - revs[-1]) != np.sign(service.speed_kn - knots[-1]):
        raise document.error(
            _RPM,
            f"has {revs[-1]:g} rpm for {knots[-1]:g} knots at full ahead, but [service] has {service.rpm:g} rpm for "
            f"{service.speed_kn:g} knots. Correct one of them, or remove service.rpm.",
        )


def implied_service_rpm(ship: ShipDescription) -> float | None:
    """Return the service rpm that a card with both rpm and speeds implies, if her slip stays as at full ahead."""
    knots, revs = ship.engine.ahead_kn, ship.engine.ahead_rpm
    if knots is None or revs is None:
        return None
    return revs[-1] if _has_controllable_pitch(ship) else revs[-1] * (ship.service.speed_kn / knots[-1])


def match_card(ship: ShipDescription, run: StraightRun, document: Document) -> tuple[tuple[float, ...], Floats]:
    """Return the four settings, and the factor on her resistance at each of the run's speeds."""
    plant, service = ship.engine, ship.service
    knots = plant.ahead_kn or ()
    free = tuple(1.0 if speed == service.speed_kn else run.setting_for(speed * KNOT) for speed in knots)
    if _has_controllable_pitch(ship):
        settings = free
    elif plant.ahead_rpm:
        settings = tuple(revs / service.rpm for revs in plant.ahead_rpm)
    else:
        least = plant.min_rpm / service.rpm if is_given(plant.min_rpm) else 0.0
        settings = tuple(max(setting, least) for setting in free)
        if settings[1] == least:
            raise document.error(
                _SPEEDS,
                f"needs {free[1] * service.rpm:.0f} rpm for slow ahead, which is below her min_rpm of "
                f"{plant.min_rpm:g}. Lower min_rpm, or remove it.",
            )
    factors = np.ones_like(run.speeds)
    if settings != free:
        _check_speeds_reachable(ship, run, settings, document)
        factors = _resistance_factors(ship, run, settings)
    scaled = run.with_drag_factor(factors)
    for speed, setting in zip((*knots, service.speed_kn), (*settings, 1.0), strict=True):
        made = scaled.speed_at(setting)
        if abs(made - speed * KNOT) > _TOLERANCE:
            raise document.error(
                _SPEEDS,
                f"cannot be kept: she would make {made / KNOT:.1f} knots in place of {speed:g}. "
                "Look for two orders whose speeds and rpm rise out of step, and correct one.",
            )
    return settings, factors


def _check_speeds_reachable(
    ship: ShipDescription, run: StraightRun, settings: tuple[float, ...], document: Document
) -> None:
    for mark, knots, setting in zip(AHEAD_MARKS, ship.engine.ahead_kn or (), settings, strict=True):
        low, high = (run.with_drag_factor(factor).speed_at(setting) / KNOT for factor in (_MOST_FACTOR, _LEAST_FACTOR))
        if not low <= knots <= high:
            raise document.error(
                _SPEEDS,
                f"has {knots:g} knots at {mark} ahead, but at {setting * ship.service.rpm:.4g} rpm her propeller can "
                f"give only {low:.1f} to {high:.1f}. Correct the speed, or remove "
                f"{'ahead_rpm' if ship.engine.ahead_rpm else 'min_rpm'}.",
            )


def _resistance_factors(ship: ShipDescription, run: StraightRun, settings: tuple[float, ...]) -> Floats:
    """Return factors that make rpm rise evenly with speed between the card's figures, so each rpm has one speed."""
    points = {0.0: 0.0} | dict(zip(ship.engine.ahead_kn or (), settings, strict=True)) | {ship.service.speed_kn: 1.0}
    factors = np.ones_like(run.speeds)
    for index in np.flatnonzero(run.speeds < ship.service.speed_kn * KNOT):
        speed = run.speeds[index]
        setting = float(np.interp(speed / KNOT, list(points), list(points.values())))
        factors[index] = (run.drive(speed, setting)[0] / speed**2 - run.air_drag) / run.water_drag[index]
    factors = np.maximum(factors, _LEAST_FACTOR)
    # The table cuts the corner at each of the card's speeds, so move the entries on both sides to pass through it.
    for knots, setting in _PINNING_ROUNDS * list(points.items())[1:]:
        speed = knots * KNOT
        above = int(np.searchsorted(run.speeds, speed))
        wanted = run.drive(speed, setting)[0] / speed**2 - run.air_drag
        factors[max(above - 1, 0) : above + 1] *= wanted / np.interp(speed, run.speeds, run.water_drag * factors)
    return factors


def check_torque(ship: ShipDescription, run: StraightRun, max_torque: float, document: Document) -> None:
    """Refuse a card whose rpm would overload her engine. `max_torque` is that of all her shafts."""
    if _has_controllable_pitch(ship):
        return
    for mark, knots, revs in zip(AHEAD_MARKS, ship.engine.ahead_kn or (), ship.engine.ahead_rpm or (), strict=True):
        setting = revs / ship.service.rpm
        if run.drive(knots * KNOT, setting)[1] > max_torque * np.interp(setting, (0, 1), (TORQUE_AT_REST, 1)):
            raise document.error(
                _SPEEDS,
                f"has only {knots:g} knots at {revs:.4g} rpm for {mark} ahead, which would overload her engine. "
                "Correct the speed or the rpm, or give more power_kw.",
            )
