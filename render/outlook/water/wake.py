"""White water is spread on a raster around own ship: every vessel's wake and bow wave, and the wash of her gear."""

import math
from collections import deque
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from render.situation.others import OtherVessel, force_to_deg
from sim.base.kernel import Floats, compile_kernel, kernel
from sim.base.units import GRAVITY, KNOT, TONNE_FORCE, WATER_DENSITY
from sim.geo.frames import ship_to_earth, vector
from sim.link.messages import TrackFix
from sim.readings.published import State
from sim.ship.model import Ship

SIDE = 512  # cells
CELLS_TO_THE_BEAM = 12
LIFETIME = 90.0  # seconds
_AGES = np.linspace(0, LIFETIME, 120)
_ALONG_HULL = np.tile(np.arange(36) / 36, 2)
_SIDES = np.repeat((-1, 1), 36)
_WASH = np.linspace(0, 1, 12)
_WHITEST_PULL = 30.0  # tonnes
_DRIVES_X = -0.37  # of a tug's length, ahead of midships

FoamPatch = tuple[float, float, float, float]  # x, y, radius, and whiteness from 0 to 1
_Trail = deque[tuple[float, float, float, float]]  # when and where a stern was, and how white it left the water


@kernel
def spread_foam(foam: NDArray[np.int32], patches: Floats) -> None:
    """Paint patches, which are given in cells. The rim stays clear, since the water reads the raster as repeating."""
    for patch in patches:
        row, column, radius, white = patch[0], patch[1], max(patch[2], 1.0), 256 * patch[3]
        for r in range(max(int(row - radius), 1), min(int(row + radius) + 2, len(foam) - 2)):
            for c in range(max(int(column - radius), 1), min(int(column + radius) + 2, len(foam) - 2)):
                foam[r, c] = max(foam[r, c], int(white * (1 - ((r - row) ** 2 + (c - column) ** 2) / radius**2)))


spread_foam_compiled = compile_kernel(spread_foam)


def bow_wave(length: float, beam: float, headway: float) -> Floats:
    """Return patches along both her sides, in her own axes."""
    white, share = min(4.5 * headway / math.sqrt(GRAVITY * length) - 0.1, 0.9), _ALONG_HULL
    if white <= 0:
        return np.zeros((0, 4))
    y = _SIDES * beam * (0.55 * np.minimum(share / 0.25, 1) ** 0.7 + 0.1 * share)
    return np.column_stack([length * (0.51 - share), y, beam * (0.14 + 0.1 * share), white * (1 - 0.7 * share**0.5)])


def wake_of(trail: Floats, time: float, beam: float) -> Floats:
    """Return the patches along a trail, at north and east."""
    north, east, whites = (np.interp(time - _AGES, trail[:, 0], trail[:, column]) for column in (1, 2, 3))
    return np.column_stack([north, east, beam * (0.36 + _AGES / LIFETIME / 2), whites * (1 - _AGES / LIFETIME) ** 2])


