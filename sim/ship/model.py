"""The model is the ship as the step sees her: constant, in SI, and of the same types whatever her size or outfit."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sim.base.kernel import Floats
from sim.base.kernel_records import Record, frozen_copy
from sim.ship.description import PHYSICS, Factors, ShipDescription
from sim.ship.hydro.derivatives import Coefficients
from sim.ship.hydro.sections import Sections

RESISTANCE_STEP = 0.005  # of the Froude number, between entries of the resistance tables
TORQUE_AT_REST = 0.6  # of the limit at service speed, since the turbocharger gives little air at low speed
SIDE_FORCE_HEIGHT = 0.65  # of the draught above the keel (Zhao 1988, 3.1)
_AT_SERVICE = 0.995  # a full ahead this near to the service setting is her full sea speed


class HullModel(Record):
    """This holds her dimensions, her masses and those of her coefficients that do not change with the depth."""

    length: float
    beam: float
    draught: float  # the mean
    trim: float  # by the stern
    volume: float
    block: float
    waterplane_area: float
    midship_area: float
    mass: float
    lcg: float
    yaw_inertia: float  # about midships
    reach: float  # from midships to her farthest point
    freeboard: float
    air_draught: float
    service_speed: float
    pace: float  # machinery's times, over those of a full-sized ship
    # Heel: heights are above the point where the water's side force acts.
    gm: float
    bm: float
    roll_inertia: float
    gravity_height: float
    rudder_height: float
    heel_yaw: float  # yaw moment for each radian of heel and (m/s)² of headway
    drift_moment_speed: float  # its growth with the square of the Froude number, as she sinks by the head
    drift_drag: float  # surge for each (m/s)² of sway, at a fine drift angle
    # Separated flow.
    broadside_drag: float
    spinning_drag: float
    y_vvr: float
    n_vvr: float
    shoulder_suction: float
    vortex_centre: float  # where the shallows' vortex lift would act, ahead of midships, if neither end led
    vortex_lead: float  # how far it moves toward the end that does


class Strip(Record):
    """A strip is one section of her length, for the drag of the flow across her."""

    x: float
    lateral_area: float
    drag: float
    shallow_share: float  # of the drag that shallow water adds


class PropellerModel(Record):
    """This is one screw, azimuth drive or pod."""

    x: float
    y: float
    diameter: float
    hand: float  # +1 turns clockwise going ahead, seen from astern
    controllable: bool
    wake: float
    wake_loss: float
    thrust_deduction: float
    trailing_drag: float  # what the hull feels of its drag as it trails
    trailing_walk: float  # its side force then, over that drag
    astern_thrust: float  # a factor on the series' thrust when it pulls astern
    # An azimuth drive or a pod.
    steerable: bool
    slew_rate: float
    strut_area: float
    strut_slope: float
    turned_share: float  # of the flow across its disc, that it turns into its own axis
    race_width: float  # in diameters


class EngineModel(Record):
    """This is the plant behind each propeller. Shaft speeds are in revolutions a second."""

    service_revs: float
    min_revs: float
    max_torque: float
    inertia: float
    rate: float  # how fast the order to the governor may change, in shares of the service setting a second
    starts_on_air: bool
    start_time: float
    reversal_time: float  # from service speed


class RudderModel(Record):
    """This is the wet part of one rudder, with its steering gear."""

    x: float
    y: float
    area: float
    lift_slope: float
    stall_sine: float
    max_angle: float
    rate: float
    propeller: int  # whose race it stands in, or -1
    race_share: float  # of its height
    race_gain: float
    wake_share: float  # of its propeller's wake
    own_wake: float  # where it has no propeller
    straightening: float
    straightening_bias: float
    drag_share: float  # what is left of its drag after the hull has recovered some


class ThrusterModel(Record):
    """This is one tunnel thruster."""

    x: float
    max_thrust: float
    diameter: float


class WindageModel(Record):
    """This holds her areas above the water and Blendermann's coefficients for them."""

    lateral_area: float
    frontal_area: float
    length: float
    centre_x: float
    centre_height: float  # above the point where the water's side force acts
    side_drag: float
    head_drag: float
    stern_drag: float
    cross_force: float


class Rig(Record):
    """This holds the figures of her sails that are not in their table."""

    centre_height: float  # above the point where the water's side force acts
    set_time: float  # from bare poles to full sail
    furl_time: float


