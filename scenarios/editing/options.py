"""What can be picked for a key whose value is a name: of a ship, an area, an event, a failure."""

import functools

from scenarios.definition import port_tables
from scenarios.definition.gear import gear_aboard
from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import Description
from scenarios.editing.stage import Stage, path_from
from scenarios.editing.wording import spelt_out
from scenarios.library.built_in import HARBOURS, course
from scenarios.library.own_files import OwnFile, own_files
from sim.files.document import Document, Place, read_toml
from sim.link.drafting import Option
from sim.navigation.files import ROUTES, SUFFIXES
from sim.orders import PHRASES, directive_wordings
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
    "order": tuple(dict.fromkeys([*PHRASES, *directive_wordings.EXAMPLES])),
    "signal": _SIGNALS,
    "agreed_by": _SIGNALS,
}


def is_free_text(key: str) -> bool:
    """Whether what is offered is only a help in typing."""
    return key in _PHRASES or key in ("level", "gear", "using", "failure", "repair")


def options_for(stage: Stage, place: Place) -> list[Option] | None:
    """None for a key that takes any text."""
    key = str(place[-1])
    if key in FILE_SUFFIXES:
        return _files(stage, key)
    if (names := _names(stage, place)) is None:
        return None
    options = [Option(name, name) for name in dict.fromkeys(names) if name]
    if is_free_text(key):
        return options
    nobody = "Any vessel" if place[0] == "rules" else "Own ship"
    return [Option("", nobody if key in REFERENCES["tugs"] else "None"), *options]


@functools.lru_cache(maxsize=1)
def _own_files(_: Stage) -> list[OwnFile]:
    """The folders are looked through once for each change, and not for each picture."""
    return own_files(("ship", "harbour"))


def _files(stage: Stage, kind: str) -> list[Option]:
    if kind == "table":
        return [Option("", "None")]
    if kind == "route":
        return [Option("", "None"), *(Option(name, spelt_out(name)) for name in ROUTES.names())]
    own = [Option(path_from(stage.folder, file.path), file.title) for file in _own_files(stage) if file.kind == kind]
    if kind == "harbour":
        return [Option("", "Open water"), *(Option(name, spelt_out(name)) for name in HARBOURS.names()), *own]
    return [*_fleet(), *own]


@functools.cache
def _fleet() -> list[Option]:
    return [Option(name, read_toml(FLEET.find(name)).data.get("name", name)) for name in FLEET.names()]


@functools.cache
def _levels() -> list[str]:
    return [lesson.level for lesson in course()]


def _names(stage: Stage, place: Place) -> list[str] | None:
    contents, key = stage.contents, str(place[-1])

    def named(*tables: str) -> list[str]:
        return [own.get("name", "") for table in tables for at, own in contents.items(table) if at != place[:-1]]

    tugs = [own.get("name") or f"{spelt_out(own.get('station', ''))} tug" for _, own in contents.items("tugs")]
    if key in _PHRASES:
        return list(_PHRASES[key])
    if key in REFERENCES["areas"]:
        return stage.area_names
    if key in REFERENCES["berths"]:
        return [berth.name for berth in stage.berths]
    if key in REFERENCES["events"]:
        cues = [] if place[0] == "rules" else named("objectives")
        return [*(named("events", "demo") if place[0] == "demo" else named("events")), *cues]
    if key == "boat":
        return named("ships")
    if key in REFERENCES["ships"]:
        return named("ships", "traffic") if place[0] == "rules" else [*named("ships"), *tugs]
    if key in ("gear", "using"):
        stations = tuple(Tug(station=own["station"]) for _, own in contents.items("tugs") if "station" in own)
        plan = Description(ship="", tugs=stations)
        return gear_aboard(Scenario(Document({}, ""), plan, stage.ship_at(), stage.harbour))
    if key in ("failure", "repair"):
        return [*possible_failures(stage.ship_at()), *(["all"] if key == "repair" else [])]
    return _levels() if key == "level" else None
