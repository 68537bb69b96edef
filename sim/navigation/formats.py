"""This module reads and writes routes as RTZ (IEC 61174, versions 1.0 to 1.2) and as GPX.

GPX has no radius or corridor, so those go in an extension that other programs ignore.
"""

from xml.etree import ElementTree
from xml.etree.ElementTree import SubElement

from sim.base.remarks import remark
from sim.geo.route import FASTEST_KN, MOST_UKC_M, WIDEST_RADIUS_NM, WIDEST_SIDE_NM, Route, Waypoint
from sim.navigation.xml_elements import XmlElement, clean_name, decimal_text, xml_text

_GPX_EXTENSIONS = {
    "radius_nm": (WIDEST_RADIUS_NM, "nautical miles"),
    "port_nm": (WIDEST_SIDE_NM, "nautical miles"),
    "starboard_nm": (WIDEST_SIDE_NM, "nautical miles"),
    "speed_kn": (FASTEST_KN, "knots"),
    "ukc_m": (MOST_UKC_M, "metres"),
}
_RTZ_VERSIONS = ("1.0", "1.1", "1.2")
_GEOMETRIES = {"loxodrome": False, "orthodrome": True}
_MILES = "nautical miles"


def read_gpx(root: XmlElement) -> Route:
    routes = root.all("rte")
    if not routes:
        held = "a track" if root.all("trk") else "loose waypoints" if root.all("wpt") else "nothing"
        raise root.error(f"holds {held}, and no route (rte). Make a route in your plotter, and export that.")
    if len(routes) > 1:
        remark(f"{root.origin}: has {len(routes)} routes; only the first is read.")
    usual_kn = _planned_speed(routes[0])
    waypoints = tuple(_gpx_waypoint(point, usual_kn) for point in routes[0].all("rtept"))
    return Route(clean_name(routes[0].first("name").text), waypoints)


def _planned_speed(element: XmlElement) -> float:
    """Return the planned speed as OpenCPN writes it, or 0."""
    return element.first("extensions", "planned_speed").number("", 0, FASTEST_KN, "knots") or 0.0


def _gpx_waypoint(point: XmlElement, usual_kn: float) -> Waypoint:
    extensions = point.first("extensions")
    figures = {key: extensions.first(key).number("", 0, *limit) or 0.0 for key, limit in _GPX_EXTENSIONS.items()}
    figures["speed_kn"] = figures["speed_kn"] or _planned_speed(point) or usual_kn
    name, is_great_circle = clean_name(point.first("name").text), bool(extensions.all("great_circle"))
    return Waypoint(*point.position(), name=name, great_circle=is_great_circle, **figures)


def as_gpx(route: Route) -> str:
    namespaces = {"xmlns": "http://www.topografix.com/GPX/1/1", "xmlns:deadslow": "urn:deadslow:route:1"}
    root = ElementTree.Element("gpx", namespaces, version="1.1", creator="Deadslow")
    listed = SubElement(root, "rte")
    SubElement(listed, "name").text = route.name
    for waypoint in route.waypoints:
        point = SubElement(listed, "rtept", lat=decimal_text(waypoint.lat), lon=decimal_text(waypoint.lon))
        if waypoint.name:
            SubElement(point, "name").text = waypoint.name
        extensions = SubElement(point, "extensions")
        for key in _GPX_EXTENSIONS:
            if figure := getattr(waypoint, key):
                SubElement(extensions, f"deadslow:{key}").text = decimal_text(figure)
        if waypoint.great_circle:
            SubElement(extensions, "deadslow:great_circle")
    return xml_text(root)


def read_rtz(root: XmlElement) -> Route:
    if (version := root.attributes.get("version", _RTZ_VERSIONS[0]).strip()) not in _RTZ_VERSIONS:
        raise root.error(f"is RTZ version '{version[:20]}'. Export it as version 1.0, 1.1 or 1.2.")
    usual, listed = root.first("waypoints", "defaultWaypoint"), root.all("waypoints", "waypoint")
    _check_ids(listed)
    speeds = _scheduled_speeds(root)
    waypoints = [_rtz_waypoint(point, usual, speeds.get(_id_of(point), 0.0)) for point in listed]
    return Route(clean_name(root.first("routeInfo").attributes.get("routeName", "")), tuple(waypoints))


