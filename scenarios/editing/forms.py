"""Forms, made from the schema: a key that is added there appears here."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import msgspec
from msgspec import inspect as shapes

from scenarios.definition.port_tables import COSINE_KEYS, TABLE_KEYS
from scenarios.definition.rule_checks import RULE_KEYS
from scenarios.editing.contents import STRAY, is_table, is_tables, plain, shape_at
from scenarios.editing.options import FILE_SUFFIXES, is_free_text, options_for
from scenarios.editing.outline import GUESTS, form_of
from scenarios.editing.stage import Stage, position_text
from scenarios.editing.wording import (
    as_sentence,
    figure_text,
    in_order,
    label_of,
    table_of,
    unit_of,
    words_for,
    words_for_table,
)
from sim.files.document import Place
from sim.files.schema import fields_of, given
from sim.link.drafting import Field, Form, Option

ON = "on"
_FIRST = {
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
_UNCHOSEN = {"side": "Either", "unit": "As the table says", "date_order": "As the table shows"}
_WITH_FILES = ("tide", "currents")  # whose keys depend on whether they name a table
_OF_GIVEN_WAVES = ("wave_height_m", "wave_period_s", "waves_from_deg")
_PROSE = ("briefing",)
_SENTENCES = ("hints", "message", "why")
_RARE = {  # behind "More", unless the file gives them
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
_RARE_IN_DEMO = (_RARE["events"] | {"to", "failure", "wind_kn", "message"}) - {"why"}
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


def is_point(shape: Any) -> bool:
    return isinstance(shape, shapes.TupleType) and isinstance(shape.item_types[0], shapes.FloatType)


def is_points(shape: Any) -> bool:
    if isinstance(shape, shapes.TupleType):
        return is_point(shape.item_types[0])
    return isinstance(shape, shapes.CollectionType) and is_point(shape.item_type)


def suits(table: str, key: str, item: Mapping[str, Any]) -> bool:
    """Whether a key means anything to this kind of objective, rule, area, sea or tide."""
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
class Forms:
    stage: Stage
    problems: Mapping[Place, str]

    def form(self, place: Place) -> Form:
        guests = [field for key in GUESTS.get(place, ()) for field in self._key((), key)]
        own = list(self._table(place))
        fields = guests + own if place == ("start",) else own + guests
        shown = {at for field in fields if field.problem for at in (field.place, field.place[:-1])} - {place}
        loose = [as_sentence(text) for at, text in self.problems.items() if form_of(at) == place and at not in shown]
        words = words_for_table(str(place[0]) if place else "")
        return Form(f"{words.one} {int(place[1]) + 1}" if len(place) > 1 else words.label, words.help, loose, fields)

    def _table(self, place: Place) -> Iterator[Field]:
        table, contents, known = table_of(place), self.stage.contents, fields_of(shape_at(place))
        for key in dict.fromkeys([*_FIRST.get(table, ()), *known]):
            here, shape = (*place, key), plain(known[key].type)
            if heading := _HEADINGS.get(f"{table}.{key}"):
                yield Field(here, "heading", heading)
            if not place and key not in _FIRST[""] and (form_of(here) or is_tables(shape)):
                continue
            if is_table(shape):
                yield Field(here, "heading", words_for(table, key).label)
                yield from self._table(here)
            elif (
                table in _WITH_FILES
                or suits(table, key, contents.get(place, {}))
                or contents.as_written(here) is not None
            ):
                yield from self._key(place, key)
        for at, problem in contents.problems.items():
            is_section = not place and at[0] in known and is_tables(plain(known[str(at[0])].type))
            if at[:-1] == place and (str(at[-1]).startswith(STRAY) or is_section):
                key, text = str(at[-1]).removeprefix(STRAY), str(contents.as_written(at))
                yield Field(at, "stray", key, text, problem=as_sentence(problem))

    def _is_usual(self, place: Place, key: str) -> bool:
        item, table = self.stage.contents.get(place, {}), table_of(place)
        if table in _WITH_FILES and not suits(table, key, item):
            return key in item
        if key in ("north_m", "east_m") and "lat" in item:
            return key in item
        if key not in (_RARE_IN_DEMO if place[:1] == ("demo",) else _RARE.get(table, ())):
            return True
        return key != "format" and (key in item or _COMPANIONS.get(key) in item)

    def _key(self, place: Place, key: str) -> Iterator[Field]:
        contents, table, here = self.stage.contents, table_of(place), (*place, key)
        about, words = fields_of(shape_at(place))[key], words_for(table, key)
        shape, value = plain(about.type), contents.get(here)
        problem = as_sentence(self.problems.get(here, ""))
        field = Field(here, "text", words.label, help=words.help, problem=problem)
        field = field._replace(is_usual=bool(problem) or self._is_usual(place, key))
        if here in contents.problems:
            field = field._replace(text=str(contents.as_written(here)))
        if is_point(shape) or is_points(shape):
            count = "" if not value else "1 point" if is_point(shape) or len(value) == 1 else f"{len(value)} points"
            yield field._replace(kind="points", text=count)
        elif isinstance(shape, shapes.CollectionType):
            items = [value] if isinstance(value, str) else value or [*filter(None, [field.text])]
            yield from self._list(field, shape.item_type, items, words.one or "Add one")
        else:
            yield self._single(field, key, shape, value, about.default)

    def _list(self, field: Field, shape: Any, items: Sequence[str], adding: str) -> Iterator[Field]:
        """A switch for each choice; or else a line for each item, and an empty one for the next."""
        table, key = table_of(field.place[:-1]), str(field.place[-1])
        if isinstance(shape, shapes.LiteralType):
            yield field._replace(kind="heading")
            for value in in_order(table, key, shape.values):
                label = label_of(table, key, value)
                yield Field((*field.place, value), "switch", label, ON if value in items else "", help=field.help)
            return
        wrong = next((index for index, item in enumerate(items) if f"'{item}'" in field.problem), 0)
        for index, item in enumerate([*items, ""]):
            one = self._single(field, key, shape, item, adding)._replace(place=(*field.place, index))
            yield one._replace(label="" if index else one.label, problem=one.problem if index == wrong else "")

    def _single(self, field: Field, key: str, shape: Any, value: Any, default: Any) -> Field:
        table = table_of(field.place[:-1])
        if default is msgspec.NODEFAULT or (isinstance(default, float) and not given(default)):
            default = None
        if isinstance(shape, shapes.BoolType):
            return field._replace(kind="switch", text=ON if (default if value is None else value) else "")
        if isinstance(shape, shapes.FloatType | shapes.IntType):
            spell = position_text if key in ("lat", "lon") else figure_text
            text, usual = (
                field.text if value is None else spell(value, key),
                "" if default is None else spell(default, key),
            )
            return field._replace(kind="figure", text=text, default=usual, unit=unit_of(key))
        field = field._replace(text=field.text if value is None else str(value), default=default or "")
        if isinstance(shape, shapes.LiteralType):
            options = [Option(own, label_of(table, key, own)) for own in in_order(table, key, shape.values)]
            if default is None and not fields_of(shape_at(field.place[:-1]))[key].required:
                options.insert(0, Option("", _UNCHOSEN.get(key, "None")))
            return field._replace(kind="choice", options=options)
        if (offered := options_for(self.stage, field.place)) is not None:
            kind: Any = "word" if is_free_text(key) else "choice"
            return field._replace(kind=kind, options=offered, suffixes=FILE_SUFFIXES.get(key, ()))
        return field._replace(kind="prose" if key in _PROSE else "text" if key in _SENTENCES else "word")
