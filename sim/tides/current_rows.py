"""A flow model's rows as arrays, read many at a time."""

import itertools
import re
from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sim.base.errors import InputError
from sim.base.kernel import Floats
from sim.files.measures import convert_unit, parse_measure
from sim.files.numbers import decimal_mark, parse_number, parse_position
from sim.geo.projection import Projection
from sim.tides.sheet import PublishedTable, has_word, length_unit, speed_unit, vocabulary, words_of
from sim.tides.time_columns import TIME_WORDS, TimeColumns
from sim.tides.timeline import WrittenTime

# JOINED A flow model's places, in the harbour's metres.

_FURTHEST_LAT = 89.0
_STEP_NORTH = 1e-4  # degrees, to find which way the grid lies


class CrsError(InputError):
    """It is the scenario's crs that needs mending."""


def places_in_metres(
    sheet: PublishedTable, columns: dict[str, int], places: Floats, lines: Floats, crs: str, projection: Projection
) -> tuple[Floats, Floats]:
    """From rows of lat and lon, or y and x. Also the true bearing of the grid's north at each, in radians."""
    turns = np.zeros(len(places))
    if "lat" in columns:
        for index in np.flatnonzero((np.abs(places) > (_FURTHEST_LAT, 360)).any(axis=1))[:1]:
            lat, lon = places[index]
            raise sheet.error(
                lines[index], f"{lat:.10g}, {lon:.10g} is no latitude and longitude. Are they the other way round?"
            )
        return projection.to_metres(*places.T), turns
    titles = [sheet.titles[columns[role]] for role in ("y", "x")]
    if crs:
        lat, lon, turns = _grid_to_degrees(sheet, places, crs, length_unit(titles[0]))
        return projection.to_metres(lat, lon), turns
    if "north" not in words_of(titles[0]):
        raise sheet.error(
            sheet.line,
            f"'{titles[1]}' and '{titles[0]}' are on a grid that is not named. Give it beside the table's name, as in "
            'crs = "EPSG:32632"; or, if they are from the harbour\'s origin, call them east_m and north_m.',
        )
    return places * [convert_unit(1.0, length_unit(title) or "m", "m") for title in titles], turns


def _grid_to_degrees(sheet: PublishedTable, places: Floats, crs: str, unit: str) -> tuple[Floats, Floats, Floats]:
    try:
        import pyproj
    except ImportError:
        raise CrsError('needs pyproj. Run pip install "deadslow[charts]", or give the table lat and lon.') from None
    try:
        system = pyproj.CRS.from_user_input(crs).to_2d()
        # A ballpark conversion would leave out the shift of datum in silence.
        transformer = pyproj.Transformer.from_crs(system, "OGC:CRS84", always_xy=True, allow_ballpark=False)
    except (pyproj.exceptions.ProjError, UnicodeError):
        raise CrsError(
            f"'{crs[:80]}' is not a coordinate system with a known conversion to WGS 84. Write it as \"EPSG:32632\"."
        ) from None
    if system.is_projected and unit:
        own = system.axis_info[0].unit_conversion_factor
        ratio = convert_unit(1.0, unit, "m") / own
        places = places if abs(ratio - 1) < 1e-4 else places * ratio  # a survey foot is called a foot
    lon, lat = (np.array(own) for own in transformer.transform(places[:, 1].tolist(), places[:, 0].tolist()))
    if not (np.isfinite(lon).all() and (np.abs(lat) <= _FURTHEST_LAT).all()):
        raise CrsError(f"some places in {sheet.path.name} lie outside {system.name}. Name the table's own system.")
    if not system.is_projected:
        return lat, lon, np.zeros(len(lat))
    x, y = transformer.transform(lon.tolist(), (lat + _STEP_NORTH).tolist(), direction="INVERSE")
    return lat, lon, -np.arctan2(x - places[:, 1], y - places[:, 0])


# JOINED Which of a flow model's columns are its places and its currents.

_EAST, _NORTH = vocabulary("east eastward eastwards e ue ve"), vocabulary("north northward northwards n un vn")
_ROLE_WORDS = {
    "lat": vocabulary("lat latitude latc"),
    "lon": vocabulary("lon long lng longitude lonc"),
    "direction": vocabulary("direction dir set to toward towards heading bearing richtung"),
    "u": vocabulary("u ua uo ubar ucx ux vx uvel ucur utotal"),
    "v": vocabulary("v va vo vbar ucy uy vy vvel vcur vtotal"),
    "speed": vocabulary("speed spd rate drift magnitude mag geschwindigkeit"),
    "y": vocabulary("y northing north"),
    "x": vocabulary("x easting east"),
}
_VELOCITY_WORDS = (
    vocabulary("velocity vel current flow speed eastward northward ue ve un vn") | _ROLE_WORDS["u"] | _ROLE_WORDS["v"]
)
_NOT_THE_CURRENT = vocabulary("wind wave waves stokes vertical upward w error std index")
KNOWN_WORDS = TIME_WORDS.union(_VELOCITY_WORDS, *_ROLE_WORDS.values())
_PLACE_ROLES, _CURRENT_ROLES = (("lat", "lon"), ("y", "x")), (("u", "v"), ("speed", "direction"))


