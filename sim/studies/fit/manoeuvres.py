"""A row of trial figures names its manoeuvre in words, such as "port turn at 12 kn", and in columns.

This module reads both, and checks that they agree. Every word is either understood or refused.
"""

import math
import re
from dataclasses import dataclass
from typing import NamedTuple

from sim.base.errors import closest_word
from sim.base.units import KNOT
from sim.files.measures import convert_unit
from sim.files.numbers import parse_number
from sim.files.table import TableRow, column_key
from sim.orders import TELEGRAPH
from sim.orders.crew.wheelhouse import hard_over
from sim.physics.steady import steady_speed
from sim.ship.model import Ship

KINDS = ("turn", "zigzag", "stop", "coast", "thruster")
SIDES = (
    dict.fromkeys(("port", "p", "ps", "left", "l"), (-1,))
    | dict.fromkeys(("starboard", "stbd", "stb", "sb", "s", "right", "r"), (1,))
    | dict.fromkeys(("both", "both sides", "mean of both", "mean", "not stated"), (1, -1))
)

_FIGURE = r"(-?\d+(?:[.,]\d+)?)"
_DEGREES = r"(?: ?(?:°|º|deg(?:rees?)?\b))?"
_KNOTS = rf"{_FIGURE} ?(kn|kts?|knots?|m/s|km/h)\b"
_KIND_WORDS = {  # in this order, so that "thruster turn" is not read as a turn, nor "coasting stop" as a stop
    "thruster": r"(?:bow )?thrusters?(?: turn(?:ing)?)?|bow thrust(?: turn)?",
    "coast": r"(?:coast(?:ing)?|inertial?|free)(?: stop(?:ping)?| down)|coast(?:ing)?|inertia",
    "zigzag": r"zig ?zag|z(?= man| test)",
    "turn": r"turn(?:ing)?(?: circles?)?|circles?",
    "stop": r"(?:crash |emergency |full astern )?stop(?:ping)?(?: with full astern)?|crash astern",
}
_FILLER_WORDS = ("a", "ahead", "approach", "at", "from", "helm", "in", "maneuver", "manoeuvre", "of", "on", "rudder",
                "side", "speed", "test", "the", "to", "trial", "water", "with")  # fmt: skip

ROUNDING = 0.02  # between the same figure given twice
_USUAL_RUDDER = 35.0


class Manoeuvre(NamedTuple):
    """This says how one trial is sailed."""

    kind: str
    rudder_deg: float  # with the sign of the side
    heading_deg: float  # for a zig-zag; for coasting, the speed at which it ends
    speed_kn: float | None
    depth_ratio: float | None


