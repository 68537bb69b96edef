"""In seeded gusts, the wind's speed and direction wander about their means, with a memory of about GUST_TIME."""

import math

from sim.base.kernel import clamp, kernel
from sim.physics.state import Air, Water

GUST_TIME = 20.0  # seconds
MODULUS = 2**31 - 1  # the generator of Park and Miller, whose whole state is one small integer
_MULTIPLIER = 48271


@kernel
def next_random(air: Air) -> float:
    """Return a uniform random number between 0 and 1, and never either."""
    air.rng = air.rng * _MULTIPLIER % MODULUS
    return air.rng / MODULUS


@kernel
def advance_gusts(air: Air, step: float) -> None:
    """Move the gust and the shift on, by two independent normal random numbers (Box and Muller)."""
    memory = math.exp(-step / GUST_TIME)
    size, angle = math.sqrt(-2 * math.log(next_random(air))), 2 * math.pi * next_random(air)
    air.gust = air.gust * memory + math.sqrt(1 - memory * memory) * (size * math.cos(angle))
    if air.shiftiness > 0:
        air.shift = air.shift * memory + math.sqrt(1 - memory * memory) * (size * math.sin(angle))


@kernel
def wind_speed(air: Air) -> float:
    """Return the wind's speed as she feels it, with the gust and the lee."""
    return air.mean_speed * clamp(1 + air.gustiness * air.gust, 0.0, 3.0) * air.felt


@kernel
def wind_direction(air: Air) -> float:
    """Return the direction that the wind now comes from."""
    return air.direction + air.shiftiness * air.shift


@kernel
def update_wind(air: Air, water: Water) -> None:
    """Set the wind over the ground. It is given over the water, so a uniform current carries the whole scene along."""
    speed, direction = wind_speed(air), wind_direction(air)
    air.north = water.uniform_north - speed * math.cos(direction)
    air.east = water.uniform_east - speed * math.sin(direction)
