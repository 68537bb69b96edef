"""The pilot explains a berthing order by what it will do to her as she now lies and moves."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from scenarios.pilot.levers import Lever
from sim.base.units import KNOT
from sim.harbour.structures import BerthFace
from sim.orders.crew.wheelhouse import side_name
from sim.readings.approach import Approach
from sim.readings.published import State
from sim.ship.model import HullModel

STAGES = ("", "running in", "stopping", "closing", "alongside")
_SWINGING = 1.0  # degrees a minute
_MOVING = 0.03  # m/s
_STEERAGE_WAY = 1.5 * KNOT
_KICK_HELM = 15  # degrees


class LeverChange(NamedTuple):
    """This is one lever's move, in the units of its notches. `before` equals `after` if it does not move."""

    lever: Lever
    before: float | None
    after: float


def next_stage(stage: str, now: Approach, hull: HullModel) -> str:
    """Return the stage of the berthing that she has reached. The stages never go back."""
    if max(now.bow_m, now.stern_m) < 1:
        reached = "alongside"
    elif abs(now.to_mark_m) < 0.2 * hull.length:
        reached = "closing"
    elif abs(now.to_mark_m) < 1.2 * hull.length:
        reached = "stopping"
    else:
        reached = "running in"
    return max(stage, reached, key=STAGES.index)


def describe_stage(stage: str, now: Approach, berth: BerthFace) -> str:
    """Return what he says as a stage begins."""
    gap = (now.bow_m + now.stern_m) / 2
    return {
        "running in": f"{abs(now.to_mark_m):.0f} m to go. Running in for a point a beam off {berth.name}",
        "stopping": f"{abs(now.to_mark_m):.0f} m to go. Now to stop her abreast of the mark, parallel to the quay",
        "closing": f"Nearly abreast, {gap:.0f} m off. In flat now, to land at under {berth.good_speed:.2f} m/s",
        "alongside": "She is alongside. Keeping her on the fenders",
    }[stage]


def reason_for(changes: Sequence[LeverChange], state: State, now: Approach) -> str:
    """Return the reason for the most important of the orders. Taking an order off needs none."""
    given = [change for change in changes if change.after != change.before]
    engines = [change for change in changes if change.lever.gear == "engine"]
    helm = next((change.after for change in changes if change.lever.gear == "helm"), 0.0)
    gears = {change.lever.gear for change in given}
    for change in given:
        if change.lever.gear == "tug":
            return _thruster_or_tug_reason(change, now)
    if gears & {"engine", "drive"} and any(engine.after for engine in engines):
        drives = [change for change in changes if change.lever.gear == "drive"]
        return _drive_reason(engines, drives, state, now) if drives else _engine_reason(engines, helm, state, now)
    for change in given:
        if change.lever.gear == "thruster" and change.after:
            return _thruster_or_tug_reason(change, now)
    if "helm" in gears and helm and (state.u_ms > _STEERAGE_WAY / 2 or any(engine.after > 0 for engine in engines)):
        return f"Helm {_swing_purpose(helm, state, now)}"
    return ""


def _swing_purpose(to_starboard: float, state: State, now: Approach) -> str:
    if to_starboard * state.rot_deg_min < 0 and abs(state.rot_deg_min) > _SWINGING:
        return "to check the swing"
    return "to cant her bow in" if to_starboard * now.side > 0 else "to bring the stern in"


def _engine_reason(engines: Sequence[LeverChange], helm: float, state: State, now: Approach) -> str:
    marks = [engine.after for engine in engines]
    if min(marks) < 0 < max(marks):  # the port engine comes first, and ahead it swings her to starboard
        return f"Engines split {_swing_purpose(helm or marks[0], state, now)}, without gathering way"
    if max(marks) <= 0:
        return f"Astern {_headway_purpose(-1, state)}"
    if abs(helm) >= _KICK_HELM:
        return f"Kick ahead {_swing_purpose(helm, state, now)}"
    return f"Ahead {_headway_purpose(1, state)}"


def _headway_purpose(ahead: float, state: State) -> str:
    if ahead * state.ground_u_ms < 0:
        return "to take the way off her" if ahead < 0 else "to take off the sternway"
    return "to bring her up to the mark" if ahead > 0 else "to drop her back to the mark"


def _drive_reason(engines: Sequence[LeverChange], drives: Sequence[LeverChange], state: State, now: Approach) -> str:
    pushes = [(engine.after**2, math.radians(drive.after)) for engine, drive in zip(engines, drives, strict=True)]
    ahead = sum(thrust * math.cos(angle) for thrust, angle in pushes)
    sideways = sum(thrust * math.sin(angle) for thrust, angle in pushes)
    if math.hypot(ahead, sideways) < 0.1:
        return "Drives against each other, so that they are ready either way"
    if abs(ahead) > abs(sideways):
        return f"Drives {'ahead' if ahead > 0 else 'astern'} {_headway_purpose(ahead, state)}"
    return f"Drives to {side_name(sideways)} {_sideways_purpose('stern', sideways, now)}"


def _thruster_or_tug_reason(change: LeverChange, now: Approach) -> str:
    lever = change.lever
    end = "bow" if lever.name.endswith(("bow", "forward")) else "stern"
    gear = f"{lever.name} tug" if lever.gear == "tug" else "thruster"
    before = change.before or 0.0
    if change.after * before >= 0 and abs(change.after) < abs(before):
        is_holding_off = before * now.side < 0
        return f"Easing the {gear}, " + (f"to let the {end} come in" if is_holding_off else f"to slow the {end}")
    return f"{gear.capitalize()} {_sideways_purpose(end, change.after, now)}"


def _sideways_purpose(end: str, to_starboard: float, now: Approach) -> str:
    closing = now.bow_ms if end == "bow" else now.stern_ms
    if to_starboard * now.side > 0:
        return f"to bring the {end} in" if closing > -_MOVING else f"to stop the {end} falling off"
    return f"to check the {end}" if closing > _MOVING else f"to hold the {end} off"
