"""This module finds high water, low water and half tide in a table, for the instructor who orders one."""

import itertools

import numpy as np

from sim.setting import Setting
from sim.tides.packing import STREAM, TIME, TideCurve, unpack_currents, unpack_tide

HIGH_WATER, HALF_EBB, LOW_WATER, HALF_FLOOD = 0.0, 0.25, 0.5, 0.75  # shares of a period


def has_timed_currents(setting: Setting) -> bool:
    """Tell whether the currents change with time. If so, only the run's own hours of them are kept."""
    return bool(setting.currents.packed) and len(unpack_currents(setting.currents.packed).times) > 1


def can_change_stage(setting: Setting) -> bool:
    """Tell whether the tide can be moved to another stage: it must have some, and no timed currents."""
    tide = setting.tide
    return bool(_find_stages(unpack_tide(tide.packed)) if tide.packed else tide.range_m) and not has_timed_currents(
        setting
    )


def time_of_stage(curve: TideCurve, stage: float, now: float) -> float | None:
    """Return the nearest time of a stage, preferring one after which the table lasts until the run ends."""
    latest = curve.knots[-1, TIME] - (curve.run_s - now)
    times = [time for time, found in _find_stages(curve) if found == stage]
    return min(times, key=lambda time: (time > latest, abs(time - now)), default=None)


def _find_stages(curve: TideCurve) -> list[tuple[float, float]]:
    """Return the time and stage of each slack water, and of each half tide between them."""
    times, streams = curve.knots[:, TIME].tolist(), curve.knots[:, STREAM].tolist()
    running = np.flatnonzero(streams).tolist()
    if not running:
        return []
    turns = []
    if running[0] > 0:
        turns.append((times[running[0] - 1], LOW_WATER if streams[running[0]] > 0 else HIGH_WATER))
    for a, b in itertools.pairwise(running):
        if streams[a] * streams[b] < 0:
            crossing = times[a] + (times[b] - times[a]) * streams[a] / (streams[a] - streams[b])
            slack = crossing if b == a + 1 else (times[a + 1] + times[b - 1]) / 2
            turns.append((slack, HIGH_WATER if streams[a] > 0 else LOW_WATER))
    if running[-1] < len(times) - 1:
        turns.append((times[running[-1] + 1], HIGH_WATER if streams[running[-1]] > 0 else LOW_WATER))
    halves = [
        ((first + second) / 2, HALF_EBB if stage == HIGH_WATER else HALF_FLOOD)
        for (first, stage), (second, _) in itertools.pairwise(turns)
    ]
    return turns + halves
