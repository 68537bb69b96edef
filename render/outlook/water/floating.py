"""Buoys, ropes and scripted traffic float on the same waves that are painted."""

import dataclasses

import numpy as np

from render.outlook.raster.mesh import Floats32
from render.outlook.raster.simd import LANES, cosine, load, store
from render.outlook.water.swell import WAVE, Swell, calm_swell, sea_map_of, significant_height
from render.situation.others import OtherVessel
from sim.base.kernel import Floats, compile_kernel, kernel
from sim.harbour.model import open_water
from sim.physics.sea.seaway import reflection_table
from sim.physics.sea.spectrum import AMPLITUDE
from sim.setting import Setting, Waves, usual_period

_NORTH, _EAST, _SIGNIFICANT, _LEVEL = range(4)
_ALONG, _ACROSS = (grid.ravel() for grid in np.meshgrid((np.arange(16) + 0.5) / 16 - 0.5, np.array([-1, 0, 1]) / 3))
_PLANE = np.column_stack(
    [np.full(len(_ALONG), 1 / len(_ALONG)), _ALONG / (_ALONG @ _ALONG), -_ACROSS / (_ACROSS @ _ACROSS)]
)
"""This matrix turns the levels over a hull into their mean, the rise over her length and the fall across her beam."""


def water_at(swell: Swell, north: Floats, east: Floats) -> tuple[Floats32, Floats32]:
    """Return the significant height at each place, and how far the water there stands above its mean level."""
    count = len(north)
    table = np.zeros((4, count + LANES), np.float32)
    table[_NORTH, :count], table[_EAST, :count] = north - swell.north, east - swell.east
    _sample_water_compiled(table, swell)
    return table[_SIGNIFICANT, :count], table[_LEVEL, :count]


def fit_planes(swell: Swell, hulls: Floats) -> Floats:
    """Fit a plane to the water over each hull, and return rows of heave, and of pitch and heel in degrees.

    Each hull is a row of north, east, heading in degrees, length and beam.
    """
    north, east, heading_deg, length, beam = hulls.T[:, :, None]
    ahead = np.exp(1j * np.radians(heading_deg))
    places = (north + 1j * east + ahead * (length * _ALONG + 1j * beam * _ACROSS)).ravel()
    planes = water_at(swell, places.real, places.imag)[1].reshape(len(hulls), -1) @ _PLANE
    planes[:, 1:] = np.degrees(np.arctan2(planes[:, 1:], np.hstack([length, beam])))
    return planes


@kernel
def _sample_water(table: Floats32, swell: Swell) -> None:
    waves = swell.waves
    for column in range(0, table.shape[1] - LANES, LANES):
        north, east = load(table, _NORTH, column), load(table, _EAST, column)
        heights, rise = significant_height(swell, north, east), north * 0.0
        for wave in range(len(waves)):
            phase = waves[wave, WAVE.phase] - north * waves[wave, WAVE.north] - east * waves[wave, WAVE.east]
            rise = rise + cosine(phase * (0.5 / np.pi))
        store(table, _SIGNIFICANT, column, heights)
        store(table, _LEVEL, column, rise * heights * AMPLITUDE)


_sample_water_compiled = compile_kernel(_sample_water)


def warm_up_swell() -> None:
    """Compile the swell's kernels now, so that the picture does not stop for the compiler when a sea is raised."""
    sea_map_of(open_water(), Setting(), Waves(1.0, usual_period(1.0), 0.0), 0.0, 0.0)
    fit_planes(calm_swell(), np.ones((1, 5)))
    reflection_table()


def float_traffic(others: list[OtherVessel], swell: Swell) -> list[OtherVessel]:
    """Return the vessels with the scripted ones set on the waves, with no lees. A sailed one has her own motion."""
    scripted = [index for index, other in enumerate(others) if other.vessel is None]
    if not scripted or not len(swell.waves):
        return others
    hulls = np.array(
        [(*others[index].fix, others[index].geometry.length, others[index].geometry.beam) for index in scripted]
    )
    afloat, open_sea = list(others), swell._replace(lees=calm_swell().lees)
    for index, (heave, pitch, heel) in zip(scripted, fit_planes(open_sea, hulls).tolist(), strict=True):
        afloat[index] = dataclasses.replace(others[index], heave_m=heave, pitch_deg=pitch, heel_deg=heel)
    return afloat
