"""The lights and shapes that a vessel carries, and where: rules 21 to 30 and Annex I of the collision regulations.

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


def masthead_places(looks: VesselGeometry) -> list[Vec3]:
    """The forward light, and then the after one if she needs it."""
    main_x, top = looks.mainmast
    if looks.length < TWO_LIGHTS_FROM:
        return [(main_x, 0.0, top)]
    if main_x >= looks.length / 4:  # her wheelhouse is far enough forward for its mast to carry the forward light
        fore_x, height = main_x, top
    else:
        fore_x, height = looks.foremast
    needed = looks.freeboard + min(max(looks.beam, _LOWEST_MASTHEAD), _HIGHEST_NEEDED)
    if looks.masthead is None:  # no air draught holds her down
        top = max(top, needed + _AFTER_HIGHER)
    height = max(min(max(height, needed), top - _AFTER_HIGHER), looks.forecastle_deck + looks.unit)
    after_x = min(main_x, fore_x - min(looks.length / 2, _WIDEST_NEEDED))
    return [(fore_x, 0.0, min(height, top)), (after_x, 0.0, top)]


def lights_of(looks: VesselGeometry, showing: str, *, making_way: bool = True) -> list[NavigationLight]:
    """`showing` is as the state has it, or else "sailing" or "motor sailing"."""
    match showing:
        case "moored":
            return _deck_lights(looks)
        case "at anchor":
            return _anchor_lights(looks) + (_deck_lights(looks) if looks.length >= _DECK_LIGHTS_FROM else [])
        case "aground":
            return _anchor_lights(looks) + _two_reds(looks)
        case "not under command":
            return _two_reds(looks) + (_side_and_stern(looks) if making_way else [])
        case "sailing":
            return _side_and_stern(looks)
    lights = [
        NavigationLight("masthead", "W", place, MASTHEAD_ARC) for place in masthead_places(looks)
    ] + _side_and_stern(looks)
    if showing == "towing":
        (x, _, high), (stern_x, _, low) = masthead_places(looks)[-1], _stern_place(looks)
        lights.append(NavigationLight("masthead", "W", (x, 0.0, high - _spacing(looks)), MASTHEAD_ARC))
        lights.append(NavigationLight("towing", "Y", (stern_x, 0.0, low + _spacing(looks)), STERN_ARC))
    return lights


def shapes_of(looks: VesselGeometry, showing: str) -> list[DayShape]:
    """A tow of under 200 m shows none."""
    small = min(looks.length / _FULL_SIZE_FROM, 1.0)  # 6(c)
    size = _LARGE_SHAPE if looks.length >= TWO_LIGHTS_FROM else _SHAPE * small
    if showing in ("at anchor", "motor sailing"):
        x, _, z = _forward_anchor_place(looks)
        return [DayShape("ball" if showing == "at anchor" else "cone", (x, 1.5 * size, z - 1.5 * size), size)]
    (x, top), step = looks.mainmast, size + _SHAPE_GAP * small
    count = {"not under command": 2, "aground": 3}.get(showing, 0)
    return [DayShape("ball", (x, 2 * size, top - size - step * number), size) for number in range(count)]


def _spacing(looks: VesselGeometry) -> float:
    if looks.length >= _FULL_SIZE_FROM:
        return _SPACING
    return _SMALL_SPACING * min(looks.length / _BOAT_UNDER, 1.0)


def _stern_place(looks: VesselGeometry) -> Vec3:
    if looks.type == "tug":  # on her mast, clear of the working deck
        x, top = looks.mainmast
        return x - 0.6 * looks.unit, 0.0, max(top - 2.25 * _spacing(looks), looks.eye + looks.unit)
    return -looks.length / 2 - 0.3 * looks.unit, 0.0, looks.freeboard + looks.unit


def _side_and_stern(looks: VesselGeometry) -> list[NavigationLight]:
    fore_x, _, fore_z = masthead_places(looks)[0]
    if looks.type == "tug":  # on her wheelhouse roof
        y, z = 0.16 * looks.beam + looks.unit, looks.eye + 0.9 * looks.unit
    else:
        y, z = looks.beam / 2 + 0.1 * looks.unit, looks.bridge_deck - looks.unit
    x = min(looks.bridge_x - looks.unit, fore_x)  # 3(b)
    z = min(z, looks.freeboard + _SIDELIGHT_SHARE * (fore_z - looks.freeboard))
    return [
        NavigationLight("side", "G", (x, y, z), STARBOARD_ARC),
        NavigationLight("side", "R", (x, -y, z), PORT_ARC),
        NavigationLight("stern", "W", _stern_place(looks), STERN_ARC),
    ]


def _two_reds(looks: VesselGeometry) -> list[NavigationLight]:
    x, top = looks.mainmast
    return [NavigationLight("not under command", "R", (x, 0.0, top - _spacing(looks) * number)) for number in (1, 2)]


def _forward_anchor_place(looks: VesselGeometry) -> Vec3:
    if looks.length < TWO_LIGHTS_FROM:
        return masthead_places(looks)[0]
    x, head = looks.foremast
    return x, 0.0, min(max(head, looks.freeboard + _LOWEST_MASTHEAD), looks.mainmast[1])


def _anchor_lights(looks: VesselGeometry) -> list[NavigationLight]:
    forward = _forward_anchor_place(looks)
    if looks.length < TWO_LIGHTS_FROM:
        return [NavigationLight("anchor", "W", forward)]
    low = min(looks.freeboard + 3 * looks.unit, forward[2] - _AFTER_HIGHER)
    return [NavigationLight("anchor", "W", forward), NavigationLight("anchor", "W", (-looks.length / 2, 0.0, low))]


def _deck_lights(looks: VesselGeometry) -> list[NavigationLight]:
    places = [share * looks.length for share in (-0.4, -0.2, 0.0, 0.2, 0.36)]
    return [
        NavigationLight(
            "deck", "W", (x, side * (looks.half_breadth(x) + 0.2 * looks.unit), looks.freeboard + 2.5 * looks.unit)
        )
        for x in places
        for side in (-1, 1)
    ]
