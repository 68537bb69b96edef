"""This module turns wrecks, rocks and obstructions into shoals or solid obstacles."""

from typing import Any

import numpy as np
import shapely

from sim.geo.coordinate_systems import DEGREES_PER_METRE
from sim.importers.features import PRECISION, ImportedFeature
from sim.importers.s57.cell import ChartObject

HAZARDS = {"WRECKS": "wreck", "UWTROC": "rock", "OBSTRN": "obstruction"}
_DRY, _DRYING, _FLOATING = (1, 2, 6), (4, 5), 7  # WATLEV
_HARMLESS_WRECK, _SHOWING_WRECKS = 1, (4, 5)  # CATWRK
_FOUL_GROUND = 7  # CATOBS: safe to sail over, though not to anchor in
_HARMLESS_DEPTH = 20.1  # metres; a wreck with 20 or less over it would be charted as dangerous
_DRY_HEIGHT, _DRYING_HEIGHT = 2.0, 0.2  # metres above high water
_SOUNDED_RADIUS, _SOLID_RADIUS = 6.0, 3.0  # metres
_SHOAL_RADIUS = 15.0  # metres; a narrower shoal could pass between the points at which a wide ship feels the bottom


def hazard_properties(item: ChartObject) -> dict[str, Any] | str:
    """Return the properties of a hazard's feature, or the words that say why it is left out."""
    hazard, depth = HAZARDS[item.layer], item.depth("VALSOU")
    about = {"hazard": hazard, "name": item.text("OBJNAM") or hazard.capitalize()}
    if depth is not None:
        return about | {"kind": "depth", "depth_m": depth}
    if item.has_code("WATLEV", _FLOATING):
        return "floating booms and obstructions"
    solid = about | {"kind": "land", "on_piles": True}  # the water goes round it, so it is no bank
    if item.has_code("WATLEV", *_DRY):
        return solid | {"height_m": _DRY_HEIGHT}
    if item.has_code("WATLEV", *_DRYING) or item.has_code("CATWRK", *_SHOWING_WRECKS):
        if _is_narrow(item.shape):
            return solid | {"height_m": _DRYING_HEIGHT}
        return about | {"kind": "depth", "max_depth_m": 0.0}
    about["name"] += ", depth unknown"
    if item.has_code("CATOBS", _FOUL_GROUND):
        return about | {"kind": "area", "name": item.text("OBJNAM") or "Foul ground"}
    is_harmless = item.has_code("CATWRK", _HARMLESS_WRECK)
    return about | {"kind": "depth", "max_depth_m": _HARMLESS_DEPTH if is_harmless else 0.0}


def hazard_patch(about: dict[str, Any], shape: Any) -> Any:
    """Return the ground that a hazard takes up, giving an area to a point or a line."""
    if about["kind"] == "depth" and "depth_m" not in about:
        return _buffer_metres(shape, _SHOAL_RADIUS) if _is_narrow(shape) else shape
    if shape.area:
        return shape
    return _buffer_metres(shape, _SOLID_RADIUS if about["kind"] == "land" else _SOUNDED_RADIUS)


def _buffer_metres(shape: Any, metres: float) -> Any:
    per_metre = np.array([DEGREES_PER_METRE / np.cos(np.radians(shape.centroid.y)), DEGREES_PER_METRE])
    plan = shapely.transform(shape, lambda points: points / per_metre)
    return shapely.transform(plan.buffer(metres, quad_segs=2), lambda points: points * per_metre)


def _is_narrow(shape: Any) -> bool:
    return bool(_buffer_metres(shape, -_SHOAL_RADIUS).is_empty)


def resolve_hazard_depths(features: list[ImportedFeature]) -> list[ImportedFeature]:
    """Adjust the depth areas so that a hazard of unknown depth deepens no water, and no deeper area covers one."""
    features = list(features)
    numbers = [number for number, (about, _) in enumerate(features) if about["kind"] == "depth"]
    tree = shapely.STRtree([features[number][1] for number in numbers])
    hazards = [features[number] for number in numbers if "hazard" in features[number][0]]
    for about, patch in hazards:
        for number in (numbers[index] for index in tree.query(patch, "intersects")):
            other, shape = features[number]
            if "hazard" not in other and "depth_m" not in about:
                about["min_depth_m"] = min(_least_depth(about), _least_depth(other))
            # Of two areas the smaller counts, so it has to give way.
            if shape.envelope.area <= patch.envelope.area and _greatest_depth(other) > _greatest_depth(about):
                features[number] = other, shapely.difference(shape, patch, grid_size=PRECISION)
        if "depth_m" not in about:
            about["min_depth_m"] = _least_depth(about)
    return [(about, shape) for about, shape in features if not shape.is_empty]


def _least_depth(about: dict[str, Any]) -> float:
    return float(next(about[key] for key in ("depth_m", "min_depth_m", "max_depth_m") if key in about))


def _greatest_depth(about: dict[str, Any]) -> float:
    return float(about.get("depth_m", about.get("max_depth_m", np.inf)))


def remarks_on_hazards(features: list[ImportedFeature]) -> list[str]:
    hazards = [about for about, _ in features if "hazard" in about]
    solid = sum(about["kind"] == "land" for about in hazards)
    assumed = [about.get("max_depth_m") for about in hazards]
    counts = {
        "wrecks, rocks and obstructions that show or dry, and have no sounding, are made solid": solid,
        "wrecks, rocks and obstructions with no sounding are given a depth of 0 m or less": assumed.count(0.0),
        f"wrecks charted as not dangerous are given {_HARMLESS_DEPTH:g} m or less": assumed.count(_HARMLESS_DEPTH),
    }
    return [f"{count} {what}." for what, count in counts.items() if count]
