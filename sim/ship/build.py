"""From a ship's file to the frozen Ship."""

from pathlib import Path

from sim.base.errors import InputError
from sim.base.kernel_records import frozen, table
from sim.files.document import Document, read_toml
from sim.files.schema import convert
from sim.ship.aerodynamics import sail_table, wind_table
from sim.ship.ballast import laden, wet_part
from sim.ship.description import FLEET, FORMAT, Description
from sim.ship.estimates import Estimator, form_of
from sim.ship.hydro.calibration import CALIBRATION, Calibration
from sim.ship.hydro.derivatives import Coefficients, coefficients, hull_theory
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
    by_depth = coefficients(form, theory, ship.derivatives, ship.factors, constants, open_stern=has_open_stern(ship))
    outline = deck_outline(ship.hull.length_overall_m, form.beam, form.block)
    blades = [wet_part(blade, ship.hull) for blade in ship.rudders or ()]
    model = Model(
        hull=table(Hull, [hull_of(ship, by_depth[0], constants)], frozen=True)[0],
        engine=powering.engine,
        windage=_windage(ship),
        wind_table=frozen(wind_table(ship.windage, _windage(ship), document)),
        rig=_rig(ship),
        sail_table=frozen(sail_table(ship.sails, form.length, document)),
        strips=table(Strip, strips_of(ship, sections, constants), frozen=True),
        by_depth=table(Coefficients, by_depth, frozen=True),
        viscous_drag=frozen(powering.viscous_drag),
        wave_drag=frozen(powering.wave_drag),
        propellers=table(Propeller, [propeller_of(p, ship, constants) for p in ship.propellers or ()], frozen=True),
        propeller_curves=frozen(powering.curves),
        rudders=table(Rudder, [rudder_of(r, ship, constants) for r in blades], frozen=True),
        thrusters=table(Thruster, [thruster_of(t, ship, constants) for t in ship.thrusters], frozen=True),
        plates=table(Plate, plates(outline), frozen=True),
        keel=table(KeelPoint, keel_points(sections, form.draught_fore, form.draught_aft), frozen=True),
        tackle=tackle_of(laden(ship), outline),
        fairleads=table(Fairlead, fairleads(ship.hull.length_overall_m, outline), frozen=True),
    )
    name = ship.name or Path(document.origin).stem
    estimated = tuple(estimator.estimated)
    return Ship(name, ship, estimated, document.data, powering.telegraph, frozen(outline), model, sections)


def _windage(ship: Description) -> Windage:
    wind, windage = BUILDS[ship.type or "cargo"].wind, ship.windage
    return Windage(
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


def _rig(ship: Description) -> Rig:
    if ship.sails is None:
        return Rig(centre_height=0.0, set_time=1.0, furl_time=1.0)
    height = ship.sails.centre_height_m + (1 - SIDE_FORCE_HEIGHT) * ship.hull.draught_m
    return Rig(centre_height=height, set_time=ship.sails.set_s, furl_time=ship.sails.furl_s)
