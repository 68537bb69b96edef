"""This module changes a scenario's keys from the command line, as `--set wind_kn=30` does."""

import copy
import functools
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple, get_args

from msgspec import inspect as shapes

from scenarios.definition.schema import ScenarioSpec
from sim.base.errors import InputError, suggest
from sim.files.document import Document
from sim.files.schema import convert, fields_of, match_key, normalise_key, type_info_of
from sim.setting import TugStationName

TUGS = "tugs"  # as a key of its own, it gives the number of tugs
_STATIONS = get_args(TugStationName)
_DEFAULT_TABLES = ("", "weather", "start", "tide", "tugs", "pilot", "criteria")  # for a key that names no table
_ALIASES = {"tide_m": "tide.height_m"}
_FILE_KEYS = ("ship", "harbour", "route", "table")

KeyValues = Mapping[str, str]  # as they were typed


class OverrideKey(NamedTuple):
    table: str  # empty for a key at the top
    row: int | None  # of a list of tables; None is every row
    field: str
    written: str  # the field's name, perhaps with another unit

    def is_same(self, other: "OverrideKey") -> bool:
        return (self.table, self.row, self.field) == (other.table, other.row, other.field)


def parse_overrides(texts: Iterable[str], option: str) -> dict[str, str]:
    """Return the keys and values of texts in the form KEY=VALUE. No key may be given twice."""
    overrides: dict[str, str] = {}
    for text in texts:
        name, _, value = (part.strip() for part in text.partition("="))
        if not name or not value:
            raise InputError(f"{option}: '{text[:80]}' is not KEY=VALUE. Write it as {option} wind_kn=20.")
        if any(parse_key(name, option).is_same(parse_key(other, option)) for other in overrides):
            raise InputError(f"{option}: {name} is given twice. Keep one.")
        overrides[name] = value
    return overrides


@functools.lru_cache(maxsize=256)
def parse_key(name: str, option: str = "--set") -> OverrideKey:
    """Parse a key such as `wind_kn`, `tide.height_m`, `tugs.2.bollard_pull_t`, or `tugs.bollard_pull_t` for all."""
    *path, leaf = re.sub(r"\[(\d+)\]", r".\1", _ALIASES.get(normalise_key(name), normalise_key(name))).split(".")
    row = int(path.pop()) - 1 if len(path) == 2 and path[1].isdecimal() else None
    tables = _scalar_keys()
    for table in [".".join(path)] if path else _DEFAULT_TABLES:
        if field := match_key(leaf, tables.get(table, ())).key:
            return OverrideKey(table, row, field, leaf)
    known = [f"{table}.{field}" if path else field for table, fields in tables.items() for field in fields]
    raise InputError(f"{option}: '{name[:80]}' is not a key of a scenario. {suggest(normalise_key(name), known)}")


def apply_overrides(document: Document, overrides: KeyValues) -> Document:
    """Return a scenario's document with the values of `--set` in it."""
    if not overrides:
        return document
    convert(document, ScenarioSpec)  # so that the option is not blamed for the file's own mistakes
    return override_and_convert(document, overrides, "--set")[0]


def override_and_convert(document: Document, overrides: KeyValues, option: str) -> tuple[Document, ScenarioSpec]:
    """Return a valid document with new values in it, and its spec. Any mistake is blamed on the option."""
    data, keys = copy.deepcopy(document.data), {name: parse_key(name, option) for name in overrides}
    for name in sorted(overrides, key=lambda name: keys[name].field != TUGS):  # the number of tugs comes first
        key, text = keys[name], overrides[name]
        if key.field == TUGS:
            _set_key(data, key, _resize_tugs(_rows_of(data, TUGS), text, option))
        else:
            for table in _rows_to_change(data, key, f"{option}: {name}"):
                _set_key(table, key, _parse_value(key, text))
    return Document(data, document.origin, document.text), convert(Document(data, option), ScenarioSpec)


@functools.cache
def _scalar_keys() -> dict[str, list[str]]:
    """Return the keys that hold one figure or word, by the name of their table."""
    top = fields_of(type_info_of(ScenarioSpec))
    inner = {name: getattr(field.type, "item_type", field.type) for name, field in top.items()}
    tables = {name: fields_of(shape) for name, shape in inner.items() if isinstance(shape, shapes.StructType)}
    many = (shapes.StructType, shapes.CollectionType, shapes.TupleType)
    return {
        table: [name for name, field in fields.items() if name == TUGS or not isinstance(field.type, many)]
        for table, fields in ({"": top} | tables).items()
    }


def _rows_of(data: dict[str, Any], table: str) -> list[dict[str, Any]]:
    found: Any = next((value for name, value in data.items() if normalise_key(name) == table), [])
    return found if isinstance(found, list) else [found]


def _rows_to_change(data: dict[str, Any], key: OverrideKey, asked: str) -> list[dict[str, Any]]:
    if not key.table:
        return [data]
    if isinstance(fields_of(type_info_of(ScenarioSpec))[key.table].type, shapes.StructType):
        return _rows_of(data, key.table) or [data.setdefault(key.table, {})]
    rows = _rows_of(data, key.table)
    if key.row is not None and not 0 <= key.row < len(rows):
        raise InputError(f"{asked}: the scenario has {len(rows)} of [[{key.table}]]. Count them from 1.")
    return rows if key.row is None else [rows[key.row]]


def _set_key(table: dict[str, Any], key: OverrideKey, value: Any) -> None:
    for name in [name for name in table if match_key(normalise_key(name), [key.field]).key]:
        del table[name]
    table[key.written] = value


def _resize_tugs(listed: list[dict[str, Any]], count: str, option: str) -> list[dict[str, Any]]:
    """Return the first `count` of the scenario's tugs. Any more are like its first, and take the free stations."""
    if not count.isdecimal() or int(count) > len(_STATIONS):
        raise InputError(f"{option}: tugs={count[:20]} is not a number of tugs. Give from 0 to {len(_STATIONS)}.")
    rows = [{normalise_key(name): value for name, value in row.items()} for row in listed]
    taken = {normalise_key(row["station"]) for row in rows}
    free = [station for station in _STATIONS if normalise_key(station) not in taken]
    pattern = rows[0] if rows else {"fast": True}
    return [*rows, *(pattern | {"station": station, "name": ""} for station in free)][: int(count)]


def _parse_value(key: OverrideKey, text: str) -> Any:
    if key.field in _FILE_KEYS and Path(text).is_file():  # a file is looked for in the working folder first
        return str(Path(text).resolve())
    if re.fullmatch(r"[+-]?\d{1,18}", text):
        return int(text)
    return float(text) if re.fullmatch(r"[+-]?\d*\.\d+", text) else text
