"""The factors that `fit` may move: how far, and on the evidence of which trials."""

from collections.abc import Sequence
from typing import NamedTuple

from sim.ship.model import Ship
from sim.studies.measurements import Measurement
from sim.studies.row_conditions import Manoeuvre

_SHALLOW = 3.0  # depth over draught, below which a trial says something about shallow water
_MIDWAY = 1.25  # `midway_circle` acts in more water than this
_VERY_SHALLOW = 1.42  # and `shallow_circle` in less than this
_LONGEST_WAIT = 600.0  # seconds
_GIVEN_WAIT_SPREAD = 0.15  # a wait from her papers is not lightly overruled by the length of a stop
_OF_RUDDERS = ("flow_straightening", "propeller_asymmetry")  # factors that do nothing to a drive
_OF_SHAFTS = ("coasting_drag", "coasting_sheer")


class Adjustable(NamedTuple):
    low: float
    high: float
    spread: float  # a change of this much costs as much as one figure that is off by its tolerance
    shown_by: tuple[str, ...]  # the trials that say something about it
    acts_on: tuple[str, ...] = ()  # others that it changes, though too little to tell by
    by_ratio: bool = False  # its spread is that of its logarithm, since its bounds are far apart
    centre: float = 1.0  # where the search starts, and from where a change is counted


_STEERING, _OTHERS = ("turn", "zigzag"), ("stop", "sternway", "coast", "thruster")
FACTORS = {
    "rudder_force": Adjustable(0.5, 1.8, 0.25, _STEERING, _OTHERS),
    "flow_straightening": Adjustable(0.4, 1.6, 0.3, _STEERING, _OTHERS),
    "propeller_asymmetry": Adjustable(-1.5, 4.0, 1.5, _STEERING, _OTHERS),
    "drift_force": Adjustable(0.65, 1.5, 0.2, _STEERING, _OTHERS),
    "yaw_damping": Adjustable(0.6, 1.7, 0.2, _STEERING, _OTHERS),
    "cross_flow_drag": Adjustable(0.5, 1.8, 0.25, _STEERING, _OTHERS),
    "turning_drag": Adjustable(0.3, 1.8, 0.35, _STEERING, _OTHERS),
    "shallow_water": Adjustable(0.5, 1.6, 0.25, ("shallow",), ("bottom",)),
    "midway_circle": Adjustable(0.4, 2.5, 0.35, ("midway",), ("shallow",), by_ratio=True),
    "shallow_circle": Adjustable(0.4, 2.5, 0.35, ("very shallow",), ("shallow",), by_ratio=True),
    "astern_thrust": Adjustable(0.5, 1.8, 0.3, ("stop",)),
    "astern_wait": Adjustable(0.05, 200, 0.7, ("stop",), ("sternway",), by_ratio=True),
    "coasting_drag": Adjustable(0.3, 3.0, 0.5, ("coast",), _OTHERS, by_ratio=True),
    "coasting_sheer": Adjustable(0.1, 4.0, 0.7, ("coast",), _OTHERS, by_ratio=True),
    "thruster_force": Adjustable(0.5, 1.4, 0.25, ("thruster",)),
}


def _traits(manoeuvre: Manoeuvre) -> set[str]:
    from_sternway = manoeuvre.kind == "stop" and (manoeuvre.speed_kn or 0) < 0
    traits, depth = {"sternway" if from_sternway else manoeuvre.kind}, manoeuvre.depth_ratio
    if depth is None:
        return traits
    traits.add("bottom")
    if depth < _SHALLOW:
        traits.add("shallow")
    if manoeuvre.kind in _STEERING and _MIDWAY < depth < _SHALLOW:
        traits.add("midway")
    if manoeuvre.kind in _STEERING and depth < _VERY_SHALLOW:
        traits.add("very shallow")
    return traits


def changes(factor: Adjustable, measurement: Measurement) -> bool:
    return bool(_traits(measurement.manoeuvres[0]) & {*factor.shown_by, *factor.acts_on})


def adjustable(ship: Ship, measurements: Sequence[Measurement]) -> dict[str, Adjustable]:
    """The factors that these figures bear on, with their bounds for this ship."""
    evidence = {trait for measured in measurements for trait in _traits(measured.manoeuvres[0])}
    factors = {name: factor for name, factor in FACTORS.items() if evidence & set(factor.shown_by)}
    if ship.description.engine.reversal_s == 0 or any(screw.controllable for screw in ship.model.propellers):
        factors.pop("astern_wait", None)  # she has no wait to multiply
    if not len(ship.model.rudders):
        factors = {name: factor for name, factor in factors.items() if name not in _OF_RUDDERS}
    if all(screw.steerable for screw in ship.model.propellers):
        factors = {name: factor for name, factor in factors.items() if name not in _OF_SHAFTS}
    if "astern_wait" in factors:
        factors["astern_wait"] = _wait_for(ship, measurements)
    return factors


def _wait_for(ship: Ship, measurements: Sequence[Measurement]) -> Adjustable:
    wait, reversal = FACTORS["astern_wait"], ship.description.engine.reversal_s
    wait = wait._replace(high=min(max(_LONGEST_WAIT / reversal, 1.0), wait.high))
    if timed := [measured.value for measured in measurements if measured.key == "time_to_astern_start_s"]:
        # From a turbine's one second, no slope would lead to a wait of a minute.
        return wait._replace(centre=min(max(max(timed) / reversal, wait.low), wait.high))
    if "engine.reversal_s" in ship.estimated:
        return wait
    return wait._replace(spread=_GIVEN_WAIT_SPREAD)
