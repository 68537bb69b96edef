"""This module chooses the box that a harbour is cut to."""

import math

import numpy as np
import shapely

from sim.base.errors import InputError
from sim.geo.coordinate_systems import DEGREES_PER_METRE, LonLatBox
from sim.importers.osm.elements import MapElement

WIDEST = 120_000.0  # metres across
BOX_ADVICE = "Cut the port out of it with --box WEST,SOUTH,EAST,NORTH, in degrees."
_FARTHEST_LATITUDE = 85.0
_SEA_ROOM = 2000.0  # metres beyond the last thing on the map: the sea is empty, and may be what was asked for
_SEA_ROOM_UNASKED = 500.0  # where the file does not say what was asked for
_REACH_WITHOUT_HEADER = 10_000.0  # metres beyond its nodes that a box may go, into empty sea
_STRAY_GAP, _STRAY_SHARE = 5000.0, 0.25  # so few things, so far beyond all the rest, came along with some relation
_HARBOUR_SIZED = 20_000.0  # metres across
_LOCAL = 1000.0  # metres; a larger thing may run on far beyond the extract
_ENOUGH_LOCAL = 200  # local things, which then show by themselves what the extract covers
_LEAST_SHARE_IN_HEADER = 0.5  # of the local things at least, or it is not believed


def widen_box(box: LonLatBox, metres: float) -> LonLatBox:
    west, south, east, north = box
    up = metres * DEGREES_PER_METRE
    along = up / math.cos(math.radians(min(abs(south + north) / 2, _FARTHEST_LATITUDE)))
    return west - along, south - up, east + along, north + up


def span_of(box: LonLatBox) -> float:
    """Return the longer side of a box, in metres."""
    west, south, east, north = box
    return max(north - south, (east - west) * math.cos(math.radians((south + north) / 2))) / DEGREES_PER_METRE


def box_text(box: LonLatBox) -> str:
    return ",".join(f"{edge:.4f}" for edge in box)


def enclosing_box(boxes: list[LonLatBox]) -> LonLatBox:
    west, south, east, north = zip(*boxes, strict=True)
    return min(west), min(south), max(east), max(north)


def _overlap(one: LonLatBox, other: LonLatBox) -> LonLatBox | None:
    west, south, east, north = *map(max, one[:2], other[:2]), *map(min, one[2:], other[2:])
    return (west, south, east, north) if west < east and south < north else None


def check_box(box: LonLatBox, origin: str) -> None:
    west, south, east, north = box
    if not (-180 <= west < east <= 180 and -_FARTHEST_LATITUDE <= south < north <= _FARTHEST_LATITUDE):
        raise InputError(
            f"{origin}: {box_text(box)} is no box for a harbour. Give --box WEST,SOUTH,EAST,NORTH in degrees, "
            f"on one side of the 180th meridian and within {_FARTHEST_LATITUDE:g}° of the equator."
        )


def box_to_use(
    asked: LonLatBox | None,
    header: LonLatBox | None,
    bounds: LonLatBox,
    elements: list[MapElement],
    origin: str,
    remarks: list[str],
) -> LonLatBox:
    """Return the box to import. `bounds` are those of every node in the files, whether it was read or not."""
    extents = shapely.bounds([element.shape for element in elements]).reshape(-1, 4)
    local = extents[(extents[:, 2:] - extents[:, :2]).max(axis=1) < _LOCAL * DEGREES_PER_METRE]
    if header and len(local) and _share_within(local, header) < _LEAST_SHARE_IN_HEADER:
        remarks.append(f"Most of the map lies outside the box that it says it covers, {box_text(header)}.")
        header = None
    if asked:
        covered = header or widen_box(bounds, _REACH_WITHOUT_HEADER)
        box = _overlap(asked, covered)
        if not box:
            raise InputError(
                f"{origin}: has nothing in the box {box_text(asked)}. "
                f"Give a --box WEST,SOUTH,EAST,NORTH within {box_text(header or bounds)}."
            )
        if box_text(box) != box_text(asked):
            remarks.append(f"The box reaches beyond the map, and is cut to {box_text(box)}.")
    elif not elements:
        raise InputError(f"{origin}: has no shore, water or buildings in it. Download the port with all its data.")
    else:
        box = _box_of_data(header, extents, local)
        if box != header:
            remarks.append(f"The harbour is cut to where the map has data: --box {box_text(box)}.")
    if span_of(box) > WIDEST:
        raise InputError(f"{origin}: {span_of(box) / 1000:.0f} km across is too much for one harbour. {BOX_ADVICE}")
    check_box(box, origin)
    return box


def _share_within(extents: np.ndarray, box: LonLatBox) -> float:
    return float(((extents[:, 2:] >= box[:2]) & (extents[:, :2] <= box[2:])).all(axis=1).mean())


def _box_of_data(header: LonLatBox | None, extents: np.ndarray, local: np.ndarray) -> LonLatBox:
    if header and span_of(header) < _HARBOUR_SIZED and len(local) < _ENOUGH_LOCAL:
        return header  # there is too little data to contradict it
    corners = (local if len(local) else extents).reshape(-1, 2)
    corners = corners[_is_central(corners[:, 0]) & _is_central(corners[:, 1])] if len(local) else corners
    data: LonLatBox = (*corners.min(axis=0).tolist(), *corners.max(axis=0).tolist())
    if len(local) < _ENOUGH_LOCAL:
        near = [_overlap(widen_box(tuple(extent), 1.0), widen_box(data, _STRAY_GAP)) for extent in extents.tolist()]
        data = enclosing_box([data, *filter(None, near)])
    if header:
        return _overlap(header, widen_box(data, max(_SEA_ROOM, span_of(data) / 2))) or header
    return widen_box(data, _SEA_ROOM_UNASKED)


def _is_central(degrees: np.ndarray) -> np.ndarray:
    """Return a mask of all the values, except the few at either end that a wide gap parts from the rest."""
    ordered = np.sort(degrees)
    few = int(_STRAY_SHARE * len(ordered))
    gaps = np.flatnonzero(np.diff(ordered) > _STRAY_GAP * DEGREES_PER_METRE) + 1
    low, high = max(gaps[gaps <= few], default=0), min(gaps[gaps >= len(ordered) - few], default=len(ordered))
    return (degrees >= ordered[low]) & (degrees <= ordered[high - 1])
