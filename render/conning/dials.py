"""The rate-of-turn dial and the rudder indicator."""

import math
from collections.abc import Callable

from controls.levers import wheel_order
from render.conning.sides import side_colour, sided
from render.drawing.pen import Pen, arc, polar
from render.drawing.theme import LARGE, SMALL, Colour
from render.situation import Situation

_RADIUS = 92
_ROT_SWEEP, _RUDDER_SWEEP = 80, 66  # degrees of dial to either side


def _scale(
    pen: Pen, x: float, y: float, angle_of: Callable[[float], float], most: int, step: int, minor: float
) -> None:
    palette = pen.palette
    for end, colour in ((-most, palette.port), (most, palette.starboard)):
        pen.line(arc(x, y, _RADIUS, angle_of(0), angle_of(end)), colour, 4)
    for index in range(-int(most / minor), int(most / minor) + 1):
        value = index * minor
        angle, labelled = angle_of(value), value % step == 0
        pen.line(
            [polar(x, y, _RADIUS - 3, angle), polar(x, y, _RADIUS - (12 if labelled else 7), angle)], palette.text, 1.3
        )
        if labelled:
            pen.text(f"{abs(value):g}", *polar(x, y, _RADIUS + 14, angle), SMALL, align="centre")


def _needle(pen: Pen, x: float, y: float, angle: float, colour: Colour) -> None:
    pen.fill(
        [
            polar(x, y, _RADIUS - 5, angle),
            polar(x, y, 4, angle + 90),
            polar(x, y, -10, angle),
            polar(x, y, 4, angle - 90),
        ],
        colour,
    )
    pen.disc(x, y, 6, pen.palette.dim)


def _bug(pen: Pen, x: float, y: float, angle: float) -> None:
    pen.fill(
        [polar(x, y, _RADIUS - 2, angle), polar(x, y, _RADIUS - 18, angle - 6), polar(x, y, _RADIUS - 18, angle + 6)],
        pen.palette.order,
    )


def draw_rate_of_turn(pen: Pen, now: Situation) -> None:
    hull, state, x, y = now.world.ship.model.hull, now.state, pen.w / 2, pen.h - 30
    hard_over = 0.4 * math.degrees(hull.service_speed / hull.length) * 60
    most = next((limit for limit in (30, 60, 90, 150, 300, 600) if limit >= hard_over * 0.8), 900)

    def angle_of(rate: float) -> float:
        return _ROT_SWEEP * max(-1.04, min(rate / most, 1.04))

    def face(pen: Pen) -> None:
        pen.panel("RATE OF TURN")
        pen.text("°/min", pen.w - 10, 14, SMALL, pen.palette.dim, align="right")
        _scale(pen, x, y, angle_of, most, most // 3, most / 6)
        pen.text("PORT", 10, pen.h - 14, SMALL, pen.palette.port)
        pen.text("STBD", pen.w - 10, pen.h - 14, SMALL, pen.palette.starboard, align="right")

    pen.face("rate of turn", face, most)
    if state.steering_deg_min is not None:
        _bug(pen, x, y, angle_of(state.steering_deg_min))
    _needle(pen, x, y, angle_of(state.rot_deg_min), pen.palette.text)
    colour = side_colour(pen.palette, state.rot_deg_min, 0.05)
    pen.text(sided(state.rot_deg_min, 1), x, pen.h - 12, LARGE - 2, colour, align="centre", bold=True)


def draw_rudder(pen: Pen, now: Situation) -> None:
    """The needle trails aft like the blade itself."""
    state, palette, x, y = now.state, pen.palette, pen.w / 2, 30
    most = round(max((rudder.max_deg for rudder in now.world.ship.description.rudders or ()), default=35))

    def angle_of(rudder: float) -> float:
        return 180 - _RUDDER_SWEEP * rudder / most

    def face(pen: Pen) -> None:
        pen.panel("RUDDER")
        _scale(pen, x, y, angle_of, most, 10 if most <= 45 else 20, 5)
        pen.text("Order", 10, pen.h - 34, SMALL, palette.dim)
        pen.text("Actual", pen.w - 10, pen.h - 34, SMALL, palette.dim, align="right")

    def order_at(across: float, down: float) -> str:
        degrees = math.degrees(math.atan2(across * pen.w - x, max(down * pen.h - y, 1))) / _RUDDER_SWEEP * most
        return wheel_order(5 * round(degrees / 5), most)

    pen.face("rudder", face, most)
    colour = side_colour(palette, state.rudder_deg, 0.5)
    pen.fill([(x, y), *arc(x, y, _RADIUS - 3, 180, angle_of(state.rudder_deg))], colour, 0.22)
    _bug(pen, x, y, angle_of(state.rudder_order_deg))
    _needle(pen, x, y, angle_of(state.rudder_deg), palette.text)
    pen.text(sided(state.rudder_order_deg, 0, "°"), 10, pen.h - 14, LARGE - 2, palette.order, bold=True)
    pen.text(sided(state.rudder_deg, 0, "°"), pen.w - 10, pen.h - 14, LARGE - 2, colour, align="right", bold=True)
    pen.hotspot((0, 0, pen.w, pen.h), order_at, drags=True)
