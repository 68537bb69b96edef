"""The round lever of an azimuth drive. Every mark on it points the way that the drive pushes, with the bow up."""

import math
from dataclasses import dataclass

from controls.azimuth import Push, command_of, notched_direction, push_at
from controls.steering_gear import share_of_full
from render.drawing.pen import Pen, arc, polar
from render.drawing.theme import SMALL
from sim.readings.published import EngineState
from sim.ship.model import Ship

RADIUS = 80
_FULL = 64  # the radius of full power; beyond it lies the rim
_HUB = 15
_RIM_HOLD = _FULL + 4  # a press on the knob at full power must not be taken for one on the rim
_IDLE = 0.02  # of full power
_SHAFT, _HEAD_WIDTH, _HEAD_LENGTH = 4.5, 12, 18
_WASH = ((-16, 0.6), (0, 0.85), (16, 0.6))  # each streak's angle, and its length as a share of the arrow's


@dataclass(frozen=True)
class LeverGrip:
    """A hotspot's command, which follows the pointer beyond the hotspot too."""

    side: int
    by_the_rim: bool = False

    def taken_at(self, across: float, down: float) -> "LeverGrip":
        return LeverGrip(self.side, by_the_rim=math.hypot(2 * across - 1, 2 * down - 1) * RADIUS > _RIM_HOLD)

    def __call__(self, across: float, down: float) -> str:
        starboard, ahead = (2 * across - 1) * RADIUS / _FULL, (1 - 2 * down) * RADIUS / _FULL
        if self.by_the_rim:
            return command_of(self.side, Push(notched_direction(math.degrees(math.atan2(starboard, ahead))), None))
        return command_of(self.side, push_at(starboard, ahead, _HUB / _FULL))


def delivered_share(ship: Ship, drive: EngineState) -> float:
    """Of full power, as the lever counts it; negative astern."""
    share = share_of_full(ship, drive.rpm / ship.description.service.rpm * drive.pitch)
    return share if abs(share) >= _IDLE else 0.0


def push_direction(drive_deg: float | None, share: float) -> float:
    """A screw that turns astern pushes against the way that its drive points."""
    return (drive_deg or 0.0) + (180 if share < 0 else 0)


def _reach(share: float) -> float:
    return _HUB + (_FULL - _HUB) * min(abs(share), 1)


def draw_lever_face(pen: Pen, x: float, y: float) -> None:
    palette = pen.palette
    pen.disc(x, y, RADIUS, palette.line, 0.55)
    pen.disc(x, y, _FULL + 1, palette.well)
    for end, colour in ((-180, palette.port), (180, palette.starboard)):
        pen.line(arc(x, y, RADIUS, 0, end), colour, 2.5)
    for angle in range(0, 360, 15):
        length, colour = (11, palette.text) if angle % 45 == 0 else (5, palette.dim)
        pen.line([polar(x, y, RADIUS - 2, angle), polar(x, y, RADIUS - 2 - length, angle)], colour, 1.3)
    half = [(0, -58), (11, -48), (19, -30), (21, -8), (21, 44), (15, 54)]
    hull = [(x + across, y + down) for across, down in half] + [(x - across, y + down) for across, down in half[::-1]]
    pen.fill(hull, palette.panel)
    pen.line(hull, palette.line, 1.2)
    pen.circle(x, y, _reach(0.5), palette.line, 1, 3)


def draw_lever(pen: Pen, x: float, y: float, ship: Ship, drive: EngineState, side: int) -> None:
    """`side` is that which the mouse orders."""
    palette = pen.palette
    ordered, delivered = share_of_full(ship, drive.setting), delivered_share(ship, drive)
    _rim_mark(pen, x, y, drive)
    if ordered:
        knob = polar(x, y, _reach(ordered), push_direction(drive.drive_order_deg, ordered))
        pen.line([(x, y), knob], palette.order, 2)
        pen.disc(*knob, 9, palette.order, 0.3)
        pen.circle(*knob, 9, palette.order, 2.5)
    if delivered:
        _push_arrow(pen, x, y, delivered, push_direction(drive.drive_deg, delivered))
    pen.disc(x, y, _HUB - 3, palette.line if ordered else palette.order)
    pen.text("0", x, y, SMALL, palette.text if ordered else palette.well, align="centre", bold=True)
    pen.hotspot((x - RADIUS, y - RADIUS, 2 * RADIUS, 2 * RADIUS), LeverGrip(side), drags=True)


def _rim_mark(pen: Pen, x: float, y: float, drive: EngineState) -> None:
    """The way that it points and has been told to, which shows even while it is stopped."""
    for angle, colour, spread, tip in (
        (drive.drive_order_deg or 0.0, pen.palette.order, 9, RADIUS + 3),
        (drive.drive_deg or 0.0, pen.palette.actual, 5, RADIUS - 3),
    ):
        base = [polar(x, y, _FULL + 2, angle + offset) for offset in (-spread, spread)]
        pen.fill([polar(x, y, tip, angle), *base], colour)


def _push_arrow(pen: Pen, x: float, y: float, share: float, angle: float) -> None:
    colour, length = pen.palette.actual if share > 0 else pen.palette.caution, _reach(share)
    head = min(_HEAD_LENGTH, length - _HUB + 4)
    neck, wing = polar(x, y, length - head, angle), _HEAD_WIDTH * head / _HEAD_LENGTH
    pen.line([(x, y), neck], colour, 2 * _SHAFT * head / _HEAD_LENGTH)
    pen.fill([polar(x, y, length, angle), polar(*neck, wing, angle + 90), polar(*neck, wing, angle - 90)], colour)
    for offset, part in _WASH:
        streak = [polar(x, y, _HUB + reach, angle + 180 + offset) for reach in (0, part * (length - _HUB))]
        pen.line(streak, pen.palette.dim, 1.3, 0.8, 3)
