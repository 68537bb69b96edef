"""Taking over a recorded run at any moment, and sailing on from there in a recording of its own."""

import msgspec

from scenarios.definition.scenario import Scenario
from scenarios.recording.assistance import Assistance
from scenarios.recording.lines import FORMAT, CheckpointLine, EntryLine, FrameLine
from scenarios.recording.reader import Recording
from scenarios.recording.writer import Recorder
from scenarios.running.run import ExerciseState, Run
from sim.base.errors import InputError, NotNow
from sim.base.units import TICK, format_clock
from sim.readings.lookups import ROUTE
from sim.readings.published import Entry

_UNSCRIPTED = ("bridge", "instructor", "server", "plotter")  # the script and the pilot give theirs again


def take_over(recording: Recording, scenario: Scenario, tick: int, recorder: Recorder | None) -> Run:
    """From the checkpoint before the tick, with the orders that were given up to it but not on it."""
    lines = recording.lines
    starts = [
        (index, line) for index, line in enumerate(lines) if isinstance(line, CheckpointLine) and line.tick <= tick
    ]
    if not starts:
        raise NotNow("The recording has no checkpoint before that moment.")
    (last, checkpoint), run = starts[-1], Run(scenario)
    try:
        run.simulation.restore(checkpoint.simulation)
        run.cast(msgspec.convert(checkpoint.exercise, ExerciseState, str_keys=True), demo=checkpoint.demo)
        latest = next(line for line in reversed(lines) if isinstance(line, CheckpointLine))
        assistance = msgspec.convert(latest.exercise.get("assistance", {}), Assistance)
        run.tugs_by_hand()  # which fails here, and not in the server, if they are not tugs
    except (ValueError, TypeError, AttributeError, OverflowError, IndexError):
        raise InputError(
            f"{recording.path}: its checkpoint at {format_clock(tick * TICK)} is damaged. Try another moment."
        ) from None
    kept = lines[: last + 1]
    for line in kept:
        if isinstance(line, EntryLine):
            run.bell_books.enter(line)
        elif isinstance(line, FrameLine):
            run.plot(line.state)
    run.recorder = recorder
    if recorder:
        header = msgspec.structs.replace(recording.header, format=FORMAT, vessels=scenario.names)
        for line in (header, *kept):
            recorder.write(line)
    for line in lines[last:]:
        if isinstance(line, EntryLine) and line.said and line.entry.by in _UNSCRIPTED and line.entry.tick < tick:
            run.advance(line.entry.tick - run.tick)
            run.give([line.said], line.entry.by, line.entry.vessel)
        elif isinstance(line, EntryLine) and line.entry.kind == ROUTE and line.entry.tick <= tick:
            run.advance(line.entry.tick - run.tick)
            run.log(line.entry)
    run.advance(tick - run.tick)
    assistance.altered, run.exercise.assistance = run.exercise.assistance.altered, assistance
    if tick < recording.last_tick and not run.demo:
        assistance.rewound.append((recording.last_tick, tick))
    if run.demo:
        assistance.demonstrated_until = tick
        run.exercise.intent.task, run.exercise.unsaid = None, []
        run.cast(run.exercise, demo=False)
    run.log(Entry(run.tick, "report", f"Taken over at {format_clock(run.tick * TICK)}"), to_all=True)
    run.record_checkpoint()
    run.advance(0)
    return run
