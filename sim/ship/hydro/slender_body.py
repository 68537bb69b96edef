"""Added masses and linear derivatives at any depth, by Newman's equation (Zhao 1988, 2.1 and 2.7 to 2.12)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sim.base.units import WATER_DENSITY
from sim.ship.hydro.blockage import blockage
from sim.ship.hydro.sections import Array, contour_areas

_ELEMENTS = 80


class Theory(NamedTuple):
    """SI values about midships. The derivatives are per unit of headway, and y_r leaves out the surge mass."""

    sway_mass: float
    coupling_mass: float
    yaw_inertia: float
    y_v: float
    n_v: float
    y_r: float
    n_r: float


def cross_flow(x: Array, coefficient: Array, inflow: Array, *, under_way: bool) -> Array:
    """U C along the ship, where U is what is left of the `inflow` to pass under the keel (2.1).

    U C is constant on each element, so its jumps are vortices. Under way the flow leaves the stern smoothly,
    and the vortex there is carried off.
    """
    spacing = x[1] - x[0]
    ahead = 1 / (x[None, :] + spacing / 2 - x[:, None])
    astern = 1 / (x[None, :] - spacing / 2 - x[:, None])
    if under_way:
        astern[:, 0] = 0
    return np.linalg.solve(np.diag(1 / coefficient) + (ahead - astern) / np.pi, inflow)


def solve(stations: Array, contours: NDArray[np.complex128], depth: float) -> Theory:
    length = (stations[1] - stations[0]) * len(stations)
    dx = length / _ELEMENTS
    x = (np.arange(_ELEMENTS) + 0.5) * dx - length / 2
    coefficient = np.interp(x, stations, blockage(contours, depth))
    area = np.interp(x, stations, contour_areas(contours))

    def momentum(inflow: Array, under_way: bool) -> Array:
        flow = cross_flow(x, coefficient, inflow, under_way=under_way)
        return WATER_DENSITY * (2 * depth * flow - area * inflow)

    ones = np.ones_like(x)
    sway, yaw = momentum(ones, False), momentum(x, False)
    drift, turn = momentum(ones, True), momentum(x, True)
    # The flow separates where it has taken up the most momentum, and gives none of it back abaft that place.
    at_drift, at_turn = int(np.argmax(drift)), int(np.argmin(turn))
    return Theory(
        sway_mass=float(sway.sum() * dx),
        coupling_mass=float(sway @ x * dx),
        yaw_inertia=float(yaw @ x * dx),
        y_v=float(-drift[at_drift]),
        n_v=float(-drift[at_drift] * (x[at_drift] - dx / 2) - drift[at_drift:].sum() * dx),
        y_r=float(-turn[at_turn]),
        n_r=float(-turn[at_turn] * (x[at_turn] - dx / 2) - turn[at_turn:].sum() * dx + turn[:at_turn].sum() * dx),
    )
