"""The hull's coefficients over the range of depths come from theory, corrected by tank experience."""

import functools
import math
from typing import NamedTuple

import numpy as np

from sim.base.kernel import smooth_step
from sim.base.kernel_records import Record
from sim.base.units import WATER_DENSITY
from sim.files.schema import is_given
from sim.ship.description import Derivatives, Factors
from sim.ship.hydro import sections as shapes
from sim.ship.hydro import slender_body
from sim.ship.hydro.calibration import Calibration
from sim.ship.hydro.sections import Array, HullForm, Sections
from sim.ship.hydro.slender_body import LinearTerms, end_losses

DRAUGHT_RATIO_STEP = 0.05
DRAUGHT_RATIOS = np.arange(19) * DRAUGHT_RATIO_STEP  # draught over depth, to 0.9; held beyond
REFERENCE_HEEL = math.radians(10)
_DEEP_RATIO = 0.01
_HEELED_RATIOS = (0.0, 0.4, 0.65)  # in less water a heeled section would be on the bottom
_LEAST_CLEARANCE = 0.05  # of the draught, under the deepest section of a trimmed ship
_LIFT_ABAFT = 0.22  # Y_r over Y_v; the theory gives 0.21 to 0.25, but jumps as its point of separation does
_PASSIVITY_MARGIN = 0.95
_BOTTOM_FELT = 1 / 6  # draught over depth; OCIMF's curves for deep water are taken to hold as far as this
_ENDS_CLOSED = 0.5  # draught over depth by which the theory has the flow round her ends right
_YAW_INERTIA_POWER = 0.75  # of the sway mass's growth, after Yang and el Moctar (2024)
# Draught over depth: where the factors on her circle begin to act, the rows on either side of a depth of 1.5 draughts,
# and the last row before 1.2 draughts. Each of the two depths thus answers to one factor alone.
_CIRCLE_RATIOS = (0.35, 0.65, 0.7, 0.8)

Stations = tuple[tuple[float, float, float, float], ...]


class Coefficients(Record):
    """These describe the hull at one depth, in SI. The derivatives are per unit of headway."""

    surge_mass: float
    sway_mass: float
    coupling_mass: float
    yaw_inertia: float
    y_v: float
    stalling_y_v: float  # the part of it that the bottom adds, which is lost at a wide angle
    y_vv: float  # the lift of the vortices in shallow water
    y_r: float  # less the surge mass
    n_v: float
    n_r: float
    x_vr: float
    cross_drag: float  # added to each section's drag coefficient
    heel_gain: float  # growth of the drift force for each radian of heel
    rudder_lift: float  # over that in deep water
    hull_share: float  # a_H: the force that the rudder induces on the hull, over its own
    hull_share_x: float
    viscous_gain: float


class HullTheory(NamedTuple):
    sections: Sections
    by_depth: tuple[LinearTerms, ...]
    heel_gain: Array


def depth_for(form: HullForm, sections: Sections, draught_ratio: float) -> float:
    least = float(sections.draught.max()) * (1 + _LEAST_CLEARANCE)
    return max(form.draught / max(draught_ratio, _DEEP_RATIO), least)


@functools.lru_cache(maxsize=32)
def hull_theory(form: HullForm, stations: Stations = ()) -> HullTheory:
    sections = shapes.resample(form, stations) if stations else shapes.generate(form)
    upright = shapes.lewis_contours(sections)
    by_depth = tuple(slender_body.solve(sections.x, upright, depth_for(form, sections, r)) for r in DRAUGHT_RATIOS)
    level, heeled = (shapes.heeled_contours(sections, heel) for heel in (0.0, REFERENCE_HEEL))
    gains = []
    for ratio in _HEELED_RATIOS:
        depth = max(depth_for(form, sections, ratio), 1.2 * float(heeled.imag.max()))
        before, after = (slender_body.solve(sections.x, contours, depth).y_v for contours in (level, heeled))
        gains.append(max(after / before - 1, 0.0) / REFERENCE_HEEL)
    return HullTheory(sections, by_depth, np.interp(DRAUGHT_RATIOS, _HEELED_RATIOS, gains))


def _scales(form: HullForm) -> LinearTerms:
    """Return what the MMG convention divides each quantity by."""
    force = 0.5 * WATER_DENSITY * form.length * form.draught
    return LinearTerms(*(force * form.length**power for power in (1, 2, 3, 0, 1, 1, 2)))


def deep_water(form: HullForm, theory: LinearTerms, constants: Calibration, *, open_stern: bool) -> LinearTerms:
    """Return the dimensionless derivatives in deep water.

    Slender-body theory has the drift force right. The rest hang on where the flow separates, so the drift moment is
    averaged with the regression of Kijima et al. (1990), and the yaw damping is theirs.
    """
    plain = LinearTerms(*(value / scale for value, scale in zip(theory, _scales(form), strict=True)))
    aspect = 2 * form.draught / form.length
    drift_moment = math.sqrt(abs(plain.n_v) * aspect)
    y_v, n_v = plain.y_v * constants.drift_force, -drift_moment * constants.drift_moment
    y_r = -_LIFT_ABAFT * plain.y_v * constants.yaw_force
    n_r = -max(0.54 * aspect - aspect**2, 0.3 * aspect) * constants.yaw_damping
    if open_stern:  # a single screw's deadwood is in the estimates already, but not a skeg with shafts on either side
        y_v *= constants.skeg_drift_force
        n_r *= constants.skeg_yaw_damping
    # Trim by the stern moves the lift aft (Inoue, Hirano and Kijima 1981).
    trim = float(np.clip((form.draught_aft - form.draught_fore) / form.draught, -0.3, 0.8))
    in_sway, in_yaw = end_losses(form)
    return LinearTerms(
        sway_mass=plain.sway_mass * in_sway,
        coupling_mass=plain.coupling_mass * in_sway,
        yaw_inertia=plain.yaw_inertia * in_yaw,
        y_v=y_v * (1 + 2 / 3 * trim),
        n_v=n_v * (1 - 0.27 * trim * y_v / n_v),
        y_r=y_r * (1 + 0.8 * trim),
        n_r=n_r * (1 + 0.3 * trim),
    )


