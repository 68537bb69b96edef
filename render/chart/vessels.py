"""This module draws own ship and her past track, the other vessels, and the work of the tugs.

A hull is drawn by passing its transform to the pen, which is far quicker than transforming its points first.

For teaching, it also draws the forces that the integrator used, the pivot point, and her lee.
"""

import bisect
import math

import numpy as np

from render.chart.frame import ChartFrame, join_paths
from render.chart.labels import ChartLabels
from render.drawing.paths import Affine
from render.drawing.pen import polar
from render.situation.others import OtherVessel, force_to_deg, lead_of, other_vessels, staple_of
from render.situation.situation import Situation
from sim.base.kernel import Floats
from sim.base.units import DEGREE_PER_MINUTE, GRAVITY, TONNE_FORCE
from sim.geo.frames import ship_to_earth, vector
from sim.readings.published import State, TugReading

HullPose = tuple[float, float, float]
"""A pose is north, east and heading in degrees."""

_closed_outlines: dict[int, tuple[Floats, Floats]] = {}
_MOST_CLOSED_OUTLINES = 256
VECTOR_S = 180
STRAINED = 0.55  # of the load that parts a line
_SMALLEST_HULL = 12  # units of the picture, to which a shorter vessel is enlarged
_SHORTEST_ARROW, _FULL_ARROW = 12, 44  # the first for no force, and that much more for her bollard pull
_LEAST_LOAD = 0.5  # tonnes
_NAME_GAP = 6
VECTOR_MINUTES = 3
_PAST_OUTLINES, _OUTLINE_EVERY = 6, 12  # fixes come every five seconds
_MOST_FIXES = 1500

_FULL_WIND_ARROW, _ARROW_CLEARANCE = 34.0, 3.0  # the length of the whole wind's arrow, and its distance from her side
_LABEL_OFFSET = 10.0  # to leeward, since to windward stands what gives the lee
_LEAST_ARROW_GAP = 7.0  # between arrows
_SHORTEST_HEAD = 9.0
_LEE_THRESHOLD = 0.9  # of the wind's speed
_LONGEST_ARROW = 90.0
_SLOWEST_SWING = 0.3  # °/min; below it the pivot point is anywhere


def hull_affine(frame: ChartFrame, fix: HullPose, grown: float = 1.0) -> Affine:
    """Return the transform from a vessel's own x and y to pixels."""
    (a, b, c, d, e, f), (north, east, heading_deg) = frame.affine, fix
    cosine, sine = grown * math.cos(math.radians(heading_deg)), grown * math.sin(math.radians(heading_deg))
    return (
        a * cosine + b * sine, b * cosine - a * sine, a * north + b * east + c,
        d * cosine + e * sine, e * cosine - d * sine, d * north + e * east + f,
    )  # fmt: skip


def ship_point(frame: ChartFrame, state: State, x: float, y: float = 0.0) -> tuple[float, float]:
    """Return where a point aboard own ship is on the picture."""
    return frame.at(*ship_to_earth(np.array([x, y]), state.north_m, state.east_m, state.heading_deg).tolist())


def hull_bounds(frame: ChartFrame, fix: HullPose, length: float, beam: float) -> tuple[float, float, float, float]:
    """Return the left, top, width and height of a hull on the picture."""
    (x, y), turn = frame.at(fix[0], fix[1]), math.radians(fix[2] - frame.up_deg)
    upright, level = abs(math.cos(turn)) * frame.per_metre, abs(math.sin(turn)) * frame.per_metre
    width, height = length * level + beam * upright, length * upright + beam * level
    return x - width / 2, y - height / 2, width, height


def closed_outline(outline: Floats) -> Floats:
    """Return an outline with its first point repeated at its end."""
    if id(outline) not in _closed_outlines:
        if len(_closed_outlines) > _MOST_CLOSED_OUTLINES:
            _closed_outlines.clear()
        # The outline itself is held too, so that its id cannot be reused.
        _closed_outlines[id(outline)] = outline, np.vstack([outline, outline[:1]])
    return _closed_outlines[id(outline)][1]