class Plate(Record):
    """A plate is one straight piece of her starboard side: the points where normal · (x, |y|) = offset."""

    normal_x: float
    normal_y: float
    offset: float
    aft: float  # the x of its ends
    fore: float


class KeelPoint(Record):
    """The depth is sounded under each of these points of her bottom."""

    x: float
    y: float
    draught: float


class Tackle(Record):
    """This holds the sizes and strengths of her lines, anchors and cables."""

    line_strength: float
    line_reach: float  # from her side
    anchor_weight: float  # in the water
    chain_weight: float  # of a metre
    chain_length: float
    chain_strength: float
    brake_holding: float
    hawse_x: float
    hawse_y: float


class Fairlead(Record):
    x: float
    y: float
    lead: float  # how far ahead of it the line's bollard should be


class Model(NamedTuple):
    """This holds all of a ship that the step reads."""

    hull: HullModel
    engine: EngineModel
    windage: WindageModel
    wind_table: Floats  # [surge or sway or yaw, degree off the bow]; empty unless she has been in a wind tunnel
    rig: Rig
    sail_table: Floats  # likewise, of all her sails; empty if she has none
    strips: Sequence[Strip]
    by_depth: Sequence[Coefficients]
    viscous_drag: Floats  # resistance over speed squared, by Froude number
    wave_drag: Floats
    propellers: Sequence[PropellerModel]
    propeller_curves: Floats  # [propeller, pitch, thrust or torque, advance angle]
    rudders: Sequence[RudderModel]
    thrusters: Sequence[ThrusterModel]
    plates: Sequence[Plate]
    keel: Sequence[KeelPoint]
    tackle: Tackle
    fairleads: Sequence[Fairlead]


@dataclass(frozen=True, eq=False)
class Ship:
    """A ship is her model, together with the description that it was built from."""

    name: str
    description: ShipDescription  # with every figure filled in
    estimated: tuple[str, ...]  # the keys that her file left out
    source: dict[str, Any]  # her file, as plain data
    telegraph: tuple[float, ...]  # nine settings from full astern to full ahead, as shares of service rpm or pitch
    outline: Floats  # her deck edge, (x, y) clockwise from the stem
    model: Model
    sections: Sections

    @functools.cached_property
    def hull(self) -> HullModel:
        """Return a copy of the model's hull, which Python reads quickly."""
        return frozen_copy(self.model.hull)

    @property
    def has_drives(self) -> bool:
        """Return whether any of her propellers is an azimuth drive or a pod."""
        return any(screw.steerable for screw in self.description.propellers or ())

    @property
    def can_steer(self) -> bool:
        return self.has_drives or bool(self.description.rudders)

    @property
    def has_sea_speed(self) -> bool:
        """Return whether her full ahead is a manoeuvring speed, with her service speed beyond it."""
        return 0 < self.telegraph[-1] < _AT_SERVICE

    @property
    def lever_settings(self) -> tuple[float, ...]:
        """Return the telegraph's nine settings, and then full sea speed if she has it."""
        return (*self.telegraph, 1.0) if self.has_sea_speed else self.telegraph

    @property
    def is_fitted(self) -> bool:
        return self.description.factors != Factors()

    @property
    def notes(self) -> tuple[str, ...]:
        """Return the warnings for whoever loads her."""
        physics = self.description.fitted.physics
        if not self.is_fitted or physics == PHYSICS:
            return ()
        if physics is None:
            cause = "do not say which physics they were fitted to, so it may be an older one"
        else:
            cause = f"were fitted to {'older' if physics < PHYSICS else 'newer'} physics ({physics}, not {PHYSICS})"
        if self.description.trials:
            mend = "Fit her again to the figures in her file: deadslow fit SHIP -o NEW.toml."
        else:
            mend = (
                "Fit her again: deadslow fit SHIP TRIALS.csv -o NEW.toml. To keep factors that you chose yourself, "
                f"write physics = {PHYSICS} under [fitted] in her file."
            )
        return (f"The factors of {self.name} {cause}. They are used, but she may no longer match her trials. {mend}",)

    @property
    def basis(self) -> str:
        """Return a phrase that says what her manoeuvres rest on."""
        return "adjusted by fitted factors" if self.is_fitted else "predicted from her particulars"
