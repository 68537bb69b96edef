"""What each object of a chart becomes in a harbour."""

from typing import Any

import shapely

from sim.importers.s57.cell import ChartObject
from sim.importers.s57.hazards import HAZARDS, hazard_properties
from sim.importers.s57.marks import is_for_ships

PropertiesOrReason = dict[str, Any] | str
"""The properties of a harbour's feature, or the words for what was left out."""

GROUND_HEIGHT = 3.0  # metres; charts give none
_RUINED, _SUBMERGED = 2, 3  # CONDTN, WATLEV
_SLOPES = (8, 9, 11, 12, 13)  # CATSLC: rip rap, revetment, steps, ramp, slipway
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


def object_properties(charted: ChartObject) -> PropertiesOrReason:
    """Nothing, for an object that another already stands for."""
    layer, dimensions = charted.layer, shapely.get_dimensions(charted.shape)
    if layer in ("DEPARE", "DRGARE", "UNSARE"):
        return _depth_area(charted) if dimensions == 2 else ""
    if layer in _STRUCTURES:
        return _structure(charted, dimensions)
    if layer in HAZARDS:
        return hazard_properties(charted)
    if layer == "LIGHTS":
        return "" if is_for_ships(charted) else "lights that are not for ships"
    style = _STYLES.get(layer) or next((_LANDMARKS[c] for c in charted.codes("CATLMK") if c in _LANDMARKS), None)
    if style and dimensions != 1:
        return {
            "kind": "building",
            "style": style,
            "height_m": _height(charted, "VERLEN") or _height(charted, "HEIGHT"),
        }
    match layer:
        case "LNDARE" if dimensions != 1:
            return {"kind": "land", "height_m": GROUND_HEIGHT - 0.2}
        case "SOUNDG" if charted.shape.has_z:
            return {"kind": "sounding"}
        case "DEPCNT" if dimensions == 1 and charted.depth("VALDCO") is not None:
            return {"kind": "contour", "depth_m": charted.depth("VALDCO")}
        case "NAVLNE" if charted.has_code("CATNAV", 3):
            return {"kind": "leading line"}
        case "BRIDGE" if dimensions:
            return {"kind": "bridge", "clearance_m": _height(charted, "VERCLR") or _height(charted, "VERCCL")}
        case "FAIRWY" | "ACHARE" if dimensions == 2:
            return {"kind": _AREAS[layer]}
        case "SBDARE" if dimensions == 2 and (beds := [_SEABEDS[c] for c in charted.codes("NATSUR") if c in _SEABEDS]):
            return {"kind": "area", "seabed": beds[0]}
        case "SEAARE" | "LNDRGN" | "BERTHS" if charted.text("OBJNAM"):
            return {"kind": "label"}
    return "" if layer in _IMPLIED or layer.startswith(("M_", "C_")) else _LEFT_OUT.get(layer[:3], f"others ({layer})")


def _height(charted: ChartObject, name: str) -> float | None:
    height = charted.number(name)
    return height if height and 0 < height <= 1000 else None


def _depth_area(charted: ChartObject) -> PropertiesOrReason:
    low, high = charted.depth("DRVAL1"), charted.depth("DRVAL2")
    if charted.layer == "UNSARE":
        return {"kind": "depth", "depth_m": 0.0, "name": "Unsurveyed", "unsurveyed": True}
    if charted.layer == "DRGARE" and low is not None and high is None:
        return {"kind": "depth", "depth_m": low}
    low = min(0.0, high or 0.0) if low is None else low
    return {"kind": "depth", "min_depth_m": low, "max_depth_m": high if high is not None and high >= low else None}


def _structure(charted: ChartObject, dimensions: int) -> PropertiesOrReason:
    if charted.has_code("CONDTN", _RUINED) or charted.has_code("WATLEV", _SUBMERGED):
        return "ruined or submerged structures"
    if charted.has_code("CATMOR", 7):
        return {"kind": "buoy", "mark": "special", "colour": "white"}
    if charted.has_code("CATMOR", 6):
        return "mooring cables"
    if dimensions == 0:
        thin = charted.layer == "PILPNT" or charted.has_code("CATMOR", 5)
        return (
            {"kind": "bollard"}
            if charted.has_code("CATMOR", 3)
            else {"kind": "dolphin", "radius_m": 0.5 if thin else 2}
        )
    if charted.has_code("CATSLC", *_SLOPES):
        return {"kind": "land", "height_m": GROUND_HEIGHT - 0.2} if dimensions == 2 else "sloping shore works"
    if charted.layer == "PONTON":
        return {"kind": "quay", "height_m": 1.0, "on_piles": True}
    return {"kind": "quay", "on_piles": True} if charted.has_code("CATSLC", _OPEN_WHARF) else {"kind": "quay"}
