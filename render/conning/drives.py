"""Each azimuth drive has a round lever, which shows what it has been ordered and what it is doing.

Every mark on a lever points the way that the drive pushes, with the bow up.
"""

import math
from dataclasses import dataclass

from controls.actions import Action
from controls.azimuth import notched_direction, push_at
from controls.commands import Command, MoveDrive
from controls.deck import own_tug
from controls.steering_gear import drive_sides, drives_on, share_of_full
from render.drawing.pen import Pen, arc, polar
from render.drawing.theme import NORMAL, SMALL, side_text
from render.situation.situation import Situation
from sim.base.units import signed_degrees
from sim.readings.published import EngineReading
from sim.ship.model import Ship

_RADIUS = 80
_FULL = 64  # the radius of full power; beyond it lies the rim
_HUB = 15
_RIM_HOLD = _FULL + 4  # a press on the knob at full power must not be taken for one on the rim
_IDLE = 0.02  # of full power
_SHAFT, _HEAD_WIDTH, _HEAD_LENGTH = 4.5, 12, 18
_WASH = ((-16, 0.6), (0, 0.85), (16, 0.6))  # each streak's angle, and its length as a share of the arrow's

_CENTRE_Y = 24 + _RADIUS
_ORDER_Y, _ACTUAL_Y, _WORDS_Y = 197, 214, 230
_ON_THE_LINE = 12  # degrees within which a push is said to be right ahead, astern or abeam


@dataclass(frozen=True)
class LeverGrip:
    """A grip is the command of a lever's hotspot. It follows the pointer beyond the hotspot too."""

    side: int
    by_the_rim: bool = False

    def taken_at(self, across: float, down: float) -> "LeverGrip":
        """Return the grip for a press at this place. A grip on the rim turns the drive, and leaves its power alone."""
        return LeverGrip(self.side, by_the_rim=math.hypot(2 * across - 1, 2 * down - 1) * _RADIUS > _RIM_HOLD)

    def __call__(self, across: float, down: float) -> Command:
        starboard, ahead = (2 * across - 1) * _RADIUS / _FULL, (1 - 2 * down) * _RADIUS / _FULL
        if self.by_the_rim:
            return MoveDrive(self.side, notched_direction(math.degrees(math.atan2(starboard, ahead))), None)
        return MoveDrive(self.side, *push_at(starboard, ahead, _HUB / _FULL))


def draw_drives(pen: Pen, now: Situation, *, together: bool, automatic: bool) -> None:
    """Draw the panel of round levers."""
    ship, palette = now.world.ship, pen.palette
    sides = drive_sides(ship)
    twin, width = len(sides) > 1, pen.w / len(sides)
    places = {side: (column + 0.5) * width for column, side in enumerate(sides)}

    def face(pen: Pen) -> None:
        pen.panel("PORT" if twin else "DRIVE")
        if twin:
            pen.text("STBD", pen.w - 10, 14, SMALL, palette.dim, align="right")
        for x in places.values():
            _draw_lever_face(pen, x, _CENTRE_Y)
        for label, y in (("Order", _ORDER_Y), ("Actual", _ACTUAL_Y)):
            pen.text(label, pen.w / 2 if twin else 28, y, SMALL, palette.dim, align="centre")

    pen.layer("drives", face, sides)
    for side, x in places.items():
        if drives := drives_on(ship, now.state, side):
            _draw_lever(pen, x, _CENTRE_Y, ship, drives[0], 0 if together and twin else side)
            _draw_readouts(pen, x, ship, drives[0])
    if twin:
        pen.button((pen.w / 2 - 38, 5, 76, 22), "Together", Action.DRIVES_TOGETHER, lit=together)
    if own_tug(now.state) and not automatic:
        pen.button((pen.w / 2 - 27, _ORDER_Y - 36, 54, 22), "Auto", Action.AUTOMATIC_MASTER)


def draw_masters_notice(pen: Pen) -> None:
    """Draw the notice that the tug's automatic master has her."""
    palette = pen.palette
    pen.panel()
    pen.block((0, 0, pen.w, pen.h), palette.actual, 6)
    pen.text("THE AUTOMATIC MASTER HAS HER", pen.w / 2, 13, NORMAL, palette.inset, align="centre", bold=True)
    pen.text("Any helm, drive or engine order takes her", pen.w / 2, 31, SMALL, palette.inset, align="centre")


def _draw_readouts(pen: Pen, x: float, ship: Ship, drive: EngineReading) -> None:
    palette, ordered, delivered = pen.palette, share_of_full(ship, drive.setting), _delivered_share(ship, drive)
    answer = f"{delivered:.0%}" if ship.model.propellers[0].controllable else f"{round(drive.rpm)} rpm"
    for degrees, power, y, colour, bold in (
        (drive.drive_order_deg, f"{ordered:.0%}" if ordered else "Stop", _ORDER_Y, palette.order, True),
        (drive.drive_deg, answer, _ACTUAL_Y, palette.actual, False),
    ):
        pen.text(_format_angle(degrees), x - 6, y, NORMAL, colour, align="right", bold=bold)
        pen.text(power.replace("-", "−"), x + 4, y, NORMAL, colour, bold=bold)
    if delivered:
        words = f"pushes {_direction_words(push_direction(drive.drive_deg, delivered))}"
    else:
        words = "starting" if drive.starting else "no push"
    pen.text(words, x, _WORDS_Y, SMALL, palette.caution if delivered < 0 else palette.text, align="centre")


