"""This module builds the frozen `Ship` from a ship's file."""

from pathlib import Path

from sim.base.errors import InputError
from sim.base.kernel_records import frozen_array, record_array
from sim.files.document import Document, read_toml
from sim.files.schema import convert
from sim.ship.aerodynamics import sail_table, wind_table
from sim.ship.ballast import laden_ship, wet_part
from sim.ship.description import FLEET, FORMAT, ShipDescription
from sim.ship.estimates import Estimator, form_of
from sim.ship.hydro.calibration import CALIBRATION, Calibration
from sim.ship.hydro.derivatives import Coefficients, coefficients, hull_theory
from sim.ship.model import (
    HullModel,
    KeelPoint,
    Model,
    Plate,
    PropellerModel,
    Rig,
    RudderModel,
    Ship,
    Strip,
    ThrusterModel,
    WindageModel,
)
from sim.ship.outline import deck_outline, keel_points, plates
from sim.ship.powering import match_powering
from sim.ship.tackle import Fairlead, fairleads, tackle_of
from sim.ship.topsides import PROPORTIONS
from sim.ship.underwater import (
    SIDE_FORCE_HEIGHT,
    has_open_stern,
    hull_of,
    propeller_of,
    rudder_of,
    strips_of,
    thruster_of,
)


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
    blades = [wet_part(blade, ship.hull) for blade in ship.rudders or ()]
    model = Model(
        hull=record_array(HullModel, [hull_of(ship, by_depth[0], constants)], frozen=True)[0],
        engine=powering.engine,
        windage=_build_windage(ship),
        wind_table=frozen_array(wind_table(ship.windage, _build_windage(ship), document)),
        rig=_build_rig(ship),
        sail_table=frozen_array(sail_table(ship.sails, form.length, document)),
        strips=record_array(Strip, strips_of(ship, sections, constants), frozen=True),
        by_depth=record_array(Coefficients, by_depth, frozen=True),
        viscous_drag=frozen_array(powering.viscous_drag),
        wave_drag=frozen_array(powering.wave_drag),
        propellers=record_array(
            PropellerModel, [propeller_of(p, ship, constants) for p in ship.propellers or ()], frozen=True
        ),
        propeller_curves=frozen_array(powering.curves),
        rudders=record_array(RudderModel, [rudder_of(r, ship, constants) for r in blades], frozen=True),
        thrusters=record_array(ThrusterModel, [thruster_of(t, ship, constants) for t in ship.thrusters], frozen=True),
        plates=record_array(Plate, plates(outline), frozen=True),
        keel=record_array(KeelPoint, keel_points(sections, form.draught_fore, form.draught_aft), frozen=True),
        tackle=tackle_of(laden_ship(ship), outline),
        fairleads=record_array(Fairlead, fairleads(ship.hull.length_overall_m, outline), frozen=True),
    )
    name = ship.name or Path(document.origin).stem
    estimated = tuple(estimator.estimated)
    return Ship(name, ship, estimated, document.data, powering.telegraph, frozen_array(outline), model, sections)


def _build_windage(ship: ShipDescription) -> WindageModel:
    wind, windage = PROPORTIONS[ship.type or "cargo"].wind, ship.windage
    return WindageModel(
        lateral_area=windage.lateral_area_m2,
        frontal_area=windage.frontal_area_m2,
        length=ship.hull.length_overall_m,
        centre_x=windage.centre_x_m,
        centre_height=wind.heel_factor * windage.centre_height_m + (1 - SIDE_FORCE_HEIGHT) * ship.hull.draught_m,
        side_drag=wind.side_drag,
        head_drag=wind.head_drag,
        stern_drag=wind.stern_drag,
        cross_force=wind.cross_force,
    )


def _build_rig(ship: ShipDescription) -> Rig:
    if ship.sails is None:
        return Rig(centre_height=0.0, set_time=1.0, furl_time=1.0)
    height = ship.sails.centre_height_m + (1 - SIDE_FORCE_HEIGHT) * ship.hull.draught_m
    return Rig(centre_height=height, set_time=ship.sails.set_s, furl_time=ship.sails.furl_s)
