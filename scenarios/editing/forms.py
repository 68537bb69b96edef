"""This module builds the editor's forms from the schema, so a key that is added there appears here."""

import functools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import msgspec
from msgspec import inspect as shapes

from scenarios.definition import port_tables
from scenarios.definition.checks import RULE_KEYS
from scenarios.definition.gear import gear_names
from scenarios.definition.port_tables import COSINE_KEYS, TABLE_KEYS
from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import ScenarioSpec
from scenarios.editing.contents import STRAY_PREFIX, given_shape, is_table, is_tables, shape_at
from scenarios.editing.outline import RELOCATED_KEYS, form_of
from scenarios.editing.wording import (
    as_sentence,
    humanise,
    label_of,
    number_text,
    sort_choices,
    table_of,
    unit_of,
    words_for,
    words_for_table,
)
from scenarios.editing.world import DraftWorld, path_from, position_text
from scenarios.library.built_in import HARBOURS, course
from scenarios.library.own_files import UserFile, own_files
from sim.editor_protocol import EditorForm, FieldOption, FormField
from sim.files.document import Document, KeyPath, read_toml
from sim.files.schema import fields_of, is_given
from sim.navigation.files import ROUTES, SUFFIXES
from sim.orders import PHRASES, directive_grammar
from sim.orders.crew.failures import possible_failures
from sim.setting import Tug
from sim.ship.description import FLEET
from sim.ship.tackle import LINES

FILE_SUFFIXES = {"ship": (".toml",), "harbour": (".geojson", ".json"), "route": SUFFIXES, "table": port_tables.SUFFIXES}
REFERENCES = {  # for each list, the keys that name its items
    "areas": ("area", "enters", "leaves", "fairway", "speed_area"),
    "berths": ("berth", "lay_alongside"),
    "events": ("after", "unless", "before"),
    "demo": ("after", "unless"),
    "objectives": ("after", "unless"),
    "ships": ("to", "vessel", "boat"),
    "tugs": ("to", "vessel"),
    "traffic": ("vessel",),
}
_SPEEDS = ("full", "half", "slow", "dead slow")
_SIGNALS = ("1 short blast", "2 short blasts", "3 short blasts", "5 short blasts", "1 prolonged blast")
_PHRASES = {
    "telegraph": (*(f"{own} ahead" for own in _SPEEDS), "stop", *(f"{own} astern" for own in reversed(_SPEEDS))),
    "lines": ("all lines", *LINES),
    "order": tuple(dict.fromkeys([*PHRASES, *directive_grammar.EXAMPLES])),
    "signal": _SIGNALS,
    "agreed_by": _SIGNALS,
}
ON = "on"
_FIRST_KEYS = {
    "": ("name", "teaches", "harbour", "depth_m", "ship", "route", "duration_s", "briefing", "hints"),
    "tugs": ("name",),
    "tide": ("table",),
    "weather": (
        "wind_kn", "wind_from_deg", "gusts_percent", "gust_shift_deg", "wind_shelter", "wind_sea", "fetch_km",
        "wave_height_m", "wave_period_s", "waves_from_deg", "wave_gamma", "wave_spreading", "current_kn",
    ),
}  # fmt: skip
_HEADINGS = {
    "weather.wind_sea": "Sea",
    "weather.current_kn": "Current and sky",
    "events.at_s": "When",
    "events.to": "What happens",
    "rules.area": "In force",
    "rules.vessel": "What it asks",
}
_EMPTY_CHOICE_LABELS = {"side": "Either", "unit": "As the table says", "date_order": "As the table shows"}
_WITH_FILES = ("tide", "currents")  # whose keys depend on whether they name a table
_OF_GIVEN_WAVES = ("wave_height_m", "wave_period_s", "waves_from_deg")
_TEXT_KINDS: dict[str, Any] = {"briefing": "prose", "hints": "text", "message": "text", "why": "text"}
_RARE_KEYS = {  # behind "More", unless the file gives them
    "": {"format", "lesson", "level", "seed"},
    "start": {"sail_percent", "lat", "lon"},
    "tide": {"period_h", "utc_offset_h", "datum_m", "spring_range_m"},
    "weather": {"fetch_km", "wave_gamma", "wave_spreading"},
    "currents": {"utc_offset_h"},
    "traffic": {"beam_m", "draught_m"},
    "rules": {"before", "speed_above_kn"},
    "events": {
        "unless", "leaves", "speed_above_kn", "speed_below_kn", "berth_within_m", "turned_deg", "swing_above_deg_min",
        "swing_below_deg_min", "every_s", "repair", "wind_from_deg", "current_kn", "current_to_deg", "visibility_m",
        "follow", "speed_kn", "lay_alongside", "why", "gyro_error_deg", "gyro_drift_deg_min", "position_offset_m",
        "position_offset_to_deg", "part_towline", "rain_mm_h", "wave_height_m", "wave_period_s", "waves_from_deg",
    },
}  # fmt: skip
_RARE_IN_DEMO = (_RARE_KEYS["events"] | {"to", "failure", "wind_kn", "message"}) - {"why"}
_COMPANIONS = {
    "wind_from_deg": "wind_kn",
    "wave_period_s": "wave_height_m",
    "waves_from_deg": "wave_height_m",
    "fetch_km": "wind_sea",
    "current_to_deg": "current_kn",
    "speed_kn": "follow",
    "gyro_drift_deg_min": "gyro_error_deg",
    "position_offset_to_deg": "position_offset_m",
}
_ONLY_FOR = {  # an objective's keys that suit some kinds alone
    "name": ("gate", "board"), "points": ("gate",),
    "berth": ("berth", "unberth"), "side": ("berth", "board"),
    "within_m": ("berth", "unberth"), "area": ("reach", "stop", "heading", "anchor", "board"),
    "moored": ("berth",), "heading_deg": ("heading",), "boat": ("board",), "sea_m": ("board",),
    "boarding_kn": ("board",),
    "scope": ("anchor",), "brought_up": ("anchor",), "vessel": ("reach", "stop", "heading"),
    "for_s": ("berth", "unberth", "reach", "stop", "heading", "anchor", "board"),
}  # fmt: skip


