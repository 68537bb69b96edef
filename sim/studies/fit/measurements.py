"""Measured trial figures are read here, simulated, and judged against targets. docs/trials.md has the columns."""

import re
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sim.base.errors import InputError, suggest
from sim.base.kernel import Floats
from sim.base.remarks import remark
from sim.files.measures import amounts_in, is_unit, normalise_unit, parse_measure, split_key
from sim.files.table import TableRow, column_key, format_line_numbers, read_table
from sim.orders.crew.wheelhouse import side_name
from sim.ship.description import MOST_TRIAL_FIGURES
from sim.ship.model import Ship
from sim.studies import trials
from sim.studies.fit.manoeuvres import ROUNDING, Manoeuvre, ManoeuvreReader
from sim.studies.trials import TrialConditions, TrialResult

_SPEED_TITLES = ("approach_speed", "initial_speed", "entry_speed", "ship_speed", "start_speed", "v0", "u0")
_COLUMNS = {
    "manoeuvre": ("maneuver", "manoeuver", "trial", "test", "trial_type", "test_type"),
    "quantity": ("figure", "parameter", "measure", "item"), "value": ("measured", "result", "measured_value"),
    "unit": ("units", "uom", "unit_of_measure"),
    "side": ("direction", "ps", "port_starboard", "portstarboard", "portstbd", "turn_direction", "dir", "hand"),
    "rudder_deg": ("rudder_angle", "helm", "helm_angle", "wheel", "delta"),
    "heading_deg": ("heading_change", "check_angle", "switch_angle"),
    "speed_kn": _SPEED_TITLES, "speed_ms": _SPEED_TITLES,
    "depth_ratio": ("depth_over_draught", "ht", "hd", "h_t", "depthdraught", "depthdraft"),
    "depth_m": ("water_depth",), "ship": ("vessel", "ship_name"), "source": ("measured_by",),
}  # fmt: skip
_FIGURES = {
    "turn": (
        "advance_l", "transfer_l", "tactical_diameter_l", "max_advance_l", "max_transfer_l", "steady_diameter_l",
        "time_to_90_s", "time_to_180_s", "steady_speed_kn", "steady_speed_ratio", "steady_yaw_rate_deg_s",
        "steady_drift_angle_deg", "peak_heel_deg", "steady_heel_deg",
    ),
    "zigzag": ("overshoot_1_deg", "overshoot_2_deg", "overshoot_3_deg", "time_to_second_execute_s"),
    "stop": ("track_reach_l", "head_reach_l", "time_to_stop_s", "time_to_astern_start_s"),
    "coast": ("track_reach_l", "head_reach_l", "side_reach_l", "time_s"),
    "thruster": ("time_to_90_s", "time_to_180_s"),
}  # fmt: skip
_SYNONYMS = {
    "first_overshoot": "overshoot_1", "1st_overshoot": "overshoot_1", "second_overshoot": "overshoot_2",
    "2nd_overshoot": "overshoot_2", "third_overshoot": "overshoot_3", "3rd_overshoot": "overshoot_3",
}  # fmt: skip
_IN_LENGTHS = ("l", "lpp", "lbp", "length", "lengths", "shiplengths")
NEVER_REACHED = 10  # times the measured figure
_CIRCLES_TO_SETTLE, _CIRCLES_TO_COME_ROUND = 1.5, 0.7


class Measurement(NamedTuple):
    """This is one measured figure, in the unit that its key names, with the row that it came from."""

    label: str
    manoeuvres: tuple[Manoeuvre, ...]  # two when the figure is the mean of both sides
    key: str
    value: float
    row: TableRow

    def error(self, simulated: float) -> float:
        """Return a simulated figure's error: in degrees for an overshoot, and otherwise in per cent."""
        return simulated - self.value if self.key.startswith("overshoot") else 100 * (simulated / self.value - 1)

    def format_with_error(self, simulated: float) -> str:
        return f"{simulated:.3g} ({self.error(simulated):+.1f}{'°' if self.key.startswith('overshoot') else ' %'})"


def read_measurements(path: Path, ship: Ship) -> list[Measurement]:
    """Return this ship's figures from a CSV file, and remark on each default that is taken."""
    rows = read_table(path, _COLUMNS, (("manoeuvre",), ("quantity",), ("value",)))
    own, names = column_key(ship.name), {column_key(row.text("ship")): row.text("ship") for row in rows}
    others = ", ".join(name for key, name in names.items() if key not in ("", own))
    if len(names.keys() - {""}) > 1:
        left_out = [row.line for row in rows if column_key(row.text("ship")) != own]
        rows = [row for row in rows if column_key(row.text("ship")) == own]
        remark(f"{path}, {format_line_numbers(left_out)}: not of {ship.name} but of {others}, and not read.")
    elif others:
        remark(f"{path}: its figures are of {others}, and are taken for those of {ship.name}.")
    if not 0 < len(rows) <= MOST_TRIAL_FIGURES:
        raise InputError(
            f"{path}: has {len(rows)} figures for {ship.name}. Give from 1 to {MOST_TRIAL_FIGURES}, of one ship."
        )
    lines_by_remark: dict[str, list[int]] = {}
    measurements = [measurement_of(row, ship, lines_by_remark) for row in rows]
    for words, lines in lines_by_remark.items():
        remark(f"{path}, {format_line_numbers(lines)}: {words}.")
    return measurements