def _felt_ratio(ratio: float) -> float:
    """Return draught over depth as the separated flow feels it, which is not at all until the bottom is near."""
    return ratio * smooth_step(ratio / _BOTTOM_FELT - 1)


def _growth(form: HullForm, theory: HullTheory, index: int, constants: Calibration) -> LinearTerms:
    """Return each quantity at one of DRAUGHT_RATIOS, over its value in deep water.

    The theory's moments grow too erratically to use, so they follow its forces. It also misses the boundary layer that
    narrows the gap under the keel, which matters as the gap closes.
    """
    ratio, shallow, open_sea = float(DRAUGHT_RATIOS[index]), theory.by_depth[index], theory.by_depth[0]
    mass = max(shallow.sway_mass / open_sea.sway_mass, 1.0) / end_losses(form)[0] ** min(ratio / _ENDS_CLOSED, 1.0)
    drift, yaw = max(shallow.y_v / open_sea.y_v, 1.0), max(shallow.y_r / open_sea.y_r, 1.0)
    narrow = ratio**2 / 0.7
    midway = 1 + constants.midway_drift_moment * _felt_ratio(ratio) * (1 - ratio)
    return LinearTerms(
        sway_mass=mass,
        coupling_mass=mass,
        yaw_inertia=mass**_YAW_INERTIA_POWER,
        y_v=drift ** (1 + (constants.shallow_drift_force - 1) * narrow),
        n_v=drift**constants.shallow_drift_moment * midway,
        y_r=yaw ** (1 + (constants.shallow_yaw_force - 1) * narrow),
        n_r=drift ** (narrow / 2 * (1 + (constants.shallow_yaw_damping - 1) * narrow)),
    )


def _circle_factor(factors: Factors, ratio: float) -> float:
    """Return the factor on yaw damping alone. `shallow_water` also raises the drift moment, and the two may cancel."""
    midway = factors.midway_circle
    return float(np.interp(ratio, _CIRCLE_RATIOS, (1.0, midway, midway, factors.shallow_circle)))


def coefficients(
    form: HullForm,
    theory: HullTheory,
    measured: Derivatives,
    factors: Factors,
    constants: Calibration,
    *,
    open_stern: bool,
) -> list[Coefficients]:
    """Return a row for each of DRAUGHT_RATIOS. A twin-screw ship has an open stern, with a skeg between the shafts."""
    scale = _scales(form)
    estimate = deep_water(form, theory.by_depth[0], constants, open_stern=open_stern)
    known = (measured.m_y, math.nan, measured.j_z, measured.y_v, measured.n_v, measured.y_r, measured.n_r)
    deep = LinearTerms(*((k if is_given(k) else e) * s for k, e, s in zip(known, estimate, scale, strict=True)))
    deep = deep._replace(y_v=deep.y_v * factors.drift_force, n_r=deep.n_r * factors.yaw_damping)
    surge_mass = 2.7 * WATER_DENSITY * form.volume ** (5 / 3) / form.length**2  # Söding 1982
    if is_given(measured.m_x):
        surge_mass = measured.m_x * scale.sway_mass
    deep_share = min(3.6 * form.block * form.beam / form.length, 0.1 + 0.3 * form.block) * constants.hull_share
    if open_stern:
        deep_share *= constants.open_stern_hull_share

    rows = []
    for index, ratio in enumerate(DRAUGHT_RATIOS.tolist()):
        growth, felt, more = _growth(form, theory, index, constants), _felt_ratio(ratio), factors.shallow_water
        y_v, n_v = deep.y_v * growth.y_v**more, deep.n_v * growth.n_v**more
        y_r, n_r = deep.y_r * growth.y_r**more - surge_mass, deep.n_r * growth.n_r**more
        n_r *= _circle_factor(factors, ratio)
        # A hull can only take energy from the motion, which bounds the terms in v·r.
        most = 2 * _PASSIVITY_MARGIN * math.sqrt(y_v * n_r)
        x_vr = deep.sway_mass * growth.sway_mass * constants.turning_drag * factors.turning_drag
        rows.append(
            Coefficients(
                surge_mass=surge_mass * (1 + 3.552 * ratio**1.717),  # Yang and el Moctar 2024
                sway_mass=deep.sway_mass * growth.sway_mass,
                coupling_mass=deep.coupling_mass * growth.coupling_mass,
                yaw_inertia=deep.yaw_inertia * growth.yaw_inertia,
                y_v=y_v,
                stalling_y_v=y_v - deep.y_v,
                y_vv=-more * scale.y_v * constants.shallow_vortex_lift * felt**constants.shallow_vortex_power,
                y_r=y_r,
                n_v=n_v,
                n_r=n_r,
                x_vr=min(max(x_vr + y_r + n_v, -most), most) - y_r - n_v,
                cross_drag=more * (constants.shallow_drag * felt + constants.narrow_gap_drag * ratio**5),
                heel_gain=theory.heel_gain[index],
                rudder_lift=1 + 0.06 * ratio**3,
                hull_share=deep_share + 0.42 * ratio**3,
                hull_share_x=form.length * (-0.45 + 0.15 * ratio**3),
                viscous_gain=1 + 0.57 * ratio**1.79,  # Raven 2016
            )
        )
    return rows
