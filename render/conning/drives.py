"""The panel of round levers, with what each drive has been told and what it is doing."""

from controls.deck import own_tug
from controls.steering_gear import drive_sides, drives_on, share_of_full
from render.conning.round_lever import RADIUS, delivered_share, draw_lever, draw_lever_face, push_direction
from render.drawing.pen import Pen
from render.drawing.sides import sided
from render.drawing.theme import NORMAL, SMALL
from render.situation.situation import Situation
from sim.base.units import signed_degrees
from sim.readings.published import EngineState
from sim.ship.model import Ship

_CENTRE_Y = 24 + RADIUS
_ORDER_Y, _ACTUAL_Y, _WORDS_Y = 197, 214, 230
_ON_THE_LINE = 12  # degrees within which a push is said to be right ahead, astern or abeam


def draw_drives(pen: Pen, now: Situation, *, together: bool, automatic: bool) -> None:
    ship, palette = now.world.ship, pen.palette
    sides = drive_sides(ship)
    twin, width = len(sides) > 1, pen.w / len(sides)
    places = {side: (column + 0.5) * width for column, side in enumerate(sides)}

    def face(pen: Pen) -> None:
        pen.panel("PORT" if twin else "DRIVE")
        if twin:
            pen.text("STBD", pen.w - 10, 14, SMALL, palette.dim, align="right")
        for x in places.values():
            draw_lever_face(pen, x, _CENTRE_Y)
        for label, y in (("Order", _ORDER_Y), ("Actual", _ACTUAL_Y)):
            pen.text(label, pen.w / 2 if twin else 28, y, SMALL, palette.dim, align="centre")

    pen.face("drives", face, sides)
    for side, x in places.items():
        for drive in drives_on(ship, now.state, side)[:1]:
            draw_lever(pen, x, _CENTRE_Y, ship, drive, 0 if together and twin else side)
            _figures(pen, x, ship, drive)
    if twin:
        pen.button((pen.w / 2 - 38, 5, 76, 22), "Together", "drives_together", lit=together)
    if own_tug(now.state) and not automatic:
        pen.button((pen.w / 2 - 27, _ORDER_Y - 36, 54, 22), "Auto", "automatic_master")


def _angle(degrees: float | None) -> str:
    whole = round(signed_degrees(degrees or 0.0))
    return "180°" if abs(whole) == 180 else sided(whole, 0, "°")


def _figures(pen: Pen, x: float, ship: Ship, drive: EngineState) -> None:
    palette, ordered, delivered = pen.palette, share_of_full(ship, drive.setting), delivered_share(ship, drive)
    answer = f"{delivered:.0%}" if ship.model.propellers[0].controllable else f"{round(drive.rpm)} rpm"
    for degrees, power, y, colour, bold in (
        (drive.drive_order_deg, f"{ordered:.0%}" if ordered else "Stop", _ORDER_Y, palette.order, True),
        (drive.drive_deg, answer, _ACTUAL_Y, palette.actual, False),
    ):
        pen.text(_angle(degrees), x - 6, y, NORMAL, colour, align="right", bold=bold)
        pen.text(power.replace("-", "−"), x + 4, y, NORMAL, colour, bold=bold)
    if delivered:
        words = f"pushes {_way(push_direction(drive.drive_deg, delivered))}"
    else:
        words = "starting" if drive.starting else "no push"
    pen.text(words, x, _WORDS_Y, SMALL, palette.caution if delivered < 0 else palette.text, align="centre")


def _way(degrees: float) -> str:
    degrees = signed_degrees(degrees)
    along = "ahead" if abs(degrees) < 90 else "astern"
    if min(abs(degrees), 180 - abs(degrees)) < _ON_THE_LINE:
        return along
    if abs(abs(degrees) - 90) < _ON_THE_LINE:
        return "to starboard" if degrees > 0 else "to port"
    return f"{along} and to {'stbd' if degrees > 0 else 'port'}"


def draw_masters_notice(pen: Pen) -> None:
    palette = pen.palette
    pen.panel()
    pen.block((0, 0, pen.w, pen.h), palette.actual, 6)
    pen.text("THE AUTOMATIC MASTER HAS HER", pen.w / 2, 13, NORMAL, palette.well, align="centre", bold=True)
    pen.text("Any helm, drive or engine order takes her", pen.w / 2, 31, SMALL, palette.well, align="centre")
