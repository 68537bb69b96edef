"""One extract, cut to a box and read into elements in longitude and latitude."""

import tempfile
import zlib
from array import array
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from sim.base.errors import InputError, reason
from sim.geo.coordinate_systems import Box
from sim.importers.osm import files
from sim.importers.osm.assembly import Parts, Relation, Way
from sim.importers.osm.blocks import Ids, Nodes, UnusualPackingError, nodes_in, ways_in
from sim.importers.osm.extent import CUT_IT, WIDEST, span_of, widened
from sim.importers.osm.sieve import BEYOND_BOX, BEYOND_REGION, SidesById, sides_of

MOST_NODES = 6_000_000  # in the box: a large city's
SIEVED_FROM = 200_000  # nodes; an extract of fewer is simply read whole
_LARGEST_UNCUT = {"pbf": 150e6, "osm": 3e9, "osm.gz": 300e6, "osm.bz2": 250e6}  # bytes, far beyond those nodes
_SAMPLED = 100  # one node in so many
_MARGIN = 200.0  # metres round the box, for what stands astride its edge
_REGION = 30_000.0  # metres round the box, within which a coastline tells whether the box is sea or land
_KEYS = (
    "seamark:type", "natural", "waterway", "man_made", "building", "landuse", "leisure", "highway", "railway",
    "amenity", "aeroway", "place", "harbour", "industrial", "mooring", "seamark:light:character",
)  # fmt: skip
_NODE_KEYS = ("seamark:type", "natural", "waterway", "man_made", "place", "harbour", "seamark:light:character")
_FAMILIES = ("seamark:", "building:", "bridge:", "tower:", "crane:", "maxheight:")  # of keys; no other is read
_DAMAGE = (RuntimeError, ValueError, LookupError, OverflowError, EOFError, zlib.error)

Progress = Callable[[float], None]


class Extract(NamedTuple):
    header: Box | None  # what the file says that it covers
    bounds: Box  # of all its nodes


class _Sifted(NamedTuple):
    near: Ids  # ways that may touch the box
    sides: SidesById


def read_extract(path: Path, box: Box | None, parts: Parts, progress: Progress) -> Extract:
    """Adds to `parts`, so that extracts that overlap make one map."""
    osmium, form = files.library(), files.format_of(path)
    if not box and path.stat().st_size > _LARGEST_UNCUT[form]:
        raise InputError(f"{path}: is too large for one harbour. {CUT_IT}")
    files.check_finished(path, form)
    try:
        with tempfile.TemporaryDirectory(prefix="deadslow-", ignore_cleanup_errors=True) as folder:
            with osmium.io.Reader(osmium.io.File(str(path), form), osmium.osm.NOTHING) as reader:
                header = _box_of(reader.header().box())
            reading = _Reading(path, box, Path(folder), parts, files.deleted_in(path, form), progress)
            if form == "pbf":
                try:
                    return Extract(header, reading.read(path))
                except UnusualPackingError:
                    pass
            files.repack(path, form, Path(folder, "map.pbf"))
            return Extract(header, reading.read(Path(folder, "map.pbf")))
    except InputError:
        raise
    except (*_DAMAGE, osmium.InvalidLocationError) as error:
        if "inside <member>" in str(error):
            raise InputError(
                f"{path}: has its shapes written inside its relations. Ask Overpass for `(._;>;); out;`."
            ) from None
        raise InputError(f"{path}: is damaged or cut short ({str(error)[:100]}). {files.AFRESH}") from None
    except OSError as error:
        raise InputError(
            f"{path}: cannot be read ({reason(error)}). Check it, and that {tempfile.gettempdir()} has room."
        ) from None


def _box_of(box: Any) -> Box | None:
    if not box.valid() or not box.size():
        return None
    return box.bottom_left.lon, box.bottom_left.lat, box.top_right.lon, box.top_right.lat


