"""The harbour as one mesh: land, quays with their fenders and bollards, bridges, buildings and marks."""

import math
from typing import Any, NamedTuple

import numpy as np
import shapely

from render.outlook.buildings import build_building
from render.outlook.marks import build_beacon, build_buoy
from render.outlook.mesh import Builder, Colour, Lamp, Mesh, at_height, rings_of, shaded
from sim.files.schema import given
from sim.harbour.bollards import SET_BACK, bollards_of
from sim.harbour.features import Feature
from sim.harbour.model import Harbour
from sim.harbour.walls import footprint

FOOT = -12.0  # walls go down far enough for any tide
_CONCRETE, _PAVING, _GRASS, _BARE = (150, 146, 136), (132, 132, 130), (98, 122, 76), (134, 134, 116)
_STONES, _WEED, _RUBBER, _SAFETY = (124, 118, 106), (52, 58, 46), (24, 24, 26), (222, 186, 44)
_FLOODLIGHT = (255, 206, 130)
_WEED_LINE = 0.7  # metres above high water
_RUN = 24  # wall panels to a group
_DETAIL_SIGHT = 1300.0


class Scenery(NamedTuple):
    fixed: Mesh  # heights are above high water
    afloat: Mesh
    fixed_lamps: list[Lamp]
    afloat_lamps: list[Lamp]


def height_of(feature: Feature) -> float:
    return feature.about.height_m if given(feature.about.height_m) else 2.0 if feature.about.kind == "land" else 3.0


def scenery_of(harbour: Harbour, stroke: float) -> Scenery:
    """With fenders that stand out from the quays by `stroke`."""
    fixed, afloat, buoyage = Builder(), Builder(), harbour.about.buoyage
    for feature in harbour.features:
        about, shape = feature
        if about.kind in ("land", "quay", "dolphin"):
            _ground(fixed, feature)
        elif about.kind == "fender":
            with fixed.group():
                fixed.loft(plan := rings_of(footprint(feature))[0][:-1], -1, plan, 2.8, _RUBBER, _RUBBER)
        elif about.kind == "building":
            under = [height_of(f) for f in harbour.touching(shape.centroid) if f.about.kind in ("land", "quay")]
            build_building(fixed, feature, max(under, default=0.0))
        elif about.kind == "bridge":
            _bridge(fixed, feature)
        elif about.kind in ("buoy", "beacon"):
            builder, build_mark = (afloat, build_buoy) if about.kind == "buoy" else (fixed, build_beacon)
            with builder.group((shape.x, shape.y, 0)):
                build_mark(builder, about, buoyage)
    _quay_furniture(fixed, harbour, stroke)
    _trees(fixed, harbour)
    return Scenery(fixed.mesh(), afloat.mesh(), fixed.lamps, afloat.lamps)


def _ground(build: Builder, feature: Feature) -> None:
    shape, height, natural = footprint(feature), height_of(feature), feature.about.kind == "land"
    face: Colour = _STONES if natural else _CONCRETE
    weed_line = min(_WEED_LINE, height)
    if shape.area:
        top = {"green": _GRASS, "paved": _PAVING}.get(feature.about.style or "", _BARE if natural else _PAVING)
        if feature.about.hazard:
            top = _WEED
        with build.group():
            build.floor(shape, height, top, 0.0 if natural else 0.3)
        edges = rings_of(shapely.segmentize(shape, 60 if natural else 20))
    else:
        line = shapely.get_coordinates(shapely.segmentize(shape, 40))
        edges = [line, line[::-1]]
    for edge in edges:
        for start in range(0, len(edge) - 1, _RUN):
            run = edge[start : start + _RUN + 1]
            weathering = 0.93 + 0.07 * np.sin(run[:-1] @ (12.9, 7.3))[:, None]
            with build.group():
                build.wall(at_height(run, FOOT), at_height(run, weed_line), weathering * _WEED)
                build.wall(
                    at_height(run, weed_line), at_height(run, height), weathering * face, 0.0 if natural else 0.1
                )


def _quay_furniture(build: Builder, harbour: Harbour, stroke: float) -> None:
    """Fenders below every bollard on a quay's face, and floodlights behind some. They are alike, so are built once."""
    kits: dict[tuple[float, bool], Mesh] = {}
    for number, bollard in enumerate(bollards_of(harbour)):
        height, on_face = height_of(harbour.features[bollard.feature]), bollard.facing is not None
        if (height, on_face) not in kits:
            kit = Builder()
            with kit.group():
                kit.drum(0, 0, (height, height + 0.5), (0.3, 0.24), _SAFETY, sides=5, glow=0.3)
                kit.drum(0, 0, (height + 0.5, height + 0.75), (0.45, 0.4), _SAFETY, sides=5, glow=0.3)
                if on_face:
                    kit.box((SET_BACK, SET_BACK + stroke), (-1.1, 1.1), (-0.6, height - 0.3), _RUBBER)
            kits[height, on_face] = kit.mesh()
        with build.group((bollard.north, bollard.east, 0), bollard.facing or 0.0, _DETAIL_SIGHT):
            build.include(kits[height, on_face])
        if on_face and number % 5 == 0:
            with build.group((bollard.north, bollard.east, height), bollard.facing or 0.0):
                build.wire((-6, 0, 0), (-6, 0, 16), 0.3, (170, 172, 174))
                build.lamps.append(Lamp((-6, 0, 16.3), _FLOODLIGHT, 0.9))
    for berth in harbour.berths:
        with build.group((*berth.mark, 0), berth.direction, 2 * _DETAIL_SIGHT):
            build.box((-0.8, 0.8), (-0.3, 0.3), (0.8, 4.4), (244, 110, 24), glow=0.7)


def _bridge(build: Builder, feature: Feature) -> None:
    clearance = feature.about.clearance_m if given(feature.about.clearance_m) else 12.0
    deck = feature.shape if feature.shape.area else feature.shape.buffer(6, cap_style="flat")
    for span in shapely.get_parts(deck) if deck.area else ():
        with build.group():
            for edge in rings_of(span):
                build.wall(at_height(edge, clearance), at_height(edge, clearance + 3), shaded(_CONCRETE, 0.9), 0.1)
                build.wall(
                    at_height(edge[::-1], clearance), at_height(edge[::-1], clearance + 3), shaded(_CONCRETE, 0.6)
                )
            build.floor(span, clearance + 3, _PAVING, 0.3)


def _trees(build: Builder, harbour: Harbour) -> None:
    dice = np.random.default_rng(1)
    for feature in harbour.of_kind("land"):
        if feature.about.style != "green":
            continue
        inland: Any = feature.shape.buffer(-45)
        if inland.is_empty:
            continue
        low, high = np.reshape(inland.bounds, (2, 2))
        spots = dice.uniform(low, high, (min(int(np.prod(high - low) / 70_000), 220), 2))
        for north, east in spots[shapely.contains_xy(inland, spots)].tolist():
            with build.group((north, east, height_of(feature)), dice.uniform(0, math.pi)):
                for x, y, size, shade in dice.uniform((-32, -14, 6, 0.75), (32, 14, 11, 1.15), (2, 4)).tolist():
                    green = shaded((58, 88, 50), shade)
                    build.drum(x, y, (0, size * 1.4), (size * 1.7, size * 0.6), green, sides=5)
