"""Seeded gusts: the wind's speed wanders about its mean, and forgets in about GUST_TIME."""

import math

from sim.base.kernel import clamp, kernel
from sim.physics.state import Air, Water

GUST_TIME = 20.0  # seconds
MODULUS = 2**31 - 1  # the generator of Park and Miller, whose whole state is one small integer
_MULTIPLIER = 48271


@kernel
def throw_dice(air: Air) -> float:
    """Uniform between 0 and 1, never either."""
    air.dice = air.dice * _MULTIPLIER % MODULUS
    return air.dice / MODULUS


@kernel
def gust(air: Air, step: float) -> None:
    normal = math.sqrt(-2 * math.log(throw_dice(air))) * math.cos(2 * math.pi * throw_dice(air))
    memory = math.exp(-step / GUST_TIME)
    air.gust = air.gust * memory + math.sqrt(1 - memory * memory) * normal


@kernel
def wind_speed(air: Air) -> float:
    return air.mean_speed * clamp(1 + air.gustiness * air.gust, 0.0, 3.0)


@kernel
def blow(air: Air, water: Water) -> None:
    """The wind is reckoned over the water, so that a uniform current only carries the whole scene along."""
    speed = wind_speed(air)
    air.north = water.uniform_north - speed * math.cos(air.direction)
    air.east = water.uniform_east - speed * math.sin(air.direction)
