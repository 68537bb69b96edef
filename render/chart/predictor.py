"""The path predictor: the real model, sailed on with the present orders."""

from typing import Any

import numpy as np

from render.chart.frame import Frame, joined
from render.situation import Situation
from sim.base.placing import placed
from sim.base.units import DEGREE, TICKS_PER_SECOND
from sim.link.replica import Replica
from sim.orders.crew.failures import forget_unmet
from sim.simulation import Simulation

AHEAD_S, EVERY_S = 180, 6
_OUTLINE_EVERY = 5  # fixes
_TICKS_BETWEEN_FIXES = EVERY_S * TICKS_PER_SECOND
_MOST_SLICES = 3  # between two fixes; with more, the prediction would be stale before it was whole


class Predictor:
    """It sails a few seconds at a time, and fewer among more vessels, so that no frame pays for a whole prediction."""

    def __init__(self, world: Replica) -> None:
        self._simulation = Simulation(world.ships[0], world.harbour, world.setting, world.others)
        self._vessel = self._simulation.vessel(world.vessel)
        self.fixes: list[tuple[float, float, float]] = []
        self._working: list[tuple[float, float, float]] = []
        self._ticks_to_fix = _TICKS_BETWEEN_FIXES

    @property
    def idle(self) -> bool:
        return not self._working

    def begin(self, checkpoint: dict[str, Any] | None, *, sees_all: bool = True) -> None:
        """With no checkpoint, as in a replay, there is nothing to predict."""
        if checkpoint is None:
            self.fixes, self._working = [], []
            return
        self._simulation.restore(checkpoint)
        for vessel in self._simulation.vessels:
            vessel.live.air.gustiness = 0  # nobody knows the coming gusts
            if not sees_all:
                forget_unmet(vessel.live.faults)
        self._working, self._ticks_to_fix = [self._fix()], _TICKS_BETWEEN_FIXES

    def work(self) -> None:
        if not self._working:
            return
        ticks = min(self._ticks_to_fix, _TICKS_BETWEEN_FIXES // min(len(self._simulation.vessels), _MOST_SLICES))
        self._simulation.advance(ticks)
        self._ticks_to_fix -= ticks
        if self._ticks_to_fix == 0:
            self._ticks_to_fix = _TICKS_BETWEEN_FIXES
            self._working.append(self._fix())
        if len(self._working) > AHEAD_S / EVERY_S:
            self.fixes, self._working = self._working, []

    def _fix(self) -> tuple[float, float, float]:
        body = self._vessel.live.body
        return body.north, body.east, body.heading / DEGREE

    def draw(self, frame: Frame, now: Situation) -> None:
        """It sets out from where the chart has her."""
        (north, east), error = now.position_error, now.compass_error_deg
        fixes = [(n + north, e + east, heading + error) for n, e, heading in self.fixes]
        outline, colour = self._vessel.ship.outline, frame.pen.palette.predicted
        closed = np.vstack([outline, outline[:1]])
        frame.pen.line([fix[:2] for fix in fixes], colour, 1.2, dash=4, frame=frame.affine)
        shapes = joined([placed(closed, *fix) for fix in fixes[_OUTLINE_EVERY::_OUTLINE_EVERY]])
        frame.pen.line(shapes, colour, 1.1, 0.85, frame=frame.affine)
