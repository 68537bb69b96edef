"""Sheds, houses, blocks, churches and towers are built on their own footprints."""

from typing import NamedTuple

import numpy as np
import shapely

from render.outlook.land.footprints import Footprints, add_boxes
from render.outlook.land.mesh_batch import Edges, Indices, MeshBatch, edges_of, normalise, triangles_of
from render.outlook.land.patterns import FacePattern
from render.outlook.raster.mesh import at_height
from sim.base.kernel import Floats

STYLES = ("shed", "house", "block", "church", "tower")
_CLADDING = (
    (176, 180, 178), (150, 164, 174), (190, 184, 166), (128, 146, 160), (208, 208, 202), (98, 126, 152),
    (150, 104, 86), (186, 190, 192),
)  # fmt: skip
_MASONRY = (
    (206, 190, 164), (160, 104, 84), (224, 218, 206), (182, 170, 158), (150, 96, 78), (222, 204, 168), (212, 180, 152),
    (230, 226, 218),
)  # fmt: skip
_TILES = ((142, 78, 60), (84, 86, 94), (116, 68, 56), (160, 94, 66), (98, 92, 90))
_SHEETING = ((126, 132, 138), (160, 162, 162), (104, 108, 114), (178, 180, 178), (122, 116, 110))
_FACADES = (FacePattern.WINDOWS, FacePattern.WINDOWS, FacePattern.BALCONIES, FacePattern.RIBBONS)
_TOLERANCE = 0.9  # metres
_RECTANGULAR = 0.88  # of its rectangle that a footprint must fill, to be taken for that
_STOREY, _BAY, _LANCET = 3.1, 3.4, 5.0  # metres up; and along, for a window and a church's window
_DOORS, _DOOR_BAY, _SHEET, _SKYLIGHT = 6.0, 14.0, 3.0, 9.0  # metres: the band that has doors; along, for each of these
_TALLEST_PITCHED, _TILED_BLOCKS = 19.0, 0.6  # metres, and the share of lower blocks that have such a roof
_SHED_PITCH, _ROOF_PITCH, _HIGHEST_ROOF = 0.14, 0.75, 5.0
_WINDOWS_DARKEN = 0.92  # a wall whose windows are too small to see


class _Design(NamedTuple):
    eaves: Floats  # above high water
    walls: Floats
    roofs: Floats
    glow: Floats


def build_buildings(batch: MeshBatch, footprints: Footprints) -> None:
    plots = footprints.of_style(*STYLES)
    design, is_shed = _design_of(plots), plots.styles == "shed"
    far_walls = design.walls * np.where(is_shed, 0.95, _WINDOWS_DARKEN)[:, None]
    add_boxes(batch, plots, design.eaves, far_walls, design.roofs, design.glow, np.where(is_shed, 0, _STOREY))

    plots = plots.select(plots.sights > 0)
    design, groups = _design_of(plots), batch.groups(len(plots.sights), plots.sights)
    is_plain = shapely.area(plots.shapes) > _RECTANGULAR * 4 * plots.halves.prod(axis=1)
    shapes = plots.shapes.copy()
    shapes[is_plain] = plots.select(is_plain).rectangles()
    shapes[~is_plain] = shapely.simplify(shapes[~is_plain], _TOLERANCE)
    _add_walls(batch, groups, plots, design, edges_of(shapes))
    is_gabled = is_plain & (design.eaves < plots.tops)
    for chosen, add_roofs in ((is_gabled, _add_gabled_roofs), (~is_gabled, _add_hipped_roofs)):
        some = plots._replace(shapes=shapes).select(chosen)
        add_roofs(batch, groups[chosen], some, _Design(*(column[chosen] for column in design)))


def _design_of(plots: Footprints) -> _Design:
    is_shed, is_church = plots.styles == "shed", plots.styles == "church"
    is_low = plots.heights < _TALLEST_PITCHED
    is_tiled_block = (plots.styles == "block") & (plots.randoms[:, 2] < _TILED_BLOCKS)
    is_tiled = is_church | (is_low & ((plots.styles == "house") | is_tiled_block))
    rise = np.where(is_shed, _SHED_PITCH, np.where(is_tiled, _ROOF_PITCH, 0.0)) * plots.halves[:, 1]
    rise = np.minimum(rise, np.minimum(0.4 * plots.heights, np.where(is_church, np.inf, _HIGHEST_ROOF)))
    walls = np.where(is_shed[:, None], plots.pick(_CLADDING, 0), plots.pick(_MASONRY, 0))
    roofs = np.where(is_tiled[:, None], plots.pick(_TILES, 1), plots.pick(_SHEETING, 1))
    glow = np.select([is_shed, is_church], [0.04 + 0.16 * plots.randoms[:, 2], 0.25], 0.05)
    return _Design(plots.tops - rise, walls, roofs, glow)


