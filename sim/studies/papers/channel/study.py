"""This module finds what a channel does to a ship's wave resistance, and when the channel may be ignored.

It uses linear thin-ship theory: Sretenski's series in a channel (Kirsch 1962), and Michell's integral in open water.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from sim.base.errors import require_range
from sim.base.kernel import Floats
from sim.base.units import GRAVITY, KNOT, WATER_DENSITY
from sim.studies.papers.channel.hulls import ThinHull

_SHORTEST_WAVE = 1000.0  # wave number, over the greater of g/v² and 1/T; what lies beyond falls as its square
_TERMS = 1500  # summed one by one; later ones lie so close together that their sum is an integral
_POINTS = 2000  # of an integral
_BELOW_CRITICAL = 1 - 1e-8

UNBOUNDED = 10_000.0  # draughts or beams
LEAST_DEPTH, LEAST_WIDTH = 2.0, 5.0  # the smallest ratios for which Kirsch used the theory
NEAR_CRITICAL = 0.1  # of the depth Froude number, either side of 1; our own margin
DEPTHS = (2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 35, 50, 100, 200)
WIDTHS = (5, 7.5, 10, 15, 20, 30, 50, 100, 200)


class ChannelResistance(NamedTuple):
    """This is the wave resistance at one speed. Its fields are the columns of the study's table."""

    froude: float
    depth_froude: float
    speed_kn: float
    kilonewtons: float
    coefficient: float  # on the wetted surface
    open_water_coefficient: float
    ratio_to_open_water: float
    transverse_share: float
    theory_holds: bool

    def is_negligible(self, tolerance: float) -> bool:
        return abs(self.ratio_to_open_water - 1) <= tolerance


def wave_resistance(
    hull: ThinHull, froude: float, depth_ratio: float = UNBOUNDED, width_ratio: float = UNBOUNDED
) -> ChannelResistance:
    """Return the resistance at a Froude number on her length, with the depth in draughts and the width in beams."""
    speed = require_range("--froude", froude, 0.05, 3) * math.sqrt(GRAVITY * hull.length)
    depth = require_range("--depth-ratio", depth_ratio, 1.01, UNBOUNDED) * hull.draught
    width = require_range("--width-ratio", width_ratio, 1.01, UNBOUNDED) * hull.beam
    (confined, transverse), free = sretenski(hull, speed, depth, width), michell(hull, speed)
    scale = 0.5 * WATER_DENSITY * speed**2 * hull.wetted_surface
    depth_froude = speed / math.sqrt(GRAVITY * depth)
    holds = depth_ratio >= LEAST_DEPTH and width_ratio >= LEAST_WIDTH and abs(depth_froude - 1) > NEAR_CRITICAL
    return ChannelResistance(
        froude, depth_froude, speed / KNOT, confined / 1000, confined / scale, free / scale, confined / free,
        transverse / confined, holds,
    )  # fmt: skip


def sufficient_ratios(hull: ThinHull, froude: float, tolerance: float) -> tuple[float | None, float | None]:
    """Return the least depth ratio that may be ignored with no walls, and the least width ratio with no bottom."""
    depth = _last_sufficient(DEPTHS, lambda r: wave_resistance(hull, froude, depth_ratio=r).is_negligible(tolerance))
    width = _last_sufficient(WIDTHS, lambda r: wave_resistance(hull, froude, width_ratio=r).is_negligible(tolerance))
    return depth, width


def negligible_up_to(points: Sequence[ChannelResistance], tolerance: float) -> float | None:
    """Return the Froude number up to which the channel may be ignored. The points must be in rising order."""
    by_froude = {point.froude: point for point in points}
    return _last_sufficient(list(by_froude)[::-1], lambda froude: by_froude[froude].is_negligible(tolerance))


def _last_sufficient(values: Sequence[float], suffices: Callable[[float], bool]) -> float | None:
    """Walk back from the end of `values` while they suffice, and return the last that did.

    It starts from the end because waves that happen to cancel make some smaller channels look harmless.
    """
    found = None
    for value in reversed(values):
        if not suffices(value):
            break
        found = value
    return found


def michell(hull: ThinHull, speed: float) -> float:
    """Return the wave resistance in deep and unbounded water, in newtons."""
    longest = GRAVITY / speed**2
    step = math.acosh(math.sqrt(_highest_wave_number(hull, longest) / longest)) / _POINTS
    secant = np.cosh((np.arange(_POINTS) + 0.5) * step)
    power = _amplitude_squared(hull, longest * secant, longest * secant**2, math.inf)
    return float(4 * WATER_DENSITY * GRAVITY * longest / math.pi * step * (power @ secant**2))


def sretenski(hull: ThinHull, speed: float, depth: float, width: float) -> tuple[float, float]:
    """Return the wave resistance on a rectangular channel's centreline, and its transverse part (n = 0), in newtons."""
    longest = GRAVITY / speed**2
    last = math.ceil(_highest_wave_number(hull, longest) * width / (2 * math.pi))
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


def _highest_wave_number(hull: ThinHull, longest: float) -> float:
    return _SHORTEST_WAVE * max(longest, 1 / hull.draught)


def _wave_numbers(longest: float, across: Floats, depth: float) -> Floats:
    """Return the roots of γ² - (g/v²) γ tanh γH = (2πn/K)², found by bisection."""
    low, high = across, across + longest
    for _ in range(55):
        middle = (low + high) / 2
        beyond = middle * (middle - longest * np.tanh(middle * depth)) > across**2
        low, high = np.where(beyond, low, middle), np.where(beyond, middle, high)
    return (low + high) / 2


def _amplitude_squared(hull: ThinHull, along: Floats, gamma: Floats, depth: float) -> Floats:
    """Return I² + J². Each panel is integrated exactly, so a wave may be shorter than a panel."""
    rises = np.diff(hull.half_breadths, axis=0)
    spacing, down = hull.length / len(rises), gamma[:, None]
    z = np.linspace(0, hull.draught, rises.shape[1] + 1)
    sinh = (np.exp(-down * z) - np.exp(-down * (2 * depth - z))) / (1 + np.exp(-2 * down * depth))
    by_station = rises @ (-np.diff(sinh) / down).T
    amplitude = np.polynomial.polynomial.polyval(np.exp(1j * along * spacing), by_station, tensor=False)
    return np.asarray(np.abs(amplitude * np.sinc(along * spacing / (2 * math.pi))) ** 2)
