"""This module opens and saves routes, as RTZ (IEC 61174, versions 1.0 to 1.2) and as GPX.

A file is read according to its content, and saved according to its name. GPX has no radius or corridor, so those go in
an extension that other programs ignore.

XML is read into elements that know their line. Entities and external references are refused, and namespaces ignored.
"""

import codecs
import io
import math
import re
import zipfile
import zlib
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import SubElement
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl, InputSource

from defusedxml import DefusedXmlException
from defusedxml.expatreader import create_parser

from sim.base.errors import InputError
from sim.base.remarks import remark
from sim.files.document import Catalogue
from sim.files.output import is_built_in, write_text
from sim.files.output_guard import guard_outputs
from sim.files.text import MEGABYTE, decode_text, read_bytes
from sim.geo.route import (
    FARTHEST_LAT,
    FASTEST_KN,
    LONGEST_NAME,
    MOST_UKC_M,
    MOST_WAYPOINTS,
    WIDEST_RADIUS_NM,
    WIDEST_SIDE_NM,
    Route,
    Waypoint,
)

_LONGEST_SHOWN = 40
_DECLARATION = re.compile(r"\A(\s*)<\?xml\s[^>\n]*\?>")  # removed once decoded, so that blanks may come before it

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

ROUTES = Catalogue("route", Path(__file__).with_name("built_in"), ".rtz")
SUFFIXES = (".rtz", ".rtzp", ".gpx")
LARGEST_MB = 1  # of XML. RTZ itself allows 0.4
LARGEST_ZIP_MB = 10  # with its attachments, which are not unpacked
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]{1,40})["']""")
_BAD_ZIP = (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError)


@dataclass
class XmlElement:
    origin: str
    line: int
    tag: str
    attributes: dict[str, str] = field(default_factory=dict)
    children: list["XmlElement"] = field(default_factory=list)
    text: str = ""

    def all(self, *path: str) -> list["XmlElement"]:
        found = [self]
        for tag in path:
            found = [child for parent in found for child in parent.children if child.tag == tag]
        return found

    def first(self, *path: str) -> "XmlElement":
        """Return the first element at a path, or an empty one if there is none."""
        return next(iter(self.all(*path)), XmlElement(self.origin, self.line, path[-1]))

    def error(self, problem: str) -> InputError:
        return InputError(f"{self.origin}, line {self.line}: {problem}")

    def number(self, attribute: str, low: float, high: float, unit: str) -> float | None:
        """Return the number in an attribute, or in the element's text if none is named. Return None if it is blank."""
        written = (self.attributes.get(attribute, "") if attribute else self.text).strip()
        if not written:
            return None
        try:
            value = float(written)
        except ValueError:
            value = math.nan
        if math.isnan(value) or value < low or value > high:
            raise self.error(
                f"{attribute or self.tag} is '{written[:_LONGEST_SHOWN]}'. "
                f"Give {unit} from {low:g} to {high:g}, with a point for decimals."
            )
        return value

    def position(self) -> tuple[float, float]:
        lat, lon = self.number("lat", -FARTHEST_LAT, FARTHEST_LAT, "degrees"), self.number("lon", -180, 180, "degrees")
        if lat is None or lon is None:
            raise self.error('this waypoint has no position. Give it lat and lon, as in lat="54.37" lon="10.18".')
        return lat, lon


class _Builder(ContentHandler):
    def __init__(self, origin: str) -> None:
        super().__init__()
        self.parser = create_parser()
        self.open = [XmlElement(origin, 1, "")]

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        tag = name.rpartition(":")[2]
        element = XmlElement(self.open[0].origin, self.parser.getLineNumber(), tag, dict(attrs.items()))
        self.open[-1].children.append(element)
        self.open.append(element)

    def endElement(self, name: str) -> None:
        self.open.pop()

    def characters(self, content: str) -> None:
        self.open[-1].text += content


