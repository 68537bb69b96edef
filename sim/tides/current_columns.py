"""Which of a flow model's columns are its places and its currents."""

from sim.tides.sheet import Sheet
from sim.tides.time_columns import TIME_WORDS
from sim.tides.titles import has_word, speed_unit, vocabulary

_EAST, _NORTH = vocabulary("east eastward eastwards e ue ve"), vocabulary("north northward northwards n un vn")
_WORDS = {
    "lat": vocabulary("lat latitude latc"),
    "lon": vocabulary("lon long lng longitude lonc"),
    "direction": vocabulary("direction dir set to toward towards heading bearing richtung"),
    "u": vocabulary("u ua uo ubar ucx ux vx uvel ucur utotal"),
    "v": vocabulary("v va vo vbar ucy uy vy vvel vcur vtotal"),
    "speed": vocabulary("speed spd rate drift magnitude mag geschwindigkeit"),
    "y": vocabulary("y northing north"),
    "x": vocabulary("x easting east"),
}
_MOVING = vocabulary("velocity vel current flow speed eastward northward ue ve un vn") | _WORDS["u"] | _WORDS["v"]
_NOT_THE_CURRENT = vocabulary("wind wave waves stokes vertical upward w error std index")
KNOWN_WORDS = TIME_WORDS.union(_MOVING, *_WORDS.values())
PLACES, CURRENTS = (("lat", "lon"), ("y", "x")), (("u", "v"), ("speed", "direction"))


def columns_in(sheet: Sheet, taken: set[int]) -> dict[str, int]:
    """One pair for the current, and one for the place unless the table has none."""
    found: dict[str, list[int]] = {}
    for column, title in enumerate(sheet.titles):
        if column not in taken and (role := _role_of(title)):
            found.setdefault(role, []).append(column)
    current = next((pair for pair in CURRENTS if set(pair) <= found.keys()), None)
    if not current:
        raise sheet.error(
            sheet.line, "the header has no columns for the current. Give u_ms and v_ms, or speed_kn and direction_deg."
        )
    place = next((pair for pair in PLACES if set(pair) <= found.keys()), ())
    if not place and any(role in found for pair in PLACES for role in pair):
        raise sheet.error(sheet.line, "the header has half a position. Give lat and lon, or north_m and east_m.")
    for role in (*place, *current):
        if len(found[role]) > 1:
            both = " and ".join(map(sheet.name_of, found[role][:2]))
            raise sheet.error(sheet.line, f"there are two columns for {role}, {both}. Keep one.")
    return {role: found[role][0] for role in (*place, *current)}


def is_by_compass(title: str) -> bool:
    """Whether a component is said to be to the east or the north, and so not along a grid's axis."""
    return has_word(title, _EAST | _NORTH)


def _role_of(title: str) -> str:
    if has_word(title, _NOT_THE_CURRENT):
        return ""
    for role in ("lat", "lon"):
        if has_word(title, _WORDS[role]):
            return role
    is_moving, unit = has_word(title, _MOVING), speed_unit(title)
    if not unit and has_word(title, _WORDS["direction"] | {"from"}):
        return "direction"
    if is_moving or unit:
        for role, words in (("u", _EAST | {"x"}), ("v", _NORTH | {"y"}), ("u", _WORDS["u"]), ("v", _WORDS["v"])):
            if has_word(title, words):
                return role
        return "speed"
    return next((role for role in ("speed", "y", "x") if has_word(title, _WORDS[role])), "")
