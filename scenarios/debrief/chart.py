"""The harbour is drawn under the tracks as a paper chart shows it. Only what is in view is drawn."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from sim.base.kernel import Floats
from sim.files.pages.plots import GREY, INK, PORT, STARBOARD
from sim.harbour.bathymetry.bottom import nearest_nodes
from sim.harbour.bathymetry.charted import assumed_depth, chart_limits, is_shown, unsurveyed_areas
from sim.harbour.geojson.features import Feature
from sim.harbour.geojson.properties import Properties
from sim.harbour.model import Harbour
from sim.harbour.structures import footprint

MAGENTA, SHOAL, _CONTOUR, _YELLOW = "#a8329b", "#cfe8d5", "#6f9fc0", "#d9b310"
_STYLES: dict[str, dict[str, Any]] = {
    "land": {"facecolor": "#f3e9c6", "edgecolor": "#9c9270", "linewidth": 0.6},
    "quay": {"facecolor": "#dcd8cc", "edgecolor": INK, "linewidth": 0.9},
    "building": {"facecolor": "#dfd2a6", "edgecolor": "none"},
    "dolphin": {"facecolor": "#566472", "edgecolor": INK, "linewidth": 0.9},
    "bridge": {"facecolor": "none", "edgecolor": GREY, "linewidth": 1.5},
    "fairway": {"facecolor": "none", "edgecolor": MAGENTA, "linewidth": 0.7, "linestyle": (0, (8, 5))},
    "anchorage": {"facecolor": "none", "edgecolor": MAGENTA, "linewidth": 0.7, "linestyle": ":"},
    "leading line": {"facecolor": "none", "edgecolor": GREY, "linewidth": 0.6, "linestyle": "-."},
}
_UNSURVEYED: dict[str, Any] = {"facecolor": "none", "edgecolor": "#c9d2da", "hatch": "//", "linewidth": 0.8}
_OFF_CHART: dict[str, Any] = {"facecolor": "#e3e7eb", "edgecolor": "none"}
_CONTOURS_M = (2, 5, 10, 15, 20, 30, 50)
_DEPTH_NODES = 300  # across the view
_MOST_VECTORS = 20_000  # corners of one layer; with more, a bitmap makes a smaller file
_MOST_MARKS, _MOST_NAMES, _LONGEST_NAME = 500, 25, 32


class ChartBounds(NamedTuple):
    """These are the edges of the area in view, in metres."""

    south: float
    west: float
    north: float
    east: float

    @property
    def width(self) -> float:
        return self.east - self.west

    @property
    def height(self) -> float:
        return self.north - self.south

    def contains(self, north: float, east: float) -> bool:
        return self.south <= north <= self.north and self.west <= east <= self.east


def bounds_around(points: Floats, margin: float) -> ChartBounds:
    """Return bounds around points given as north and east, in a shape that fits a printed page."""
    low, high = points.min(axis=0), points.max(axis=0)
    (north, east), (height, width) = (low + high) / 2, 1.1 * (high - low) + 2 * margin
    width = max(width, height / 0.8)
    height = max(height, 0.5 * width)
    return ChartBounds(north - height / 2, east - width / 2, north + height / 2, east + width / 2)


def write_name(axes: Axes, text: str, north: float, east: float, colour: str, **placing: Any) -> None:
    """Write a label beside a place on the chart."""
    # A control character would spoil the SVG, and a long name would cover the chart.
    text = "".join(filter(str.isprintable, text))
    text = text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 1] + "…"
    style: dict[str, Any] = {"xytext": (6, 4), "fontsize": 8} | placing
    name = axes.annotate(text, (east, north), textcoords="offset points", color=colour, zorder=8, **style)
    name.set(in_layout=False, clip_on=True)


def draw_shapes(axes: Axes, view: ChartBounds, shapes: Sequence[Any], **style: Any) -> None:
    """Draw polygons and lines, cut to the view and with no more detail than print can show."""
    spare = view.width / 50  # so that the cut edges fall outside
    cut = shapely.clip_by_rect(shapes, view.south - spare, view.west - spare, view.north + spare, view.east + spare)
    parts = shapely.get_parts(shapely.simplify(cut, view.width / 5000))
    dimensions = shapely.get_dimensions(parts)
    rings = shapely.get_rings(shapely.orient_polygons(parts[dimensions == 2]))
    for lines, fill in ((rings, {}), (parts[dimensions == 1], {"facecolor": "none"})):
        points, owners = shapely.get_coordinates(lines, return_index=True)
        if len(points):
            codes = np.where(np.diff(owners, prepend=-1), Path.MOVETO, Path.LINETO)
            path = Path(points[:, ::-1], codes)
            axes.add_artist(PathPatch(path, rasterized=len(points) > _MOST_VECTORS, **style | fill))


def draw_chart(axes: Axes, harbour: Harbour, view: ChartBounds, shoal_m: float) -> None:
    """Draw the harbour. Water with less than `shoal_m` below chart datum is tinted."""
    axes.set(xlim=(view.west, view.east), ylim=(view.south, view.north), aspect="equal")
    axes.set(xlabel="East, m", ylabel="North, m")
    axes.ticklabel_format(useOffset=False, style="plain")
    axes.spines[:].set_visible(True)
    if not harbour.features:
        return
    _draw_depths(axes, harbour, view, shoal_m)
    _draw_unsurveyed(axes, harbour, view)
    seen: dict[str, list[Feature]] = defaultdict(list)
    for feature in filter(is_shown, harbour.touching(shapely.box(*view))):
        seen[feature.about.kind].append(feature)
    for kind, style in _STYLES.items():
        if seen[kind]:
            draw_shapes(axes, view, [footprint(feature) for feature in seen[kind]], zorder=2, **style)
    _draw_marks(axes, seen["buoy"] + seen["beacon"], harbour.about.buoyage)


def _draw_depths(axes: Axes, harbour: Harbour, view: ChartBounds, shoal_m: float) -> None:
    bottom = harbour.waters.bottom

    def nodes(low: float, high: float, origin: float) -> Any:
        first, last = math.floor((low - origin) / bottom.finest), math.ceil((high - origin) / bottom.finest)
        step = max((last - first) // _DEPTH_NODES, 1)
        return origin + np.arange(first, last + step, step) * bottom.finest

    north, east = nodes(view.south, view.north, bottom.mesh.north), nodes(view.west, view.east, bottom.mesh.east)
    # Beyond the mesh the depth is that of its edge, as it is for the ship.
    depth, land = nearest_nodes(bottom, np.stack(np.meshgrid(north, east, indexing="ij"), axis=-1))
    # A centimetre deeper, so that a basin dredged to a contour's own depth is not speckled with it.
    depth = depth + 0.01
    if depth.min() < shoal_m:
        axes.contourf(east, north, depth, [float(depth.min()) - 1, shoal_m], colors=[SHOAL], zorder=0)
    wet = land == 0
    for area in unsurveyed_areas(harbour):  # a contour there would pass for a surveyed one
        wet &= ~shapely.intersects_xy(area.shape, north[:, None], east)
    if wet.any() and (levels := [level for level in _CONTOURS_M if depth[wet].min() < level < depth[wet].max()]):
        water = np.ma.masked_array(depth, ~wet)
        contours = axes.contour(east, north, water, levels, colors=_CONTOUR, linewidths=0.5, zorder=1)
        if sum(map(len, contours.allsegs)) <= 4 * _MOST_NAMES:
            axes.clabel(contours, fmt="%g", fontsize=7, zorder=1)


def _draw_unsurveyed(axes: Axes, harbour: Harbour, view: ChartBounds) -> None:
    if (limits := chart_limits(harbour)) is not None and not limits.covers(shapely.box(*view)):
        draw_shapes(axes, view, [shapely.box(*view) - limits], zorder=1.5, **_OFF_CHART)
        axes.fill([], [], label="Off the chart", **_OFF_CHART)
    areas = [area for area in unsurveyed_areas(harbour) if area.shape.intersects(shapely.box(*view))]
    if areas:
        draw_shapes(axes, view, [area.shape for area in areas], zorder=1, **_UNSURVEYED)
        least, most = min(map(assumed_depth, areas)), max(map(assumed_depth, areas))
        depths = f"{least:g}" if least == most else f"{least:g} to {most:g}"
        (swatch,) = axes.fill([], [], label=f"Unsurveyed, {depths} m assumed", **_UNSURVEYED)
        swatch.set_hatch("////")


def _mark_symbol(about: Properties, buoyage: str) -> tuple[str, str]:
    """Return the Matplotlib marker and the colour for a buoy or beacon."""
    if about.mark in ("port", "starboard"):
        red = (about.mark == "port") == (buoyage == "A")
        return "s" if about.mark == "port" else "^", PORT if red else STARBOARD
    return ("D", _YELLOW) if about.kind == "buoy" else ("*", MAGENTA)


def _draw_marks(axes: Axes, marks: list[Feature], buoyage: str) -> None:
    groups = defaultdict(list)
    for about, shape in marks:
        groups[_mark_symbol(about, buoyage)].append(shape)
        if about.name and len(marks) <= _MOST_NAMES:
            write_name(axes, about.name, shape.x, shape.y, "#566472", fontsize=7)
    for (marker, colour), shapes in groups.items():
        north, east = shapely.get_coordinates(shapes).T
        axes.plot(east, north, marker, color=colour, markersize=5, zorder=3, rasterized=len(marks) > _MOST_MARKS)
