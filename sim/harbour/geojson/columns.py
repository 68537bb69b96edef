"""This module picks our columns out of a GIS layer. A GIS gives every feature every column, and users add more."""

import math
from typing import Any, Generic, TypeVar

from sim.base.errors import InputError, closest_word
from sim.base.remarks import remark
from sim.files.cells import is_blank
from sim.files.document import Document, KeyPath
from sim.files.measures import split_key, unit_suffix
from sim.files.schema import Table, convert, normalise_key

T = TypeVar("T", bound=Table)

_PLAIN_UNITS = ("m", "deg")  # those that go without saying; a bare speed might be in knots or in metres a second
_NOT_PLAIN = ("to",)  # in OpenStreetMap, where a ferry goes
_SPELLINGS = {"color": "colour"}
_SHAPEFILE_LETTERS = 10  # to which a shapefile cuts the name of a column
_LEAST_LIKENESS = 0.8
_MOST_NAMED = 60


class PropertyReader(Generic[T]):
    """This reads the properties of a file's features, and then tells the user what it made of the columns."""

    def __init__(self, document: Document, table: type[T], later_keys: tuple[str, ...] = ()) -> None:
        """Prepare to read. An older file may use one of `later_keys` for its own ends, which is no error."""
        self._later_keys = later_keys
        self._document, self._table, self._types = document, table, table.__annotations__
        self._with_units: dict[str, str | None] = {}
        self._other_names = dict(_SPELLINGS)
        for key in self._types:
            stem, unit = split_key(key)
            if stem and unit in _PLAIN_UNITS:
                for name in {stem, key[:_SHAPEFILE_LETTERS]} - {key, *_NOT_PLAIN}:
                    self._other_names[name] = key
            if not unit and len(key) > _SHAPEFILE_LETTERS:
                self._other_names[key[:_SHAPEFILE_LETTERS]] = key
        self._unread: dict[str, None] = {}
        self._renamed: dict[str, str] = {}

    def read(self, written: dict[str, Any], place: KeyPath) -> T:
        """Return one feature's properties as the table. Columns that are not ours are noted and left out."""
        cells = {column: value for column, value in written.items() if not self._is_empty(column, value)}
        ours = {column: value for column, value in cells.items() if self._is_ours(normalise_key(column), value, place)}
        others = [column for column in cells if column not in ours]
        taken = set(map(normalise_key, ours))
        # A column that names its unit goes before one that does not.
        for column in sorted(others, key=lambda column: not self._key_by_unit(_column_key(column))):
            name, value = _column_key(column), cells[column]
            key = self._key_by_unit(name) or self._other_names.get(name)
            if key is None or key in taken:
                self._unread[column] = None
            elif self._key_by_unit(name) and (key not in self._later_keys or self._is_valid(name, value, place)):
                ours[name] = value
                taken.add(key)
            elif not self._key_by_unit(name) and self._is_valid(key, value, place):
                ours[key], self._renamed[column] = value, key
                taken.add(key)
            else:
                self._unread[column] = None
        return convert(self._document, self._table, ours, place)

    def report(self) -> None:
        """Tell the user which columns were read under another name, and which were left unread."""
        origin = self._document.origin
        if self._renamed:
            pairs = ", ".join(f"'{column}' as {key}" for column, key in self._renamed.items())
            remark(f"{origin}: read the column {pairs}.")
        if self._unread:
            names = [self._with_hint(column) for column in list(self._unread)[:_MOST_NAMED]]
            if len(self._unread) > _MOST_NAMED:
                names.append(f"and {len(self._unread) - _MOST_NAMED} more")
            remark(f"{origin}: columns left unread: {', '.join(names)}.")

    def _is_ours(self, key: str, value: Any, place: KeyPath) -> bool:
        if key in self._later_keys:
            return self._is_valid(key, value, place)
        return key in self._types

    def _is_empty(self, column: str, value: Any) -> bool:
        """Tell whether a cell has no value. In a column of text, a word such as None may be a name."""
        if isinstance(value, str):
            is_text = self._types.get(normalise_key(column)) is str
            return value == "" if is_text else is_blank(value)
        return value is None or (isinstance(value, float) and math.isnan(value))

    def _key_by_unit(self, name: str) -> str | None:
        """Return the key that a column such as depth_ft stands for, or None."""
        if name not in self._with_units:
            self._with_units[name] = next((key for key in self._types if unit_suffix(name, *split_key(key))), None)
        return self._with_units[name]

    def _is_valid(self, key: str, value: Any, place: KeyPath) -> bool:
        try:
            convert(self._document, self._table, {"kind": "label", key: value}, place)
        except InputError:
            return False
        return True

    def _with_hint(self, column: str) -> str:
        name, shown = _column_key(column), repr(column[:40])
        if key := self._key_by_unit(name) or self._other_names.get(name):
            return f"{shown} (where {key} is given too, or its value does not suit it)"
        alike = [key for key in self._types if key[0] == name[:1] and not name.startswith(f"{key}_")]
        if key := closest_word(name, alike, _LEAST_LIKENESS):
            return f"{shown} (did you mean '{key}'?)"
        return shown


def _column_key(column: str) -> str:
    """Return a column's name in the form of a key: 'Depth (m)' becomes depth_m."""
    return normalise_key(column.translate(str.maketrans("([/", "___", ")]")))
