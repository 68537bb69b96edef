"""Lights: their charted rhythms, and their glow and glitter in the picture."""

import math
from collections.abc import Sequence

import numpy as np

from render.drawing.pixels import Pixels, blend_rgb, pack_rgb
from render.outlook.camera import Camera
from render.outlook.daylight import EXTINCTION, Lighting
from render.outlook.marks.buoys_and_beacons import LIGHTS
from render.outlook.raster.mesh import Floats32, Lamp
from render.outlook.raster.triangles import Placement, occluder_nearness, project, to_camera
from sim.base.kernel import Floats, clamp, kernel
from sim.harbour.aids.lights import read_character

_REACH = 2.2  # a light is seen this much farther into the murk than an unlit thing
_FAINT = 0.3  # of its power, between the flashes of a fixed and flashing light
_STAGGER = 1.37  # seconds from one mark's start to the next's
_COLOUR, _POWER, _SHOWING = slice(3, 6), 6, 9  # columns of a lamp's row
NO_LAMPS = np.zeros((0, 10))


class Lamps:
    def __init__(self, lamps: Sequence[Lamp], first: int = 0) -> None:
        """A part of a longer list keeps its time if it is told where in that it begins."""
        self._rows = np.array(
            [(*lamp.place, *lamp.colour, lamp.power, *lamp.sector, 1) for lamp in lamps], float
        ).reshape(-1, 10)
        self._rhythmic = []
        leads: dict[tuple[float, ...], float] = {}
        for index, lamp in enumerate(lamps):
            if lamp.character:
                character = read_character(lamp.character)
                # Leading lights keep time with each other, as do the sectors of one; the rest start when they please.
                lead = 0.0 if "Iso" in character.plain else leads.setdefault(lamp.place[:2], (first + index) * _STAGGER)
                self._rhythmic.append((self._rows[index], lamp.power, character, lead))

    def rows_at(self, time: float) -> Floats:
        """For each lamp: its place, colour, power and sector, and whether it shows."""
        for row, power, character, lead in self._rhythmic:
            phase = character.phase_at(time + lead)
            row[_SHOWING] = phase is not None
            if phase:
                row[_POWER] = power * _FAINT if phase.faint else power
                if character.alternating:
                    row[_COLOUR] = LIGHTS[phase.colour]
        return self._rows


@kernel
def draw_lamps(
    pixels: Pixels, nearness: Floats32, lamps: Floats, place: Placement, camera: Camera, light: Lighting, time: float
) -> None:
    height, width = pixels.shape
    for lamp in lamps:
        point = to_camera(place.matrix, lamp[0], lamp[1], lamp[2])
        if lamp[9] == 0 or point.z < 4 * place.near:
            continue
        spot = project(camera, point)
        if not (0 <= spot.x < width and 0 <= spot.y < height):
            continue
        if occluder_nearness(nearness[int(spot.y), int(spot.x)], place.is_rough) > 1.02 * spot.z:
            continue
        bearing = math.degrees(math.atan2(place.eye[1] - lamp[1], place.eye[0] - lamp[0]))
        if (bearing - lamp[7]) % 360 > lamp[8] - lamp[7]:
            continue
        clear = math.exp(-EXTINCTION * math.hypot(point.x, point.z) / (_REACH * light.visibility))
        bright = min(1.6 * light.darkness * lamp[6] * math.sqrt(clear) / (1 + point.z / 9000), 1.0) * min(
            12 * clear, 1.0
        )
        core = width / 1600 * (0.5 + 0.55 * lamp[6]) * (1 + 1 / (0.5 + point.z / 250))
        colour = pack_rgb(lamp[3], lamp[4], lamp[5])
        for row in range(max(int(spot.y - 5 * core), 0), min(int(spot.y + 5 * core) + 1, height)):
            for column in range(max(int(spot.x - 5 * core), 0), min(int(spot.x + 5 * core) + 1, width)):
                off = ((row + 0.5 - spot.y) ** 2 + (column + 0.5 - spot.x) ** 2) / (core * core)
                glow = 1.3 / (1 + off * off) + 0.2 * max(1 - off / 25, 0.0) ** 3
                pixels[row, column] = blend_rgb(pixels[row, column], colour, int(256 * bright * min(glow, 1.0)))
        foot = project(camera, to_camera(place.matrix, lamp[0], lamp[1], 0.0))
        draw_glitter(
            pixels, nearness, foot.x, foot.y, 3 * (foot.y - spot.y) + 16 * core, core, colour, 0.4 * bright, time
        )


@kernel
def draw_glitter(
    pixels: Pixels,
    nearness: Floats32,
    x: float,
    top: float,
    length: float,
    core: float,
    colour: int,
    bright: float,
    time: float,
) -> None:
    """A lamp's broken path on the water."""
    height, width = pixels.shape
    for row in range(int(clamp(top, 0.0, height)), int(clamp(top + length, 0.0, height))):
        share = (row - top) / length
        ripple = math.sin(row * 1.9 + x + 3 * time) * math.sin(row * 0.7 - 2 * time)
        middle, half = x + 1.5 * core * share * ripple, core * (0.9 + share)
        for column in range(int(clamp(middle - half, 0.0, width)), int(clamp(middle + half + 1, 0.0, width))):
            if nearness[row, column] < 0:
                glow = bright * (1 - share) * (0.6 + 0.4 * ripple) * (1 - abs(column + 0.5 - middle) / (half + 1))
                pixels[row, column] = blend_rgb(pixels[row, column], colour, int(256 * clamp(glow, 0.0, 1.0)))
