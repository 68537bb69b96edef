"""The rate-of-turn dial and the rudder indicator."""

import math
from collections.abc import Callable

from controls.levers import HELM_STEP, wheel_order
from controls.steering_gear import has_twin_rudders, most_helm, rudder_on, rudder_order
from render.drawing.pen import Pen, arc, polar
from render.drawing.sides import side_colour, sided
from render.drawing.theme import LARGE, SMALL, Colour
from render.situation.situation import Situation
from sim.ship.model import Ship

_RADIUS = 92
_ROT_SWEEP, _RUDDER_SWEEP = 80, 66  # degrees of dial to either side
_OFF_SCALE = 1.04  # of the scale, where a needle meets its stop
_RUDDER_BUTTONS = (("P", -1, 96, 24), ("Both", 0, 70, 40), ("S", 1, 28, 24))
_TURN_SCALES = (30, 60, 90, 150, 300, 600, 900)  # degrees a minute
_DRIVE_TURN_SCALES = (60, 120, 300, 600, 1200, 1800)
_RUDDER_TURN, _DRIVE_TURN = 0.32, 0.8  # about her fastest turn, in radians for each length run at service speed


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


def _needle(pen: Pen, x: float, y: float, angle: float, colour: Colour, length: float = _RADIUS - 5) -> None:
    pen.fill(
        [
            polar(x, y, length, angle),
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


def fastest_turn(ship: Ship) -> int:
    """The end of her scale, in degrees a minute."""
    turn, scales = (_DRIVE_TURN, _DRIVE_TURN_SCALES) if ship.has_drives else (_RUDDER_TURN, _TURN_SCALES)
    rate = turn * math.degrees(ship.hull.service_speed / ship.hull.length) * 60
    return next((limit for limit in scales if limit >= rate), scales[-1])


def draw_rate_of_turn(pen: Pen, now: Situation) -> None:
    state, most, x, y = now.state, fastest_turn(now.world.ship), pen.w / 2, pen.h - 30

    def angle_of(rate: float) -> float:
        return _ROT_SWEEP * max(-_OFF_SCALE, min(rate / most, _OFF_SCALE))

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


def draw_rudder(pen: Pen, now: Situation, worked: int | None = None) -> None:
    """The needle trails aft like the blade itself. `worked` is the twin rudder that the mouse has, or 0 for both."""
    ship, state, palette, x, y = now.world.ship, now.state, pen.palette, pen.w / 2, 30
    most, title = round(most_helm(ship)), "HELM" if ship.has_drives and not ship.description.rudders else "RUDDER"
    twin = has_twin_rudders(ship)
    split = twin and bool(state.rudders)

    def angle_of(rudder: float) -> float:
        return 180 - _RUDDER_SWEEP * max(-_OFF_SCALE, min(rudder / most, _OFF_SCALE))

    def face(pen: Pen) -> None:
        pen.panel(title)
        _scale(pen, x, y, angle_of, most, 10 if most <= 45 else 20, 5)
        pen.text("Port" if split else "Order", 10, pen.h - 34, SMALL, palette.port if split else palette.dim)
        right, colour = ("Stbd", palette.starboard) if split else ("Actual", palette.dim)
        pen.text(right, pen.w - 10, pen.h - 34, SMALL, colour, align="right")

    def order_at(across: float, down: float) -> str:
        degrees = math.degrees(math.atan2(across * pen.w - x, max(down * pen.h - y, 1))) / _RUDDER_SWEEP * most
        notch = HELM_STEP * round(degrees / HELM_STEP)
        if twin and worked:
            return rudder_order(worked, max(-most_helm(ship), min(notch, most_helm(ship))))
        return wheel_order(notch, most)

    pen.face("rudder", face, most, title, split)
    if split:
        for side, place, align in ((-1, 10, "left"), (1, pen.w - 10, "right")):
            blade, colour = rudder_on(ship, state, side), side_colour(palette, side)
            _bug(pen, x, y, angle_of(blade.order_deg))
            _needle(pen, x, y, angle_of(blade.angle_deg), colour, _RADIUS - 5 if side < 0 else _RADIUS - 22)
            pen.text(sided(blade.angle_deg, 0, "°"), place, pen.h - 14, LARGE - 2, colour, align=align, bold=True)
    else:
        colour = side_colour(palette, state.rudder_deg, 0.5)
        pen.fill([(x, y), *arc(x, y, _RADIUS - 3, 180, angle_of(state.rudder_deg))], colour, 0.22)
        _bug(pen, x, y, angle_of(state.rudder_order_deg))
        _needle(pen, x, y, angle_of(state.rudder_deg), palette.text)
        pen.text(sided(state.rudder_order_deg, 0, "°"), 10, pen.h - 14, LARGE - 2, palette.order, bold=True)
        pen.text(sided(state.rudder_deg, 0, "°"), pen.w - 10, pen.h - 14, LARGE - 2, colour, align="right", bold=True)
    pen.hotspot((0, 0, pen.w, pen.h), order_at, drags=True)
    if twin and worked is not None:
        for label, side, from_right, width in _RUDDER_BUTTONS:
            pen.button((pen.w - from_right, 4, width, 20), label, f"rudder_side {side}", lit=side == worked)
