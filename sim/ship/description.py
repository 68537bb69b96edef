"""These tables make up the ship file, format 1. Every key is explained in docs/ships.md."""

from pathlib import Path
from typing import Annotated, Literal

from msgspec import Meta

from sim.files.document import Catalogue
from sim.files.schema import UNKNOWN, Amount, Positive, Table, between

FORMAT = 1
PHYSICS = 2  # raise it by hand whenever the manoeuvring model changes enough to spoil fitted factors
MOST_TRIAL_FIGURES = 200
LONGEST_REVERSAL = 1200  # seconds
FLEET = Catalogue("ship", Path(__file__).parent / "fleet", ".toml")

ShipType = Literal[
    "cargo", "tanker", "bulker", "container", "ferry", "car carrier", "passenger", "gas carrier", "naval",
    "research", "fishing", "supply", "tug", "sailing",
]  # fmt: skip
Offset = Annotated[float, between(-300, 300)]
Fraction = Annotated[float, between(0, 0.7)]
Factor = Annotated[float, between(0.1, 5)]
Telegraph = Annotated[tuple[Positive, ...], Meta(min_length=4, max_length=4)]
Angles = Annotated[tuple[Annotated[float, between(0, 180)], ...], Meta(max_length=200)]
Signed = Annotated[tuple[Annotated[float, between(-3, 3)], ...], Meta(max_length=200)]
Unsigned = Annotated[tuple[Annotated[float, between(0, 3)], ...], Meta(max_length=200)]


def is_rising(figures: tuple[float, ...]) -> bool:
    """Return whether each figure is greater than the one before."""
    return list(figures) == sorted(set(figures))


class Section(Table, frozen=True):
    x_m: Offset
    breadth_m: Amount
    draught_m: Amount
    area_m2: Amount


class Hull(Table, frozen=True):
    length_m: Annotated[float, between(1, 500)]
    beam_m: Positive
    draught_m: Positive = UNKNOWN
    draught_fore_m: Positive = UNKNOWN
    draught_aft_m: Positive = UNKNOWN
    design_draught_m: Positive = UNKNOWN
    volume_m3: Positive = UNKNOWN
    displacement_t: Positive = UNKNOWN
    block_coefficient: Annotated[float, between(0.3, 0.95)] = UNKNOWN
    midship_coefficient: Annotated[float, between(0.5, 1)] = UNKNOWN
    waterplane_coefficient: Annotated[float, between(0.5, 0.99)] = UNKNOWN
    lcg_m: Offset = UNKNOWN
    gm_m: Annotated[float, Meta(gt=0, le=1000)] = UNKNOWN
    kg_m: Annotated[float, Meta(gt=0, le=100)] = UNKNOWN
    gyradius_ratio: Annotated[float, between(0.15, 0.35)] = UNKNOWN
    length_overall_m: Positive = UNKNOWN
    freeboard_m: Annotated[float, Meta(gt=0, le=60)] = UNKNOWN
    bulb_area_m2: Amount = UNKNOWN
    bridge_x_m: Offset = UNKNOWN
    eye_height_m: Annotated[float, Meta(gt=0, le=100)] = UNKNOWN
    air_draught_m: Annotated[float, Meta(gt=0, le=150)] = UNKNOWN
    sections: Annotated[tuple[Section, ...], Meta(max_length=200)] = ()


class Service(Table, frozen=True):
    speed_kn: Annotated[float, Meta(gt=0, le=50)]
    rpm: Annotated[float, between(10, 20_000)] = UNKNOWN
    model_scale: Annotated[float, between(1, 200)] = 1.0


class Engine(Table, frozen=True):
    kind: Literal["diesel", "turbine", "electric"] = "diesel"
    power_kw: Positive = UNKNOWN
    min_rpm: Amount = UNKNOWN
    full_astern_rpm: Positive = UNKNOWN
    reversal_s: Annotated[float, between(0, LONGEST_REVERSAL)] = UNKNOWN
    ahead_rpm: Telegraph | None = None
    ahead_kn: Telegraph | None = None
    astern_rpm: Telegraph | None = None


class Propeller(Table, frozen=True):
    """This is one of `[[propellers]]`: a screw on a shaft, an azimuth drive or a pod."""

    diameter_m: Positive = UNKNOWN
    pitch_ratio: Annotated[float, between(0.4, 1.8)] = UNKNOWN
    area_ratio: Annotated[float, between(0.25, 1.3)] = UNKNOWN
    blades: Annotated[int, between(2, 7)] | None = None
    hand: Literal["right", "left"] | None = None
    controllable_pitch: bool = False
    steerable: bool = False
    nozzle: bool = False
    slew_rate_deg_s: Annotated[float, between(0.1, 500)] = UNKNOWN
    strut_area_m2: Amount = UNKNOWN
    x_m: Offset = UNKNOWN
    y_m: Offset = UNKNOWN
    wake_fraction: Fraction = UNKNOWN
    thrust_deduction: Fraction = UNKNOWN


class Rudder(Table, frozen=True):
    type: Literal["plain", "horn", "spade", "high-lift", "schilling", "flap"] | None = None
    area_m2: Positive = UNKNOWN
    height_m: Positive = UNKNOWN
    rate_deg_s: Annotated[float, between(0.1, 200)] = UNKNOWN
    max_deg: Annotated[float, between(10, 75)] = UNKNOWN
    x_m: Offset = UNKNOWN
    y_m: Offset = UNKNOWN


