"""A plan of the ship shows her speeds over the ground, ahead and sideways at each end, and her thrusters and drives."""

import math

from controls.levers import thrust_order
from render.conning.drives import push_direction
from render.conning.history import MotionHistory
from render.drawing.pen import Pen, polar
from render.drawing.theme import LARGE, SMALL, TITLE, side_colour, side_text
from render.situation.situation import Situation
from sim.base.units import DEGREE_PER_MINUTE, KNOT
from sim.readings.sea import running_sea

_PULL_T_PER_KW = 0.015  # about the bollard pull of a ducted screw, for the scale only
_LONG_ARROW, _SHORT_ARROW = 44, 22
_SPREAD = 26  # from the centre line to the outermost
_LEAST_SHARE = 0.005

_HALF_BEAM = 49


def draw_motion(pen: Pen, now: Situation, history: MotionHistory) -> None:
    """Draw the plan of the ship, with her speeds, heel and thrusts."""
    state, ship, palette, middle = now.state, now.world.ship, pen.palette, pen.w / 2
    pen.layer("motion", _draw_face)
    swing = state.rot_deg_min * DEGREE_PER_MINUTE * ship.model.hull.length / 2
    for speed, y in ((state.ground_v_ms + swing, 78.0), (state.ground_v_ms - swing, pen.h - 30)):
        knots = speed / KNOT
        colour, way = side_colour(palette, knots, 0.005), 1 if knots > 0 else -1
        pen.text(f"{abs(knots):.2f}", middle, y, LARGE + 2, colour, align="centre", bold=True)
        if abs(knots) > 0.005:
            foot = middle + way * (_HALF_BEAM + 8)
            pen.fill([(foot, y - 13), (foot + way * (12 + 20 * min(abs(knots), 1)), y), (foot, y + 13)], colour)
    ahead, y = state.ground_u_ms / KNOT, pen.h / 2 + 20
    pen.text(f"{abs(ahead):.1f}", middle, y, TITLE + 2, align="centre", bold=True)
    if abs(ahead) >= 0.05:
        way = -1 if ahead > 0 else 1
        colour = palette.actual if ahead > 0 else palette.caution
        pen.fill([(middle - 14, y + way * 19), (middle, y + way * 33), (middle + 14, y + way * 19)], colour)
    pen.text(f"{state.u_ms / KNOT:+.1f}".replace("-", "−"), pen.w - 8, y + 9, SMALL, align="right")
    heel = history.held_state(state).heel_deg
    pen.text(side_text(heel, 1 if abs(heel) < 9.9 else 0), 6, y + 9, SMALL, most=46)
    if running_sea(state):
        _draw_roll_and_pitch(pen, history)
    for end, y in (("bow", 98.0), ("stern", pen.h - 104)):
        tunnels = zip(ship.model.thrusters, state.thrusters, strict=False)
        if fitted := [reading for tunnel, reading in tunnels if (tunnel.x >= 0) == (end == "bow")]:
            _draw_thruster(pen.within((14, y, pen.w - 28, 42)), end, fitted[0].order, fitted[0].actual)
    if ship.has_drives:
        _draw_thrust_arrows(pen, now)


def _draw_face(pen: Pen) -> None:
    palette, middle, y = pen.palette, pen.w / 2, pen.h / 2 + 11
    pen.panel("GROUND SPEED")
    pen.text("kn", pen.w - 10, 14, SMALL, palette.dim, align="right")
    half = [(0, 26), (16, 33), (32, 50), (44, 74), (_HALF_BEAM, 104), (_HALF_BEAM, pen.h - 30), (40, pen.h - 8)]
    outline = [(middle + x, y) for x, y in half] + [(middle - x, y) for x, y in reversed(half)]
    pen.fill(outline, palette.inset)
    pen.line(outline, palette.line, 1.5)
    pen.text("Log", pen.w - 8, y, SMALL, palette.dim, align="right")
    pen.text("Heel", 6, y, SMALL, palette.dim)


def _draw_roll_and_pitch(pen: Pen, history: MotionHistory) -> None:
    """Show her greatest roll and pitch of the last minute, to either side."""
    for label, degrees, x, align in (
        ("Roll", history.most_roll_deg, 6, "left"),
        ("Pitch", history.most_pitch_deg, pen.w - 8, "right"),
    ):
        pen.text(label, x, 34, SMALL, pen.palette.dim, align=align)
        pen.text(f"±{degrees:.1f}°", x, 51, SMALL, align=align, bold=True)


def _draw_thruster(pen: Pen, end: str, order: float, actual: float) -> None:
    palette, middle, reach = pen.palette, pen.w / 2, pen.w / 2 - 6
    pen.block((0, 0, pen.w, pen.h), palette.line, 4)
    pen.block((6, 22, pen.w - 12, 13), palette.inset)
    pen.block((middle + min(actual, 0) * reach, 22, abs(actual) * reach, 13), side_colour(palette, actual))
    pen.line([(middle + order * reach, 20), (middle + order * reach, 37)], palette.order, 3)
    pen.text(f"{end.capitalize()} thrust", 6, 11, SMALL)
    pen.text(side_text(100 * actual, 0, "%"), pen.w - 6, 11, SMALL, align="right", bold=True)
    pen.hotspot((6, 0, pen.w - 12, pen.h), lambda x, _: thrust_order(end, round(8 * x - 4) / 4), drags=True)


def _draw_thrust_arrows(pen: Pen, now: Situation) -> None:
    """Draw the thrust of each drive and screw as an arrow."""
    description, palette = now.world.ship.description, pen.palette
    screws = description.propellers or ()
    full = _PULL_T_PER_KW * description.engine.power_kw / len(screws)
    outermost = max(abs(screw.y_m) for screw in screws) or 1.0
    for screw, engine in zip(screws, now.state.engines, strict=False):
        forward = screw.x_m > 0
        # A thruster's bar has the best place at its end of the plan.
        if any((tunnel.x_m >= 0) == forward for tunnel in description.thrusters):
            y, longest = (152.0 if forward else pen.h - 52), _SHORT_ARROW
        else:
            y, longest = (128.0 if forward else pen.h - 80), _LONG_ARROW
        x, share = pen.w / 2 + _SPREAD * screw.y_m / outermost, engine.thrust_t / full
        pen.disc(x, y, 5, palette.dim if screw.steerable else palette.line)
        if abs(share) > _LEAST_SHARE:
            tip = polar(x, y, longest * math.sqrt(min(abs(share), 1)), push_direction(engine.drive_deg, share))
            pen.arrow((x, y), tip, palette.actual if share > 0 else palette.caution, 3.5)
