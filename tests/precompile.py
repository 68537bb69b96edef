"""This script fills the kernel cache. The two parts take about as long as each other, so they run side by side."""

import sys

from render.stations.loading import warm_up
from scenarios.library.built_in import load_scenario
from scenarios.running.run import Run
from sim.base.kernel import compile_for_types
from sim.base.units import TICK
from sim.orders.crew.vessel import new_vessels
from sim.physics.tug_master.master import con_tugs_compiled


def compile_physics_and_pilot():
    Run(load_scenario("first-berthing")).pilot.warm_up()


def compile_painters_and_tug_master():
    warm_up()
    scenario = load_scenario("first-berthing")
    compile_for_types(con_tugs_compiled, new_vessels(scenario.ship, scenario.harbour, scenario.spec)[0].world, TICK)


if __name__ == "__main__":
    {"physics": compile_physics_and_pilot, "painters": compile_painters_and_tug_master}[sys.argv[1]]()
