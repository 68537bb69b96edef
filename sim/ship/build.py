"""This module builds the frozen `Ship` from a ship's file.

Her hull, screws, rudders and thrusters are built for the step from her figures and the calibration.
"""

import math
from pathlib import Path

from sim.base.errors import InputError
from sim.base.kernel_records import frozen_array, record_array
from sim.base.units import DEGREE, KNOT, TONNE_FORCE, WATER_DENSITY
from sim.files.document import Document, read_toml
from sim.files.schema import convert, is_given
from sim.ship import description as file
from sim.ship.aerodynamics import sail_table, wind_table
from sim.ship.ballast import laden_ship, wet_part
from sim.ship.description import FLEET, FORMAT, ShipDescription
from sim.ship.estimates import HIGH_LIFT, Estimator, form_of, metacentric_radius, pace_of
from sim.ship.hydro.calibration import CALIBRATION, Calibration
from sim.ship.hydro.derivatives import Coefficients, coefficients, hull_theory
from sim.ship.hydro.sections import Sections, section_drag
from sim.ship.model import (
    SIDE_FORCE_HEIGHT,
    HullModel,
    KeelPoint,
    Model,
    Plate,
    PropellerModel,
    RudderModel,
    Ship,
    Strip,
    ThrusterModel,
)
from sim.ship.outline import deck_outline, keel_points, plates
from sim.ship.powering import match_powering
from sim.ship.tackle import fairleads, tackle_of
from sim.ship.topsides import rig_of, windage_of

_ROLL_GYRADIUS = 0.42  # of the beam, with the water that rolls with her
_DRIFT_GLIDE = 1.02  # force astern over side force, for each radian of drift: the mean of six hulls (Wagner 1972)
_END_PLATE = 1.5  # on a rudder's aspect ratio: the hull above it would double it if it sealed the gap
_STALL = 35 * DEGREE  # of a rudder in a propeller's race, which delays it
_HIGH_LIFT_STALL = 50 * DEGREE
_CAMBER = 0.0422  # gives the N_φ that Son and Nomoto (1981) measured on S-175
_STRUT_ASPECT = 1.5  # of a drive's strut and body, with the hull above for an end plate
_NOZZLE_TURNS, _OPEN_SCREW_TURNS = 0.7, 0.15  # of what momentum theory gives, which is an upper bound
_MIDDLING_BLOCK = 0.7
_HAND: dict[str | None, float] = {"right": 1.0, "left": -1.0}


def has_open_stern(ship: ShipDescription) -> bool:
    """Return whether her screws stand clear of the hull on either side of a skeg, and not behind a deadwood."""
    screws = ship.propellers or ()
    return any(screw.steerable or (len(screws) > 1 and screw.y_m != 0) for screw in screws)


def strips_of(ship: ShipDescription, sections: Sections, constants: Calibration) -> list[Strip]:
    drag = section_drag(sections) * constants.cross_drag * ship.factors.cross_flow_drag
    shares = 1 - constants.shallow_drag_aft * sections.x / ship.hull.length_m
    return [
        Strip(x=x, lateral_area=draught * sections.spacing, drag=own, shallow_share=share)
        for x, draught, own, share in zip(sections.x, sections.draught, drag, shares, strict=True)
    ]