class Thruster(Table, frozen=True):
    x_m: Offset = UNKNOWN
    thrust_t: Positive = UNKNOWN
    power_kw: Positive = UNKNOWN
    diameter_m: Positive = UNKNOWN


class Windage(Table, frozen=True):
    lateral_area_m2: Positive = UNKNOWN
    frontal_area_m2: Positive = UNKNOWN
    centre_x_m: Offset = UNKNOWN
    centre_height_m: Annotated[float, Meta(gt=0, le=100)] = UNKNOWN
    # A wind-tunnel table, on the lateral area: force ahead, force to leeward, and the moment that pays her head off.
    angle_deg: Angles = ()
    c_x: Signed = ()
    c_y: Unsigned = ()
    c_n: Signed = ()


class Sails(Table, frozen=True):
    """This is her rig. The default polar is our estimate for a square rig."""

    area_m2: Positive
    centre_x_m: Offset = UNKNOWN
    centre_height_m: Annotated[float, Meta(gt=0, le=100)] = UNKNOWN
    masts: Annotated[int, between(1, 8)] = 4
    sharpest_deg: Annotated[float, between(5, 60)] = 30.0  # of the yards from the keel
    full_sail_kn: Annotated[float, between(5, 100)] = 25.0
    set_s: Annotated[float, between(1, 7200)] = 600.0
    furl_s: Annotated[float, between(1, 7200)] = 420.0
    attack_deg: Angles = (0, 10, 20, 30, 40, 50, 60, 75, 90)
    lift: Unsigned = (0, 0.6, 1.1, 1.4, 1.45, 1.3, 1.05, 0.55, 0)
    drag: Unsigned = (0.1, 0.15, 0.3, 0.52, 0.78, 1.0, 1.18, 1.32, 1.35)


class Derivatives(Table, frozen=True):
    """These are measured deep-water values of the bare hull, in the MMG convention and about midships."""

    y_v: Annotated[float, between(-3, -0.01)] = UNKNOWN
    y_r: Annotated[float, between(-1, 1)] = UNKNOWN
    n_v: Annotated[float, between(-1, 1)] = UNKNOWN
    n_r: Annotated[float, between(-1, -0.001)] = UNKNOWN
    x_vv: Annotated[float, between(-2, 0)] = UNKNOWN
    m_x: Annotated[float, between(0, 1)] = UNKNOWN
    m_y: Annotated[float, between(0.005, 2)] = UNKNOWN
    j_z: Annotated[float, between(0.0001, 0.5)] = UNKNOWN


class Resistance(Table, frozen=True):
    speed_kn: Annotated[tuple[Positive, ...], Meta(min_length=2, max_length=500)]
    kilonewtons: Annotated[tuple[Positive, ...], Meta(min_length=2, max_length=500)]


class Factors(Table, frozen=True):
    """These multiply parts of the model, as `fit` finds them."""

    rudder_force: Factor = 1.0
    flow_straightening: Factor = 1.0
    propeller_asymmetry: Annotated[float, between(-3, 5)] = 1.0
    drift_force: Factor = 1.0
    yaw_damping: Factor = 1.0
    cross_flow_drag: Factor = 1.0
    turning_drag: Factor = 1.0
    shallow_water: Factor = 1.0
    midway_circle: Factor = 1.0
    shallow_circle: Factor = 1.0
    astern_thrust: Factor = 1.0
    astern_wait: Annotated[float, between(0.01, 200)] = 1.0  # a turbine's wait is estimated at only a second
    coasting_drag: Factor = 1.0
    coasting_sheer: Factor = 1.0
    thruster_force: Factor = 1.0


class Fitted(Table, frozen=True):
    physics: Annotated[int, between(1, 1_000_000)] | None = None  # the PHYSICS that her factors were found for


class TrialFigure(Table, frozen=True):
    """She keeps each measured figure, to be fitted again. The keys are the columns of a file of trials."""

    manoeuvre: str
    quantity: str
    value: Positive
    unit: str = ""
    side: str = ""
    rudder_deg: float = UNKNOWN
    heading_deg: float = UNKNOWN
    speed_kn: float = UNKNOWN
    speed_ms: float = UNKNOWN
    depth_ratio: Positive = UNKNOWN
    source: str = ""


class ShipDescription(Table, kw_only=True, frozen=True):
    format: int = FORMAT
    name: str = ""
    type: ShipType | None = None
    source: str = ""
    hull: Hull
    service: Service
    engine: Engine = Engine()
    propellers: Annotated[tuple[Propeller, ...], Meta(max_length=4)] | None = None
    rudders: Annotated[tuple[Rudder, ...], Meta(max_length=4)] | None = None
    thrusters: Annotated[tuple[Thruster, ...], Meta(max_length=8)] = ()
    windage: Windage = Windage()
    sails: Sails | None = None
    derivatives: Derivatives = Derivatives()
    resistance: Resistance | None = None
    factors: Factors = Factors()
    fitted: Fitted = Fitted()
    trials: Annotated[tuple[TrialFigure, ...], Meta(max_length=MOST_TRIAL_FIGURES)] = ()
