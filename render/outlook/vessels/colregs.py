"""A vessel carries her lights and shapes as rules 21 to 30 and Annex I of the collision regulations say.

Where her air draught leaves no room for the Annex's heights, the air draught wins and the lights come lower.
"""

from dataclasses import dataclass

from render.outlook.camera import Vec3
from render.situation.vessel_geometry import VesselGeometry

MASTHEAD_ARC, STERN_ARC, ALL_ROUND = (-112.5, 112.5), (112.5, 247.5), (-180.0, 180.0)  # rule 21
STARBOARD_ARC, PORT_ARC = (-1.0, 112.5), (-112.5, 1.0)  # each shows a degree across the bow, by Annex I 9(a)
TWO_LIGHTS_FROM = 50.0  # metres of length, for masthead lights (rule 23) and anchor lights (rule 30)
_DECK_LIGHTS_FROM = 100.0  # rule 30(c)
_FULL_SIZE_FROM, _BOAT_UNDER = 20.0, 12.0

# Annex I, in metres. Heights are above the hull.
_LOWEST_MASTHEAD, _HIGHEST_NEEDED, _AFTER_HIGHER = 6.0, 12.0, 4.5  # 2(a); the last also for anchor lights, 2(k)
_SIDELIGHT_SHARE = 0.75  # of the forward masthead light's height, 2(g)
_SPACING, _SMALL_SPACING = 2.0, 1.0  # in a vertical line, 2(i)
_WIDEST_NEEDED = 100.0  # between the masthead lights, 3(a)
_SHAPE, _SHAPE_GAP = 0.6, 1.5  # 6(a) and 6(b)
_LARGE_SHAPE = 1.0  # what a ship of two masthead lights is given, so that it can be made out


@dataclass(frozen=True)
class NavigationLight:
    name: str
    colour: str  # as in a list of lights
    place: Vec3
    arc: tuple[float, float] = ALL_ROUND


@dataclass(frozen=True)
class DayShape:
    name: str  # ball, or cone with its point down
    place: Vec3  # of its middle
    size: float


def masthead_places(vessel: VesselGeometry) -> list[Vec3]:
    """Return the place of the forward masthead light, and then of the after one if she needs it."""
    main_x, top = vessel.mainmast
    if vessel.length < TWO_LIGHTS_FROM:
        return [(main_x, 0.0, top)]
    if main_x >= vessel.length / 4:  # her wheelhouse is far enough forward for its mast to carry the forward light
        fore_x, height = main_x, top
    else:
        fore_x, height = vessel.foremast
    needed = vessel.freeboard + min(max(vessel.beam, _LOWEST_MASTHEAD), _HIGHEST_NEEDED)
    if vessel.masthead is None:  # no air draught holds her down
        top = max(top, needed + _AFTER_HIGHER)
    height = max(min(max(height, needed), top - _AFTER_HIGHER), vessel.forecastle_deck + vessel.unit)
    after_x = min(main_x, fore_x - min(vessel.length / 2, _WIDEST_NEEDED))
    return [(fore_x, 0.0, min(height, top)), (after_x, 0.0, top)]


def lights_of(vessel: VesselGeometry, showing: str, *, making_way: bool = True) -> list[NavigationLight]:
    """Return the lights that she shows. `showing` is as the state has it, or else "sailing" or "motor sailing"."""
    match showing:
        case "moored":
            return _deck_lights(vessel)
        case "at anchor":
            return _anchor_lights(vessel) + (_deck_lights(vessel) if vessel.length >= _DECK_LIGHTS_FROM else [])
        case "aground":
            return _anchor_lights(vessel) + _two_reds(vessel)
        case "not under command":
            return _two_reds(vessel) + (_side_and_stern(vessel) if making_way else [])
        case "sailing":
            return _side_and_stern(vessel)
    lights = [NavigationLight("masthead", "W", place, MASTHEAD_ARC) for place in masthead_places(vessel)]
    lights += _side_and_stern(vessel)
    if showing == "towing":
        (x, _, high), (stern_x, _, low) = masthead_places(vessel)[-1], _stern_place(vessel)
        lights.append(NavigationLight("masthead", "W", (x, 0.0, high - _spacing(vessel)), MASTHEAD_ARC))
        lights.append(NavigationLight("towing", "Y", (stern_x, 0.0, low + _spacing(vessel)), STERN_ARC))
    return lights


