"""What a tug in attendance delivers, and whether she keeps out of trouble."""

import functools
import random
from contextlib import suppress
from typing import NamedTuple

import shapely
from msgspec.structs import replace

from sim import OrderRefused, Setting, Simulation, Start, load_ship, open_water
from sim.base.units import TICKS_PER_SECOND, signed_degrees
from sim.geo.frames import ship_to_earth
from sim.orders import BEARINGS
from sim.setting import Tug
from tests.scenarios.variations import exercise

SETTLING_S, WATCHED_S, PATIENCE_S = 60, 45, 240
ORDERS = (
    "forward tug pull full to starboard", "forward tug pull 10% to port", "forward tug pull full ahead",
    "forward tug push full", "forward tug push 25% to starboard", "aft tug pull half astern",
    "aft tug pull full to port bow", "aft tug push half", "aft tug pull 25% to starboard",
)  # fmt: skip
ship_named = functools.cache(load_ship)


class Delivery(NamedTuple):
    in_position_s: int | None
    least: float  # of the ordered force
    most: float
    worst_deg: float
    reports: list[str]  # other than "in position"


def delivery(order, speed_kn, ship="mariner", pull_t=50, depth_m=100):
    """From a minute after she reports in position. The ship is held to her course and speed, as in a towing tank."""
    tug = Tug(station=order.partition(" tug")[0], bollard_pull_t=pull_t, fast=True)
    simulation = Simulation(ship_named(ship), open_water(depth_m), Setting(start=Start(speed_kn=speed_kn), tugs=(tug,)))
    simulation.order(order)
    body, speed, arrived, reports, shares, errors = simulation.live.body, simulation.live.body.u, None, [], [], []
    for second in range(PATIENCE_S + SETTLING_S + WATCHED_S):
        for entry in simulation.advance(TICKS_PER_SECOND):
            if entry.text.endswith("in position"):
                arrived = arrived or second
            else:
                reports.append(entry.text)
        body.u, body.v, body.r = speed, 0, 0
        if arrived and second >= arrived + SETTLING_S:
            (state,) = simulation.state().tugs
            shares.append(state.load_t / abs(state.order * pull_t))
            errors.append(abs(signed_degrees(state.load_to_deg - state.order_to_deg)))
        if len(shares) == WATCHED_S or (not arrived and (reports or second == PATIENCE_S)):
            break
    return Delivery(arrived, min(shares, default=0), max(shares, default=0), max(errors, default=0), reports)


class Trouble(NamedTuple):
    seconds_on_land: int  # with her midships on it, or aground
    deepest_m: float  # that any corner of a tug was inside the ship
    heavy_landings: int


def _random_order(dice):
    tug, power, side = (
        dice.choice(own) for own in (("forward tug", "aft tug"), ("full", "half", "25%"), ("port", "starboard"))
    )
    return dice.choice(
        [
            f"{tug} push {power} to {side}",
            f"{tug} pull {power} to {side}",
            f"{tug} pull {power} to {dice.choice(list(BEARINGS))}",
            f"{tug} {dice.choice(['stop', 'make fast', 'make fast', 'let go'])}",
            dice.choice(["slow ahead", "half astern", "stop engine", "stop engine", "hard-a-port", "hard-a-starboard"]),
        ]
    )


def under_random_orders(key, seed, seconds=900):
    """An exercise's ship and start, with two tugs, and an order to them or to the ship every 20 s."""
    own, dice = exercise(key), random.Random(seed)
    tugs = tuple(
        Tug(station=station, bollard_pull_t=dice.choice([30, 50, 70]), side=dice.choice(["port", "starboard"]),
            fast=dice.random() < 0.7, making_fast_s=30)
        for station in ("forward", "aft")
    )  # fmt: skip
    simulation, on_land, deepest, landings = Simulation(own.ship, own.harbour, replace(own.spec, tugs=tugs)), 0, 0.0, 0
    for second in range(seconds):
        if second % 20 == 0:
            with suppress(OrderRefused):
                simulation.order(_random_order(dice))
        entries = [entry for entry in simulation.advance(TICKS_PER_SECOND) if entry.vessel]
        landings += sum(entry.kind == "collision" or "landed heavily" in entry.text for entry in entries)
        state = simulation.state()
        hull = shapely.Polygon(ship_to_earth(own.ship.outline, state.north_m, state.east_m, state.heading_deg))
        for tug in state.vessels:
            on_land += own.harbour.is_land(tug.north_m, tug.east_m) or tug.showing == "aground"
            outline = simulation.vessel(tug.vessel).ship.outline
            corners = shapely.points(ship_to_earth(outline, tug.north_m, tug.east_m, tug.heading_deg))
            deepest = shapely.distance(hull.boundary, corners[shapely.contains(hull, corners)]).max(initial=deepest)
    return Trouble(on_land, float(deepest), landings)
