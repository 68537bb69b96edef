"""Sailing one run of a sweep, wherever the worker is. Only bytes come in and go out."""

import logging
import threading

import msgspec

from scenarios.running.run import Run
from scenarios.sweep.cargo import Case, release, scenario_of, unloaded
from scenarios.sweep.measuring import concept_width_of, measures_of, swept_by, track_of
from scenarios.sweep.outcome import Outcome, allowed_in
from sim.base.errors import InputError
from sim.base.remarks import LOGGER
from sim.physics import fingerprint
from sim.readings.published import State

OTHER_RELEASE = "A worker has another version of Deadslow"
_LONGEST_CAUSE = 300
_ONE_AT_A_TIME = threading.Lock()  # a cluster's worker may have threads, and they would share one harbour's shapes


def sail_case(cargo: bytes, case: bytes, wanted_release: str) -> bytes:
    """Whatever goes wrong is told in the outcome, so that the other runs go on."""
    if release() != wanted_release:
        return msgspec.json.encode(Outcome(error=OTHER_RELEASE))
    with _ONE_AT_A_TIME:
        level = LOGGER.level
        LOGGER.setLevel(logging.ERROR)  # the command has made its remarks on the files already
        try:
            outcome = _sailed(cargo, msgspec.json.decode(case, type=Case))
        except InputError as error:
            outcome = Outcome(error=str(error))
        except Exception as error:
            outcome = Outcome(error=" ".join(f"{type(error).__name__}: {error}".split())[:_LONGEST_CAUSE])
        finally:
            LOGGER.setLevel(level)
    return msgspec.json.encode(outcome)


def _sailed(cargo: bytes, case: Case) -> Outcome:
    scenario, states = scenario_of(unloaded(cargo), case), list[State]()
    run = Run(scenario, demo=True)
    run.on_frame, run.adviser = states.append, None  # nobody will ask his advice
    run.begin()
    run.advance(scenario.last_tick)
    assert run.result
    swept = swept_by(scenario, states)
    return Outcome(
        passed=run.result.passed,
        score=run.result.score,
        summary=run.result.summary,
        time_s=states[-1].t_s,
        contacts=sum(entry.contact is not None for entry in run.entries),
        grounded=any(entry.kind == "grounding" for entry in run.entries),
        measured=measures_of(run, states, swept),
        allowed=allowed_in(scenario),
        concept_m=concept_width_of(scenario, states),
        machine=fingerprint.machine(),
        swept=swept.wkb,
        track=track_of(states).wkb,
    )
