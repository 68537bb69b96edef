"""This module says what each object of a chart becomes. A wreck, rock or obstruction is a shoal or a solid."""

from typing import Any

import numpy as np
import shapely

from sim.geo.coordinate_systems import DEGREES_PER_METRE
from sim.importers.features import PRECISION, ImportedFeature
from sim.importers.s57.cell import ChartObject
from sim.importers.s57.marks import is_for_ships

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


PropertiesOrReason = dict[str, Any] | str
"""An object becomes the properties of a feature, or the words for what was left out."""

GROUND_HEIGHT = 3.0  # metres; charts give none
_RUINED, _SUBMERGED = 2, 3  # CONDTN, WATLEV
_SLOPES = (8, 9, 11, 12, 13)  # CATSLC: rip rap, revetment, steps, ramp, slipway
_BOLLARD, _POST, _CABLE, _MOORING_BUOY = 3, 5, 6, 7  # CATMOR
_OPEN_WHARF = 16  # CATSLC
_STRUCTURES = ("PONTON", "HULKES", "FLODOC", "CAUSWY", "DAMCON", "OFSPLF", "PYLONS", "PILPNT", "MORFAC", "SLCONS")
_AREAS = {"FAIRWY": "fairway", "ACHARE": "anchorage"}
_STYLES = {"BUISGL": "shed", "SILTNK": "tank", "CRANES": "crane", "FORSTC": "shed"}
_LANDMARKS = {3: "chimney", 6: "chimney", 9: "tower", 15: "tower", 17: "tower", 20: "tower"}
_SEABEDS = {1: "mud", 2: "clay", 3: "mud", 4: "sand", 5: "gravel", 6: "gravel", 7: "gravel", 8: "gravel", 9: "rock"}
_LEFT_OUT = {
    "CBL": "cables", "PIP": "pipelines", "TSS": "traffic schemes", "RES": "restricted areas", "CTN": "caution areas",
    "FOG": "fog signals", "DAY": "day boards", "TOP": "topmarks", "RIV": "rivers and lakes", "LAK": "rivers and lakes",
    "GAT": "lock and dock gates", "BUA": "towns", "ROA": "roads and railways", "RAI": "roads and railways",
}  # fmt: skip
_IMPLIED = ("COALNE",)  # by the land's edge


def object_properties(item: ChartObject) -> PropertiesOrReason:
    """Return an object's properties, or the words for what is left out, or "" if another object stands for it."""
    layer, dimensions = item.layer, shapely.get_dimensions(item.shape)
    if layer in ("DEPARE", "DRGARE", "UNSARE"):
        return _depth_area(item) if dimensions == 2 else ""
    if layer in _STRUCTURES:
        return _structure(item, dimensions)
    if layer in HAZARDS:
        return hazard_properties(item)
    if layer == "LIGHTS":
        return "" if is_for_ships(item) else "lights that are not for ships"
    style = _STYLES.get(layer) or next((_LANDMARKS[c] for c in item.codes("CATLMK") if c in _LANDMARKS), None)
    if style and dimensions != 1:
        height = _height(item, "VERLEN") or _height(item, "HEIGHT")
        return {"kind": "building", "style": style, "height_m": height}
    match layer:
        case "LNDARE" if dimensions != 1:
            return {"kind": "land", "height_m": GROUND_HEIGHT - 0.2}
        case "SOUNDG" if item.shape.has_z:
            return {"kind": "sounding"}
        case "DEPCNT" if dimensions == 1 and item.depth("VALDCO") is not None:
            return {"kind": "contour", "depth_m": item.depth("VALDCO")}
        case "NAVLNE" if item.has_code("CATNAV", 3):
            return {"kind": "leading line"}
        case "BRIDGE" if dimensions:
            return {"kind": "bridge", "clearance_m": _height(item, "VERCLR") or _height(item, "VERCCL")}
        case "FAIRWY" | "ACHARE" if dimensions == 2:
            return {"kind": _AREAS[layer]}
        case "SBDARE" if dimensions == 2 and (beds := [_SEABEDS[c] for c in item.codes("NATSUR") if c in _SEABEDS]):
            return {"kind": "area", "seabed": beds[0]}
        case "SEAARE" | "LNDRGN" | "BERTHS" if item.text("OBJNAM"):
            return {"kind": "label"}
    return "" if layer in _IMPLIED or layer.startswith(("M_", "C_")) else _LEFT_OUT.get(layer[:3], f"others ({layer})")


def _height(item: ChartObject, name: str) -> float | None:
    height = item.number(name)
    return height if height and 0 < height <= 1000 else None


def _depth_area(item: ChartObject) -> PropertiesOrReason:
    low, high = item.depth("DRVAL1"), item.depth("DRVAL2")
    if item.layer == "UNSARE":
        return {"kind": "depth", "depth_m": 0.0, "name": "Unsurveyed", "unsurveyed": True}
    if item.layer == "DRGARE" and low is not None and high is None:
        return {"kind": "depth", "depth_m": low}
    low = min(0.0, high or 0.0) if low is None else low
    return {"kind": "depth", "min_depth_m": low, "max_depth_m": high if high is not None and high >= low else None}


def _structure(item: ChartObject, dimensions: int) -> PropertiesOrReason:
    if item.has_code("CONDTN", _RUINED) or item.has_code("WATLEV", _SUBMERGED):
        return "ruined or submerged structures"
    if item.has_code("CATMOR", _MOORING_BUOY):
        return {"kind": "buoy", "mark": "special", "colour": "white"}
    if item.has_code("CATMOR", _CABLE):
        return "mooring cables"
    if dimensions == 0 and item.has_code("CATMOR", _BOLLARD):
        return {"kind": "bollard"}
    if dimensions == 0:
        is_thin = item.layer == "PILPNT" or item.has_code("CATMOR", _POST)
        return {"kind": "dolphin", "radius_m": 0.5 if is_thin else 2}
    if item.has_code("CATSLC", *_SLOPES):
        return {"kind": "land", "height_m": GROUND_HEIGHT - 0.2} if dimensions == 2 else "sloping shore works"
    if item.layer == "PONTON":
        return {"kind": "quay", "height_m": 1.0, "on_piles": True}
    return {"kind": "quay", "on_piles": True} if item.has_code("CATSLC", _OPEN_WHARF) else {"kind": "quay"}