def _format_angle(degrees: float | None) -> str:
    whole = round(signed_degrees(degrees or 0.0))
    return "180°" if abs(whole) == 180 else side_text(whole, 0, "°")


def _direction_words(degrees: float) -> str:
    degrees = signed_degrees(degrees)
    along = "ahead" if abs(degrees) < 90 else "astern"
    if min(abs(degrees), 180 - abs(degrees)) < _ON_THE_LINE:
        return along
    if abs(abs(degrees) - 90) < _ON_THE_LINE:
        return "to starboard" if degrees > 0 else "to port"
    return f"{along} and to {'stbd' if degrees > 0 else 'port'}"


def _delivered_share(ship: Ship, drive: EngineReading) -> float:
    """Return the share of full power that a drive gives, as the lever counts it. It is negative astern."""
    share = share_of_full(ship, drive.rpm / ship.description.service.rpm * drive.pitch)
    return share if abs(share) >= _IDLE else 0.0


def push_direction(drive_deg: float | None, share: float) -> float:
    """Return the direction of a drive's push. A screw that turns astern pushes against the way that it points."""
    return (drive_deg or 0.0) + (180 if share < 0 else 0)


def _radius_for(share: float) -> float:
    return _HUB + (_FULL - _HUB) * min(abs(share), 1)


def _draw_lever_face(pen: Pen, x: float, y: float) -> None:
    palette = pen.palette
    pen.disc(x, y, _RADIUS, palette.line, 0.55)
    pen.disc(x, y, _FULL + 1, palette.inset)
    for end, colour in ((-180, palette.port), (180, palette.starboard)):
        pen.line(arc(x, y, _RADIUS, 0, end), colour, 2.5)
    for angle in range(0, 360, 15):
        length, colour = (11, palette.text) if angle % 45 == 0 else (5, palette.dim)
        pen.line([polar(x, y, _RADIUS - 2, angle), polar(x, y, _RADIUS - 2 - length, angle)], colour, 1.3)
    half = [(0, -58), (11, -48), (19, -30), (21, -8), (21, 44), (15, 54)]
    hull = [(x + across, y + down) for across, down in half] + [(x - across, y + down) for across, down in half[::-1]]
    pen.fill(hull, palette.panel)
    pen.line(hull, palette.line, 1.2)
    pen.circle(x, y, _radius_for(0.5), palette.line, 1, 3)


def _draw_lever(pen: Pen, x: float, y: float, ship: Ship, drive: EngineReading, side: int) -> None:
    """Draw one lever's order and push. `side` is the side whose drives the mouse orders."""
    palette = pen.palette
    ordered, delivered = share_of_full(ship, drive.setting), _delivered_share(ship, drive)
    _draw_rim_marks(pen, x, y, drive)
    if ordered:
        knob = polar(x, y, _radius_for(ordered), push_direction(drive.drive_order_deg, ordered))
        pen.line([(x, y), knob], palette.order, 2)
        pen.disc(*knob, 9, palette.order, 0.3)
        pen.circle(*knob, 9, palette.order, 2.5)
    if delivered:
        _draw_push_arrow(pen, x, y, delivered, push_direction(drive.drive_deg, delivered))
    pen.disc(x, y, _HUB - 3, palette.line if ordered else palette.order)
    pen.text("0", x, y, SMALL, palette.text if ordered else palette.inset, align="centre", bold=True)
    pen.hotspot((x - _RADIUS, y - _RADIUS, 2 * _RADIUS, 2 * _RADIUS), LeverGrip(side), drags=True)


def _draw_rim_marks(pen: Pen, x: float, y: float, drive: EngineReading) -> None:
    """Mark where the drive points and where it is ordered to point, which shows even while it is stopped."""
    for angle, colour, spread, tip in (
        (drive.drive_order_deg or 0.0, pen.palette.order, 9, _RADIUS + 3),
        (drive.drive_deg or 0.0, pen.palette.actual, 5, _RADIUS - 3),
    ):
        base = [polar(x, y, _FULL + 2, angle + offset) for offset in (-spread, spread)]
        pen.fill([polar(x, y, tip, angle), *base], colour)


def _draw_push_arrow(pen: Pen, x: float, y: float, share: float, angle: float) -> None:
    colour, length = pen.palette.actual if share > 0 else pen.palette.caution, _radius_for(share)
    head = min(_HEAD_LENGTH, length - _HUB + 4)
    neck, wing = polar(x, y, length - head, angle), _HEAD_WIDTH * head / _HEAD_LENGTH
    pen.line([(x, y), neck], colour, 2 * _SHAFT * head / _HEAD_LENGTH)
    pen.fill([polar(x, y, length, angle), polar(*neck, wing, angle + 90), polar(*neck, wing, angle - 90)], colour)
    for offset, part in _WASH:
        streak = [polar(x, y, _HUB + reach, angle + 180 + offset) for reach in (0, part * (length - _HUB))]
        pen.line(streak, pen.palette.dim, 1.3, 0.8, 3)
