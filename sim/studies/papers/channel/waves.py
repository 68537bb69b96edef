"""Wave resistance of a thin ship: Sretenski's series in a channel (Kirsch 1962), Michell's integral in open water."""

import math

import numpy as np

from sim.base.kernel import Floats
from sim.base.units import GRAVITY, WATER_DENSITY
from sim.studies.papers.channel.hulls import ThinHull

_SHORTEST_WAVE = 1000.0  # wave number, over the greater of g/v² and 1/T; what lies beyond falls as its square
_TERMS = 1500  # summed one by one; later ones lie so close together that their sum is an integral
_POINTS = 2000  # of an integral
_BELOW_CRITICAL = 1 - 1e-8


def michell(hull: ThinHull, speed: float) -> float:
    """Newtons, in deep and unbounded water."""
    longest = GRAVITY / speed**2
    step = math.acosh(math.sqrt(_highest(hull, longest) / longest)) / _POINTS
    secant = np.cosh((np.arange(_POINTS) + 0.5) * step)
    power = _amplitude_squared(hull, longest * secant, longest * secant**2, math.inf)
    return float(4 * WATER_DENSITY * GRAVITY * longest / math.pi * step * (power @ secant**2))


def sretenski(hull: ThinHull, speed: float, depth: float, width: float) -> tuple[float, float]:
    """Newtons on the centreline of a rectangular channel, and the part of them in the transverse wave, n = 0."""
    longest = GRAVITY / speed**2
    last = math.ceil(_highest(hull, longest) * width / (2 * math.pi))
    first = 0 if longest * depth * _BELOW_CRITICAL > 1 else 1
    orders = np.arange(first, min(last, _TERMS) + 1, dtype=float)
    weights = np.where(orders == 0, 1.0, 2.0)
    if last > _TERMS:
        edges = np.geomspace(_TERMS + 0.5, last + 0.5, _POINTS + 1)
        orders, weights = np.append(orders, (edges[1:] + edges[:-1]) / 2), np.append(weights, 2 * np.diff(edges))
    across = 2 * math.pi * orders / width
    gamma = _wave_numbers(longest, across, depth)
    tanh = np.tanh(gamma * depth)
    # Kirsch's numerator and denominator are both divided by cosh² γH, which would overflow.
    power = _amplitude_squared(hull, np.sqrt(longest * gamma * tanh), gamma, depth)
    terms = weights * power / (1 + (across / gamma) ** 2 - longest * depth * (1 - tanh**2))
    terms *= 4 * WATER_DENSITY * GRAVITY / width
    return float(terms.sum()), 0.0 if first else float(terms[0])


def _highest(hull: ThinHull, longest: float) -> float:
    return _SHORTEST_WAVE * max(longest, 1 / hull.draught)


def _wave_numbers(longest: float, across: Floats, depth: float) -> Floats:
    """The roots of γ² - (g/v²) γ tanh γH = (2πn/K)², by bisection."""
    low, high = across, across + longest
    for _ in range(55):
        middle = (low + high) / 2
        beyond = middle * (middle - longest * np.tanh(middle * depth)) > across**2
        low, high = np.where(beyond, low, middle), np.where(beyond, middle, high)
    return (low + high) / 2


def _amplitude_squared(hull: ThinHull, along: Floats, gamma: Floats, depth: float) -> Floats:
    """I² + J². Each panel is integrated exactly, so a wave may be shorter than a panel."""
    rises = np.diff(hull.half_breadths, axis=0)
    spacing, down = hull.length / len(rises), gamma[:, None]
    z = np.linspace(0, hull.draught, rises.shape[1] + 1)
    sinh = (np.exp(-down * z) - np.exp(-down * (2 * depth - z))) / (1 + np.exp(-2 * down * depth))
    by_station = rises @ (-np.diff(sinh) / down).T
    amplitude = np.polynomial.polynomial.polyval(np.exp(1j * along * spacing), by_station, tensor=False)
    return np.asarray(np.abs(amplitude * np.sinc(along * spacing / (2 * math.pi))) ** 2)
