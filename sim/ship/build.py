"""From a ship's file to the frozen Ship."""

import math
from pathlib import Path

from sim.errors import InputError
from sim.files.document import Document, read_toml
from sim.files.schema import convert, given
from sim.hydro.calibration import CALIBRATION, Calibration
from sim.hydro.cross_flow import section_drag
from sim.hydro.derivatives import Coefficients, coefficients, hull_theory
from sim.records import frozen, table
from sim.ship import description as file
from sim.ship.aerodynamics import sail_table, wind_table
from sim.ship.ballast import laden, wet_part
from sim.ship.description import FLEET, FORMAT, Description
from sim.ship.estimates import HIGH_LIFT, Estimator, form_of, metacentric_radius, pace_of
from sim.ship.model import (
    Hull,
    KeelPoint,
    Model,
    Plate,
    Propeller,
    Rig,
    Rudder,
    Ship,
    Strip,
    Thruster,
    Windage,
)
from sim.ship.outline import deck_outline, keel_points, plates
from sim.ship.powering import power
from sim.ship.tackle import Fairlead, fairleads, tackle_of
from sim.ship.types import BUILDS
from sim.units import DEGREE, KNOT, TONNE_FORCE, WATER_DENSITY

_SIDE_FORCE_HEIGHT = 0.65  # of the draught above the keel (Zhao 1988, 3.1)
_ROLL_GYRADIUS = 0.42  # of the beam, with the water that rolls with her
_DRIFT_GLIDE = 1.02  # force astern over side force, for each radian of drift: the mean of six hulls (Wagner 1972)
_END_PLATE = 1.5  # on a rudder's aspect ratio: the hull above it would double it if it sealed the gap
_STALL = 35 * DEGREE  # of a rudder in a propeller's race, which delays it
_HIGH_LIFT_STALL = 50 * DEGREE


def load_ship(name: str | Path) -> Ship:
    """A built-in ship by name, or any other by the path of her file."""
    return build_ship(read_toml(FLEET.find(name)))


def build_ship(document: Document, constants: Calibration = CALIBRATION) -> Ship:
    document.check_format(FORMAT)
    estimator = Estimator(document)
    try:
        return _build(estimator, constants)
    except InputError as refusal:
        if not estimator.guessed_ballast:
            raise
        # What her file says outranks our guess that she is in ballast: its rpm, say, may suit only a small screw.
        try:
            return _build(Estimator(document, may_guess_ballast=False), constants)
        except InputError:
            raise refusal from None


def _build(estimator: Estimator, constants: Calibration) -> Ship:
    document = estimator.document
    powering = power(estimator.complete(convert(document, Description)), estimator)
    ship = powering.description
    form = form_of(ship.hull)
    theory = hull_theory(form, tuple((s.x_m, s.breadth_m, s.draught_m, s.area_m2) for s in ship.hull.sections))
    sections = theory.sections
    drag = section_drag(sections) * constants.cross_drag * ship.factors.cross_flow_drag
    strips = [
        Strip(x=x, lateral_area=draught * sections.spacing, drag=own)
        for x, draught, own in zip(sections.x, sections.draught, drag, strict=True)
    ]
    by_depth = coefficients(form, theory, ship.derivatives, ship.factors, constants)
    outline = deck_outline(ship.hull.length_overall_m, form.beam, form.block)
    blades = [wet_part(blade, ship.hull) for blade in ship.rudders or ()]
    model = Model(
        hull=table(Hull, [_hull(ship, by_depth[0], constants)], frozen=True)[0],
        engine=powering.engine,
        windage=_windage(ship),
        wind_table=frozen(wind_table(ship.windage, _windage(ship), document)),
        rig=_rig(ship),
        sail_table=frozen(sail_table(ship.sails, form.length, document)),
        strips=table(Strip, strips, frozen=True),
        by_depth=table(Coefficients, by_depth, frozen=True),
        viscous_drag=frozen(powering.viscous_drag),
        wave_drag=frozen(powering.wave_drag),
        propellers=table(Propeller, [_propeller(p, ship, constants) for p in ship.propellers or ()], frozen=True),
        propeller_curves=frozen(powering.curves),
        rudders=table(Rudder, [_rudder(r, ship, constants) for r in blades], frozen=True),
        thrusters=table(Thruster, [_thruster(t, ship, constants) for t in ship.thrusters], frozen=True),
        plates=table(Plate, plates(outline), frozen=True),
        keel=table(KeelPoint, keel_points(sections, form.draught_fore, form.draught_aft), frozen=True),
        tackle=tackle_of(laden(ship), outline),
        fairleads=table(Fairlead, fairleads(ship.hull.length_overall_m, outline), frozen=True),
    )
    name = ship.name or Path(document.origin).stem
    return Ship(name, ship, tuple(estimator.estimated), document.data, powering.telegraph, frozen(outline), model)


