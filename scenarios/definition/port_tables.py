"""This module reads the tide table and the flow model's table that a scenario names."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from scenarios.definition.schema import ScenarioSpec
from sim.base.errors import InputError
from sim.base.remarks import remark
from sim.files.document import Catalogue, Document
from sim.harbour.model import Harbour
from sim.setting import Currents, Tide, start_position, with_packed_tables
from sim.tides.current_rows import CrsError
from sim.tides.current_table import read_current_table
from sim.tides.tide_table import read_tide_table
from sim.tides.timeline import PackedTable, StartTimeError, parse_start_time

SUFFIXES = (".csv", ".txt", ".tsv", ".xlsx")
COSINE_KEYS = ("height_m", "range_m", "high_water_s", "period_h")
TABLE_KEYS = ("unit", "date_order", "utc_offset_h", "datum_m", "spring_range_m", "crs")
_NO_TABLE = PackedTable(b"", None)


class _TableFiles(Catalogue):
    """This finds a table by its path, since none is built in."""

    def names(self) -> list[str]:
        return []

    def find(self, name: str | Path, beside: Path = Path()) -> Path:
        try:
            return super().find(name, beside)
        except InputError:
            where = "" if beside == Path() else f" in {beside}"
            raise InputError(
                f"there is no file '{str(name)[:200]}'{where}. Give its path from the scenario's folder."
            ) from None


TABLES = _TableFiles("table", Path(__file__), ".csv")


class TableReaders(NamedTuple):
    """These functions read the two tables. The editor gives its own, which cache them."""

    tide: Callable[..., PackedTable] = read_tide_table
    currents: Callable[..., PackedTable] = read_current_table


def load_port_tables(
    document: Document, spec: ScenarioSpec, harbour: Harbour, folder: Path, readers: TableReaders
) -> ScenarioSpec:
    """Return the spec with the tide and current tables that it names packed into it."""
    _check_keys(document, "tide", spec.tide)
    _check_keys(document, "currents", spec.currents)
    tide = currents = _NO_TABLE
    with _table_errors_at(document, "tide"):
        start = parse_start_time(spec.start_time)
        if spec.tide.table:
            has_streams = any(about.tidal for about, _ in harbour.of_kind("current"))
            path = TABLES.find(spec.tide.table, folder)
            tide = readers.tide(path, spec.tide, spec.start_time, spec.duration_s, has_streams)
    with _table_errors_at(document, "currents"):
        if spec.currents.table:
            path, place = TABLES.find(spec.currents.table, folder), start_position(spec.start, harbour)
            place = place if math.isfinite(sum(place)) else (0.0, 0.0)  # half a position is refused later
            currents = readers.currents(
                path, spec.currents, spec.start_time, spec.duration_s, harbour.projection, place
            )
    if start and start.offset is None:
        _check_clocks(document, tide, currents)
    return with_packed_tables(spec, tide.packed, currents.packed)


@contextmanager
def _table_errors_at(document: Document, table: str) -> Iterator[None]:
    try:
        yield
    except StartTimeError as error:
        raise document.error(("start_time",), str(error)) from None
    except InputError as error:
        raise document.error((table, "crs" if isinstance(error, CrsError) else "table"), str(error)) from None


def _check_keys(document: Document, table: str, keys: Tide | Currents) -> None:
    usual = type(keys)()
    for key in COSINE_KEYS if keys.table else TABLE_KEYS:
        if repr(getattr(keys, key, None)) == repr(getattr(usual, key, None)):  # by repr, so that NaN equals NaN
            continue
        if not keys.table:
            raise document.error((table, key), 'is for a table. Add table = "FILE.csv", or remove it.')
        mend = " To raise or lower the table, give datum_m." if key == "height_m" else ""
        raise document.error((table, key), f"is for a tide with no table. Remove one of them.{mend}")


def _check_clocks(document: Document, tide: PackedTable, currents: PackedTable) -> None:
    """Check the tables' zones, for a start with none. Each reads it by its own clock; flow models mostly keep UTC."""
    zones = [own.timeline.zone for own in (tide, currents) if own.timeline and own.timeline.kind == "dated"]
    if len(set(zones)) < 2:
        return
    if None not in zones:
        raise document.error(
            ("start_time",), 'names no zone, and the two tables keep different ones. Add it, as in "… 06:30 +01:00".'
        )
    remark(
        f"{document.origin}: only one of its tables names its zone, and both are taken to keep the same clock. "
        "If not, give the other a utc_offset_h, and start_time a zone."
    )
