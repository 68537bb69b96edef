"""The step: couple the vessels, sail each for a tick, and every tenth tick look around."""

from sim.base.kernel import compiled, kernel
from sim.physics.couplings.couple import couple
from sim.physics.couplings.interaction import find_neighbours, interact
from sim.physics.forces.load import pose_of
from sim.physics.motion import sail_one_tick
from sim.physics.surroundings.survey import SURVEY_TICKS, survey
from sim.physics.surroundings.walls import gather_springs
from sim.physics.tug_master.lookout import Chart
from sim.physics.tug_master.master import con_tug
from sim.physics.world import World, live_of, model_of, scratch_of, vessel_count

INTERACTION_TICKS = 5 * SURVEY_TICKS


@kernel
def advance(world: World, ticks: int, step: float) -> int:
    """Sail until the ticks are done or there is an event, and say how many were sailed. With none, just look around."""
    count, first, interval = vessel_count(world), world.lives.body[0], SURVEY_TICKS * step
    for vessel in range(count):
        live = live_of(world, vessel)
        pose, tide = pose_of(live.body), live.water.tide
        gather_springs(model_of(world, vessel), world.waters.walls, pose, tide, interval, scratch_of(world, vessel))
    done = 0
    while True:
        if ticks > 0:
            is_coupled = count > 1 or world.lives.coupling[0].has_neighbour or world.lives.coupling[0].acting
            if is_coupled:
                couple(world, step)
            # A vessel with nothing to touch can sail on to the next survey in one stretch.
            stretch = 1 if is_coupled else min(ticks - done, SURVEY_TICKS - first.tick % SURVEY_TICKS)
            for vessel in range(count):
                stretch = sail(world, vessel, stretch, step)
            done += stretch
        if ticks == 0 or first.tick % SURVEY_TICKS == 0:
            look_around(world, step, ticks > 0)
        if done >= ticks or has_events(world):
            return done


@kernel
def sail(world: World, vessel: int, ticks: int, step: float) -> int:
    """Gives the ticks that she sailed, which are fewer if something happened."""
    model, live, scratch = model_of(world, vessel), live_of(world, vessel), scratch_of(world, vessel)
    for done in range(1, ticks + 1):
        sail_one_tick(model, world.waters, live, scratch, step)
        if scratch.counts.events > 0:
            return done
    return ticks


@kernel
def has_events(world: World) -> bool:
    found = False
    for counts in world.scratches.counts:
        found |= counts.events > 0
    return found


@kernel
def look_around(world: World, step: float, is_sailing: bool) -> None:
    environment, lives, interval = world.environment, world.lives, SURVEY_TICKS * step
    for vessel in range(vessel_count(world)):
        live, scratch = live_of(world, vessel), scratch_of(world, vessel)
        survey(model_of(world, vessel), world.waters, environment, live, scratch, interval)
    if len(environment.solids) > 1:
        find_neighbours(world, step, interval)
    if vessel_count(world) > 1 and lives.body[0].tick % INTERACTION_TICKS == 0:
        interact(world)
    for number in range(len(environment.tugs)):
        tug, towage = environment.tugs[number], lives.towages[number]
        if is_sailing and not towage.manned:
            chart = Chart(world.waters, environment, lives.body, lives.water[0].tide, step)
            model, live = model_of(world, tug.vessel), live_of(world, tug.vessel)
            con_tug(chart, tug, towage, number, model, live, scratch_of(world, 0), interval)


advance_compiled = compiled(advance)
