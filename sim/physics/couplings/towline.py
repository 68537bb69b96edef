"""A towline runs from the ship's centre lead to the staple and winch on a tug's bow. The figures are our estimates."""

from sim.base.kernel import approach, clamp, kernel
from sim.physics.environment import TugModel
from sim.physics.forces.line import STIFFENING
from sim.physics.forces.load import Pose
from sim.physics.plane import dot, place_of, size, unit, velocity_of
from sim.physics.scratch import EventKind, Scratch, emit
from sim.physics.state import Body, Towage

STRENGTH = 3.0  # bollard pulls
BREAKING_STRETCH = 0.08  # with its stretcher
DAMPING_SPEED = 0.5  # m/s of stretching that doubles the load, at the reference tug's size
WINCH_SPEED = 1.0
LONGEST = 7.0  # tug's lengths on the drum
SLACK = 0.05  # tug's lengths that an idle line is given
GIRTING_PULL = 0.2  # of her bollard pull; with less on the line, it is not the line that heels her


@kernel
def elastic_tension(tug: TugModel, towage: Towage, span: float) -> float:
    stretch = (span - towage.length) / (towage.length + tug.length / 3)  # the part on deck stretches too
    return STRENGTH * tug.bollard_pull * (stretch / BREAKING_STRETCH) ** STIFFENING if stretch > 0 else 0.0


@kernel
def towline_span(tug: TugModel, ship: Pose, own: Pose) -> complex:
    """Return the vector from the ship's lead to the tug's staple."""
    return place_of(own, complex(tug.staple_x, 0.0)) - place_of(ship, complex(tug.lead_x, 0.0))


@kernel
def towline_pull(tug: TugModel, towage: Towage, ship: Pose, own: Pose) -> complex:
    """Return the line's force on the ship."""
    span = towline_span(tug, ship, own)
    parting = velocity_of(own, complex(tug.staple_x, 0.0)) - velocity_of(ship, complex(tug.lead_x, 0.0))
    gain = clamp(1 + dot(parting, unit(span)) / (DAMPING_SPEED * tug.pace), 0.0, 2.0)
    return unit(span) * (elastic_tension(tug, towage, size(span)) * gain)


@kernel
def tend_towline(
    tug: TugModel, towage: Towage, number: int, span: float, body: Body, scratch: Scratch, step: float
) -> None:
    """Work the winch, which pays out and takes in slack. It never heaves against a load, so it does no work."""
    if towage.following:
        towage.length = min(span + SLACK * tug.length, LONGEST * tug.length)
    elif towage.manned:
        wanted = max(towage.wanted_length, min(towage.length, span))
        towage.length = approach(towage.length, wanted, WINCH_SPEED * tug.pace * step)
    tension = elastic_tension(tug, towage, span)
    if towage.following and tension > 0:
        cast_off(towage)
        emit(scratch, EventKind.TOWLINE_SLIPPED, number, 0.0)
    elif max(tension, towage.tension) > STRENGTH * tug.bollard_pull:
        cast_off(towage)
        emit(scratch, EventKind.TOWLINE_PARTED, number, tension)
    elif abs(body.heel) > tug.girting_heel and tension > GIRTING_PULL * tug.bollard_pull:
        cast_off(towage)
        emit(scratch, EventKind.GIRTED, number, abs(body.heel))


@kernel
def cast_off(towage: Towage) -> None:
    """Let go the towline and take the tug's power off."""
    towage.fast, towage.wait, towage.tension = False, 0.0, 0.0
    towage.wanted_power = towage.power = 0.0


@kernel
def pass_towline(tug: TugModel, towage: Towage, number: int, span: float, scratch: Scratch, step: float) -> None:
    """Count down the time to pass the line, and then make it fast once the tug is within a heaving line's throw."""
    towage.wait = max(towage.wait - step, 1e-9)
    if towage.wait <= 1e-9 and span <= tug.line_length + tug.length / 3:
        towage.fast, towage.wait = True, 0.0
        towage.length = towage.wanted_length = max(span, tug.line_length)
        emit(scratch, EventKind.TUG_FAST, number, 0.0)
