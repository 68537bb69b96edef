"""GPX routes. The format has no radius or corridor, so those go in an extension that other programs pass over."""

from xml.etree import ElementTree
from xml.etree.ElementTree import SubElement

from sim.base.remarks import remark
from sim.geo.route import FASTEST_KN, MOST_UKC_M, WIDEST_RADIUS_NM, WIDEST_SIDE_NM, Route, Waypoint
from sim.navigation.elements import Element, as_document, as_name, spelt

_EXTENSIONS = {
    "radius_nm": (WIDEST_RADIUS_NM, "nautical miles"),
    "port_nm": (WIDEST_SIDE_NM, "nautical miles"),
    "starboard_nm": (WIDEST_SIDE_NM, "nautical miles"),
    "speed_kn": (FASTEST_KN, "knots"),
    "ukc_m": (MOST_UKC_M, "metres"),
}


def read_gpx(root: Element) -> Route:
    routes = root.all("rte")
    if not routes:
        held = "a track" if root.all("trk") else "loose waypoints" if root.all("wpt") else "nothing"
        raise root.error(f"holds {held}, and no route (rte). Make a route in your plotter, and export that.")
    if len(routes) > 1:
        remark(f"{root.origin}: has {len(routes)} routes; only the first is read.")
    usual_kn = _planned_speed(routes[0])
    waypoints = tuple(_waypoint(point, usual_kn) for point in routes[0].all("rtept"))
    return Route(as_name(routes[0].first("name").text), waypoints)


def _planned_speed(element: Element) -> float:
    """As OpenCPN writes it."""
    return element.first("extensions", "planned_speed").figure("", 0, FASTEST_KN, "knots") or 0.0


def _waypoint(point: Element, usual_kn: float) -> Waypoint:
    extensions = point.first("extensions")
    figures = {key: extensions.first(key).figure("", 0, *limit) or 0.0 for key, limit in _EXTENSIONS.items()}
    figures["speed_kn"] = figures["speed_kn"] or _planned_speed(point) or usual_kn
    name, is_great_circle = as_name(point.first("name").text), bool(extensions.all("great_circle"))
    return Waypoint(*point.position(), name=name, great_circle=is_great_circle, **figures)


def as_gpx(route: Route) -> str:
    namespaces = {"xmlns": "http://www.topografix.com/GPX/1/1", "xmlns:deadslow": "urn:deadslow:route:1"}
    root = ElementTree.Element("gpx", namespaces, version="1.1", creator="Deadslow")
    listed = SubElement(root, "rte")
    SubElement(listed, "name").text = route.name
    for own in route.waypoints:
        point = SubElement(listed, "rtept", lat=spelt(own.lat), lon=spelt(own.lon))
        if own.name:
            SubElement(point, "name").text = own.name
        extensions = SubElement(point, "extensions")
        for key in _EXTENSIONS:
            if figure := getattr(own, key):
                SubElement(extensions, f"deadslow:{key}").text = spelt(figure)
        if own.great_circle:
            SubElement(extensions, "deadslow:great_circle")
    return as_document(root)
