"""A worker sails one run of a sweep, on this machine or another. Only bytes come in and go out."""

import functools
import logging
import threading
from pathlib import Path
from typing import Any

import msgspec

from scenarios.definition.checks import check_scenario
from scenarios.definition.loading import assemble_scenario
from scenarios.definition.scenario import Scenario, named_source
from scenarios.definition.schema import ScenarioSpec
from scenarios.running.run import Run
from scenarios.sweep.outcome import RunOutcome, measure_run
from sim.base.errors import InputError
from sim.base.remarks import LOGGER
from sim.base.source_hash import source_files, source_hash
from sim.files.document import Document
from sim.files.schema import convert
from sim.geo.route import Route
from sim.harbour.model import Harbour, build_harbour
from sim.physics import fingerprint
from sim.readings.published import State
from sim.ship.build import build_ship
from sim.ship.model import Ship

OTHER_RELEASE = "A worker has another version of Deadslow"
_LONGEST_ERROR = 300
_RUN_LOCK = threading.Lock()  # a cluster's worker may have threads, and they would share one harbour's shapes


class WorkerPayload(msgspec.Struct, kw_only=True):
    """This is what all the runs share. It is sent once, as plain data, since a worker may not have our files."""

    origin: str
    ships: dict[str, dict[str, Any]]  # by the name that the scenario calls each
    harbour: dict[str, Any] | None  # None for open water
    route: Route | None
    tables: tuple[bytes, bytes]  # of the tide and the currents


class RunInput(msgspec.Struct, kw_only=True):
    data: dict[str, Any]  # the scenario of one run
    tables: tuple[bytes, bytes] | None = None  # if they differ from the payload's


def encode_payload(scenario: Scenario, ships: dict[str, Ship]) -> bytes:
    """Return the `WorkerPayload` of a scenario and of all the ships that its runs name."""
    payload = WorkerPayload(
        origin=Path(scenario.document.origin).name,
        ships={name: named_source(ship) for name, ship in ships.items()},
        harbour=scenario.harbour.source if scenario.spec.harbour else None,
        route=scenario.route,
        tables=(scenario.spec.tide.packed, scenario.spec.currents.packed),
    )
    return msgspec.json.encode(payload)


@functools.cache
def release() -> str:
    """Return a hash of all the source that decides how a run goes, the pilot's as well as the physics'."""
    return source_hash(source_files("scenarios"), fingerprint.physics())


def sail_run(payload: bytes, run_input: bytes, wanted_release: str) -> bytes:
    """Sail one run, and return its `RunOutcome`. Any error goes into that, so that the other runs go on."""
    if release() != wanted_release:
        return msgspec.json.encode(RunOutcome(error=OTHER_RELEASE))
    with _RUN_LOCK:
        level = LOGGER.level
        LOGGER.setLevel(logging.ERROR)  # the command has made its remarks on the files already
        try:
            scenario, states = _load_run(payload, msgspec.json.decode(run_input, type=RunInput)), list[State]()
            run = Run(scenario, demo=True, with_adviser=False)
            run.begin(on_frame=states.append)
            run.advance(scenario.last_tick)
            outcome = measure_run(run, states)
        except InputError as error:
            outcome = RunOutcome(error=str(error))
        except Exception as error:
            outcome = RunOutcome(error=" ".join(f"{type(error).__name__}: {error}".split())[:_LONGEST_ERROR])
        finally:
            LOGGER.setLevel(level)
    return msgspec.json.encode(outcome)


def _load_run(encoded_payload: bytes, run_input: RunInput) -> Scenario:
    payload, harbour, built_ships = _decode_payload(encoded_payload)
    document = Document(run_input.data, payload.origin)
    spec = convert(document, ScenarioSpec)
    for name in set(spec.ship_names) - built_ships.keys():
        built_ships[name] = build_ship(Document(payload.ships[name], name))
    ships = [built_ships[name] for name in spec.ship_names]
    scenario = assemble_scenario(document, spec, ships, harbour, payload.route, run_input.tables or payload.tables)
    check_scenario(scenario)
    return scenario


@functools.lru_cache(maxsize=2)
def _decode_payload(encoded: bytes) -> tuple[WorkerPayload, Harbour | None, dict[str, Ship]]:
    """Return the payload, its harbour, and a cache for the ships that its runs build."""
    payload = msgspec.json.decode(encoded, type=WorkerPayload)
    return payload, build_harbour(Document(payload.harbour, "the harbour")) if payload.harbour else None, {}
