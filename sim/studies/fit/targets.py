"""How close a fitted ship must come to her trial figures."""

from collections.abc import Collection, Sequence

import numpy as np

from sim.base.kernel import Floats
from sim.studies.fit.measurements import Measurement

TARGET_PERCENT = 5.0
TARGET_OVERSHOOT_DEG = 2.5
WORST_SHARE = 2.0  # of the target, for any one figure: a mean would hide one that is far out
OVERSHOOTS = "overshoots"
_GROUPS = {"stop": "stopping", "coast": "coasting", "thruster": "thruster"}


def group_of(measurement: Measurement) -> str | None:
    """The figures with which this one is judged. Those that no wheelhouse poster is read for are not judged."""
    kind, key = measurement.manoeuvres[0].kind, measurement.key
    if key == "time_to_astern_start_s":
        return "wait to go astern"
    if kind == "turn":
        return "turning" if key.endswith("_l") and "steady" not in key else None
    if kind == "zigzag":
        return OVERSHOOTS if key.startswith("overshoot") else None
    return _GROUPS[kind]


def group_target(group: str) -> float:
    """For the mean error of a group, in degrees or per cent."""
    return TARGET_OVERSHOOT_DEG if group == OVERSHOOTS else TARGET_PERCENT


def tolerance(measurement: Measurement) -> float:
    """The error that counts for one in the search, in degrees or per cent."""
    group = group_of(measurement)
    if group is None:
        return 100.0 if "heel" in measurement.key else 8.0  # no factor bears on heel
    return 1.0 if group == OVERSHOOTS else 2.0


def figure_target(measurement: Measurement) -> float:
    """Its target. A figure that is not judged has a looser one, lest it be ruined for the sake of those that are."""
    group = group_of(measurement)
    return WORST_SHARE * tolerance(measurement) if group is None else group_target(group)


def _indices_by_group(measurements: Sequence[Measurement], set_aside: Collection[int]) -> dict[str, list[int]]:
    members: dict[str, list[int]] = {}
    for index, measured in enumerate(measurements):
        if index not in set_aside and (group := group_of(measured)):
            members.setdefault(group, []).append(index)
    return members


def errors_of(measurements: Sequence[Measurement], simulated: Sequence[float]) -> Floats:
    return np.array([measured.error(own) for measured, own in zip(measurements, simulated, strict=True)])


def mean_errors(
    measurements: Sequence[Measurement], errors: Floats, set_aside: Collection[int] = ()
) -> dict[str, float]:
    return {
        group: float(np.abs(errors[own]).mean()) for group, own in _indices_by_group(measurements, set_aside).items()
    }


def missed_figures(measurements: Sequence[Measurement], errors: Floats, set_aside: Collection[int]) -> list[int]:
    """The figures that keep a group from its target, the worst first. There are none when every target is met."""
    shares: dict[int, float] = {}
    for group, members in _indices_by_group(measurements, set_aside).items():
        own = np.abs(errors[members]) / group_target(group)
        if own.mean() > 1 or own.max() > WORST_SHARE:
            shares |= {index: share for index, share in zip(members, own, strict=True) if share > 1}
    return sorted(shares, key=lambda index: -shares[index])