def _id_of(waypoint: XmlElement) -> str:
    return waypoint.attributes.get("id", "").strip()


def _check_ids(waypoints: list[XmlElement]) -> None:
    lines: dict[str, int] = {}
    for waypoint in waypoints:
        if (identifier := _id_of(waypoint)) in lines:
            name = clean_name(waypoint.attributes.get("name", ""))
            subject = f"waypoint {name!r}" if name else "this waypoint"
            raise waypoint.error(
                f"{subject} has id {identifier[:20]}, and so has the one on line {lines[identifier]}. "
                "Give each waypoint an id of its own."
            )
        if identifier:
            lines[identifier] = waypoint.line


def _scheduled_speeds(root: XmlElement) -> dict[str, float]:
    """Return each waypoint's speed in the first schedule. What the navigator entered overrides what was calculated."""
    schedule, speeds = root.first("schedules", "schedule"), {}
    for part in ("calculated", "manual"):
        for element in schedule.first(part).children:  # version 1.0 spells their name "sheduleElement"
            if speed := element.number("speed", 0, FASTEST_KN, "knots"):
                speeds[element.attributes.get("waypointId", "").strip()] = speed
    speeds.pop("", None)
    return speeds


def _rtz_waypoint(point: XmlElement, usual: XmlElement, scheduled_kn: float) -> Waypoint:
    def figure(elements: tuple[XmlElement, XmlElement], attribute: str, most: float, unit: str) -> float:
        figures = (element.number(attribute, 0, most, unit) for element in elements)
        return next((figure for figure in figures if figure is not None), 0.0)

    legs = point.first("leg"), usual.first("leg")
    return Waypoint(
        *point.first("position").position(),
        name=clean_name(point.attributes.get("name", "")),
        radius_nm=figure((point, usual), "radius", WIDEST_RADIUS_NM, _MILES),
        port_nm=figure(legs, "portsideXTD", WIDEST_SIDE_NM, _MILES),
        starboard_nm=figure(legs, "starboardXTD", WIDEST_SIDE_NM, _MILES),
        speed_kn=scheduled_kn or figure(legs, "speedMax", FASTEST_KN, "knots"),
        ukc_m=figure(legs, "dynamicUKC", MOST_UKC_M, "metres") or figure(legs, "staticUKC", MOST_UKC_M, "metres"),
        great_circle=_is_great_circle(legs),
    )


def _is_great_circle(legs: tuple[XmlElement, XmlElement]) -> bool:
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
    for number, point in enumerate(route.waypoints, 1):
        named = {"name": point.name} if point.name else {}
        waypoint = SubElement(listed, "waypoint", {"id": str(number), "revision": "0"} | named)
        waypoint.attrib |= _nonzero_attributes(radius=point.radius_nm)
        SubElement(waypoint, "position", lat=decimal_text(point.lat), lon=decimal_text(point.lon))
        leg = _nonzero_attributes(portsideXTD=point.port_nm, starboardXTD=point.starboard_nm, dynamicUKC=point.ukc_m)
        SubElement(waypoint, "leg", leg, geometryType="Orthodrome" if point.great_circle else "Loxodrome")
    if speeds := [(number, point.speed_kn) for number, point in enumerate(route.waypoints, 1) if point.speed_kn]:
        manual = SubElement(SubElement(SubElement(root, "schedules"), "schedule", id="1"), "manual")
        for number, speed in speeds:
            SubElement(manual, "scheduleElement", waypointId=str(number), speed=decimal_text(speed))
    return xml_text(root)


def _nonzero_attributes(**figures: float) -> dict[str, str]:
    return {name: decimal_text(figure) for name, figure in figures.items() if figure}