class Wake:
    def __init__(self, ship: Ship, widest: float) -> None:
        """Size the raster by the `widest` beam in her company, so that a tug's raster reaches the ends of her ship."""
        self.ship, self.cell = ship, max(ship.model.hull.beam, widest / 2) / CELLS_TO_THE_BEAM
        self.foam = np.zeros((SIDE + 1, SIDE + 1), np.int32)
        self.corner = (0.0, 0.0)
        self._trail: _Trail = deque(maxlen=round(LIFETIME))

    @property
    def reach(self) -> float:
        """Return the metres from the middle of the raster to a corner."""
        return self.cell * SIDE / math.sqrt(2)

    def update(self, state: State, track: Sequence[TrackFix], others: Floats) -> None:
        """Spread the foam afresh. `others` are the patches of other vessels, at north and east."""
        wash = np.reshape([*self._propeller_wash(state), *self._thruster_wash(state)], (-1, 4))
        own = np.concatenate([bow_wave(self.ship.hull.length, self.ship.hull.beam, state.u_ms), wash])
        own[:, :2] = ship_to_earth(own[:, :2], state.north_m, state.east_m, state.heading_deg)
        patches = np.concatenate([own, self._wake_patches(state, track), others])
        north, east = ((round(place / self.cell) - SIDE // 2) * self.cell for place in (state.north_m, state.east_m))
        self.corner = (north, east)
        self.foam.fill(0)
        spread_foam_compiled(self.foam, (patches - (north, east, 0, 0)) / (self.cell, self.cell, self.cell, 1))

    def _wake_patches(self, state: State, track: Sequence[TrackFix]) -> Floats:
        hull, trail = self.ship.model.hull, self._trail
        white = min(0.1 * abs(state.u_ms) / hull.pace, 0.6)

        def add_stern(time: float, north: float, east: float, heading_deg: float) -> None:
            stern = ship_to_earth(np.array([[-hull.length / 2, 0.0]]), north, east, heading_deg)[0]
            trail.append((time, stern[0], stern[1], white))

        if not trail or not -1 < state.t_s - trail[-1][0] < LIFETIME / 3:  # just joined, or the clock has jumped
            trail.clear()
            for fix in track:
                if state.t_s - LIFETIME < fix[0] < state.t_s:
                    add_stern(*fix)
        if not trail or state.t_s - trail[-1][0] >= 1:
            add_stern(state.t_s, state.north_m, state.east_m, state.heading_deg)
        return wake_of(np.array(trail), state.t_s, hull.beam)

    def _jet_whiteness(self, thrust: float, diameter: float) -> float:
        return min(math.sqrt(abs(thrust) / (WATER_DENSITY * diameter**2)) / (4.5 * self.ship.model.hull.pace), 1.0)

    def _propeller_wash(self, state: State) -> Iterator[FoamPatch]:
        hull = self.ship.model.hull
        for screw, engine in zip(self.ship.model.propellers, state.engines, strict=False):
            white = self._jet_whiteness(engine.thrust_t * TONNE_FORCE, screw.diameter) if engine.setting else 0
            for share in np.linspace(0, 1, 12 if white else 0).tolist():
                if engine.drive_deg is not None:
                    run = math.copysign(max(2.2 * hull.beam, 12 * screw.diameter), engine.thrust_t) * share
                    way = math.radians(engine.drive_deg)
                    x, y = screw.x - run * math.cos(way), screw.y - run * math.sin(way)
                    yield x, y, screw.diameter * (1 + 1.5 * share), white * (1 - 0.7 * share)
                elif engine.thrust_t > 0:
                    run, aside = 2.2 * hull.beam * share, math.radians(0.6 * state.rudder_deg)
                    x, y = screw.x - run * math.cos(aside), screw.y + run * math.sin(aside)
                    yield x, y, screw.diameter * (0.8 + share), white * (1 - 0.7 * share)
                else:  # it boils up along both quarters, and more on the side that she walks away from
                    for side in (-1, 1):
                        x, y = screw.x + 0.25 * hull.length * share, side * hull.beam * (0.35 + 0.3 * share)
                        yield x, y, screw.diameter * 1.3, white * (1 - 0.7 * share) * (0.8 + 0.2 * side * screw.hand)

    def _thruster_wash(self, state: State) -> Iterator[FoamPatch]:
        beam = self.ship.model.hull.beam
        for tunnel, thruster in zip(self.ship.model.thrusters, state.thrusters, strict=False):
            white = 0.8 * self._jet_whiteness(thruster.actual * tunnel.max_thrust, tunnel.diameter)
            for share in np.linspace(0, 1, 12 if white else 0).tolist():
                y = -math.copysign(beam * (0.25 + 1.4 * share), thruster.actual)
                yield tunnel.x - 6 * state.u_ms * share**2, y, beam * (0.14 + 0.26 * share), white * (1 - 0.8 * share)


def water_velocity(other: OtherVessel, state: State) -> complex:
    """Return her velocity through the water, taking the current to be that at own ship. Traffic feels none."""
    if other.vessel is None:
        return other.velocity
    return other.velocity - state.current_kn * KNOT * vector(1.0, state.current_to_deg)


class OtherWakes:
    def __init__(self) -> None:
        self._trails: dict[tuple[int | None, int | None], _Trail] = {}

    def patches(self, others: list[OtherVessel], state: State, reach: float) -> Floats:
        """Return the bow waves, wakes and tugs' wash within `reach` metres, as patches at north and east."""
        patches = [np.zeros((0, 4))]
        for other in others:
            geometry = other.geometry
            if math.dist(other.fix[:2], (state.north_m, state.east_m)) > reach + geometry.length:
                continue
            velocity = water_velocity(other, state)
            wave = bow_wave(0.95 * geometry.length, geometry.beam, (velocity / vector(1.0, other.heading_deg)).real)
            wave[:, :2] = ship_to_earth(wave[:, :2], *other.fix)
            patches += [wave, _tug_wash(other)]
            if other.vessel is not None or other.traffic is not None:
                patches.append(self._wake(other, abs(velocity), state.t_s))
        return np.concatenate(patches)

    def _wake(self, other: OtherVessel, speed: float, time: float) -> Floats:
        trail = self._trails.setdefault((other.vessel, other.traffic), deque(maxlen=round(LIFETIME)))
        stern = complex(other.north_m, other.east_m) - 0.47 * other.geometry.length * vector(1.0, other.heading_deg)
        white = min(0.1 * speed, 0.6)
        if not trail or not -1 < time - trail[-1][0] < LIFETIME / 3:  # her past is unknown, so take it to be straight
            trail.clear()
            earlier = stern - LIFETIME * other.velocity
            trail.append((time - LIFETIME, earlier.real, earlier.imag, white))
        if time - trail[-1][0] >= 1:
            trail.append((time, stern.real, stern.imag, white))
        return wake_of(np.array(trail), time, other.geometry.beam)


def _tug_wash(other: OtherVessel) -> Floats:
    """Return a working tug's wash, which runs from her drives against her force."""
    if not other.tug or other.tug.load_t < 1:
        return np.zeros((0, 4))
    geometry, white = other.geometry, 0.95 * min(math.sqrt(other.tug.load_t / _WHITEST_PULL), 1.0)
    drives = complex(other.north_m, other.east_m) + _DRIVES_X * geometry.length * vector(1.0, other.heading_deg)
    places = drives - 1.6 * geometry.length * _WASH * vector(1.0, force_to_deg(other.tug))
    return np.column_stack([places.real, places.imag, geometry.beam * (0.6 + 0.5 * _WASH), white * (1 - 0.75 * _WASH)])
