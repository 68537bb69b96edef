"""Verifying sails a recording's orders again, to see whether they give the same bits."""

import math
from typing import NamedTuple

import msgspec

from scenarios.recording.lines import EntryLine, FrameLine, frame_of
from scenarios.recording.reader import Recording
from sim import orders
from sim.base.errors import OrderRefused
from sim.base.units import TICK, format_clock
from sim.physics import fingerprint
from sim.readings.published import State
from sim.simulation import Simulation


class Verdict(NamedTuple):
    identical: bool
    reason: str
    first_difference_s: float | None = None
    greatest_offset_m: float = 0.0


def verify(recording: Recording) -> Verdict:
    """Simulate a recording again, and return whether every state came out the same."""
    scenario = recording.scenario
    simulation = Simulation(scenario.ship, scenario.harbour, scenario.spec, scenario.others)
    first: tuple[int, str] | None = None
    offset = 0.0
    for line in recording.lines:
        if isinstance(line, EntryLine) and line.said:
            simulation.advance(min(line.entry.tick, scenario.last_tick) - simulation.tick)
            try:
                if not isinstance(orders.parse(line.said), orders.AskPilot):  # which moves nothing
                    simulation.order(line.said, line.entry.vessel)
            except OrderRefused:
                first = first or (simulation.tick, f"the order '{line.said}' is refused")
        elif isinstance(line, FrameLine):
            simulation.advance(line.state.tick - simulation.tick)
            sailed = frame_of(simulation, simulation.state())
            # A frame of format 1 has own ship alone.
            pairs = zip((line.state, *line.others), (sailed.state, *sailed.others), strict=False)
            for stored, now in pairs:
                offset = max(offset, math.hypot(now.north_m - stored.north_m, now.east_m - stored.east_m))
                if not first and (key := _differing_key(stored, now)):
                    whose = f" of {scenario.names[now.vessel]}" if now.vessel else ""
                    first = (now.tick, f"{key}{whose} differs")
    if not first:
        return Verdict(True, f"All {len(recording.frames)} recorded states came out the same, bit for bit.")
    found = f"At {format_clock(first[0] * TICK)} {first[1]}; the tracks part by {offset:.3g} m at most."
    return Verdict(False, f"{found} {_likely_cause(recording)}", first[0] * TICK, offset)


def _differing_key(stored: State, now: State) -> str | None:
    now.status = stored.status
    if stored.alarms is None:  # it is from before failures had to be discovered
        now.alarms = now.starts_believed = None
        if "rudder" in stored.failures:
            now.showing = stored.showing
    return next((key for key, value in msgspec.structs.asdict(stored).items() if value != getattr(now, key)), None)


def _likely_cause(recording: Recording) -> str:
    header = recording.header
    if header.physics != fingerprint.physics():
        return f"It was recorded with other physics ({header.physics}; this is {fingerprint.physics()})."
    if header.machine != fingerprint.machine():
        return f"It was recorded on another kind of machine ({header.machine}), whose rounding differs."
    return "The physics is the same, so the file has been changed or was recorded on another processor."
