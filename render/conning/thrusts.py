"""The thrust of each drive and screw, as arrows on the plan of the ship."""

import math

from render.conning.round_lever import push_direction
from render.drawing.pen import Pen, polar
from render.situation.situation import Situation

_PULL_T_PER_KW = 0.015  # about the bollard pull of a ducted screw, for the scale only
_LONGEST, _CRAMPED = 44, 22
_SPREAD = 26  # from the centre line to the outermost
_LEAST_SHARE = 0.005


def draw_thrusts(pen: Pen, now: Situation) -> None:
    about, palette = now.world.ship.description, pen.palette
    screws = about.propellers or ()
    full = _PULL_T_PER_KW * about.engine.power_kw / len(screws)
    outermost = max(abs(screw.y_m) for screw in screws) or 1.0
    for screw, engine in zip(screws, now.state.engines, strict=False):
        forward = screw.x_m > 0
        # A thruster's bar has the best place at its end of the plan.
        if any((tunnel.x_m >= 0) == forward for tunnel in about.thrusters):
            y, longest = (152.0 if forward else pen.h - 52), _CRAMPED
        else:
            y, longest = (128.0 if forward else pen.h - 80), _LONGEST
        x, share = pen.w / 2 + _SPREAD * screw.y_m / outermost, engine.thrust_t / full
        pen.disc(x, y, 5, palette.dim if screw.steerable else palette.line)
        if abs(share) > _LEAST_SHARE:
            tip = polar(x, y, longest * math.sqrt(min(abs(share), 1)), push_direction(engine.drive_deg, share))
            pen.arrow((x, y), tip, palette.actual if share > 0 else palette.caution, 3.5)
