"""The lights of the land are warm or white and small, so that a mark's light stands out from them at night."""

import numpy as np
import shapely

from render.outlook.land.footprints import Footprints
from render.outlook.land.ground_map import USES, LandUse
from render.outlook.land.land_model import LandModel
from render.outlook.land.mesh_batch import MeshBatch, join_columns, number_parts
from render.outlook.raster.mesh import at_height
from sim.base.kernel import Floats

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
