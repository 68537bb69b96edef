"""Her type gives her proportions above the water, and those give her masts, for her card and her picture alike.

The figures are our own estimates, except for the wind coefficients.
"""

from typing import NamedTuple

from sim.ship.description import ShipDescription
from sim.ship.model import SIDE_FORCE_HEIGHT, Rig, WindageModel

MAST_ABOVE_EYE = 9.0  # these three are in fitting units
FUNNEL_ABOVE_EYE = 4.5
ROOF_ABOVE_EYE = 1.0
_FULL_SIZE_BEAM = 16.0
_POLE = 2.0  # fitting units of bare mast above the highest yard, and of clear view below the lowest sail
_FOOT = 0.4  # the lowest sail's foot is no higher than this part of the way from the deck to the centre of effort
_HOIST = 2.2  # the height of the canvas over that of its centre above its foot, since the sails narrow aloft


class WindDrag(NamedTuple):
    """These are the wind coefficients of one type of ship (Blendermann 1994)."""

    side_drag: float
    head_drag: float
    stern_drag: float
    cross_force: float
    heel_factor: float


class Proportions(NamedTuple):
    """These are typical of a type. Heights are in beams above the water, and places are in lengths."""

    freeboard: float
    mean_height: float  # of the side that the wind sees
    front_height: float
    eye_height: float
    bridge_x: float
    wind_centre_x: float
    gm: float
    wind: WindDrag


_TANKER = WindDrag(0.70, 0.90, 0.55, 0.40, 3.1)
_CARGO = WindDrag(0.85, 0.65, 0.55, 0.40, 1.7)
_SUPPLY = WindDrag(0.90, 0.55, 0.80, 0.55, 1.2)

PROPORTIONS = {
    "cargo": Proportions(0.24, 0.42, 0.72, 0.85, -0.20, -0.02, 0.05, _CARGO),
    "tanker": Proportions(0.14, 0.23, 0.50, 0.62, -0.37, -0.07, 0.10, _TANKER),
    "bulker": Proportions(0.16, 0.27, 0.55, 0.68, -0.38, -0.06, 0.09, _TANKER),
    "container": Proportions(0.26, 0.68, 0.95, 1.12, -0.24, -0.02, 0.04, WindDrag(0.90, 0.55, 0.55, 0.40, 1.4)),
    "ferry": Proportions(0.36, 0.75, 0.92, 0.92, 0.30, 0.00, 0.08, WindDrag(0.90, 0.45, 0.50, 0.80, 1.1)),
    "car carrier": Proportions(0.75, 0.80, 0.95, 0.98, 0.34, -0.01, 0.055, WindDrag(0.95, 0.55, 0.60, 0.80, 1.2)),
    "passenger": Proportions(0.40, 1.00, 1.15, 1.05, 0.33, -0.01, 0.07, WindDrag(0.90, 0.40, 0.40, 0.80, 1.2)),
    "gas carrier": Proportions(0.30, 0.52, 0.80, 0.95, -0.33, -0.02, 0.08, WindDrag(0.70, 0.60, 0.65, 0.50, 1.1)),
    "naval": Proportions(0.33, 0.58, 0.85, 0.85, 0.17, 0.02, 0.09, WindDrag(0.85, 0.60, 0.65, 0.65, 1.1)),
    "research": Proportions(0.28, 0.55, 0.85, 0.90, 0.17, 0.04, 0.07, WindDrag(0.85, 0.55, 0.65, 0.60, 1.4)),
    "fishing": Proportions(0.24, 0.48, 0.75, 0.80, 0.10, 0.03, 0.08, WindDrag(0.95, 0.70, 0.70, 0.40, 1.1)),
    "supply": Proportions(0.14, 0.45, 0.85, 0.95, 0.27, 0.12, 0.09, _SUPPLY),
    "tug": Proportions(0.12, 0.36, 0.60, 0.72, 0.10, 0.06, 0.14, _SUPPLY),
    "sailing": Proportions(0.20, 0.36, 0.65, 0.46, -0.36, 0.00, 0.06, _CARGO),
}


def windage_of(ship: ShipDescription) -> WindageModel:
    """Return her areas above the water, with the wind coefficients of her type."""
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


def rig_of(ship: ShipDescription) -> Rig:
    if ship.sails is None:
        return Rig(centre_height=0.0, set_time=1.0, furl_time=1.0)
    height = ship.sails.centre_height_m + (1 - SIDE_FORCE_HEIGHT) * ship.hull.draught_m
    return Rig(centre_height=height, set_time=ship.sails.set_s, furl_time=ship.sails.furl_s)


def fitting_unit(beam: float) -> float:
    """Return the unit in which fittings are sized: a metre, or less on a boat or a model."""
    return min(beam / _FULL_SIZE_BEAM, 1.0)


def signal_masthead(eye: float, beam: float) -> float:
    """Return the height above the water of the mast on her wheelhouse."""
    return eye + MAST_ABOVE_EYE * fitting_unit(beam)


def sail_foot(freeboard: float, eye: float, beam: float, centre: float) -> float:
    """Return the height of the lowest sail's foot, given that of the sails' centre of effort."""
    return min(eye + _POLE * fitting_unit(beam), freeboard + _FOOT * (centre - freeboard))


def rig_masthead(freeboard: float, eye: float, beam: float, centre: float) -> float:
    """Return the height of masts that carry sails with their centre of effort at this height."""
    foot = sail_foot(freeboard, eye, beam, centre)
    return foot + _HOIST * (centre - foot) + _POLE * fitting_unit(beam)


def highest_yard(masthead: float, foot: float, beam: float) -> float:
    """Return the height of the highest yard."""
    return max(masthead - _POLE * fitting_unit(beam), (masthead + foot) / 2)
