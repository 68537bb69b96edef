"""This module opens and saves routes. A file is read according to its content, and saved according to its name."""

import codecs
import io
import re
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path

from sim.base.errors import InputError
from sim.files.document import Catalogue
from sim.files.output import is_built_in, write_text
from sim.files.output_guard import guard_outputs
from sim.files.text import MEGABYTE, decode_text, read_bytes
from sim.geo.route import MOST_WAYPOINTS, Route
from sim.navigation.formats import as_gpx, as_rtz, read_gpx, read_rtz
from sim.navigation.xml_elements import clean_name, parse_xml

ROUTES = Catalogue("route", Path(__file__).with_name("built_in"), ".rtz")
SUFFIXES = (".rtz", ".rtzp", ".gpx")
LARGEST_MB = 1  # of XML. RTZ itself allows 0.4
LARGEST_ZIP_MB = 10  # with its attachments, which are not unpacked
_READERS = {"route": read_rtz, "gpx": read_gpx}
_WRITERS = {".rtz": as_rtz, ".gpx": as_gpx}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]{1,40})["']""")
_BAD_ZIP = (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError)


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