def hull_of(ship: ShipDescription, deep: Coefficients, constants: Calibration) -> HullModel:
    form, hull = form_of(ship.hull), ship.hull
    mass = form.volume * WATER_DENSITY
    # A fine hull's sections change most in heel, which bends her centreline like a cambered foil.
    camber = _CAMBER * (1 - form.block) * form.beam / form.length
    force = 0.5 * WATER_DENSITY * form.length * form.draught
    measured, vortices = ship.derivatives.x_vv * force, ship.factors.cross_flow_drag * force
    suction = constants.shoulder_suction + constants.full_shoulder_suction * (form.block - _MIDDLING_BLOCK)
    return HullModel(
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
        air_draught=hull.air_draught_m,
        service_speed=ship.service.speed_kn * KNOT,
        pace=pace_of(form.length),
        gm=hull.gm_m,
        bm=metacentric_radius(form),
        roll_inertia=mass * (_ROLL_GYRADIUS * form.beam) ** 2,
        gravity_height=hull.kg_m - SIDE_FORCE_HEIGHT * form.draught,
        rudder_height=(0.4 - SIDE_FORCE_HEIGHT) * form.draught,
        heel_yaw=-constants.heel_moment * camber * force * form.length,
        drift_moment_speed=0.0 if is_given(ship.derivatives.n_v) else constants.drift_moment_speed,
        drift_drag=measured if is_given(measured) else _DRIFT_GLIDE * deep.y_v,
        broadside_drag=constants.broadside_drag,
        spinning_drag=constants.spinning_drag,
        y_vvr=-constants.turning_vortex_force * vortices * form.length,
        n_vvr=-constants.turning_vortex_moment * vortices * form.length**2,
        shoulder_suction=max(suction, 0.0),
        vortex_centre=constants.shallow_vortex_centre * form.length,
        vortex_lead=constants.shallow_vortex_lead * form.length,
    )


def propeller_of(screw: file.Propeller, ship: ShipDescription, constants: Calibration) -> PropellerModel:
    sheer = constants.trailing_walk * ship.factors.coasting_sheer
    return PropellerModel(
        x=screw.x_m,
        y=screw.y_m,
        diameter=screw.diameter_m,
        hand=_HAND[screw.hand],
        controllable=screw.controllable_pitch,
        wake=screw.wake_fraction,
        wake_loss=constants.wake_loss,
        thrust_deduction=screw.thrust_deduction,
        trailing_drag=constants.trailing_drag * ship.factors.coasting_drag,
        trailing_walk=0.0 if screw.controllable_pitch else sheer,  # its swirl never reverses
        astern_thrust=ship.factors.astern_thrust,
        steerable=screw.steerable,
        slew_rate=screw.slew_rate_deg_s * DEGREE if screw.steerable else 0.0,
        strut_area=screw.strut_area_m2 if screw.steerable else 0.0,
        strut_slope=6.13 * _STRUT_ASPECT / (_STRUT_ASPECT + 2.25) * ship.factors.rudder_force,
        turned_share=(_NOZZLE_TURNS if screw.nozzle else _OPEN_SCREW_TURNS) * ship.factors.rudder_force,
        race_width=0.35 if screw.nozzle else 0.6,  # DNV-ST-0111
    )


def _lift_by_kind(rudder: file.Rudder, constants: Calibration) -> float:
    """Return its lift over that of an all-moving blade. An unknown kind lies between that and a horn rudder."""
    if rudder.type in HIGH_LIFT:
        return constants.high_lift
    if rudder.type is None:
        return math.sqrt(constants.horn_lift)
    return constants.horn_lift if rudder.type == "horn" else 1.0


def rudder_of(rudder: file.Rudder, ship: ShipDescription, constants: Calibration) -> RudderModel:
    hull, factors, screws = ship.hull, ship.factors, ship.propellers or ()
    aspect, high_lift = _END_PLATE * rudder.height_m**2 / rudder.area_m2, rudder.type in HIGH_LIFT
    behind_hull = constants.rudder_lift + constants.full_rudder_lift * (hull.block_coefficient - _MIDDLING_BLOCK)
    slope = 6.13 * aspect / (aspect + 2.25) * behind_hull  # Fujii and Tsuda 1961
    ahead = [
        index
        for index, screw in enumerate(screws)
        if not screw.steerable and abs(screw.y_m - rudder.y_m) < screw.diameter_m / 2
    ]
    screw = screws[ahead[0]] if ahead else None
    fullness = hull.block_coefficient * hull.beam_m / hull.length_m
    straightening = (2.06 * fullness + 0.14) * constants.straightening  # Yoshimura and Masumoto 2012
    if has_open_stern(ship):
        straightening = constants.open_stern_straightening
    swirl = 0.0 if screw is None else _HAND[screw.hand]
    return RudderModel(
        x=rudder.x_m,
        y=rudder.y_m,
        area=rudder.area_m2,
        lift_slope=slope * factors.rudder_force * _lift_by_kind(rudder, constants),
        stall_sine=math.sin(_HIGH_LIFT_STALL if high_lift else _STALL),
        max_angle=rudder.max_deg * DEGREE,
        rate=rudder.rate_deg_s * DEGREE,
        propeller=ahead[0] if ahead else -1,
        race_share=min(screw.diameter_m / rudder.height_m, 1.0) if screw else 0.0,
        race_gain=constants.slipstream,
        wake_share=constants.rudder_wake,
        own_wake=0.5 * hull.block_coefficient - 0.05,  # Taylor
        straightening=min(straightening * factors.flow_straightening, 0.9),
        straightening_bias=swirl * constants.straightening_bias * factors.propeller_asymmetry,
        drag_share=0.28 * hull.block_coefficient + 0.55 + constants.rudder_drag,  # Kijima 1990
    )


