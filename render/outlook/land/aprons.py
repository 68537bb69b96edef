"""A pilot judges his speed by the apron of a quay: its slabs, painted kerb and line, rails, bollards and fenders."""

import functools
import itertools
from typing import Any, NamedTuple

import numpy as np
import shapely

from render.outlook.land.land_model import LandModel
from render.outlook.land.mesh_batch import Indices, MeshBatch
from render.outlook.land.patterns import FacePattern
from render.outlook.raster.mesh import Lamp, Mesh3D, MeshBuilder, at_height
from sim.base.kernel import Floats
from sim.harbour.quays import BOLLARD_SET_BACK, BOLLARD_SPACING, bollards_of
from sim.harbour.shelter import ground_level

SLAB = 5.0  # metres square
_SLABS, _RUBBER, _SAFETY, _STEEL, _MAST = (160, 158, 150), (24, 24, 26), (222, 186, 44), (52, 50, 50), (170, 172, 174)
_FLOODLIGHT = (255, 206, 130)
_MOST_SLABS = 8  # from the edge
_KERB, _KERB_STRIPES = 0.45, 2.5  # metres wide, and from one stripe to the next
_LINE, _LINE_WIDTH = 2.6, 0.25  # metres from the edge, and wide
_BOLLARD_SIGHT, _PAINT_SIGHT, _FENDER_SIGHT, _APRON_SIGHT = 400.0, 500.0, 1000.0, 2000.0
_MAST_EVERY, _MAST_BACK, _MAST_HEIGHT = 4, 7.0, 18.0  # bollards, and metres
_MASTS_APART = 75.0  # metres, from one another and from any light of the harbour
_RAIL_REACH = 160.0  # metres each way from a crane
_LAYER = 0.012  # metres between flat things that overlap, so that one always wins


class QuaySections(NamedTuple):
    """These arrays have a row for each section of quay, which has a bollard in its middle."""

    middles: Floats  # on the edge
    outward: Floats
    lengths: Floats
    heights: Floats
    faces: Indices  # the straight face that each is part of
    numbers: Indices  # along that face

    def places(self, along: Any, back: Any) -> Floats:
        """Return a place in each: a share of its length `along` from its middle, and metres `back` from its edge."""
        way = self.outward[:, ::-1] * (-1, 1)
        return self.middles + way * (along * self.lengths)[:, None] - self.outward * np.reshape(back, (-1, 1))

    def strip(self, front: Any, back: Any, lift: Any) -> list[Floats]:
        """Return the four corners of a strip in each, between two distances from its edge, and `lift` above it."""
        corners = ((-0.5, front), (0.5, front), (0.5, back), (-0.5, back))
        return [at_height(self.places(*corner), self.heights + lift) for corner in corners]

    def select(self, chosen: Any) -> "QuaySections":
        return QuaySections(*(column[chosen] for column in self))


def build_aprons(batch: MeshBatch, site: LandModel, stroke: float, rails: Floats) -> Floats:
    """Build the aprons, and return where the floodlights stand.

    Fenders stand out by `stroke`, and `rails` are where cranes' wheels stand.
    """
    _add_bollards(batch, site, stroke)
    sections = _quay_sections(site)
    widths, levels = _apron_widths(site, sections)
    quay, widths = sections._replace(heights=np.fmax(sections.heights, levels)).select(widths > 0), widths[widths > 0]
    slabs = _LAYER * (2 + quay.faces % 5)
    _add_strip(batch, quay, _APRON_SIGHT, (0, widths), slabs, _SLABS, FacePattern.SLABS, (SLAB, SLAB))
    paint = 8 * _LAYER
    _add_strip(batch, quay, _PAINT_SIGHT, (0, _KERB), paint, _SAFETY, FacePattern.KERB, (_KERB_STRIPES, SLAB))
    _add_line(batch, quay.select(widths > SLAB), _LINE, _LINE_WIDTH, _SAFETY)
    _add_rails(batch, quay, widths, rails)
    lit = quay.select((quay.numbers % _MAST_EVERY == 2) & (widths > _MAST_BACK))
    lit = lit.select(_thin_out_masts(site, lit.places(0, _MAST_BACK)))
    feet = at_height(lit.places(0, _MAST_BACK), lit.heights)
    heads = np.add(feet, (0, 0, _MAST_HEIGHT))
    batch.wires(batch.groups(len(feet), _FENDER_SIGHT), feet, heads, 0.3, _MAST)
    batch.lamps += [Lamp((north, east, up + 0.3), _FLOODLIGHT, 0.6) for north, east, up in heads.tolist()]
    return feet[:, :2]


def _thin_out_masts(site: LandModel, places: Floats) -> list[int]:
    """Return which masts to keep. One on every face of every pier would hide the lights that a pilot must find."""
    points = shapely.points(places)
    tree, is_crowded = shapely.STRtree(points), np.zeros(len(points), bool)
    for about, shape in site.harbour.of_kind("beacon"):
        if about.light:
            is_crowded[tree.query(shape, "dwithin", _MASTS_APART)] = True
    kept = []
    for number, point in enumerate(points):
        if not is_crowded[number]:
            kept.append(number)
            is_crowded[tree.query(point, "dwithin", _MASTS_APART)] = True
    return kept