def find_current_columns(sheet: PublishedTable, taken: set[int]) -> dict[str, int]:
    """One pair for the current, and one for the place unless the table has none."""
    found: dict[str, list[int]] = {}
    for column, title in enumerate(sheet.titles):
        if column not in taken and (role := _role_of(title)):
            found.setdefault(role, []).append(column)
    current = next((pair for pair in _CURRENT_ROLES if set(pair) <= found.keys()), None)
    if not current:
        raise sheet.error(
            sheet.line, "the header has no columns for the current. Give u_ms and v_ms, or speed_kn and direction_deg."
        )
    place = next((pair for pair in _PLACE_ROLES if set(pair) <= found.keys()), ())
    if not place and any(role in found for pair in _PLACE_ROLES for role in pair):
        raise sheet.error(sheet.line, "the header has half a position. Give lat and lon, or north_m and east_m.")
    for role in (*place, *current):
        if len(found[role]) > 1:
            both = " and ".join(map(sheet.name_of, found[role][:2]))
            raise sheet.error(sheet.line, f"there are two columns for {role}, {both}. Keep one.")
    return {role: found[role][0] for role in (*place, *current)}


def is_by_compass(title: str) -> bool:
    """Whether a component is said to be to the east or the north, and so not along a grid's axis."""
    return has_word(title, _EAST | _NORTH)


def _role_of(title: str) -> str:
    if has_word(title, _NOT_THE_CURRENT):
        return ""
    for role in ("lat", "lon"):
        if has_word(title, _ROLE_WORDS[role]):
            return role
    is_moving, unit = has_word(title, _VELOCITY_WORDS), speed_unit(title)
    if not unit and has_word(title, _ROLE_WORDS["direction"] | {"from"}):
        return "direction"
    if is_moving or unit:
        for role, words in (
            ("u", _EAST | {"x"}),
            ("v", _NORTH | {"y"}),
            ("u", _ROLE_WORDS["u"]),
            ("v", _ROLE_WORDS["v"]),
        ):
            if has_word(title, words):
                return role
        return "speed"
    return next((role for role in ("speed", "y", "x") if has_word(title, _ROLE_WORDS[role])), "")


_BATCH_ROWS = 2000  # rows
_BLANKS = ("", "nan", "na", "n/a", "#n/a", "null", "none", "dry", "land", "masked")
_PYTHON_ONLY = re.compile(r"_|inf", re.IGNORECASE)  # which Python takes in a number, and no table means as one


class CurrentRows(NamedTuple):
    lines: NDArray[np.int_]
    moments: NDArray[np.int_]  # for each, its place in `written`
    written: list[WrittenTime]  # every time, where it is first met
    values: dict[str, Floats]  # NaN where the cell is blank


def read_current_rows(sheet: PublishedTable, when: TimeColumns | None, columns: dict[str, int]) -> CurrentRows:
    marks = {decimal_mark(row[column]) for row in sheet.sample for column in columns.values()} - {None}
    mark, rows = marks.pop() if len(marks) == 1 else None, sheet.rows()
    time_of = itemgetter(*when.date, *when.clock) if when else lambda _: ""
    known: dict[object, int] = {}
    lines, moments, written, values = [], [], [], {role: list[Floats]() for role in columns}
    while batch := list(itertools.islice(rows, _BATCH_ROWS)):
        numbers, cells = zip(*batch, strict=True)
        times = list(map(time_of, cells))
        for time in [time for time in dict.fromkeys(times) if time not in known]:
            known[time], first = len(known), times.index(time)
            written.append(WrittenTime(numbers[first], *(when.written(cells[first]) if when else ("", ""))))
        lines.append(np.array(numbers))
        moments.append(np.array(list(map(known.__getitem__, times))))
        for role, column in columns.items():
            texts = list(map(itemgetter(column), cells))
            values[role].append(_parse_column(sheet, role, column, numbers, texts, mark))
    if not lines:
        raise sheet.error(sheet.line, "no rows follow the header. Add them.")
    joined = {role: np.concatenate(parts) for role, parts in values.items()}
    return CurrentRows(np.concatenate(lines), np.concatenate(moments), written, joined)


def _parse_column(
    sheet: PublishedTable, role: str, column: int, lines: Sequence[int], texts: list[str], mark: str | None
) -> Floats:
    whole = "\0".join(texts)
    if not _PYTHON_ONLY.search(whole) and not (mark == "," and "." in whole):
        plain = whole.replace(",", ".").split("\0") if mark == "," else texts
        try:
            return np.array([float(text) if text else np.nan for text in plain])
        except ValueError:
            pass
    figures: dict[str, float] = {}
    for line, text in zip(lines, texts, strict=True):
        if text not in figures:
            try:
                figures[text] = _parse_cell(text, role, mark)
            except ValueError as error:
                raise sheet.error(line, f"{sheet.name_of(column)}: {error}") from None
    return np.array([figures[text] for text in texts])


def _parse_cell(text: str, role: str, mark: str | None) -> float:
    if text.lower().strip("-–—*_ \u00a0") in _BLANKS:
        return np.nan
    try:
        return parse_number(text.rstrip("°"), mark)
    except ValueError:
        if role in ("lat", "lon"):
            return parse_position(text, role)
        if role == "direction":
            return parse_measure(text, "deg", mark=mark)
        raise