def _hull(ship: Description, deep: Coefficients, constants: Calibration) -> Hull:
    form, hull = form_of(ship.hull), ship.hull
    mass = form.volume * WATER_DENSITY
    # A fine hull's sections change most in heel, which bends her centreline like a cambered foil.
    camber = 0.1 * (1 - form.block) * form.beam / form.length
    measured = ship.derivatives.x_vv * 0.5 * WATER_DENSITY * form.length * form.draught
    return Hull(
        length=form.length,
        beam=form.beam,
        draught=form.draught,
        trim=form.draught_aft - form.draught_fore,
        volume=form.volume,
        block=form.block,
        waterplane_area=form.waterplane * form.length * form.beam,
        midship_area=form.midship * form.beam * form.draught,
        mass=mass,
        lcg=form.lcb,
        yaw_inertia=mass * ((hull.gyradius_ratio * form.length) ** 2 + form.lcb**2),
        reach=math.hypot(hull.length_overall_m, form.beam) / 2,
        freeboard=hull.freeboard_m,
        service_speed=ship.service.speed_kn * KNOT,
        pace=pace_of(form.length),
        gm=hull.gm_m,
        bm=metacentric_radius(form),
        roll_inertia=mass * (_ROLL_GYRADIUS * form.beam) ** 2,
        gravity_height=hull.kg_m - _SIDE_FORCE_HEIGHT * form.draught,
        rudder_height=(0.4 - _SIDE_FORCE_HEIGHT) * form.draught,
        heel_yaw=-constants.heel_moment * camber * 0.5 * WATER_DENSITY * form.length**2 * form.draught,
        drift_moment_speed=0.0 if given(ship.derivatives.n_v) else constants.drift_moment_speed,
        drift_drag=measured if given(measured) else _DRIFT_GLIDE * deep.y_v,
        vortex_lift=constants.vortex_lift * ship.factors.cross_flow_drag,
        vortex_suction=constants.vortex_suction,
        trailing_bias=constants.trailing_bias,
    )


def _propeller(screw: file.Propeller, ship: Description, constants: Calibration) -> Propeller:
    return Propeller(
        x=screw.x_m,
        y=screw.y_m,
        diameter=screw.diameter_m,
        hand=1.0 if screw.hand == "right" else -1.0,
        controllable=screw.controllable_pitch,
        wake=screw.wake_fraction,
        wake_loss=constants.wake_loss,
        thrust_deduction=screw.thrust_deduction,
        astern_thrust=ship.factors.astern_thrust,
    )


def _rudder(blade: file.Rudder, ship: Description, constants: Calibration) -> Rudder:
    hull, factors, screws = ship.hull, ship.factors, ship.propellers or ()
    aspect, high_lift = _END_PLATE * blade.height_m**2 / blade.area_m2, blade.type in HIGH_LIFT
    slope = 6.13 * aspect / (aspect + 2.25) * constants.rudder_lift  # Fujii and Tsuda 1961
    ahead = [index for index, screw in enumerate(screws) if abs(screw.y_m - blade.y_m) < screw.diameter_m / 2]
    screw = screws[ahead[0]] if ahead else None
    fullness = hull.block_coefficient * hull.beam_m / hull.length_m
    straightening = (2.06 * fullness + 0.14) * constants.straightening  # Yoshimura and Masumoto 2012
    swirl = 0.0 if screw is None else 1.0 if screw.hand == "right" else -1.0
    return Rudder(
        x=blade.x_m,
        y=blade.y_m,
        area=blade.area_m2,
        lift_slope=slope * factors.rudder_force * (constants.high_lift if high_lift else 1.0),
        stall_sine=math.sin(_HIGH_LIFT_STALL if high_lift else _STALL),
        max_angle=blade.max_deg * DEGREE,
        rate=blade.rate_deg_s * DEGREE,
        propeller=ahead[0] if ahead else -1,
        race_share=min(screw.diameter_m / blade.height_m, 1.0) if screw else 0.0,
        race_gain=constants.slipstream,
        wake_share=constants.rudder_wake,
        own_wake=0.5 * hull.block_coefficient - 0.05,  # Taylor
        straightening=min(straightening * factors.flow_straightening, 0.9),
        straightening_bias=swirl * constants.straightening_bias * factors.propeller_asymmetry,
        drag_share=0.28 * hull.block_coefficient + 0.45,  # Kijima's, less 0.1 to meet the captive tests
    )


def _thruster(tunnel: file.Thruster, ship: Description, constants: Calibration) -> Thruster:
    thrust = tunnel.thrust_t * TONNE_FORCE * constants.thruster_force * ship.factors.thruster_force
    return Thruster(x=tunnel.x_m, max_thrust=thrust, diameter=tunnel.diameter_m)


def _windage(ship: Description) -> Windage:
    wind, windage = BUILDS[ship.type or "cargo"].wind, ship.windage
    return Windage(
        lateral_area=windage.lateral_area_m2,
        frontal_area=windage.frontal_area_m2,
        length=ship.hull.length_overall_m,
        centre_x=windage.centre_x_m,
        centre_height=wind.heel_factor * windage.centre_height_m + (1 - _SIDE_FORCE_HEIGHT) * ship.hull.draught_m,
        side_drag=wind.side_drag,
        head_drag=wind.head_drag,
        stern_drag=wind.stern_drag,
        cross_force=wind.cross_force,
    )


def _rig(ship: Description) -> Rig:
    if ship.sails is None:
        return Rig(centre_height=0.0, set_time=1.0, furl_time=1.0)
    height = ship.sails.centre_height_m + (1 - _SIDE_FORCE_HEIGHT) * ship.hull.draught_m
    return Rig(centre_height=height, set_time=ship.sails.set_s, furl_time=ship.sails.furl_s)