class _Reading(NamedTuple):
    path: Path  # as the user knows it
    box: Box | None
    folder: Path
    parts: Parts
    deleted: set[tuple[str, int]]
    progress: Progress

    def read(self, pbf: Path) -> Box:
        bounds, node_sides = self._survey_nodes(pbf)
        sifted = self._sift_ways(pbf, node_sides) if node_sides else None
        members = self._read_relations(pbf, sifted)
        self.progress(0.55)
        self._read_ways(pbf, sifted, members)
        self.progress(0.7)
        self._read_points(pbf)
        self._read_places(pbf)
        return bounds

    def _stage(self, start: float, end: float) -> Progress:
        return lambda done: self.progress(start + done * (end - start))

    def _survey_nodes(self, pbf: Path) -> tuple[Box, SidesById | None]:
        sides_by_id, corners, count, inside = SidesById(self.folder / "nodes"), [], 0, 0
        sample = []
        for ids, places in nodes_in(pbf, self._stage(0.0, 0.25)):
            count += len(ids)
            on_earth = places[np.abs(places[:, 1]) <= 90]
            if len(on_earth):
                corners += [(on_earth[:, 0].min(), on_earth[:, 1].min()), (on_earth[:, 0].max(), on_earth[:, 1].max())]
            if self.box:
                sides = sides_of(places, widened(self.box, _MARGIN), widened(self.box, _REGION))
                sides_by_id.add(ids, sides)
                inside += int(np.count_nonzero(sides == 0))
            if not self.box and count > MOST_NODES:
                raise InputError(f"{self.path}: holds too much for one harbour. {CUT_IT}")
            if not self.box:
                sample.append(on_earth[::_SAMPLED].copy())
            if inside > MOST_NODES:
                raise InputError(f"{self.path}: holds too much within the box for one harbour. Give a smaller --box.")
        if not sides_by_id.in_order and count > MOST_NODES:
            raise InputError(f"{self.path}: is too large to cut, being out of order. Sort it with `osmium sort`.")
        if not self.box and count > SIEVED_FROM and span_of(_bulk_of(np.concatenate(sample))) > WIDEST:
            raise InputError(f"{self.path}: covers too much for one harbour. {CUT_IT}")
        west, south = np.min(corners or [(-180, -90)], axis=0).tolist()
        east, north = np.max(corners or [(180, 90)], axis=0).tolist()
        can_sift = self.box and count >= SIEVED_FROM and sides_by_id.in_order
        return (west, south, east, north), sides_by_id if can_sift else None

    def _sift_ways(self, pbf: Path, node_sides: SidesById) -> _Sifted | None:
        way_sides, near = SidesById(self.folder / "ways"), [np.zeros(0, np.int64)]
        for ids, refs, starts in ways_in(pbf, self._stage(0.25, 0.5)):
            if len(ids):
                sides = np.bitwise_and.reduceat(node_sides.of(refs), starts)
                node_sides.release()
                way_sides.add(ids, sides)
                near.append(ids[sides & BEYOND_BOX == 0])
        return _Sifted(np.concatenate(near), way_sides) if way_sides.in_order else None

    def _objects(self, pbf: Path, kind: str, *filters: Any) -> Iterator[Any]:
        osmium = files.library()
        entities = {"n": osmium.osm.NODE, "w": osmium.osm.WAY, "r": osmium.osm.RELATION}[kind]
        processor = osmium.FileProcessor(osmium.io.File(str(pbf), "pbf"), entities)
        for one in filters:
            processor.with_filter(one)
        for found in processor:
            if not self.deleted or (kind, found.id) not in self.deleted:
                yield found

    def _read_relations(self, pbf: Path, sifted: _Sifted | None) -> set[int]:
        filters, wanted = files.library().filter, set[int]()
        for relation in self._objects(pbf, "r", filters.TagFilter(("type", "multipolygon")), filters.KeyFilter(*_KEYS)):
            members = {member.ref: member.role == "inner" for member in relation.members if member.type == "w"}
            if sifted and np.bitwise_and.reduce(sifted.sides.of(np.array(list(members), np.int64))) & BEYOND_BOX:
                continue
            self.parts.relations[relation.id] = Relation(_tags(relation), members)
            wanted.update(members)
        return wanted

    def _read_ways(self, pbf: Path, sifted: _Sifted | None, members: set[int]) -> None:
        filters = files.library().filter
        chosen = [filters.IdFilter([*sifted.near.tolist(), *(m for m in members if m > 0)])] if sifted else []
        for way in self._objects(pbf, "w", *chosen):
            tags = _tags(way)
            is_wanted = any(key in tags for key in _KEYS)
            if is_wanted or way.id in members:
                self._keep(way, tags if is_wanted else {})
        if sifted and not any(way.tags.get("natural") == "coastline" for way in self.parts.ways.values()):
            for way in self._objects(pbf, "w", filters.TagFilter(("natural", "coastline"))):
                if not sifted.sides.of(np.array([way.id]))[0] & BEYOND_REGION:
                    self._keep(way, _tags(way))

    def _keep(self, way: Any, tags: dict[str, str]) -> None:
        nodes = list(way.nodes)
        refs = array("q", [node.ref for node in nodes])
        if nodes and nodes[0].location.valid():
            places = [(node.lon, node.lat) if node.location.valid() else (np.nan, np.nan) for node in nodes]
            self.parts.nodes.append(Nodes(np.array(refs), np.array(places)))
        if tags or way.id not in self.parts.ways:  # Overpass gives a member again, without its tags
            self.parts.ways[way.id] = Way(tags, refs)

    def _read_points(self, pbf: Path) -> None:
        west, south, east, north = widened(self.box, _MARGIN) if self.box else (-180, -90, 180, 90)
        for node in self._objects(pbf, "n", files.library().filter.KeyFilter(*_NODE_KEYS)):
            place = node.location
            if place.valid() and west <= place.lon <= east and south <= place.lat <= north:
                self.parts.points[node.id] = (_tags(node), place.lon, place.lat)

    def _read_places(self, pbf: Path) -> None:
        wanted = np.unique(self.parts.refs())
        if len(wanted):
            self.parts.nodes += nodes_in(pbf, self._stage(0.8, 1.0), wanted)


def _bulk_of(places: Any) -> Box:
    """Where most of them lie: a ferry route or a border may lead a few nodes far away."""
    (west, south), (east, north) = np.quantile(places, (0.05, 0.95), axis=0) if len(places) else np.zeros((2, 2))
    return west, south, east, north


def _tags(found: Any) -> dict[str, str]:
    return {key: value for key, value in found.tags if ":" not in key or key.startswith(_FAMILIES)}
