"""An exercise with other gusts, or with a stronger or weaker rudder."""

import dataclasses
import functools

from msgspec.structs import replace

from scenarios.library.built_in import load_scenario
from sim.files.document import Document
from sim.ship.build import build_ship

exercise = functools.cache(load_scenario)


def variations(key):
    seeds = (2, 3, 4, 5, 6) if exercise(key).spec.weather.wind_kn else ()  # the seed chooses only the gusts
    return [*((seed, 1.0) for seed in seeds), (2, 0.9), (3, 1.1)]


def varied(key, seed, rudder_force):
    own = exercise(key)
    factors = own.ship.source.get("factors", {})
    factors = factors | {"rudder_force": factors.get("rudder_force", 1.0) * rudder_force}
    ship = build_ship(Document(own.ship.source | {"factors": factors}, own.ship.name))
    return dataclasses.replace(own, spec=replace(own.spec, seed=seed), ship=ship)
