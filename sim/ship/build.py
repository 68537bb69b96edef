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
    RudderModel,
    Ship,
    Strip,
    ThrusterModel,
)
from sim.ship.outline import deck_outline, keel_points, plates
from sim.ship.powering import match_powering
from sim.ship.tackle import fairleads, tackle_of
from sim.ship.topsides import rig_of, windage_of
from sim.ship.underwater import has_open_stern, hull_of, propeller_of, rudder_of, strips_of, thruster_of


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
