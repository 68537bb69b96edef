"""This module describes one file of a survey, and settles the sign and unit of its figures.

A wrong guess would put water where there is none, so a file that leaves them in doubt is refused.
"""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from sim.base.errors import InputError
from sim.base.kernel import Floats
from sim.files.measures import can_convert, convert_unit
from sim.geo.coordinate_systems import LonLatBox
from sim.geo.grid import Raster, SquareMesh
from sim.geo.projection import Projection
from sim.harbour.geojson.features import WIDEST

FINEST_CELL = 2.0  # metres, as the harbour's own grid


DepthSense = Literal["depths", "heights"]

HIGHEST, DEEPEST = -50.0, 12_000.0  # metres, as a harbour file has them
_FEW = 0.05  # the share of a survey that may dry without putting its sign in doubt
_MOST_DRYING = 5.0  # metres; a survey of the foreshore alone could be negative depths down to this
_UNIT_NAMES = {1.0: "metres", 0.3048: "feet", 1.8288: "fathoms", 0.01: "centimetres", 0.001: "millimetres"}
_DEPTH_WORDS = re.compile(r"depth|sounding|tiefe|profond|profund|diepte|dybde|djup")
_HEIGHT_WORDS = re.compile(r"elev|height|altitude|level|h(ö|oe?)he|hoogte")
_SAY_WHICH = "Give --soundings-are depths if they are positive downward, or --soundings-are heights if upward."


class HarbourLocation(NamedTuple):
    """This says where the harbour is. It is empty for a survey that is imported alone."""

    box: LonLatBox | None = None
    projection: Projection | None = None


class SurveyOptions(NamedTuple):
    """These are what the user says of the survey on the command line."""

    crs: str = ""
    unit: str = ""
    sense: DepthSense | None = None
    datum_m: float | None = None  # how far chart datum lies below the survey's zero


class SurveyFile(NamedTuple):
    """This is one file of a survey, read and ready to be laid on the harbour's grid."""

    projection: Projection
    bounds: Floats  # south, west, north and east in metres
    spacing: float  # from one sounding to the next
    shoalest: Callable[[SquareMesh, tuple[int, int]], Raster]  # the least depth in each cell, or NaN
    reading: str  # how it was read, for the user
    remarks: list[str]


class DepthConvention(NamedTuple):
    """A convention says how a file's figures become metres below chart datum."""

    sense: DepthSense
    metres: float  # to one of its units
    datum_m: float
    words: str

    def depths(self, values: Raster) -> Raster:
        sign = 1.0 if self.sense == "depths" else -1.0
        return np.maximum(values * np.float32(sign * self.metres) - np.float32(self.datum_m), np.float32(HIGHEST))


class ValueSummary(NamedTuple):
    """A summary holds enough of a file's values to tell their sign by."""

    positive: int = 0
    negative: int = 0
    low: float = np.inf
    high: float = -np.inf

    def including(self, values: Raster) -> "ValueSummary":
        low, high = float(values.min(initial=self.low)), float(values.max(initial=self.high))
        return ValueSummary(self.positive + int((values > 0).sum()), self.negative + int((values < 0).sum()), low, high)


class FileLabels(NamedTuple):
    """These are what the file itself says of its figures."""

    sense: DepthSense | None = None
    unit: str = ""
    grid_unit: str = ""  # of its eastings and northings
    is_raster: bool = False


def check_reach(path: Path, bounds: Floats) -> None:
    """Refuse positions, in metres from the origin, that are too far away for one harbour."""
    if np.isnan(bounds).any() or np.abs(bounds).max() > 0.9 * WIDEST:
        raise InputError(
            f"{path}: reaches more than {0.9 * WIDEST / 1000:g} km, too far for one harbour. Give a --box, or take "
            "out any stray position."
        )


def sense_named(title: str) -> DepthSense | None:
    """Return whether a title speaks of depths or of heights, or None."""
    if _DEPTH_WORDS.search(title.lower()):
        return "depths"
    return "heights" if _HEIGHT_WORDS.search(title.lower()) else None


