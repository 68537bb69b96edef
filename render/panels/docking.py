"""The docking display shows how she stands to the berth, coloured against its limits."""

import math

from render.drawing.pen import Pen
from render.drawing.theme import LARGE, SMALL, TITLE, Colour, Palette
from render.situation.situation import Situation
from sim.harbour.quays import nearest_face
from sim.harbour.structures import BerthFace
from sim.readings.approach import Approach, measure_approach

HEIGHT = 176
_RANGE = 4.5  # ship lengths of the mark
_EASY_ANGLE = 6.0  # degrees


def berth_in_reach(now: Situation) -> tuple[BerthFace, Approach] | None:
    """Return the berth to show, and her approach to it: the exercise's, or else a near one, or else a straight quay."""
    state, ship, harbour = now.state, now.world.ship, now.world.harbour
    place, length = (state.north_m, state.east_m), ship.model.hull.length
    berth = now.world.berth
    if not berth or math.dist(berth.mark, place) >= _RANGE * length:
        near = [other for other in harbour.berths if math.dist(other.mark, place) < length]
        berth = min(near, key=lambda b: math.dist(b.mark, place)) if near else nearest_face(harbour, place, length)
    return berth and (berth, measure_approach(berth, state, length, ship.outline))


def _verdict(palette: Palette, berth: BerthFace, closing: float, distance: float, beam: float) -> tuple[Colour, str]:
    """Return the colour and the word for one end's closing speed. Farther off, she may close faster."""
    speed = closing / (1 + max(distance, 0) / (0.6 * beam))
    if speed >= berth.damaging_speed:
        return palette.alarm, "TOO FAST"
    if speed > berth.good_speed:
        return palette.caution, "fast"
    return palette.good, "closing" if closing >= 0 else "opening"


def draw_docking(pen: Pen, now: Situation, berth: BerthFace, stand: Approach) -> None:
    """Draw the distance and closing speed of each end, her angle, and the distance to the mark."""
    palette = pen.palette
    pen.panel()
    pen.text(f"DOCKING · {berth.name}", 10, 14, SMALL, palette.dim, most=pen.w - 80)
    words, colour = ("Stbd to", palette.starboard) if stand.side > 0 else ("Port to", palette.port)
    pen.text(words, pen.w - 10, 14, SMALL, colour, align="right")
    width = (pen.w - 22) / 2
    ends = ("Bow", stand.bow_m, stand.bow_ms), ("Stern", stand.stern_m, stand.stern_ms)
    for column, (end, distance, closing) in enumerate(ends):
        cell = pen.within((8 + column * (width + 6), 28, width, 96))
        colour, word = _verdict(palette, berth, closing, distance, now.world.ship.model.hull.beam)
        cell.block((0, 0, cell.w, cell.h), palette.inset, 4)
        cell.block((0, cell.h - 5, cell.w, 5), colour)
        cell.text(end, 8, 14, SMALL, palette.dim)
        cell.text(word if abs(closing) >= 0.005 else "steady", cell.w - 8, 14, SMALL, colour, align="right")
        gap = f"{max(distance, 0):.{1 if distance < 100 else 0}f} m"
        cell.text(gap, cell.w / 2, 42, TITLE, align="centre", bold=True)
        cell.text(f"{abs(closing) * 100:.0f} cm/s", cell.w / 2, 73, LARGE, colour, align="centre", bold=True)
    steep = abs(stand.angle_deg) > _EASY_ANGLE and stand.nearest_m < now.world.ship.model.hull.beam / 2
    pen.text("Angle", 10, 140, SMALL, palette.dim)
    words = f"{abs(stand.angle_deg):.1f}° bow {'in' if stand.angle_deg >= 0 else 'out'}"
    if steep:
        words += ", steep"
    pen.text(words, pen.w - 10, 140, colour=palette.caution if steep else palette.text, align="right", bold=True)
    pen.text("Mark", 10, 161, SMALL, palette.dim)
    words = f"{abs(stand.to_mark_m):.0f} m {'ahead' if stand.to_mark_m >= 0 else 'astern'}"
    pen.text(words, pen.w - 10, 161, align="right", bold=True)
