"""Turning the azimuth drives, and what each loses when one blows on another."""

import math
from collections.abc import Sequence

from sim.base.kernel import approach, clamp, kernel, wrapped
from sim.physics.state import Shaft
from sim.ship.model import Propeller

TANDEM_LOSS = 0.8  # at one diameter behind another drive (Dang and Laheij 2004, from memory)
CLEARING = 130.0  # degrees cubed, in their formula for a race that is turned away
_WIDEST_RACE = math.cos(math.radians(60))


@kernel
def slew(screw: Propeller, shaft: Shaft, step: float) -> None:
    """The shorter way round."""
    if shaft.angle != shaft.angle_order:
        to_go = wrapped(shaft.angle_order - shaft.angle)
        turn = approach(0.0, to_go, screw.slew_rate * step)
        shaft.angle = shaft.angle_order if turn == to_go else wrapped(shaft.angle + turn)
        shaft.sine, shaft.cosine = math.sin(shaft.angle), math.cos(shaft.angle)


@kernel
def share_races(screws: Sequence[Propeller], shafts: Sequence[Shaft]) -> None:
    for shaft in shafts:
        shaft.kept = 1.0
    for one in range(len(screws)):
        for other in range(len(screws)):
            if one != other and screws[one].steerable and screws[other].steerable and shafts[one].thrust != 0:
                blow_on(screws[one], shafts[one], screws[other], shafts[other])


@kernel
def blow_on(screw: Propeller, shaft: Shaft, other: Propeller, struck: Shaft) -> None:
    """A drive that works in the race loses thrust. One that does not is in its way, and the blowing drive loses."""
    x, y = other.x - screw.x, other.y - screw.y
    distance = math.sqrt(x * x + y * y) + 1e-9
    aim = -math.copysign(1.0, shaft.thrust) * (x * shaft.cosine + y * shaft.sine) / distance
    if aim < _WIDEST_RACE:
        return
    off, apart = math.acos(min(aim, 1.0)), distance / screw.diameter
    alike = max(struck.thrust * (struck.cosine * shaft.cosine + struck.sine * shaft.sine) / shaft.thrust, 0.0)
    in_line, turned = 1 - TANDEM_LOSS ** (apart ** (2 / 3)), math.degrees(off) ** 3
    kept = in_line + (1 - in_line) * turned / (CLEARING / (in_line**3 + 1e-9) + turned)
    if alike > 0:
        struck.kept *= 1 - (1 - kept) * min(1 / alike, 1.0)
    blocked = 1 / (0.02 * apart**2 + 0.25 * apart + 1.2)  # DNV-ST-0111, 3.11.4
    covered = clamp(1 - off / math.atan(screw.race_width / apart), 0.0, 1.0)
    shaft.kept *= 1 - blocked * covered * (1 - min(alike, 1.0))
