"""The model in waves: one regular wave at a time as in a tank, and whole seas through the step."""

import csv
import functools
import math
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sim import Setting, load_ship, open_water
from sim.base.units import DEEP, GRAVITY, KNOT, WATER_DENSITY
from sim.files.document import Document
from sim.physics.forces.waves import mean_wave_load
from sim.physics.sea import riding
from sim.physics.sea.seaway import seaway_of
from sim.physics.sea.spectrum import jonswap, wavenumber
from sim.physics.sea.strip_theory import Encounter, response_to
from sim.readings.sea import surface_of
from sim.setting import Waves
from sim.ship.build import build_ship
from tests.validation import published
from tests.yard import launch, unwrapped

STRIP_THEORY = Path(__file__).parent / "s175_strip_theory_raos.csv"
MEAN_FORCES = Path(__file__).parent / "waves_measured.csv"
MOTION_TARGET, LEAST_SHARE, WORTH_COUNTING = 0.15, 0.5, 0.3
FORCE_TARGET, HEIGHT_TARGET = 25, 5  # per cent
TANK_GYRADIUS = 0.269  # of the S-175 whose forces were measured
# KVLCC2 turning at 35° from a head sea (Hasnan, Yasukawa et al. 2019). Its mean period, 10.6 s, is 0.772 of the peak's.
TANK_SEA = {"wave_height_m": 4.4, "wave_period_s": 10.6 / 0.772, "wave_gamma": 1, "wave_spreading": 4}
TANK_TURN = {"speed": (13.0, 13.0), "advance": (2.86, 2.95), "diameter": (2.99, 3.18), "drift": (0.56, 0.58)}
TANK_CALM_DRIFT = (0.23, 0.31)


class Basin:
    """One ship in regular waves of unit amplitude."""

    def __init__(self, ship, depth=DEEP):
        self.ship, self.hull, self.depth = ship, ship.hull, depth
        self.seaway = seaway_of([ship], open_water(), Setting(), Waves(1, 8, 0))

    def wave(self, frequency, from_bow_deg, speed):
        """From so far to starboard."""
        number, angle = wavenumber(frequency, self.depth), math.radians(from_bow_deg)
        ahead, across = -number * math.cos(angle), -number * math.sin(angle)
        return Encounter(frequency, number, ahead, across, frequency - ahead * speed, speed, self.depth)

    def frequency_of(self, lengths):
        number = math.tau / (lengths * self.hull.length)
        return math.sqrt(GRAVITY * number * math.tanh(number * self.depth))

    def response(self, *wave):
        seaway = self.seaway
        return response_to(self.hull, seaway.sections[0], seaway.radiation[0], self.wave(*wave))

    def small_roll(self, *wave):
        tuning = self.wave(*wave).encounter / riding.natural_frequency(self.hull)
        damping = riding.DAMPING_AT_REST + riding.DAMPING_BY_SPEED * wave[2] / math.sqrt(GRAVITY * self.hull.length)
        return abs(self.response(*wave).slope / (1 - tuning**2 + 2j * damping * tuning))

    def load(self, *wave):
        return mean_wave_load(self.hull, self.seaway.hulls[0], self.seaway.reflection, self.wave(*wave))


@functools.cache
def s175(**more):
    hull = dict(
        zip(("length_m", "beam_m", "draught_m", "block_coefficient"), published.OTHER_HULLS["S-175"], strict=False)
    )
    data = {"type": "container", "hull": hull | {"gm_m": 1.0} | more, "service": {"speed_kn": 18}}
    return Basin(build_ship(Document(data, "S-175")))


def _rows(path):
    return list(csv.DictReader(line for line in path.read_text().splitlines() if not line.startswith("#")))


class Motions(NamedTuple):
    """Heave over the wave's amplitude, and pitch over its slope: [case, ours or theirs]. Roll is in radians a metre."""

    speed: np.ndarray
    from_bow: np.ndarray
    frequency: np.ndarray
    heave: np.ndarray
    pitch: np.ndarray
    roll: np.ndarray


