"""This module finds the ways of a large extract that come near a box, without keeping the place of any node.

It uses Cohen and Sutherland's outcodes: for each node, one bit for each side of the box that it lies beyond. A way or a
relation misses the box when all its nodes share a bit. So one that crosses the box, or goes all round it, is kept
though it has no node inside.
"""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sim.base.kernel import Floats
from sim.geo.coordinate_systems import LonLatBox
from sim.importers.osm.pbf import Ids

Sides = NDArray[np.uint8]
BEYOND_BOX, BEYOND_REGION = 0x0F, 0xF0  # the bits for the box, and those for the wider region round it


def sides_of(places: Floats, box: LonLatBox, region: LonLatBox) -> Sides:
    """Return the outcode of each place, for the box and for the wider region."""
    lon, lat = places.T
    sides = np.zeros(len(places), np.uint8)
    for shift, (west, south, east, north) in ((0, box), (4, region)):
        for bit, beyond in enumerate((lon < west, lat < south, lon > east, lat > north)):
            sides |= beyond.view(np.uint8) << np.uint8(shift + bit)
    return sides


class SidesById:
    """This table keeps outcodes on disk, and only where they change, since neighbouring ids lie together."""

    def __init__(self, stem: Path) -> None:
        self._ids_file, self._sides_file = stem.with_suffix(".ids"), stem.with_suffix(".sides")
        self._ids_file.write_bytes(np.int64(0).tobytes())
        self._sides_file.write_bytes(bytes(1))
        self._last = 0
        self._mapped: tuple[Any, Any] | None = None
        self.in_order = True

    def add(self, ids: Ids, sides: Sides) -> None:
        if (np.diff(ids, prepend=self._last) <= 0).any():
            self.in_order = False
        if not self.in_order or not len(ids):
            return
        self._last = int(ids[-1])
        changes = np.append(True, sides[1:] != sides[:-1])
        for path, values in ((self._ids_file, ids), (self._sides_file, sides)):
            with path.open("ab") as file:
                file.write(values[changes].tobytes())

    def of(self, ids: Ids) -> Sides:
        """Return the outcode of each id. An id that the file lacks has that of the one before it."""
        if self._mapped is None:
            files = ((self._ids_file, np.int64), (self._sides_file, np.uint8))
            starts, sides = (np.asarray(np.memmap(path, kind, "r")) for path, kind in files)
            self._mapped = starts, sides
        starts, sides = self._mapped
        return sides[np.maximum(np.searchsorted(starts, ids, "right") - 1, 0)]

    def release(self) -> None:
        """Free the memory into which the files were mapped."""
        self._mapped = None
