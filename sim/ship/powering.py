"""Resistance, propellers and engine are matched here, so that she makes her service speed at her service rpm."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from sim.base.kernel import Floats
from sim.base.kernel_records import blank_record
from sim.base.roots import bisect
from sim.base.units import AIR_DENSITY, GRAVITY, KNOT, RPM, WATER_DENSITY
from sim.files.schema import is_given
from sim.ship.ahead_speeds import StraightRun, check_card, check_torque, implied_service_rpm, match_card
from sim.ship.ballast import laden_hull, rise_of, wet_share_of_disc
from sim.ship.description import LONGEST_REVERSAL, Hull, Propeller, ShipDescription, is_rising
from sim.ship.estimates import Estimator, form_of, pace_of
from sim.ship.hydro import wageningen
from sim.ship.hydro.holtrop import Holtrop
from sim.ship.hydro.thrust_deduction import push_of
from sim.ship.model import RESISTANCE_STEP, EngineModel
from sim.ship.topsides import PROPORTIONS

_FROUDE_NUMBERS = np.arange(141) * RESISTANCE_STEP
_USUAL_LOAD = 0.75  # trial power at service speed over installed power: 15 % sea margin and 87 % rating
_OVERLOAD = 1.1  # the governor's torque limit over the rated torque
_BEHIND_HOUSING = 0.93  # of a drive's thrust; with the deduction, DNV-ST-0111's tenth for sundry losses
_GEARS = 0.93  # of an engine's power that reaches a geared drive (DNV-ST-0111)
_DUCTED_PITCH = 1.0
_SPIN_UP = 3.0  # seconds for the torque limit to bring an unloaded shaft to service speed
_AHEAD = (0.3, 0.45, 0.7, 1.0)
_PITCH_AHEAD, _PITCH_ASTERN = (0.2, 0.4, 0.7, 1.0), (0.2, 0.35, 0.55, 0.75)
_WAIT_IN_LENGTHS = 8.0  # a direct diesel cannot be started astern until she has run about this far
_LONGEST_WAIT = 300.0


class Powering(NamedTuple):
    description: ShipDescription
    engine: EngineModel
    telegraph: tuple[float, ...]
    viscous_drag: Floats
    wave_drag: Floats
    curves: Floats


def _table_speeds(hull: Hull) -> Floats:
    return np.maximum(_FROUDE_NUMBERS, RESISTANCE_STEP) * math.sqrt(GRAVITY * hull.length_m)


def _resistance(ship: ShipDescription) -> tuple[Floats, Floats]:
    """Return her viscous and wave resistance over speed squared."""
    holtrop = Holtrop(form_of(ship.hull), ship.service.model_scale)
    speeds = _table_speeds(ship.hull)
    viscous = np.array([holtrop.viscous_resistance(speed) for speed in speeds]) / speeds**2
    waves = np.array([holtrop.wave_resistance(speed) for speed in speeds]) / speeds**2
    if ship.resistance is None:
        return viscous, waves
    # Follow the measured curve, and beyond its ends keep the estimate's shape.
    tested = np.array(ship.resistance.speed_kn) * KNOT
    measured = np.array(ship.resistance.kilonewtons) * 1000 / tested**2
    scale = np.interp(speeds, tested, measured / np.interp(tested, speeds, viscous + waves))
    return viscous * scale, waves * scale


def _screw_loads(screw: Propeller, curves: Floats, speed: float, revs: float) -> Floats:
    """Return what one screw pushes the hull with, and its torque."""
    inflow, blade = speed * (1 - screw.wake_fraction), 0.7 * math.pi * revs * screw.diameter_m
    force = math.pi / 8 * WATER_DENSITY * screw.diameter_m**2 * (inflow**2 + blade**2)
    thrust, torque = (force * float(np.interp(math.atan2(inflow, blade), wageningen.ANGLES, c)) for c in curves)
    return np.array([push_of(thrust, inflow, screw.diameter_m, screw.thrust_deduction), torque * screw.diameter_m])


def _screw_curves(screw: Propeller, pitch: float, hull: Hull) -> Floats:
    return _series_of(screw)(pitch, screw.area_ratio, screw.blades or 4) * _installation_factors(screw, hull)


def _series_of(screw: Propeller) -> Callable[[float, float, int], Floats]:
    return wageningen.ducted_four_quadrants if screw.nozzle else wageningen.four_quadrants


def _installation_factors(screw: Propeller, hull: Hull) -> Floats:
    """Return the shares of a screw's thrust and torque that are left when it is in the ship."""
    return np.array([[_BEHIND_HOUSING if screw.steerable else 1.0], [1.0]]) * wet_share_of_disc(screw, hull)


