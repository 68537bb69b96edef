"""Rate of turn and helm as straight scales, which leave room for the round levers."""

import math
from collections.abc import Callable, Iterable

from controls.levers import HELM_STEP, wheel_order
from controls.steering_gear import most_helm
from render.conning.dials import fastest_turn
from render.drawing.pen import Pen
from render.drawing.sides import side_colour, sided
from render.drawing.theme import NORMAL, SMALL
from render.situation.situation import Situation
from sim.readings.published import RudderState

_LEFT, _RIGHT_MARGIN, _TOP, _DEPTH = 104, 22, 8, 13
_ROOMY = 300  # the least width for every figure of a scale
_TURN_MARKS = (1 / 20, 1 / 4, 1)  # of the scale's end


def _x_of(pen: Pen, share: float) -> float:
    return _LEFT + (pen.w - _LEFT - _RIGHT_MARGIN) * (1 + max(-1, min(share, 1))) / 2


def _face(pen: Pen, title: str, marks: Iterable[float], share_of: Callable[[float], float]) -> None:
    palette = pen.palette
    pen.panel()
    pen.text(title, 10, 12, SMALL, palette.dim)
    pen.block((_LEFT, _TOP, _x_of(pen, 1) - _LEFT, _DEPTH), palette.well)
    for end, colour in ((-1, palette.port), (1, palette.starboard)):
        pen.line([(_x_of(pen, 0), _TOP + _DEPTH), (_x_of(pen, end), _TOP + _DEPTH)], colour, 2)
    for value in {sign * mark for mark in (0, *marks) for sign in (-1, 1)}:
        x = _x_of(pen, share_of(value))
        pen.line([(x, _TOP + _DEPTH), (x, _TOP + _DEPTH + 5)], palette.text, 1.3)
        pen.text(f"{abs(value):g}", x, pen.h - 9, SMALL, align="centre")


def _bar(pen: Pen, share: float) -> None:
    middle, x = _x_of(pen, 0), _x_of(pen, share)
    pen.block((min(middle, x), _TOP + 1, abs(x - middle), _DEPTH - 3), side_colour(pen.palette, share))
    pen.line([(x, _TOP), (x, _TOP + _DEPTH)], pen.palette.text, 2)


def _bug(pen: Pen, share: float) -> None:
    x = _x_of(pen, share)
    pen.fill([(x - 6, _TOP - 6), (x + 6, _TOP - 6), (x, _TOP + 5)], pen.palette.order)


def draw_turn_strip(pen: Pen, now: Situation) -> None:
    """The scale is opened out near nought, since she both holds a course and spins in her own length."""
    state, most = now.state, fastest_turn(now.world.ship)

    def share_of(rate: float) -> float:
        return math.copysign(math.sqrt(abs(rate) / most), rate)

    marks = [most * share for share in (_TURN_MARKS if pen.w > _ROOMY else (1,))]
    pen.face("turn strip", lambda pen: _face(pen, "TURN °/min", marks, share_of), most)
    _bar(pen, share_of(state.rot_deg_min))
    if state.steering_deg_min is not None:
        _bug(pen, share_of(state.steering_deg_min))
    figure = sided(state.rot_deg_min, 1 if abs(state.rot_deg_min) < 100 else 0)
    pen.text(figure, 10, 30, NORMAL + 2, side_colour(pen.palette, state.rot_deg_min, 0.05), bold=True)


def draw_helm_strip(pen: Pen, now: Situation) -> None:
    ship, state = now.world.ship, now.state
    most, rudders = most_helm(ship), ship.description.rudders
    marks = range(10, int(most) + 1, 10 if most <= 45 else 20) if pen.w > _ROOMY else (most,)
    title = "RUDDER" if rudders else "HELM"
    pen.face("helm strip", lambda pen: _face(pen, title, marks, lambda angle: angle / most), most, title)
    if rudders or _follow_the_helm(now):
        for blade in state.rudders or (RudderState(state.rudder_deg, state.rudder_order_deg),):
            _bar(pen, blade.angle_deg / most)
            _bug(pen, blade.order_deg / most)
        figure = "Split" if state.rudders else sided(state.rudder_order_deg, 0, "°")
        pen.text(figure, 10, 30, NORMAL + 2, pen.palette.order, bold=True)
    else:
        pen.text("On levers", 10, 30, NORMAL, pen.palette.dim)

    def order_at(across: float, _: float) -> str:
        degrees = most * (2 * across - 1)
        return wheel_order(degrees if abs(degrees) == most else HELM_STEP * round(degrees / HELM_STEP), most)

    pen.hotspot((_LEFT, 0, _x_of(pen, 1) - _LEFT, pen.h), order_at, drags=True)


def _follow_the_helm(now: Situation) -> bool:
    """Whether any drive does. The state does not say, but with all on their levers the helm is left amidships."""
    state = now.state
    if state.steering_deg is not None or state.steering_deg_min is not None or state.rudder_order_deg:
        return True
    return not any(engine.drive_order_deg for engine in state.engines)
