"""What the loader has against a draft. It stops at the first mistake, so each is patched over to find the next."""

import copy
from typing import Any

from scenarios.definition.loading import build_scenario
from scenarios.definition.port_tables import TABLES
from scenarios.editing.contents import Mistake, Placing
from scenarios.editing.stage import Stage, named_files, read_harbour, read_ship, read_tables, room_for
from scenarios.library.built_in import HARBOURS
from sim.base.errors import InputError
from sim.files.document import Place
from sim.navigation.files import ROUTES, read_route
from sim.ship.description import FLEET

_MOST_ROUNDS = 8
_HARMLESS: dict[str, dict[str, Any]] = {  # what takes the place of an item that is wrong, under its name
    "events": {"message": "-"},
    "demo": {"message": "-"},
    "areas": {"name": "-", "centre": [0, 0], "radius_m": 1},
    "berths": {"name": "-", "points": [[0, 0], [0, 1]]},
    "traffic": {"route": [[0, 0]]},
    "objectives": {"type": "heading", "heading_deg": 0},
    "rules": {"type": "letting go", "speed_kn": 1},
}


def review(stage: Stage) -> dict[Place, str]:
    problems, values = dict(stage.contents.problems), copy.deepcopy(stage.contents.values)
    for place, shelf in named_files(stage.contents):
        if shelf is TABLES:  # which the loader reads, and blames the right key for
            continue
        try:
            read = read_ship if shelf is FLEET else read_route if shelf is ROUTES else read_harbour
            read(shelf.find(stage.contents.get(place), stage.folder))
        except InputError as error:
            return problems | {place: str(error)}
    patched: set[Place] = set()
    for _ in range(_MOST_ROUNDS):
        try:
            build_scenario(
                Placing(values, "the scenario"), stage.folder, read_ship, read_harbour, read_tables, harbours=HARBOURS
            )
            break
        except InputError as error:
            place = _cause(error.place, stage) if isinstance(error, Mistake) else ()
            whole = place[:1] if place[:1] in (("start",), ("limits",)) else place[:2]
            if whole in patched:
                break
            if not any(unread[: len(place)] == place for unread in stage.contents.problems) or not place:
                problems.setdefault(place, str(error))
            patched.add(whole)
            if not _patch(values, whole, stage):
                break
    return problems


def _cause(place: Place, stage: Stage) -> Place:
    """The loader tries all that an event does as orders, and blames that key even where there is none."""
    if place[-1:] != ("order",) or stage.contents.get(place):
        return place
    given = [
        (*place[:-1], key) for key in ("failure", "repair", "part_towline") if stage.contents.get((*place[:-1], key))
    ]
    return given[0] if len(given) == 1 else place[:-1]


def _patch(values: dict[str, Any], place: Place, stage: Stage) -> bool:
    """Gives whether it could."""
    match place:
        case (str(table), int(index)) if table in _HARMLESS:
            name = values[table][index].get("name")
            values[table][index] = _HARMLESS[table] | ({"name": name} if name else {})
        case ("limits",):
            values.pop("limits", None)
        case ("start",) if "harbour" in values:
            try:
                room = room_for(stage.harbour, stage.ship_at())
            except InputError:
                return False
            values["start"] = dict(zip(("north_m", "east_m", "heading_deg"), room, strict=True))
        case _:
            return False
    return True