def _pitch_table(screw: Propeller, hull: Hull) -> Floats:
    """Return a screw's curves at each pitch that it can take."""
    if not screw.controllable_pitch:
        return _screw_curves(screw, screw.pitch_ratio, hull)[None]
    table = wageningen.controllable(screw.pitch_ratio, screw.area_ratio, screw.blades or 4, _series_of(screw))
    return table * _installation_factors(screw, hull)


def _all_screw_loads(ship: ShipDescription, tables: Floats, speed: float, setting: float) -> Floats:
    """Return the push and torque of all her screws, at a share of service rpm or of pitch."""
    total, revs = np.zeros(2), ship.service.rpm * RPM
    for screw, table in zip(ship.propellers or (), tables, strict=True):
        if screw.controllable_pitch:
            place = (setting + 1) / 2 * (len(table) - 1)
            low = min(int(place), len(table) - 2)
            total += _screw_loads(screw, table[low] + (place - low) * (table[low + 1] - table[low]), speed, revs)
        else:
            total += _screw_loads(screw, table[0], speed, setting * revs)
    return total


def _laden_power_ratio(ship: ShipDescription) -> float:
    """Return the power that she needs laden over what she needs now, since her engine was chosen for her laden."""
    if rise_of(ship.hull) <= 0:
        return 1.0
    speed = ship.service.speed_kn * KNOT
    light, deep = (Holtrop(form_of(hull)) for hull in (ship.hull, laden_hull(ship.hull)))
    now, then = (hull.viscous_resistance(speed) + hull.wave_resistance(speed) for hull in (light, deep))
    return max(then / now, 1.0)


def _with_pitch(ship: ShipDescription, index: int, needed: float, estimator: Estimator) -> Propeller:
    screw, speed, rpm = (ship.propellers or ())[index], ship.service.speed_kn * KNOT, ship.service.rpm
    usual = min(max(1.7 - 1.2 * laden_hull(ship.hull).block_coefficient, 0.68), 1.15)
    if screw.nozzle:
        usual = _DUCTED_PITCH
    if is_given(rpm) and not is_given(screw.pitch_ratio):
        pitches = np.linspace(0.4, 1.8, 15)
        pushes = [_screw_loads(screw, _screw_curves(screw, pitch, ship.hull), speed, rpm * RPM)[0] for pitch in pitches]
        usual = float(np.interp(needed, pushes, pitches))
    return replace(screw, pitch_ratio=estimator.figures(screw, "propellers", index).get("pitch_ratio", usual))