def shapes_of(vessel: VesselGeometry, showing: str) -> list[DayShape]:
    """Return the shapes that she shows by day. A tow of under 200 m shows none."""
    small = min(vessel.length / _FULL_SIZE_FROM, 1.0)  # 6(c)
    size = _LARGE_SHAPE if vessel.length >= TWO_LIGHTS_FROM else _SHAPE * small
    if showing in ("at anchor", "motor sailing"):
        x, _, z = _forward_anchor_place(vessel)
        return [DayShape("ball" if showing == "at anchor" else "cone", (x, 1.5 * size, z - 1.5 * size), size)]
    (x, top), step = vessel.mainmast, size + _SHAPE_GAP * small
    count = {"not under command": 2, "aground": 3}.get(showing, 0)
    return [DayShape("ball", (x, 2 * size, top - size - step * number), size) for number in range(count)]


def _spacing(vessel: VesselGeometry) -> float:
    if vessel.length >= _FULL_SIZE_FROM:
        return _SPACING
    return _SMALL_SPACING * min(vessel.length / _BOAT_UNDER, 1.0)


def _stern_place(vessel: VesselGeometry) -> Vec3:
    if vessel.type == "tug":  # on her mast, clear of the working deck
        x, top = vessel.mainmast
        return x - 0.6 * vessel.unit, 0.0, max(top - 2.25 * _spacing(vessel), vessel.eye + vessel.unit)
    return -vessel.length / 2 - 0.3 * vessel.unit, 0.0, vessel.freeboard + vessel.unit


def _side_and_stern(vessel: VesselGeometry) -> list[NavigationLight]:
    fore_x, _, fore_z = masthead_places(vessel)[0]
    if vessel.type == "tug":  # on her wheelhouse roof
        y, z = 0.16 * vessel.beam + vessel.unit, vessel.eye + 0.9 * vessel.unit
    else:
        y, z = vessel.beam / 2 + 0.1 * vessel.unit, vessel.bridge_deck - vessel.unit
    x = min(vessel.bridge_x - vessel.unit, fore_x)  # 3(b)
    z = min(z, vessel.freeboard + _SIDELIGHT_SHARE * (fore_z - vessel.freeboard))
    return [
        NavigationLight("side", "G", (x, y, z), STARBOARD_ARC),
        NavigationLight("side", "R", (x, -y, z), PORT_ARC),
        NavigationLight("stern", "W", _stern_place(vessel), STERN_ARC),
    ]


def _two_reds(vessel: VesselGeometry) -> list[NavigationLight]:
    x, top = vessel.mainmast
    return [NavigationLight("not under command", "R", (x, 0.0, top - _spacing(vessel) * number)) for number in (1, 2)]


def _forward_anchor_place(vessel: VesselGeometry) -> Vec3:
    if vessel.length < TWO_LIGHTS_FROM:
        return masthead_places(vessel)[0]
    x, head = vessel.foremast
    return x, 0.0, min(max(head, vessel.freeboard + _LOWEST_MASTHEAD), vessel.mainmast[1])


def _anchor_lights(vessel: VesselGeometry) -> list[NavigationLight]:
    forward = _forward_anchor_place(vessel)
    if vessel.length < TWO_LIGHTS_FROM:
        return [NavigationLight("anchor", "W", forward)]
    low = min(vessel.freeboard + 3 * vessel.unit, forward[2] - _AFTER_HIGHER)
    return [NavigationLight("anchor", "W", forward), NavigationLight("anchor", "W", (-vessel.length / 2, 0.0, low))]


def _deck_lights(vessel: VesselGeometry) -> list[NavigationLight]:
    places, z = [share * vessel.length for share in (-0.4, -0.2, 0.0, 0.2, 0.36)], vessel.freeboard + 2.5 * vessel.unit
    halves = [(x, vessel.half_breadth(x) + 0.2 * vessel.unit) for x in places]
    return [NavigationLight("deck", "W", (x, side * half, z)) for x, half in halves for side in (-1, 1)]