def metres_in(unit: str) -> float | None:
    """Return the metres in a unit, or None. A survey foot counts as a foot: no depth shows 2 parts in a million."""
    plain = "ft" if re.search(r"f(oo|ee)t|\bftus\b|\bus.?ft\b", unit.lower()) else unit
    return convert_unit(1.0, plain, "m") if can_convert(plain, "m") else None


def unit_name(metres: float) -> str:
    return _UNIT_NAMES.get(round(metres, 6), f"units of {metres:g} m")


def find_convention(path: Path, options: SurveyOptions, labels: FileLabels, summary: ValueSummary) -> DepthConvention:
    """Return a file's convention, from the user's options, its own labels and its values, in that order."""
    if not summary.positive + summary.negative:
        raise InputError(f"{path}: every sounding is zero. Export it again, with its depths as the third column.")
    metres, unit_reason = _find_unit(path, options, labels)
    sense, sense_reason = (options.sense, "as told") if options.sense else _find_sense(path, labels, summary, metres)
    deepest = (summary.high if sense == "depths" else -summary.low) * metres
    if deepest <= 0 and not options.sense:
        raise InputError(f"{path}: as {sense}, none of it is under water. {_SAY_WHICH}")
    if deepest > DEEPEST:
        raise InputError(
            f"{path}: goes down to {deepest:,.0f} m, deeper than any sea. Give its --soundings-unit, or take out the "
            "figures that stand for no data."
        )
    way = "depths, positive down" if sense == "depths" else "heights, positive up"
    datum = "from chart datum" if not options.datum_m else f"from {options.datum_m:g} m above chart datum"
    words = f"{way} ({sense_reason}), in {unit_name(metres)} ({unit_reason}), {datum}"
    return DepthConvention(sense, metres, options.datum_m or 0.0, words)


def _find_unit(path: Path, options: SurveyOptions, labels: FileLabels) -> tuple[float, str]:
    """Return the metres in the file's unit, and the reason for the user."""
    by_option, by_file = metres_in(options.unit), metres_in(labels.unit)
    if by_option and by_file and by_option != by_file:
        raise InputError(
            f"{path}: says that it is in {unit_name(by_file)}, but --soundings-unit says {unit_name(by_option)}. "
            "Leave the option out, or mend the file."
        )
    if by_option:
        return by_option, "as told"
    if by_file:
        return by_file, "as it says"
    if labels.unit:
        raise InputError(f"{path}: its unit '{labels.unit[:40]}' is not known. Give --soundings-unit m or ft.")
    if (grid := metres_in(labels.grid_unit)) and grid != 1:
        return grid, "as its grid is; --soundings-unit says otherwise"
    return 1.0, "assumed; --soundings-unit says otherwise"


def _find_sense(path: Path, labels: FileLabels, summary: ValueSummary, metres: float) -> tuple[DepthSense, str]:
    """Return whether the file holds depths or heights, and the reason for the user."""
    share_positive = summary.positive / (summary.positive + summary.negative)
    if labels.sense == "heights" or (labels.sense == "depths" and share_positive >= 0.5):
        return labels.sense, "as it says"
    if labels.sense == "depths":
        if not summary.positive and summary.low * metres < -_MOST_DRYING:
            return "heights", "called depths, but all negative"
    elif share_positive <= _FEW or (labels.is_raster and share_positive <= 0.5):  # a raster of heights takes in land
        return "heights", "all negative" if not summary.positive else "mostly negative"
    elif not summary.negative:
        return "depths", "all positive"
    elif share_positive >= 1 - _FEW and summary.low * metres >= -_MOST_DRYING and not labels.is_raster:
        return "depths", "mostly positive"
    raise InputError(
        f"{path}: its sign is in doubt: it runs from {summary.low:g} to {summary.high:g}, and {share_positive:.0%} is "
        f"positive. {_SAY_WHICH}"
    )
