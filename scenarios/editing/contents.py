"""This module reads and edits a scenario's text by the schema's keys and units, however the text spells them."""

import tomllib
from typing import Any

from msgspec import inspect as shapes

from scenarios.definition.schema import ScenarioSpec
from scenarios.editing import splices
from sim.base.errors import InputError
from sim.files.document import Document, KeyPath
from sim.files.measures import convert_unit, split_key, suggest_key
from sim.files.schema import fields_of, match_key, normalise_key, read_value, type_info_of

STRAY_PREFIX = "?"  # before a key that the schema does not have, or has had already


class LocatedError(InputError):
    def __init__(self, place: KeyPath, problem: str) -> None:
        super().__init__(problem)
        self.place = place


class LocatingDocument(Document):
    """This document's errors keep their key paths, so that each can be shown beside the thing that is wrong."""

    def error(self, place: KeyPath, problem: str) -> InputError:
        return LocatedError(place, problem)


def given_shape(shape: shapes.Type) -> Any:
    """Return the type of an optional value when it is given. Of "one or a list", return the list's type."""
    if not isinstance(shape, shapes.UnionType):
        return shape
    members = [member for member in shape.types if not isinstance(member, shapes.NoneType)]
    return next((member for member in members if isinstance(member, shapes.CollectionType)), members[0])


def shape_at(place: KeyPath) -> Any:
    """Return the schema's type for the value at a key path."""
    shape: Any = type_info_of(ScenarioSpec)
    for key in place:
        shape = given_shape(shape.item_type if isinstance(key, int) else fields_of(shape)[key].type)
    return shape


def is_table(shape: Any) -> bool:
    return isinstance(shape, shapes.StructType)


def is_tables(shape: Any) -> bool:
    return isinstance(shape, shapes.CollectionType) and is_table(shape.item_type)


class Contents:
    """This is immutable: an edit returns a new one. An unreadable value is left out, and put in `problems`."""

    def __init__(self, text: str, origin: str = "") -> None:
        self.text, self.problems = text, dict[KeyPath, str]()
        self._document = LocatingDocument(tomllib.loads(text), origin)
        self._paths: dict[KeyPath, KeyPath] = {}
        self._units: dict[KeyPath, str] = {}
        self.values: dict[str, Any] = self._read_table(self._document.data, shape_at(()), (), ())

    def _read_table(self, data: dict[str, Any], shape: Any, place: KeyPath, path: KeyPath) -> dict[str, Any]:
        self._paths[place], fields, values = path, fields_of(shape), dict[str, Any]()
        for written, item in data.items():
            reading = match_key(normalise_key(written), fields)
            here, there = (*place, reading.key), (*path, written)
            if not reading.key or here in self._paths:
                stray = (*place, STRAY_PREFIX + written)
                unknown = f"is not a known key. {suggest_key(normalise_key(written), fields)}"
                self._paths[stray] = there
                self.problems[stray] = "is given twice. Keep one." if reading.key else unknown
                continue
            self._paths[here], self._units[here] = there, reading.written_unit
            inner = given_shape(fields[reading.key].type)
            if is_table(inner) and isinstance(item, dict):
                values[reading.key] = self._read_table(item, inner, here, there)
            elif is_tables(inner) and isinstance(item, dict):
                values[reading.key] = [self._read_table(item, inner.item_type, (*here, 0), there)]
            elif is_tables(inner) and isinstance(item, list) and all(isinstance(own, dict) for own in item):
                values[reading.key] = [
                    self._read_table(own, inner.item_type, (*here, index), (*there, index))
                    for index, own in enumerate(item)
                ]
            else:
                try:
                    values[reading.key] = read_value(item, fields[reading.key].type, self._document, here, reading)
                except LocatedError as mistake:
                    self.problems[here] = str(mistake)
        return values

    def get(self, place: KeyPath, default: Any = None) -> Any:
        return _look_up(self.values, place, default)

    @property
    def written_keys(self) -> list[str]:
        return list(self._document.data)

    def as_written(self, place: KeyPath) -> Any:
        return _look_up(self._document.data, self._paths[place], None) if place in self._paths else None

    def items(self, *place: str | int) -> list[tuple[KeyPath, dict[str, Any]]]:
        return [((*place, index), item) for index, item in enumerate(self.get(place, []))]

    def _path(self, place: KeyPath) -> KeyPath:
        depth = next(depth for depth in reversed(range(len(place) + 1)) if place[:depth] in self._paths)
        return (*self._paths[place[:depth]], *place[depth:])

    def _with_text(self, text: str) -> "Contents":
        try:
            return self if text == self.text else Contents(text, self._document.origin)
        except tomllib.TOMLDecodeError:
            raise InputError("The editor cannot make that change to this file as it is laid out.") from None

    def _cleared_for(self, place: KeyPath) -> "Contents":
        """Return the contents without any wrong value that stands where a table on this path should be."""
        wrong = next((place[:depth] for depth in range(len(place)) if place[:depth] in self.problems), None)
        return self.without(wrong) if wrong else self

    def with_value(self, place: KeyPath, value: Any) -> "Contents":
        """Return the contents with a key set. A key that is written in another unit, such as feet, keeps it."""
        if place in self.problems and isinstance(self.as_written(place), dict | list):
            return self.without(place).with_value(place, value)
        cleared = self._cleared_for(place)
        if self.get(place) == value:
            return self
        if (unit := self._units.get(place)) and isinstance(value, int | float):
            value = float(f"{value / convert_unit(1, unit, split_key(str(place[-1])).unit):.8g}")
        return cleared._with_text(splices.put(cleared.text, cleared._path(place), value))

    def with_values(self, place: KeyPath, **values: Any) -> "Contents":
        contents = self
        for key, value in values.items():
            contents = contents.with_value((*place, key), value)
        return contents

    def without(self, place: KeyPath) -> "Contents":
        return self._with_text(splices.remove(self.text, self._paths[place])) if place in self._paths else self

    def with_item(self, place: KeyPath, table: dict[str, Any]) -> tuple["Contents", KeyPath]:
        cleared = self._cleared_for((*place, 0))
        text, path, lone = cleared.text, cleared._path(place), cleared.as_written(place)
        if isinstance(lone, dict):
            text = splices.as_list(text, path, lone)
        return self._with_text(splices.append(text, path, table)), (*place, len(cleared.get(place, [])))

    def with_items_swapped(self, place: KeyPath, index: int) -> "Contents":
        return self._with_text(splices.swap(self.text, self._paths[place], index))


def _look_up(data: Any, place: KeyPath, default: Any) -> Any:
    try:
        for key in place:
            data = data[key]
    except (LookupError, TypeError):
        return default
    return data
