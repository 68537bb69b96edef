"""The scenery is all that is seen of the harbour: land, quays, hills, buildings, trees, bridges, lights and marks."""

from typing import NamedTuple

import numpy as np
import shapely
from msgspec.structs import replace

from render.outlook.land.aprons import build_aprons
from render.outlook.land.buildings import build_buildings
from render.outlook.land.cranes import build_cranes
from render.outlook.land.districts import ShoreModel
from render.outlook.land.footprints import footprints_of
from render.outlook.land.ground_map import LandUse, ground_map_of
from render.outlook.land.land_model import LandModel
from render.outlook.land.mesh_batch import MeshBatch, triangles_of
from render.outlook.land.structures import build_stacks, build_structures
from render.outlook.land.terrain import CONCRETE, build_banks, build_hills
from render.outlook.land.town_lights import build_town_lights
from render.outlook.land.trees import build_trees, crown_pictures
from render.outlook.marks.buoys_and_beacons import beacon_height, build_beacon, build_buoy
from render.outlook.raster.mesh import Lamp, Mesh3D, MeshBuilder, at_height, rings_of, shade
from sim.files.schema import is_given
from sim.harbour.geojson.features import Feature
from sim.harbour.model import Harbour
from sim.harbour.structures import footprint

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
