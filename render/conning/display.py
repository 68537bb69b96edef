"""Where each instrument stands on the conning display."""

from collections import deque

from render.conning.compass import draw_compass
from render.conning.dials import draw_rate_of_turn, draw_rudder
from render.conning.motion import draw_motion
from render.conning.sails import draw_sails
from render.conning.telegraph import draw_telegraph
from render.conning.weather import TREND_S, draw_clearance, draw_wind
from render.drawing.pen import Box, Pen
from render.drawing.theme import SMALL
from render.situation import Situation

WIDTH, HEIGHT = 750, 420
_DRIVE = Box(448, 84, 156, 336)
INSTRUMENTS = (
    (draw_compass, Box(0, 0, WIDTH, 80)),
    (draw_rate_of_turn, Box(0, 84, 236, 170)),
    (draw_rudder, Box(0, 258, 236, 162)),
    (draw_motion, Box(240, 84, 204, 336)),
    (draw_wind, Box(608, 84, 142, 194)),
)
_CLEARANCE = Box(608, 282, 142, 138)
_TREND_STEP_S = 5


REPEATERS_HEIGHT = 254


def draw_repeaters(pen: Pen, now: Situation) -> None:
    """The compass and the two dials, for the instructor."""
    draw_compass(pen.within((0, 0, pen.w, 80)), now)
    for column, draw in enumerate((draw_rate_of_turn, draw_rudder)):
        draw(pen.within((column * (pen.w + 4) / 2, 84, (pen.w - 4) / 2, 170)), now)


def _draw_drive(pen: Pen, now: Situation) -> None:
    """Her telegraph, or her sails; a ship with both has a line for her sails at the telegraph's head."""
    rigged = now.world.ship.description.sails is not None
    if rigged and not now.state.engines:
        draw_sails(pen, now)
        return
    draw_telegraph(pen, now)
    if rigged:
        pen.text(f"Sail {now.state.sail:.0%}", pen.w / 2 + 26, 14, SMALL - 2, pen.palette.actual, align="centre")


class Conning:
    def __init__(self) -> None:
        self._trend: deque[tuple[float, float]] = deque(maxlen=TREND_S // _TREND_STEP_S + 1)

    def note(self, time: float, clearance: float) -> None:
        if self._trend and time < self._trend[-1][0] - 1:
            self._trend.clear()
        if not self._trend or time >= self._trend[-1][0] + _TREND_STEP_S:
            self._trend.append((time, clearance))

    def draw(self, pen: Pen, now: Situation) -> None:
        pen.clear(pen.palette.ground)
        pen = pen.fitted(WIDTH, HEIGHT)
        self.note(now.state.t_s, now.state.ukc_m)
        for draw, box in INSTRUMENTS:
            draw(pen.within(box), now)
        _draw_drive(pen.within(_DRIVE), now)
        draw_clearance(pen.within(_CLEARANCE), now, self._trend)