def is_free_text(key: str) -> bool:
    """Return whether a key takes any text, so that its options are only a help in typing."""
    return key in _PHRASES or key in ("level", "gear", "using", "failure", "repair")


def options_for(world: DraftWorld, place: KeyPath) -> list[FieldOption] | None:
    """Return the names that can be picked for a key, such as ships or areas; or None if it has no such list."""
    key = str(place[-1])
    if key in FILE_SUFFIXES:
        return _file_options(world, key)
    if (names := _name_choices(world, place)) is None:
        return None
    options = [FieldOption(name, name) for name in dict.fromkeys(names) if name]
    if is_free_text(key):
        return options
    nobody = "Any vessel" if place[0] == "rules" else "Own ship"
    return [FieldOption("", nobody if key in REFERENCES["tugs"] else "None"), *options]


@functools.lru_cache(maxsize=1)
def _own_files(_: DraftWorld) -> list[UserFile]:
    """Return the user's ships and harbours. The cache reads the folders once for each edit, not each frame."""
    return own_files(("ship", "harbour"))


def _file_options(world: DraftWorld, kind: str) -> list[FieldOption]:
    if kind == "table":
        return [FieldOption("", "None")]
    if kind == "route":
        return [FieldOption("", "None"), *(FieldOption(name, humanise(name)) for name in ROUTES.names())]
    own = [
        FieldOption(path_from(world.folder, file.path), file.title) for file in _own_files(world) if file.kind == kind
    ]
    if kind == "harbour":
        return [FieldOption("", "Open water"), *(FieldOption(name, humanise(name)) for name in HARBOURS.names()), *own]
    return [*_fleet_options(), *own]


@functools.cache
def _fleet_options() -> list[FieldOption]:
    return [FieldOption(name, read_toml(FLEET.find(name)).data.get("name", name)) for name in FLEET.names()]


@functools.cache
def _levels() -> list[str]:
    return [lesson.level for lesson in course()]


