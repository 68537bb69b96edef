"""This module writes what is typed or picked in a form into the file, with the changes that must follow from it."""

from contextlib import suppress
from typing import Any

from msgspec import inspect as shapes

from scenarios.editing.contents import Contents, given_shape, is_tables, shape_at
from scenarios.editing.forms import REFERENCES, key_applies
from scenarios.editing.outline import sections
from scenarios.editing.review import find_problems
from scenarios.editing.wording import table_of
from scenarios.editing.world import DraftWorld, position_text
from sim.base.errors import InputError
from sim.files.document import KeyPath
from sim.files.measures import parse_measure, split_key
from sim.files.numbers import parse_position
from sim.files.schema import fields_of, normalise_key

_POSITION_KEYS = (("lat", "lon"), ("north_m", "east_m"))
_LARGEST_EXACT = 2**53


def apply_input(world: DraftWorld, place: KeyPath, text: str) -> Contents:
    """Return the contents with a field set. A bad number goes in as typed, and the loader says what is wrong."""
    contents, text, key = world.contents, text.strip(), place[-1]
    if len(place) > 1 and isinstance(shape_at(place[:-1]), shapes.CollectionType):
        return _with_list_item(contents, place[:-1], key, text)
    shape, key = shape_at(place), str(key)
    if isinstance(shape, shapes.BoolType):
        usual = fields_of(shape_at(place[:-1]))[key].default
        return contents if contents.get(place, usual) is bool(text) else contents.with_value(place, bool(text))
    if not text and key == "table":
        return _without_unsuited_keys(contents.without(place), place[:-1])
    if not text:
        return _with_harbour(world, "") if place == ("harbour",) else contents.without(place)
    if isinstance(shape, shapes.FloatType | shapes.IntType):
        return _with_number(world, place, text)
    if place == ("harbour",):
        return _with_harbour(world, text)
    changed = contents.with_value(place, text)
    if key == "name" and place[0] in REFERENCES and (old := contents.get(place)):
        return _with_references_renamed(changed, str(place[0]), old, text)
    return _without_unsuited_keys(changed, place[:-1]) if key in ("type", "table") else changed


def _without_unsuited_keys(contents: Contents, place: KeyPath) -> Contents:
    item = contents.get(place, {})
    for unsuited in [own for own in item if not key_applies(table_of(place), own, item)]:
        contents = contents.without((*place, unsuited))
    return contents


def _with_list_item(contents: Contents, place: KeyPath, which: str | int, text: str) -> Contents:
    written = contents.as_written(place)
    items = [written] if isinstance(written, str) else list(contents.get(place, []))
    if isinstance(which, str):  # a switch
        items = list(dict.fromkeys([*items, which])) if text else [item for item in items if item != which]
    else:
        items[which : which + 1] = [text] if text else []
    if not items:
        return contents.without(place)
    may_be_bare = isinstance(fields_of(shape_at(place[:-1]))[str(place[-1])].type, shapes.UnionType)
    is_bare = may_be_bare and len(items) == 1 and not isinstance(written, list)
    return contents.with_value(place, items[0] if is_bare else items)


def _with_number(world: DraftWorld, place: KeyPath, text: str) -> Contents:
    contents, key, value = world.contents, str(place[-1]), _parse_number(text, str(place[-1]))
    start, given = place[:-1], contents.get(place[:-1], {})
    for own, other in (_POSITION_KEYS, _POSITION_KEYS[::-1]):
        if key in own and given.keys() & set(other):  # her position is given one way or the other
            north, east, _ = world.fix(start)
            degrees = world.harbour.projection.to_degrees(north, east).round(6).tolist()
            figures = degrees if own == _POSITION_KEYS[0] else (round(north), round(east))
            contents = contents.with_values(start, **dict(zip(own, figures, strict=True)))
            contents = contents.without((*start, other[0])).without((*start, other[1]))
    if key in _POSITION_KEYS[0] and isinstance(value, float):
        in_minutes = isinstance(contents.as_written(place), str) or "°" in text
        value = position_text(value, key) if in_minutes else round(value, 7)
    return contents.with_value(place, value)


def _parse_number(text: str, key: str) -> Any:
    try:
        if key in _POSITION_KEYS[0]:
            return parse_position(text, key)
        if key == "seed":
            return int(text)
        figure = float(f"{parse_measure(text, split_key(key).unit):.10g}")
    except ValueError:
        return text
    return figure if abs(figure) < _LARGEST_EXACT else text


def _with_harbour(world: DraftWorld, name: str) -> Contents:
    """Change the harbour, and find own ship a new start if her old one will not do there."""
    if not name:
        return world.contents.without(("harbour",))
    new = DraftWorld(world.contents.with_value(("harbour",), name).without(("depth_m",)), world.folder)
    with suppress(InputError):
        if ("start",) in find_problems(new):
            return new.with_sea_room()
    return new.contents


def _with_references_renamed(contents: Contents, table: str, old: str, new: str) -> Contents:
    """Update every key that refers to the old name, unless another item still has that name."""
    if any(normalise_key(own.get("name", "")) == normalise_key(old) for _, own in contents.items(table)):
        return contents
    for section, shape in sections().items():
        holders = (
            contents.items(section) if is_tables(given_shape(shape)) else [((section,), contents.get((section,), {}))]
        )
        for place, item in holders:
            for key in REFERENCES[table]:
                if normalise_key(item.get(key, "")) == normalise_key(old):
                    contents = contents.with_value((*place, key), new)
    return contents
