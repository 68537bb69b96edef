"""Small maps drawn in metres east and north of an origin, and written as OpenStreetMap writes them."""

from xml.sax.saxutils import quoteattr

import shapely

from sim.geo.projection import Projection
from sim.importers.osm.reader import read_map

COAST = {"natural": "coastline"}


def square(east, north, side):
    """Anticlockwise, as an island's coastline runs."""
    half = side / 2
    corners = [(east - half, north - half), (east + half, north - half), (east + half, north + half)]
    return [*corners, (east - half, north + half), corners[0]]


def seamark(sort, **attributes):
    """`light__1__colour` stands for seamark:light:1:colour, and a plain word for an attribute of the mark itself."""
    tags = {"seamark:type": sort}
    for key, value in attributes.items():
        tags[f"seamark:{key.replace('__', ':')}" if "__" in key else f"seamark:{sort}:{key}"] = value
    return tags


class Sketch:
    def __init__(self, folder, lat=50.0, lon=4.0):
        self.folder, self.projection = folder, Projection(lat, lon)
        self.nodes, self.ways, self.relations, self.missing = {}, [], [], set()
        self.header = self.box(1000)

    def degrees(self, east, north):
        lat, lon = self.projection.to_degrees(north, east).tolist()
        return round(lon, 7), round(lat, 7)

    def box(self, half, east=0, north=0):
        return (*self.degrees(east - half, north - half), *self.degrees(east + half, north + half))

    def metres(self, shape):
        return shapely.transform(shape, lambda points: self.projection.to_metres(points[:, 1], points[:, 0])[:, ::-1])

    def node(self, place, tags=None):
        return self.nodes.setdefault(place, (len(self.nodes) + 1, tags or {}))[0]

    def way(self, places, tags=None):
        self.ways.append(([self.node(place) for place in places], tags or {}))
        return len(self.ways)

    def multipolygon(self, tags, outer, inner=()):
        members = [(way, "outer") for way in outer] + [(way, "inner") for way in inner]
        self.relations.append((members, {"type": "multipolygon"} | tags))

    def shore(self):
        """Land to the north of the origin, and sea to the south."""
        self.way([(-1500, 0), (1500, 0)], COAST)
        return self

    def town(self, east, north, across=4):
        for row in range(across):
            for column in range(across):
                self.way(square(east + 60 * column, north + 60 * row, 12), {"building": "yes"})

    def rows(self):
        def tagged(tags):
            return "".join(f"<tag k={quoteattr(key)} v={quoteattr(str(value))}/>" for key, value in tags.items())

        for place, (number, tags) in self.nodes.items():
            if place not in self.missing:
                lon, lat = self.degrees(*place)
                yield f'<node id="{number}" lat="{lat:.7f}" lon="{lon:.7f}">{tagged(tags)}</node>'
        for number, (refs, tags) in enumerate(self.ways, 1):
            yield f'<way id="{number}">' + "".join(f'<nd ref="{ref}"/>' for ref in refs) + f"{tagged(tags)}</way>"
        for number, (members, tags) in enumerate(self.relations, 1):
            listed = "".join(f'<member type="way" ref="{way}" role="{role}"/>' for way, role in members)
            yield f'<relation id="{number}">{listed}{tagged(tags)}</relation>'

    def text(self, rows=None, generator="sketch"):
        bounds = '<bounds minlon="{}" minlat="{}" maxlon="{}" maxlat="{}"/>'.format(*self.header) if self.header else ""
        head = f'<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6" generator="{generator}">{bounds}'
        return "\n".join([head, *(self.rows() if rows is None else rows), "</osm>\n"])

    def write(self, name="port.osm"):
        (self.folder / name).write_text(self.text(), encoding="utf-8")
        return self.folder / name

    def read(self, box=None, path=None, **options):
        return Reading(self, read_map([path or self.write()], box, lambda done: None, **options))


class Reading:
    """What was read, in the sketch's own metres."""

    def __init__(self, sketch, mapped):
        self.mapped, self.water, self.told = mapped, sketch.metres(mapped.water), " ".join(mapped.remarks)
        self.features = [(about, sketch.metres(shape)) for about, shape in mapped.features]
        self.bounds = sketch.metres(shapely.box(*mapped.box)).bounds

    def of_kind(self, kind):
        return [(about, shape) for about, shape in self.features if about["kind"] == kind]

    def at(self, kind, east, north):
        (found,) = [one for one in self.of_kind(kind) if one[1].distance(shapely.Point(east, north)) < 0.1]
        return found

    def is_water(self, east, north):
        place = shapely.Point(east, north)
        assert self.water.covers(place) != any(shape.covers(place) for _, shape in self.of_kind("land"))
        return self.water.covers(place)

    @property
    def hectares(self):
        return self.water.area / 10_000
