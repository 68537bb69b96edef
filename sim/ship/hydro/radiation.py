"""The water that a heaving section moves, and the waves that it makes, at any depth and frequency.

Under the section the flow is solved by finite volumes, in cells that its outline cuts. Beside it the flow is a series
of eigenfunctions, one of which is the wave that runs off. The two are matched under its waterline.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sim.base.units import GRAVITY, WATER_DENSITY
from sim.ship.hydro.sections import Array, Sections

CLOSENESS = np.array([0.16, 0.35, 0.7, 1.4, 2.8, 5.5, 11.0])  # her draught over the water under her keel
FREQUENCY_STEP, FREQUENCIES = 0.1, 25  # in ω √(draught / g)
ON_BOTTOM, ON_SIDE = 0, 1
_COLUMNS, _LEVELS_BESIDE, _LEVELS_UNDER, _MODES = 8, 8, 12, 60
_NARROWEST = 0.02  # of her beam
_LEANEST, _FULLEST = 0.2, 0.999  # of the rectangle round a section

Complexes = NDArray[np.complex128]


class Outlines(NamedTuple):
    """Each section reaches down to draught × (1 - (2 y / breadth)^power), which gives it its own area."""

    breadth: Array
    draught: Array
    power: Array

    @property
    def mean_draught(self) -> Array:
        return self.draught * self.power / (self.power + 1)

    @property
    def draught_variance(self) -> Array:
        return self.mean_draught**2 / (2 * self.power + 1)


def outlines_of(sections: Sections) -> Outlines:
    breadth = np.maximum(sections.breadth, _NARROWEST * sections.breadth.max())
    fullness = np.clip(sections.area / (breadth * sections.draught), _LEANEST, _FULLEST)
    return Outlines(breadth, sections.draught, fullness / (1 - fullness))


def radiation_table(outlines: Outlines, draught: float) -> Complexes:
    """[closeness, frequency, section, ON_BOTTOM or ON_SIDE]. At no frequency a section makes no waves."""
    frequencies = FREQUENCY_STEP * np.arange(1, FREQUENCIES) * np.sqrt(GRAVITY / draught)
    table = np.array(
        [heave_potential(outlines, draught, depth, frequencies) for depth in draught * (1 + 1 / CLOSENESS)]
    )
    return np.concatenate([table[:, :1].real, table], axis=1)


def heave_potential(outlines: Outlines, draught: float, depth: float, frequencies: Array) -> Complexes:
    """Density times the potential of a unit upward speed, summed across the bottom and up one side.

    The first is the added mass of a metre's length, less i times its damping over the frequency. The second is weighted
    by the share of the half-breadth.
    """
    gap = depth - draught
    under = np.geomspace(1, 1 + 3 * gap / draught, _LEVELS_UNDER + 1)
    levels = np.concatenate([np.linspace(0, draught, _LEVELS_BESIDE + 1), draught * (1 + (under[1:] - 1) / 3)])
    cells = _cells(outlines._replace(draught=np.minimum(outlines.draught, depth - gap / 2)), levels)
    # All but the outermost column are solved for once, since only it hears of the frequency.
    inner, outer = slice(None, 1 - len(levels)), slice(1 - len(levels), None)
    link, pushes = cells.conductance[:, inner, outer], cells.faces[:, inner]
    solved = np.linalg.solve(cells.conductance[:, inner, inner], np.concatenate([pushes[..., :1], link], axis=-1))
    stiffness = cells.conductance[:, outer, outer] - link.swapaxes(1, 2) @ solved[..., 1:]
    faces = cells.faces[:, outer] - solved[..., 1:].swapaxes(1, 2) @ pushes
    resistance = _resistance_beyond(levels, frequencies)[:, None] + cells.way_out[:, None] * np.eye(len(levels) - 1)
    potential = np.linalg.solve(resistance @ stiffness + np.eye(len(levels) - 1), resistance @ faces[..., :1])
    sums = (potential * faces).sum(axis=-2) + (solved[..., :1] * pushes).sum(axis=-2)
    sums[..., ON_BOTTOM] = 2 * (sums[..., ON_BOTTOM] + cells.to_hull)
    return WATER_DENSITY * sums


class _Cells(NamedTuple):
    """Half of each section's water, column by column from the keel outward."""

    conductance: Array  # [section, cell, cell]
    faces: Array  # [section, cell, ON_BOTTOM or ON_SIDE]: how much of the hull it holds, seen from below and aside
    way_out: Array  # [section, level]: the resistance from the middle of the last column to its edge
    to_hull: Array  # what the potential gains from the cells' middles to the bottom, summed across it


