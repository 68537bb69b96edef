"""Ships, harbours and scenarios made to order, and short ways of sailing them."""

import copy
import io
import json
import math
import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from unittest import mock

import numpy as np
import pytest
import shapely
import tomlkit

import run_sim
from scenarios.definition.loading import build_scenario
from scenarios.library.built_in import HARBOURS
from sim import Setting, Simulation, Start, Weather, open_water
from sim.commands.child_server import ChildServer
from sim.files.document import Document
from sim.geo.projection import Projection
from sim.geo.route import Route, Waypoint
from sim.harbour.model import build_harbour
from sim.ship.build import build_ship

ROOT = Path(__file__).parent.parent
SAMPLES = ROOT / "tests" / "samples"
COMMAND = [sys.executable, str(ROOT / "run_sim.py")]
TANKER = tomlkit.parse((SAMPLES / "ship-1.toml").read_text()).unwrap()


def ship_data(**changes):
    data = copy.deepcopy(TANKER)
    for key, change in changes.items():
        data[key] = data.get(key, {}) | change if isinstance(change, dict) else change
    return data


def ship(**changes):
    return build_ship(Document(ship_data(**changes), "ship.toml"))


def feature(shape, kind, **properties):
    """From a Shapely shape in metres north and east."""
    degrees = shapely.transform(shape, lambda xy: Projection(50, 0).to_degrees(xy[:, 0], xy[:, 1])[:, ::-1])
    return {
        "type": "Feature",
        "properties": {"kind": kind} | properties,
        "geometry": json.loads(shapely.to_geojson(degrees)),
    }


def harbour_data(*features, depth_m=40):
    origin = feature(shapely.Point(0, 0), "harbour", depth_m=depth_m)
    return {"type": "FeatureCollection", "format": 1, "features": [origin, *features]}


def harbour(*features, depth_m=40):
    return build_harbour(Document(harbour_data(*features, depth_m=depth_m), "harbour.geojson"))


def route_through(*places, **figures):
    """Of places in metres north and east, on the chart that `harbour` makes."""
    degrees = (Projection(50, 0).to_degrees(*place).tolist() for place in places)
    return Route("Test route", tuple(Waypoint(*position, **figures) for position in degrees))


def quay_to_starboard(own_ship, gap_m=0.0, **more):
    """For a ship at the origin, heading north."""
    face = own_ship.model.hull.beam / 2 + gap_m
    return harbour(feature(shapely.box(-500, face, 500, face + 60), "quay", name="the quay"), **more)


def launch(own_ship, where=None, *, orders=(), depth_m=None, weather=None, setting=None, **start):
    where = where or (open_water(depth_m) if depth_m else None)
    simulation = Simulation(
        own_ship, where, Setting(start=Start(**start), weather=Weather(**weather or {}), **setting or {})
    )
    for order in orders:
        simulation.order(order)
    return simulation


def sail(own_ship, where=None, *, seconds, **more):
    simulation = launch(own_ship, where, **more)
    simulation.advance(round(50 * seconds))
    return simulation.state()


def swing(state, start_deg=0):
    """Degrees to starboard of a heading."""
    return (state.heading_deg - start_deg + 180) % 360 - 180


def kinetic_energy(simulation):
    """Hers and the water's that moves with her."""
    body, hull, added = simulation.live.body, simulation.ship.model.hull, simulation.live.coefficients
    return (
        (hull.mass + added.surge_mass) * body.u**2
        + (hull.mass + added.sway_mass) * body.v**2
        + 2 * (hull.mass * hull.lcg + added.coupling_mass) * body.v * body.r
        + (hull.yaw_inertia + added.yaw_inertia) * body.r**2
    ) / 2


def unwrapped(headings_deg):
    return np.degrees(np.unwrap(np.radians(headings_deg)))


def distance(state, north=0, east=0):
    return math.hypot(state.north_m - north, state.east_m - east)


def scenario(**keys):
    return build_scenario(Document({"ship": "mariner", "duration_s": 60} | keys, "scenario.toml"), harbours=HARBOURS)


def meeting(**changes):
    """The keys of a scenario in which own ship, with a tug fast aft, meets another."""
    other = {
        "name": "Sandpiper",
        "ship": "mariner",
        "start": {"north_m": 600, "east_m": -150, "heading_deg": 180, "speed_kn": 4},
    }
    return {"start": {"speed_kn": 2}, "ships": [other], "tugs": [{"station": "aft", "fast": True}]} | changes


def write_scenario(folder, **keys):
    path = folder / "scenario.toml"
    path.write_text(tomlkit.dumps({"format": 1, "ship": "mariner", "duration_s": 60} | keys))
    return path


def deadslow(*arguments, **options):
    """Run the command line. A new process takes seconds to start, so it gets one only with options for that."""
    words, out, err = list(map(str, arguments)), io.StringIO(), io.StringIO()
    if options:
        return subprocess.run([*COMMAND, *words], capture_output=True, text=True, **{"timeout": 150} | options)
    with (
        mock.patch.object(sys, "argv", ["deadslow", *words]),
        redirect_stdout(out),
        redirect_stderr(err),
        pytest.raises(SystemExit) as ending,
    ):
        run_sim.main()
    return subprocess.CompletedProcess(words, ending.value.code or 0, out.getvalue(), err.getvalue())


def wait_for(condition, seconds=40):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.005)
    return found


@contextmanager
def server(*arguments):
    """The real server in its own process, on a free loopback port."""
    with ChildServer([*COMMAND, "serve", "--child", "--port=0", *map(str, arguments)]) as child:
        wait_for(lambda: child.address or child.failure)
        assert child.address, child.failure
        yield child


def kill(child):
    os.kill(child.pid, getattr(signal, "SIGKILL", signal.SIGTERM))


def cases(every, *always):
    """Parameters of a slow test. Those that are not named run with `pytest -m thorough`."""
    return [pytest.param(case, marks=() if case in always else pytest.mark.thorough) for case in every]
