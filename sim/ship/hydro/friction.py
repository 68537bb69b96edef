"""Each of these formulas gives the friction coefficient of a flat plate."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sim.base.units import GRAVITY


def ittc_1957(reynolds: ArrayLike) -> NDArray[np.float64]:
    """Return the coefficient by the ITTC's line of 1957."""
    return 0.075 / (np.log10(reynolds) - 2.0) ** 2


def hughes(reynolds: ArrayLike) -> NDArray[np.float64]:
    """Return the coefficient by Hughes (1954)."""
    return 0.066 / (np.log10(reynolds) - 2.03) ** 2


def schlichting(reynolds: ArrayLike) -> NDArray[np.float64]:
    """Return the coefficient by Schlichting (Mewis, equation 9)."""
    return 0.455 / np.log10(reynolds) ** 2.58


def schoenherr(reynolds: ArrayLike) -> NDArray[np.float64]:
    """Return the coefficient by Schoenherr (Mewis, equation 10), iterating because it stands on both sides."""
    coefficient = ittc_1957(reynolds)
    for _ in range(20):
        coefficient = (0.242 / np.log10(np.asarray(reynolds) * coefficient)) ** 2
    return coefficient


def froude(speed: NDArray[np.float64], length: float) -> NDArray[np.float64]:
    """Return R. E. Froude's coefficient, in Le Besnerais's form (Mewis, equations 7 and 8). It ignores viscosity."""
    return 2e-3 * GRAVITY * (0.1392 + 0.258 / (2.68 + length)) / speed**0.175
