"""Processes and a real Dask cluster give the table that one process gives, though a worker is killed."""

import json
import multiprocessing
import os
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import pytest
import tomlkit
from distributed import Client

from scenarios.commands.sweep_run import run_sweep
from scenarios.sweep.plan import SweepPlan
from tests.yard import ROOT, deadslow, kill, ship_data, wait_for


def outcomes(study, **how):
    with run_sweep(study, **how) as findings:
        return list(findings.outcomes())


def once(count, action):
    done = []
    return lambda runs: done.append(action()) if runs >= count and not done else None


@pytest.fixture
def study(gate):
    """Its ship's file is gone before any worker could read it."""
    ship = gate.with_name("own.toml")
    ship.write_text(tomlkit.dumps(ship_data()))
    made = SweepPlan(str(gate), [f"ship={ship}", "wind_kn=20"], ["current_kn=0:1:0.25"], seeds=6)
    ship.unlink()
    return made


@contextmanager
def dask(folder, *arguments):
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    command = [
        sys.executable,
        "-m",
        "dask",
        *arguments,
        "--host=127.0.0.1",
        "--no-dashboard",
        "--dashboard-address=127.0.0.1:0",
    ]
    with subprocess.Popen(command, cwd=folder, env=environment, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.mark.thorough
def test_a_cluster_that_loses_a_worker_gives_the_same_table(study, tmp_path):
    told = tmp_path / "scheduler.json"
    with ExitStack() as stack:
        stack.enter_context(dask(tmp_path, "scheduler", "--port=0", f"--scheduler-file={told}"))
        joining = ("worker", f"--scheduler-file={told}", "--nthreads=1", "--no-nanny")
        workers = [stack.enter_context(dask(tmp_path, *joining)) for _ in range(2)]
        alone = outcomes(study, jobs=1)
        address = json.loads(wait_for(lambda: told.exists() and told.read_text()))["address"].removeprefix("tcp://")
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
        assert outcomes(study, scheduler=address, watcher=once(4, lambda: kill(workers[0]))) == alone
        assert workers[0].wait(10)
    assert len({outcome.swept for _, outcome in alone}) == 30


def test_processes_that_lose_one_of_their_number_give_the_same_table(study):
    killing = once(4, lambda: kill(multiprocessing.active_children()[0]))
    assert outcomes(study, jobs=2, watcher=killing) == outcomes(study, jobs=1)


@pytest.mark.thorough
def test_a_scheduler_that_does_not_answer_is_named(gate):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        done = deadslow("sweep", gate, f"--scheduler=127.0.0.1:{silent.getsockname()[1]}", timeout=60)
    assert (done.returncode, "no Dask scheduler answers" in done.stderr) == (2, True)