class ManoeuvreReader:
    """A reader finds one row's manoeuvre. Its `remarks` list each default taken, and each cell that is not used."""

    def __init__(self, row: TableRow, ship: Ship) -> None:
        self.remarks: list[str] = []
        self._row, self._ship = row, ship
        try:
            self._name = _parse_name(row.text("manoeuvre"))
        except ValueError as error:
            raise row.error("manoeuvre", str(error)) from None

    def manoeuvres(self) -> tuple[Manoeuvre, ...]:
        """Return the row's manoeuvre, or one to each side when its figure is the mean of both."""
        kind, rudder = self._name.kind, self._rudder()
        sides, heading, speed, depth = self._sides(rudder), self._heading(rudder), self._speed(), self._depth()
        return tuple(Manoeuvre(kind, side * abs(rudder), heading, speed, depth) for side in sides)

    def _cell(self, column: str, low: float, high: float, scale: float = 1.0) -> float | None:
        return self._row.number(column, low, high) * scale if self._row.text(column) else None

    def _agreed_value(self, column: str, low: float, high: float, *figures: float | None) -> float | None:
        """Return the value that the row gives in one or more places, or None. They must agree and be in range."""
        given = [figure for figure in figures if figure is not None]
        for figure in given:
            if not math.isclose(figure, given[0], rel_tol=ROUNDING):
                raise self._row.error(column, f"the row gives both {given[0]:.4g} and {figure:.4g}. Keep one.")
            if not low <= figure <= high:
                raise self._row.error(column, f"{figure:g} is out of range. Give from {low:g} to {high:g}.")
        return given[0] if given else None

    def _note_unused(self, column: str) -> None:
        if self._row.text(column) not in ("", "0", "-"):
            self.remarks.append(f"{column} has no bearing on a {self._name.kind}, and is not read")

    def _rudder(self) -> float:
        name = self._name
        if name.kind not in ("turn", "zigzag"):
            self._note_unused("rudder_deg")
            if name.kind == "thruster":  # its side may be given by the sign of a rudder angle
                return math.copysign(_USUAL_RUDDER, self._row.number("rudder_deg", default=1))
            return _USUAL_RUDDER
        most = hard_over(self._ship)
        figures = [self._cell("rudder_deg", -75, 75), name.rudder_deg, most if name.hard_over else None]
        angle = self._agreed_value("rudder_deg", 0, 75, *(abs(figure) for figure in figures if figure is not None))
        if angle is not None:
            return -angle if any(figure and figure < 0 for figure in figures) else angle
        if name.kind == "zigzag":
            raise self._row.error("rudder_deg", "is empty. Give the zig-zag's angles, as in 'zigzag 10/10'.")
        usual = min(_USUAL_RUDDER, most)
        self.remarks.append(f"no rudder angle is given, so it is {usual:g}°")
        return usual

    def _sides(self, rudder: float) -> tuple[int, ...]:
        if self._name.kind in ("stop", "coast"):
            self._note_unused("side")
            return (1,)
        word = column_key(self._row.text("side")).replace("_", " ").removeprefix("to ")
        if word and word not in SIDES:
            raise self._row.error("side", f"'{word}' is not known. Write port, starboard or both.")
        named = {sides for sides in (SIDES.get(word), self._name.sides) if sides}
        if len(named) > 1 or (rudder < 0 and (1,) in named):
            raise self._row.error("side", "the row names both sides; a negative rudder angle is to port. Keep one.")
        if not named and rudder > 0:
            self.remarks.append("no side is given, so it is to starboard")
        if named:
            return named.pop()
        return (-1,) if rudder < 0 else (1,)

    def _heading(self, rudder: float) -> float:
        name = self._name
        if name.kind not in ("zigzag", "coast"):
            self._note_unused("heading_deg")
            return abs(rudder)
        cell = self._cell("heading_deg", 0, 90)
        if (figure := self._agreed_value("heading_deg", 0, 90, cell, name.heading_deg, name.to_kn)) is not None:
            return figure
        if name.kind == "coast":
            self.remarks.append("no last speed is given, so she coasts down to a third of her speed")
            return 0.0
        self.remarks.append("no change of heading is given, so it is the rudder's angle")
        return abs(rudder)

    def _speed(self) -> float | None:
        name = self._name
        figures = [self._cell("speed_ms", -15, 30, 1 / KNOT), self._cell("speed_kn", -30, 60), name.speed_kn]
        if name.from_sternway:
            figures = [None if figure is None else -abs(figure) for figure in figures]
        if (speed := self._agreed_value("speed_kn", -30, 60, *figures)) is not None:
            return speed
        if name.from_sternway:
            raise self._row.error("speed_kn", "is empty. Give her sternway.")
        if name.telegraph in TELEGRAPH:
            speed = steady_speed(self._ship.model, self._ship.telegraph[TELEGRAPH.index(name.telegraph)]) / KNOT
            self.remarks.append(f"{name.telegraph} is taken to be {speed:.1f} kn, as on her pilot card")
            return speed
        if name.kind == "thruster" and not name.telegraph:
            self.remarks.append("no speed is given, so she is at rest")
            return 0.0
        service = self._ship.description.service.speed_kn
        self.remarks.append(f"no speed is given, so it is her service speed, {service:g} kn")
        return None

    def _depth(self) -> float | None:
        name, draught = self._name, self._ship.hull.draught
        is_deep = column_key(self._row.text("depth_ratio")) in ("deep", "deep_water", "open_sea")
        ratio = self._agreed_value(
            "depth_ratio", 1.01, 1e6, None if is_deep else self._cell("depth_ratio", 1.01, 1e6), name.depth_ratio,
            self._cell("depth_m", 0, 12_000, 1 / draught), name.depth_m and name.depth_m / draught,
        )  # fmt: skip
        if ratio is None and name.shallow:
            raise self._row.error("depth_ratio", "is needed for shallow water. Give the depth over her draught.")
        if ratio is None and not (is_deep or name.deep):
            self.remarks.append("no depth is given, so the water is deep")
        return ratio


