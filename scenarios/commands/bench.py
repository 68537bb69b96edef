"""This module times the physics, an exercise, a replay, the server and a sweep. docs/speed.md has the method."""

import copy
import gc
import itertools
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np

from scenarios.commands.serving import open_live, open_replay
from scenarios.commands.sweep_run import run_sweep
from scenarios.definition.loading import build_scenario
from scenarios.definition.scenario import Scenario
from scenarios.library.built_in import BUSIEST, FIRST_EXERCISE, HARBOURS, load_scenario
from scenarios.running.sailing import sail
from scenarios.sweep.executors import usable_cores
from scenarios.sweep.plan import SweepPlan
from sim.base.units import TICK, TICKS_PER_SECOND
from sim.commands.machine_load import memory_mb
from sim.files.document import Document, read_json
from sim.harbour.geojson.properties import LARGEST_MB
from sim.harbour.model import build_harbour, open_water
from sim.link.server import Server
from sim.link.sockets import Address, ServerSockets
from sim.physics.step import advance
from sim.readings.published import State
from sim.setting import OtherShip, Setting, Start, Tug, Weather
from sim.ship.build import load_ship
from sim.simulation import Simulation

HOUR = 3600.0
_ABREAST_M = 300
_SERVED_SECONDS = 10
_WATER = ("harbour", "depth", "sounding", "contour", "current")
SAMPLE_RUNS = 30
_WINDS = 10
_MOST_ON_ONE_CORE = 50
_WARM = 0.2  # the share of the runs after which the workers have started, and their caches are full

BenchFigures = dict[str, float]


def _best_seconds(work: Callable[[], object], tries: int = 1) -> float:
    """Return the least time of some tries, since other work on the machine can only add time."""
    times = []
    for _ in range(tries):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def _step_us(simulation: Simulation, ticks: int) -> float:
    simulation.advance(1)
    saved = simulation.save()

    def run() -> None:
        simulation.restore(saved)
        simulation.advance(ticks)

    return 1e6 * _best_seconds(run, 5) / ticks


def _measure_step() -> BenchFigures:
    setting = Setting(start=Start(speed_kn=12), weather=Weather(wind_kn=20))
    simulation = Simulation(load_ship("mariner"), setting=setting)
    simulation.order("starboard 20")
    compiled = _step_us(simulation, 50_000)
    simulation.stepper = advance
    plain = _step_us(simulation, 30)
    sea = Weather(wind_kn=20, wave_height_m=2.5, wave_period_s=9)
    in_waves = Simulation(load_ship("mariner"), open_water(20), Setting(start=setting.start, weather=sea))
    in_waves.order("starboard 20")
    return {
        "step_us": compiled,
        "step_in_waves_us": _step_us(in_waves, 50_000),
        "uncompiled_step_us": plain,
        "times_faster_compiled": plain / compiled,
    }


def _measure_vessels() -> BenchFigures:
    """Time two tugs at work, and ships in line abreast, each near enough to feel her neighbours."""
    mariner = load_ship("mariner")

    def step_us(count: int) -> float:
        starts = (Start(east_m=_ABREAST_M * place, speed_kn=10) for place in range(1, count))
        others = tuple(OtherShip(name=str(start.east_m), ship="mariner", start=start) for start in starts)
        setting = Setting(start=Start(speed_kn=10), weather=Weather(wind_kn=20), ships=others)
        return _step_us(Simulation(mariner, setting=setting, others=[mariner] * len(others)), 2000)

    tugs = (Tug(station="forward", fast=True), Tug(station="aft", fast=True))
    towed = Simulation(mariner, setting=Setting(start=Start(speed_kn=2), weather=Weather(wind_kn=20), tugs=tugs))
    towed.order("forward tug pull half to port")
    towed.order("aft tug push half")
    return {
        "two_tugs_times_real_time": 1e6 * TICK / _step_us(towed, 15_000),
        "twenty_vessels_cost": step_us(20) / step_us(1),
    }


def _measure_exercises(folder: Path) -> BenchFigures:
    def pace(name: str) -> float:
        scenario = load_scenario(name)
        sailed_s = sail(scenario, demo=True).tick * TICK
        paths = (folder / f"{name}-{attempt}.jsonl" for attempt in itertools.count())
        return sailed_s / _best_seconds(lambda: sail(scenario, demo=True, record=next(paths)), 3)

    return {"times_real_time": pace(FIRST_EXERCISE), "busiest_times_real_time": pace(BUSIEST)}


def _circling_scenario(hours: float) -> Scenario:
    events = [{"at_s": 0, "order": "starboard 10"}]
    data = {"format": 1, "ship": "mariner", "duration_s": hours * HOUR, "start": {"speed_kn": 12}, "events": events}
    return build_scenario(Document(data, "the bench"), harbours=HARBOURS)


