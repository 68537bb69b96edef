"""The script decides which of a scenario's events happen, and when."""

import heapq
import math
from collections.abc import Sequence

import shapely
from msgspec import Struct

from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import Event
from sim.base.errors import InputError
from sim.base.units import KNOT, TICKS_PER_SECOND, signed_degrees
from sim.files.schema import is_given
from sim.readings.published import State


class ScriptProgress(Struct):
    """This says how far the script has got. An event is known by its index in the list."""

    fired: set[int] = set()
    done: dict[str, int] = {}  # the tick at which each named event was over
    turned: dict[int, float] = {}  # degrees since the event began to wait
    was_inside: set[int] = set()
    heading_deg: float | None = None
    again: dict[int, int] = {}  # the tick at which each repeating event next falls due


def orders_of(event: Event) -> list[str]:
    """Return all that an event does, as orders."""
    texts = [event.order] if isinstance(event.order, str) else list(event.order)
    for what, key, unit, word, direction in (
        ("wind", "wind_kn", "knots", "from", event.wind_from_deg),
        ("current", "current_kn", "knots", "to", event.current_to_deg),
        ("position offset", "position_offset_m", "metres", "to", event.position_offset_to_deg),
    ):
        if is_given(amount := getattr(event, key)):
            texts.append(f"{what} {amount:f} {unit}" + (f" {word} {direction % 360:f}" if is_given(direction) else ""))
        elif is_given(direction):
            raise InputError(f"a change of {what} needs {key} as well. Add it.")
    texts += _wave_orders(event)
    if is_given(event.gyro_error_deg) or is_given(event.gyro_drift_deg_min):
        error = f" error {event.gyro_error_deg:f}" if is_given(event.gyro_error_deg) else ""
        drift = f" drifting {event.gyro_drift_deg_min:f}" if is_given(event.gyro_drift_deg_min) else ""
        texts.append(f"gyro{error}{drift}")
    if event.part_towline:
        texts.append(f"part {event.part_towline} towline")
    if is_given(event.visibility_m):
        texts.append(f"visibility {event.visibility_m:f} metres")
    if is_given(event.rain_mm_h):
        texts.append(f"rain {event.rain_mm_h:f} mm/h")
    texts += [f"{verb} {what}" for verb, what in (("fail", event.failure), ("repair", event.repair)) if what]
    if event.message:
        texts.append(f"message {event.message}")
    return texts


def _wave_orders(event: Event) -> list[str]:
    parts = (
        (event.wave_height_m, "{:f} metres"),
        (event.wave_period_s, "{:f} seconds"),
        (event.waves_from_deg % 360, "from {:f}"),
    )
    words = [form.format(amount) for amount, form in parts if is_given(amount)]
    return [" ".join(["waves", *words])] if words else []


def _ticks(seconds: float) -> int:
    return round(seconds * TICKS_PER_SECOND) if is_given(seconds) else 0


def _is_between(value: float, low: float, high: float) -> bool:
    return (not is_given(low) or value > low) and (not is_given(high) or value < high)


class Script:
    """This fires events as they fall due, and keeps its state in `progress`."""

    def __init__(self, scenario: Scenario, events: Sequence[Event], progress: ScriptProgress) -> None:
        self.scenario, self.events, self.progress = scenario, events, progress
        # An event costs nothing until it comes up: it waits for the one that it follows, then for its time.
        self._followers: dict[str, list[int]] = {}
        self._timetable: list[tuple[int, int]] = []  # a heap of ticks and events
        self._waiting_on_conditions: list[int] = []
        for index, event in enumerate(events):
            if index in progress.fired:
                continue
            if event.after and event.after not in progress.done:
                self._followers.setdefault(event.after, []).append(index)
            else:
                self._schedule(index)

    def _schedule(self, index: int) -> None:
        event = self.events[index]
        since = self.progress.done[event.after] if event.after else 0
        first = max(_ticks(event.at_s), since + _ticks(event.delay_s))
        heapq.heappush(self._timetable, (self.progress.again.get(index, first), index))

    def _pop_due(self, tick: int) -> list[int]:
        due = []
        while self._timetable and self._timetable[0][0] <= tick:
            due.append(heapq.heappop(self._timetable)[1])
        return due

    def next_due_tick(self, tick: int) -> float:
        """Return the next tick at which an event falls due by the clock."""
        self._waiting_on_conditions += self._pop_due(tick)
        return self._timetable[0][0] if self._timetable else math.inf

    def finish(self, name: str, tick: int) -> None:
        """Mark the event or objective of this name as done, and schedule the events that follow it."""
        if name:
            self.progress.done.setdefault(name, tick)
            for index in self._followers.pop(name, ()):
                self._schedule(index)

    def fire_due_events(self, state: State) -> list[int]:
        """Return the events that happen now, in the file's order. Call it each second, and when one falls due."""
        progress = self.progress
        if progress.heading_deg is not None:
            for index in progress.turned:
                progress.turned[index] += signed_degrees(state.heading_deg - progress.heading_deg)
        progress.heading_deg = state.heading_deg
        happening: list[int] = []
        candidates, self._waiting_on_conditions = self._waiting_on_conditions + self._pop_due(state.tick), []
        while candidates:
            found: list[int] = []
            for index in sorted(candidates):
                if self.events[index].unless in progress.done:
                    continue  # it is cancelled for good
                if self._conditions_hold(index, state):
                    found.append(index)
                else:
                    self._waiting_on_conditions.append(index)
            for index in found:
                event = self.events[index]
                if is_given(event.every_s):
                    progress.again[index] = state.tick + _ticks(event.every_s)
                    self._schedule(index)
                else:
                    progress.fired.add(index)
                progress.turned.pop(index, None)
                if not (event.follow or event.lay_alongside):  # a pilot's task is over only when he has done it
                    self.finish(event.name, state.tick)
            happening += found
            candidates = self._pop_due(state.tick)  # the state is the same, so only their followers can be new
        return happening

    def _conditions_hold(self, index: int, state: State) -> bool:
        event, scenario, speed = self.events[index], self.scenario, state.ground_u_ms / KNOT
        met = [
            _is_between(speed, event.speed_above_kn, event.speed_below_kn),
            _is_between(state.rot_deg_min, event.swing_above_deg_min, event.swing_below_deg_min),
        ]
        if event.enters:
            met.append(shapely.contains_xy(scenario.area(event.enters), state.north_m, state.east_m))
        if event.leaves:
            if inside := shapely.contains_xy(scenario.area(event.leaves), state.north_m, state.east_m):
                self.progress.was_inside.add(index)
            met.append(index in self.progress.was_inside and not inside)
        if is_given(event.berth_within_m):
            met.append(scenario.distance_to_berth(state.north_m, state.east_m) <= event.berth_within_m)
        if is_given(event.turned_deg):
            turned = self.progress.turned.setdefault(index, 0.0)
            met.append(turned * math.copysign(1, event.turned_deg) >= abs(event.turned_deg))
        return all(met)
