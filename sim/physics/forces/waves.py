"""One regular wave exerts a mean force, which is given here for each square metre of its amplitude.

Surge is the formula of Liu and Papanikolaou (2020), which has a part for her motion and one for what her ends reflect.
Sway and yaw are what a six-sided waterline reflects, after Fujii and Takahashi (1975), and ease as she drifts sideways
before the wave (Aranha 1994). With sternway she is taken as stopped.
"""

import math

from sim.base.kernel import Floats, clamp, kernel, kernel_noinline, look_up, mix
from sim.base.units import GRAVITY, WATER_DENSITY
from sim.physics.forces.load import NO_LOAD, Load, acting_at, add
from sim.physics.sea.seaway import REFLECTION_STEP, WaveHull
from sim.physics.sea.spectrum import group_gain
from sim.physics.sea.strip_theory import FASTEST, Encounter
from sim.ship.model import HullModel

SPECIFIC_WEIGHT = WATER_DENSITY * GRAVITY
_SLOW = 0.12  # the Froude number at which the formula changes
_SLENDEREST, _WIDEST = 2.0, 6.0  # beam over draught, about as far as the formula was fitted
_MOST_BY_SWAY = 3.0
_LONGEST_REFLECTED = 2.5  # of her length


@kernel_noinline
def mean_wave_load(hull: HullModel, shape: WaveHull, reflection: Floats, wave: Encounter) -> Load:
    off_bow = math.atan2(abs(wave.across), -wave.ahead)
    froude = clamp(wave.speed / math.sqrt(GRAVITY * hull.length), 0.0, FASTEST)
    by_motion = hull.beam**2 / hull.length * motion_part(hull, shape, wave, off_bow, froude)
    by_ends = 2.25 / 4 * hull.beam * reflected_part(hull, shape, wave, off_bow, froude)
    drift, fleeing = drift_load(hull, shape, wave), 1 - (wave.encounter + wave.ahead * wave.speed) / wave.frequency
    sent_back = look_up(reflection, wave.number * (1 - fleeing) ** 2 * hull.draught / REFLECTION_STEP)
    sent_back *= group_gain(wave.number, wave.depth) * clamp(1 - 4 * fleeing, 0.0, _MOST_BY_SWAY)
    return Load(-SPECIFIC_WEIGHT * (by_motion + by_ends), sent_back * drift.sway, sent_back * drift.yaw)


@kernel
def motion_part(hull: HullModel, shape: WaveHull, wave: Encounter, off_bow: float, froude: float) -> float:
    """Return the part due to her motion. Abaft the beam it runs evenly from a beam sea's value to a following sea's."""
    fineness, flatness = 0.87 / hull.block, math.log(clamp(hull.beam / hull.draught, _SLENDEREST, _WIDEST))
    forward = min(off_bow, math.pi / 2)
    by_form = fineness ** ((1 + froude) * math.cos(forward)) * (1 + 2 * math.cos(forward)) / (3 * flatness)
    ahead = by_form * speed_factor(froude) * resonance(hull, shape, wave, forward, froude)
    if off_bow <= forward:
        return ahead
    overtaking = GRAVITY / (2 * wave.frequency * math.sqrt(GRAVITY * hull.length))  # the Froude number of the groups
    astern = fineness / flatness * speed_factor(0.0) * (2 * froude / overtaking - 1)
    if froude > overtaking:
        gaining = froude - overtaking
        astern = fineness ** (1 + gaining if gaining > _SLOW else 1.0) / flatness * speed_factor(gaining)
    return mix(ahead, astern * resonance(hull, shape, wave, math.pi, froude), off_bow / forward - 1)


@kernel
def speed_factor(froude: float) -> float:
    return 0.0072 + 0.1676 * froude if froude < _SLOW else froude**1.5 * math.exp(-3.5 * froude)


@kernel_noinline
def resonance(hull: HullModel, shape: WaveHull, wave: Encounter, off_bow: float, froude: float) -> float:
    block, slenderness = hull.block, hull.length / hull.beam
    flatness = clamp(hull.beam / hull.draught, _SLENDEREST, _WIDEST)
    tuning = 2.142 * shape.gyradius ** (1 / 3) * math.sqrt(hull.length * wave.number / math.tau)
    tuning *= (block / 0.65) ** 0.17 * (1 - 0.111 / block * math.log(flatness / 2.75))
    tuning *= (1.157 - 1.377 * froude) * froude * abs(math.cos(off_bow)) + 0.618 * (13 + math.cos(2 * off_bow)) / 14
    rise, width = 11.0, 566 * (slenderness * block) ** -2.66
    if tuning >= 1:
        rise, width = -8.5, -4 * 566 * slenderness**-2.66
    peak = tuning**rise * math.exp(rise / width * (1 - tuning**width))
    return 3859.2 * block**1.34 * shape.gyradius**2 * peak


@kernel
def reflected_part(hull: HullModel, shape: WaveHull, wave: Encounter, off_bow: float, froude: float) -> float:
    shortness = 2 * wave.number - 4 * math.pi / (_LONGEST_REFLECTED * hull.length)
    if shortness <= 0:
        return 0.0
    entrance, run = math.atan(0.495 * hull.beam / shape.entrance), math.atan(0.495 * hull.beam / shape.run)
    hurry = 2 * wave.frequency * froude * math.sqrt(hull.length / GRAVITY)
    bow = face_reflection(entrance, off_bow, hurry) if off_bow <= math.pi - entrance else 0.0
    if off_bow <= entrance:
        bow += face_reflection(entrance, -off_bow, hurry)
        bow *= (0.87 / hull.block) ** ((1 + 4 * math.sqrt(froude)) * math.cos(off_bow))
    stern = face_reflection(run, -off_bow, hurry) if off_bow >= run else 0.0
    if off_bow >= math.pi - run:
        stern += face_reflection(run, off_bow, hurry)
    endwise = math.sqrt(abs(math.cos(off_bow)))
    draught_aft = hull.draught * ((4 + endwise) / 5 if hull.block <= 0.75 else (2 + endwise) / 3)
    return bow * (1 - math.exp(-shortness * hull.draught)) - stern * (1 - math.exp(-shortness * draught_aft))


@kernel_noinline
def face_reflection(taper: float, off_bow: float, hurry: float) -> float:
    return math.sin(taper + off_bow) ** 2 + hurry * (math.cos(off_bow) - math.cos(taper) * math.cos(taper + off_bow))


@kernel
def drift_load(hull: HullModel, shape: WaveHull, wave: Encounter) -> Load:
    """Return the load that she would feel if her waterline sent the whole wave back."""
    end, half = hull.length / 2, hull.beam / 2
    corners = ((end, 0.0), (end - shape.entrance, half), (shape.run - end, half), (-end, 0.0))
    load = NO_LOAD
    for side in (-1.0, 1.0):
        for face in range(3):
            (fore_x, fore_y), (aft_x, aft_y) = corners[face], corners[face + 1]
            inward_x, inward_y = fore_y - aft_y, side * (aft_x - fore_x)  # as long as the face is
            facing = (wave.ahead * inward_x + wave.across * inward_y) / wave.number
            if facing > 0:
                pressure = SPECIFIC_WEIGHT / 2 * facing**2 / (inward_x**2 + inward_y**2)
                x, y = (fore_x + aft_x) / 2, side * (fore_y + aft_y) / 2
                load = add(load, acting_at(x, y, pressure * inward_x, pressure * inward_y))
    return load
