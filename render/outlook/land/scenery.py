"""The scenery is all that is seen of the harbour: land, quays, hills, buildings, trees, bridges, lights and marks.

The lights of the land are warm or white and small, so that a mark's light stands out from them at night.
"""

from typing import NamedTuple

import numpy as np
import shapely
from msgspec.structs import replace

from render.outlook.land.aprons import build_aprons
from render.outlook.land.buildings import build_buildings
from render.outlook.land.districts import ShoreModel
from render.outlook.land.footprints import Footprints, footprints_of
from render.outlook.land.ground_map import USES, LandUse, ground_map_of
from render.outlook.land.land_model import LandModel
from render.outlook.land.mesh_batch import MeshBatch, join_columns, number_parts, triangles_of
from render.outlook.land.structures import build_cranes, build_stacks, build_structures
from render.outlook.land.terrain import CONCRETE, build_banks, build_hills
from render.outlook.land.trees import build_trees, crown_pictures
from render.outlook.marks.buoys_and_beacons import beacon_height, build_beacon, build_buoy
from render.outlook.raster.mesh import Lamp, Mesh3D, MeshBuilder, at_height, rings_of, shade
from sim.base.kernel import Floats
from sim.files.schema import is_given
from sim.harbour.geojson.features import Feature
from sim.harbour.model import Harbour
from sim.harbour.structures import footprint

_SODIUM, _WHITE, _WINDOW, _OBSTRUCTION = (255, 176, 88), (226, 228, 220), (255, 206, 132), (255, 50, 36)
_STREET_SPACING, _STREET_HEIGHT = 45.0, 8.0
_YARD_SPACING, _YARD_HEIGHT, _MAST = 95.0, 26.0, (170, 172, 174)
_TOWN_SPACING = 70.0
_MAST_SIGHT = 1200.0
_WALL_TO_A_LIGHT, _MOST_WINDOWS = 260.0, 14  # square metres, and lights to a building
_WINDOWS_FROM = 800.0  # metres; nearer, the walls have their own
_ALL_WITHIN, _FARTHEST = 2200.0, 25_000.0  # metres; at twice the first a quarter are drawn, and so on
_OBSTACLE = 45.0  # metres high
_MOST_PLACES = 400_000


def build_town_lights(batch: MeshBatch, site: LandModel, use: LandUse, plots: Footprints) -> Floats:
    """Add the lights of streets, yards, windows and tall things, and return where the floodlights stand."""
    rng = np.random.default_rng(3)

    def add(places: Floats, colour: tuple[int, int, int], strength: float, nearest: float = 0.0) -> None:
        count = len(places)
        sights = np.minimum(_ALL_WITHIN * strength / np.sqrt(1 - rng.random(count)), _FARTHEST)
        strengths = strength * rng.uniform(0.55, 1, count)
        batch.lights.append(join_columns(count, places, sights, nearest, colour, strengths))

    def above_ground(places: Floats, height: float) -> Floats:
        return at_height(places, site.height_at(places) + height)

    roads = [f.shape for f in site.harbour.of_kind("ground") if f.about.style == "road" and not f.shape.area]
    owners, numbers = number_parts(np.rint(shapely.length(roads) / _STREET_SPACING).astype(np.intp))
    posts = shapely.line_interpolate_point(np.array(roads, object)[owners], (numbers + 0.5) * _STREET_SPACING)
    add(above_ground(shapely.get_coordinates(posts), _STREET_HEIGHT), _SODIUM, 1.0)
    add(above_ground(_spaced_places(site, use, _TOWN_SPACING, ("town", "industry"), rng), _STREET_HEIGHT), _SODIUM, 0.9)

    yards = _spaced_places(site, use, _YARD_SPACING, ("port", "parking", "paved"), rng)
    yards = yards[site.inland_at(yards) > _YARD_SPACING / 2]
    heads = above_ground(yards, _YARD_HEIGHT)
    batch.wires(batch.groups(len(heads), _MAST_SIGHT), heads - (0, 0, _YARD_HEIGHT), heads, 0.35, _MAST)
    add(np.add(heads, (0, 0, 0.6)), _WHITE, 2.0)

    add(_window_places(plots.of_style("house", "block", "tower"), rng), _WINDOW, 0.8, _WINDOWS_FROM)
    sheds = plots.of_style("shed", "tank", "silo")
    add(_window_places(sheds._replace(heights=np.minimum(sheds.heights, _STREET_HEIGHT) / 2), rng), _WHITE, 0.8)
    tall = plots.select((plots.heights >= _OBSTACLE) & (plots.styles != "tree"))
    above = np.where(tall.styles == "crane", 0.26 * tall.heights, 1.0)
    add(at_height(tall.centres, tall.tops + above), _OBSTRUCTION, 1.6)
    return yards


