"""How a cable looks from the forecastle."""

import math
from dataclasses import dataclass

from sim.base.errors import NotNow
from sim.base.kernel_records import reading
from sim.base.units import SHACKLE
from sim.orders.crew.vessel import Vessel
from sim.orders.crew.wheelhouse import side_name
from sim.physics.forces.anchor import holding_power
from sim.physics.forces.load import aboard, pose_of

# Our own divisions. The stay is the cable's angle below the level, in degrees, and the weight is a share of the
# pull at which the anchor drags.
_UP_AND_DOWN = 75.0
_STAYS = ((55.0, "short stay"), (30.0, "medium stay"), (0.0, "long stay"))
HEAVY = 0.7
_WEIGHTS = ((HEAVY, "heavy weight"), (0.3, "moderate weight"), (0.0, "light weight"))


@dataclass(frozen=True)
class Lead:
    hour: int  # of the clock, with 12 right ahead; 0 for up and down
    dip_deg: float
    weight: float

    def __str__(self) -> str:
        if not self.hour:
            return "up and down, no weight" if self.weight < _WEIGHTS[1][0] else f"up and down, {self.weight_name}"
        stay = next(name for least, name in _STAYS if self.dip_deg >= least)
        return f"leading {self.hour} o'clock, {stay}, {self.weight_name}"

    @property
    def weight_name(self) -> str:
        return weight_name(self.weight)


def weight_name(weight: float) -> str:
    return next(name for least, name in _WEIGHTS if weight >= least)


def lead_of(vessel: Vessel, side: int) -> Lead:
    """Of a cable whose anchor is on the bottom."""
    anchor, tackle = reading(vessel.live.anchors[int(side > 0)]), reading(vessel.ship.model.tackle)
    x, y = aboard(pose_of(reading(vessel.live.body)), anchor.north, anchor.east)
    hour = round(math.degrees(math.atan2(y - side * tackle.hawse_y, x - tackle.hawse_x)) / 30) % 12 or 12
    # A catenary's tension grows by the weight of its height.
    dip = math.degrees(math.acos(anchor.pull / (anchor.pull + tackle.chain_weight * anchor.height)))
    return Lead(hour if dip < _UP_AND_DOWN else 0, dip, anchor.pull / holding_power(tackle, anchor))


def shackles_in(length: float) -> str:
    count = f"{length / SHACKLE:.2g}"
    return f"{count} {'shackle' if count == '1' else 'shackles'}"


def tell_of_cables(vessel: Vessel) -> str:
    answers = []
    for side, anchor, notes in zip((-1, 1), vessel.live.anchors, vessel.notes.cables, strict=True):
        name = side_name(side).capitalize()
        if anchor.length > anchor.height:
            standing = "; dragging" if anchor.dragging else "; brought up" if notes.is_brought_up else ""
            answers.append(f"{name} cable: {shackles_in(anchor.length)}, {lead_of(vessel, side)}{standing}")
        elif anchor.length > 0:
            answers.append(f"{name} anchor is off the bottom")
    if not answers:
        raise NotNow("There is no cable out.")
    return ". ".join(answers)