def _quay_sections(site: LandModel) -> QuaySections:
    faces: dict[tuple[int, float, int], list[tuple[float, float]]] = {}
    for north, east, feature, facing in bollards_of(site.harbour):
        if facing is not None:
            offset = round(north * np.cos(facing) + east * np.sin(facing))
            faces.setdefault((feature, facing, offset), []).append((north, east))
    rows = []
    for face, ((feature, facing, _), places) in enumerate(faces.items()):
        gaps = [float(np.hypot(a[0] - b[0], a[1] - b[1])) for a, b in itertools.pairwise(places)]
        if gaps and min(gaps) <= BOLLARD_SPACING + 0.01:
            height = ground_level(site.harbour.features[feature])
            rows += [(*place, facing, min(gaps), height, face, number) for number, place in enumerate(places)]
    norths, easts, facings, lengths, heights, *indices = np.reshape(rows, (-1, 7)).T
    outward = np.column_stack([np.cos(facings), np.sin(facings)])
    middles = np.column_stack([norths, easts]) + BOLLARD_SET_BACK * outward
    return QuaySections(middles, outward, lengths, heights, *np.array(indices, np.intp))


def _apron_widths(site: LandModel, quay: QuaySections) -> tuple[Floats, Floats]:
    """Return how wide each apron can be without hanging over water or over other ground, and the level there."""
    backs = SLAB * np.arange(1, _MOST_SLABS + 1) - 0.2
    probes = np.array([[quay.places(along, back) for along in (-0.47, 0.47)] for back in backs])
    levels = site.level_at(probes.reshape(-1, 2)).reshape(probes.shape[:-1])
    is_level = (levels <= np.fmax(quay.heights, levels[0, 0])).all(axis=1)
    return SLAB * np.cumprod(is_level, axis=0).sum(axis=0), levels[0, 0]


def _add_strip(
    batch: MeshBatch, quay: QuaySections, sight: float, backs: tuple[Any, Any], lift: Any, colour: Any,
    pattern: FacePattern, cell: tuple[float, float],
) -> None:  # fmt: skip
    """Add a strip along the quay, whose pattern runs on from one section to the next."""
    a, b, c, d = quay.strip(*backs, lift)
    first = (a[:, :2] * quay.outward[:, ::-1] * (-1, 1)).sum(axis=1) / cell[0]
    cells = (quay.lengths / cell[0], np.subtract(backs[1], backs[0]) / cell[1] + np.zeros(len(a)))
    batch.quads(batch.groups(len(a), sight), (a, b, c, d), colour, 0.35, pattern, cells, (first, 0))


def _add_line(batch: MeshBatch, quay: QuaySections, back: Any, width: float, colour: Any) -> None:
    a, b, c, d = quay.strip(back - 0.5 * width, back + 0.5 * width, 9 * _LAYER)
    # A wire fades as it grows thinner than a pixel, where a strip would break up.
    near = 220 * width / _LINE_WIDTH
    batch.quads(batch.groups(len(a), near), (a, b, c, d), colour, 0.4)
    starts, ends = (np.add((one + other) / 2, (0, 0, width)) for one, other in ((a, d), (b, c)))
    batch.wires(batch.groups(len(a), _PAINT_SIGHT, near), starts, ends, width / 2, colour)


def _add_rails(batch: MeshBatch, quay: QuaySections, widths: Floats, rails: Floats) -> None:
    """Add rails along the quay from under each crane's wheels."""
    laid = set()
    for wheel in rails:
        offsets = wheel - quay.middles
        backs = -(offsets * quay.outward).sum(axis=1)
        distances = np.where((backs > _KERB) & (backs < widths), np.hypot(*offsets.T), np.inf)
        if np.isfinite(distances).any() and distances.min() < widths.max() + BOLLARD_SPACING:
            is_near = (quay.faces == quay.faces[distances.argmin()]) & (distances < _RAIL_REACH)
            laid |= {(section, round(backs[section])) for section in np.flatnonzero(is_near)}
    sections, offsets = np.reshape(sorted(laid), (-1, 2)).T.astype(np.intp)
    _add_line(batch, quay.select(sections), offsets, 0.3, _STEEL)


def _add_bollards(batch: MeshBatch, site: LandModel, stroke: float) -> None:
    harbour = site.harbour
    rows = [(b.north, b.east, ground_level(harbour.features[b.feature]), b.facing) for b in bollards_of(harbour)]
    bollards = np.array(rows, float).reshape(-1, 4)
    places, facings = bollards[:, :3], bollards[:, 3]
    batch.copies(batch.groups(len(places), _BOLLARD_SIGHT), _bollard_mesh(), places)
    is_on_face, fender = np.isfinite(facings), MeshBuilder()
    fender.box((BOLLARD_SET_BACK, BOLLARD_SET_BACK + stroke), (-1.1, 1.1), (0, 1), _RUBBER)
    places, facings = places[is_on_face], facings[is_on_face]
    sizes = at_height(np.ones((len(places), 2)), places[:, 2] + 0.3)
    groups = batch.groups(len(places), _FENDER_SIGHT)
    batch.copies(groups, fender.mesh(), at_height(places[:, :2], -0.6), facings, sizes)


@functools.cache
def _bollard_mesh() -> Mesh3D:
    model = MeshBuilder()
    model.cylinder(0, 0, (0, 0.55), (0.3, 0.24), _SAFETY, sides=5, glow=0.4)
    model.cylinder(0, 0, (0.55, 0.8), (0.45, 0.4), _SAFETY, sides=5, glow=0.4)
    return model.mesh()
