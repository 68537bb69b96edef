"""This module turns a flow model's table into the field of currents that a run keeps. A frame is one of its times."""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sim.base.errors import InputError
from sim.base.kernel import Floats
from sim.base.remarks import remark
from sim.base.units import KNOT
from sim.files.measures import convert_unit
from sim.files.published_table import PublishedTable, speed_unit, words_of
from sim.geo.projection import Projection
from sim.setting import Currents, NorthEast
from sim.tides.current_rows import KNOWN_WORDS, CurrentRows, is_by_compass, places_in_metres, read_current_rows
from sim.tides.packing import ModelCurrents, pack_currents
from sim.tides.regridding import CurrentGrid, NoAreaError, regrid
from sim.tides.timeline import PackedTable, Timeline, read_timeline
from sim.tides.timestamps import TimeColumns, find_time_columns, timestamp_in

LARGEST_MB = 300
_FASTEST = 20 * KNOT  # the fiercest tidal races run at less
_LEAST_NO_DATA, _OTHER_NO_DATA = 998.0, (-99.0, -99.9, -99.99)
_FURTHEST = 100_000.0  # metres from the start, at which a model must be meant for somewhere else
_MOST_FRAMES, _MOST_SAMPLES = 20_000, 20_000_000
_ODD_STEP = 3.0  # times the usual


def read_current_table(
    path: Path, keys: Currents, start_time: str, run_s: float, projection: Projection, start: NorthEast
) -> PackedTable:
    """Read a flow model's table, and return the packed field for a run that begins at `start`."""
    table = PublishedTable(path, LARGEST_MB, KNOWN_WORDS, "time,lat,lon,u_ms,v_ms", timestamp_in)
    when = next(iter(find_time_columns(table)), None)
    rows = read_current_rows(table, when)
    timeline, times, frames = _frames_of_run(table, when, rows, keys, start_time, run_s)
    rows, frames = rows.select(frames >= 0), frames[frames >= 0]
    places, turns, points = _distinct_places(table, rows, keys.crs, projection, start)
    currents = _complex_currents(table, rows, keys, turns[points])
    if len(times) > _MOST_FRAMES or len(times) * len(places) > _MOST_SAMPLES:
        raise InputError(
            f"{path}: has {len(places):,} places at {len(times):,} times in the run, which is too many. "
            "Give the same places at every time, and only those around the port."
        )
    rates = _by_time_and_place(table, (len(times), len(places)), frames, points, currents, rows.lines)
    try:
        grid = regrid(places, rates, start)
    except NoAreaError:
        raise InputError(f"{path}: its places all lie on one line. Give places that span an area.") from None
    _remark_on_area(path, places, grid, start)
    field = ModelCurrents(times, grid.norths, grid.easts, grid.rates, grid.cover)  # type: ignore[arg-type]
    return PackedTable(pack_currents(field), timeline)


def _frames_of_run(
    table: PublishedTable, when: TimeColumns | None, rows: CurrentRows, keys: Currents, start_time: str, run_s: float
) -> tuple[Timeline | None, Floats, Any]:
    """Return the timeline, the times that the run needs, and each row's frame (negative if not needed)."""
    if not when or len(rows.written) == 1:
        if when:
            remark(f"{table.path}: has only one time, so its currents are taken as steady.")
        return None, np.zeros(1), rows.moments
    for row in rows.written:
        if not row.clock or (when.date and not row.date):
            raise table.error(row.line, "has no date or no time. Give them on every row.")
    timeline = read_timeline(table, when.clock[0], rows.written, keys, start_time)
    times, firsts, frames = np.unique(timeline.times, return_index=True, return_inverse=True)
    lines = [rows.written[index].line for index in firsts]
    timeline.check_covers(table, (times[0], lines[0]), (times[-1], lines[-1]), run_s)
    first, last = int(np.searchsorted(times, 0, "right")) - 1, int(np.searchsorted(times, run_s))
    steps = np.diff(times)
    if (is_gap := steps[first:last] > _ODD_STEP * np.median(steps)).any():
        index = first + is_gap.argmax()
        before, after = map(timeline.format_time, times[index : index + 2])
        remark(
            f"{table.path}, line {lines[index + 1]}: it has no currents between {before} and {after}, "
            "so they change evenly from one to the other."
        )
    return timeline, times[first : last + 1], np.where(frames > last, -1, frames - first)[rows.moments]


def _distinct_places(
    table: PublishedTable, rows: CurrentRows, crs: str, projection: Projection, start: NorthEast
) -> tuple[Floats, Floats, Any]:
    """Return the distinct places, the turn of the model's grid at each, and each row's index in them."""
    columns, lines, values = rows.columns, rows.lines, rows.values
    if not columns.keys() & {"lat", "y"}:
        return np.array([start]), np.zeros(1), np.zeros(len(lines), int)
    written = values["lat"] + 1j * values["lon"] if "lat" in columns else values["y"] + 1j * values["x"]
    if (is_missing := ~np.isfinite(written)).any():
        raise table.error(lines[is_missing][0], "has no position. Give one, or delete the row.")
    distinct, firsts, points = np.unique(written, return_index=True, return_inverse=True)
    pairs = np.column_stack([distinct.real, distinct.imag])
    places, turns = places_in_metres(table, columns, pairs, lines[firsts], crs, projection)
    away = np.hypot(*(places - start).T).min()
    if away > _FURTHEST:
        lat, lon = projection.to_degrees(*start)
        raise InputError(
            f"{table.path}: its nearest place is {away / 1000:,.0f} km from her start at {lat:.3f}, {lon:.3f}. "
            "Check which column is which, and the crs; in open water, give her start a lat and lon."
        )
    return places, turns, points


