"""The steering instruments are the compass tape, the rate-of-turn indicator and the rudder indicator.

The last two are dials, or straight strips on a ship with drives, where the round levers need the room.
"""

import math
from collections.abc import Callable, Iterable

from controls.commands import Command, OrderText, SelectRudder
from controls.levers import HELM_STEP, wheel_order
from controls.steering_gear import has_twin_rudders, max_helm, rudder_on, rudder_order
from render.drawing.pen import Pen, arc, polar
from render.drawing.theme import HUGE, LARGE, NORMAL, SMALL, Colour, bearing_text, side_colour, side_text
from render.situation.situation import Situation
from sim.base.units import signed_degrees
from sim.readings.published import RudderReading
from sim.ship.model import Ship

_TAPE_SPAN = 50  # degrees across the tape
_TAPE_MARGIN = 132

_RADIUS = 92
_ROT_SWEEP, _RUDDER_SWEEP = 80, 66  # degrees of dial to either side
_OFF_SCALE = 1.04  # of the scale, where a needle meets its stop
_RUDDER_BUTTONS = (("P", -1, 96, 24), ("Both", 0, 70, 40), ("S", 1, 28, 24))
_TURN_SCALES = (30, 60, 90, 150, 300, 600, 900)  # degrees a minute
_DRIVE_TURN_SCALES = (60, 120, 300, 600, 1200, 1800)
_RUDDER_TURN, _DRIVE_TURN = 0.32, 0.8  # about her fastest turn, in radians for each length run at service speed

_STRIP_LEFT, _STRIP_MARGIN, _STRIP_TOP, _STRIP_HEIGHT = 104, 22, 8, 13
_WIDE_STRIP = 300  # the least width for every figure of a scale
_TURN_MARKS = (1 / 20, 1 / 4, 1)  # of the scale's end


def draw_compass(pen: Pen, now: Situation) -> None:
    """Draw the compass tape, between the course and the speed over the ground. A click on it orders a heading."""
    palette, state, middle = pen.palette, now.state, pen.w / 2
    pen.layer("compass", _draw_compass_face)
    pen.text(bearing_text(now.course_deg) if now.speed_kn > 0.1 else "–", 10, 48, LARGE + 4, bold=True)
    pen.text(f"{now.speed_kn:.1f} kn", pen.w - 10, 48, LARGE + 4, align="right", bold=True)
    pen.text(bearing_text(state.heading_deg, 1), middle, 21, HUGE, align="centre", bold=True)
    if state.steering_deg is not None:
        mode = "TRACK " if state.status and state.status.track_pilot else "STEER "
        words = (mode if pen.w > 600 else "") + bearing_text(state.steering_deg)
        pen.text(words, middle + 90, 22, colour=palette.order, bold=True)

    tape = pen.within((_TAPE_MARGIN, 42, pen.w - 2 * _TAPE_MARGIN, 32))
    per_degree, ticks = tape.w / _TAPE_SPAN, []
    for degree in range(
        math.ceil(state.heading_deg - _TAPE_SPAN / 2), math.floor(state.heading_deg + _TAPE_SPAN / 2) + 1
    ):
        x = tape.w / 2 + (degree - state.heading_deg) * per_degree
        ticks += [(x, 0.0), (x, 11.0 if degree % 5 == 0 else 5.0), (math.nan, math.nan)]
        if degree % 10 == 0 and 16 < x < tape.w - 16:
            tape.text(f"{degree % 360:03}", x, 22, SMALL, align="centre")
    tape.line(ticks, palette.dim, 1.2)
    if state.steering_deg is not None:
        turn, most = signed_degrees(state.steering_deg - state.heading_deg), 0.48 * _TAPE_SPAN
        x = tape.w / 2 + max(-most, min(turn, most)) * per_degree
        tape.fill([(x - 7, 0), (x + 7, 0), (x, 12)], palette.order)
    tape.line([(tape.w / 2, 0), (tape.w / 2, 14)], palette.actual, 3)
    tape.hotspot(
        (0, 0, tape.w, tape.h),
        lambda x, _: OrderText(f"steer {round(state.heading_deg + (x - 0.5) * _TAPE_SPAN) % 360:03}"),
    )