def draw_vessels(frame: ChartFrame, others: list[OtherVessel]) -> None:
    pen, palette = frame.pen, frame.pen.palette
    for other in others:
        colour, grown = palette.predicted if other.tug else palette.traffic, _SMALLEST_HULL / frame.per_metre
        outline = closed_outline(other.geometry.outline)
        affine = hull_affine(frame, other.fix, max(1.0, grown / other.geometry.length))
        pen.fill(outline, colour, 0.85, affine)
        pen.line(outline, palette.ink, 0.8, frame=affine)
        # A tug on her line goes with the ship, and a vector would hide her arrow.
        if other.velocity and not (other.tug and other.tug.fast):
            pen.line(vector_of(other), colour, 1.3, dash=6, frame=frame.affine)


def vector_of(other: OtherVessel) -> list[tuple[float, float]]:
    run = VECTOR_S * other.velocity
    return [(other.north_m, other.east_m), (other.north_m + run.real, other.east_m + run.imag)]


def label_vessels(frame: ChartFrame, others: list[OtherVessel], labels: ChartLabels) -> None:
    palette, gaps = frame.pen.palette, 2 * _NAME_GAP / frame.per_metre
    for other in others:
        left, top, width, height = hull_bounds(
            frame, other.fix, other.geometry.length + gaps, other.geometry.beam + gaps
        )
        right, bottom = left + width, top + height
        if right < 0 or bottom < 0 or left > frame.pen.w or top > frame.pen.h:
            continue
        (x, y), colour = frame.at(other.north_m, other.east_m), palette.predicted if other.tug else palette.traffic
        places = [(right, y, "left"), (left, y, "right"), (x, top - 5, "centre"), (x, bottom + 5, "centre")]
        for at_x, at_y, align in places[2:] + places[:2] if other.tug else places:
            if labels.put(other.name, at_x, at_y, colour, align):
                break


def vessels_near(frame: ChartFrame, now: Situation) -> list[OtherVessel]:
    return [
        other
        for other in other_vessels(now)
        if (other.ais or now.sees_all)
        and math.dist(other.fix[:2], (frame.north, frame.east))
        < frame.reach + other.geometry.length + VECTOR_S * abs(other.velocity)
    ]


def draw_towage(frame: ChartFrame, now: Situation, labels: ChartLabels) -> None:
    pen = frame.pen
    for listed, tug in zip(now.world.setting.tugs, now.state.tugs, strict=False):
        if tug.fast:
            colour = pen.palette.alarm if tug.strain > STRAINED else pen.palette.ink
            is_slack = tug.load_t < _LEAST_LOAD or tug.order < 0
            line = [lead_of(now, tug), staple_of(tug)]
            pen.line(line, colour, 1.2 + 3 * tug.strain, dash=3 if is_slack else 0, frame=frame.affine)
        if "forces" not in now.withheld:
            _draw_tug_force(frame, tug, listed.bollard_pull_t, labels)


def _draw_tug_force(frame: ChartFrame, tug: TugReading, bollard_pull_t: float, labels: ChartLabels) -> None:
    """Draw from a tug a broad pale arrow for the force ordered, and on it a fine one for the force that she gives."""
    pen, start = frame.pen, frame.at(tug.north_m, tug.east_m)
    if tug.vessel and tug.order:
        way, length = tug.order_to_deg - frame.up_deg, _SHORTEST_ARROW + _FULL_ARROW * abs(tug.order)
        neck = polar(*start, length - 8, way)
        pen.line([start, neck], pen.palette.order, 8, 0.7)
        head = [polar(*start, length + 5, way), polar(*neck, 10, way + 90), polar(*neck, 10, way - 90)]
        pen.fill(head, pen.palette.order, 0.7)
    if tug.load_t >= _LEAST_LOAD:
        way = force_to_deg(tug) - frame.up_deg
        end = polar(*start, _SHORTEST_ARROW + _FULL_ARROW * min(tug.load_t / bollard_pull_t, 2), way)
        pen.arrow(start, end, pen.palette.ink, 1.8)
        x, y = polar(*end, 9, way)
        align = "left" if x >= start[0] else "right"
        labels.put(f"{tug.load_t:.0f} t", x, y, pen.palette.ink, align, over=True)


