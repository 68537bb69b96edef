"""This module says what each object of a chart becomes in a harbour."""

from typing import Any

import shapely

from sim.importers.s57.cell import ChartObject
from sim.importers.s57.hazards import HAZARDS, hazard_properties
from sim.importers.s57.marks import is_for_ships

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
