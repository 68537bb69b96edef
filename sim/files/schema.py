"""This module turns a file's plain data into typed structs, with errors in a user's words.

msgspec declares the types and builds the result. First, `read_value` walks the data and adds what people need: any
letter case, "did you mean", other units, positions, and a message that names the place and says what to change.
"""

import datetime
import functools
import math
import re
from collections.abc import Collection, Hashable
from typing import Annotated, Any, NamedTuple, TypeVar, cast

import msgspec
from msgspec import inspect as shapes

from sim.base.errors import suggest
from sim.base.remarks import remark
from sim.files import measures
from sim.files.document import Document, KeyPath, format_key_path
from sim.files.numbers import parse_position

T = TypeVar("T")
LONGEST_TEXT = 20_000
LONGEST_LIST = 20_000
_SPELLINGS = {"draft": "draught", "harbor": "harbour", "center": "centre", "color": "colour", "maneuver": "manoeuvre",
              "latitude": "lat", "longitude": "lon"}  # fmt: skip

UNKNOWN = math.nan
"""This is the default of a figure that a file may leave out. No file can give it, since NaN is refused."""

Positive = Annotated[float, msgspec.Meta(gt=0, le=1e12)]
Amount = Annotated[float, msgspec.Meta(ge=0, le=1e12)]
Direction = Annotated[float, msgspec.Meta(ge=-360, le=360)]
Metres = Annotated[float, msgspec.Meta(ge=-1e6, le=1e6)]


def between(low: float, high: float) -> msgspec.Meta:
    """Return the annotation that limits a figure to a range, ends included."""
    return msgspec.Meta(ge=low, le=high)


def is_given(value: float) -> bool:
    """Tell whether the file gave this figure, and so it is not `UNKNOWN`."""
    return not math.isnan(value)


class KeyMatch(NamedTuple):
    """This says which of our keys a written key stands for. `key` is empty if it stands for none."""

    key: str = ""
    written_unit: str = ""  # where the key was written with another


class Table(msgspec.Struct, frozen=True, kw_only=True):
    """This is the base of every struct that stands for a table of a user's file."""


@functools.lru_cache(maxsize=1024)
def normalise_key(name: str) -> str:
    """Return a key in lower case, with underscores for its spaces and hyphens."""
    return re.sub(r"[\s_-]+", "_", name.strip().lower())


def convert(document: Document, kind: type[T], data: Any = None, place: KeyPath = ()) -> T:
    """Return a document, or its part `data` that lies at `place`, as the type `kind`."""
    value, shape = document.data if data is None else data, type_info_of(cast(Hashable, kind))
    return msgspec.convert(read_value(value, shape, document, place, KeyMatch()), kind)


@functools.cache
def type_info_of(kind: Any) -> shapes.Type:
    """Return msgspec's description of a type."""
    return shapes.type_info(kind)


def fields_of(shape: Any) -> dict[str, shapes.Field]:
    """Return the keys that a file may give. A field of bytes is left out, since the program fills it."""
    return {field.encode_name: field for field in shape.fields if not isinstance(field.type, shapes.BytesType)}


def read_value(value: Any, shape: shapes.Type, document: Document, place: KeyPath, matched: KeyMatch) -> Any:
    """Return one value, checked and in the plain form that msgspec takes. `convert` does so for a whole file."""
    try:
        match shape:
            case shapes.UnionType(types=types):
                return read_value(value, _union_member_for(value, types), document, place, matched)
            case shapes.StructType():
                return _read_table(value, shape, document, place)
            case shapes.ListType() | shapes.VarTupleType() | shapes.TupleType():
                return _read_list(value, shape, document, place, matched)
            case shapes.DictType(value_type=inner):
                if not isinstance(value, dict):
                    raise _BadValue("must be a table. Write its name in brackets, with key = value lines below.")
                return {key: read_value(item, inner, document, (*place, key), matched) for key, item in value.items()}
            case shapes.FloatType() | shapes.IntType():
                return _read_number(_in_key_unit(value, matched, document, place), shape)
            case shapes.LiteralType(values=choices):
                return _read_choice(value, [str(choice) for choice in choices])
            case shapes.StrType(max_length=longest):
                return _read_text(value, longest or LONGEST_TEXT)
            case shapes.BoolType():
                return _read_bool(value)
        return value
    except _BadValue as problem:
        raise document.error(place, str(problem)) from None


class _BadValue(Exception):
    """This says what is wrong with one value, before its place is added."""


def _union_member_for(value: Any, members: tuple[shapes.Type, ...]) -> shapes.Type:
    real = [member for member in members if not isinstance(member, shapes.NoneType)]
    lists = [member for member in real if isinstance(member, shapes.CollectionType)]
    return lists[0] if lists and isinstance(value, list) else real[0]


