"""How fast a sweep goes on this machine, and in how much memory."""

import time
from typing import NamedTuple

from scenarios.commands.sweep_run import conducted
from scenarios.library.built_in import FIRST_EXERCISE
from scenarios.sweep.crews import cores
from scenarios.sweep.study import Study
from sim.commands.machine_load import memory_mb

SAMPLE_RUNS = 30
_WINDS = 10
_MOST_ON_ONE_CORE = 50
_WARM = 0.2  # the share of the runs after which the workers have started, and their caches are full


class _Timing(NamedTuple):
    runs: int
    seconds: float
    seconds_a_run: float  # once warm
    memory_mb: float
    growth_mb: float


def measure_sweep(runs: int) -> dict[str, float]:
    every = _timed(runs, cores())
    one = _timed(min(runs, _MOST_ON_ONE_CORE), 1)
    return {
        "sweep_runs": every.runs,
        "sweep_s": every.seconds,
        "sweep_1000_runs_s": every.seconds + (1000 - every.runs) * every.seconds_a_run,
        "sweep_cores": cores(),
        "sweep_times_one_core": one.seconds_a_run / every.seconds_a_run,
        "sweep_memory_mb": every.memory_mb,
        "sweep_memory_growth_mb": every.growth_mb,
    }


def _timed(runs: int, jobs: int) -> _Timing:
    began, marks = time.perf_counter(), list[tuple[int, float, float]]()
    study = Study(FIRST_EXERCISE, (), [f"wind_kn=1:{_WINDS}:1"], seeds=max(runs // _WINDS, 1))

    def watch(done: int) -> None:
        if (not marks and done >= _WARM * study.most_runs) or done == study.most_runs:
            marks.append((done, time.perf_counter(), memory_mb(with_workers=True)))

    with conducted(study, jobs, watcher=watch, resume=False):
        (first, warm, early), (last, end, late) = marks[0], marks[-1]
    return _Timing(last, time.perf_counter() - began, (end - warm) / (last - first), late, late - early)