class PastTrack:
    """This draws where she has been. Its paths are made again only when there is a new fix."""

    def __init__(self) -> None:
        self._made_for: object = None
        self._line = self._outlines = join_paths([])

    def draw(self, frame: ChartFrame, now: Situation) -> None:
        pen, state, track = frame.pen, now.state, now.track
        count = bisect.bisect_right(track, state.t_s, key=lambda fix: fix[0])
        if (latest := (count, track[count - 1] if count else None)) != self._made_for:
            self._made_for, outline = latest, closed_outline(now.world.ship.outline)
            self._line = np.array([*(fix[1:3] for fix in track[: count : count // _MOST_FIXES + 1]), (0.0, 0.0)])
            earlier = [track[index] for index in range(0, count, _OUTLINE_EVERY)[-_PAST_OUTLINES:]]
            self._outlines = join_paths([ship_to_earth(outline, *fix[1:]) for fix in earlier])
        self._line[-1] = state.north_m, state.east_m
        pen.line(self._line, pen.palette.own_ship, 1.3, 0.8, frame=frame.affine)
        pen.line(self._outlines, pen.palette.own_ship, 1, 0.3, frame=frame.affine)


def draw_own_ship(frame: ChartFrame, now: Situation) -> None:
    pen, palette, state, ship = frame.pen, frame.pen.palette, now.state, now.world.ship
    affine, hull = hull_affine(frame, (state.north_m, state.east_m, state.heading_deg)), closed_outline(ship.outline)
    pen.line([(0, 0), (2 * frame.reach, 0)], palette.ink, 0.8, 0.6, frame=affine)
    pen.fill(hull, palette.own_ship, frame=affine)
    pen.line(hull, palette.ink, 1, frame=affine)
    bridge, half = ship.description.hull.bridge_x_m, ship.description.hull.beam_m / 2
    pen.line([(bridge, -half), (bridge, half)], palette.depths[-1], 2, frame=affine)
    start = frame.at(state.north_m, state.east_m)
    if ship.description.hull.length_m * frame.per_metre < 14:
        pen.circle(*start, 7, palette.ink, 1.5)
    minute = 60 * complex(state.ground_u_ms, state.ground_v_ms) * vector(1.0, state.heading_deg)
    marks = [
        frame.at(state.north_m + count * minute.real, state.east_m + count * minute.imag)
        for count in range(1, VECTOR_MINUTES + 1)
    ]
    if math.dist(start, marks[-1]) > 8:
        pen.arrow(start, marks[-1], palette.vector, 1.6)
        for mark in marks[:-1]:
            pen.disc(*mark, 2.4, palette.vector)


def draw_forces(frame: ChartFrame, now: Situation, labels: ChartLabels) -> None:
    pen, state, hull = frame.pen, now.state, now.world.ship.model.hull
    palette, usual = pen.palette, 1e-3 * hull.mass * GRAVITY
    colours = {"rudder": palette.port, "propeller": palette.vector, "wind": palette.traffic, "bank": palette.magenta}
    colours |= {"sail": palette.vector, "ship": palette.alarm, "waves": palette.ink}
    # The hull's force only reacts to the others, and attending tugs have arrows of their own.
    unshown = ("hull", "tug") if now.tugs_at_call else ("hull",)

    draw_lee(frame, now, labels)
    arrows = [
        ("tow" if name == "tug" else name, x, surge, sway)
        for name, load in state.loads.items()
        if name not in unshown
        for x, surge, sway in _load_as_arrows(name, load, hull.length)
    ]
    for name, x, surge, sway in arrows:
        if (size := math.hypot(surge, sway)) < 0.02 * usual:
            continue
        way = math.radians(state.heading_deg - frame.up_deg) + math.atan2(sway, surge)
        start, length = ship_point(frame, state, x), min(22 + 38 * math.sqrt(size / usual), _LONGEST_ARROW)
        end = (start[0] + length * math.sin(way), start[1] - length * math.cos(way))
        colour, decimals = colours.get(name, palette.predicted), 0 if size > 10 * TONNE_FORCE else 1
        pen.arrow(start, end, colour, 2.6)
        gap, align = (6, "left") if end[0] >= start[0] else (-6, "right")
        labels.put(f"{name} {size / TONNE_FORCE:.{decimals}f} t", end[0] + gap, end[1], colour, align, over=True)
    if abs(state.rot_deg_min) > _SLOWEST_SWING:
        pivot = -state.v_ms / (state.rot_deg_min * DEGREE_PER_MINUTE)
        if abs(pivot) < hull.length:
            pen.disc(*ship_point(frame, state, pivot), 6, palette.ink)
            pen.disc(*ship_point(frame, state, pivot), 4, palette.order)


def _load_as_arrows(name: str, load: tuple[float, float, float], length: float) -> list[tuple[float, float, float]]:
    """Return x, surge and sway of one arrow that gives a load's moment, or of one at each end for a couple."""
    surge, sway, yaw = load
    if name == "propeller":
        return [(-0.48 * length, surge, sway)]
    if abs(yaw) <= 0.55 * length * abs(sway) or abs(yaw) < 0.02 * length * abs(surge):
        return [(max(-length / 2, min(yaw / (sway or math.inf), length / 2)), surge, sway)]
    return [(end * 0.4 * length, surge / 2, sway / 2 + end * yaw / (0.8 * length)) for end in (1, -1)]


def draw_lee(frame: ChartFrame, now: Situation, labels: ChartLabels) -> None:
    """Draw where the wind reaches her while she has a lee, as arrows that fill their share of a faint line."""
    pen, state, ship = frame.pen, now.state, now.world.ship
    shares, length = state.wind_shares, ship.model.windage.length
    if not shares or min(shares) > _LEE_THRESHOLD:
        return
    colour = pen.palette.vector  # the wind's own is that of the traffic, which may be what gives the lee
    whence = state.mean_wind_from_deg
    side = math.copysign(ship.model.hull.beam / 2, math.sin(math.radians(whence - state.heading_deg)))
    way = math.radians(whence - frame.up_deg)
    windward = np.array([math.sin(way), -math.cos(way)])
    count = min(len(shares), max(int(length * frame.per_metre / _LEAST_ARROW_GAP), 2))
    for stations in np.array_split(np.arange(len(shares)), count):
        x, share = ((stations.mean() + 0.5) / len(shares) - 0.5) * length, float(np.take(shares, stations).mean())
        tip = np.array(ship_point(frame, state, x, side)) + _ARROW_CLEARANCE * windward
        tail = tip + _FULL_WIND_ARROW * share * windward
        pen.line([tip, tip + _FULL_WIND_ARROW * windward], colour, 1, 0.35)
        if _FULL_WIND_ARROW * share > _SHORTEST_HEAD:
            pen.arrow(tail.tolist(), tip.tolist(), colour, 1.5)
        else:
            pen.line([tail, tip], colour, 1.5)
        if stations[0] == 0 or stations[-1] == len(shares) - 1:
            left, top = (tip - (2 * abs(side) * frame.per_metre + _LABEL_OFFSET) * windward).tolist()
            labels.put(f"{share:.0%} wind", left, top, colour, "right" if windward[0] > 0 else "left", over=True)
