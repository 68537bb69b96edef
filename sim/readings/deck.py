"""What the deck, the tugs and the lookout report."""

import math

from sim.base.kernel import mix
from sim.base.kernel_records import reading
from sim.base.units import KNOT, SHACKLE, TONNE_FORCE, compass
from sim.orders.crew.vessel import Vessel
from sim.physics.environment import whereabouts
from sim.physics.forces.load import Motion, Pose, on_earth, pose_of
from sim.physics.forces.tug import tug_force, working_point
from sim.physics.state import Anchor, Rope
from sim.readings.published import AnchorState, LineState, ShipState, TugState
from sim.ship.tackle import LINES

TUG_LENGTH, TUG_BEAM = 28.0, 10.0
TOW_LINE = 38.0


def line_states(vessel: Vessel) -> tuple[LineState, ...]:
    strength = vessel.ship.model.tackle.line_strength
    return tuple(
        LineState(
            name, "going ashore" if line.wait > 0 else Rope(line.mode).name.lower(), line.x, line.y, line.north,
            line.east, line.tension / TONNE_FORCE, line.tension / strength,
        )
        for name, line in zip(LINES, vessel.live.lines, strict=True)
        if line.mode
    )  # fmt: skip


def anchor_states(vessel: Vessel) -> tuple[AnchorState, ...]:
    """A lost anchor is shown at its hawse, so that no station draws a cable to it."""
    states, tackle = [], vessel.ship.model.tackle
    for name, side, anchor in zip(("port", "starboard"), (-1, 1), vessel.live.anchors, strict=True):
        if anchor.lost:
            north, east = on_earth(pose_of(vessel.live.body), tackle.hawse_x, side * tackle.hawse_y)
            states.append(AnchorState(name, "lost", 0.0, north, east, 0.0, "burnt out" if anchor.burnt else "sound"))
        elif anchor.length or anchor.wanted:
            shackles, load_t = anchor.length / SHACKLE, anchor.pull / TONNE_FORCE
            states.append(
                AnchorState(name, _doing(anchor), shackles, anchor.north, anchor.east, load_t, _brake(anchor))
            )
    return tuple(states)


def _doing(anchor: Anchor) -> str:
    if anchor.wanted != anchor.length:
        return "running out" if anchor.wanted > anchor.length else "heaving"
    if anchor.length <= anchor.height:
        return "aweigh"
    return "dragging" if anchor.dragging else "holding"


def _brake(anchor: Anchor) -> str:
    if anchor.burnt:
        return "burnt out"
    return "slipping" if anchor.slipping else "sound"


def tug_states(vessel: Vessel, pose: Pose, motion: Motion) -> tuple[TugState, ...]:
    states = []
    for listed, tug, towage in zip(vessel.setting.tugs, vessel.environment.tugs, vessel.live.towages, strict=True):
        tug, towage = reading(tug), reading(towage)
        x, y = working_point(vessel.ship.hull, tug, towage)
        way_x, way_y = tug.end * math.cos(towage.angle), math.sin(towage.angle)
        off = TUG_LENGTH / 2 + mix(0, TOW_LINE + vessel.ship.hull.beam / 2, towage.reach)
        north, east = on_earth(pose, x + off * way_x, y + off * way_y)
        busy = towage.angle != towage.wanted_angle or towage.reach != (0 if towage.pushing else 1)
        doing = (
            "making fast"
            if towage.wait > 0
            else "shifting"
            if busy
            else "stopped"
            if not towage.wanted_power
            else "pushing"
            if towage.pushing
            else "pulling"
        )
        states.append(
            TugState(
                name=listed.station,
                doing=doing,
                fast=towage.fast,
                order=towage.wanted_power * (-1 if towage.pushing else 1),
                side=1 if towage.wanted_angle > 0 else -1,
                load_t=math.hypot(*tug_force(tug, towage, motion)) / TONNE_FORCE,
                x_m=x,
                y_m=y,
                north_m=north,
                east_m=east,
                heading_deg=compass(vessel.live.body.heading + math.atan2(-way_y, -way_x)),  # she works over her bow
            )
        )
    return tuple(states)


def traffic_states(vessel: Vessel, time: float) -> tuple[ShipState, ...]:
    places = (whereabouts(reading(other), vessel.environment.routes, time) for other in vessel.environment.traffic)
    return tuple(ShipState(float(at.north), float(at.east), compass(at.heading), at.speed / KNOT) for at in places)
