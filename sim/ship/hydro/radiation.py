"""This module finds the added mass and wave damping of a heaving section, at any depth and frequency.

The method is two-dimensional potential flow, matched between two regions at the vertical under the section's waterline.
Inside, Laplace's equation is solved by finite volumes, in columns of cells that the outline cuts. The cells form a
network of conductances, whose block-tridiagonal matrix is eliminated column by column from the keel outward. Outside,
the flow is a series of eigenfunctions: the wave that runs off, and others that die away. Only the outside depends on
the frequency, so each frequency costs one small solve.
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
_LEAK = 1e-9  # so that a cell inside the hull has an equation
_LEANEST, _FULLEST = 0.2, 0.999  # of the rectangle round a section

Complexes = NDArray[np.complex128]


class SectionOutlines(NamedTuple):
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


def outlines_of(sections: Sections) -> SectionOutlines:
    """Return outlines that have the breadths, draughts and areas of her sections."""
    breadth = np.maximum(sections.breadth, _NARROWEST * sections.breadth.max())
    fullness = np.clip(sections.area / (breadth * sections.draught), _LEANEST, _FULLEST)
    return SectionOutlines(breadth, sections.draught, fullness / (1 - fullness))


def radiation_table(outlines: SectionOutlines, draught: float) -> Complexes:
    """Return the potentials by [closeness, frequency, section, ON_BOTTOM or ON_SIDE]. Frequency 0 has no damping."""
    frequencies = FREQUENCY_STEP * np.arange(1, FREQUENCIES) * np.sqrt(GRAVITY / draught)
    depths = draught * (1 + 1 / CLOSENESS)
    table = np.array([heave_potential(outlines, draught, depth, frequencies) for depth in depths])
    return np.concatenate([table[:, :1].real, table], axis=1)


def heave_potential(outlines: SectionOutlines, draught: float, depth: float, frequencies: Array) -> Complexes:
    """Return density times the potential of a unit upward speed, summed across the bottom and up one side.

    The first is the added mass of a metre's length, less i times its damping over the frequency. The second is weighted
    by the share of the half-breadth.
    """
    gap = depth - draught
    under = np.geomspace(1, 1 + 3 * gap / draught, _LEVELS_UNDER + 1)
    levels = np.concatenate([np.linspace(0, draught, _LEVELS_BESIDE + 1), draught * (1 + (under[1:] - 1) / 3)])
    cells = _cut_cells(outlines._replace(draught=np.minimum(outlines.draught, depth - gap / 2)), levels)
    stiffness, faces, sums = _eliminate_columns(cells)
    resistance = _resistance_beyond(levels, frequencies)[:, None] + cells.way_out[:, None] * np.eye(len(levels) - 1)
    potential = np.linalg.solve(resistance @ stiffness + np.eye(len(levels) - 1), resistance @ faces[..., :1])
    sums = sums + (potential * faces).sum(axis=-2)
    sums[..., ON_BOTTOM] = 2 * (sums[..., ON_BOTTOM] + cells.to_hull)
    return WATER_DENSITY * sums


class _Cells(NamedTuple):
    """These cells hold half of each section's water, column by column from the keel outward."""

    within: Array  # [section, column, level, level]: the conductances of a column's cells, as a matrix
    sideways: Array  # [section, column, level]: that to the next column out
    faces: Array  # [section, column, level, ON_BOTTOM or ON_SIDE]: the hull in a cell, from below and aside
    way_out: Array  # [section, level]: the resistance from the middle of the last column to its edge
    to_hull: Array  # what the potential gains from the cells' middles to the bottom, summed across it


def _cut_cells(outlines: SectionOutlines, levels: Array) -> _Cells:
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

    within, level = np.zeros((*centres.shape, len(thickness))), np.arange(len(thickness))
    within[..., level[1:], level[:-1]] = within[..., level[:-1], level[1:]] = -downward
    neighbours = np.pad(sideways, ((0, 0), (1, 1), (0, 0)))
    within[..., level, level] = neighbours[:, 1:] + neighbours[:, :-1] - within.sum(axis=-1) + _LEAK
    bottoms, sides = np.diff(widths), np.diff(heights, axis=1) * middles
    faces = np.stack([bottoms, sides], axis=-1)
    is_flat = bottoms / (half * np.diff(edges, axis=0))
    to_hull = (bottoms * is_flat * mean_heights / 2).sum(axis=(1, 2))
    return _Cells(within, sideways, faces, half[:, 0] * (1 - middles[-1]) / thickness, to_hull)


def _eliminate_columns(cells: _Cells) -> tuple[Array, Array, Array]:
    """Return the last column's conductances and faces with all the others folded in, and what those add to the sums.

    Only the last column depends on the frequency. Small matrices also give the same bits on any number of threads.
    """
    stiffness, faces, sums = cells.within[:, 0], cells.faces[:, 0], np.zeros((len(cells.faces), 2))
    for column in range(1, _COLUMNS):
        link, yielding = cells.sideways[:, column - 1, :, None], np.linalg.inv(stiffness)
        potentials = yielding @ faces
        sums += (potentials[..., :1] * faces).sum(axis=-2)
        stiffness = cells.within[:, column] - link * yielding * link.swapaxes(1, 2)
        faces = cells.faces[:, column] + link * potentials
    return stiffness, faces, sums


def _resistance_beyond(levels: Array, frequencies: Array) -> Complexes:
    """Return the potential at one level of the boundary for a unit flow out at another: [frequency, level, level]."""
    depth = levels[-1]
    numbers = _wavenumbers(frequencies, depth)[:, None, :]
    shapes = (-np.diff(np.sin(numbers * (depth - levels[:, None])), axis=1) / numbers).real / np.diff(levels)[:, None]
    return shapes / (numbers * depth / 2 + np.sin(2 * numbers * depth) / 4) @ shapes.swapaxes(1, 2)


def _wavenumbers(frequencies: Array, depth: float) -> Complexes:
    """Return the roots of ω² = -g κ tan κh: the wave that runs off, which is imaginary, then those that die away."""
    deep: Any = (frequencies**2 * depth / GRAVITY)[:, None]
    running = deep / np.sqrt(np.tanh(deep))
    dying = whole_turns = np.pi * np.arange(1, _MODES)
    for _ in range(12):
        running = running - (running * np.tanh(running) - deep) / (np.tanh(running) + running / np.cosh(running) ** 2)
        dying = whole_turns - np.arctan(deep / dying)
    return np.concatenate([1j * running, dying], axis=1) / depth
