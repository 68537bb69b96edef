"""Most buoys are drawn at their moorings. One that a hull has pushed aside is drawn where it now lies."""

import math
from collections.abc import Sequence

import numpy as np

from render.outlook.camera import Camera, Vec3
from render.outlook.marks.lamps import Lamps
from render.outlook.raster.mesh import GROUP, Lamp, Mesh3D, offset_groups
from render.outlook.water.floating import fit_planes
from render.outlook.water.swell import Swell
from sim.base.kernel import Floats
from sim.harbour.model import Harbour
from sim.readings.published import BuoyReading

BuoyModel = tuple[Mesh3D, Lamps]
_SAME_PLACE = 0.01  # metres
_FLOAT_WIDTH, _REACH = 3.6, 20.0  # metres: across its float, and the most that it can stand out from its place


class Buoys:
    def __init__(self, harbour: Harbour, mesh: Mesh3D, lamps: Sequence[Lamp]) -> None:
        """Take a mesh that has one group for each buoy, in the harbour's order."""
        self._mesh, self._lamps = mesh, lamps
        self._moorings = {
            number: (shape.x, shape.y) for number, (about, shape) in enumerate(harbour.features) if about.kind == "buoy"
        }
        self._models: dict[tuple[int, ...], list[BuoyModel]] = {(): [(mesh, Lamps(lamps))]}
        hulls = [(*at, 0.0, _FLOAT_WIDTH, _FLOAT_WIDTH) for at in self._moorings.values()]  # as `fit_planes` takes them
        self._floats = np.reshape(hulls, (-1, 5))
        self._singles: dict[int, BuoyModel] = {}

    def on_flat_water(self, pushed: Sequence[BuoyReading]) -> list[tuple[BuoyModel, tuple[float, float]]]:
        """Return each model, with how far north and east of its moorings it lies."""
        moved = {buoy.feature: buoy for buoy in pushed if buoy.feature in self._moorings}
        features = tuple(moved)
        if features not in self._models:
            rest = [feature for feature in self._moorings if feature not in moved]
            self._models[features] = [self._joint_model(rest), *(self._joint_model([feature]) for feature in features)]
        shifts = [(0.0, 0.0)]
        for feature, buoy in moved.items():
            north, east = self._moorings[feature]
            shifts.append((buoy.north_m - north, buoy.east_m - east))
        return list(zip(self._models[features], shifts, strict=True))

    def on_swell(
        self, pushed: Sequence[BuoyReading], swell: Swell, camera: Camera
    ) -> list[tuple[BuoyModel, Vec3, Floats]]:
        """Return each buoy that may be in the picture, with the place and the axes that set it on the water."""
        hulls = self._floats.copy()
        for buoy in pushed:
            if buoy.feature in self._moorings:
                hulls[list(self._moorings).index(buoy.feature), :2] = buoy.north_m, buoy.east_m
        right, _, forward = camera.axes @ (hulls[:, :3] - camera.eye).T  # its heading, 0, serves as its height
        shown = np.flatnonzero(np.abs(right) - _REACH < (forward + _REACH) * camera.centre_x / camera.focal_px)
        if not len(shown):
            return []
        planes = fit_planes(swell, hulls[shown])
        every_axes = _tilted_axes(*np.radians(planes[:, 1:]).T)
        places = np.column_stack([hulls[shown, :2], planes[:, 0]]) - (self._floats[shown, None, :3] @ every_axes)[:, 0]
        return list(zip(map(self._single_model, shown.tolist()), map(tuple, places.tolist()), every_axes, strict=True))

    def _single_model(self, group: int) -> BuoyModel:
        if group not in self._singles:
            mesh, mooring = self._mesh, list(self._moorings.values())[group]
            face, last_face, wire, last_wire = mesh.groups[group, GROUP.faces :].astype(int).tolist()
            groups = offset_groups(mesh.groups[[group]], -face, -wire)
            own = [index for index, lamp in enumerate(self._lamps) if math.dist(lamp.place[:2], mooring) < _SAME_PLACE]
            lamps = Lamps([self._lamps[index] for index in own], min(own, default=0))
            self._singles[group] = Mesh3D(mesh.faces[face:last_face], mesh.wires[wire:last_wire], groups), lamps
        return self._singles[group]

    def _joint_model(self, features: list[int]) -> BuoyModel:
        wanted = set(features)
        groups = [group for group, feature in enumerate(self._moorings) if feature in wanted]
        places = [self._moorings[feature] for feature in features]
        lamps = [lamp for lamp in self._lamps if any(math.dist(lamp.place[:2], at) < _SAME_PLACE for at in places)]
        return self._mesh._replace(groups=self._mesh.groups[groups]), Lamps(lamps)


def _tilted_axes(pitch: Floats, heel: Floats) -> Floats:
    """Return the axes that `attitude` would give, for many things at once that all head north."""
    cp, sp, ch, sh = np.cos(pitch), np.sin(pitch), np.cos(heel), np.sin(heel)
    return np.array([cp, 0 * cp, sp, sh * sp, ch, -sh * cp, -ch * sp, sh, ch * cp]).T.reshape(-1, 3, 3)
