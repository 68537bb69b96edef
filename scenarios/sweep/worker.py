"""Sailing one run of a sweep, wherever the worker is. Only bytes come in and go out."""

import functools
import logging
import threading
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import msgspec

from scenarios.definition.checks import check_scenario
from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import ScenarioSpec
from scenarios.running.run import Run
from scenarios.sweep.outcome import RunOutcome, concept_width_of, criteria_of, measures_of, swept_area, track_of
from sim.base.errors import InputError
from sim.base.remarks import LOGGER
from sim.base.source_hash import source_files, source_hash
from sim.base.units import DEEP
from sim.files.document import Document
from sim.files.schema import convert, is_given
from sim.geo.route import Route
from sim.harbour.model import Harbour, build_harbour, open_water
from sim.physics import fingerprint
from sim.readings.published import State
from sim.setting import with_packed_tables
from sim.ship.build import build_ship
from sim.ship.model import Ship

# JOINED All that a worker needs to sail a sweep's runs, with no disk in common: sent once, as plain data.


class WorkerPayload(msgspec.Struct, kw_only=True):
    origin: str
    ships: dict[str, dict[str, Any]]  # by the name that the scenario calls each
    harbour: dict[str, Any] | None  # None for open water
    route: Route | None
    tables: tuple[bytes, bytes]  # of the tide and the currents


class RunInput(msgspec.Struct, kw_only=True):
    """One run."""

    data: dict[str, Any]  # its scenario
    tables: tuple[bytes, bytes] | None = None  # where they are not the cargo's


class _DecodedPayload(NamedTuple):
    cargo: WorkerPayload
    ships: dict[str, Ship]  # built as they are needed
    harbour: Harbour | None


def encode_payload(scenario: Scenario, ships: Iterable[tuple[str, Ship]]) -> bytes:
    plan = scenario.spec
    cargo = WorkerPayload(
        origin=Path(scenario.document.origin).name,
        ships={name: ship.source | ({} if ship.description.name else {"name": ship.name}) for name, ship in ships},
        harbour=scenario.harbour.source if plan.harbour else None,
        route=scenario.route,
        tables=(plan.tide.packed, plan.currents.packed),
    )
    return msgspec.json.encode(cargo)


@functools.lru_cache(maxsize=2)
def _decode_payload(cargo: bytes) -> _DecodedPayload:
    read = msgspec.json.decode(cargo, type=WorkerPayload)
    return _DecodedPayload(read, {}, build_harbour(Document(read.harbour, "the harbour")) if read.harbour else None)


def _build_run_scenario(hold: _DecodedPayload, case: RunInput) -> Scenario:
    document = Document(case.data, hold.cargo.origin)
    plan = with_packed_tables(convert(document, ScenarioSpec), *case.tables or hold.cargo.tables)
    names = [plan.ship, *(other.ship for other in plan.ships)]
    for name in set(names) - hold.ships.keys():
        hold.ships[name] = build_ship(Document(hold.cargo.ships[name], name))
    origin = (plan.start.lat, plan.start.lon) if is_given(plan.start.lat + plan.start.lon) else ()
    harbour = hold.harbour or open_water(plan.depth_m if is_given(plan.depth_m) else DEEP, *origin)
    own, *others = (hold.ships[name] for name in names)
    scenario = Scenario(document, plan, own, harbour, tuple(others), hold.cargo.route)
    check_scenario(scenario)
    return scenario


@functools.cache
def release() -> str:
    """Changes with any source that decides how a run goes, the pilot's as well as the physics'."""
    return source_hash(source_files("scenarios"), fingerprint.physics())


OTHER_RELEASE = "A worker has another version of Deadslow"
_LONGEST_ERROR = 300
_RUN_LOCK = threading.Lock()  # a cluster's worker may have threads, and they would share one harbour's shapes


def sail_run(cargo: bytes, case: bytes, wanted_release: str) -> bytes:
    """Whatever goes wrong is told in the outcome, so that the other runs go on."""
    if release() != wanted_release:
        return msgspec.json.encode(RunOutcome(error=OTHER_RELEASE))
    with _RUN_LOCK:
        level = LOGGER.level
        LOGGER.setLevel(logging.ERROR)  # the command has made its remarks on the files already
        try:
            outcome = _sail_and_measure(cargo, msgspec.json.decode(case, type=RunInput))
        except InputError as error:
            outcome = RunOutcome(error=str(error))
        except Exception as error:
            outcome = RunOutcome(error=" ".join(f"{type(error).__name__}: {error}".split())[:_LONGEST_ERROR])
        finally:
            LOGGER.setLevel(level)
    return msgspec.json.encode(outcome)


def _sail_and_measure(cargo: bytes, case: RunInput) -> RunOutcome:
    scenario, states = _build_run_scenario(_decode_payload(cargo), case), list[State]()
    run = Run(scenario, demo=True)
    run.on_frame, run.adviser = states.append, None  # nobody will ask his advice
    run.begin()
    run.advance(scenario.last_tick)
    assert run.result
    swept = swept_area(scenario, states)
    return RunOutcome(
        passed=run.result.passed,
        score=run.result.score,
        summary=run.result.summary,
        time_s=states[-1].t_s,
        contacts=sum(entry.contact is not None for entry in run.entries),
        grounded=any(entry.kind == "grounding" for entry in run.entries),
        measured=measures_of(run, states, swept),
        allowed=criteria_of(scenario),
        concept_m=concept_width_of(scenario, states),
        machine=fingerprint.machine(),
        swept=swept.wkb,
        track=track_of(states).wkb,
    )
