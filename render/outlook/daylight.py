"""The colours of the air and the sea, by daylight and visibility."""

import functools
import math
from typing import NamedTuple

import numpy as np

Tint = tuple[float, float, float]


class Daylight(NamedTuple):
    zenith: Tint
    haze: Tint  # the sky at the horizon, into which everything fades
    cloud: Tint
    sea: Tint
    foam: Tint
    ambient: Tint  # factors on a surface's own colour
    sun: Tint
    sun_way: Tint  # toward the sun
    darkness: float  # how much lamps count
    visibility: float


def _sun(bearing_deg: float, altitude_deg: float) -> Tint:
    bearing, altitude = math.radians(bearing_deg), math.radians(altitude_deg)
    return math.cos(bearing) * math.cos(altitude), math.sin(bearing) * math.cos(altitude), math.sin(altitude)


_CLEAR = {
    "day": Daylight(
        (84, 138, 204), (200, 216, 229), (246, 247, 249), (26, 66, 84), (232, 240, 242),
        (0.56, 0.59, 0.65), (0.55, 0.51, 0.42), _sun(140, 42), 0.0, 0.0,
    ),
    "dusk": Daylight(
        (40, 54, 104), (222, 152, 116), (150, 104, 120), (20, 32, 54), (140, 128, 140),
        (0.27, 0.26, 0.34), (0.42, 0.24, 0.12), _sun(262, 6), 0.7, 0.0,
    ),
    "night": Daylight(
        (4, 7, 17), (22, 28, 44), (26, 30, 44), (3, 7, 13), (44, 52, 66),
        (0.075, 0.085, 0.125), (0.05, 0.06, 0.08), _sun(150, 35), 1.0, 0.0,
    ),
}  # fmt: skip
_FOG = {"day": (192, 198, 202), "dusk": (108, 102, 110), "night": (24, 27, 34)}
_CLEAR_FROM = 6000.0  # metres of visibility


@functools.lru_cache(maxsize=4)
def daylight_of(name: str, visibility: float) -> Daylight:
    clear, fog = _CLEAR[name], _FOG[name]
    murk = float(np.clip(1.15 * (1 - visibility / _CLEAR_FROM), 0, 1))

    def toward(tint: Tint, other: Tint, share: float) -> Tint:
        red, green, blue = (float(a + (b - a) * share) for a, b in zip(tint, other, strict=True))
        return red, green, blue

    return Daylight(
        zenith=toward(clear.zenith, fog, 0.96 * murk),
        haze=toward(clear.haze, fog, murk),
        cloud=toward(clear.cloud, fog, murk),
        sea=toward(clear.sea, fog, 0.16 * murk),
        foam=toward(clear.foam, fog, 0.3 * murk),
        ambient=toward(clear.ambient, (1, 1, 1), 0.5 * murk * clear.sun[1]),
        sun=toward(clear.sun, (0, 0, 0), 0.8 * murk),
        sun_way=clear.sun_way,
        darkness=clear.darkness,
        visibility=float(visibility),
    )
