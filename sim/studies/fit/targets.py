"""The targets say how close a fitted ship must come to her trial figures."""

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
    """Return the group in which a figure is judged, or None for one that nobody looks for on a wheelhouse poster."""
    kind, key = measurement.manoeuvres[0].kind, measurement.key
    if key == "time_to_astern_start_s":
        return "wait to go astern"
    if kind == "turn":
        return "turning" if key.endswith("_l") and "steady" not in key else None
    if kind == "zigzag":
        return OVERSHOOTS if key.startswith("overshoot") else None
    return _GROUPS[kind]


def group_target(group: str) -> float:
    """Return the target for a group's mean error, in degrees or per cent."""
    return TARGET_OVERSHOOT_DEG if group == OVERSHOOTS else TARGET_PERCENT


def tolerance(measurement: Measurement) -> float:
    """Return the error that counts as one unit in the search, in degrees or per cent."""
    group = group_of(measurement)
    if group is None:
        return 100.0 if "heel" in measurement.key else 8.0  # no factor bears on heel
    return 1.0 if group == OVERSHOOTS else 2.0


def figure_target(measurement: Measurement) -> float:
    """Return one figure's target. A figure in no group has a looser one, so that the others do not ruin it."""
    group = group_of(measurement)
    return WORST_SHARE * tolerance(measurement) if group is None else group_target(group)


def _indices_by_group(measurements: Sequence[Measurement], set_aside: Collection[int]) -> dict[str, list[int]]:
    members: dict[str, list[int]] = {}
    for index, measured in enumerate(measurements):
        if index not in set_aside and (group := group_of(measured)):
            members.setdefault(group, []).append(index)
    return members


def errors_of(measurements: Sequence[Measurement], simulated: Sequence[float]) -> Floats:
    """Return the error of each simulated figure, in degrees or per cent."""
    return np.array([measured.error(value) for measured, value in zip(measurements, simulated, strict=True)])


def mean_errors(
    measurements: Sequence[Measurement], errors: Floats, set_aside: Collection[int] = ()
) -> dict[str, float]:
    """Return each group's mean absolute error, without the figures that are set aside."""
    groups = _indices_by_group(measurements, set_aside)
    return {group: float(np.abs(errors[indices]).mean()) for group, indices in groups.items()}


def missed_figures(measurements: Sequence[Measurement], errors: Floats, set_aside: Collection[int]) -> list[int]:
    """Return the figures that keep a group from its target, the worst first. There are none if all targets are met."""
    shares: dict[int, float] = {}
    for group, members in _indices_by_group(measurements, set_aside).items():
        ratios = np.abs(errors[members]) / group_target(group)
        if ratios.mean() > 1 or ratios.max() > WORST_SHARE:
            shares |= {index: share for index, share in zip(members, ratios, strict=True) if share > 1}
    return sorted(shares, key=lambda index: -shares[index])
