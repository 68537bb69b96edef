"""This module lists all that is in a draft, and finds the form on which each key is shown."""

from collections.abc import Iterator, Mapping
from typing import Any

from scenarios.editing.contents import Contents, given_shape, is_table, is_tables, shape_at
from scenarios.editing.wording import TABLES, humanise, label_of, number_text, words_for_table
from sim.editor_protocol import OutlineRow
from sim.files.document import KeyPath
from sim.files.schema import fields_of

RELOCATED_KEYS: dict[KeyPath, tuple[str, ...]] = {
    ("start",): ("ship",),
    ("tide",): ("start_time",),
    ("limits",): ("pass_mark", "withheld"),
}
"""These keys of the top level are shown on another form."""


def sections() -> dict[str, Any]:
    """Return the schema's tables and lists of tables, in the outline's order."""
    shapes = {key: given_shape(field.type) for key, field in fields_of(shape_at(())).items()}
    keys = [key for key in dict.fromkeys([*TABLES, *shapes]) if key in shapes]
    return {key: shapes[key] for test in (is_table, is_tables) for key in keys if test(shapes[key])}


def form_of(place: KeyPath) -> KeyPath:
    if not place:
        return ()
    shape = sections().get(str(place[0]))
    if is_table(shape):
        return place[:1]
    if is_tables(shape) and len(place) > 1:
        return place[:2]
    return next((page for page, keys in RELOCATED_KEYS.items() if place[0] in keys), ())


def outline(contents: Contents, problems: Mapping[KeyPath, str]) -> Iterator[OutlineRow]:
    wrong = set(map(form_of, problems))
    yield OutlineRow((), "page", title_of(contents, ()), () in wrong)
    for key, shape in sections().items():
        yield OutlineRow((key,), "page" if is_table(shape) else "list", words_for_table(key).label, (key,) in wrong)
        if is_tables(shape):
            for place, _ in contents.items(key):
                yield OutlineRow(place, "item", title_of(contents, place), place in wrong)


def title_of(contents: Contents, place: KeyPath) -> str:
    if len(place) < 2:
        return words_for_table(str(place[0]) if place else "").label
    table, number, item = str(place[0]), int(place[1]) + 1, contents.get(place)
    what = next((str(item[key]) for key in ("name", "berth", "area", "vessel", "gear") if item.get(key)), "")
    match table:
        case "objectives":
            return f"{number}. {label_of(table, 'type', item.get('type', 'objective'))}: {what}".rstrip(": ")
        case "rules":
            return f"{label_of(table, 'type', item.get('type', 'rule'))}: {what}".rstrip(": ")
        case "tugs":
            return what or f"{humanise(item.get('station', 'a'))} tug"
        case "events" | "demo":
            return f"{_event_condition(item)}{_event_effect(item)}"
    return what or f"{words_for_table(table).one} {number}"


def _event_condition(event: dict[str, Any]) -> str:
    if "at_s" in event:
        return f"{number_text(event['at_s'], 'at_s')}  "
    if "enters" in event:
        return f"In {event['enters']}: "
    return "Then: " if "after" in event else ""


def _event_effect(event: dict[str, Any]) -> str:
    order = event.get("order", "")
    effects = {
        "follow": "follow a route", "lay_alongside": "lay alongside {}", "failure": "fail {}", "repair": "repair {}",
        "wind_kn": "wind {:g} kn", "current_kn": "current {:g} kn", "visibility_m": "visibility {:g} m",
        "gyro_error_deg": "gyro error {:g}°", "position_offset_m": "position off {:g} m",
        "part_towline": "part the {} towline", "rain_mm_h": "rain {:g} mm/h", "message": "“{}”",
    }  # fmt: skip
    parts = [*([order] if isinstance(order, str) else order)]
    parts += [words.format(event[key]) for key, words in effects.items() if key in event]
    return humanise(" ".join(", ".join(filter(None, parts)).split()) or event.get("name", "nothing yet"))
