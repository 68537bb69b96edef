"""A trial as a report names it: "port turn at 12 kn", "zig-zag 20/10". Every word is understood, or refused."""

import re
from dataclasses import dataclass

from sim.base.errors import closest
from sim.files.measures import converted
from sim.files.numbers import parse_number

KINDS = ("turn", "zigzag", "stop", "coast", "thruster")
SIDES = (
    dict.fromkeys(("port", "p", "ps", "left", "l"), (-1,))
    | dict.fromkeys(("starboard", "stbd", "stb", "sb", "s", "right", "r"), (1,))
    | dict.fromkeys(("both", "both sides", "mean of both", "mean", "not stated"), (1, -1))
)

_FIGURE = r"(-?\d+(?:[.,]\d+)?)"
_DEGREES = r"(?: ?(?:°|º|deg(?:rees?)?\b))?"
_KNOTS = rf"{_FIGURE} ?(kn|kts?|knots?|m/s|km/h)\b"
_KIND_WORDS = {  # in this order, since a thruster turn is no turn and a coasting stop no stop
    "thruster": r"(?:bow )?thrusters?(?: turn(?:ing)?)?|bow thrust(?: turn)?",
    "coast": r"(?:coast(?:ing)?|inertial?|free)(?: stop(?:ping)?| down)|coast(?:ing)?|inertia",
    "zigzag": r"zig ?zag|z(?= man| test)",
    "turn": r"turn(?:ing)?(?: circles?)?|circles?",
    "stop": r"(?:crash |emergency |full astern )?stop(?:ping)?(?: with full astern)?|crash astern",
}
_PLAIN_WORDS = ("a", "ahead", "approach", "at", "from", "helm", "in", "maneuver", "manoeuvre", "of", "on", "rudder",
                "side", "speed", "test", "the", "to", "trial", "water", "with")  # fmt: skip


@dataclass
class Wording:
    """What the words say. The rest is left to the columns."""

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


class _Words:
    def __init__(self, text: str) -> None:
        spaced = re.sub(r"(?<=[a-z])[-–_](?=[a-z\d])|[():;]|,(?!\d)| [-–] ", " ", text.lower().replace("−", "-"))
        self.left = " ".join(spaced.split())

    def take(self, pattern: str) -> re.Match[str] | None:
        if found := re.search(rf"(?<![\w.,/-])(?:{pattern})(?![\w/])", self.left):
            self.left = f"{self.left[: found.start()]} {self.left[found.end() :]}"
        return found

    def figure(self, pattern: str) -> float | None:
        return parse_number(found[1]) if (found := self.take(pattern)) else None

    def measure(self, pattern: str, unit: str) -> float | None:
        return converted(parse_number(found[1]), found[2], unit) if (found := self.take(pattern)) else None


def understand(text: str) -> Wording:
    """The ValueError names the words that are not understood."""
    words, said = _Words(text), Wording()
    said.from_sternway = bool(words.take(r"from (?:going |full )?astern|from sternway"))
    said.kind = next((kind for kind, pattern in _KIND_WORDS.items() if words.take(pattern)), "")
    if not said.kind:
        guess = closest(words.left, KINDS)
        raise ValueError(f"'{text}' is not known. " + (f"Did you mean '{guess}'?" if guess else _choice()))
    _take_conditions(words, said)
    if said.kind == "zigzag" and (angles := words.take(rf"{_FIGURE}{_DEGREES} ?[/-] ?{_FIGURE}{_DEGREES}")):
        said.rudder_deg, said.heading_deg = parse_number(angles[1]), abs(parse_number(angles[2]))
    elif said.kind in ("turn", "zigzag"):
        said.rudder_deg = words.figure(rf"{_FIGURE}{_DEGREES}")
        said.hard_over = said.kind == "turn" and bool(words.take(r"hard(?: over)?|full (?:rudder|helm)"))
    if said.kind not in ("stop", "coast") and (side := words.take("|".join(sorted(SIDES, key=len, reverse=True)))):
        said.sides = SIDES[side[0]]
    if unknown := [word for word in words.left.split() if word not in _PLAIN_WORDS]:
        raise ValueError(
            f"'{' '.join(unknown)}' in '{text}' is not understood. Write it like 'port turn 35° at 12 kn', "
            "'zigzag 20/10' or 'coasting to 5 kn', and put remarks in a column of their own."
        )
    return said


def _choice() -> str:
    return f"Choose from: {', '.join(KINDS)}."


def _take_conditions(words: _Words, said: Wording) -> None:
    if said.kind == "coast":
        if both := words.take(rf"from {_FIGURE} to {_KNOTS}"):
            words.left += f" from {both[1]} {both[3]} to {both[2]} {both[3]}"
        said.to_kn = words.measure(rf"(?:down )?to {_KNOTS}", "kn")
    said.speed_kn = words.measure(_KNOTS, "kn")
    if said.speed_kn is None and words.take(r"(?:at|from) rest"):
        said.speed_kn = 0.0
    if mark := words.take(r"(?:dead slow|slow|half|full) ahead|(?:full sea|sea|service|full) speed"):
        said.telegraph = mark[0]
    said.depth_ratio = words.figure(rf"(?:h/[td]|depth ratio) ?=? ?{_FIGURE}")
    if said.depth_ratio is None:
        said.depth_ratio = words.figure(rf"(?:depth )?{_FIGURE} ?(?:t|draughts|drafts)")
    said.depth_m = words.measure(rf"(?:depth |in ){_FIGURE} ?(m|metres|meters|ft|feet|fathoms)", "m")
    said.deep, said.shallow = bool(words.take(r"deep|open sea")), bool(words.take("shallow"))
