"""Footprints say where each building stands and how large it is, in arrays with a row for each."""

from typing import Any, NamedTuple, get_args

import numpy as np
import shapely
from numpy.typing import NDArray

from render.outlook.land.land_model import LandModel
from render.outlook.land.mesh_batch import MeshBatch, join_columns, normalise
from render.outlook.raster.mesh import at_height
from sim.base.kernel import Floats
from sim.harbour.geojson.properties import BuildingStyle
from sim.harbour.shelter import USUAL_HEIGHTS, USUAL_RADIUS

_RADII = {"chimney": 3.5, "lighthouse": 3.0, "tree": 5.0}
_VARIED = ("shed", "house", "block", "tree")  # where no height is given, these differ from one another
_SLENDEREST = 1.3  # the most that one of those is guessed to be, in its own widths
_LOWEST = 2.8
_FOOTINGS = 6.0  # metres into a hill, whose triangles only roughly follow its heights
_LEAST_DETAIL_SIGHT, _DETAIL_SIGHT_A_METRE = 800.0, 32.0
_BOX_SIGHT_A_METRE = 450.0
_MOST_IN_DETAIL = 16_000
_BINOCULARS = 3.0  # detail is built for what a ship can come within so many of its sights of
_OVERLAP = 0.95  # a building's two forms both show for a little, so that it never blinks


class Footprints(NamedTuple):
    styles: NDArray[np.str_]
    shapes: NDArray[np.object_]  # polygons
    centres: Floats
    directions: Floats  # of the longer side, or as the file heads it; of length 1
    halves: Floats  # of its rectangle, along and across
    radii: Floats
    grounds: Floats
    feet: Floats  # how far down its walls must go
    heights: Floats
    sights: Floats  # within which it is drawn in detail; 0 if it never is
    randoms: Floats  # four numbers from 0 to 1 that go with its place

    def select(self, chosen: Any) -> "Footprints":
        return Footprints(*(column[chosen] for column in self))  # type: ignore[arg-type]

    def of_style(self, *styles: str) -> "Footprints":
        return self.select(np.isin(self.styles, styles))

    def places(self, along: Any, across: Any) -> Floats:
        """Return a place in each rectangle, given in halves of its sides from its middle."""
        sideways = self.directions[:, ::-1] * (-1, 1)
        along, across = (along * self.halves[:, 0])[:, None], (across * self.halves[:, 1])[:, None]
        return self.centres + along * self.directions + across * sideways

    def rectangles(self) -> NDArray[np.object_]:
        corners = [self.places(along, across) for along, across in ((1, 1), (-1, 1), (-1, -1), (1, -1))]
        return shapely.polygons(np.stack(corners, axis=1))

    def pick(self, choices: Any, column: int) -> Floats:
        """Return one of the choices for each, by one column of its random numbers."""
        return np.array(choices, float)[(self.randoms[:, column] * len(choices)).astype(int)]

    @property
    def headings(self) -> Floats:
        return np.arctan2(self.directions[:, 1], self.directions[:, 0])

    @property
    def bases(self) -> Floats:
        return at_height(self.centres, self.grounds)

    @property
    def tops(self) -> Floats:
        return self.grounds + self.heights


def footprints_of(site: LandModel) -> Footprints:
    features = site.harbour.of_kind("building")
    known = get_args(BuildingStyle)
    styles = np.array([about.style if about.style in known else "shed" for about, _ in features], str)
    shapes = np.array([shape for _, shape in features], object)
    given = np.array([(a.height_m, a.radius_m, a.heading_deg) for a, _ in features], float)
    given_heights, given_radii, given_headings = given.reshape(-1, 3).T
    areas = shapely.area(shapes)
    is_point = areas == 0
    radii = np.where(is_point, [_RADII.get(style, USUAL_RADIUS) for style in styles], np.sqrt(areas / np.pi))
    radii = np.where(np.isnan(given_radii), radii, given_radii)
    centres, ways, halves = _enclosing_rectangles(shapes, radii)
    is_headed = np.isfinite(given_headings) & (is_point | np.isin(styles, ("crane", "jib crane")))
    headings = np.radians(given_headings[is_headed])
    ways[is_headed] = np.column_stack([np.cos(headings), np.sin(headings)])

    randoms = np.abs(np.sin(centres @ [(12.9, 3.7, 7.1, 5.3), (7.3, 9.1, 2.3, 11.7)] + 1) * 43758.5) % 1
    usual = np.array([USUAL_HEIGHTS[style] for style in styles])
    varied = np.clip(usual * (0.8 + 0.4 * randoms[:, 3]), _LOWEST, np.maximum(_SLENDEREST * 2 * halves[:, 1], _LOWEST))
    heights = np.where(np.isnan(given_heights), np.where(np.isin(styles, _VARIED), varied, usual), given_heights)
    sights = np.maximum(_LEAST_DETAIL_SIGHT, _DETAIL_SIGHT_A_METRE * np.maximum(2 * halves[:, 0], heights))
    remoteness = site.inland_at(centres) / sights
    sights[remoteness > _BINOCULARS] = 0
    sights[np.argsort(remoteness, kind="stable")[_MOST_IN_DETAIL:]] = 0
    grounds = site.height_at(centres)
    plots = Footprints(styles, shapes, centres, ways, halves, radii, grounds, grounds.copy(), heights, sights, randoms)
    shapes[is_point] = plots.select(is_point).rectangles()
    on_hills = site.hill_at(centres) > 0
    slopes = plots.select(on_hills)
    corners = [site.hill_at(slopes.places(along, across)) for along in (-1, 1) for across in (-1, 1)]
    plots.feet[on_hills] = np.maximum(np.min([*corners, slopes.grounds], axis=0) - _FOOTINGS, 0)
    return plots


def _enclosing_rectangles(shapes: Any, radii: Floats) -> tuple[Floats, Floats, Floats]:
    centres = shapely.get_coordinates(shapely.centroid(shapes))
    ways, halves = np.tile((1.0, 0.0), (len(shapes), 1)), np.column_stack([radii, radii])
    envelopes = shapely.oriented_envelope(shapes)
    has_area = shapely.get_num_coordinates(envelopes) == 5
    corners = shapely.get_coordinates(envelopes[has_area]).reshape(-1, 5, 2)
    sides = np.diff(corners[:, :3], axis=1)
    lengths = np.linalg.norm(sides, axis=2)
    centres[has_area], halves[has_area] = corners[:, :4].mean(axis=1), np.sort(lengths, axis=1)[:, ::-1] / 2
    ways[has_area] = normalise(sides[np.arange(len(sides)), lengths.argmax(axis=1)])
    return centres, ways, halves


def add_boxes(
    batch: MeshBatch, plots: Footprints, eaves: Floats, walls: Any, roofs: Any, glow: Any, storey: Any = 0.0
) -> None:
    """Add the sprites that stand for buildings beyond their sight. A `storey` of 0 has no windows."""
    filled = np.sqrt(np.minimum(shapely.area(plots.shapes) / (4 * plots.halves.prod(axis=1)), 1))
    sights = _BOX_SIGHT_A_METRE * np.maximum(plots.halves.sum(axis=1), plots.heights)
    shape = (plots.directions, plots.halves * filled[:, None], eaves, plots.tops)
    place = (plots.centres, plots.feet, sights, _OVERLAP * plots.sights)
    batch.boxes.append(join_columns(len(sights), *place, *shape, walls, roofs, glow, storey))
