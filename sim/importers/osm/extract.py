"""This module recognises an extract's file, cuts it to a box, and reads its nodes, ways and relations."""

import bz2
import gzip
import re
import tempfile
import zlib
from array import array
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from sim.base.errors import InputError, error_reason
from sim.files.output_guard import note_input
from sim.geo.coordinate_systems import LonLatBox
from sim.importers.features import ReportProgress, step_progress
from sim.importers.osm.assembly import MapObjects, Relation, Way
from sim.importers.osm.box_filter import BEYOND_BOX, BEYOND_REGION, SidesById, sides_of
from sim.importers.osm.extent import BOX_ADVICE, WIDEST, span_of, widen_box
from sim.importers.osm.pbf import Ids, Nodes, UnusualPackingError, read_nodes, read_ways

_ENDINGS = (".pbf", ".osm", ".osm.gz", ".osm.bz2", ".osm.xml")
_HEAD = 65_536  # bytes
_COMPRESSED = {b"\x1f\x8b": "osm.gz", b"BZh": "osm.bz2"}  # by the first bytes
_OPENERS: dict[str, Any] = {"osm": open, "osm.gz": gzip.open, "osm.bz2": bz2.open}
_DELETED = re.compile(rb"<([nwr])\w+ id=.(-?\d+).[^>]* action=.delete")
_CUT_SHORT = re.compile(rb"<remark>\s*(runtime error[^<]*)")
_DOWNLOAD_ADVICE = "Download it again, as .osm.pbf or .osm."
MOST_NODES = 6_000_000  # in the box: a large city's
FILTER_FROM_NODES = 200_000  # nodes; an extract of fewer is simply read whole
_LARGEST_UNCUT = {"pbf": 150e6, "osm": 3e9, "osm.gz": 300e6, "osm.bz2": 250e6}  # bytes, far beyond those nodes
_SAMPLE_EVERY = 100  # one node in so many
_MARGIN = 200.0  # metres round the box, for what stands astride its edge
_REGION = 30_000.0  # metres round the box, within which a coastline tells whether the box is sea or land
_KEYS = (
    "seamark:type", "natural", "waterway", "man_made", "building", "landuse", "leisure", "highway", "railway",
    "amenity", "aeroway", "place", "harbour", "industrial", "mooring", "seamark:light:character",
)  # fmt: skip
_NODE_KEYS = ("seamark:type", "natural", "waterway", "man_made", "place", "harbour", "seamark:light:character")
_KEY_PREFIXES = ("seamark:", "building:", "bridge:", "tower:", "crane:", "maxheight:")  # of keys; no other is read
_DAMAGE_ERRORS = (RuntimeError, ValueError, LookupError, OverflowError, EOFError, zlib.error)


def is_map(path: Path) -> bool:
    """Return whether a file is a map, by its name or its start. Overpass names a download `map` or `interpreter`."""
    if path.name.lower().endswith(_ENDINGS):
        return True
    try:
        return path.is_file() and bool(_sniff_format(path))
    except (OSError, EOFError, ValueError):
        return False


def _import_osmium() -> Any:
    try:
        import osmium
    except ImportError:
        raise InputError('Reading a map needs osmium. Install it with: pip install "deadslow[charts]"') from None
    return osmium


def _format_of(path: Path) -> str:
    """Return osmium's name for a file's format, by its content: a browser may unpack a file and keep its name."""
    try:
        if not path.stat().st_size:
            raise InputError(f"{path}: is empty. {_DOWNLOAD_ADVICE}")
        found = _sniff_format(path)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check the name and the folder.") from None
    except EOFError:
        raise InputError(f"{path}: is cut short. {_DOWNLOAD_ADVICE}") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error_reason(error)}). Give a file that you may read.") from None
    if not found:
        raise InputError(f"{path}: is not an OpenStreetMap extract. {_DOWNLOAD_ADVICE}")
    note_input(path)
    return found


def _sniff_format(path: Path) -> str:
    with path.open("rb") as file:
        head = file.read(32)
    if b"OSMHeader" in head:
        return "pbf"
    form = next((form for magic, form in _COMPRESSED.items() if head.startswith(magic)), "osm")
    return form if re.search(rb"<osm[\s>]", _read_head(path, form)) else ""


def _read_head(path: Path, form: str) -> bytes:
    with _OPENERS[form](path, "rb") as file:
        return file.read(_HEAD).replace(b"\0", b"")  # so that UTF-16 reads as well


def _deleted_objects(path: Path, form: str) -> set[tuple[str, int]]:
    """Return the objects that a JOSM user has deleted. JOSM saves them, with a mark that osmium does not read."""
    if form == "pbf" or b"JOSM" not in _read_head(path, form):
        return set()
    with _OPENERS[form](path, "rb") as file:
        return {(kind.decode(), int(number)) for line in file for kind, number in _DELETED.findall(line)}


