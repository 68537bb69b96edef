"""This module sails a scenario in fast time, and sums up the result."""

from collections import deque
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import msgspec

from scenarios.definition.scenario import Scenario
from scenarios.recording.writer import Recorder, set_aside
from scenarios.running.run import Run
from sim.base.remarks import remark
from sim.base.units import TICK, TICKS_PER_SECOND, format_clock
from sim.readings.published import Result, State

_WATCHED_S = 300
_MOST_LISTED = 30  # entries of the bell book
_FLUSH_TICKS = 60 * TICKS_PER_SECOND  # between flushes of the recording


def sail(
    scenario: Scenario, *, demo: bool = False, until_s: float | None = None, record: Path | None = None,
    on_frame: Callable[[State], None] | None = None, vessel: int = 0, pupil: str = "",
) -> Run:  # fmt: skip
    """Sail to the end, or to a time before it. `on_frame` is given the state of `vessel` every second."""
    run, earlier = Run(scenario, demo=demo), record and set_aside(record)
    recorder = Recorder(record) if record else None
    run.begin(recorder, on_frame, vessel)
    if pupil:
        run.order(f"pupil {pupil}", "server")
    last = scenario.last_tick if until_s is None else round(until_s * TICKS_PER_SECOND)
    try:
        while not run.finished and run.tick < last:
            run.advance(min(_FLUSH_TICKS, last - run.tick))
    finally:
        run.close()
    if earlier and record and recorder:
        if recorder.warning:
            earlier.replace(record.resolve())
        else:
            remark(f"The file that was {record} is kept as {earlier}.")
    return run


def sail_and_watch(scenario: Scenario, *, demo: bool, until_s: float, vessel: int = 0) -> tuple[Run, Sequence[State]]:
    """Sail to a time. Return the run, and the states of the last few minutes, which a bridge would have seen."""
    recent = deque[State](maxlen=_WATCHED_S)
    return sail(scenario, demo=demo, until_s=until_s, on_frame=recent.append, vessel=vessel), recent


def summary_json(run: Run, result: Result) -> dict[str, Any]:
    """Return the summary that `run --json` prints for own ship."""
    contacts = [{"t_s": e.tick * TICK} | msgspec.to_builtins(e.contact) for e in run.entries if e.contact]
    return {
        "scenario": run.scenario.name,
        "passed": result.passed,
        "time_s": run.tick / TICKS_PER_SECOND,
        "contacts": len(contacts),
        "grounded": any(entry.kind == "grounding" for entry in run.entries),
        "score": result.score,
        "summary": result.summary,
        "remarks": list(result.remarks),
        "penalties": msgspec.to_builtins(result.penalties),
        "contact_reports": contacts,
        "collisions": sum(entry.kind == "collision" for entry in run.entries),
        # A buoy gives way, so hitting one is the only collision that has no contact to report.
        "buoys_hit": sum(entry.kind == "collision" and not entry.contact for entry in run.entries),
    }


def summary_lines(run: Run, result: Result) -> list[str]:
    """Return the summary that `run` prints: the verdict, what happened, and the penalties."""
    happenings = [f"  {format_clock(e.tick * TICK)}  {e.text}" for e in run.entries if e.kind != "order"]
    if len(happenings) > _MOST_LISTED:
        happenings[_MOST_LISTED:] = [f"  and {len(happenings) - _MOST_LISTED} more"]
    return [
        f"{run.scenario.name}: {'PASSED' if result.passed else 'NOT PASSED'}, {result.score} of 100. {result.summary}",
        *happenings,
        *(f"  -{penalty.points}  {penalty.reason}" for penalty in result.penalties),
    ]
