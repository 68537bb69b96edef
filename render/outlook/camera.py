"""The camera says where the eye is, which way it looks, and how wide it sees."""

import math
from typing import NamedTuple

import numpy as np

from render.situation.viewing import Gaze
from sim.base.kernel import Floats, kernel
from sim.readings.published import State
from sim.ship.model import Ship

Vec3 = tuple[float, float, float]

FIELD_OF_VIEW = math.radians(78)  # across the picture
# A tug's master needs both his staple and the ship's side in sight, so he sees wider, looks down, and stands back.
_TUG_FIELD_OF_VIEW, _TUG_DIP, _TUG_STANDS_BACK = math.radians(100), 5.0, 0.1  # the last is a share of her length
_TUG_FARTHER = 1.7  # from outside, since she is tall for her length
_BINOCULAR_POWER = 7.0
_WING_DIP = 7  # degrees, by which one looks down from a bridge wing
_HORIZON_SHARE = 0.36  # of the way down the picture, when looking level


class Camera(NamedTuple):
    eye: Floats
    axes: Floats  # rows: right, up and forward, in north, east and up
    focal_px: float  # the focal length, in pixels
    centre_x: float
    centre_y: float

    @property
    def bearing_deg(self) -> float:
        return math.degrees(math.atan2(self.axes[2, 1], self.axes[2, 0])) % 360


def attitude(heading_deg: float, heel_deg: float = 0.0, dip_deg: float = 0.0) -> Floats:
    """Return the axes of a body with this heading, heel and dip, as three rows: ahead, starboard and up."""
    angles = map(math.radians, (heading_deg, heel_deg, dip_deg))
    (ch, sh), (cr, sr), (cd, sd) = ((math.cos(angle), math.sin(angle)) for angle in angles)
    ahead, level, up = (cd * ch, cd * sh, -sd), (-sh, ch, 0.0), (sd * ch, sd * sh, cd)
    starboard = (cr * level[0] - sr * up[0], cr * level[1] - sr * up[1], -sr * up[2])
    return np.array([ahead, starboard, (sr * level[0] + cr * up[0], sr * level[1] + cr * up[1], cr * up[2])])


def camera_for(ship: Ship, state: State, gaze: Gaze, size: tuple[int, int]) -> Camera:
    hull, (width, height) = ship.description.hull, size
    place = np.array([state.north_m, state.east_m, -state.squat_m])
    is_tug = ship.description.type == "tug"
    in_tug = is_tug and gaze.stand != "outside" and not gaze.binoculars
    focal_px = max(width, 1.6 * height) / 2 / math.tan((_TUG_FIELD_OF_VIEW if in_tug else FIELD_OF_VIEW) / 2)
    if gaze.stand == "outside":  # this eye keeps still, to show her moving
        look = attitude(state.heading_deg + gaze.bearing_deg, 0, max(16 + gaze.dip_deg, 1))
        distance = hull.length_m * max(1.15, 0.5 * focal_px / height) * (_TUG_FARTHER if is_tug else 1)
        eye, horizon = place - distance * look[0] + (0, 0, hull.freeboard_m), 0.5
    else:
        body = attitude(state.heading_deg, state.heel_deg, -state.pitch_deg)
        side = {"port wing": -1, "starboard wing": 1}.get(gaze.stand, 0)
        x = hull.bridge_x_m - (_TUG_STANDS_BACK * hull.length_m if is_tug else 0)
        eye = place + (0, 0, state.heave_m) + np.array([x, side * hull.beam_m * 0.535, hull.eye_height_m]) @ body
        dip = _TUG_DIP if in_tug else 0
        if side and not gaze.binoculars:
            dip = _WING_DIP
        look = attitude(gaze.bearing_deg, 0, gaze.dip_deg + dip) @ body
        horizon = 0.5 if gaze.binoculars else _HORIZON_SHARE
    power = _BINOCULAR_POWER if gaze.binoculars else 1
    return Camera(eye, look[[1, 2, 0]], focal_px * power, width / 2, height * horizon)


@kernel
def pixel_ray(camera: Camera, column: float, row: float) -> Vec3:
    """Return the ray from the eye through a pixel, scaled to a depth of 1."""
    x, y, axes = (column - camera.centre_x) / camera.focal_px, (camera.centre_y - row) / camera.focal_px, camera.axes
    return (
        axes[2, 0] + x * axes[0, 0] + y * axes[1, 0],
        axes[2, 1] + x * axes[0, 1] + y * axes[1, 1],
        axes[2, 2] + x * axes[0, 2] + y * axes[1, 2],
    )
