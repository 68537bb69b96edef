"""This module reads a flow model's table: which column is which, its rows as arrays, and its places in metres.

A column's role is one of lat, lon, y, x, u, v, speed and direction.
"""

import itertools
import re
from collections.abc import Sequence
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sim.base.errors import InputError
from sim.base.kernel import Floats
from sim.files.cells import is_blank
from sim.files.measures import convert_unit, parse_measure
from sim.files.numbers import common_decimal_mark, parse_number, parse_position
from sim.files.published_table import PublishedTable, has_word, length_unit, speed_unit, vocabulary, words_of
from sim.geo.coordinate_systems import UnusableCrsError, load_coordinate_system
from sim.geo.projection import Projection
from sim.tides.timeline import WrittenTime
from sim.tides.timestamps import TIME_WORDS, TimeColumns

_FURTHEST_LAT = 89.0
_STEP_NORTH = 1e-4  # degrees, to find which way the grid lies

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
_COMPONENT_WORDS = (("u", _EAST | {"x"}), ("v", _NORTH | {"y"}), ("u", _ROLE_WORDS["u"]), ("v", _ROLE_WORDS["v"]))
_NOT_THE_CURRENT = vocabulary("wind wave waves stokes vertical upward w error std index")
KNOWN_WORDS = TIME_WORDS.union(_VELOCITY_WORDS, *_ROLE_WORDS.values())
_PLACE_ROLES, _CURRENT_ROLES = (("lat", "lon"), ("y", "x")), (("u", "v"), ("speed", "direction"))

_BATCH_ROWS = 2000
_DRY_WORDS = ("dry", "land", "masked")
_PYTHON_ONLY = re.compile(r"_|inf", re.IGNORECASE)  # which Python takes in a number, and no table means as one


class CrsError(InputError):
    """This error is the fault of the scenario's crs, and not of the table."""


class CurrentRows(NamedTuple):
    """These are a flow model's rows, with an array for each role."""

    columns: dict[str, int]  # of the table, for each role
    lines: NDArray[np.int_]
    moments: NDArray[np.int_]  # for each row, the index of its time in `written`
    written: list[WrittenTime]  # every time, where it is first met
    values: dict[str, Floats]  # NaN where the cell is blank

    def select(self, is_wanted: NDArray[np.bool_]) -> "CurrentRows":
        values = {role: column[is_wanted] for role, column in self.values.items()}
        return self._replace(lines=self.lines[is_wanted], moments=self.moments[is_wanted], values=values)


def read_current_rows(table: PublishedTable, when: TimeColumns | None) -> CurrentRows:
    """Return the table's rows as arrays. They are read in batches, for speed."""
    time_columns = {*when.date, *when.clock} if when else set()
    columns = _find_columns(table, time_columns)
    mark, rows = common_decimal_mark(row[column] for row in table.sample for column in columns.values()), table.rows()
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
            values[role].append(_parse_column(table, role, column, numbers, texts, mark))
    if not lines:
        raise table.header_error("no rows follow the header. Add them.")
    table.remark_on_unread(time_columns | set(columns.values()))
    joined = {role: np.concatenate(parts) for role, parts in values.items()}
    return CurrentRows(columns, np.concatenate(lines), np.concatenate(moments), written, joined)


def _find_columns(table: PublishedTable, taken: set[int]) -> dict[str, int]:
    """Return the column for each role: two for the current, and two for the place if there is one."""
    found: dict[str, list[int]] = {}
    for column, title in enumerate(table.titles):
        if column not in taken and (role := _role_of(title)):
            found.setdefault(role, []).append(column)
    current = next((pair for pair in _CURRENT_ROLES if set(pair) <= found.keys()), None)
    if not current:
        raise table.header_error(
            "the header has no columns for the current. Give u_ms and v_ms, or speed_kn and direction_deg."
        )
    place = next((pair for pair in _PLACE_ROLES if set(pair) <= found.keys()), ())
    if not place and any(role in found for pair in _PLACE_ROLES for role in pair):
        raise table.header_error("the header has half a position. Give lat and lon, or north_m and east_m.")
    for role in (*place, *current):
        if len(found[role]) > 1:
            both = " and ".join(map(table.name_of, found[role][:2]))
            raise table.header_error(f"there are two columns for {role}, {both}. Keep one.")
    return {role: found[role][0] for role in (*place, *current)}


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
        return next((role for role, words in _COMPONENT_WORDS if has_word(title, words)), "speed")
    return next((role for role in ("speed", "y", "x") if has_word(title, _ROLE_WORDS[role])), "")


