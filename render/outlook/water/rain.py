"""Rain draws streaks before the eye, and shortens the visibility."""

import math
from typing import NamedTuple

from render.drawing.pixels import Pixels, blend_rgb
from render.outlook.camera import Camera
from render.outlook.daylight import Lighting, pack_tint
from sim.base.kernel import clamp, kernel, kernel_noinline
from sim.base.units import KNOT
from sim.readings.published import State

_FALL_SPEED = 7.0  # m/s
_STREAKS = 260  # at 1 mm an hour; they grow as its square root
_MOST_STREAKS = 2200
_WIDEST_SLANT = 1.5
_VISIBILITY_IN_RAIN = 20_000.0  # metres at 1 mm an hour; our round figure, with the power below


class RainStreaks(NamedTuple):
    streaks: int
    slant: float  # to the right, for each pixel down


def rain_of(state: State, camera: Camera) -> RainStreaks:
    """Return the streaks for the present rain. They slant with the apparent wind."""
    from_right = math.sin(math.radians(state.heading_deg + state.apparent_wind_deg - camera.bearing_deg))
    slant = -state.apparent_wind_kn * KNOT * from_right / (2 * _FALL_SPEED)
    streaks = min(round(_STREAKS * math.sqrt(state.rain_mm_h)), _MOST_STREAKS)
    return RainStreaks(streaks, float(clamp(slant, -_WIDEST_SLANT, _WIDEST_SLANT)))


def visibility_in_rain(state: State) -> float:
    """Return how far one can see, in metres."""
    if not state.rain_mm_h:
        return state.visibility_m
    return min(state.visibility_m, _VISIBILITY_IN_RAIN / (1 + 2 * state.rain_mm_h) ** 0.6)


@kernel
def pseudo_random(number: float) -> float:
    """Return a value from 0 to 1 that shows no pattern from one whole number to the next."""
    return math.sin(12.9898 * number) * 43758.5453 % 1.0


@kernel_noinline
def draw_rain(pixels: Pixels, rain: RainStreaks, light: Lighting, time: float) -> None:
    """Draw the streaks. The nearer a drop is, the faster, longer and clearer its streak."""
    height, width = pixels.shape
    colour = blend_rgb(pack_tint(light.foam), pack_tint(light.haze), 96)
    for streak in range(rain.streaks):
        nearness = 0.3 + 0.7 * pseudo_random(streak) ** 2
        fallen = pseudo_random(streak + 0.5) + 2.2 * nearness * time
        length = int(0.03 * width * nearness / math.sqrt(1 + rain.slant**2)) + 2
        top = int(fallen % 1.0 * (height + length)) - length
        left = width * pseudo_random(streak + 0.25 + 0.37 * (math.floor(fallen) % 97)) + rain.slant * top
        for row in range(max(top, 0), min(top + length, height)):
            column = int((left + rain.slant * (row - top)) % width) % width
            pixels[row, column] = blend_rgb(pixels[row, column], colour, int(150 * nearness * (row - top + 1) / length))
