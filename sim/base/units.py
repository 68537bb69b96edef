"""These are physical constants, and the mariner's units in SI: multiply to get SI, and divide to get back."""

import math

GRAVITY = 9.81
WATER_DENSITY = 1025.0
AIR_DENSITY = 1.225
WATER_VISCOSITY = 1.1883e-6  # kinematic, sea water at 15 °C

KNOT = 1852.0 / 3600.0
MILE = 1852.0
DEGREE = math.pi / 180.0
DEGREE_PER_MINUTE = DEGREE / 60.0
RPM = 1.0 / 60.0
TONNE_FORCE = 1000.0 * GRAVITY
SHACKLE = 27.5

TICKS_PER_SECOND = 50
TICK = 1.0 / TICKS_PER_SECOND

DEEP = 10_000.0  # a depth at which no ship feels the bottom


def compass_degrees(radians: float) -> float:
    """Return a direction in degrees from 0 up to, and never including, 360."""
    degrees = math.degrees(radians) % 360.0
    return 0.0 if degrees == 360.0 else degrees


def signed_degrees(degrees: float) -> float:
    """Return the same angle between -180° and 180°."""
    return (degrees + 180.0) % 360.0 - 180.0


def format_clock(seconds: float) -> str:
    """Return elapsed time as a bridge clock shows it: 07:05, or 1:07:05."""
    minutes, second = divmod(int(seconds), 60)
    hours, minute = divmod(minutes, 60)
    return f"{hours}:{minute:02}:{second:02}" if hours else f"{minute:02}:{second:02}"