def _measure_long_runs(folder: Path) -> BenchFigures:
    path, megabytes = folder / "hour.jsonl", []

    def weigh(state: State) -> None:
        if state.t_s % HOUR == 0:
            megabytes.append(memory_mb())

    short, long = _circling_scenario(0.8), _circling_scenario(8)
    long_s = _best_seconds(lambda: sail(long, record=folder / "long.jsonl", on_frame=weigh))
    short_s = _best_seconds(lambda: sail(short, record=folder / "short.jsonl", on_frame=lambda _: None))
    sail(_circling_scenario(1), record=path)
    opening_s, replay = _best_seconds(lambda: open_replay(path).state()), open_replay(path)

    def seek(time_s: float) -> None:
        replay.seek(round(time_s * TICKS_PER_SECOND))
        replay.state()

    return {
        "ten_times_the_run_costs": long_s / short_s,
        "long_run_memory_mb": max(megabytes),
        "memory_growth_mb": megabytes[-1] - megabytes[1],
        "open_hour_ms": 1000 * opening_s,
        "seek_ms": 1000 * max(_best_seconds(lambda t=t: seek(t)) for t in (3599.5, 0.3, 1800.7)),  # type: ignore[misc]
    }


def _shift_east(coordinates: Any, degrees: float) -> Any:
    if isinstance(coordinates[0], list):
        return [_shift_east(part, degrees) for part in coordinates]
    return [coordinates[0] + degrees, *coordinates[1:]]


def _measure_large_harbour() -> BenchFigures:
    """Time a harbour with nine more copies of everything ashore and afloat, set side by side."""
    scenario = load_scenario(FIRST_EXERCISE)
    small = read_json(HARBOURS.find(scenario.spec.harbour), LARGEST_MB).data
    large = copy.deepcopy(small)
    for number in range(1, 10):
        for feature in copy.deepcopy([f for f in small["features"] if f["properties"]["kind"] not in _WATER]):
            feature["geometry"]["coordinates"] = _shift_east(feature["geometry"]["coordinates"], 0.18 * number)
            large["features"].append(feature)

    def costs(data: dict[str, Any]) -> tuple[float, float]:
        document = Document(data, "the bench")
        step = _step_us(Simulation(scenario.ship, build_harbour(document), scenario.spec), 5000)
        return _best_seconds(lambda: build_harbour(document), 2), step

    loading, step = np.divide(costs(large), costs(small)).tolist()
    return {"ten_times_the_harbour_loads_in": loading, "ten_times_the_harbour_steps_in": step}


def _measure_server(folder: Path) -> BenchFigures:
    source, published = open_live(load_scenario(BUSIEST), demo=True, record=folder / "live.jsonl"), []

    def listen(state: State) -> None:
        published.append((time.perf_counter(), state.t_s))
        if state.t_s >= _SERVED_SECONDS:
            server.stopping.set()

    with ServerSockets(Address(port=0)) as ports:
        server = Server(source, ports, listeners=[listen])
        gc.freeze()
        began, busy = time.perf_counter(), time.process_time()
        server.run()
        share = (time.process_time() - busy) / (time.perf_counter() - began)
    late = np.array([1000 * (when - began - time_s) for when, time_s in published])
    return {
        "tick_late_ms_p99": float(np.percentile(np.abs(late), 99)),
        "drift_ms": float(np.median(late[-50:]) - np.median(late[:50])),
        "server_core_percent": 100 * share,
    }


def measure_sailing(full: bool) -> BenchFigures:
    """Time the step and the exercises. If `full`, also time the server, long runs and a large harbour."""
    with TemporaryDirectory(prefix="deadslow-") as name:
        folder = Path(name)
        figures = _measure_step() | _measure_vessels() | _measure_exercises(folder)
        if full:
            figures |= _measure_server(folder) | _measure_long_runs(folder) | _measure_large_harbour()
    return figures


class _SweepTiming(NamedTuple):
    runs: int
    seconds: float
    seconds_a_run: float  # once warm
    memory_mb: float
    growth_mb: float


def measure_sweep(runs: int) -> BenchFigures:
    """Time a sweep of so many runs on every core and on one, and measure its memory."""
    every = _time_sweep(runs, usable_cores())
    one = _time_sweep(min(runs, _MOST_ON_ONE_CORE), 1)
    return {
        "sweep_runs": every.runs,
        "sweep_s": every.seconds,
        "sweep_1000_runs_s": every.seconds + (1000 - every.runs) * every.seconds_a_run,
        "sweep_cores": usable_cores(),
        "sweep_times_one_core": one.seconds_a_run / every.seconds_a_run,
        "sweep_memory_mb": every.memory_mb,
        "sweep_memory_growth_mb": every.growth_mb,
    }


def _time_sweep(runs: int, jobs: int) -> _SweepTiming:
    began, samples = time.perf_counter(), list[tuple[int, float, float]]()
    plan = SweepPlan(FIRST_EXERCISE, (), [f"wind_kn=1:{_WINDS}:1"], seeds=max(runs // _WINDS, 1))

    def watch(done: int) -> None:
        if (not samples and done >= _WARM * plan.most_runs) or done == plan.most_runs:
            samples.append((done, time.perf_counter(), memory_mb(with_workers=True)))

    with run_sweep(plan, jobs, watcher=watch, resume=False):
        (first, warm, early), (last, end, late) = samples[0], samples[-1]
    return _SweepTiming(last, time.perf_counter() - began, (end - warm) / (last - first), late, late - early)
