"""What the mooring parties and the forecastle report."""

from sim.base.columns import column, readings
from sim.base.units import SHACKLE, TONNE_FORCE
from sim.orders.crew.vessel import Vessel
from sim.physics.forces.load import on_earth, pose_of
from sim.physics.state import Anchor, Line, Rope
from sim.readings.published import AnchorState, LineState
from sim.ship.tackle import LINES


def line_states(vessel: Vessel) -> tuple[LineState, ...]:
    if not any(column(vessel.live.lines, "mode")):
        return ()
    strength = vessel.ship.model.tackle.line_strength
    return tuple(
        LineState(
            name, _handling(line), line.x, line.y, line.north, line.east, line.tension / TONNE_FORCE,
            line.tension / strength,
        )
        for name, line in zip(LINES, vessel.live.lines, strict=True)
        if line.mode
    )  # fmt: skip


def _handling(line: Line) -> str:
    if line.mode == Rope.COMING_IN:
        return "coming in"
    return "going ashore" if line.wait > 0 else Rope(line.mode).name.lower()


def anchor_states(vessel: Vessel) -> tuple[AnchorState, ...]:
    """A lost anchor is shown at its hawse, so that no station draws a cable to it."""
    states, tackle = [], vessel.ship.model.tackle
    for name, side, anchor in zip(("port", "starboard"), (-1, 1), readings(Anchor, vessel.live.anchors), strict=True):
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
    if anchor.wanted > anchor.length and anchor.in_gear:
        return "walking out"
    if anchor.wanted != anchor.length:
        return "running out" if anchor.wanted > anchor.length else "heaving"
    if anchor.length <= anchor.height:
        return "aweigh"
    return "dragging" if anchor.dragging else "holding"


def _brake(anchor: Anchor) -> str:
    if anchor.burnt:
        return "burnt out"
    return "slipping" if anchor.slipping else "sound"
