"""The other vessels as they truly are: what the scanner's beam meets, and what their AIS tells."""

from collections.abc import Sequence
from typing import NamedTuple

from sim.base.units import KNOT
from sim.geo.placing import vector
from sim.readings.published import TUG_LENGTH, State
from sim.readings.traffic import traffic_in
from sim.setting import Setting
from sim.ship.model import Ship


class Afloat(NamedTuple):
    name: str
    place: complex
    velocity: complex  # over the ground
    heading_deg: float
    length_m: float
    has_ais: bool = True


def afloat_in(state: State, setting: Setting, ships: Sequence[Ship]) -> list[Afloat]:
    afloat = []
    for other in state.vessels:
        velocity = complex(other.ground_u_ms, other.ground_v_ms) * vector(1.0, other.heading_deg)
        length = ships[other.vessel].description.hull.length_overall_m
        afloat.append(Afloat(other.name, complex(other.north_m, other.east_m), velocity, other.heading_deg, length))
    for tug in state.tugs:
        if not tug.vessel:  # in a recording from before tugs were vessels, she keeps station on the ship
            velocity = complex(state.ground_u_ms, state.ground_v_ms) * vector(1.0, state.heading_deg)
            afloat.append(Afloat(tug.name, complex(tug.north_m, tug.east_m), velocity, tug.heading_deg, TUG_LENGTH))
    for _, listed, ship in traffic_in(state, setting):
        place, velocity = complex(ship.north_m, ship.east_m), vector(ship.speed_kn * KNOT, ship.heading_deg)
        afloat.append(Afloat(listed.name, place, velocity, ship.heading_deg, listed.length_m, listed.ais))
    return afloat
