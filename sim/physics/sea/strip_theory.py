"""Strip theory (Salvesen, Tuck and Faltinsen 1970) gives her heave and pitch in one regular wave.

The hull is cut into strips, and the flow round each is taken as two-dimensional. A strip's added mass and damping are
looked up in the table of `sim.ship.hydro.radiation`, by the depth and the frequency of encounter. The wave drives the
strip by its undisturbed pressure (Froude-Krylov) and by the flow that the strip obstructs (diffraction, found from the
same table). The sums along her length make two coupled linear equations, which are solved by Cramer's rule. The same
pass sums the effective wave slope, which drives her roll in `riding.py`.

Each result is a complex amplitude for a wave whose crest, a metre high, is amidships. Heave is up, pitch is bow up, and
roll is to starboard.
"""

import cmath
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from sim.base.kernel import bracket, clamp, kernel, kernel_noinline
from sim.base.units import GRAVITY, WATER_DENSITY
from sim.physics.sea.seaway import WaveSection
from sim.ship.hydro.radiation import CLOSENESS, FREQUENCIES, FREQUENCY_STEP, ON_BOTTOM, ON_SIDE
from sim.ship.model import HullModel

FASTEST = 0.4  # the Froude number beyond which the theory no longer holds, and her speed is taken as no more
EDDY_DAMPING = 0.02  # of critical, from her bilges; it keeps a resonance finite where she makes no waves


class Encounter(NamedTuple):
    """This is a regular wave as she meets it."""

    frequency: float  # in the water
    number: float
    ahead: float  # the parts of its wavenumber along her axes, the way that it travels
    across: float
    encounter: float  # the frequency aboard; negative when she overtakes it
    speed: float  # her headway
    depth: float


class Response(NamedTuple):
    heave: complex
    pitch: complex
    slope: complex  # the heel at which it would hold her, if it stood still


class TablePosition(NamedTuple):
    """This is a place between the entries of her radiation table."""

    row: int
    closer: float
    column: int
    quicker: float


@kernel_noinline
def response_to(hull: HullModel, sections: Sequence[WaveSection], radiation: Any, wave: Encounter) -> Response:
    """Return her heave and pitch in a regular wave, and the slope that rolls her."""
    most = FASTEST * math.sqrt(GRAVITY * hull.length)
    speed, rate, spacing = clamp(wave.speed, -most, most), 1j * wave.encounter, sections[1].x - sections[0].x
    at, depth = table_position(hull, wave), max(wave.depth, hull.draught * (1 + 1 / CLOSENESS[-1]))
    off_bottom = math.exp(-2 * wave.number * depth)
    surface = cmath.exp(-1j * wave.ahead * sections[0].x) * sinc(wave.ahead * spacing / 2)
    onward = cmath.exp(-1j * wave.ahead * spacing)
    mass = mass_moment = mass_inertia = force = moment = slope = 0j
    area = area_moment = area_inertia = 0.0
    for index in range(len(sections)):
        x, breadth, draught = sections[index].x, sections[index].breadth, sections[index].draught
        added, beside = potential(radiation, at, index, ON_BOTTOM), potential(radiation, at, index, ON_SIDE)
        if wave.encounter < 0:
            added, beside = added.conjugate(), beside.conjugate()
        halfway = math.exp(-wave.number * min(draught, depth) / 2) + 1e-30
        at_side = (halfway + off_bottom / halfway) / (1 + off_bottom)
        down, up = halfway * halfway / (1 + off_bottom), off_bottom / (halfway * halfway * (1 + off_bottom))
        spread, uneven = sinc(wave.across * breadth / 2), 1 + wave.number**2 * sections[index].unevenness / 2
        pressure = WATER_DENSITY * GRAVITY * breadth * (down + up) * uneven * spread * surface
        stirred = wave.number * (down - up) * added + wave.across**2 * breadth * at_side * beside
        momentum = 1j * GRAVITY / wave.frequency * stirred * spread * surface
        force += pressure + rate * momentum
        moment += pressure * x + (rate * x + speed) * momentum
        slope += sections[index].righting * at_side * spread * surface
        mass, mass_moment, mass_inertia = mass + added, mass_moment + added * x, mass_inertia + added * x * x
        area, area_moment, area_inertia = area + breadth, area_moment + breadth * x, area_inertia + breadth * x * x
        surface *= onward

    # Everything is for a metre of her length, so that the strips' spacing drops out.
    buoyancy, own, inertia = WATER_DENSITY * GRAVITY, hull.mass / spacing, hull.yaw_inertia / spacing
    coupling = rate * rate * (own * hull.lcg + mass_moment) + buoyancy * area_moment
    heaving = oscillator(own + mass, buoyancy * area, rate)
    pitching = oscillator(inertia + mass_inertia, buoyancy * area_inertia, rate) - speed * speed * mass
    by_pitch, by_heave = coupling - rate * speed * mass, coupling + rate * speed * mass
    inverse = 1 / (heaving * pitching - by_pitch * by_heave)
    return Response(
        heave=(force * pitching - moment * by_pitch) * inverse,
        pitch=(moment * heaving - force * by_heave) * inverse,
        slope=1j * wave.across * slope,
    )


@kernel
def oscillator(mass: complex, stiffness: float, rate: complex) -> complex:
    """Return the force for a unit of motion. The mass's imaginary part is the damping of the waves that she makes."""
    return rate * rate * mass + rate * 2 * EDDY_DAMPING * math.sqrt(abs(mass.real) * stiffness) + stiffness


@kernel
def table_position(hull: HullModel, wave: Encounter) -> TablePosition:
    row, closer = bracket(CLOSENESS, hull.draught / max(wave.depth - hull.draught, 1e-6))
    place = min(abs(wave.encounter) * math.sqrt(hull.draught / GRAVITY) / FREQUENCY_STEP, FREQUENCIES - 1.000001)
    return TablePosition(row, closer, int(place), place % 1)


@kernel
def potential(radiation: Any, at: TablePosition, section: int, part: int) -> complex:
    row, column, slower = at.row, at.column, 1 - at.quicker
    deeper = radiation[row, column, section, part] * slower + radiation[row, column + 1, section, part] * at.quicker
    row += 1
    closer = radiation[row, column, section, part] * slower + radiation[row, column + 1, section, part] * at.quicker
    return deeper * (1 - at.closer) + closer * at.closer


@kernel
def sinc(angle: float) -> float:
    return math.sin(angle) / angle if abs(angle) > 1e-6 else 1.0