def match_powering(ship: ShipDescription, estimator: Estimator) -> Powering:
    """Complete her propellers and engine, and scale her resistance to suit them."""
    if ship.resistance:
        speeds = ship.resistance.speed_kn
        if len(speeds) != len(ship.resistance.kilonewtons) or not is_rising(speeds):
            raise estimator.document.error(("resistance",), "needs rising speeds, and one resistance for each.")
    else:
        estimator.estimated.append("resistance")
    if len({screw.controllable_pitch for screw in ship.propellers or ()}) > 1:
        raise estimator.document.error(("propellers",), "mix fixed and controllable pitch. Make them all one kind.")
    check_card(ship, estimator.document)
    implied = None if is_given(ship.service.rpm) else implied_service_rpm(ship)
    if implied:
        estimator.estimated.append("service.rpm")
        ship = replace(ship, service=replace(ship.service, rpm=implied))
    speed, length = ship.service.speed_kn * KNOT, ship.hull.length_m
    viscous, waves = _resistance(ship)
    if not ship.propellers:
        return Powering(ship, blank_record(EngineModel), (0.0,) * 9, viscous, waves, np.zeros((0, 1, 2, 2)))
    water = float(np.interp(speed / math.sqrt(GRAVITY * length), _FROUDE_NUMBERS, viscous + waves)) * speed**2
    air = head_drag(ship) * 0.5 * AIR_DENSITY * ship.windage.frontal_area_m2 * speed**2
    count = len(ship.propellers)
    screws = tuple(_with_pitch(ship, index, (water + air) / count, estimator) for index in range(count))
    curves = [_screw_curves(screw, screw.pitch_ratio, ship.hull) for screw in screws]

    def loads(revs: float) -> Floats:
        return np.sum([_screw_loads(screw, c, speed, revs) for screw, c in zip(screws, curves, strict=True)], axis=0)

    def rpm_for(push: float) -> float:
        return bisect(lambda revs: loads(revs)[0] - push, 0, 100 * speed / screws[0].diameter_m) / RPM

    low, usual, high = (rpm_for(share * water + air) for share in (0.1, 1, 12))
    has_towing_screws = ship.type == "tug" and any(screw.steerable or screw.nozzle for screw in screws)
    if has_towing_screws and is_given(ship.engine.power_kw):
        # A tug's screws are made to take up her power at the bollard, and not at her speed.
        at_one_rev = sum(_screw_loads(screw, c, 0.0, 1.0)[1] for screw, c in zip(screws, curves, strict=True))
        at_bollard = (_GEARS * 1000 * ship.engine.power_kw / (2 * math.pi * at_one_rev)) ** (1 / 3) / RPM
        usual = min(max(at_bollard, low), high)
    rpm = estimator.figures(ship.service, "service").get("rpm", usual)
    if implied and not low <= implied <= high:
        raise estimator.document.error(
            ("engine", "ahead_rpm"),
            f"and ahead_kn mean {implied:.4g} rpm at her service speed, where this propeller needs {low:.4g} to "
            f"{high:.4g}. Correct them, or her propeller's diameter_m and pitch_ratio.",
        )
    estimator.require(("service", "rpm"), rpm, low, high, "cannot give her service speed with this propeller")
    push, torque = loads(rpm * RPM)
    scale = (push - air) / water
    ship = replace(ship, propellers=screws, service=replace(ship.service, rpm=rpm))
    viscous, waves = viscous * scale, waves * scale
    tables = np.array([_pitch_table(screw, ship.hull) for screw in screws])
    if ship.engine.ahead_kn is None:
        return Powering(*_build_engine(ship, torque / count, None, estimator), viscous, waves, tables)
    drive = partial(_all_screw_loads, ship, tables)
    run = StraightRun(_table_speeds(ship.hull), viscous + waves, air / speed**2, drive)
    settings, factors = match_card(ship, run, estimator.document)
    ship, engine, telegraph = _build_engine(ship, torque / count, settings, estimator)
    check_torque(ship, run, engine.max_torque * count, estimator.document)
    return Powering(ship, engine, telegraph, viscous * factors, waves * factors, tables)


def head_drag(ship: ShipDescription) -> float:
    """Return her drag coefficient in a head wind, on her frontal area."""
    windage = ship.windage
    if windage.c_x and windage.angle_deg[:1] == (0,):
        return abs(windage.c_x[0]) * windage.lateral_area_m2 / windage.frontal_area_m2
    return PROPORTIONS[ship.type or "cargo"].wind.head_drag


def _usual_steps(dead_slow: float, full: float) -> tuple[float, ...]:
    return tuple(np.interp(_AHEAD, [_AHEAD[0], 1], [dead_slow, full]).tolist())