def parse_xml(text: str, origin: str) -> XmlElement:
    """Return the root element of a document."""
    builder, source = _Builder(origin), InputSource()
    source.setCharacterStream(io.StringIO(_DECLARATION.sub(r"\1", text)))
    builder.parser.setContentHandler(builder)
    try:
        builder.parser.parse(source)
    except SAXParseException as error:
        raise InputError(
            f"{origin}, line {error.getLineNumber()}: is not well-formed XML ({error.getMessage()}). "
            "Mend it there, or export the route again as RTZ or GPX."
        ) from None
    except DefusedXmlException:
        raise InputError(
            f"{origin}, line {builder.parser.getLineNumber()}: declares an entity or refers to another file, "
            "which a route has no need of. Remove its DOCTYPE."
        ) from None
    return builder.open[0].children[0]


def clean_name(text: str) -> str:
    """Return a name on one line, and no longer than a route keeps."""
    return "".join(filter(str.isprintable, " ".join(text.split())))[:LONGEST_NAME].strip()


def decimal_text(figure: float) -> str:
    """Return a number with every digit and no exponent, which the schemas' decimals do not allow."""
    return format(Decimal(repr(float(figure))), "f")


def xml_text(root: ElementTree.Element) -> str:
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'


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


_READERS = {"route": read_rtz, "gpx": read_gpx}
_WRITERS = {".rtz": as_rtz, ".gpx": as_gpx}


def load_route(name: str | Path) -> Route:
    """Return a built-in route by its name, or any other by the path of its file."""
    return read_route(ROUTES.find(name))


def read_route(path: Path) -> Route:
    """Read a route from an RTZ, zipped RTZ or GPX file."""
    data, origin = read_bytes(path, LARGEST_ZIP_MB), path
    if data.startswith(b"PK"):
        data, origin = _unzip_route(data, path)
    if len(data) > LARGEST_MB * MEGABYTE:
        raise InputError(f"{origin}: is over the limit of {LARGEST_MB} MB for a route. Export the one route alone.")
    root = parse_xml(decode_text(_to_utf8(data), origin), str(origin))
    if root.tag not in _READERS:
        raise root.error(f"begins with <{root.tag[:40]}>, so it is neither RTZ nor GPX. Export the route as one.")
    route = _READERS[root.tag](root)
    if len(route.waypoints) > MOST_WAYPOINTS:
        raise root.error(f"has {len(route.waypoints)} waypoints. Cut it to {MOST_WAYPOINTS} or fewer.")
    if len({(waypoint.lat, waypoint.lon) for waypoint in route.waypoints}) < 2:
        raise root.error("has no leg. Give it at least two waypoints, in different places.")
    return Route(route.name or clean_name(path.stem), route.waypoints)


def _unzip_route(data: bytes, path: Path) -> tuple[bytes, Path]:
    """Return the one route in a zip, and its path. Unpacking stops past the limit, whatever size the zip claims."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            routes = [
                member
                for member in archive.infolist()
                if member.filename.lower().endswith(".rtz") and not member.filename.startswith("__MACOSX/")
            ]
            # Python unpacks the other methods with no bound on what comes out.
            if len(routes) == 1 and routes[0].compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                with archive.open(routes[0]) as file:
                    return file.read(LARGEST_MB * MEGABYTE + 1), path / clean_name(Path(routes[0].filename).name)
    except _BAD_ZIP:
        raise InputError(f"{path}: is a damaged or locked zip file. Export the route again.") from None
    problem = "is packed by an unusual method" if len(routes) == 1 else f"holds {len(routes)} .rtz files, and not one"
    raise InputError(f"{path}: {problem}. Unzip it, and give the route's own file.")


def _to_utf8(data: bytes) -> bytes:
    """Recode data from the encoding that it declares, unless it is UTF-8 already: editors leave the old name."""
    with suppress(UnicodeError):
        data.decode()
        return data
    if declared := _DECLARED.match(data):
        with suppress(LookupError, UnicodeError):
            if not (encoding := codecs.lookup(declared[1].decode()).name).startswith("utf"):
                return data.decode(encoding).encode()
    return data


def save_route(route: Route, path: Path) -> None:
    """Write a route as RTZ or GPX. It replaces any file of that name, so ask the user first."""
    if path.suffix.lower() not in _WRITERS:
        raise InputError(f"{path.name}: is not the name of a route. End it in .rtz or .gpx.")
    if is_built_in(path):
        raise InputError(f"{path.parent} holds Deadslow's own files. Choose another folder.")
    with guard_outputs():  # a command of its own, since it may overwrite the file that was opened
        write_text(path, _WRITERS[path.suffix.lower()](route))
