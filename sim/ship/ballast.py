"""A ship in ballast floats lighter than she was built to, and may have part of her screws and rudders dry.

The figures are our own estimates.
"""

import math

from msgspec.structs import replace

from sim.ship.description import Hull, Propeller, Rudder, ShipDescription

# Beam over design draught. The types left out have a designed rake, or much the same draught on every voyage.
_LADEN_BEAM_RATIO = {
    "cargo": 2.6,
    "tanker": 2.7,
    "bulker": 2.5,
    "container": 2.9,
    "gas carrier": 3.5,
    "car carrier": 3.5,
}
_LADEN_LENGTH_RATIO = 14.0  # the least length over design draught, which keeps a tug's proportions from counting
_BALLAST_TRIM = 0.15  # by the stern, over the mean draught
_BALLAST_DRAUGHT = 0.75  # of the design draught, at most
_KEEL_CLEARANCE = 0.04  # under a screw or a rudder, as a share of its height


def guess_design_draught(hull: Hull, kind: str) -> float | None:
    """Return her likely design draught, or None unless she is well trimmed by the stern and shallow for her beam."""
    if kind not in _LADEN_BEAM_RATIO:
        return None
    usual = min(hull.beam_m / _LADEN_BEAM_RATIO[kind], hull.length_m / _LADEN_LENGTH_RATIO)
    trimmed = hull.draught_aft_m - hull.draught_fore_m >= _BALLAST_TRIM * hull.draught_m
    return usual if trimmed and hull.draught_m <= _BALLAST_DRAUGHT * usual else None


def rise_of(hull: Hull) -> float:
    """Return how much higher she floats than at her design draught."""
    return hull.design_draught_m - hull.draught_m


def laden_hull(hull: Hull) -> Hull:
    """Return her underwater body on an even keel at her design draught."""
    if rise_of(hull) == 0:
        return hull
    draught = hull.design_draught_m
    # A hull is fuller the deeper it floats: what it lacks of a box shrinks as the cube root of the draught.
    lack = (hull.draught_m / draught) ** (1 / 3)
    block = 1 - (1 - hull.block_coefficient) * lack
    growth = block * draught / (hull.block_coefficient * hull.draught_m)
    return replace(
        hull,
        draught_m=draught,
        draught_fore_m=draught,
        draught_aft_m=draught,
        block_coefficient=block,
        midship_coefficient=1 - (1 - hull.midship_coefficient) * lack,
        waterplane_coefficient=1 - (1 - hull.waterplane_coefficient) * lack,
        volume_m3=hull.volume_m3 * growth,
        displacement_t=hull.displacement_t * growth,
    )


def deepest_aft(hull: Hull) -> float:
    """Return the draught at her stern that her screws and rudders were made to fit."""
    return max(laden_hull(hull).draught_aft_m, hull.draught_aft_m)


def laden_ship(ship: ShipDescription) -> ShipDescription:
    """Return her with the underwater body and windage of her design draught, which size her engine and tackle."""
    hull, windage, rise = ship.hull, ship.windage, rise_of(ship.hull)
    # Her upperworks remain, however small the areas that her file gives.
    side = max(windage.lateral_area_m2 - rise * hull.length_overall_m, windage.lateral_area_m2 / 4)
    front = max(windage.frontal_area_m2 - rise * hull.beam_m, windage.frontal_area_m2 / 4)
    return replace(ship, hull=laden_hull(hull), windage=replace(windage, lateral_area_m2=side, frontal_area_m2=front))


def _wet_share_of_height(height: float, hull: Hull) -> float:
    """Return the wet share of a screw or rudder. It stands just above the keel, or lower if need be to be wet laden."""
    top = min((1 + _KEEL_CLEARANCE) * height, hull.design_draught_m)
    if rise_of(hull) <= 0 or top <= hull.draught_aft_m:
        return 1.0
    return 1 - (top - hull.draught_aft_m) / height


def wet_share_of_disc(screw: Propeller, hull: Hull) -> float:
    """Return the share of a screw's disc that is under water."""
    angle = 2 * math.acos(1 - 2 * _wet_share_of_height(screw.diameter_m, hull))
    return min((angle - math.sin(angle)) / (2 * math.pi), 1.0)


def wet_part(rudder: Rudder, hull: Hull) -> Rudder:
    share = _wet_share_of_height(rudder.height_m, hull)
    return replace(rudder, area_m2=share * rudder.area_m2, height_m=share * rudder.height_m)