def _cells(outlines: Outlines, levels: Array) -> _Cells:
    half, draught, power = (np.asarray(part)[:, None, None] for part in (outlines.breadth / 2, *outlines[1:]))
    edges = np.sin(np.linspace(0, np.pi / 2, _COLUMNS + 1))[:, None]  # finer toward the bilge
    middles, thickness = (edges[1:] + edges[:-1]) / 2, np.diff(levels)
    heights, mean_heights = (
        np.clip(levels[1:] - draught * (1 - across**power), 0, thickness) for across in (edges, middles)
    )
    hull_reaches = np.clip(1 - levels / draught, 0, 1) ** (1 / power)
    widths = half * np.clip(edges[1:] - hull_reaches, 0, np.diff(edges, axis=0))
    centres = levels[1:] - np.maximum(mean_heights, thickness / 100) / 2
    sideways = heights[:, 1:-1] / (half * np.diff(middles, axis=0))
    downward = widths[..., 1:-1] / np.diff(centres)

    count = len(thickness) * _COLUMNS
    numbers, conductance = np.arange(count).reshape(_COLUMNS, -1), np.zeros((len(half), count, count))
    conductance[:, numbers[:-1], numbers[1:]], conductance[:, numbers[:, :-1], numbers[:, 1:]] = -sideways, -downward
    conductance += conductance.swapaxes(1, 2).copy()
    conductance[:, numbers.ravel(), numbers.ravel()] = 1e-9 - conductance.sum(axis=-1)  # a dry cell must be solvable
    bottoms, sides = np.diff(widths), np.diff(heights, axis=1) * middles
    faces = np.stack([bottoms, sides], axis=-1).reshape(len(half), count, 2)
    is_flat = bottoms / (half * np.diff(edges, axis=0))
    to_hull = (bottoms * is_flat * mean_heights / 2).sum(axis=(1, 2))
    return _Cells(conductance, faces, half[:, 0] * (1 - middles[-1]) / thickness, to_hull)


def _resistance_beyond(levels: Array, frequencies: Array) -> Complexes:
    """[frequency, level, level]: the potential at one level under the waterline, for a unit flow out at another."""
    depth = levels[-1]
    numbers = _wavenumbers(frequencies, depth)[:, None, :]
    shapes = (-np.diff(np.sin(numbers * (depth - levels[:, None])), axis=1) / numbers).real / np.diff(levels)[:, None]
    return shapes / (numbers * depth / 2 + np.sin(2 * numbers * depth) / 4) @ shapes.swapaxes(1, 2)


def _wavenumbers(frequencies: Array, depth: float) -> Complexes:
    """The roots of ω² = -g κ tan κh: the wave that runs off, which is imaginary, and then those that die away."""
    deep: Any = (frequencies**2 * depth / GRAVITY)[:, None]
    running = deep / np.sqrt(np.tanh(deep))
    dying = whole_turns = np.pi * np.arange(1, _MODES)
    for _ in range(12):
        running = running - (running * np.tanh(running) - deep) / (np.tanh(running) + running / np.cosh(running) ** 2)
        dying = whole_turns - np.arctan(deep / dying)
    return np.concatenate([1j * running, dying], axis=1) / depth