def _spaced_places(
    site: LandModel, use: LandUse, spacing: float, uses: tuple[str, ...], rng: np.random.Generator
) -> Floats:
    """Return places on land of these uses, roughly so far apart."""
    south, west, north, east = site.bounds
    spacing = max(spacing, np.sqrt((north - south) * (east - west) / _MOST_PLACES))
    places = np.mgrid[south:north:spacing, west:east:spacing].reshape(2, -1).T
    places += rng.uniform(0.3, 0.7, places.shape) * spacing
    places = places[np.isin(use.at(places)[0], [USES.index(name) for name in uses])]
    return places[np.isfinite(site.level_at(places))]


def _window_places(plots: Footprints, rng: np.random.Generator) -> Floats:
    """Return places on the walls, more of them on larger buildings."""
    expected = 4 * plots.halves.sum(axis=1) * plots.heights / _WALL_TO_A_LIGHT
    owners, _ = number_parts(np.minimum(rng.poisson(expected), _MOST_WINDOWS))
    plots, turns = plots.select(owners), rng.uniform(0, 2 * np.pi, len(owners))
    square = np.maximum(np.abs(np.cos(turns)), np.abs(np.sin(turns))) / 1.03
    places = plots.places(np.cos(turns) / square, np.sin(turns) / square)
    return at_height(places, plots.grounds + plots.heights * rng.uniform(0.25, 0.85, len(owners)))


_PAVING, _RUBBER, _BERTH_MARK = (132, 132, 130), (24, 24, 26), (244, 110, 24)
_BERTH_MARK_SIGHT = 2600.0
_LOWEST_ON_A_HILL = 6.0  # metres of beacon


class Scenery(NamedTuple):
    fixed: ShoreModel
    afloat: Mesh3D
    fixed_lamps: list[Lamp]
    afloat_lamps: list[Lamp]


def scenery_of(harbour: Harbour, stroke: float) -> Scenery:
    """Build a harbour's scenery, with fenders that stand out from the quays by `stroke`."""
    site, batch = LandModel(harbour), MeshBatch()
    use, plots = LandUse(site), footprints_of(site)
    build_banks(batch, site)
    build_hills(batch, site)
    build_buildings(batch, plots)
    build_structures(batch, plots)
    build_stacks(batch, plots)
    build_trees(batch, site, use, plots)
    wheels, crane_lights = build_cranes(batch, plots)
    quay_lights = build_aprons(batch, site, stroke, wheels)
    yard_lights = build_town_lights(batch, site, use, plots)
    fixed, afloat = _build_marks_and_bridges(site)
    batch.include(fixed.mesh())
    ground = ground_map_of(site, use, np.concatenate([crane_lights, quay_lights, yard_lights]))
    # Marks come last, so that no floodlight is painted over one.
    return Scenery(batch.shore(ground, crown_pictures()), afloat.mesh(), batch.lamps + fixed.lamps, afloat.lamps)


def _build_marks_and_bridges(site: LandModel) -> tuple[MeshBuilder, MeshBuilder]:
    """Build the marks, bridges and fenders, and return what is fixed and what is afloat."""
    fixed, afloat, harbour = MeshBuilder(), MeshBuilder(), site.harbour
    for feature in harbour.of_kind("fender", "bridge", "buoy", "beacon"):
        about, shape = feature
        if about.kind == "fender":
            with fixed.group():
                plan = rings_of(footprint(feature))[0][:-1]
                fixed.loft(plan, -1, plan, 2.8, _RUBBER, _RUBBER)
        elif about.kind == "bridge":
            _build_bridge(fixed, feature)
        elif about.kind == "buoy":
            with afloat.group((shape.x, shape.y, 0)):
                build_buoy(afloat, about, harbour.about.buoyage)
        else:
            # Its height is above the water, so on a hill there is less of it to build.
            if hill := float(site.hill_at(shapely.get_coordinates(shape))[0]):
                about = replace(about, height_m=max(beacon_height(about) - hill, _LOWEST_ON_A_HILL))
            with fixed.group((shape.x, shape.y, hill)):
                build_beacon(fixed, about, harbour.about.buoyage)
    for berth in harbour.berths:
        with fixed.group((*berth.mark, 0), berth.direction, _BERTH_MARK_SIGHT):
            fixed.box((-0.8, 0.8), (-0.3, 0.3), (0.8, 4.4), _BERTH_MARK, glow=0.7)
    return fixed, afloat


def _build_bridge(build: MeshBuilder, feature: Feature) -> None:
    clearance = feature.about.clearance_m if is_given(feature.about.clearance_m) else 12.0
    deck = feature.shape if feature.shape.area else feature.shape.buffer(6, cap_style="flat")
    if not deck.area:
        return
    for span in shapely.get_parts(deck):
        with build.group():
            for edge in rings_of(span):
                build.wall(at_height(edge, clearance), at_height(edge, clearance + 3), shade(CONCRETE, 0.9), 0.1)
                build.wall(at_height(edge[::-1], clearance), at_height(edge[::-1], clearance + 3), shade(CONCRETE, 0.6))
            corners, _ = triangles_of([span])
            build.triangles(at_height(corners.reshape(-1, 2), clearance + 3), (0, 0, 1), _PAVING, 0.3)
