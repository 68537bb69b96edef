"""The ship's card lists what her file gave and what was estimated. This module puts that in a pilot's words."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import msgspec

from sim.files.document import KeyPath, format_key_path
from sim.files.schema import normalise_key
from sim.orders.crew.wheelhouse import side_name
from sim.ship.model import Ship

_UNITS = {
    "_deg_s": "°/s", "_deg": "°", "_m2": " m²", "_m3": " m³", "_m": " m", "_t": " t", "_kn": " kn", "_kw": " kW",
    "_s": " s", "rpm": " rpm", "kilonewtons": " kN",
}  # fmt: skip
_PARTS = {
    "type": "Hull", "hull": "Hull", "derivatives": "Hull, from tank tests", "resistance": "Resistance",
    "service": "Engine", "engine": "Engine", "propellers": "Propeller", "rudders": "Rudder", "thrusters": "Thruster",
    "windage": "Windage", "sails": "Sails", "factors": "Fitted factors",
}  # fmt: skip
# A key that is not here reads well enough without its underscores and its unit.
_LABELS = {
    "length_m": "Length between perpendiculars",
    "draught_m": "Mean draught",
    "draught_fore_m": "Draught forward",
    "volume_m3": "Displaced volume",
    "lcg_m": "Centre of gravity",
    "gm_m": "Metacentric height (GM)",
    "kg_m": "Centre of gravity above keel",
    "gyradius_ratio": "Radius of gyration over length",
    "bulb_area_m2": "Section of the bulbous bow",
    "bridge_x_m": "Bridge",
    "eye_height_m": "Height of eye",
    "sections": "Shape of the sections",
    "service.speed_kn": "Service speed",
    "service.rpm": "Revolutions at service speed",
    "model_scale": "Sailed as a model of scale",
    "min_rpm": "Least revolutions",
    "full_astern_rpm": "Full astern",
    "reversal_s": "Wait to go astern from service speed",
    "rudder_force": "Side force of rudder or drive",
    "midway_circle": "Circle in 1.5 draughts of water",
    "shallow_circle": "Circle in 1.2 draughts of water",
    "astern_wait": "Wait to go astern",
    "ahead_rpm": "Telegraph ahead",
    "ahead_kn": "Speeds ahead",
    "astern_rpm": "Telegraph astern",
    "pitch_ratio": "Pitch over diameter",
    "area_ratio": "Blade area ratio",
    "steerable": "Azimuth drive or pod",
    "nozzle": "In a nozzle",
    "slew_rate_deg_s": "Slewing rate",
    "strut_area_m2": "Side area of strut and housing",
    "x_m": "Position",
    "y_m": "Offset",
    "rate_deg_s": "Rate of travel",
    "max_deg": "Hard over",
    "lateral_area_m2": "Side area",
    "frontal_area_m2": "End-on area",
    "centre_x_m": "Centre",
    "centre_height_m": "Centre above water",
    "angle_deg": "Wind-tunnel angles",
    "c_x": "Measured force ahead",
    "c_y": "Measured side force",
    "c_n": "Measured turning moment",
    "sharpest_deg": "Yards braced sharp up",
    "full_sail_kn": "Most wind for full sail",
    "set_s": "Time to set",
    "furl_s": "Time to furl",
    "attack_deg": "Angles of attack",
    "y_v": "Side force from drift",
    "y_r": "Side force from swinging",
    "n_v": "Turning moment from drift",
    "n_r": "Turning moment from swinging",
    "x_vv": "Resistance from drift",
    "m_x": "Added mass, fore and aft",
    "m_y": "Added mass, sideways",
    "j_z": "Added inertia in swinging",
    "resistance": "Curve against speed",
    "resistance.speed_kn": "Speeds tested",
    "kilonewtons": "Measured resistance",
}
_LONGEST_LIST = 4


class CardInput(NamedTuple):
    label: str
    value: str
    estimated: bool


def inputs_by_part(ship: Ship) -> dict[str, list[CardInput]]:
    """Return each figure that was given or estimated, under the part of the ship that it belongs to."""
    written = {format_key_path(place) for place, _ in _leaf_values(ship.source)}
    parts: dict[str, list[CardInput]] = {}
    for place, value in _leaf_values(msgspec.to_builtins(ship.description)):
        name = format_key_path(place)
        if place[0] in _PARTS and (name in written or name in ship.estimated) and _applies(ship, place):
            row = CardInput(_label(place), _format_value(str(place[-1]), value), name in ship.estimated)
            parts.setdefault(_part_name(ship, place), []).append(row)
    return parts


def _leaf_values(value: Any, place: KeyPath = ()) -> Iterator[tuple[KeyPath, Any]]:
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _leaf_values(item, (*place, normalise_key(key)))
    elif isinstance(value, tuple | list) and value and isinstance(value[0], dict) and place[-1] != "sections":
        for index, item in enumerate(value):
            yield from _leaf_values(item, (*place, index))
    else:
        yield place, value


def _applies(ship: Ship, place: KeyPath) -> bool:
    """Return whether to list a key. A controllable screw keeps one shaft speed, so telegraph rpm would mislead."""
    is_controllable = any(screw.controllable for screw in ship.model.propellers)
    return not (is_controllable and place[-1] in ("min_rpm", "full_astern_rpm", "ahead_rpm", "astern_rpm"))


def _part_name(ship: Ship, place: KeyPath) -> str:
    table = str(place[0])
    if len(place) == 1 or not isinstance(place[1], int):
        return _PARTS[table]
    items = getattr(ship.description, table)
    name = "Drive" if table == "propellers" and items[place[1]].steerable else _PARTS[table]
    return f"{name} {place[1] + 1}" if len(items) > 1 else name


def _unit_suffix(key: str) -> str:
    return next((ending for ending in _UNITS if key.endswith(ending)), "")


def _label(place: KeyPath) -> str:
    key = str(place[-1])
    plain = key.removesuffix(_unit_suffix(key)).replace("_", " ").capitalize()
    return _LABELS.get(format_key_path(place)) or _LABELS.get(key) or plain


def _format_number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.{4 if abs(value) >= 100 else 3}g}"


def _format_value(key: str, value: Any) -> str:
    unit = _UNITS.get(_unit_suffix(key), "")
    if key == "type" and value is None:
        return "not known"
    if value in (None, (), []):
        return "from her particulars"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple | list):
        return ", ".join(map(_format_number, value)) + unit if len(value) <= _LONGEST_LIST else f"{len(value)} points"
    if isinstance(value, str):
        return value
    if key.endswith(("x_m", "lcg_m")):
        return f"{_format_number(abs(value))} m {'forward' if value > 0 else 'aft'}" if value else "amidships"
    if key == "y_m":
        return f"{_format_number(abs(value))} m to {side_name(value)}" if value else "on the centreline"
    return _format_number(value) + unit
