"""The masters' turn, after each survey. It is compiled apart from the step, and only for a run with tugs."""

from sim.base.kernel import compiled, kernel
from sim.physics.surroundings.survey import SURVEY_TICKS
from sim.physics.tug_master.lookout import Chart
from sim.physics.tug_master.master import con_tug
from sim.physics.world import World, live_of, model_of, scratch_of


@kernel
def con_tugs(world: World, step: float) -> None:
    environment, lives = world.environment, world.lives
    chart = Chart(world.waters, environment, lives.body, lives.water[0].tide, step)
    for number in range(len(environment.tugs)):
        tug, towage = environment.tugs[number], lives.towages[number]
        if not towage.manned:
            model, live = model_of(world, tug.vessel), live_of(world, tug.vessel)
            con_tug(chart, tug, towage, number, model, live, scratch_of(world, 0), SURVEY_TICKS * step)


con_tugs_compiled = compiled(con_tugs)
