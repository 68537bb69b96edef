"""This module says where each instrument stands on the conning display."""

from controls.deck import automatic_master_has_her
from controls.steering_gear import has_twin_drives
from render.conning.drives import draw_drives, draw_masters_notice
from render.conning.history import MotionHistory
from render.conning.motion import draw_motion
from render.conning.steering import draw_compass, draw_helm_strip, draw_rate_of_turn, draw_rudder, draw_turn_strip
from render.conning.surroundings import draw_clearance, draw_wind
from render.conning.telegraph import draw_sails, draw_telegraph
from render.drawing.pen import LayoutBox, Pen
from render.drawing.theme import SMALL
from render.situation.situation import Situation
from render.situation.viewing import Viewing
from sim.readings.published import State

WIDTH, HEIGHT = 750, 420
_COMPASS = LayoutBox(0, 0, WIDTH, 80)
_RATE_OF_TURN, _RUDDER = LayoutBox(0, 84, 236, 170), LayoutBox(0, 258, 236, 162)
_MOTION, _ENGINE = LayoutBox(240, 84, 204, 336), LayoutBox(448, 84, 156, 336)
# A ship with drives has these in place of the two dials. Two round levers take the telegraph's room as well.
_TURN_STRIP, _HELM_STRIP, _LEVERS = LayoutBox(0, 84, 236, 44), LayoutBox(0, 132, 236, 44), LayoutBox(0, 180, 236, 240)
_TWO_LEVERS_WIDTH = 396
_MOTION_BESIDE_TWO = _MOTION._replace(x=400)
_WIND = LayoutBox(608, 84, 142, 194)
_CLEARANCE = LayoutBox(608, 282, 142, 138)


REPEATERS_HEIGHT = 254


def draw_repeaters(pen: Pen, now: Situation) -> None:
    """Draw the compass and the two dials, for the instructor."""
    draw_compass(pen.within((0, 0, pen.w, 80)), now)
    for column, draw in enumerate((draw_rate_of_turn, draw_rudder)):
        draw(pen.within((column * (pen.w + 4) / 2, 84, (pen.w - 4) / 2, 170)), now)


def orders_shown(state: State) -> object:
    """Return a value that changes when a person gives an order, but not when a helmsman or a tug's master steers."""
    if automatic_master_has_her(state):
        return None
    angles = None
    if state.steering_deg is None and state.steering_deg_min is None:
        drives = [engine.drive_order_deg for engine in state.engines]
        angles = state.rudder_order_deg, drives, [rudder.order_deg for rudder in state.rudders]
    engines, thrusters = [engine.setting for engine in state.engines], [tunnel.order for tunnel in state.thrusters]
    return angles, state.steering_deg, state.steering_deg_min, engines, thrusters


def _draw_levers(pen: Pen, now: Situation, width: float, *, together: bool, automatic: bool) -> None:
    turn, helm, levers = (pen.within(box._replace(w=width)) for box in (_TURN_STRIP, _HELM_STRIP, _LEVERS))
    draw_turn_strip(turn, now)
    if automatic:
        draw_masters_notice(helm)
    else:
        draw_helm_strip(helm, now)
    draw_drives(levers, now, together=together, automatic=automatic)


def _draw_engine(pen: Pen, now: Situation) -> None:
    """Draw her telegraph, or her sails. A ship with both has a line for her sails at the top of the telegraph."""
    rigged = now.world.ship.description.sails is not None
    if rigged and not now.state.engines:
        draw_sails(pen, now)
        return
    draw_telegraph(pen, now)
    if rigged:
        pen.text(f"Sail {now.state.sail:.0%}", pen.w / 2 + 26, 14, SMALL - 2, pen.palette.actual, align="centre")


class ConningDisplay:
    """The display draws the instruments that suit the ship, and keeps the history that some of them need."""

    def __init__(self) -> None:
        self.history = MotionHistory()

    def draw(self, pen: Pen, now: Situation, viewing: Viewing) -> None:
        pen.clear(pen.palette.background)
        pen = pen.fit(WIDTH, HEIGHT)
        self.history.record(now.state)
        automatic = automatic_master_has_her(now.state)
        draw_compass(pen.within(_COMPASS), now)
        if has_twin_drives(now.world.ship):
            _draw_levers(pen, now, _TWO_LEVERS_WIDTH, together=viewing.drives_together, automatic=automatic)
            draw_motion(pen.within(_MOTION_BESIDE_TWO), now, self.history)
        else:
            if now.world.ship.has_drives:
                _draw_levers(pen, now, _LEVERS.w, together=False, automatic=automatic)
            else:
                draw_rate_of_turn(pen.within(_RATE_OF_TURN), now)
                draw_rudder(pen.within(_RUDDER), now, viewing.rudder_side)
            draw_motion(pen.within(_MOTION), now, self.history)
            _draw_engine(pen.within(_ENGINE), now)
        draw_wind(pen.within(_WIND), now)
        draw_clearance(pen.within(_CLEARANCE), now, self.history)
