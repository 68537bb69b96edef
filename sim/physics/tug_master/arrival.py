"""Putting a tug down beside her ship, at the start of a run."""

import cmath
import math
from collections.abc import Iterator

from sim.base.units import KNOT, TICK
from sim.physics.couplings.towline import span_of
from sim.physics.forces.load import pose_of
from sim.physics.plane import facing, place_of, size, velocity_of
from sim.physics.state import Stage
from sim.physics.steady import hold_speed
from sim.physics.tide import tide_height
from sim.physics.tug_master.lookout import SWINGING_ROOM, Chart, has_room, is_clear_of_ships, toward_hull
from sim.physics.tug_master.station import choose_station, lead_of, midships_at
from sim.physics.world import World, live_of, model_of

_STEERAGE_WAY = 2 * KNOT  # with more, she lies bow first and not facing the ship
_RINGS, _BEARINGS = 30, 24


def put_on_station(world: World, number: int) -> None:
    """Or, where there is no room for that, in the nearest water that will hold her."""
    environment, first = world.environment, live_of(world, 0)
    tug, towage, ship = environment.tugs[number], first.towages[number], pose_of(first.body)
    tide = tide_height(environment.tide, environment.tide_knots, first.body.tick * TICK)
    chart, live = Chart(world.waters, environment, world.lives.body, tide, TICK), live_of(world, tug.vessel)
    usual = tug.lead_x + lead_of(tug, towage.wanted_angle) * (tug.line_length + tug.staple_x)
    station = choose_station(chart, tug, towage, ship, 0.0, usual, 1.0)
    taken = [place_of(pose_of(world.lives.body[other.vessel]), 0j) for other in environment.tugs[:number]]

    def is_free(point: complex) -> bool:
        place, room = place_of(ship, point), SWINGING_ROOM * tug.length
        is_off_ship = toward_hull(environment.plates[0], ship, place)[1] > tug.stem_x - 0.01
        is_off_tugs = all(size(place - other) > 0.45 * tug.length for other in taken)
        return (
            is_off_ship
            and is_off_tugs
            and has_room(chart, tug, place, room)
            and is_clear_of_ships(chart, place, room, 0.0)
        )

    point = next(filter(is_free, _places_round(midships_at(station), tug.length)), usual)
    velocity = velocity_of(ship, point)
    through_water = velocity - complex(first.water.north, first.water.east)
    heading = through_water if size(through_water) > _STEERAGE_WAY * tug.pace else -station.outward * facing(ship)
    body, place = live.body, place_of(ship, point)
    body.north, body.east, body.heading = place.real, place.imag, cmath.phase(heading)
    own = velocity * facing(pose_of(body)).conjugate()
    body.tick, body.u, body.v = first.body.tick, own.real, own.imag
    towage.heading = towage.lie = body.heading
    towage.stage, towage.following = Stage.SHIFTING, True
    towage.length = size(span_of(tug, ship, pose_of(body)))


def get_under_way(world: World, vessel: int) -> None:
    """Once the water has been surveyed, with her engines set for the speed that she has."""
    live, model = live_of(world, vessel), model_of(world, vessel)
    velocity = velocity_of(pose_of(live.body), 0j) - complex(live.water.north, live.water.east)
    speed = (velocity * facing(pose_of(live.body)).conjugate()).real
    hold_speed(model, live, min(speed, model.hull.service_speed) if speed > _STEERAGE_WAY * model.hull.pace else 0.0)


def _places_round(point: complex, length: float) -> Iterator[complex]:
    yield point
    for ring in range(1, _RINGS):
        for bearing in range(_BEARINGS):
            yield point + cmath.rect(ring * length / 2, math.tau * bearing / _BEARINGS)