def thruster_of(thruster: file.Thruster, ship: ShipDescription, constants: Calibration) -> ThrusterModel:
    thrust = thruster.thrust_t * TONNE_FORCE * constants.thruster_force * ship.factors.thruster_force
    return ThrusterModel(x=thruster.x_m, max_thrust=thrust, diameter=thruster.diameter_m)


def load_ship(name: str | Path) -> Ship:
    """Load a built-in ship by name, or any other by the path of her file."""
    return build_ship(read_toml(FLEET.find(name)))


def build_ship(document: Document, constants: Calibration = CALIBRATION) -> Ship:
    """Build a ship from her file as it was read, estimating what it leaves out."""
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
    powering = match_powering(estimator.complete(convert(document, ShipDescription)), estimator)
    ship = powering.description
    form = form_of(ship.hull)
    theory = hull_theory(form, tuple((s.x_m, s.breadth_m, s.draught_m, s.area_m2) for s in ship.hull.sections))
    sections = theory.sections
    by_depth = coefficients(form, theory, ship.derivatives, ship.factors, constants, open_stern=has_open_stern(ship))
    outline = deck_outline(ship.hull.length_overall_m, form.beam, form.block)
    rudders = [wet_part(blade, ship.hull) for blade in ship.rudders or ()]
    screws = [propeller_of(screw, ship, constants) for screw in ship.propellers or ()]
    model = Model(
        hull=record_array(HullModel, [hull_of(ship, by_depth[0], constants)], frozen=True)[0],
        engine=powering.engine,
        windage=windage_of(ship),
        wind_table=frozen_array(wind_table(ship.windage, windage_of(ship), document)),
        rig=rig_of(ship),
        sail_table=frozen_array(sail_table(ship.sails, form.length, document)),
        strips=record_array(Strip, strips_of(ship, sections, constants), frozen=True),
        by_depth=record_array(Coefficients, by_depth, frozen=True),
        viscous_drag=frozen_array(powering.viscous_drag),
        wave_drag=frozen_array(powering.wave_drag),
        propellers=record_array(PropellerModel, screws, frozen=True),
        propeller_curves=frozen_array(powering.curves),
        rudders=record_array(RudderModel, [rudder_of(r, ship, constants) for r in rudders], frozen=True),
        thrusters=record_array(ThrusterModel, [thruster_of(t, ship, constants) for t in ship.thrusters], frozen=True),
        plates=record_array(Plate, plates(outline), frozen=True),
        keel=record_array(KeelPoint, keel_points(sections, form.draught_fore, form.draught_aft), frozen=True),
        tackle=tackle_of(laden_ship(ship), outline),
        fairleads=fairleads(ship.hull.length_overall_m, outline),
    )
    name = ship.name or Path(document.origin).stem
    estimated = tuple(estimator.estimated)
    return Ship(name, ship, estimated, document.data, powering.telegraph, frozen_array(outline), model, sections)
