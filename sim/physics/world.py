"""The world holds every vessel in one set of arrays, so that one compilation sails any number of them.

The first is own ship. A vessel's `Model`, `VesselState` and `Scratch` are views of her rows, in Python and in the step.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sim.base.kernel import kernel_view
from sim.base.kernel_records import Record, blank_record, frozen_array, record_array
from sim.harbour.model import HarbourWaters
from sim.physics.environment import Environment
from sim.physics.scratch import Scratch, new_scratch
from sim.physics.state import VesselState, new_vessel_state
from sim.ship.hydro.wageningen import ANGLES, PITCH_STEPS
from sim.ship.model import Model, Ship

NEVER = -(10**9)  # a tick


class RowStarts(Record):
    """A vessel's rows begin here in the arrays whose length differs between ships, and end where the next's begin."""

    wind_table: int
    sail_table: int
    strips: int
    propellers: int
    rudders: int
    thrusters: int
    keel: int
    towages: int


_VARIABLE_LENGTH = {*RowStarts.defaults, "propeller_curves", "shafts", "eddies", "keel_grips"}


class World(NamedTuple):
    """In `models`, `states` and `scratches`, each field holds that part of every vessel."""

    rows: Sequence[RowStarts]
    models: Any
    states: Any
    scratches: Any
    waters: HarbourWaters
    environment: Environment
    last_touch: NDArray[np.int64]  # [vessel, solid]: the tick at which the two last touched


@kernel_view
def model_of(world: World, vessel: int) -> Model:
    every, a, b = world.models, world.rows[vessel], world.rows[vessel + 1]
    return Model(
        hull=every.hull[vessel],
        engine=every.engine[vessel],
        windage=every.windage[vessel],
        wind_table=every.wind_table[a.wind_table : b.wind_table],
        rig=every.rig[vessel],
        sail_table=every.sail_table[a.sail_table : b.sail_table],
        strips=every.strips[a.strips : b.strips],
        by_depth=every.by_depth[vessel],
        viscous_drag=every.viscous_drag[vessel],
        wave_drag=every.wave_drag[vessel],
        propellers=every.propellers[a.propellers : b.propellers],
        propeller_curves=every.propeller_curves[a.propellers : b.propellers],
        rudders=every.rudders[a.rudders : b.rudders],
        thrusters=every.thrusters[a.thrusters : b.thrusters],
        plates=every.plates[vessel],
        keel=every.keel[a.keel : b.keel],
        tackle=every.tackle[vessel],
        fairleads=every.fairleads[vessel],
    )


@kernel_view
def state_of(world: World, vessel: int) -> VesselState:
    """Return a view of one vessel's state."""
    every, a, b = world.states, world.rows[vessel], world.rows[vessel + 1]
    return VesselState(
        body=every.body[vessel],
        air=every.air[vessel],
        water=every.water[vessel],
        coefficients=every.coefficients[vessel],
        helm=every.helm[vessel],
        shafts=every.shafts[a.propellers : b.propellers],
        rudders=every.rudders[a.rudders : b.rudders],
        thrusters=every.thrusters[a.thrusters : b.thrusters],
        sails=every.sails[vessel],
        faults=every.faults[vessel],
        lines=every.lines[vessel],
        anchors=every.anchors[vessel],
        towages=every.towages[a.towages : b.towages],
        contacts=every.contacts[vessel],
        coupling=every.coupling[vessel],
        eddies=every.eddies[a.strips : b.strips],
        keel_grips=every.keel_grips[a.keel : b.keel],
        loads=every.loads[vessel],
        sea=every.sea[vessel],
        waves=every.waves[vessel],
        lees=every.lees[vessel],
        least_clearances=every.least_clearances[vessel],
    )


@kernel_view
def scratch_of(world: World, vessel: int) -> Scratch:
    every = world.scratches
    return Scratch(every.counts[vessel], every.events[vessel], every.springs[vessel], every.shores[vessel])


def new_world(ships: Sequence[Ship], waters: HarbourWaters, environment: Environment) -> World:
    """Build a world of these ships, all at rest."""
    models = [ship.model._replace(propeller_curves=_curves_for_every_pitch(ship.model)) for ship in ships]
    states = [new_vessel_state(model, len(environment.tugs) if index == 0 else 0) for index, model in enumerate(models)]
    rows = [blank_record(RowStarts)]
    for model, live in zip(models, states, strict=True):
        parts = live._asdict() | model._asdict()
        rows.append(RowStarts(**{name: getattr(rows[-1], name) + len(parts[name]) for name in RowStarts.defaults}))
    return World(
        rows=record_array(RowStarts, rows, frozen=True),
        models=Model(*(frozen_array(part, part.dtype) for part in _join_parts(models))),
        states=VesselState(*_join_parts(states)),
        scratches=Scratch(*_join_parts([new_scratch() for _ in ships])),
        waters=waters,
        environment=environment,
        last_touch=np.full((len(ships), len(environment.solids)), NEVER, np.int64),
    )


def _curves_for_every_pitch(model: Model) -> Any:
    """Return her propellers' curves with a fixed screw's one pitch repeated, so that all ships' can be joined."""
    shape = (len(model.propellers), PITCH_STEPS, 2, len(ANGLES))
    return np.broadcast_to(model.propeller_curves, shape) if shape[0] else np.zeros(shape)


def _join_parts(vessels: Sequence[Any]) -> list[Any]:
    joined = []
    for name, parts in zip(vessels[0]._fields, zip(*vessels, strict=True), strict=True):
        if isinstance(parts[0], Record):
            joined.append(record_array(type(parts[0]), parts))
        else:
            join = np.concatenate if name in _VARIABLE_LENGTH else np.stack
            joined.append(join(parts).view(parts[0].dtype))
    return joined
