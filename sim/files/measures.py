"""This module reads and converts units as people write them: at the end of a key or a title, or after a number.

Throughout, `unit` is one that our own keys end in, such as the m of draught_m, and `written` is what the user wrote.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from sim.base.errors import closest_word, suggest
from sim.base.units import DEGREE, GRAVITY, KNOT, MILE
from sim.files.numbers import parse_number

_FOOT, _POUND = 0.3048, 0.45359237
_LENGTH = {
    "m metre metres meter meters": 1.0, "km": 1000.0, "cm": 0.01, "mm": 0.001, "um micron microns": 1e-6,
    "ft foot feet": _FOOT, "in inch inches": _FOOT / 12, "yd yds yard yards": 3 * _FOOT,
    "fm fms fath fathom fathoms": 6 * _FOOT, "cable cables cbl cb": MILE / 10,
    "nm nmi mile miles nauticalmile nauticalmiles": MILE,
}  # fmt: skip
_AREA = {"m2 sqm": 1.0, "ft2 sqft": _FOOT**2}
_VOLUME = {"m3 cbm cum": 1.0, "ft3 cuft": _FOOT**3}
_SPEED = {
    "ms mps": 1.0, "kn kt kts knot knots": KNOT, "kmh kph": 1 / 3.6, "mph": 5280 * _FOOT / 3600, "cms": 0.01,
    "fts fps": _FOOT,
}  # fmt: skip
_WEIGHT = {  # mariners give forces in tonnes, so a mass and its weight are one measure
    "t tonne tonnes ton tons mt tf": 1000.0, "kg kgf kp": 1.0, "lt longton longtons": 2240 * _POUND,
    "shortton shorttons": 2000 * _POUND, "lb lbs lbf": _POUND, "n newton newtons": 1 / GRAVITY,
    "kn kilonewtons": 1000 / GRAVITY,
}  # fmt: skip
_POWER = {"kw": 1.0, "mw": 1000.0, "w": 0.001, "hp bhp shp horsepower": 0.7457, "ps cv": 0.7355}
_TIME = {"s sec secs second seconds": 1.0, "min mins minute minutes": 60.0, "h hr hrs hour hours": 3600.0}
_ANGLE = {"deg degree degrees degt": 1.0, "rad": 1 / DEGREE}
_RATE = {"degs degsec": 1.0, "degmin": 1 / 60, "rads": 1 / DEGREE}
_RAINFALL = {"mmh mmhr": 1.0, "inh inhr": 25.4}
_SHAFT_SPEED = {"rpm rmin": 1.0, "rps": 60.0}
_TEMPERATURE = {"c degc celsius": 1.0, "f degf fahrenheit": 5 / 9}
_FREEZING_F = 32.0


def _size_by_spelling(measure: dict[str, float]) -> dict[str, float]:
    return {spelling: size for spellings, size in measure.items() for spelling in spellings.split()}


_CONVERSIONS = {  # for each of our own units, the size of every unit that converts to it
    unit: _size_by_spelling(measure)
    for units, measure in (
        ("mm_h", _RAINFALL),  # before the hours that it ends in
        ("deg_s deg_min", _RATE), ("m km um", _LENGTH), ("m2", _AREA), ("m3", _VOLUME), ("kn ms", _SPEED),
        ("t n kilonewtons", _WEIGHT), ("kw", _POWER), ("s h", _TIME), ("deg", _ANGLE), ("rpm", _SHAFT_SPEED),
        ("c", _TEMPERATURE), ("percent", {"percent pct": 1.0}),
    )
    for unit in units.split()
}  # fmt: skip
_DISPLAY_NAMES = {
    "ms": "m/s", "kmh": "km/h", "mmh": "mm/h", "inh": "in/h", "cms": "cm/s", "fts": "ft/s", "degs": "deg/s",
    "degmin": "deg/min", "rads": "rad/s",
}  # fmt: skip
_SYMBOL_SPELLINGS = str.maketrans(
    {"°": "deg", "º": "deg", "²": "2", "³": "3", "µ": "u", "μ": "u", "%": "percent", "'": "ft", "′": "ft", "’": "ft"}
    | dict.fromkeys('"″”', "in")
)
_FIGURE = r"[+\-−–]?(?:\d(?:[\d.,]|[\s'’](?=\d{3}))*|[.,]\d+)(?:[eE][+-]?\d+)?"
_AMOUNT = re.compile(rf"({_FIGURE})\s*([^\d\s.,+\-](?:[^\d]|(?<=[mt^])[23]$)*)")
_CLOCK = re.compile(r"(?:(\d+):)?(\d+):([0-5]\d(?:\.\d+)?)")
COMPASS_POINTS = ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")


class KeyParts(NamedTuple):
    stem: str
    unit: str  # empty if it names none


def split_key(key: str) -> KeyParts:
    """Split one of our own keys into its stem and its unit: draught_m is a draught in m."""
    for unit in _CONVERSIONS:
        if key == unit or key.endswith(f"_{unit}"):
            return KeyParts(key.removesuffix(unit).removesuffix("_"), unit)
    return KeyParts(key, "")


def normalise_unit(unit: str) -> str:
    """Return a unit in lower-case letters and digits only: m/s becomes ms, and m² becomes m2."""
    return re.sub(r"[\W_]+|\bper\b", "", unit.lower().translate(_SYMBOL_SPELLINGS).replace("_", " "))


def is_unit(written: str) -> bool:
    """Tell whether a word is a known unit of any kind."""
    return any(normalise_unit(written) in measure for measure in _CONVERSIONS.values())


def can_convert(written: str, unit: str) -> bool:
    """Tell whether a written unit can be converted to one of our own."""
    return normalise_unit(written) in _CONVERSIONS.get(unit, ())


def is_same_unit(written: str, unit: str) -> bool:
    """Tell whether a written unit is one of our own, in any spelling."""
    return (
        can_convert(written, unit)
        and _CONVERSIONS[unit][normalise_unit(written)] == _CONVERSIONS[unit][normalise_unit(unit)]
    )


def convert_unit(value: float, written: str, unit: str) -> float:
    """Convert a value from a written unit to one of our own. The ValueError says what is wrong."""
    if not can_convert(written, unit):
        known = {size: _DISPLAY_NAMES.get(name, name) for name, size in reversed(_CONVERSIONS.get(unit, {}).items())}
        mend = f"Write one of: {', '.join(reversed(known.values()))}." if known else "Write a plain figure."
        raise ValueError(f"'{written[:40]}' is no unit for this figure. {mend}")
    if is_same_unit(written, unit):
        return value
    if unit == "c":
        value -= _FREEZING_F
    return value * _CONVERSIONS[unit][normalise_unit(written)] / _CONVERSIONS[unit][normalise_unit(unit)]


def unit_suffix(written: str, stem: str, unit: str) -> str | None:
    """Return the unit that follows `stem` in a written key (the ft of draught_ft), if it converts to `unit`."""
    ending = written.removeprefix(f"{stem}_")
    if stem and ending != written and can_convert(ending.removeprefix("in_"), unit):
        return ending.removeprefix("in_")
    return None


def suggest_key(written: str, keys: Iterable[str]) -> str:
    """Return advice on an unknown key. It keeps the written unit, or the figure would silently change."""
    keys = list(keys)
    stem, _, ending = written.rpartition("_")
    for known in map(split_key, keys):
        if known.unit and known.stem == written:
            return f"Name its unit, as in '{known.stem}_{known.unit}'."
        if known.unit and known.stem == stem:
            return f"'{ending}' is no unit for it. Give it as '{known.stem}_{known.unit}', converted to that unit."
    if not (stem and is_unit(ending)):
        return suggest(written, keys)
    stems = [known.stem for known in map(split_key, keys) if can_convert(ending, known.unit)]
    if meant := closest_word(stem, stems):
        return f"Did you mean '{meant}_{ending}'?"
    if meant := closest_word(written, [key for key in keys if not split_key(key).unit], 0.8):
        return f"Did you mean '{meant}'?"
    return f"Choose from: {', '.join(keys)}."


def amounts_in(text: str, mark: str | None = None) -> list[tuple[float, str]]:
    """Return each figure with its unit, as in 36 ft 6 in. The list is empty if the text holds anything else."""
    text = text.strip()
    parts = list(_AMOUNT.finditer(text)) if len(text) < 100 else []
    if "".join(part[0] for part in parts) != text:
        return []
    return [(parse_number(part[1], mark), part[2].strip()) for part in parts]


def parse_measure(text: str, unit: str, written: str = "", mark: str | None = None) -> float:
    """Return a figure in our `unit`. If the text names no unit, it is in `written`, or else in ours."""
    text = text.strip()
    if unit == "deg" and text.upper() in COMPASS_POINTS:
        return 360 / len(COMPASS_POINTS) * COMPASS_POINTS.index(text.upper())
    if unit == "s" and (clock := _CLOCK.fullmatch(text)) and is_same_unit(written or unit, unit):
        return 3600 * float(clock[1] or 0) + 60 * float(clock[2]) + float(clock[3])
    try:
        value = parse_number(text, mark)
    except ValueError:
        if not (amounts := amounts_in(text, mark)) or not unit:
            raise
        if len(amounts) == 1:
            return 0.0 + convert_unit(*amounts[0], unit)  # adding 0.0 turns -0.0 into 0.0
        total = sum(convert_unit(abs(figure), its_unit, unit) for figure, its_unit in amounts)
        return -total if text[0] in "-−–" else total
    return convert_unit(value, written, unit) if written else value