def _complex_currents(table: PublishedTable, rows: CurrentRows, keys: Currents, turns: Floats) -> Any:
    """Return each row's current as north + east * 1j, in metres a second. A dry cell has none."""
    columns, lines = rows.columns, rows.lines
    roles = ("u", "v") if "u" in columns else ("speed", "direction")
    first, second = (rows.values[role] for role in roles)
    is_dry = np.isin(first, _OTHER_NO_DATA)
    if "u" in columns:  # -99 alone could be a component in cm/s
        is_dry &= first == second
    for values in (first, second):
        is_dry |= np.isnan(values) | (np.abs(values) >= _LEAST_NO_DATA)
    if is_dry.all():
        raise InputError(f"{table.path}: every cell is blank or dry during the run. Is it the right file?")
    first, second = np.where(is_dry, 0.0, first), np.where(is_dry, 0.0, second)
    sizes = _unit_sizes(table, [columns[role] for role in roles if role != "direction"], keys)
    currents: NDArray[np.inexact]
    if "u" in columns:
        currents = second * sizes[1] + 1j * first * sizes[0]
        if turns.any() and not is_by_compass(table.titles[columns["u"]]):
            currents *= np.exp(1j * turns)
            remark(f"{table.path}: u and v are taken along the grid's x and y, and turned to true east and north.")
    else:
        words = words_of(table.titles[columns["direction"]])
        if (is_wrong := (first < 0) | (np.abs(second) > 360)).any():
            raise table.error(lines[is_wrong][0], "its speed is negative or its direction is over 360. Correct it.")
        currents = first * sizes[0] * np.exp(1j * (second if {"rad", "radians"} & set(words) else np.radians(second)))
        if "from" in words and not {"north", "true"} & set(words):
            currents *= -1
            remark(f"{table.path}: {table.name_of(columns['direction'])} is taken as where the current comes from.")
    if (is_too_fast := np.abs(currents) > _FASTEST).any():
        index = is_too_fast.argmax()
        problem = f"the current comes to {abs(currents[index]) / KNOT:.0f} kn. Check its unit; leave a dry cell blank."
        raise table.error(lines[index], problem)
    return currents


def _unit_sizes(table: PublishedTable, columns: list[int], keys: Currents) -> list[float]:
    """Return the size of each column's unit, in metres a second."""
    named = [speed_unit(table.titles[column]) for column in columns]
    usual = next(filter(None, named), keys.unit)
    if keys.unit and usual and convert_unit(1.0, usual, "ms") != convert_unit(1.0, keys.unit, "ms"):
        raise table.header_error(f'it is in {usual}, but the scenario says unit = "{keys.unit}". Remove that.')
    if not usual and len(columns) == 1:  # a speed is as often in knots as not
        raise table.header_error(
            f'{table.name_of(columns[0])} names no unit. Give unit = "kn" or "m/s" beside the table\'s name.',
        )
    if not usual:
        remark(f'{table.path}: u and v are taken to be in m/s, as they name no unit. If not, give unit = "kn", say.')
    return [convert_unit(1.0, unit or usual or "m/s", "ms") for unit in named]


def _by_time_and_place(
    table: PublishedTable, shape: tuple[int, int], frames: Any, points: Any, currents: Any, lines: Any
) -> Floats:
    """Return the currents as [time, place, north or east]. Refuse two that differ at one time and place."""
    rates, last_lines = np.zeros(shape, complex), np.zeros(shape, int)
    rates[frames, points], last_lines[frames, points] = currents, lines
    if (is_overwritten := rates[frames, points] != currents).any():
        index = is_overwritten.argmax()
        raise table.error(
            lines[index],
            f"has the same time and place as line {last_lines[frames[index], points[index]]}, but another current. "
            "Give each once: of a model with layers, the mean over her draught or the one nearest that.",
        )
    if absent := int((last_lines == 0).sum()):
        remark(f"{table.path}: {absent:,} times a place has no row, though it has at other times, and is taken as dry.")
    return np.stack([rates.real, rates.imag], axis=-1)


def _remark_on_area(path: Path, places: Floats, grid: CurrentGrid, start: NorthEast) -> None:
    if len(places) == 1:
        remark(f"{path}: gives the current at one place, and that is taken to run everywhere.")
        return
    row, column = np.abs(grid.norths - start[0]).argmin(), np.abs(grid.easts - start[1]).argmin()
    north, east = np.ptp(places, axis=0) / 1000
    remark(
        f"{path}: its model spans {north:.1f} km from south to north and {east:.1f} km from west to east"
        f"{'' if grid.cover[row, column] else ', and she starts outside it'}. "
        "Outside it only the harbour's and the weather's currents run."
    )
    if grid.coarsened_to:
        remark(
            f"{path}: is kept in cells of {grid.coarsened_to:.0f} m around her start, which is coarser than the model. "
            "A smaller area or a shorter run keeps more."
        )