def _name_choices(world: DraftWorld, place: KeyPath) -> list[str] | None:
    contents, key = world.contents, str(place[-1])

    def named(*tables: str) -> list[str]:
        return [own.get("name", "") for table in tables for at, own in contents.items(table) if at != place[:-1]]

    tugs = [own.get("name") or f"{humanise(own.get('station', ''))} tug" for _, own in contents.items("tugs")]
    if key in _PHRASES:
        return list(_PHRASES[key])
    if key in REFERENCES["areas"]:
        return world.area_names
    if key in REFERENCES["berths"]:
        return [berth.name for berth in world.berths]
    if key in REFERENCES["events"]:
        cues = [] if place[0] == "rules" else named("objectives")
        return [*(named("events", "demo") if place[0] == "demo" else named("events")), *cues]
    if key == "boat":
        return named("ships")
    if key in REFERENCES["ships"]:
        return named("ships", "traffic") if place[0] == "rules" else [*named("ships"), *tugs]
    if key in ("gear", "using"):
        stations = tuple(Tug(station=own["station"]) for _, own in contents.items("tugs") if "station" in own)
        plan = ScenarioSpec(ship="", tugs=stations)
        return gear_names(Scenario(Document({}, ""), plan, world.ship_at(), world.harbour))
    if key in ("failure", "repair"):
        return [*possible_failures(world.ship_at()), *(["all"] if key == "repair" else [])]
    return _levels() if key == "level" else None


def is_point(shape: Any) -> bool:
    return isinstance(shape, shapes.TupleType) and isinstance(shape.item_types[0], shapes.FloatType)


def is_points(shape: Any) -> bool:
    if isinstance(shape, shapes.TupleType):
        return is_point(shape.item_types[0])
    return isinstance(shape, shapes.CollectionType) and is_point(shape.item_type)


def key_applies(table: str, key: str, item: Mapping[str, Any]) -> bool:
    """Return whether a key means anything to this kind of objective, rule, area, sea or tide."""
    kind = item.get("type")
    if table == "objectives":
        return kind in _ONLY_FOR.get(key, (kind,))
    if table == "rules" and kind:
        owners = [name for name, keys in RULE_KEYS.items() if key in (*keys.needs, *keys.takes)]
        return kind in owners or not owners
    if table == "areas" and key != "name":
        return (key == "points") != ("centre" in item)
    if table == "weather":
        return not (item.get("wind_sea") and key in _OF_GIVEN_WAVES)
    if table in _WITH_FILES:
        return key not in (COSINE_KEYS if item.get("table") else TABLE_KEYS)
    return key != "depth_m" or not item.get("harbour")