def _read_table(value: Any, shape: shapes.StructType, document: Document, place: KeyPath) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise _BadValue("must be one table of keys. Write its name in single brackets, with key = value lines below.")
    fields, plain = fields_of(shape), {}
    for written, item in value.items():
        matched = match_key(normalise_key(written), fields)
        if not (key := matched.key):
            advice = measures.suggest_key(normalise_key(written), fields)
            raise document.error((*place, written.lower()), f"is not a known key. {advice}")
        if key in plain:
            raise document.error((*place, key), "is given twice. Keep one.")
        if item is not None:
            plain[key] = read_value(item, fields[key].type, document, (*place, key), matched)
    for key, field in fields.items():
        if field.required and key not in plain:
            is_table = isinstance(field.type, shapes.StructType)
            raise document.error((*place, key), f"is missing. Add {f'a [{key}] table' if is_table else f'{key} = …'}.")
    return plain


def match_key(written: str, keys: Collection[str]) -> KeyMatch:
    """Return the key that a written one stands for, allowing for American spelling and for another unit."""
    if written in keys:
        return KeyMatch(written)
    spelt = "_".join(_SPELLINGS.get(word, word) for word in written.split("_"))
    for key in keys:
        if key == spelt:
            return KeyMatch(key)
        if unit := measures.unit_suffix(spelt, *measures.split_key(key)):
            return KeyMatch(key, unit)
    return KeyMatch()


def _in_key_unit(value: Any, matched: KeyMatch, document: Document, place: KeyPath) -> Any:
    """Return a figure in its key's unit. The user is told of each conversion, so that he can see a wrong one."""
    is_number = isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300
    if not (isinstance(value, str) or (is_number and matched.written_unit)):
        return value
    unit, text = measures.split_key(matched.key).unit, str(value)
    try:
        if matched.key in ("lat", "lon"):
            return parse_position(text, matched.key)
        if is_number:
            figure = measures.convert_unit(value, matched.written_unit, unit)
        else:
            figure = measures.parse_measure(text, unit, matched.written_unit)
    except ValueError as error:
        raise _BadValue(str(error)) from None
    text_units = [name for _, name in measures.amounts_in(text) if unit and not is_number and measures.is_unit(name)]
    if others := [
        name for name in text_units or [matched.written_unit] if name and not measures.is_same_unit(name, unit)
    ]:
        if len(place) < 2 or place[0] != "features":
            said = text if text_units else f"{text} {others[0]}"
            remark(f"{document.origin}: {format_key_path(place)} is {figure:.6g}, converted from {said}.")
        else:  # a harbour has thousands
            remark(f"{document.origin}: {matched.key} is converted from {others[0]}.")
    return figure


def _read_list(value: Any, shape: Any, document: Document, place: KeyPath, matched: KeyMatch) -> list[Any]:
    fixed = isinstance(shape, shapes.TupleType)
    if isinstance(value, dict) and not fixed and isinstance(shape.item_type, shapes.StructType):
        value = [value]  # [propellers] for [[propellers]]
    if not isinstance(value, list):
        raise _BadValue("must be a list. Write it in square brackets.")
    low = len(shape.item_types) if fixed else shape.min_length or 0
    high = low if fixed else shape.max_length or LONGEST_LIST
    if not low <= len(value) <= high:
        raise _BadValue(f"has {len(value)} entries. Give {low if low == high else f'from {low} to {high}'}.")
    return [
        read_value(item, shape.item_types[index] if fixed else shape.item_type, document, (*place, index), matched)
        for index, item in enumerate(value)
    ]


def _read_number(value: Any, shape: shapes.FloatType | shapes.IntType) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e300:
        raise _BadValue(f"{str(value)[:40]} is not a finite number. Write a plain figure such as 12.5.")
    low, high = shape.ge if shape.gt is None else shape.gt, shape.le
    if (low is not None and value < low) or value == shape.gt or (high is not None and value > high):
        least = f"more than {low:g}" if shape.gt is not None else f"at least {low:g}"
        most = "" if high is None or (high >= 1e12 and value <= high) else f" and at most {high:g}"
        raise _BadValue(f"{value:g} is out of range. Give {least}{most}, in the unit that the key names.")
    if isinstance(shape, shapes.IntType):
        if value % 1:
            raise _BadValue(f"{value:g} is not a whole number. Round it.")
        return int(value)
    return float(value)


def _read_choice(value: Any, choices: list[str]) -> str:
    for choice in choices:
        if normalise_key(choice) == normalise_key(str(value)):
            return choice
    raise _BadValue(f"'{str(value)[:40]}' is not known. {suggest(str(value).lower(), choices)}")


def _read_text(value: Any, longest: int) -> str:
    if isinstance(value, datetime.date | datetime.time):  # which TOML takes without quotes
        return str(value)
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise _BadValue("must be text. Put it in quotes.")
    if len(str(value)) > longest:
        raise _BadValue(f"is longer than {longest} characters. Shorten it.")
    return str(value).strip().encode(errors="replace").decode().replace("\0", "")


def _read_bool(value: Any) -> bool:
    word = str(value).strip().lower().removesuffix(".0")  # a GIS writes 1.0 in a column with gaps
    if word not in ("true", "yes", "1", "false", "no", "0"):
        raise _BadValue(f"'{word[:40]}' is neither true nor false. Write one of them.")
    return word in ("true", "yes", "1")
