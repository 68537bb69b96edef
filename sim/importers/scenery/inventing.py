"""This module invents a plausible port: terminals at the deep quays, industry behind them, then town and country.

Terminals stand behind the long, deep quays, and tank farms near charted tanks and deep jetties.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.random import Generator

from sim.geo.projection import Projection
from sim.importers.features import ImportedFeature, in_degrees, in_metres
from sim.importers.scenery.districts import Shoreline, districts_of, streets_and_buildings
from sim.importers.scenery.site import BuildingSite, PlotAxes, SceneryFeature, building, evenly_spaced, polygons_of

_MOST_FARMS, _FARM_GAP = 10, 700.0  # metres
_CLUSTER_GAP, _SMALLEST_CLUSTER = 90.0, 3  # metres between the tanks or dolphins of one group, and how many make one
_JETTY_DEPTH, _JETTY_REACH, _JETTY_OFFING = 9.0, 300.0, 30.0  # metres
_THINNEST_DOLPHIN = 1.0  # metres of radius; a thinner one is a pile
_TANK_PITCH, _ROWS, _COLUMNS = 46.0, 3, 4
_TANK_SIZES = ((18.0, 15.0), (14.0, 17.0), (11.0, 13.0))  # radius and height
_SHIFTS = np.arange(-180.0, 181.0, 60.0)  # metres, tried each way
_STRAIGHTNESS = 5.0  # metres by which a face may wander
_SHORTEST, _SHALLOWEST = 120.0, 6.0  # metres, for any cargo berth
_SHORTEST_FOR_CONTAINERS, _SHALLOWEST_FOR_CONTAINERS = 250.0, 9.0
_OFFINGS = (25.0, 45.0, 70.0)  # metres; a chart's dredged area often stops short of the wall
_QUAY_REACH = 15.0  # metres from the face
_MOST_TERMINALS = 60
_YARD, _SHED_YARD, _FLANK = 400.0, 140.0, 40.0  # metres of port ground, behind the face and past its ends
_CRANE_PITCH, _CRANE_SET_BACK, _CRANE_BASE, _CRANE_HEIGHTS = 95.0, 20.0, 26.0, (52.0, 58.0, 64.0)
_JIB_PITCH, _JIB_SET_BACK, _JIB_BASE, _JIB_HEIGHT = 130.0, 12.0, 10.0, 28.0
_APRON = 62.0  # metres from the face to the first stack
_STACK, _STACK_PITCH, _STACK_ROWS, _TIER = (82.0, 15.0), (100.0, 36.0), 6, 2.6
_MOST_STACKS = 600
_SHED, _SHED_PITCH, _SHED_APRON = (96.0, 38.0), 118.0, 26.0
_ROOFED_STYLES = ("shed", "house", "block", "tank", "silo", "containers")
_MOST_COVER = 0.08  # of a mapped port's ground under roofs, if it is to be taken for a container yard

_SEED = 1


class _QuayFace(NamedTuple):
    axes: PlotAxes  # from one end, with the land behind
    length: float
    depth: float


def terminals(site: BuildingSite, rng: Generator) -> list[SceneryFeature]:
    """Return the ground, cranes, stacks and sheds of the terminals. The longest quays take their land first."""
    features: list[SceneryFeature] = []
    stacks: list[tuple[float, SceneryFeature]] = []
    yards = []
    open_ports = shapely.STRtree(site.empty_grounds("port", _ROOFED_STYLES, _MOST_COVER))
    real_cranes = shapely.STRtree([s for a, s in site.of_kind("building") if "crane" in a.get("style", "")])
    faces = sorted(_faces(site), key=lambda face: -face.length)[:_MOST_TERMINALS]
    for face in faces:
        apron = face.axes.plots(face.length / 2, _APRON / 2, face.length, _APRON)
        is_mapped = site.is_near_mapped(apron[0])
        if is_mapped and not open_ports.query(apron[0].centroid, "intersects").size:
            continue
        has_cranes = bool(real_cranes.query(apron, "intersects").size)
        has_containers = _suits_containers(site, face)
        if has_containers:
            features += [] if has_cranes else _gantries(site, face, rng)
            stacks += _stacks(site, face, rng)
            features += _sheds(site, face, _YARD - 2 * _SHED[1], 0.0 if is_mapped else 0.3, rng)
        elif not is_mapped:
            features += [] if has_cranes else _jib_cranes(site, face)
            features += _sheds(site, face, _SHED_APRON, 0.85, rng)
        site.reserve(face.axes.plots(face.length / 2, _SHED_APRON / 2, face.length, _SHED_APRON))
        reach = _YARD if has_containers else _SHED_YARD
        yard = face.axes.plots(face.length / 2, reach / 2 - _STRAIGHTNESS, face.length + 2 * _FLANK, reach)[0]
        yards += [part for _, part in site.ground(yard, "port") if part.intersects(apron[0])]
    site.reserve(yards)
    features += [stack for _, stack in sorted(stacks, key=lambda stack: stack[0])[:_MOST_STACKS]]
    grounds = polygons_of(shapely.union_all(yards))
    return [({"kind": "ground", "style": "port"}, ground) for ground in grounds] + features


def _faces(site: BuildingSite) -> Iterator[_QuayFace]:
    quays = shapely.STRtree([shape for _, shape in site.of_kind("quay", "berth")])
    outlines = shapely.orient_polygons(polygons_of(site.dry.simplify(_STRAIGHTNESS)))
    for ring in shapely.get_rings(outlines):
        corners = shapely.get_coordinates(ring)
        runs = np.diff(corners, axis=0)
        for index in np.flatnonzero(np.hypot(*runs.T) >= _SHORTEST):
            axes = PlotAxes(corners[index], math.atan2(runs[index, 1], runs[index, 0]))
            length = math.hypot(*runs[index])
            along = np.linspace(0.1, 0.9, 7) * length
            walled = set(quays.query(shapely.points(axes.places(along, 0)), "dwithin", _QUAY_REACH)[0])
            if len(walled) < len(along) / 2:
                continue
            offing = axes.places(along[:, None], -np.array(_OFFINGS)).reshape(-1, 2)
            depths = np.where(shapely.contains_xy(site.dry, offing), 0, np.nan_to_num(site.levels.depths(offing)))
            depth = float(np.median(depths.reshape(len(along), -1).max(axis=1)))
            # Pontoons and finger piers off the wall leave no berth there.
            berth = axes.plots(length / 2, -_OFFINGS[1], 0.8 * length, _OFFINGS[0])[0]
            if depth >= _SHALLOWEST and len(quays.query(berth, "intersects")) <= length / _SHORTEST:
                yield _QuayFace(axes, length, depth)


def _suits_containers(site: BuildingSite, face: _QuayFace) -> bool:
    if face.length < _SHORTEST_FOR_CONTAINERS or face.depth < _SHALLOWEST_FOR_CONTAINERS:
        return False
    rows = _APRON + _STACK_PITCH[1] * np.arange(3)
    trials = face.axes.plots(evenly_spaced(face.length, _CRANE_BASE)[:, None], rows, _STACK[1], _STACK[1])
    return bool(shapely.contains(site.dry, trials).mean() > 0.8 and site.has_room(trials, "port").mean() > 0.4)


def _gantries(site: BuildingSite, face: _QuayFace, rng: Generator) -> list[SceneryFeature]:
    """Return container cranes, which stand in groups as the last ship left them."""
    along = evenly_spaced(face.length, _CRANE_PITCH)
    along += np.resize((0.3, 0.0, -0.3), len(along)) * _CRANE_PITCH + rng.uniform(-8, 8, len(along))
    bases = site.claim(face.axes.plots(along, _CRANE_SET_BACK, _CRANE_BASE, _CRANE_BASE), "port")
    height = rng.choice(_CRANE_HEIGHTS)
    return [building("crane", base.centroid, height, heading_deg=_seaward(face)) for base in bases]


def _jib_cranes(site: BuildingSite, face: _QuayFace) -> list[SceneryFeature]:
    along = evenly_spaced(face.length, _JIB_PITCH)
    bases = site.claim(face.axes.plots(along, _JIB_SET_BACK, _JIB_BASE, _JIB_BASE), "port")
    return [building("jib crane", base.centroid, _JIB_HEIGHT, heading_deg=_seaward(face)) for base in bases]


def _seaward(face: _QuayFace) -> float:
    return round(math.degrees(face.axes.bearing) - 90) % 360


def _stacks(site: BuildingSite, face: _QuayFace, rng: Generator) -> list[tuple[float, SceneryFeature]]:
    """Return container stacks, each with its distance from the face, since those in front matter most."""
    stacks = []
    along = evenly_spaced(face.length, _STACK_PITCH[0])
    for row in range(_STACK_ROWS):
        back = _APRON + _STACK[1] / 2 + row * _STACK_PITCH[1]
        filled = along[rng.random(len(along)) < 0.95 - 0.06 * row]
        plots = face.axes.plots(filled, back, *_STACK)
        for plot in plots[site.has_room(plots, "port")]:
            stacks.append((back, building("containers", plot, _TIER * rng.integers(2, 6))))
    site.reserve(shapely.buffer([plot for _, (_, plot) in stacks], _STACK[1] / 2, quad_segs=1))
    return stacks


def _sheds(site: BuildingSite, face: _QuayFace, set_back: float, share: float, rng: Generator) -> list[SceneryFeature]:
    along = evenly_spaced(face.length, _SHED_PITCH)
    plots = face.axes.plots(along[rng.random(len(along)) < share], set_back + _SHED[1] / 2, *_SHED)
    return [building("shed", plot, rng.uniform(10, 14)) for plot in site.claim(plots, "port")]


def tank_farms(site: BuildingSite, rng: Generator) -> list[SceneryFeature]:
    features: list[SceneryFeature] = []
    farms: list[Any] = []
    shoreline = Shoreline(site)
    for anchor in _farm_places(site):
        if len(farms) < _MOST_FARMS and not shapely.dwithin(farms, anchor, _FARM_GAP).any():
            place = shapely.get_coordinates(anchor)[0]
            if farm := _tank_farm(site, PlotAxes(place, shoreline.bearing_near(anchor)), rng):
                farms.append(anchor)
                features += farm
    return features


def _farm_places(site: BuildingSite) -> list[Any]:
    tanks = [shape for about, shape in site.of_kind("building") if about.get("style") == "tank"]
    stout = [s for a, s in site.of_kind("dolphin") if a.get("radius_m", _THINNEST_DOLPHIN) >= _THINNEST_DOLPHIN]
    anchors = [group.centroid for group in _clusters(tanks)]
    for group in _clusters(stout):
        offing = shapely.get_coordinates(group.centroid.buffer(_JETTY_OFFING, quad_segs=2))
        is_deep = (site.levels.depths(offing) >= _JETTY_DEPTH).any()
        if is_deep and shapely.dwithin(site.dry, group.centroid, _JETTY_REACH):
            anchors.append(shapely.get_point(shapely.shortest_line(site.dry, group.centroid), 0))
    return [anchor for anchor in anchors if not site.is_near_mapped(anchor)]


def _clusters(shapes: list[Any]) -> list[Any]:
    """Return the areas where several shapes stand close together, with the largest first."""
    middles = shapely.centroid(np.array(shapes, object))
    groups = polygons_of(shapely.union_all(shapely.buffer(middles, _CLUSTER_GAP / 2, quad_segs=2)))
    members = shapely.STRtree(middles)
    return sorted((g for g in groups if len(members.query(g, "contains")) >= _SMALLEST_CLUSTER), key=lambda g: -g.area)


def _tank_farm(site: BuildingSite, axes: PlotAxes, rng: Generator) -> list[SceneryFeature]:
    """Return rows of tanks, shifted to wherever nearby the most of them have room."""
    shifts = np.array(sorted(((a, b) for a in _SHIFTS for b in _SHIFTS), key=lambda shift: np.hypot(*shift)))
    columns, rows = (_TANK_PITCH * (v - v.mean()).ravel() for v in np.meshgrid(np.arange(_COLUMNS), np.arange(_ROWS)))
    bunds = axes.plots(shifts[:, :1] + columns, shifts[:, 1:] + rows, _TANK_PITCH, _TANK_PITCH)
    free = site.has_room(bunds, "industry").reshape(len(shifts), -1)
    best = int(free.sum(axis=1).argmax())
    if free[best].mean() < 0.5:
        return []
    bunds = bunds.reshape(free.shape)[best, free[best]]
    site.reserve(bunds)
    sizes = np.repeat(rng.choice(_TANK_SIZES, _ROWS), _COLUMNS, axis=0)[free[best]]
    ground = site.ground(shapely.union_all(shapely.buffer(bunds, 1, join_style="mitre")).simplify(1), "industry")
    return ground + [
        building("tank", bund.centroid, height, radius_m=radius)
        for bund, (radius, height) in zip(bunds, sizes, strict=True)
    ]


def invent_scenery(features: list[ImportedFeature]) -> list[ImportedFeature]:
    """Return only the new features, with the lowest ground first. The harbour's own feature must lead `features`.

    They belong before any real ground in the file, so that it lies on top of them.
    """
    origin = features[0][1]
    projection = Projection(origin.y, origin.x)
    shapes = in_metres(shapely.force_2d([shape for _, shape in features]), projection)
    site = BuildingSite([(about, shape) for (about, _), shape in zip(features, shapes, strict=True)])
    if site.waterside.is_empty:
        return []
    rng = np.random.default_rng(_SEED)
    port = terminals(site, rng)
    port += tank_farms(site, rng)
    districts = districts_of(site, [shape for about, shape in port if about["kind"] == "ground"], rng)
    grounds = [ground for district in districts for ground in site.ground(district.shape, district.use)]
    invented = site.ground_under_homes() + grounds + port + streets_and_buildings(site, districts, rng)
    drawn = in_degrees(np.array([shape for _, shape in invented], object), projection)
    return [(about | {"invented": True}, shape) for (about, _), shape in zip(invented, drawn, strict=True)]