def _check_finished(path: Path, form: str) -> None:
    """Raise InputError if the Overpass API gave up, which it says in a remark at the end of a well-formed file."""
    if form != "osm":
        return
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - _HEAD, 0))
        if found := _CUT_SHORT.search(file.read()):
            said = found[1].decode(errors="replace").strip()[:100]
            raise InputError(f"{path}: is unfinished, for its server said '{said}'. Download a smaller area.")


def _convert_to_pbf(path: Path, form: str, output: Path) -> None:
    """Stream a map into a .pbf file, in little memory. It keeps the places that Overpass's `out geom` puts on ways."""
    osmium = _import_osmium()
    packing = "pbf,add_metadata=false,locations_on_ways=true"
    with osmium.io.Reader(osmium.io.File(str(path), form)) as reader:
        writer = osmium.SimpleWriter(osmium.io.File(str(output), packing), overwrite=True)
        try:
            osmium.apply(reader, writer)
        finally:
            writer.close()


class Extract(NamedTuple):
    header: LonLatBox | None  # what the file says that it covers
    bounds: LonLatBox  # of all its nodes


class _FilteredWays(NamedTuple):
    near: Ids  # ways that may touch the box
    sides: SidesById


def read_extract(path: Path, box: LonLatBox | None, objects: MapObjects, progress: ReportProgress) -> Extract:
    """Add the objects of one extract to `objects`, so that extracts that overlap make one map."""
    osmium, form = _import_osmium(), _format_of(path)
    if not box and path.stat().st_size > _LARGEST_UNCUT[form]:
        raise InputError(f"{path}: is too large for one harbour. {BOX_ADVICE}")
    _check_finished(path, form)
    try:
        with tempfile.TemporaryDirectory(prefix="deadslow-", ignore_cleanup_errors=True) as folder:
            with osmium.io.Reader(osmium.io.File(str(path), form), osmium.osm.NOTHING) as reader:
                header = _header_box(reader.header().box())
            extract_reader = _ExtractReader(path, box, Path(folder), objects, _deleted_objects(path, form), progress)
            if form == "pbf":
                try:
                    return Extract(header, extract_reader.read(path))
                except UnusualPackingError:
                    pass
            _convert_to_pbf(path, form, Path(folder, "map.pbf"))
            return Extract(header, extract_reader.read(Path(folder, "map.pbf")))
    except InputError:
        raise
    except (*_DAMAGE_ERRORS, osmium.InvalidLocationError) as error:
        if "inside <member>" in str(error):
            raise InputError(
                f"{path}: has its shapes written inside its relations. Ask Overpass for `(._;>;); out;`."
            ) from None
        raise InputError(f"{path}: is damaged or cut short ({str(error)[:100]}). {_DOWNLOAD_ADVICE}") from None
    except OSError as error:
        raise InputError(
            f"{path}: cannot be read ({error_reason(error)}). Check it, and that {tempfile.gettempdir()} has room."
        ) from None


def _header_box(box: Any) -> LonLatBox | None:
    if not box.valid() or not box.size():
        return None
    return box.bottom_left.lon, box.bottom_left.lat, box.top_right.lon, box.top_right.lat


