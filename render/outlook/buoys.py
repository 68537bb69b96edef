"""The buoys as things to draw: most at their moorings, and each that a hull has pushed aside where it now lies."""

import math
from collections.abc import Sequence

from render.outlook.lamps import Lamps
from render.outlook.mesh import Lamp, Mesh
from sim.harbour.model import Harbour
from sim.readings.published import BuoyState

Part = tuple[Mesh, Lamps]
_SAME_PLACE = 0.01  # metres


class Buoys:
    def __init__(self, harbour: Harbour, mesh: Mesh, lamps: Sequence[Lamp]) -> None:
        """The mesh has one group for each buoy, in the harbour's order."""
        self._mesh, self._lamps = mesh, lamps
        self._moorings = {
            number: (shape.x, shape.y) for number, (about, shape) in enumerate(harbour.features) if about.kind == "buoy"
        }
        self._parts: dict[tuple[int, ...], list[Part]] = {(): [(mesh, Lamps(lamps))]}

    def placed(self, pushed: Sequence[BuoyState]) -> list[tuple[Part, tuple[float, float]]]:
        """Each part, with how far north and east of its moorings it lies."""
        moved = {buoy.feature: buoy for buoy in pushed if buoy.feature in self._moorings}
        features = tuple(moved)
        if features not in self._parts:
            rest = [feature for feature in self._moorings if feature not in moved]
            self._parts[features] = [self._part(rest), *(self._part([feature]) for feature in features)]
        shifts = [(0.0, 0.0)]
        for feature, buoy in moved.items():
            north, east = self._moorings[feature]
            shifts.append((buoy.north_m - north, buoy.east_m - east))
        return list(zip(self._parts[features], shifts, strict=True))

    def _part(self, features: list[int]) -> Part:
        wanted = set(features)
        groups = [group for group, feature in enumerate(self._moorings) if feature in wanted]
        places = [self._moorings[feature] for feature in features]
        lamps = [lamp for lamp in self._lamps if any(math.dist(lamp.place[:2], at) < _SAME_PLACE for at in places)]
        return self._mesh._replace(groups=self._mesh.groups[groups]), Lamps(lamps)
