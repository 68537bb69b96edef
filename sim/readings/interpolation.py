"""A state is interpolated between two others here, for smooth replays and smooth pictures."""

from typing import Any, TypeVar

from msgspec import Struct
from msgspec.structs import replace

from sim.base.units import signed_degrees
from sim.readings.published import State

S = TypeVar("S", bound=Struct)
_POSE_KEYS = (
    "t_s", "north_m", "east_m", "heel_deg", "rudder_deg", "rot_deg_min", "bow_north_m", "bow_east_m", "heave_m",
    "pitch_deg", "roll_deg",
)  # fmt: skip
_SEA_KEYS = ("height_m", "period_s", "depth_m")


def interpolate_state(before: State, after: State, share: float, base: State) -> State:
    """Return `base`, with everything that moves placed a share of the way from `before` to `after`."""

    def between(*lists: Any, strict: bool) -> tuple[Any, ...]:
        return tuple(_interpolate_pose(a, b, share, c) for a, b, c in zip(*lists, strict=strict))

    state = _interpolate_pose(before, after, share, base)
    if len(before.tugs) == len(after.tugs):
        state.tugs = between(before.tugs, after.tugs, base.tugs, strict=True)
    moving = between(before.traffic, after.traffic, base.traffic, strict=False)
    state.traffic = moving + base.traffic[len(moving) :]  # one may have been added between the two
    if len(before.vessels) == len(after.vessels) == len(base.vessels):
        state.vessels = between(before.vessels, after.vessels, base.vessels, strict=True)
    if before.sea and after.sea and base.sea:
        pairs = zip(before.sea.phases, after.sea.phases, strict=False)
        phases = tuple(early + (late - early) * share for early, late in pairs)
        # Far from her, a small change in the waves' lengths moves their crests a long way.
        changes = {key: (1 - share) * getattr(before.sea, key) + share * getattr(after.sea, key) for key in _SEA_KEYS}
        from_deg = before.sea.from_deg + signed_degrees(after.sea.from_deg - before.sea.from_deg) * share
        state.sea = replace(base.sea, phases=phases, from_deg=from_deg % 360, **changes)
    return state


def _interpolate_pose(before: Any, after: Any, share: float, base: S) -> S:
    changes = {
        key: getattr(before, key) + (getattr(after, key) - getattr(before, key)) * share
        for key in _POSE_KEYS
        if getattr(base, key, None) is not None and getattr(before, key) is not None
    }
    turn = signed_degrees(after.heading_deg - before.heading_deg)
    return replace(base, heading_deg=(before.heading_deg + turn * share) % 360, **changes)