class _ExtractReader(NamedTuple):
    path: Path  # as the user knows it
    box: LonLatBox | None
    folder: Path
    objects: MapObjects
    deleted: set[tuple[str, int]]
    progress: ReportProgress

    def read(self, pbf: Path) -> LonLatBox:
        bounds, node_sides = self._scan_nodes(pbf)
        filtered = self._filter_ways(pbf, node_sides) if node_sides else None
        members = self._read_relations(pbf, filtered)
        self.progress(0.55)
        self._read_ways(pbf, filtered, members)
        self.progress(0.7)
        self._read_points(pbf)
        self._read_places(pbf)
        return bounds

    def _scan_nodes(self, pbf: Path) -> tuple[LonLatBox, SidesById | None]:
        sides_by_id, corners, count, inside = SidesById(self.folder / "nodes"), [], 0, 0
        sample = []
        for ids, places in read_nodes(pbf, step_progress(self.progress, 0.0, 0.25)):
            count += len(ids)
            on_earth = places[np.abs(places[:, 1]) <= 90]
            if len(on_earth):
                corners += [(on_earth[:, 0].min(), on_earth[:, 1].min()), (on_earth[:, 0].max(), on_earth[:, 1].max())]
            if self.box:
                sides = sides_of(places, widen_box(self.box, _MARGIN), widen_box(self.box, _REGION))
                sides_by_id.add(ids, sides)
                inside += int(np.count_nonzero(sides == 0))
            if not self.box and count > MOST_NODES:
                raise InputError(f"{self.path}: holds too much for one harbour. {BOX_ADVICE}")
            if not self.box:
                sample.append(on_earth[::_SAMPLE_EVERY].copy())
            if inside > MOST_NODES:
                raise InputError(f"{self.path}: holds too much within the box for one harbour. Give a smaller --box.")
        if not sides_by_id.in_order and count > MOST_NODES:
            raise InputError(f"{self.path}: is too large to cut, being out of order. Sort it with `osmium sort`.")
        if not self.box and count > FILTER_FROM_NODES and span_of(_central_box(np.concatenate(sample))) > WIDEST:
            raise InputError(f"{self.path}: covers too much for one harbour. {BOX_ADVICE}")
        west, south = np.min(corners or [(-180, -90)], axis=0).tolist()
        east, north = np.max(corners or [(180, 90)], axis=0).tolist()
        can_filter = self.box and count >= FILTER_FROM_NODES and sides_by_id.in_order
        return (west, south, east, north), sides_by_id if can_filter else None

    def _filter_ways(self, pbf: Path, node_sides: SidesById) -> _FilteredWays | None:
        way_sides, near = SidesById(self.folder / "ways"), [np.zeros(0, np.int64)]
        for ids, refs, starts in read_ways(pbf, step_progress(self.progress, 0.25, 0.25)):
            if len(ids):
                sides = np.bitwise_and.reduceat(node_sides.of(refs), starts)
                node_sides.release()
                way_sides.add(ids, sides)
                near.append(ids[sides & BEYOND_BOX == 0])
        return _FilteredWays(np.concatenate(near), way_sides) if way_sides.in_order else None

    def _stream(self, pbf: Path, kind: str, *filters: Any) -> Iterator[Any]:
        osmium = _import_osmium()
        entities = {"n": osmium.osm.NODE, "w": osmium.osm.WAY, "r": osmium.osm.RELATION}[kind]
        processor = osmium.FileProcessor(osmium.io.File(str(pbf), "pbf"), entities)
        for one in filters:
            processor.with_filter(one)
        for found in processor:
            if not self.deleted or (kind, found.id) not in self.deleted:
                yield found

    def _read_relations(self, pbf: Path, filtered: _FilteredWays | None) -> set[int]:
        filters, wanted = _import_osmium().filter, set[int]()
        for relation in self._stream(pbf, "r", filters.TagFilter(("type", "multipolygon")), filters.KeyFilter(*_KEYS)):
            members = {member.ref: member.role == "inner" for member in relation.members if member.type == "w"}
            if filtered and np.bitwise_and.reduce(filtered.sides.of(np.array(list(members), np.int64))) & BEYOND_BOX:
                continue
            self.objects.relations[relation.id] = Relation(_wanted_tags(relation), members)
            wanted.update(members)
        return wanted

    def _read_ways(self, pbf: Path, filtered: _FilteredWays | None, members: set[int]) -> None:
        filters = _import_osmium().filter
        chosen = [filters.IdFilter([*filtered.near.tolist(), *(m for m in members if m > 0)])] if filtered else []
        for way in self._stream(pbf, "w", *chosen):
            tags = _wanted_tags(way)
            is_wanted = any(key in tags for key in _KEYS)
            if is_wanted or way.id in members:
                self._add_way(way, tags if is_wanted else {})
        if filtered and not any(way.tags.get("natural") == "coastline" for way in self.objects.ways.values()):
            for way in self._stream(pbf, "w", filters.TagFilter(("natural", "coastline"))):
                if not filtered.sides.of(np.array([way.id]))[0] & BEYOND_REGION:
                    self._add_way(way, _wanted_tags(way))

    def _add_way(self, way: Any, tags: dict[str, str]) -> None:
        nodes = list(way.nodes)
        refs = array("q", [node.ref for node in nodes])
        if nodes and nodes[0].location.valid():
            places = [(node.lon, node.lat) if node.location.valid() else (np.nan, np.nan) for node in nodes]
            self.objects.nodes.append(Nodes(np.array(refs), np.array(places)))
        if tags or way.id not in self.objects.ways:  # Overpass gives a member again, without its tags
            self.objects.ways[way.id] = Way(tags, refs)

    def _read_points(self, pbf: Path) -> None:
        west, south, east, north = widen_box(self.box, _MARGIN) if self.box else (-180, -90, 180, 90)
        for node in self._stream(pbf, "n", _import_osmium().filter.KeyFilter(*_NODE_KEYS)):
            place = node.location
            if place.valid() and west <= place.lon <= east and south <= place.lat <= north:
                self.objects.points[node.id] = (_wanted_tags(node), place.lon, place.lat)

    def _read_places(self, pbf: Path) -> None:
        wanted = np.unique(self.objects.refs())
        if len(wanted):
            self.objects.nodes += read_nodes(pbf, step_progress(self.progress, 0.8, 1.0 - 0.8), wanted)


def _central_box(places: Any) -> LonLatBox:
    """Return the box in which most places lie. A ferry route or a border may lead a few nodes far away."""
    (west, south), (east, north) = np.quantile(places, (0.05, 0.95), axis=0) if len(places) else np.zeros((2, 2))
    return west, south, east, north


def _wanted_tags(found: Any) -> dict[str, str]:
    return {key: value for key, value in found.tags if ":" not in key or key.startswith(_KEY_PREFIXES)}
