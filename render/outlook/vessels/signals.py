"""A vessel's lights as lamps, and her shapes as a mesh."""

import functools
import itertools

import numpy as np

from render.outlook.marks.lamps import Lamps
from render.outlook.marks.shapes import LIGHTS, PAINTS
from render.outlook.raster.mesh import Builder, Lamp, Mesh
from render.outlook.vessels.colregs import lights_of, shapes_of
from render.situation.looks import Looks

_POWERS = {"masthead": 1.5, "side": 1.4, "deck": 0.55}
_USUAL_POWER = 1.25
_DECK_LIGHT = (255, 214, 150)
_LATITUDES = np.linspace(-np.pi / 2 + 0.05, np.pi / 2, 5)


@functools.lru_cache(maxsize=256)
def lamps_of(looks: Looks, showing: str, making_way: bool) -> Lamps:
    lamps = []
    for light in lights_of(looks, showing, making_way=making_way):
        colour = _DECK_LIGHT if light.name == "deck" else LIGHTS[light.colour]
        lamps.append(Lamp(light.place, colour, _POWERS.get(light.name, _USUAL_POWER), sector=light.arc))
    return Lamps(lamps)


@functools.lru_cache(maxsize=256)
def hoist_of(looks: Looks, showing: str) -> Mesh | None:
    """Her shapes on their halyard, if she shows any."""
    shapes, build, black = shapes_of(looks, showing), Builder(), PAINTS["black"]
    if not shapes:
        return None
    with build.group():
        for shape in shapes:
            (x, y, z), radius = shape.place, shape.size / 2
            if shape.name == "cone":
                build.drum(x, y, (z - radius, z + radius), (0.02 * radius, radius), black)
                continue
            for pair in itertools.pairwise(_LATITUDES):
                build.drum(x, y, z + radius * np.sin(pair), radius * np.cos(pair), black)
        (x, y, z), size = shapes[0].place, shapes[0].size
        build.wire((x, 0, z + size), (x, y, z + size), 0.1 * size, PAINTS["white"])
        build.wire((x, y, z + size), (x, y, shapes[-1].place[2] - 2 * size), 0.03 * size, black)
    return build.mesh()
