"""The path predictor: the real model, sailed on with the present orders."""

from typing import Any

import numpy as np

from render.chart.frame import Frame, joined
from sim.base.placing import placed
from sim.base.units import DEGREE, TICKS_PER_SECOND
from sim.link.replica import Replica
from sim.simulation import Simulation

AHEAD_S, EVERY_S = 180, 6
_OUTLINE_EVERY = 5  # fixes


class Predictor:
    """It sails a few seconds at a time, so that no frame pays for a whole prediction."""

    def __init__(self, world: Replica) -> None:
        self._simulation = Simulation(world.ships[0], world.harbour, world.setting, world.others)
        self._vessel = self._simulation.vessel(world.vessel)
        self.fixes: list[tuple[float, float, float]] = []
        self._working: list[tuple[float, float, float]] = []

    @property
    def idle(self) -> bool:
        return not self._working

    def begin(self, checkpoint: dict[str, Any] | None) -> None:
        """With no checkpoint, as in a replay, there is nothing to predict."""
        if checkpoint is None:
            self.fixes = []
            return
        self._simulation.restore(checkpoint)
        for vessel in self._simulation.vessels:
            vessel.live.air.gustiness = 0  # nobody knows the coming gusts
        self._working = [self._fix()]

    def work(self) -> None:
        if self._working:
            self._simulation.advance(EVERY_S * TICKS_PER_SECOND)
            self._working.append(self._fix())
            if len(self._working) > AHEAD_S / EVERY_S:
                self.fixes, self._working = self._working, []

    def _fix(self) -> tuple[float, float, float]:
        body = self._vessel.live.body
        return body.north, body.east, body.heading / DEGREE

    def draw(self, frame: Frame) -> None:
        outline, colour = self._vessel.ship.outline, frame.pen.palette.predicted
        closed = np.vstack([outline, outline[:1]])
        frame.pen.line([fix[:2] for fix in self.fixes], colour, 1.2, dash=4, frame=frame.affine)
        shapes = joined([placed(closed, *fix) for fix in self.fixes[_OUTLINE_EVERY::_OUTLINE_EVERY]])
        frame.pen.line(shapes, colour, 1.1, 0.85, frame=frame.affine)
