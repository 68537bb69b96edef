"""Everything about a vessel that changes is in `VesselState`, so that saving and restoring are exact.

A variable that holds one is called `live`, since `state` is the published `State`. Field names are keys in checkpoints.
"""

from collections.abc import Sequence
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from sim.base.kernel import Floats
from sim.base.kernel_records import Record, blank_record, record_array
from sim.base.units import DEEP
from sim.physics.sea.sea_state import SeaState, Wave
from sim.physics.sea.spectrum import WAVES
from sim.ship.hydro.derivatives import Coefficients
from sim.ship.model import Model

FORCES = (
    "hull", "propeller", "rudder", "thruster", "wind", "fender", "ground", "bank", "passing", "line", "anchor", "tug",
    "sail", "cushion", "ship", "waves",
)  # fmt: skip
FULL_STARTING_AIR = 14.0  # starts of the engine
LEE_STATIONS = 10
CLEARANCE_SLOTS = 21  # of her least clearance: a whole minute's, and the one that has begun


class Body(Record):
    """This holds her position and her motion over the ground."""

    tick: int
    north: float
    east: float
    heading: float
    u: float
    v: float
    r: float
    heel: float
    roll_rate: float


class Air(Record):
    mean_speed: float
    direction: float  # that the wind comes from
    gustiness: float
    gust: float  # in standard deviations
    rng: int  # the state of the gusts' random generator
    north: float  # velocity over the ground
    east: float
    visibility: float
    shiftiness: float  # the standard deviation of its direction
    shift: float  # in standard deviations
    felt: float = 1.0  # the share of its speed that reaches her
    lee_lever: float  # how far ahead a lee has moved the centre of its push


class Water(Record):
    """This is the water that she floats in, as last surveyed."""

    uniform_set: float
    uniform_north: float
    uniform_east: float
    north: float  # velocity, the mean over her length
    east: float
    turning: float  # how fast it would swing a ship that drifted with it
    tide: float
    stream: float
    depth: float = DEEP
    bank_fore: float  # nearness, positive to starboard
    bank_aft: float
    blockage: float
    cushion_fore: float  # the share of her sideways speed that a quay's cushion takes in a metre
    cushion_aft: float
    standoff: float  # of the fenders from the walls; less than their stroke while she lies closer than that
    passing_surge: float
    passing_sway: float
    passing_yaw: float
    clearance: float
    squat_bow: float
    squat_stern: float
    wave_speed_gain: float = 1.0  # she makes the waves of a ship this much faster in deep water
    no_ground: bool  # trials sail on over the bottom, and only report the touch
    grip: float  # the most that the ground can hold
    aground: bool
    mark_hit: int = -1  # the buoy that she is on
    clear_ticks: int


class ShaftState(Record):
    """This holds one engine, its shaft and its propeller."""

    setting: float  # ordered, as a share of service rpm or pitch
    demand: float  # what the governor has been told so far
    revs: float
    pitch: float = 1.0
    running: int  # the way that the engine drives: 1, -1 or 0
    starting: int  # the way that it is about to drive
    wait: float  # seconds until it starts
    thrust: float
    # An azimuth drive: the direction in which it pushes, from the bow.
    angle_order: float
    angle: float
    sine: float
    cosine: float = 1.0
    alone: bool  # it is worked apart from the helm
    thrust_share: float = 1.0  # the share of its thrust that another's race leaves it
    kick_for: float  # seconds of a kick that are left
    after_kick: float  # the setting that it then goes back to


class SteeringMode(IntEnum):
    """This says what the helmsman is holding."""

    BY_ORDER = 0
    HEADING = 1
    RATE_OF_TURN = 2


class HelmState(Record):
    order: float  # the rudder angle called for
    mode: int
    target: float  # a heading or a rate of turn
    standing: float  # the rudder angle that she needs just to keep to the target
    is_way_named: bool  # the heading is counted on from her own, and may be more than half a turn away
    barred: int  # the side to which her head must not go, or 0


class RudderState(Record):
    angle: float
    sine: float
    cosine: float = 1.0
    alone: bool  # it is worked apart from the helm
    order: float  # while it is worked alone


class ThrusterState(Record):
    """A thruster's order and setting are shares of its full thrust, positive to starboard."""

    order: float
    setting: float


class SailState(Record):
    """Both figures are shares of her whole sail area."""

    wanted: float
    spread: float


class LineMode(IntEnum):
    """This says what the mooring party is doing with a line."""

    INBOARD = 0
    HELD = 1
    HEAVING = 2
    SLACK = 3
    CHECKED = 4  # held, but let run under a heavy load
    COMING_IN = 5


class LineState(Record):
    """This holds one mooring line."""

    mode: int
    wait: float  # until it is on its bollard, or back aboard
    x: float  # its fairlead
    y: float
    north: float  # its bollard
    east: float
    length: float  # unstretched
    tension: float


class AnchorState(Record):
    """This holds one anchor, its cable and its brake."""

    wanted: float  # the length of cable that was ordered
    length: float
    height: float  # of the hawse above the bottom
    holding: float  # of that bottom, in anchor weights
    north: float
    east: float
    pull: float
    dragging: int  # ticks for which it still counts as dragging
    slipping: int  # likewise, of its brake
    heat: float  # of the brake, which burns out at 1
    burnt: bool
    lost: bool
    in_gear: bool  # the cable is walked out by the windlass, and does not run


