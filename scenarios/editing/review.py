"""This module reviews a draft: the loader's errors, advice for the teacher, and a rehearsal in fast time."""

import copy
from collections.abc import Callable
from pathlib import Path
from typing import Any

import shapely

from scenarios.definition.loading import build_scenario
from scenarios.definition.port_tables import TABLES
from scenarios.editing.contents import LocatedError, LocatingDocument
from scenarios.editing.outline import title_of
from scenarios.editing.world import DraftWorld, cached_sea_room, named_files, read_harbour, read_ship, read_tables
from scenarios.library.built_in import HARBOURS
from scenarios.running.sailing import sail
from sim.base.errors import InputError
from sim.base.units import TICK, format_clock
from sim.files.document import KeyPath
from sim.harbour.bathymetry.areas import is_dry
from sim.navigation.files import read_route

_ADVICE_IF_MISSING = {
    "objectives": "It has no objective yet, so every run passes. Add a gate or a berth.",
    "briefing": "It has no briefing yet.",
    "demo": "A demonstration would show that it can be done.",
}
_MAX_ROUNDS = 8
_PLACEHOLDERS: dict[str, dict[str, Any]] = {  # what takes the place of an item that is wrong, under its name
    "events": {"message": "-"},
    "demo": {"message": "-"},
    "areas": {"name": "-", "centre": [0, 0], "radius_m": 1},
    "berths": {"name": "-", "points": [[0, 0], [0, 1]]},
    "traffic": {"route": [[0, 0]]},
    "objectives": {"type": "heading", "heading_deg": 0},
    "rules": {"type": "letting go", "speed_kn": 1},
}


def advice_for(world: DraftWorld) -> str:
    """Return a fault that the loader allows but a teacher would want to know of, or ""."""
    contents = world.contents
    routes = [(title_of(contents, place), own.get("route")) for place, own in contents.items("traffic")]
    routes += [("the pilot", own.get("follow")) for _, own in contents.items("demo")]
    for whose, points in routes:
        if points and any(map(is_dry, world.harbour.touching(shapely.LineString([*points, points[-1]])))):
            return f"But the route of {whose} goes over land."
    return next((words for key, words in _ADVICE_IF_MISSING.items() if not contents.get((key,))), "")


def rehearse(world: DraftWorld) -> str:
    """Sail the draft and report. Its demonstration should pass, and a pupil who gives no order should not."""
    document = LocatingDocument(world.contents.values, "the draft")
    scenario = build_scenario(document, world.folder, read_ship, read_harbour, read_tables, harbours=HARBOURS)
    lines = []
    for demo in (True, False) if scenario.spec.demo else (False,):
        run = sail(scenario, demo=demo)
        assert run.result
        who = "The demonstration" if demo else "A pupil who gives no order"
        verdict = "passes" if run.result.passed else "fails"
        worst = max(run.result.penalties, key=lambda penalty: penalty.points, default=None)
        why = f" {worst.reason}." if worst else ""
        lines.append(f"{who} {verdict} at {format_clock(run.tick * TICK)}, with {run.result.score} of 100.{why}")
    return "\n".join(lines)


def find_problems(world: DraftWorld) -> dict[KeyPath, str]:
    """Return the loader's errors by key path. It stops at the first, so each is patched over to find the next."""
    problems, values = dict(world.contents.problems), copy.deepcopy(world.contents.values)
    readers: dict[str | int, Callable[[Path], object]] = {
        "ship": read_ship,
        "route": read_route,
        "harbour": read_harbour,
    }
    for place, catalogue in named_files(world.contents):
        if catalogue is TABLES:  # which the loader reads, and blames the right key for
            continue
        try:
            read = readers[place[-1]]
            read(catalogue.find(world.contents.get(place), world.folder))
        except InputError as error:
            return problems | {place: str(error)}
    patched: set[KeyPath] = set()
    for _ in range(_MAX_ROUNDS):
        try:
            build_scenario(
                LocatingDocument(values, "the scenario"),
                world.folder,
                read_ship,
                read_harbour,
                read_tables,
                harbours=HARBOURS,
            )
            break
        except InputError as error:
            place = _place_to_blame(error.place, world) if isinstance(error, LocatedError) else ()
            whole = place[:1] if place[:1] in (("start",), ("limits",)) else place[:2]
            if whole in patched:
                break
            if not any(unread[: len(place)] == place for unread in world.contents.problems) or not place:
                problems.setdefault(place, str(error))
            patched.add(whole)
            if not _patch(values, whole, world):
                break
    return problems


def _place_to_blame(place: KeyPath, world: DraftWorld) -> KeyPath:
    """Return the key that caused an event's error. The loader blames `order` even where there is no such key."""
    if place[-1:] != ("order",) or world.contents.get(place):
        return place
    given = [
        (*place[:-1], key) for key in ("failure", "repair", "part_towline") if world.contents.get((*place[:-1], key))
    ]
    return given[0] if len(given) == 1 else place[:-1]


def _patch(values: dict[str, Any], place: KeyPath, world: DraftWorld) -> bool:
    """Replace a wrong value by a harmless one, and return whether that was possible."""
    match place:
        case (str(table), int(index)) if table in _PLACEHOLDERS:
            name = values[table][index].get("name")
            values[table][index] = _PLACEHOLDERS[table] | ({"name": name} if name else {})
        case ("limits",):
            values.pop("limits", None)
        case ("start",) if "harbour" in values:
            try:
                room = cached_sea_room(world.harbour, world.ship_at())
            except InputError:
                return False
            values["start"] = dict(zip(("north_m", "east_m", "heading_deg"), room, strict=True))
        case _:
            return False
    return True