def _add_walls(batch: MeshBatch, groups: Indices, plots: Footprints, design: _Design, edges: Edges) -> None:
    owners, lengths = edges.owners, edges.lengths
    style, ground, foot, eaves = plots.styles[owners], plots.grounds[owners], plots.feet[owners], design.eaves[owners]
    is_shed, is_church = style == "shed", style == "church"
    pattern = np.select(
        [is_shed, is_church, style == "house"],
        [FacePattern.DOORS, FacePattern.LANCETS, FacePattern.WINDOWS],
        plots.pick(_FACADES, 3)[owners],
    )
    top = np.where(is_shed, np.minimum(eaves, ground + _DOORS), eaves)
    # A door is the upper part of a pane whose foot is in the ground.
    storeys = np.select([is_shed, is_church], [0.8, 1], np.maximum(np.rint((top - ground) / _STOREY), 1))
    to_a_metre = storeys / np.maximum(top - ground, 0.1)
    first_storey = np.where(is_shed, 0.2, 0) - (ground - foot) * to_a_metre
    bays = np.floor(lengths / np.select([is_shed, is_church], [_DOOR_BAY, _LANCET], _BAY) + 0.3)
    cells = np.maximum(bays, 0.04), (top - foot) * to_a_metre  # a wall too short for a bay is all frame
    wall = groups[owners], edges.starts, edges.ends
    batch.walls(*wall, foot, top, design.walls[owners], design.glow[owners], pattern, cells, (0, first_storey))
    clad = top < eaves
    owners, sheets = owners[clad], (np.ceil(lengths[clad] / _SHEET), 0.5)
    batch.walls(
        groups[owners], edges.starts[clad], edges.ends[clad], top[clad], eaves[clad], design.walls[owners],
        0.6 * design.glow[owners], FacePattern.CLADDING, sheets, (0, 0.25),
    )  # fmt: skip


def _add_gabled_roofs(batch: MeshBatch, groups: Indices, plots: Footprints, design: _Design) -> None:
    is_shed = plots.styles == "shed"
    for side in (-1, 1):
        a, b = (at_height(plots.places(end * side, side), design.eaves) for end in (1, -1))
        c, d = (at_height(plots.places(end * side, 0), plots.tops) for end in (-1, 1))
        for chosen, pattern in ((is_shed, FacePattern.SKYLIGHTS), (~is_shed, None)):
            slope, cells = (a[chosen], b[chosen], c[chosen], d[chosen]), (2 * plots.halves[chosen, 0] // _SKYLIGHT, 1)
            batch.quads(groups[chosen], slope, design.roofs[chosen], 0.02, pattern, cells)
        gable = np.hstack([a, at_height(plots.places(side, -side), design.eaves), d])
        batch.triangles(groups, gable, at_height(side * plots.directions, 0), design.walls, 0.6 * design.glow)


def _add_hipped_roofs(batch: MeshBatch, groups: Indices, plots: Footprints, design: _Design) -> None:
    """Add roofs that slope all round up to a flat top, which suits any footprint. With no rise they are flat."""
    edges = edges_of(plots.shapes)
    owners, after = edges.owners, edges.next_edges()
    thickness = shapely.area(plots.shapes) / shapely.length(plots.shapes)
    run = np.minimum((plots.tops - design.eaves) / _ROOF_PITCH, 0.8 * thickness)[owners]
    inward = normalise(edges.ends - edges.starts)[:, ::-1] * (-1, 1)
    mitre = (inward + inward[after]) / np.maximum(1 + (inward * inward[after]).sum(axis=1), 0.5)[:, None]
    upper_ends = edges.ends + mitre * run[:, None]
    upper_starts = np.empty_like(upper_ends)
    upper_starts[after] = upper_ends
    low, high, sloped = design.eaves[owners], plots.tops[owners], run > 0
    a, b = at_height(edges.starts, low)[sloped], at_height(edges.ends, low)[sloped]
    c, d = at_height(upper_ends, high)[sloped], at_height(upper_starts, high)[sloped]
    batch.quads(groups[owners[sloped]], (a, b, c, d), design.roofs[owners[sloped]], 0.02)

    corners, lids = triangles_of(plots.shapes)
    if len(lids):
        # Each corner of the top moves in with the corner of the footprint that it lies on.
        keys, wanted = _corner_keys(edges.ends, owners), _corner_keys(corners.reshape(-1, 2), lids.repeat(3))
        order = np.argsort(keys)
        found = order[np.minimum(np.searchsorted(keys[order], wanted), len(keys) - 1)]
        tops = at_height(upper_ends[found], plots.tops[lids].repeat(3))
        batch.triangles(groups[lids], tops, (0, 0, 1), 0.92 * design.roofs[lids], 0.02)


def _corner_keys(points: Floats, owners: Indices) -> Floats:
    """Return numbers that are equal only for the same point of the same building."""
    apart = 1e6  # metres; wider than any harbour
    return points[:, 0] + apart * owners + 1j * points[:, 1]  # type: ignore[return-value]