class TugStage(IntEnum):
    """This says how far a tug has got with her order."""

    SHIFTING = 0
    IN_POSITION = 1
    NO_ROOM = 2
    TOO_FAST = 3
    CLOSING = 4  # on her station, and taking the weight


class Towage(Record):
    """This holds one tug's work. Her angle is counted from her own end of the ship, positive to starboard."""

    fast: bool
    wait: float  # until she is fast
    pushing: bool
    wanted_angle: float
    wanted_power: float
    manned: bool  # somebody else has her levers
    # Her line.
    length: float  # unstretched
    wanted_length: float
    following: bool  # the winch keeps it slack
    tension: float
    force_north: float  # what she delivers, over the last moments
    force_east: float
    # Her master.
    stage: int
    stage_for: float
    reported: int  # the stage that he last told of
    power: float  # that he has built up
    ease: float = 1.0  # the share of it that she can give
    sea_share: float = 1.0  # of her pull, that the waves allow
    given_up_at: float  # the ship's speed, when it was too much
    heading: float  # that he wants
    mean_heading: float  # over the last few seconds


class Coupling(Record):
    """This holds what other vessels do to her, on her own axes."""

    has_neighbour: bool
    acting: bool
    tug_surge: float  # between a ship and her tugs
    tug_sway: float
    tug_yaw: float
    heeling: float
    ship_surge: float  # any other hull against hers
    ship_sway: float
    ship_yaw: float
    passing_surge: float
    passing_sway: float
    passing_yaw: float


class FailingGear(IntEnum):
    """This gear can fail and raise an alarm."""

    RUDDER = 0
    STEERING_PUMP = 1
    POWER = 2
    ASTERN = 3
    STARTING_AIR = 4
    BOW_THRUST = 5
    STERN_THRUST = 6


class Faults(Record):
    """This holds what has failed, and the errors of her instruments."""

    rudder: bool
    steering_pump: bool
    power: bool
    astern: bool
    starting_air: bool
    bow_thrust: bool
    stern_thrust: bool
    blackout_for: float  # seconds
    starts: float = FULL_STARTING_AIR
    undetected: int  # a bit for each `Gear` that has failed unknown to the bridge
    starts_believed: float  # while the loss of her starting air is undetected
    gyro_error: float  # what the compass reads, less her heading
    gyro_drift: float  # of that error, per second
    offset_north: float  # where the receiver puts her, from where she is
    offset_east: float


class FenderContact(Record):
    """This holds one quarter of her side, and its present landing."""

    force: float
    rate: float  # how fast the fenders there act, per second; it sets the number of sub-steps
    landing: bool
    reported: bool
    began: int
    clear_ticks: int
    feature: int
    north: float
    east: float
    speed: float
    angle: float
    energy: float
    power: float
    u: float  # her motion as she touched
    v: float
    r: float
    surge_impulse: float  # of all the fenders since then
    sway_impulse: float
    yaw_impulse: float
    own_work: float  # the product of this part's impulse with that motion


class VesselState(NamedTuple):
    """This is the whole of one vessel's changing state."""

    body: Body
    air: Air
    water: Water
    coefficients: Coefficients
    helm: HelmState
    shafts: Sequence[ShaftState]
    rudders: Sequence[RudderState]
    thrusters: Sequence[ThrusterState]
    sails: SailState
    faults: Faults
    lines: Sequence[LineState]
    anchors: Sequence[AnchorState]  # port, then starboard
    towages: Sequence[Towage]
    contacts: Sequence[FenderContact]
    coupling: Coupling
    eddies: Floats  # the current across each section, less its mean and its turning
    keel_grips: Floats
    loads: Floats  # [force, surge or sway or yaw], as integrated over the last tick
    sea: SeaState
    waves: Sequence[Wave]
    lees: Floats  # the share of the wind's push that reaches each station, from aft
    least_clearances: Floats  # under her keel, in each few seconds of the last minute


def blank_rows(kind: type[Any], count: int) -> Any:
    return np.repeat(np.asarray(record_array(kind, [blank_record(kind)])), count)


def new_vessel_state(model: Model, tugs: int = 0) -> VesselState:
    """Return the state of a vessel at rest, with a towage for each of her tugs."""
    return VesselState(
        body=blank_record(Body),
        air=blank_record(Air),
        water=blank_record(Water),
        coefficients=blank_record(Coefficients),
        helm=blank_record(HelmState),
        shafts=blank_rows(ShaftState, len(model.propellers)),
        rudders=blank_rows(RudderState, len(model.rudders)),
        thrusters=blank_rows(ThrusterState, len(model.thrusters)),
        sails=blank_record(SailState),
        faults=blank_record(Faults),
        lines=blank_rows(LineState, len(model.fairleads)),
        anchors=blank_rows(AnchorState, 2),
        towages=blank_rows(Towage, tugs),
        contacts=blank_rows(FenderContact, 4),
        coupling=blank_record(Coupling),
        eddies=np.zeros(len(model.strips)),
        keel_grips=np.zeros(len(model.keel)),
        loads=np.zeros((len(FORCES), 3)),
        sea=blank_record(SeaState),
        waves=blank_rows(Wave, WAVES),
        lees=np.ones(LEE_STATIONS),
        least_clearances=np.zeros(CLEARANCE_SLOTS),
    )
