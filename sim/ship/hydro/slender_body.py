"""Newman's equation gives added masses and linear derivatives at any depth (Zhao 1988, 2.1, 2.3 and 2.7 to 2.12)."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sim.base.units import WATER_DENSITY
from sim.ship.hydro.sections import Array, HullForm, contour_areas

_ELEMENTS = 80
_END_LOSS_POWER = 1.3  # a ship loses more than a spheroid; to suit the captive tests of KVLCC2, S-175 and DTMB 5415


class LinearTerms(NamedTuple):
    """These are in SI, about midships. The derivatives are per unit of headway, and y_r leaves out the surge mass."""

    sway_mass: float
    coupling_mass: float
    yaw_inertia: float
    y_v: float
    n_v: float
    y_r: float
    n_r: float


def blockage(contours: NDArray[np.complex128], depth: float) -> NDArray[np.float64]:
    """Return the blockage coefficient C of each outline, in metres, between a rigid surface and the bottom (2.3).

    Vortices along the outline, mirrored without end in both walls, make it a streamline of a unit cross flow. Far off
    on either side the potential then differs by 2 C.
    """
    centres = (contours[:, :-1] + contours[:, 1:]) / 2
    lengths = np.abs(np.diff(contours, axis=1))
    wavenumber = np.pi / (2 * depth)
    y, z = wavenumber * centres.real, wavenumber * centres.imag
    across = np.sinh(y[:, :, None] - y[:, None, :]) ** 2
    direct = across + np.sin(z[:, :, None] - z[:, None, :]) ** 2
    mirrored = across + np.sin(z[:, :, None] + z[:, None, :]) ** 2
    own = np.arange(centres.shape[1])
    direct[:, own, own] = (wavenumber * lengths / (2 * np.pi)) ** 2  # a panel's effective distance from itself
    stream = np.log(mirrored / direct) / (4 * np.pi)
    circulation = np.linalg.solve(stream, centres.imag[:, :, None])[:, :, 0]
    return (circulation * centres.imag).sum(axis=1) / (2 * depth)


def cross_flow(x: Array, coefficient: Array, inflow: Array, *, under_way: bool) -> Array:
    """Return U C along the ship, where U is what is left of the `inflow` to pass under the keel (2.1).

    U C is constant on each element, so its jumps are vortices. Under way the flow leaves the stern smoothly, and the
    vortex there is carried off.
    """
    spacing = x[1] - x[0]
    ahead = 1 / (x[None, :] + spacing / 2 - x[:, None])
    astern = 1 / (x[None, :] - spacing / 2 - x[:, None])
    if under_way:
        astern[:, 0] = 0
    return np.linalg.solve(np.diag(1 / coefficient) + (ahead - astern) / np.pi, inflow)


def solve(stations: Array, contours: NDArray[np.complex128], depth: float) -> LinearTerms:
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
    return LinearTerms(
        sway_mass=float(sway.sum() * dx),
        coupling_mass=float(sway @ x * dx),
        yaw_inertia=float(yaw @ x * dx),
        y_v=float(-drift[at_drift]),
        n_v=float(-drift[at_drift] * (x[at_drift] - dx / 2) - drift[at_drift:].sum() * dx),
        y_r=float(-turn[at_turn]),
        n_r=float(-turn[at_turn] * (x[at_turn] - dx / 2) - turn[at_turn:].sum() * dx + turn[:at_turn].sum() * dx),
    )


def end_losses(form: HullForm) -> tuple[float, float]:
    """Return the shares of added mass in sway and yaw that flow round her ends leaves, by Lamb's spheroid."""
    square = 1 - (form.beam / form.length) ** 2
    eccentricity = math.sqrt(square)
    lengthwise = 2 * (1 - square) / eccentricity**3 * (math.atanh(eccentricity) - eccentricity)
    crosswise = 1 - lengthwise / 2
    gap = crosswise - lengthwise
    yaw = square**2 * gap / ((2 - square) * (2 * square - (2 - square) * gap))
    return (crosswise / (2 - crosswise)) ** _END_LOSS_POWER, yaw**_END_LOSS_POWER