def _draw_compass_face(pen: Pen) -> None:
    pen.panel("COG")
    pen.text("SOG", pen.w - 10, 14, SMALL, pen.palette.dim, align="right")
    pen.text("HEADING", _TAPE_MARGIN, 14, SMALL, pen.palette.dim)
    pen.block((_TAPE_MARGIN, 42, pen.w - 2 * _TAPE_MARGIN, 32), pen.palette.inset, 3)


def draw_rate_of_turn(pen: Pen, now: Situation) -> None:
    """Draw the rate-of-turn dial."""
    state, most, x, y = now.state, _turn_scale_end(now.world.ship), pen.w / 2, pen.h - 30

    def angle_of(rate: float) -> float:
        return _ROT_SWEEP * max(-_OFF_SCALE, min(rate / most, _OFF_SCALE))

    def face(pen: Pen) -> None:
        pen.panel("RATE OF TURN")
        pen.text("°/min", pen.w - 10, 14, SMALL, pen.palette.dim, align="right")
        _draw_dial_scale(pen, x, y, angle_of, most, most // 3, most / 6)
        pen.text("PORT", 10, pen.h - 14, SMALL, pen.palette.port)
        pen.text("STBD", pen.w - 10, pen.h - 14, SMALL, pen.palette.starboard, align="right")

    pen.layer("rate of turn", face, most)
    if state.steering_deg_min is not None:
        _draw_dial_order(pen, x, y, angle_of(state.steering_deg_min))
    _draw_needle(pen, x, y, angle_of(state.rot_deg_min), pen.palette.text)
    colour = side_colour(pen.palette, state.rot_deg_min, 0.05)
    pen.text(side_text(state.rot_deg_min, 1), x, pen.h - 12, LARGE - 2, colour, align="centre", bold=True)


def draw_rudder(pen: Pen, now: Situation, worked: int | None = None) -> None:
    """Draw the rudder dial, whose needle trails aft like the blade.

    `worked` is the side of the twin rudder that the mouse works, or 0 for both.
    """
    ship, state, palette, x, y = now.world.ship, now.state, pen.palette, pen.w / 2, 30
    most, title = round(max_helm(ship)), "HELM" if ship.has_drives and not ship.description.rudders else "RUDDER"
    twin = has_twin_rudders(ship)
    split = twin and bool(state.rudders)

    def angle_of(rudder: float) -> float:
        return 180 - _RUDDER_SWEEP * max(-_OFF_SCALE, min(rudder / most, _OFF_SCALE))

    def face(pen: Pen) -> None:
        pen.panel(title)
        _draw_dial_scale(pen, x, y, angle_of, most, 10 if most <= 45 else 20, 5)
        pen.text("Port" if split else "Order", 10, pen.h - 34, SMALL, palette.port if split else palette.dim)
        right, colour = ("Stbd", palette.starboard) if split else ("Actual", palette.dim)
        pen.text(right, pen.w - 10, pen.h - 34, SMALL, colour, align="right")

    def order_at(across: float, down: float) -> Command:
        degrees = math.degrees(math.atan2(across * pen.w - x, max(down * pen.h - y, 1))) / _RUDDER_SWEEP * most
        notch = HELM_STEP * round(degrees / HELM_STEP)
        if twin and worked:
            return rudder_order(worked, max(-max_helm(ship), min(notch, max_helm(ship))))
        return wheel_order(notch, most)

    pen.layer("rudder", face, most, title, split)
    if split:
        for side, place, align in ((-1, 10, "left"), (1, pen.w - 10, "right")):
            blade, colour = rudder_on(ship, state, side), side_colour(palette, side)
            _draw_dial_order(pen, x, y, angle_of(blade.order_deg))
            _draw_needle(pen, x, y, angle_of(blade.angle_deg), colour, _RADIUS - 5 if side < 0 else _RADIUS - 22)
            pen.text(side_text(blade.angle_deg, 0, "°"), place, pen.h - 14, LARGE - 2, colour, align=align, bold=True)
    else:
        colour = side_colour(palette, state.rudder_deg, 0.5)
        pen.fill([(x, y), *arc(x, y, _RADIUS - 3, 180, angle_of(state.rudder_deg))], colour, 0.22)
        _draw_dial_order(pen, x, y, angle_of(state.rudder_order_deg))
        _draw_needle(pen, x, y, angle_of(state.rudder_deg), palette.text)
        pen.text(side_text(state.rudder_order_deg, 0, "°"), 10, pen.h - 14, LARGE - 2, palette.order, bold=True)
        actual = side_text(state.rudder_deg, 0, "°")
        pen.text(actual, pen.w - 10, pen.h - 14, LARGE - 2, colour, align="right", bold=True)
    pen.hotspot((0, 0, pen.w, pen.h), order_at, drags=True)
    if twin and worked is not None:
        for label, side, from_right, width in _RUDDER_BUTTONS:
            pen.button((pen.w - from_right, 4, width, 20), label, SelectRudder(side), lit=side == worked)


def _turn_scale_end(ship: Ship) -> int:
    """Return the end of her rate-of-turn scale, in degrees a minute."""
    turn, scales = (_DRIVE_TURN, _DRIVE_TURN_SCALES) if ship.has_drives else (_RUDDER_TURN, _TURN_SCALES)
    rate = turn * math.degrees(ship.hull.service_speed / ship.hull.length) * 60
    return next((limit for limit in scales if limit >= rate), scales[-1])


def _draw_dial_scale(
    pen: Pen, x: float, y: float, angle_of: Callable[[float], float], most: int, step: int, minor: float
) -> None:
    palette = pen.palette
    for end, colour in ((-most, palette.port), (most, palette.starboard)):
        pen.line(arc(x, y, _RADIUS, angle_of(0), angle_of(end)), colour, 4)
    for index in range(-int(most / minor), int(most / minor) + 1):
        value = index * minor
        angle, labelled = angle_of(value), value % step == 0
        inner = _RADIUS - (12 if labelled else 7)
        pen.line([polar(x, y, _RADIUS - 3, angle), polar(x, y, inner, angle)], palette.text, 1.3)
        if labelled:
            pen.text(f"{abs(value):g}", *polar(x, y, _RADIUS + 14, angle), SMALL, align="centre")


def _draw_needle(pen: Pen, x: float, y: float, angle: float, colour: Colour, length: float = _RADIUS - 5) -> None:
    tip, tail = polar(x, y, length, angle), polar(x, y, -10, angle)
    pen.fill([tip, polar(x, y, 4, angle + 90), tail, polar(x, y, 4, angle - 90)], colour)
    pen.disc(x, y, 6, pen.palette.dim)


def _draw_dial_order(pen: Pen, x: float, y: float, angle: float) -> None:
    base = [polar(x, y, _RADIUS - 18, angle + offset) for offset in (-6, 6)]
    pen.fill([polar(x, y, _RADIUS - 2, angle), *base], pen.palette.order)


def draw_turn_strip(pen: Pen, now: Situation) -> None:
    """Draw the rate-of-turn strip. Its scale is wider near zero, since she both holds a course and spins round."""
    state, most = now.state, _turn_scale_end(now.world.ship)

    def share_of(rate: float) -> float:
        return math.copysign(math.sqrt(abs(rate) / most), rate)

    marks = [most * share for share in (_TURN_MARKS if pen.w > _WIDE_STRIP else (1,))]
    pen.layer("turn strip", lambda pen: _draw_strip_face(pen, "TURN °/min", marks, share_of), most)
    _draw_strip_bar(pen, share_of(state.rot_deg_min))
    if state.steering_deg_min is not None:
        _draw_strip_order(pen, share_of(state.steering_deg_min))
    figure = side_text(state.rot_deg_min, 1 if abs(state.rot_deg_min) < 100 else 0)
    pen.text(figure, 10, 30, NORMAL + 2, side_colour(pen.palette, state.rot_deg_min, 0.05), bold=True)


def draw_helm_strip(pen: Pen, now: Situation) -> None:
    """Draw the helm or the rudder as a strip."""
    ship, state = now.world.ship, now.state
    most, rudders = max_helm(ship), ship.description.rudders
    marks = range(10, int(most) + 1, 10 if most <= 45 else 20) if pen.w > _WIDE_STRIP else (most,)
    title = "RUDDER" if rudders else "HELM"
    pen.layer("helm strip", lambda pen: _draw_strip_face(pen, title, marks, lambda angle: angle / most), most, title)
    if rudders or _any_drive_follows_helm(now):
        for blade in state.rudders or (RudderReading(state.rudder_deg, state.rudder_order_deg),):
            _draw_strip_bar(pen, blade.angle_deg / most)
            _draw_strip_order(pen, blade.order_deg / most)
        figure = "Split" if state.rudders else side_text(state.rudder_order_deg, 0, "°")
        pen.text(figure, 10, 30, NORMAL + 2, pen.palette.order, bold=True)
    else:
        pen.text("On levers", 10, 30, NORMAL, pen.palette.dim)

    def order_at(across: float, _: float) -> Command:
        degrees = most * (2 * across - 1)
        return wheel_order(degrees if abs(degrees) == most else HELM_STEP * round(degrees / HELM_STEP), most)

    pen.hotspot((_STRIP_LEFT, 0, _strip_x(pen, 1) - _STRIP_LEFT, pen.h), order_at, drags=True)


def _any_drive_follows_helm(now: Situation) -> bool:
    """Guess whether any drive follows the helm. With all of them on their levers, the helm is left amidships."""
    state = now.state
    if state.steering_deg is not None or state.steering_deg_min is not None or state.rudder_order_deg:
        return True
    return not any(engine.drive_order_deg for engine in state.engines)


def _strip_x(pen: Pen, share: float) -> float:
    return _STRIP_LEFT + (pen.w - _STRIP_LEFT - _STRIP_MARGIN) * (1 + max(-1, min(share, 1))) / 2


def _draw_strip_face(pen: Pen, title: str, marks: Iterable[float], share_of: Callable[[float], float]) -> None:
    palette, foot = pen.palette, _STRIP_TOP + _STRIP_HEIGHT
    pen.panel()
    pen.text(title, 10, 12, SMALL, palette.dim)
    pen.block((_STRIP_LEFT, _STRIP_TOP, _strip_x(pen, 1) - _STRIP_LEFT, _STRIP_HEIGHT), palette.inset)
    for end, colour in ((-1, palette.port), (1, palette.starboard)):
        pen.line([(_strip_x(pen, 0), foot), (_strip_x(pen, end), foot)], colour, 2)
    for value in {sign * mark for mark in (0, *marks) for sign in (-1, 1)}:
        x = _strip_x(pen, share_of(value))
        pen.line([(x, foot), (x, foot + 5)], palette.text, 1.3)
        pen.text(f"{abs(value):g}", x, pen.h - 9, SMALL, align="centre")


def _draw_strip_bar(pen: Pen, share: float) -> None:
    middle, x = _strip_x(pen, 0), _strip_x(pen, share)
    pen.block((min(middle, x), _STRIP_TOP + 1, abs(x - middle), _STRIP_HEIGHT - 3), side_colour(pen.palette, share))
    pen.line([(x, _STRIP_TOP), (x, _STRIP_TOP + _STRIP_HEIGHT)], pen.palette.text, 2)


def _draw_strip_order(pen: Pen, share: float) -> None:
    x = _strip_x(pen, share)
    pen.fill([(x - 6, _STRIP_TOP - 6), (x + 6, _STRIP_TOP - 6), (x, _STRIP_TOP + 5)], pen.palette.order)
