"""The shore sorted into districts, so that a picture costs what is in sight and not what is in the harbour.

Within a district, what shows farthest off comes first. Sights are in metres for a focus of 1000 pixels.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from render.drawing.pixels import Pixels
from render.outlook.camera import Camera
from render.outlook.daylight import Daylight
from render.outlook.land.sprites import SIGHT, draw_box, draw_light, draw_tree
from render.outlook.land.surfaces import Surfaces
from render.outlook.raster.mesh import Mesh, Rows
from render.outlook.raster.triangles import Placement, seen
from sim.base.kernel import Floats, kernel, kernel_apart

GROUPS, BOXES, TREES, LIGHTS = 4, 6, 8, 10  # after a district's centre and radius: the span of each
NEAREST = 9  # a further column of a group ashore: how near it shows
_FOCUS = 1000.0


class Shore(NamedTuple):
    """Heights are above high water."""

    mesh: Mesh
    boxes: Rows
    trees: Rows
    lights: Rows
    crowns: NDArray[np.int32]
    surfaces: Surfaces
    districts: Floats
    chosen: Floats  # room for the groups of one picture


def nearest_first(shore: Shore, eye: Floats) -> Shore:
    """So that what is hidden is soon known to be."""
    distances = np.hypot(*(shore.districts[:, :2] - eye[:2]).T)
    return shore._replace(districts=shore.districts[np.argsort(distances)])


@kernel
def range_of(district: Floats, place: Placement, camera: Camera, visibility: float) -> float:
    """To its nearest part, as a sight; infinite if it is out of the picture."""
    centre, radius = seen(place.matrix, district[0], district[1], district[2]), district[3]
    spread = camera.centre_x / camera.focus
    if centre.z < -radius or abs(centre.x) > centre.z * spread + radius * (1 + spread):
        return math.inf
    distance = math.sqrt(centre.x * centre.x + centre.z * centre.z) - radius
    return distance * _FOCUS / camera.focus if distance < 1.6 * visibility else math.inf


@kernel_apart
def choose_groups(shore: Shore, place: Placement, camera: Camera, light: Daylight) -> int:
    """Copies those that may show into `chosen`, and gives their number."""
    count = 0
    for district in shore.districts:
        nearest = range_of(district, place, camera, light.visibility)
        for group in shore.mesh.groups[int(district[GROUPS]) : int(district[GROUPS + 1])]:
            if group[4] <= nearest:
                break
            distance = math.sqrt((group[0] - place.eye[0]) ** 2 + (group[1] - place.eye[1]) ** 2)
            if group[NEAREST] <= distance * _FOCUS / camera.focus < group[4]:
                for column in range(NEAREST):
                    shore.chosen[count, column] = group[column]
                count += 1
    return count


@kernel_apart
def draw_sprites(
    pixels: Pixels, nearness: Rows, shore: Shore, place: Placement, camera: Camera, light: Daylight
) -> None:
    zoom = camera.focus / _FOCUS
    for district in shore.districts:
        nearest = range_of(district, place, camera, light.visibility)
        for box in shore.boxes[int(district[BOXES]) : int(district[BOXES + 1])]:
            if box[SIGHT] <= nearest:
                break
            draw_box(pixels, nearness, box, zoom, place, camera, light)
        for tree in shore.trees[int(district[TREES]) : int(district[TREES + 1])]:
            if tree[SIGHT] <= nearest:
                break
            draw_tree(pixels, nearness, tree, shore.crowns, zoom, place, camera, light)


@kernel_apart
def draw_town_lights(
    pixels: Pixels, nearness: Rows, shore: Shore, place: Placement, camera: Camera, light: Daylight
) -> None:
    for district in shore.districts:
        nearest = range_of(district, place, camera, light.visibility)
        for lamp in shore.lights[int(district[LIGHTS]) : int(district[LIGHTS + 1])]:
            if lamp[SIGHT] <= nearest:
                break
            draw_light(pixels, nearness, lamp, camera.focus / _FOCUS, place, camera, light)