def is_by_compass(title: str) -> bool:
    """Tell whether a component is said to be to the east or the north, and so not along a grid's axis."""
    return has_word(title, _EAST | _NORTH)


def _parse_column(
    table: PublishedTable, role: str, column: int, lines: Sequence[int], texts: list[str], mark: str | None
) -> Floats:
    """Parse a batch of one column's cells: with `float` if they are all plain, and otherwise one by one."""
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
                raise table.error(line, f"{table.name_of(column)}: {error}") from None
    return np.array([figures[text] for text in texts])


def _parse_cell(text: str, role: str, mark: str | None) -> float:
    if is_blank(text, _DRY_WORDS):
        return np.nan
    try:
        return parse_number(text.rstrip("°"), mark)
    except ValueError:
        if role in ("lat", "lon"):
            return parse_position(text, role)
        if role == "direction":
            return parse_measure(text, "deg", mark=mark)
        raise


def places_in_metres(
    table: PublishedTable, columns: dict[str, int], places: Floats, lines: Any, crs: str, projection: Projection
) -> tuple[Floats, Floats]:
    """Return rows of lat and lon, or of y and x, in the harbour's metres.

    Also return the true bearing of the grid's north at each place, in radians.
    """
    turns = np.zeros(len(places))
    if "lat" in columns:
        if (is_impossible := (np.abs(places) > (_FURTHEST_LAT, 360)).any(axis=1)).any():
            index = is_impossible.argmax()
            lat, lon = places[index]
            raise table.error(
                lines[index], f"{lat:.10g}, {lon:.10g} is no latitude and longitude. Are they the other way round?"
            )
        return projection.to_metres(*places.T), turns
    titles = [table.titles[columns[role]] for role in ("y", "x")]
    if crs:
        lat, lon, turns = _grid_to_degrees(table, places, crs, length_unit(titles[0]))
        return projection.to_metres(lat, lon), turns
    if "north" not in words_of(titles[0]):
        raise table.header_error(
            f"'{titles[1]}' and '{titles[0]}' are on a grid that is not named. Give it beside the table's name, as in "
            'crs = "EPSG:32632"; or, if they are from the harbour\'s origin, call them east_m and north_m.',
        )
    return places * [convert_unit(1.0, length_unit(title) or "m", "m") for title in titles], turns


def _grid_to_degrees(table: PublishedTable, places: Floats, crs: str, unit: str) -> tuple[Floats, Floats, Floats]:
    """Return the latitudes, the longitudes and the bearings of the grid's north, for rows of y and x."""
    try:
        system = load_coordinate_system(crs)
    except ImportError:
        raise CrsError('needs pyproj. Run pip install "deadslow[charts]", or give the table lat and lon.') from None
    except UnusableCrsError:
        raise CrsError(
            f"'{crs[:80]}' is not a coordinate system with a known conversion to WGS 84. Write it as \"EPSG:32632\"."
        ) from None
    grid = system.crs.to_2d()
    if grid.is_projected and unit:
        ratio = convert_unit(1.0, unit, "m") / grid.axis_info[0].unit_conversion_factor
        places = places if abs(ratio - 1) < 1e-4 else places * ratio  # a survey foot is called a foot
    lon, lat = system.transform(places[:, ::-1]).T.copy()
    if not (np.isfinite(lon).all() and (np.abs(lat) <= _FURTHEST_LAT).all()):
        raise CrsError(f"some places in {table.path.name} lie outside {grid.name}. Name the table's own system.")
    if not grid.is_projected:
        return lat, lon, np.zeros(len(lat))
    x, y = system.transform(np.column_stack([lon, lat + _STEP_NORTH]), "INVERSE").T
    return lat, lon, -np.arctan2(x - places[:, 1], y - places[:, 0])