def _build_engine(
    ship: ShipDescription, torque: float, card: tuple[float, ...] | None, estimator: Estimator
) -> tuple[ShipDescription, EngineModel, tuple[float, ...]]:
    """Return the completed ship, her engine and her telegraph. `card` has the settings for her card's four speeds."""
    plant, screws, rpm, length = ship.engine, ship.propellers or (), ship.service.rpm, ship.hull.length_m
    pitched, pace, spin = screws[0].controllable_pitch, pace_of(length), 2 * math.pi * rpm * RPM
    if card and not pitched and plant.ahead_rpm is None:
        estimator.estimated.append("engine.ahead_rpm")
        least = plant.min_rpm if is_given(plant.min_rpm) else 0.0
        plant = replace(plant, ahead_rpm=tuple(max(setting * rpm, least) for setting in card))
    figures, delivered_kw = estimator.figures(plant, "engine"), torque * spin * len(screws) / 1000
    power_kw = figures.get("power_kw", delivered_kw * _laden_power_ratio(ship) / _USUAL_LOAD)
    estimator.require(("engine", "power_kw"), power_kw, delivered_kw / 4, delivered_kw * 200, "does not suit her speed")
    driven = all(screw.steerable for screw in screws)  # through clutches or motors, so the engines never stop
    direct = plant.kind == "diesel" and not (pitched or driven)
    slowest = min((plant.ahead_rpm or (rpm,))[0], (plant.astern_rpm or (rpm,))[0], 0.3 * rpm if direct else 0)
    if is_given(plant.full_astern_rpm):
        slowest = min(slowest, plant.full_astern_rpm)
    min_rpm = figures.within("min_rpm", slowest, 0, 0.7 * rpm)
    astern_share = 0.55 if plant.kind == "turbine" else 0.7
    usual_astern = plant.astern_rpm[-1] if plant.astern_rpm else astern_share * rpm
    astern_rpm = figures.within("full_astern_rpm", usual_astern, min_rpm, 1.5 * rpm)
    if astern_rpm != usual_astern and plant.astern_rpm:
        raise estimator.document.error(("engine", "full_astern_rpm"), "is not the last of astern_rpm. Remove it.")
    start_time = (6.0 if direct else 1.0) * pace
    run = min(_WAIT_IN_LENGTHS * length / (ship.service.speed_kn * KNOT), _LONGEST_WAIT)
    reversal = figures.get("reversal_s", run if direct else start_time)
    wait = min(reversal * ship.factors.astern_wait, LONGEST_REVERSAL)

    lowest = max(_AHEAD[0] * rpm, min_rpm)
    ahead = plant.ahead_rpm or _usual_steps(lowest, rpm)
    astern = plant.astern_rpm or _usual_steps(min(lowest, astern_rpm), astern_rpm)
    for key, steps in (("ahead_rpm", ahead), ("astern_rpm", astern)):
        if list(steps) != sorted(steps) or steps[0] < min_rpm or steps[-1] > 1.5 * rpm:
            problem = f"must rise from dead slow to full, between {min_rpm:.4g} and {1.5 * rpm:.4g} rpm."
            raise estimator.document.error(("engine", key), problem)
        if getattr(plant, key) is None:
            estimator.estimated.append(f"engine.{key}")
    forward = (card or _PITCH_AHEAD) if pitched else [revs / rpm for revs in ahead]
    back = _PITCH_ASTERN if pitched else [revs / rpm for revs in astern]
    # The engine must manage the service speed that her file claims, whatever its rating.
    max_torque = max((1.0 if driven else _OVERLOAD) * power_kw * 1000 / (spin * len(screws)), 1.02 * torque)
    rate = 0.04 if pitched or plant.kind != "turbine" else 0.02
    if driven and plant.kind == "diesel":  # light and fast-running
        rate = 0.08
    engine = EngineModel(
        service_revs=rpm * RPM,
        min_revs=min_rpm * RPM,
        max_torque=max_torque,
        inertia=max_torque * _SPIN_UP * pace / spin,
        rate=rate / pace,
        starts_on_air=direct,
        start_time=min(start_time, wait),
        reversal_time=wait,
    )
    plant = replace(
        plant, power_kw=power_kw, min_rpm=min_rpm, full_astern_rpm=astern[-1], reversal_s=reversal,
        ahead_rpm=ahead, astern_rpm=astern,
    )  # fmt: skip
    return replace(ship, engine=plant), engine, (*(-share for share in reversed(back)), 0.0, *forward)
