import os
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

os.environ["SDL_VIDEODRIVER"] = os.environ["SDL_AUDIODRIVER"] = "dummy"
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # the commands are started dozens of times
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_sessionstart(session):
    """Compile once, before the workers start, rather than once in each."""
    if not hasattr(session.config, "workerinput"):
        physics = "import sim; sim.Simulation(sim.load_ship('mariner'))"
        physics += (
            "; from scenarios.loading import load_scenario; from scenarios.run import Run;"
            "Run(load_scenario('first-berthing')).pilot.get_ready()"
        )
        painters = "import render.stations.loading; render.stations.loading.warm_up()"
        master = (
            "from tests.yard import scenario; from sim.orders.crew.vessel import new_vessels; s = scenario();"
            "from sim.base.kernel import machine_code; from sim.physics.tug_master.turn import con_tugs_compiled;"
            "machine_code(con_tugs_compiled, new_vessels(s.ship, s.harbour, s.plan)[0].world, 0.02)"
        )
        jobs = [
            subprocess.Popen([sys.executable, "-c", code], cwd=session.config.rootpath)
            for code in (physics, f"{painters}; {master}")
        ]
        for job in jobs:
            job.wait()


@pytest.fixture(autouse=True)
def own_home(tmp_path, monkeypatch):
    """No test touches the user's recordings, scores or bindings."""
    monkeypatch.setenv("DEADSLOW_HOME", str(tmp_path / "home"))


@pytest.fixture(scope="session")
def mariner():
    from sim import load_ship

    return load_ship("mariner")


@pytest.fixture(scope="session")
def tanker():
    from tests.yard import ship

    return ship()
