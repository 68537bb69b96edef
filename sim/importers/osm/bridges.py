"""Bridges over navigable water. One over land is nothing to a ship."""

from typing import Any

import shapely

from sim.importers.drawn import Drawn
from sim.importers.osm.elements import Element, parts_of
from sim.importers.osm.site import Site
from sim.importers.osm.waters import Waters

_PATHS = ("footway", "path", "steps", "cycleway", "pedestrian", "bridleway")
_OPENING = ("opening", "swing", "lifting", "bascule", "drawbridge", "pontoon", "movable")
_ROAD_WIDTH, _PATH_WIDTH = 10.0, 3.0  # metres
_SIDE_BY_SIDE = 6.0  # metres; decks within twice this of each other are one bridge
_ABUTMENT = 10.0  # metres of deck kept over the land
_SHORTEST_SPAN = 3.0  # metres
_NOTICE_REACH = 25.0  # metres from the deck, for the node that gives its clearance
_GANGWAY_HEIGHT, _LONGEST_RAMP = 1.5, 60.0  # metres
_GUESSES = ((300.0, 40.0), (100.0, 12.0), (0.0, 4.0))  # over water so wide, a clearance of so much; in metres
_CLEARANCES = ("seamark:bridge:clearance_height", "seamark:bridge:clearance_height_safe")
_MOST_NAMED = 5


def bridges_of(site: Site, waters: Waters) -> list[Drawn]:
    crossing = [e for e in site.tagged("bridge", "man_made", "seamark:type") if _is_bridge(e) and not e.is_point]
    crossing = [e for e in crossing if waters.water.intersects(e.outline)]
    if not crossing:
        return []
    notices = [e for e in site.tagged("seamark:type", "waterway") if e.seamark == "bridge" or _limits_height(e)]
    decks = [_deck(element) for element in crossing]
    deck_tree, notice_tree = shapely.STRtree(decks), shapely.STRtree([notice.shape for notice in notices])
    joined = shapely.union_all(shapely.buffer(decks, _SIDE_BY_SIDE, join_style="mitre"))
    drawn: list[Drawn] = []
    guessed, opened = [], []
    for whole in parts_of(joined.buffer(-_SIDE_BY_SIDE, join_style="mitre"), 2):
        over = whole & waters.water
        ways = [crossing[index] for index in sorted(deck_tree.query(whole, "intersects"))]
        span = max((element.shape & over).length / (1 if element.area is None else 2) for element in ways)
        span = max(span, over.area / max(_ROAD_WIDTH * len(ways), 1.0))
        if span < _SHORTEST_SPAN:
            continue
        told = ways + [notices[index] for index in sorted(notice_tree.query(whole, "dwithin", _NOTICE_REACH))]
        name = next((text for e in told if (text := _name(e))), "")
        place = f"{name or 'one'} at {site.position(over)}"
        clearance = _clearance(told)
        if clearance is None and any(map(_opens, told)):
            opened.append(place)
            continue
        about: dict[str, Any] = {"kind": "bridge", "name": name, "clearance_m": clearance}
        if clearance is None and _is_gangway(site, ways, whole, span, waters):
            about = {"kind": "quay", "height_m": _GANGWAY_HEIGHT, "on_piles": True}
        elif clearance is None:
            about["clearance_m"] = next(guess for width, guess in _GUESSES if span >= width)
            guessed.append(f"{place}, {about['clearance_m']:g} m")
        drawn += [(about, part) for part in site.within(whole & over.buffer(_ABUTMENT, quad_segs=2), 2)]
    if guessed:
        site.remarks.append(
            f"Bridges for which the map gives no clearance stop any ship taller than a guess: {_listed(guessed)}. "
            "Put the true clearance_m in the harbour file."
        )
    if opened:
        site.left_out["opening bridges"] += len(opened)
        site.remarks.append(f"Opening bridges are left out, as if they stood open: {_listed(opened)}.")
    return drawn


def _listed(places: list[str]) -> str:
    more = len(places) - _MOST_NAMED
    return "; ".join(places[:_MOST_NAMED]) + (f"; and {more} more" if more > 0 else "")


def _is_bridge(element: Element) -> bool:
    if element.tag("man_made") == "bridge" or (element.seamark == "bridge" and not element.has("waterway")):
        return True
    is_built = element.tag("highway") != "proposed" and element.tag("railway") not in ("proposed", "razed")
    is_way = element.has("highway") or element.has("railway") or element.has("waterway")
    return element.has("bridge") and is_way and is_built and element.tag("man_made") != "pier"


def _limits_height(element: Element) -> bool:
    """On a road, `maxheight` is for lorries; on the waterway beneath, it is for ships."""
    return element.has("waterway") and ("maxheight" in element.tags or "maxheight:physical" in element.tags)


def _deck(element: Element) -> Any:
    if element.area is not None and not element.has("highway"):
        return element.area
    usual = _PATH_WIDTH if element.tag("highway") in _PATHS else _ROAD_WIDTH
    return element.shape.buffer((element.number("width", least=1, most=100) or usual) / 2, cap_style="flat")


def _name(element: Element) -> str:
    is_own = element.tag("man_made") == "bridge" or element.seamark == "bridge"
    return element.tags.get("bridge:name", "").strip() or (element.name if is_own else "")


def _opens(element: Element) -> bool:
    return element.own("category") in _OPENING or element.tag("bridge") in _OPENING or element.has("bridge:movable")


def _clearance(told: list[Element]) -> float | None:
    """That of its highest span, and when it is open: a ship takes the fairway, and asks for the bridge."""
    heights = [element.number("seamark:bridge:clearance_height_open") for element in told]
    if not any(heights) and not any(map(_opens, told)):
        heights = [element.number(*_CLEARANCES, "seamark:bridge:clearance_height_closed") for element in told]
        if not any(heights):
            heights = [e.number("maxheight:physical", "maxheight") for e in told if _limits_height(e)]
    return max(filter(None, heights), default=None)


def _is_gangway(site: Site, ways: list[Element], deck: Any, span: float, waters: Waters) -> bool:
    """A footway or a ramp that leads out to a pontoon, and not to another shore."""
    landings = parts_of(deck.buffer(_SHORTEST_SPAN) & waters.land, 2)
    is_slight = span < _LONGEST_RAMP or all(way.tag("highway") in _PATHS for way in ways)
    return is_slight and len(landings) < 2 and site.frame.covers(deck)
