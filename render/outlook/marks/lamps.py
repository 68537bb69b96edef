"""Lamps flash to their charted rhythms, glow in the picture, and glitter on the water."""

import math
from collections.abc import Sequence

import numpy as np

from render.drawing.pixels import Pixels, blend_rgb, pack_rgb
from render.outlook.camera import Camera
from render.outlook.daylight import EXTINCTION, Lighting
from render.outlook.marks.buoys_and_beacons import LIGHTS
from render.outlook.raster.mesh import Floats32, Lamp, name_columns, triple
from render.outlook.raster.triangles import Placement, occluder_nearness, project, to_camera
from sim.base.kernel import Floats, clamp, kernel
from sim.harbour.aids.lights import read_character

_REACH = 2.2  # a light is seen this much farther into the haze than an unlit thing
_FAINT = 0.3  # of its power, between the flashes of a fixed and flashing light
_STAGGER = 1.37  # seconds from one mark's start to the next's
_LAMP = name_columns(x=1, y=1, z=1, colour=3, power=1, sector_from=1, sector_to=1, is_lit=1)
NO_LAMPS = np.zeros((0, _LAMP.width))


class Lamps:
    def __init__(self, lamps: Sequence[Lamp], first: int = 0) -> None:
        """Tabulate lamps. A part of a longer list keeps its timing if `first` says where in that list it begins."""
        rows = [(*lamp.place, *lamp.colour, lamp.power, *lamp.sector, 1) for lamp in lamps]
        self._rows = np.array(rows, float).reshape(-1, _LAMP.width)
        self._rhythmic = []
        offsets: dict[tuple[float, ...], float] = {}
        for index, lamp in enumerate(lamps):
            if lamp.character:
                character = read_character(lamp.character)
                # Leading lights keep time with each other, as do the sectors of one; the rest are staggered.
                stagger = (first + index) * _STAGGER
                offset = 0.0 if "Iso" in character.plain else offsets.setdefault(lamp.place[:2], stagger)
                self._rhythmic.append((self._rows[index], lamp.power, character, offset))

    def rows_at(self, time: float) -> Floats:
        """Return a row for each lamp, as it shows at this time."""
        for row, power, character, offset in self._rhythmic:
            phase = character.phase_at(time + offset)
            row[_LAMP.is_lit] = phase is not None
            if phase:
                row[_LAMP.power] = power * _FAINT if phase.faint else power
                if character.alternating:
                    row[triple(_LAMP.colour)] = LIGHTS[phase.colour]
        return self._rows


@kernel
def draw_lamps(
    pixels: Pixels, nearness: Floats32, lamps: Floats, place: Placement, camera: Camera, light: Lighting, time: float
) -> None:
    height, width = pixels.shape
    for lamp in lamps:
        x, y, power = lamp[_LAMP.x], lamp[_LAMP.y], lamp[_LAMP.power]
        point = to_camera(place.matrix, x, y, lamp[_LAMP.z])
        if lamp[_LAMP.is_lit] == 0 or point.z < 4 * place.near:
            continue
        spot = project(camera, point)
        if not (0 <= spot.x < width and 0 <= spot.y < height):
            continue
        if occluder_nearness(nearness[int(spot.y), int(spot.x)], place.is_rough) > 1.02 * spot.z:
            continue
        bearing = math.degrees(math.atan2(place.eye[1] - y, place.eye[0] - x))
        if (bearing - lamp[_LAMP.sector_from]) % 360 > lamp[_LAMP.sector_to] - lamp[_LAMP.sector_from]:
            continue
        clear = math.exp(-EXTINCTION * math.hypot(point.x, point.z) / (_REACH * light.visibility))
        bright = min(1.6 * light.darkness * power * math.sqrt(clear) / (1 + point.z / 9000), 1.0) * min(12 * clear, 1.0)
        core = width / 1600 * (0.5 + 0.55 * power) * (1 + 1 / (0.5 + point.z / 250))
        colour = pack_rgb(lamp[_LAMP.colour], lamp[_LAMP.colour + 1], lamp[_LAMP.colour + 2])
        for row in range(max(int(spot.y - 5 * core), 0), min(int(spot.y + 5 * core) + 1, height)):
            for column in range(max(int(spot.x - 5 * core), 0), min(int(spot.x + 5 * core) + 1, width)):
                off = ((row + 0.5 - spot.y) ** 2 + (column + 0.5 - spot.x) ** 2) / (core * core)
                glow = 1.3 / (1 + off * off) + 0.2 * max(1 - off / 25, 0.0) ** 3
                pixels[row, column] = blend_rgb(pixels[row, column], colour, int(256 * bright * min(glow, 1.0)))
        foot = project(camera, to_camera(place.matrix, x, y, 0.0))
        length = 3 * (foot.y - spot.y) + 16 * core
        draw_glitter(pixels, nearness, foot.x, foot.y, length, core, colour, 0.4 * bright, time)


@kernel
def draw_glitter(
    pixels: Pixels, nearness: Floats32, x: float, top: float, length: float, core: float, colour: int, bright: float,
    time: float,
) -> None:  # fmt: skip
    """Draw a lamp's broken reflection on the water."""
    height, width = pixels.shape
    for row in range(int(clamp(top, 0.0, height)), int(clamp(top + length, 0.0, height))):
        share = (row - top) / length
        ripple = math.sin(row * 1.9 + x + 3 * time) * math.sin(row * 0.7 - 2 * time)
        middle, half = x + 1.5 * core * share * ripple, core * (0.9 + share)
        for column in range(int(clamp(middle - half, 0.0, width)), int(clamp(middle + half + 1, 0.0, width))):
            if nearness[row, column] < 0:
                glow = bright * (1 - share) * (0.6 + 0.4 * ripple) * (1 - abs(column + 0.5 - middle) / (half + 1))
                pixels[row, column] = blend_rgb(pixels[row, column], colour, int(256 * clamp(glow, 0.0, 1.0)))