@functools.cache
def s175_motions():
    speed, from_bow, frequency, heave, roll, pitch = np.array([[*row.values()] for row in _rows(STRIP_THEORY)], float).T
    waves = list(zip(frequency.tolist(), from_bow.tolist(), speed.tolist(), strict=True))
    own = np.abs([s175().response(*wave) for wave in waves])
    slope = frequency[:, None] ** 2 / GRAVITY
    rolls = np.c_[[s175().small_roll(*wave) for wave in waves], roll]
    return Motions(speed, from_bow, frequency, np.c_[own[:, 0], heave], np.c_[own[:, 1], pitch] / slope, rolls)


def motion_errors(pairs):
    """The mean error, and the least share of the reference where that is worth counting."""
    ours, theirs = pairs.T
    counted = theirs > WORTH_COUNTING
    return np.abs(ours - theirs).mean(), (ours[counted] / theirs[counted]).min(initial=math.inf)


class MeanForce(NamedTuple):
    """Over ρ g a² B² / L."""

    row: dict
    own: float

    @property
    def error(self):
        """Per cent, of the middle of the measured range."""
        return 100 * (2 * self.own / (float(self.row["low"]) + float(self.row["high"])) - 1)


def mean_forces():
    basins = {name: Basin(load_ship(name.lower())) for name in ("KVLCC2", "KCS")}
    basins["S-175"] = s175(gyradius_ratio=TANK_GYRADIUS)
    found = []
    for row in _rows(MEAN_FORCES):
        basin = basins[row["ship"]]
        hull, frequency = basin.hull, basin.frequency_of(float(row["wavelength_over_L"]))
        load = basin.load(
            frequency, float(row["from_bow_deg"]), float(row["froude"]) * math.sqrt(GRAVITY * hull.length)
        )
        force = -load.surge if row["quantity"] == "added_resistance" else -load.sway
        found.append(MeanForce(row, force / (WATER_DENSITY * GRAVITY * hull.beam**2 / hull.length)))
    return found


def kvlcc2_turn(order, sea):
    """Her speed in knots, and the turn's figures in lengths. Drift is between her places at 90° and at 450°."""
    ship = load_ship("kvlcc2")
    simulation = launch(ship, speed_kn=15.5, weather=sea, orders=["steer 000"])
    simulation.advance(50 * 4000)
    speed = simulation.state().u_ms / KNOT
    simulation.order(order)
    track = simulation.sail(2400)
    turned = np.abs(unwrapped(track["heading_deg"]) - track["heading_deg"][0])
    path = (track["north_m"] + 1j * track["east_m"]) / ship.hull.length
    quarter, half, again = np.interp((90, 180, 450), turned, path - path[0])
    return {"speed": speed, "advance": quarter.real, "diameter": abs(half.imag), "drift": abs(again - quarter)}


def measured_sea(height, period, depth, seed, seconds=1800, *, adrift=False):
    """The significant height and the mean zero-crossing period of the surface that is published beside a boat."""
    weather = {"wave_height_m": height, "wave_period_s": period}
    simulation = launch(load_ship("asd-tug"), depth_m=depth, weather=weather, setting={"seed": seed})
    first, phases = simulation.state(), []
    surface = surface_of(first.sea, simulation.setting)
    for _ in range(seconds):
        simulation.advance(50)
        state = simulation.state()
        back = 0 if adrift else surface.north * state.north_m + surface.east * state.east_m
        phases.append(np.array(state.sea.phases) + back)
    levels = surface.amplitude * np.cos(phases).sum(axis=1)
    return 4 * levels.std(), seconds / np.count_nonzero((levels[:-1] < 0) & (levels[1:] >= 0))


def spectral_mean(of_frequency, height, period, gamma=3.3):
    """The integral of the spectrum times a function of frequency."""
    ratios = np.linspace(0.5, 4, 141)
    energy = jonswap(ratios, gamma)
    return height**2 / 16 * np.average([of_frequency(ratio * math.tau / period) for ratio in ratios], weights=energy)
