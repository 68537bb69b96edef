"""The time of day and the visibility set the colours of air and sea, the light on a face, and the haze."""

import functools
import math
from typing import NamedTuple

import numpy as np

from render.drawing.pixels import pack_rgb
from render.outlook.camera import Vec3
from sim.base.kernel import kernel

Tint = tuple[float, float, float]  # red, green and blue

EXTINCTION = 3.0  # at the visibility, contrast is down to 5 %
SLANT_RANGE = 1.12  # the mean of a thing's distance over its depth in the picture
LAMPLIGHT = (1.0, 0.82, 0.55)


class Lighting(NamedTuple):
    zenith: Tint
    haze: Tint  # the sky at the horizon, into which everything fades
    cloud: Tint
    sea: Tint
    foam: Tint
    ambient: Tint  # factors on a surface's own colour
    sun: Tint
    to_sun: Vec3  # of length 1
    darkness: float  # how much lamps count
    visibility: float


def _sun_direction(bearing_deg: float, altitude_deg: float) -> Vec3:
    bearing, altitude = math.radians(bearing_deg), math.radians(altitude_deg)
    return math.cos(bearing) * math.cos(altitude), math.sin(bearing) * math.cos(altitude), math.sin(altitude)


_CLEAR = {
    "day": Lighting(
        (84, 138, 204), (200, 216, 229), (246, 247, 249), (26, 66, 84), (232, 240, 242),
        (0.56, 0.59, 0.65), (0.55, 0.51, 0.42), _sun_direction(140, 42), 0.0, 0.0,
    ),
    "dusk": Lighting(
        (40, 54, 104), (222, 152, 116), (150, 104, 120), (20, 32, 54), (140, 128, 140),
        (0.27, 0.26, 0.34), (0.42, 0.24, 0.12), _sun_direction(262, 6), 0.7, 0.0,
    ),
    "night": Lighting(
        (4, 7, 17), (22, 28, 44), (26, 30, 44), (3, 7, 13), (44, 52, 66),
        (0.075, 0.085, 0.125), (0.05, 0.06, 0.08), _sun_direction(150, 35), 1.0, 0.0,
    ),
}  # fmt: skip
_FOG = {"day": (192, 198, 202), "dusk": (108, 102, 110), "night": (24, 27, 34)}
_CLEAR_FROM = 6000.0  # metres of visibility


@functools.lru_cache(maxsize=4)
def lighting_of(name: str, visibility: float) -> Lighting:
    """Return the lighting for "day", "dusk" or "night", greyed by fog as the visibility falls."""
    clear, fog = _CLEAR[name], _FOG[name]
    fogginess = float(np.clip(1.15 * (1 - visibility / _CLEAR_FROM), 0, 1))

    def mix_tints(tint: Tint, other: Tint, share: float) -> Tint:
        red, green, blue = (float(a + (b - a) * share) for a, b in zip(tint, other, strict=True))
        return red, green, blue

    return Lighting(
        zenith=mix_tints(clear.zenith, fog, 0.96 * fogginess),
        haze=mix_tints(clear.haze, fog, fogginess),
        cloud=mix_tints(clear.cloud, fog, fogginess),
        sea=mix_tints(clear.sea, fog, 0.16 * fogginess),
        foam=mix_tints(clear.foam, fog, 0.3 * fogginess),
        ambient=mix_tints(clear.ambient, (1, 1, 1), 0.5 * fogginess * clear.sun[1]),
        sun=mix_tints(clear.sun, (0, 0, 0), 0.8 * fogginess),
        to_sun=clear.to_sun,
        darkness=clear.darkness,
        visibility=float(visibility),
    )


@kernel
def pack_tint(tint: Tint) -> int:
    return pack_rgb(tint[0], tint[1], tint[2])


@kernel
def haze_share(distance: float, visibility: float) -> int:
    """Return the haze's share of a colour, out of 256. A ratio of polynomials gives the exponential within 2 %."""
    x = EXTINCTION * distance / visibility
    return int(256 - 256 / (1 + x * (1 + x * (0.48 + 0.235 * x))))


@kernel
def light_factors(ahead: float, up: float, sunlit: float, glow: float, light: Lighting) -> Tint:
    """Return the factors on a face's colour, from how much of its normal points ahead, up and to the sun."""
    open_sky, sun, lamp = 0.9 + 0.16 * up + 0.07 * ahead, max(sunlit, 0.0), glow * light.darkness
    return (
        light.ambient[0] * open_sky + light.sun[0] * sun + lamp * LAMPLIGHT[0],
        light.ambient[1] * open_sky + light.sun[1] * sun + lamp * LAMPLIGHT[1],
        light.ambient[2] * open_sky + light.sun[2] * sun + lamp * LAMPLIGHT[2],
    )
