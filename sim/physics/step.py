"""The step couples the vessels, sails each for a tick, and every tenth tick surveys their surroundings."""

from collections.abc import Sequence

from sim.base.kernel import compile_kernel, kernel, kernel_noinline
from sim.physics.couplings.couple import apply_passing_loads, couple, find_neighbours
from sim.physics.forces.load import pose_of
from sim.physics.motion import sail_one_tick
from sim.physics.scratch import ScratchCounts
from sim.physics.sea.riding import align_phases, survey_sea
from sim.physics.surroundings.depth import note_clearance
from sim.physics.surroundings.shelter import survey_shelter
from sim.physics.surroundings.survey import SURVEY_TICKS, survey
from sim.physics.surroundings.walls import gather_springs
from sim.physics.world import World, model_of, scratch_of, state_of

INTERACTION_TICKS = 5 * SURVEY_TICKS


@kernel
def advance(world: World, ticks: int, step: float) -> int:
    """Sail until the ticks are done, there is an event, or it is the tug masters' turn. Return the ticks sailed.

    With no ticks, only survey.
    """
    count, first, interval = len(world.states.body), world.states.body[0], SURVEY_TICKS * step
    for vessel in range(count):
        live = state_of(world, vessel)
        pose, tide = pose_of(live.body), live.water.tide
        gather_springs(model_of(world, vessel), world.waters.walls, pose, tide, interval, scratch_of(world, vessel))
    done = 0
    while True:
        if ticks > 0:
            is_coupled = count > 1 or world.states.coupling[0].has_neighbour or world.states.coupling[0].acting
            if is_coupled:
                couple(world, step)
            # A vessel with nothing to touch can sail on to the next survey in one stretch.
            stretch = 1 if is_coupled else min(ticks - done, SURVEY_TICKS - first.tick % SURVEY_TICKS)
            for vessel in range(count):
                stretch = sail_vessel(world, vessel, stretch, step)
            done += stretch
        if ticks == 0 or first.tick % SURVEY_TICKS == 0:
            survey_all(world, step, ticks == 0)
        is_masters_turn = len(world.environment.tugs) > 0 and first.tick % SURVEY_TICKS == 0
        if done >= ticks or is_masters_turn or has_events(world.scratches.counts):
            return done


@kernel
def sail_vessel(world: World, vessel: int, ticks: int, step: float) -> int:
    """Sail one vessel, and return the ticks that she sailed, which are fewer if something happened."""
    model, live, scratch = model_of(world, vessel), state_of(world, vessel), scratch_of(world, vessel)
    for done in range(1, ticks + 1):
        sail_one_tick(model, world.waters, live, scratch, step)
        if scratch.counts.events > 0:
            return done
    return ticks


@kernel
def has_events(every: Sequence[ScratchCounts]) -> bool:
    found = False
    for counts in every:
        found |= counts.events > 0
    return found


@kernel_noinline
def survey_all(world: World, step: float, is_afresh: bool) -> None:
    environment, states, interval = world.environment, world.states, SURVEY_TICKS * step
    for vessel in range(len(world.states.body)):
        live, scratch = state_of(world, vessel), scratch_of(world, vessel)
        model = model_of(world, vessel)
        if (environment.has_shelter or live.air.felt < 1) and live.air.mean_speed > 0:
            survey_shelter(environment, states.body, vessel, model.windage, live, step, is_afresh)
        survey(model, world.waters, environment, live, scratch, interval)
        note_clearance(live.least_clearances, live.body.tick, live.water.clearance, is_afresh)
        if environment.seaway.offing.has_sea:
            survey_sea(environment, states.body, vessel, model.hull, live, step, is_afresh)
            if vessel > 0:
                align_phases(states.body[0], states.waves[0], live.body, live.waves, 0.0 if is_afresh else interval)
    if len(environment.solids) > 1:
        find_neighbours(environment, states.body, states.coupling, step, interval)
    if len(world.states.body) > 1 and states.body[0].tick % INTERACTION_TICKS == 0:
        apply_passing_loads(world.models.hull, states, environment.solids)


advance_compiled = compile_kernel(advance)