def measurement_of(row: TableRow, ship: Ship, lines_by_remark: dict[str, list[int]]) -> Measurement:
    """Return the figure in one row, and add the row's line to `lines_by_remark` for each default that is taken."""
    reader = ManoeuvreReader(row, ship)
    manoeuvres = reader.manoeuvres()
    key, value = _read_figure(row, manoeuvres[0].kind, ship.hull.length, reader.remarks)
    for words in reader.remarks:
        lines_by_remark.setdefault(words, []).append(row.line)
    return Measurement(_label(manoeuvres), manoeuvres, key, value, row)


def _label(manoeuvres: tuple[Manoeuvre, ...]) -> str:
    kind, rudder, heading, speed, depth = manoeuvres[0]
    words = kind + {"turn": f" {abs(rudder):g}°", "zigzag": f" {abs(rudder):g}/{heading:g}"}.get(kind, "")
    if kind not in ("stop", "coast"):
        words += " both" if len(manoeuvres) > 1 else f" {side_name(rudder)}"
    if speed and speed < 0:
        words += " from sternway"
    return f"{words}, depth {depth:.3g} T" if depth else words


def _read_figure(row: TableRow, kind: str, length: float, remarks: list[str]) -> tuple[str, float]:
    """Return the key of a row's figure, and its value in that key's unit."""
    keys = {split_key(key.removesuffix("_l")).stem: key for key in _FIGURES[kind]}
    quantity = column_key(row.text("quantity"))
    for other, name in _SYNONYMS.items():
        quantity = re.sub(f"^{other}(_angle)?", name, quantity)
    name = max((name for name in keys if f"{quantity}_".startswith(f"{name}_")), key=len, default="")
    ending = quantity.removeprefix(name).lstrip("_")
    if not name or (ending and not is_unit(ending) and ending not in _IN_LENGTHS):
        raise row.error("quantity", f"'{row.text('quantity')}' is not a figure of a {kind}. {suggest(quantity, keys)}")
    key, stated_units = keys[name], [own for own in (row.text("unit"), ending, row.units.get("value")) if own]
    unit = "m" if key.endswith("_l") else split_key(key).unit
    try:
        values = [_read_value(row, written, unit, length) for written in stated_units or [""]]
    except InputError:
        raise
    except ValueError as error:
        raise row.error("value", str(error)) from None
    if max(values) > min(values) * (1 + ROUNDING):
        raise row.error("unit", f"the row gives its unit both as {' and as '.join(stated_units)}. Keep one.")
    if unit and not stated_units and not amounts_in(row.text("value"), row.mark) and ":" not in row.text("value"):
        remarks.append(f"no unit is given, so it is {unit}")
    value = values[0] / length if key.endswith("_l") else values[0]
    if key.endswith("_l") and not 0.05 <= value <= 300:
        raise row.error("value", f"is {value:.3g} ship lengths, which cannot be right. Check the unit.")
    if not 1e-6 <= value <= 1e6:
        raise row.error("value", f"{value:g} is out of range. Give a figure above zero, with no sign for the side.")
    return key, value


def _read_value(row: TableRow, written: str, unit: str, length: float) -> float:
    text = row.text("value")
    if not text:
        raise row.error("value", "is empty. Give a number, or delete the row.")
    if len(amounts := amounts_in(text, row.mark)) == 1:  # it names its own unit
        text, written = f"{amounts[0][0]:e}", amounts[0][1]
    if unit == "m" and normalise_unit(written) in _IN_LENGTHS:
        return parse_measure(text, "", mark=row.mark) * length
    if unit == "m" and not (written or amounts):
        raise row.error("unit", "is empty. Give a distance its unit: L, m, ft, cables or nm.")
    return parse_measure(text, unit, "" if written == "-" else written, row.mark)


def _run_trial(ship: Ship, manoeuvre: Manoeuvre, *, rough: bool, settle: bool) -> TrialResult:
    kind, rudder, heading, speed, depth = manoeuvre
    conditions = TrialConditions(speed, depth, rough)
    match kind:
        case "turn":
            circles = _CIRCLES_TO_SETTLE if settle else _CIRCLES_TO_COME_ROUND
            return trials.turning_circle(ship, rudder, conditions, circles=circles)
        case "zigzag":
            return trials.zigzag(ship, rudder, heading, conditions)
        case "stop":
            return trials.crash_stop(ship, conditions)
        case "coast":
            return trials.coasting(ship, conditions, heading or None)
    return trials.thruster_turn(ship, 1 if rudder > 0 else -1, conditions)


def simulate(ship: Ship, measurements: Sequence[Measurement], *, rough: bool = False) -> list[float]:
    """Return the model's value for each figure. One that she never reaches counts as ten times the measured value."""
    runs: dict[Manoeuvre, TrialResult] = {}
    steady = {m for each in measurements if each.key.startswith(("steady", "peak")) for m in each.manoeuvres}
    for measured in measurements:
        try:
            for manoeuvre in measured.manoeuvres:
                if manoeuvre not in runs:
                    runs[manoeuvre] = _run_trial(ship, manoeuvre, rough=rough, settle=manoeuvre in steady)
        except InputError as error:
            raise measured.row.error(measured.label, re.sub(r"^--[\w-]+: ", "", str(error))) from None
    means = []
    for measured in measurements:
        values = [runs[manoeuvre].figures[measured.key] for manoeuvre in measured.manoeuvres]
        means.append(sum(NEVER_REACHED * measured.value if value is None else value for value in values) / len(values))
    return means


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
