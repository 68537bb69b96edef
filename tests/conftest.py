import gc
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
    if hasattr(session.config, "workerinput") or session.config.option.collectonly:
        return
    jobs = {
        part: subprocess.Popen([sys.executable, "-m", "tests.precompile", part], cwd=session.config.rootpath)
        for part in ("physics", "painters")
    }
    failed = [part for part, job in jobs.items() if job.wait()]
    if failed:
        pytest.exit(
            f"The {' and the '.join(failed)} did not compile. The error is above.", pytest.ExitCode.TESTS_FAILED
        )


def pytest_collection_finish():
    """Keep the garbage collector from walking through all that was imported, again and again."""
    gc.collect()
    gc.freeze()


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
