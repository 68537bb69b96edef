"""White water: her wake, her bow wave, and the wash of propellers and thrusters."""

import math
from collections import deque
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from sim.base.kernel import Floats, compiled, kernel
from sim.base.placing import placed
from sim.base.units import GRAVITY, TONNE_FORCE, WATER_DENSITY
from sim.link.messages import Fix
from sim.readings.published import State
from sim.ship.model import Ship

SIDE = 512  # cells
CELLS_TO_THE_BEAM = 12
LIFETIME = 90.0  # seconds

Patch = tuple[float, float, float, float]
"""x, y, radius, and whiteness from 0 to 1."""


@kernel
def spread(foam: NDArray[np.int32], patches: Floats) -> None:
    """Patches are in cells. The rim stays clear, since the water reads the raster as repeating."""
    for patch in patches:
        row, column, radius, white = patch[0], patch[1], max(patch[2], 1.0), 256 * patch[3]
        for r in range(max(int(row - radius), 1), min(int(row + radius) + 2, len(foam) - 2)):
            for c in range(max(int(column - radius), 1), min(int(column + radius) + 2, len(foam) - 2)):
                foam[r, c] = max(foam[r, c], int(white * (1 - ((r - row) ** 2 + (c - column) ** 2) / radius**2)))


_spread = compiled(spread)


class Wake:
    def __init__(self, ship: Ship) -> None:
        self.ship, self.cell = ship, ship.model.hull.beam / CELLS_TO_THE_BEAM
        self.foam = np.zeros((SIDE + 1, SIDE + 1), np.int32)
        self.corner = (0.0, 0.0)
        self._trail: deque[tuple[float, float, float, float]] = deque(
            maxlen=round(LIFETIME)
        )  # time, north, east, white

    def update(self, state: State, track: Sequence[Fix], others: Sequence[Patch] = ()) -> None:
        """`others` are patches made by other vessels, at north and east."""
        own = np.array([*self._bow_wave(state), *self._propeller_wash(state), *self._thruster_wash(state)]).reshape(
            -1, 4
        )
        own[:, :2] = placed(own[:, :2], state.north_m, state.east_m, state.heading_deg)
        patches = np.concatenate([own, self._trailing(state, track), np.reshape(others, (-1, 4))])
        north, east = ((round(place / self.cell) - SIDE // 2) * self.cell for place in (state.north_m, state.east_m))
        self.corner = (north, east)
        self.foam.fill(0)
        _spread(self.foam, (patches - (north, east, 0, 0)) / (self.cell, self.cell, self.cell, 1))

    def _trailing(self, state: State, track: Sequence[Fix]) -> Floats:
        hull, trail = self.ship.model.hull, self._trail
        white = min(0.1 * abs(state.u_ms) / hull.pace, 0.6)

        def leave(time: float, north: float, east: float, heading_deg: float) -> None:
            stern = placed(np.array([[-hull.length / 2, 0.0]]), north, east, heading_deg)[0]
            trail.append((time, stern[0], stern[1], white))

        if not trail or not -1 < state.t_s - trail[-1][0] < LIFETIME / 3:  # just joined, or the clock has jumped
            trail.clear()
            for fix in track:
                if state.t_s - LIFETIME < fix[0] < state.t_s:
                    leave(*fix)
        if not trail or state.t_s - trail[-1][0] >= 1:
            leave(state.t_s, state.north_m, state.east_m, state.heading_deg)
        known, ages = np.array(trail), np.linspace(0, LIFETIME, 120)
        north, east, whites = (np.interp(state.t_s - ages, known[:, 0], known[:, column]) for column in (1, 2, 3))
        return np.column_stack(
            [north, east, hull.beam * (0.36 + ages / LIFETIME / 2), whites * (1 - ages / LIFETIME) ** 2]
        )

    def _bow_wave(self, state: State) -> Iterator[Patch]:
        hull = self.ship.model.hull
        white = min(4.5 * state.u_ms / math.sqrt(GRAVITY * hull.length) - 0.1, 0.9)
        for step in range(36 if white > 0 else 0):
            share = step / 36
            x = hull.length * (0.51 - share)
            y = hull.beam * (0.55 * min(share / 0.25, 1) ** 0.7 + 0.1 * share)
            for side in (-1, 1):
                yield x, side * y, hull.beam * (0.14 + 0.1 * share), white * (1 - 0.7 * share**0.5)

    def _jet(self, thrust: float, diameter: float) -> float:
        return min(math.sqrt(abs(thrust) / (WATER_DENSITY * diameter**2)) / (4.5 * self.ship.model.hull.pace), 1.0)

    def _propeller_wash(self, state: State) -> Iterator[Patch]:
        hull = self.ship.model.hull
        for screw, engine in zip(self.ship.model.propellers, state.engines, strict=False):
            white = self._jet(engine.thrust_t * TONNE_FORCE, screw.diameter) if engine.setting else 0
            for share in np.linspace(0, 1, 12 if white else 0).tolist():
                if engine.thrust_t > 0:
                    run, aside = 2.2 * hull.beam * share, math.radians(0.6 * state.rudder_deg)
                    x, y = screw.x - run * math.cos(aside), screw.y + run * math.sin(aside)
                    yield x, y, screw.diameter * (0.8 + share), white * (1 - 0.7 * share)
                else:  # it boils up along both quarters, and more on the side that she walks away from
                    for side in (-1, 1):
                        x, y = screw.x + 0.25 * hull.length * share, side * hull.beam * (0.35 + 0.3 * share)
                        yield x, y, screw.diameter * 1.3, white * (1 - 0.7 * share) * (0.8 + 0.2 * side * screw.hand)

    def _thruster_wash(self, state: State) -> Iterator[Patch]:
        beam = self.ship.model.hull.beam
        for tunnel, thruster in zip(self.ship.model.thrusters, state.thrusters, strict=False):
            white = 0.8 * self._jet(thruster.actual * tunnel.max_thrust, tunnel.diameter)
            for share in np.linspace(0, 1, 12 if white else 0).tolist():
                y = -math.copysign(beam * (0.25 + 1.4 * share), thruster.actual)
                yield tunnel.x - 6 * state.u_ms * share**2, y, beam * (0.14 + 0.26 * share), white * (1 - 0.8 * share)
