"""The swell of each picture, and the scripted traffic set afloat on it."""

import dataclasses

import numpy as np

from render.outlook.water.floating import afloat
from render.outlook.water.sea_map import SeaMaps, sea_map_of
from render.outlook.water.swell import Screen, Swell, calm, swell_of
from render.situation.others import Other
from render.situation.situation import Situation
from sim.harbour.model import open_water
from sim.link.replica import Replica
from sim.physics.sea.seaway import reflection_table
from sim.setting import Setting, Waves, usual_period


class Waters:
    def __init__(self, world: Replica) -> None:
        self._world, self._maps = world, SeaMaps(world.harbour, world.setting)

    def swell(self, now: Situation, others: list[Other], eye_height: float, *, live: bool = False) -> Swell:
        state, hull = now.state, self._world.ship.hull
        if state.sea is None:
            return calm()
        own = Screen(
            complex(state.north_m, state.east_m), state.heading_deg, hull.length, hull.midship_area / hull.beam
        )
        screens = [own] + [
            Screen(complex(other.north_m, other.east_m), other.heading_deg, other.looks.length, other.draught_m)
            for other in others
        ]
        chart = self._maps.map_for(state.sea.asked, state, live=live)
        return swell_of(state, state.sea, self._world.setting, chart, screens, eye_height)


def warm_up_waters() -> None:
    """A sea may be raised at any moment, and the picture should not then stop for the compiler."""
    sea_map_of(open_water(), Setting(), Waves(1.0, usual_period(1.0), 0.0), 0.0, 0.0)
    afloat(calm(), np.ones((1, 5)))
    reflection_table()


def riding(others: list[Other], swell: Swell) -> list[Other]:
    """A sailed vessel has her own motion. The rest follow the water, which their own lee does not calm for them."""
    scripted = [index for index, other in enumerate(others) if other.vessel is None]
    if not scripted or not len(swell.waves):
        return others
    hulls = np.array([(*others[index].fix, others[index].looks.length, others[index].looks.beam) for index in scripted])
    ridden, unscreened = list(others), swell._replace(lees=calm().lees)
    for index, (heave, pitch, heel) in zip(scripted, afloat(unscreened, hulls).tolist(), strict=True):
        ridden[index] = dataclasses.replace(others[index], heave_m=heave, pitch_deg=pitch, heel_deg=heel)
    return ridden