@dataclass
class _ParsedName:
    """This holds what a manoeuvre's name says. The row's columns give the rest."""

    kind: str = ""
    sides: tuple[int, ...] | None = None
    rudder_deg: float | None = None
    hard_over: bool = False
    heading_deg: float | None = None
    speed_kn: float | None = None
    telegraph: str = ""  # that she approached at
    from_sternway: bool = False
    to_kn: float | None = None
    depth_ratio: float | None = None
    depth_m: float | None = None
    deep: bool = False
    shallow: bool = False


class _WordScanner:
    """A scanner removes each phrase that it recognises from a name, so that only unknown words remain."""

    def __init__(self, text: str) -> None:
        spaced = re.sub(r"(?<=[a-z])[-–_](?=[a-z\d])|[():;]|,(?!\d)| [-–] ", " ", text.lower().replace("−", "-"))
        self.remaining = " ".join(spaced.split())

    def take(self, pattern: str) -> re.Match[str] | None:
        if found := re.search(rf"(?<![\w.,/-])(?:{pattern})(?![\w/])", self.remaining):
            self.remaining = f"{self.remaining[: found.start()]} {self.remaining[found.end() :]}"
        return found

    def take_number(self, pattern: str) -> float | None:
        return parse_number(found[1]) if (found := self.take(pattern)) else None

    def take_measure(self, pattern: str, unit: str) -> float | None:
        return convert_unit(parse_number(found[1]), found[2], unit) if (found := self.take(pattern)) else None


def _parse_name(text: str) -> _ParsedName:
    """Parse a manoeuvre's name. Raise a ValueError that names any words that are not understood."""
    words, name = _WordScanner(text), _ParsedName()
    name.from_sternway = bool(words.take(r"from (?:going |full )?astern|from sternway"))
    name.kind = next((kind for kind, pattern in _KIND_WORDS.items() if words.take(pattern)), "")
    if not name.kind:
        guess = closest_word(words.remaining, KINDS)
        hint = f"Did you mean '{guess}'?" if guess else f"Choose from: {', '.join(KINDS)}."
        raise ValueError(f"'{text}' is not known. {hint}")
    _take_conditions(words, name)
    if name.kind == "zigzag" and (angles := words.take(rf"{_FIGURE}{_DEGREES} ?[/-] ?{_FIGURE}{_DEGREES}")):
        name.rudder_deg, name.heading_deg = parse_number(angles[1]), abs(parse_number(angles[2]))
    elif name.kind in ("turn", "zigzag"):
        name.rudder_deg = words.take_number(rf"{_FIGURE}{_DEGREES}")
        name.hard_over = name.kind == "turn" and bool(words.take(r"hard(?: over)?|full (?:rudder|helm)"))
    if name.kind not in ("stop", "coast") and (side := words.take("|".join(sorted(SIDES, key=len, reverse=True)))):
        name.sides = SIDES[side[0]]
    if unknown := [word for word in words.remaining.split() if word not in _FILLER_WORDS]:
        raise ValueError(
            f"'{' '.join(unknown)}' in '{text}' is not understood. Write it like 'port turn 35° at 12 kn', "
            "'zigzag 20/10' or 'coasting to 5 kn', and put remarks in a column of their own."
        )
    return name


def _take_conditions(words: _WordScanner, name: _ParsedName) -> None:
    if name.kind == "coast":
        if both := words.take(rf"from {_FIGURE} to {_KNOTS}"):
            words.remaining += f" from {both[1]} {both[3]} to {both[2]} {both[3]}"
        name.to_kn = words.take_measure(rf"(?:down )?to {_KNOTS}", "kn")
    name.speed_kn = words.take_measure(_KNOTS, "kn")
    if name.speed_kn is None and words.take(r"(?:at|from) rest"):
        name.speed_kn = 0.0
    if mark := words.take(r"(?:dead slow|slow|half|full) ahead|(?:full sea|sea|service|full) speed"):
        name.telegraph = mark[0]
    name.depth_ratio = words.take_number(rf"(?:h/[td]|depth ratio) ?=? ?{_FIGURE}")
    if name.depth_ratio is None:
        name.depth_ratio = words.take_number(rf"(?:depth )?{_FIGURE} ?(?:t|draughts|drafts)")
    name.depth_m = words.take_measure(rf"(?:depth |in ){_FIGURE} ?(m|metres|meters|ft|feet|fathoms)", "m")
    name.deep, name.shallow = bool(words.take(r"deep|open sea")), bool(words.take("shallow"))
