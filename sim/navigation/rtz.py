"""RTZ, the route format of IEC 61174, in versions 1.0 to 1.2."""

from xml.etree import ElementTree
from xml.etree.ElementTree import SubElement

from sim.geo.route import FASTEST_KN, MOST_UKC_M, WIDEST_RADIUS_NM, WIDEST_SIDE_NM, Route, Waypoint
from sim.navigation.elements import Element, as_document, as_name, spelt

_VERSIONS = ("1.0", "1.1", "1.2")
_GEOMETRIES = {"loxodrome": False, "orthodrome": True}
_MILES = "nautical miles"


def read_rtz(root: Element) -> Route:
    if (version := root.attributes.get("version", _VERSIONS[0]).strip()) not in _VERSIONS:
        raise root.error(f"is RTZ version '{version[:20]}'. Export it as version 1.0, 1.1 or 1.2.")
    usual, listed = root.first("waypoints", "defaultWaypoint"), root.all("waypoints", "waypoint")
    _check_ids(listed)
    speeds = _scheduled_speeds(root)
    waypoints = [_waypoint(own, usual, speeds.get(_id_of(own), 0.0)) for own in listed]
    return Route(as_name(root.first("routeInfo").attributes.get("routeName", "")), tuple(waypoints))


def _id_of(waypoint: Element) -> str:
    return waypoint.attributes.get("id", "").strip()


def _check_ids(waypoints: list[Element]) -> None:
    lines: dict[str, int] = {}
    for waypoint in waypoints:
        if (own := _id_of(waypoint)) in lines:
            name = as_name(waypoint.attributes.get("name", ""))
            raise waypoint.error(
                f"{f'waypoint {name!r}' if name else 'this waypoint'} has id {own[:20]}, and so has the one on line "
                f"{lines[own]}. Give each waypoint an id of its own."
            )
        if own:
            lines[own] = waypoint.line


def _scheduled_speeds(root: Element) -> dict[str, float]:
    """By waypoint, from the first schedule. What the navigator entered outweighs what was calculated."""
    schedule, speeds = root.first("schedules", "schedule"), {}
    for part in ("calculated", "manual"):
        for element in schedule.first(part).children:  # version 1.0 spells their name "sheduleElement"
            if speed := element.figure("speed", 0, FASTEST_KN, "knots"):
                speeds[element.attributes.get("waypointId", "").strip()] = speed
    speeds.pop("", None)
    return speeds


def _waypoint(own: Element, usual: Element, scheduled_kn: float) -> Waypoint:
    def figure(elements: tuple[Element, Element], attribute: str, most: float, unit: str) -> float:
        figures = (element.figure(attribute, 0, most, unit) for element in elements)
        return next((figure for figure in figures if figure is not None), 0.0)

    legs = own.first("leg"), usual.first("leg")
    return Waypoint(
        *own.first("position").position(),
        name=as_name(own.attributes.get("name", "")),
        radius_nm=figure((own, usual), "radius", WIDEST_RADIUS_NM, _MILES),
        port_nm=figure(legs, "portsideXTD", WIDEST_SIDE_NM, _MILES),
        starboard_nm=figure(legs, "starboardXTD", WIDEST_SIDE_NM, _MILES),
        speed_kn=scheduled_kn or figure(legs, "speedMax", FASTEST_KN, "knots"),
        ukc_m=figure(legs, "dynamicUKC", MOST_UKC_M, "metres") or figure(legs, "staticUKC", MOST_UKC_M, "metres"),
        great_circle=_is_great_circle(legs),
    )


def _is_great_circle(legs: tuple[Element, Element]) -> bool:
    for leg in legs:
        if geometry := leg.attributes.get("geometryType", "").strip():
            if geometry.lower() not in _GEOMETRIES:
                raise leg.error(f"geometryType is '{geometry[:20]}'. Write Loxodrome or Orthodrome.")
            return _GEOMETRIES[geometry.lower()]
    return False


def as_rtz(route: Route) -> str:
    root = ElementTree.Element("route", xmlns="http://www.cirm.org/RTZ/1/2", version="1.2")
    SubElement(root, "routeInfo", routeName=route.name)
    listed = SubElement(root, "waypoints")
    for number, own in enumerate(route.waypoints, 1):
        named = {"name": own.name} if own.name else {}
        waypoint = SubElement(listed, "waypoint", {"id": str(number), "revision": "0"} | named)
        waypoint.attrib |= _given(radius=own.radius_nm)
        SubElement(waypoint, "position", lat=spelt(own.lat), lon=spelt(own.lon))
        leg = _given(portsideXTD=own.port_nm, starboardXTD=own.starboard_nm, dynamicUKC=own.ukc_m)
        SubElement(waypoint, "leg", leg, geometryType="Orthodrome" if own.great_circle else "Loxodrome")
    if speeds := [(number, own.speed_kn) for number, own in enumerate(route.waypoints, 1) if own.speed_kn]:
        manual = SubElement(SubElement(SubElement(root, "schedules"), "schedule", id="1"), "manual")
        for number, speed in speeds:
            SubElement(manual, "scheduleElement", waypointId=str(number), speed=spelt(speed))
    return as_document(root)


def _given(**figures: float) -> dict[str, str]:
    return {name: spelt(figure) for name, figure in figures.items() if figure}
