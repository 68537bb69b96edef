"""This module draws the pick report: what the chart holds at a place, and the water that she would have there."""

import functools
import math

import shapely

from controls.commands import ButtonAction
from render.chart.frame import ChartFrame, position_text
from render.chart.labels import EDGE, CardLine, card_height, draw_card, wrap_card_lines
from render.situation.situation import Situation
from sim.base.units import DEEP, KNOT, compass_degrees
from sim.files.schema import is_given
from sim.geo import formatting
from sim.harbour.aids.lights import read_sectors
from sim.harbour.aids.marks import MARK_KINDS, shape_of
from sim.harbour.bathymetry.charted import is_shown, is_unsurveyed
from sim.harbour.geojson.features import Feature
from sim.harbour.geojson.properties import Properties
from sim.harbour.model import Harbour
from sim.harbour.structures import bridge_clearance
from sim.navigation.dangers import deepest_draught, open_water_squat
from sim.navigation.passage import USUAL_MARGIN

_REACH = 14  # units of the picture, which takes in a mark's whole symbol
_WIDTH, _TOP, _FOOT = 290, 36, 72
_MOST_FEATURES = 4
_UNREPORTED = ("harbour", "sounding", "contour", "bollard", "fender")


@functools.lru_cache(maxsize=1)
def _features_and_depth(
    harbour: Harbour, place: tuple[float, float], reach: float
) -> tuple[list[Feature], float | None]:
    """Return the features near a place (points, then lines, then areas), and its depth unless it is land."""
    point = shapely.Point(place)
    near = [f for f in harbour.touching(point.buffer(reach)) if f.about.hazard or f.about.kind not in _UNREPORTED]
    near = [f for f in near if is_shown(f) and not f.about.unsurveyed]
    near = [f for f in near if not f.shape.area or f.about.hazard or f.shape.intersects(point)]
    near.sort(key=lambda f: (shapely.get_dimensions(f.shape), f.shape.distance(point), f.shape.area))
    return near[:_MOST_FEATURES], None if harbour.is_land(*place) else harbour.depth_at(*place)


@functools.lru_cache(maxsize=1)
def _is_assumed(harbour: Harbour, place: tuple[float, float]) -> bool:
    return is_unsurveyed(harbour, *place)


def _title(about: Properties) -> str:
    kind = about.hazard or {"depth": "depth area", "label": ""}.get(about.kind, about.kind)
    kind = f"{MARK_KINDS[about.mark].title} {kind}" if about.mark else kind
    return ": ".join(filter(None, (about.name, kind))) if about.name else kind.capitalize()


def _feature_facts(feature: Feature, now: Situation) -> list[str]:
    (about, shape), facts = feature, []
    body = shape_of(about) if about.kind == "buoy" else ""
    looks = [about.colour, body, f"{about.topmark} topmark" if about.topmark else ""]
    if any(looks):
        facts.append(", ".join(filter(None, looks)).capitalize())
    if about.light:
        facts.append(f"Light {about.light}")
    facts += [
        f"{sector.colour} from {formatting.course(sector.start)} to {formatting.course(sector.start + sector.width)}"
        for sector in read_sectors(about.light, about.light_sectors)[0]
        if sector.width < 360
    ]
    if about.racon:
        facts.append(f"Racon ({about.racon})")
    if is_given(about.depth_m):
        facts.append(f"Depth {about.depth_m:g} m")
    elif is_given(about.min_depth_m):
        most = f"to {about.max_depth_m:g} m" if is_given(about.max_depth_m) else "m or more"
        facts.append(f"Depth {about.min_depth_m:g} {most}")
    elif about.hazard:
        facts.append("Depth unknown")
    if about.seabed:
        facts.append(f"Bottom {about.seabed}")
    if is_given(about.height_m):
        facts.append(f"Height {about.height_m:g} m")
    if about.kind in ("berth", "leading line"):
        (north, east), (to_north, to_east) = shape.coords[0][:2], shape.coords[-1][:2]
        way = compass_degrees(math.atan2(to_east - east, to_north - north))
        lying = f"{formatting.course(way)}–{formatting.course(way + 180)}"
        facts.append(f"{formatting.distance(shape.length)} long, lying {lying}")
    if about.kind == "berth":
        facts.append(f"Land at {about.good_speed_ms:.2f} m/s; damage from {about.damaging_speed_ms:.2f}")
    if about.kind == "bridge":
        headroom = bridge_clearance(about) - now.state.tide_m
        facts.append(f"Headroom now {headroom:.1f} m; she stands {now.world.ship.model.hull.air_draught:.1f}")
    if about.kind == "current":
        when = " at half flood" if about.tidal else ""
        facts.append(f"{about.current_kn:g} kn to {formatting.course(about.to_deg)}{when}")
    return facts


def pick_report(frame: ChartFrame, now: Situation, place: tuple[float, float]) -> list[CardLine]:
    harbour, ship, palette, tide = now.world.harbour, now.world.ship, frame.pen.palette, now.state.tide_m
    features, depth = _features_and_depth(harbour, place, _REACH / frame.per_metre)
    lines = [(position_text(harbour.projection, *place), palette.dim)]
    if depth is not None and depth >= DEEP:
        lines.append(("Deep water", palette.text))
    elif depth is not None:
        depth = min([depth, *(f.about.depth_m for f in features if f.about.hazard and is_given(f.about.depth_m))])
        knots, draught = round(abs(now.state.u_ms) / KNOT, 1), deepest_draught(ship)
        squat = open_water_squat(ship, knots * KNOT, depth + tide)
        clearance = depth + tide - draught - squat
        charted = f"Charted {depth:.1f} m" if depth >= 0 else f"Dries {-depth:.1f} m"
        verdict = f"Under her keel {clearance:.1f} m" if clearance >= 0 else f"Too shallow by {-clearance:.1f} m"
        colour = palette.good if clearance >= USUAL_MARGIN * draught else palette.alarm
        if _is_assumed(harbour, place):
            lines.append(("Unsurveyed: the depth is only assumed", palette.caution))
            charted, colour = f"Assumed {depth:.1f} m", palette.caution if colour == palette.good else colour
        lines += [
            (f"{charted}, tide {tide:+.1f} m", palette.text),
            (f"Draught {draught:.1f} m, squat {squat:.1f} at {knots:.1f} kn", palette.text),
            (verdict, colour),
        ]
    for feature in features:
        lines.append((_title(feature.about), palette.order))
        if facts := _feature_facts(feature, now):
            lines.append((". ".join(facts), palette.text))
    return lines


def draw_pick(frame: ChartFrame, now: Situation, place: tuple[float, float]) -> None:
    """Draw the report at the right, above or below the place so as not to hide it."""
    pen, (x, y) = frame.pen, frame.at(*place)
    lines = wrap_card_lines(pen, pick_report(frame, now, place), _WIDTH)
    while lines and card_height(len(lines)) > pen.h - _TOP - _FOOT:
        lines.pop()
    left, height = pen.w - _WIDTH - EDGE, card_height(len(lines))
    top = pen.h - _FOOT - height if x > left - _REACH and y < _TOP + height + _REACH else _TOP
    pen.circle(x, y, 9, pen.palette.predicted, 2)
    draw_card(pen, left, top, _WIDTH, lines, ButtonAction.CLOSE_PICK)
