"""Measured trial figures: reading them from a CSV file, and simulating the same. docs/trials.md has the columns."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from sim.crew.wheelhouse import side_name
from sim.errors import InputError, suggest
from sim.files.table import Row, column_key, read_table
from sim.ship.description import MOST_TRIAL_FIGURES
from sim.ship.model import Ship
from sim.studies import trials
from sim.studies.trial_run import Conditions, Trial
from sim.units import KNOT, MILE

_COLUMNS = {
    "manoeuvre": ("maneuver", "trial", "test"), "quantity": ("figure",), "value": ("measured",), "unit": ("units",),
    "side": (), "rudder_deg": ("rudder",), "heading_deg": ("heading",), "speed_kn": ("approach_speed_kn",),
    "speed_ms": ("approach_speed_ms",), "depth_ratio": ("depth_over_draught",), "ship": (),
    "source": ("measured_by",),
}  # fmt: skip
_MANOEUVRES = {"thruster": "thrust", "turn": "turn|circle", "zigzag": "zig", "stop": "stop", "coast": "coast"}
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
_SUFFIX = re.compile(r"_(l|m|deg_s|deg|s|kn)$")
_METRES = {"m": 1.0, "km": 1000.0, "cables": MILE / 10, "cable": MILE / 10, "nm": MILE, "ft": 0.3048}
_UNITS = {
    "s": {"s": 1.0, "sec": 1.0, "min": 60.0}, "deg": {"deg": 1.0, "degrees": 1.0},
    "kn": {"kn": 1.0, "knots": 1.0, "ms": 1 / KNOT},
    "deg_s": {"degs": 1.0, "deg_s": 1.0, "degmin": 1 / 60},
}  # fmt: skip
_SIDES = {"port": (-1,), "p": (-1,), "starboard": (1,), "stbd": (1,), "s": (1,)} | dict.fromkeys(
    ("both", "mean_of_both", "not_stated"), (1, -1)
)
NEVER_REACHED = 10  # times the measured figure
_CIRCLES_TO_SETTLE, _CIRCLES_TO_COME_ROUND = 1.5, 0.7


class Manoeuvre(NamedTuple):
    kind: str
    rudder_deg: float  # with the sign of the side
    heading_deg: float  # for a zig-zag; for coasting, the speed at which it ends
    speed_kn: float | None
    depth_ratio: float | None


class Measurement(NamedTuple):
    label: str
    manoeuvres: tuple[Manoeuvre, ...]  # two when the figure is the mean of both sides
    key: str
    value: float
    row: Row

    def error(self, simulated: float) -> float:
        """In degrees for an overshoot, and otherwise in per cent."""
        return simulated - self.value if self.key.startswith("overshoot") else 100 * (simulated / self.value - 1)

    def compared(self, simulated: float) -> str:
        return f"{simulated:.3g} ({self.error(simulated):+.1f}{'°' if self.key.startswith('overshoot') else ' %'})"


def read_measurements(path: Path, ship: Ship) -> list[Measurement]:
    rows = read_table(path, _COLUMNS, (("manoeuvre",), ("quantity",), ("value",)))
    if len(names := {column_key(row.text("ship")) for row in rows} - {""}) > 1:
        rows = [row for row in rows if column_key(row.text("ship")) == column_key(ship.name)]
    if not 0 < len(rows) <= MOST_TRIAL_FIGURES:
        raise InputError(
            f"{path}: has {len(rows)} figures for {ship.name}. Give from 1 to {MOST_TRIAL_FIGURES}, of one "
            f"ship{' only' * (len(names) > 1)}."
        )
    return [measurement_of(row, ship.model.hull.length) for row in rows]


def measurement_of(row: Row, length: float) -> Measurement:
    words = row.text("manoeuvre").lower()
    kind = next((kind for kind, pattern in _MANOEUVRES.items() if re.search(pattern, words)), None)
    if kind is None:
        raise row.error("manoeuvre", f"'{words}' is not known. {suggest(words, _MANOEUVRES)}")
    keys, quantity = {_SUFFIX.sub("", key): key for key in _FIGURES[kind]}, column_key(row.text("quantity"))
    if (name := _SUFFIX.sub("", quantity)) not in keys:
        raise row.error("quantity", f"'{quantity}' is not a figure of a {kind}. {suggest(name, keys)}")
    key = keys[name]
    value = row.number("value", 1e-6, 1e6) * _scale(row, key, quantity[len(name) + 1 :], length)
    if key.endswith("_l") and not 0.05 <= value <= 300:
        raise row.error("value", f"is {value:.3g} ship lengths, which cannot be right. Check the unit.")

    named = [float(number) for number in re.findall(r"\d+(?:\.\d+)?", words)]
    rudder = row.number(
        "rudder_deg", -75, 75, named[0] if named and kind != "coast" else 35 if kind != "zigzag" else None
    )
    heading = row.number("heading_deg", 0, 90, named[-1] if named else 0 if kind == "coast" else abs(rudder))
    side = column_key(row.text("side"))
    if side and side not in _SIDES:
        raise row.error("side", f"'{side}' is not known. Write port, starboard or both.")
    sides = _SIDES[side] if side and kind not in ("stop", "coast") else (-1 if rudder < 0 else 1,)
    speed = row.number("speed_kn", -30, 60) if row.text("speed_kn") else 0.0 if kind == "thruster" else None
    speed = row.number("speed_ms", -15, 30) / KNOT if row.text("speed_ms") else speed
    is_deep = column_key(row.text("depth_ratio")) in ("", "deep", "open_sea")
    depth = None if is_deep else row.number("depth_ratio", 1.01, 1e6)
    angles = {"turn": f" {abs(rudder):g}°", "zigzag": f" {abs(rudder):g}/{heading:g}"}.get(kind, "")
    hand = "" if kind in ("stop", "coast") else " both" if len(sides) > 1 else f" {side_name(sides[0])}"
    label = f"{kind}{angles}{hand}{' from sternway' * ((speed or 0) < 0)}{f', depth {depth:g} T' if depth else ''}"
    return Measurement(
        label, tuple(Manoeuvre(kind, s * abs(rudder), heading, speed, depth) for s in sides), key, value, row
    )


def _scale(row: Row, key: str, suffix: str, length: float) -> float:
    """From the unit of the row to that of the key."""
    own = found[1] if (found := _SUFFIX.search(key)) else ""
    unit = column_key(row.text("unit")) or suffix or ("" if own == "l" else own)
    scales = (
        {"l": 1.0} | {name: size / length for name, size in _METRES.items()}
        if own == "l"
        else _UNITS.get(own, {"": 1.0})
    )
    if unit not in scales:
        raise row.error("unit", f"'{row.text('unit')}' is no unit for this figure. Write one of: {', '.join(scales)}.")
    return scales[unit]


def sail(ship: Ship, manoeuvre: Manoeuvre, *, rough: bool = False, settle: bool = True) -> Trial:
    kind, rudder, heading, speed, depth = manoeuvre
    conditions = Conditions(speed, depth, rough)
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
    """The same figures from the model. One that she cannot reach at all counts as ten times the measured."""
    runs: dict[Manoeuvre, Trial] = {}
    steady = {
        m for measured in measurements if measured.key.startswith(("steady", "peak")) for m in measured.manoeuvres
    }
    for measured in measurements:
        try:
            runs |= {m: sail(ship, m, rough=rough, settle=m in steady) for m in measured.manoeuvres if m not in runs}
        except InputError as error:
            raise measured.row.error(measured.label, re.sub(r"^--[\w-]+: ", "", str(error))) from None
    return [
        sum(
            NEVER_REACHED * m.value if (own := runs[manoeuvre].figures[m.key]) is None else own
            for manoeuvre in m.manoeuvres
        )
        / len(m.manoeuvres)
        for m in measurements
    ]