@dataclass(frozen=True)
class FormBuilder:
    world: DraftWorld
    problems: Mapping[KeyPath, str]

    def form(self, place: KeyPath) -> EditorForm:
        relocated = [field for key in RELOCATED_KEYS.get(place, ()) for field in self._key_fields((), key)]
        own = list(self._table_fields(place))
        fields = relocated + own if place == ("start",) else own + relocated
        shown = {at for field in fields if field.problem for at in (field.place, field.place[:-1])} - {place}
        loose = [as_sentence(text) for at, text in self.problems.items() if form_of(at) == place and at not in shown]
        words = words_for_table(str(place[0]) if place else "")
        return EditorForm(
            f"{words.one} {int(place[1]) + 1}" if len(place) > 1 else words.label, words.help, loose, fields
        )

    def _table_fields(self, place: KeyPath) -> Iterator[FormField]:
        table, contents, known = table_of(place), self.world.contents, fields_of(shape_at(place))
        for key in dict.fromkeys([*_FIRST_KEYS.get(table, ()), *known]):
            here, shape = (*place, key), given_shape(known[key].type)
            if heading := _HEADINGS.get(f"{table}.{key}"):
                yield FormField(here, "heading", heading)
            if not place and key not in _FIRST_KEYS[""] and (form_of(here) or is_tables(shape)):
                continue
            if is_table(shape):
                yield FormField(here, "heading", words_for(table, key).label)
                yield from self._table_fields(here)
            elif (
                table in _WITH_FILES
                or key_applies(table, key, contents.get(place, {}))
                or contents.as_written(here) is not None
            ):
                yield from self._key_fields(place, key)
        for at, problem in contents.problems.items():
            is_section = not place and at[0] in known and is_tables(given_shape(known[str(at[0])].type))
            if at[:-1] == place and (str(at[-1]).startswith(STRAY_PREFIX) or is_section):
                key, text = str(at[-1]).removeprefix(STRAY_PREFIX), str(contents.as_written(at))
                yield FormField(at, "stray", key, text, problem=as_sentence(problem))

    def _is_usual(self, place: KeyPath, key: str) -> bool:
        item, table = self.world.contents.get(place, {}), table_of(place)
        if table in _WITH_FILES and not key_applies(table, key, item):
            return key in item
        if key in ("north_m", "east_m") and "lat" in item:
            return key in item
        if key not in (_RARE_IN_DEMO if place[:1] == ("demo",) else _RARE_KEYS.get(table, ())):
            return True
        return key != "format" and (key in item or _COMPANIONS.get(key) in item)

    def _key_fields(self, place: KeyPath, key: str) -> Iterator[FormField]:
        contents, table, here = self.world.contents, table_of(place), (*place, key)
        about, words = fields_of(shape_at(place))[key], words_for(table, key)
        shape, value = given_shape(about.type), contents.get(here)
        problem = as_sentence(self.problems.get(here, ""))
        field = FormField(here, "text", words.label, help=words.help, problem=problem)
        field = field._replace(is_usual=bool(problem) or self._is_usual(place, key))
        if here in contents.problems:
            field = field._replace(text=str(contents.as_written(here)))
        if is_point(shape) or is_points(shape):
            count = ""
            if value:
                count = "1 point" if is_point(shape) or len(value) == 1 else f"{len(value)} points"
            yield field._replace(kind="points", text=count)
        elif isinstance(shape, shapes.CollectionType):
            items = [value] if isinstance(value, str) else value or [*filter(None, [field.text])]
            yield from self._list_fields(field, shape.item_type, items, words.one or "Add one")
        else:
            yield self._single_field(field, key, shape, value, about.default)

    def _list_fields(self, field: FormField, shape: Any, items: Sequence[str], adding: str) -> Iterator[FormField]:
        """Yield a switch for each choice; or else a line for each item, and an empty one for the next."""
        table, key = table_of(field.place[:-1]), str(field.place[-1])
        if isinstance(shape, shapes.LiteralType):
            yield field._replace(kind="heading")
            for value in sort_choices(table, key, shape.values):
                label = label_of(table, key, value)
                yield FormField((*field.place, value), "switch", label, ON if value in items else "", help=field.help)
            return
        wrong = next((index for index, item in enumerate(items) if f"'{item}'" in field.problem), 0)
        for index, item in enumerate([*items, ""]):
            one = self._single_field(field, key, shape, item, adding)._replace(place=(*field.place, index))
            yield one._replace(label="" if index else one.label, problem=one.problem if index == wrong else "")

    def _single_field(self, field: FormField, key: str, shape: Any, value: Any, default: Any) -> FormField:
        table = table_of(field.place[:-1])
        if default is msgspec.NODEFAULT or (isinstance(default, float) and not is_given(default)):
            default = None
        if isinstance(shape, shapes.BoolType):
            return field._replace(kind="switch", text=ON if (default if value is None else value) else "")
        if isinstance(shape, shapes.FloatType | shapes.IntType):
            spell = position_text if key in ("lat", "lon") else number_text
            text = field.text if value is None else spell(value, key)
            usual = "" if default is None else spell(default, key)
            return field._replace(kind="figure", text=text, default=usual, unit=unit_of(key))
        field = field._replace(text=field.text if value is None else str(value), default=default or "")
        if isinstance(shape, shapes.LiteralType):
            options = [FieldOption(own, label_of(table, key, own)) for own in sort_choices(table, key, shape.values)]
            if default is None and not fields_of(shape_at(field.place[:-1]))[key].required:
                options.insert(0, FieldOption("", _EMPTY_CHOICE_LABELS.get(key, "None")))
            return field._replace(kind="choice", options=options)
        if (offered := options_for(self.world, field.place)) is not None:
            kind: Any = "word" if is_free_text(key) else "choice"
            return field._replace(kind=kind, options=offered, suffixes=FILE_SUFFIXES.get(key, ()))
        return field._replace(kind=_TEXT_KINDS.get(key, "word"))
