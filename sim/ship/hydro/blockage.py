"""How much each section blocks a flow across the ship (Zhao 1988, 2.3)."""

import numpy as np
from numpy.typing import NDArray


def blockage(contours: NDArray[np.complex128], depth: float) -> NDArray[np.float64]:
    """The blockage coefficient C of each outline, in metres, between a rigid surface and the bottom.

    Vortices along the outline, mirrored without end in both walls, make it a streamline of a unit cross flow.
    Far off on either side the potential then differs by 2 C.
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
