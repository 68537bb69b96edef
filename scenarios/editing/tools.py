"""The ways to add something to a draft. Each gives it values that will do until the teacher sets his own."""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import Any

from msgspec import inspect as shapes

from scenarios.editing.contents import Contents, is_tables, plain, shape_at
from scenarios.editing.figures import bearing, nearest_berth, on_quay, rounded, station_at
from scenarios.editing.forms import is_point
from scenarios.editing.outline import sections
from scenarios.editing.stage import Stage
from scenarios.editing.wording import in_order, label_of, words_for_table
from sim.base.errors import InputError
from sim.files.document import Place
from sim.files.schema import fields_of, key_of
from sim.link.drafting import Tool
from sim.setting import Point

Made = tuple[Contents, Place]
Maker = Callable[[Stage, Sequence[Point]], Made]

MOST_POINTS = 1000
_REDRAW = "Draw afresh"
_EVENT_GAP_S = 60
_PILOT_KN = 5
_FINISH = "Enter or a double click ends it."
_CIRCLE = "Click its centre, then its edge."
_USUAL_RULES: dict[str, dict[str, Any]] = {
    "passing": {"side": "port"}, "letting go": {"speed_kn": 1.5}, "signal": {"signal": "1 prolonged blast"},
    "use": {"gear": "anchor"}, "avoid": {"gear": "anchor"},
}  # fmt: skip


def _fresh(stage: Stage, stem: str) -> str:
    """A name that nothing has yet."""
    lists = [table for table, shape in sections().items() if is_tables(shape)]
    names = [own.get("name", "") for table in lists for _, own in stage.contents.items(table)]
    taken = set(map(key_of, [*names, *stage.area_names, *(berth.name for berth in stage.berths)]))
    return next(name for number in itertools.count(1) if key_of(name := f"{stem} {number}") not in taken)


def _adding(table: str, **keys: Any) -> Maker:
    return lambda stage, _: stage.contents.with_item((table,), keys)


def _drawing(table: str, key: str, stem: str, **keys: Any) -> Maker:
    return lambda stage, points: stage.contents.with_item(
        (table,), keys | {"name": _fresh(stage, stem), key: [rounded(point) for point in points]}
    )


def _ship(stage: Stage, points: Sequence[Point]) -> Made:
    north, east = rounded(points[0])
    start = {"north_m": north, "east_m": east, "heading_deg": bearing(*points)}
    return stage.contents.with_item(
        ("ships",), {"name": _fresh(stage, "Ship"), "ship": "coastal-tanker", "start": start}
    )


def _own_ship(stage: Stage, points: Sequence[Point]) -> Made:
    contents = stage.with_position(("start",), points[0])
    return contents.with_value(("start", "heading_deg"), bearing(*points)), ("start",)


def _tug(stage: Stage, points: Sequence[Point]) -> Made:
    if not (station := station_at(stage, points[0])):
        raise InputError("She has four tugs already, one at each station.")
    return stage.contents.with_item(("tugs",), station)


def _circle(stage: Stage, points: Sequence[Point]) -> Made:
    area = {"name": _fresh(stage, "Area"), "centre": rounded(points[0]), "radius_m": max(round(math.dist(*points)), 1)}
    return stage.contents.with_item(("areas",), area)


def _in_circle(kind: str) -> Maker:
    def make(stage: Stage, points: Sequence[Point]) -> Made:
        contents, area = _circle(stage, points)
        return contents.with_item(("objectives",), {"type": kind, "area": contents.get((*area, "name"))})

    return make


def _at_berth(kind: str) -> Maker:
    def make(stage: Stage, points: Sequence[Point]) -> Made:
        return stage.contents.with_item(("objectives",), {"type": kind, "berth": _berth_by(stage, points[0])})

    return make


def _berth_by(stage: Stage, point: Point) -> str:
    if not stage.berths:
        raise InputError("There is no berth here yet. Draw one with New berth.")
    return nearest_berth(stage, point)


def _new_berth(stage: Stage, points: Sequence[Point]) -> Made:
    """It becomes the objective too, unless there is a berth to go to already."""
    name = _fresh(stage, "New berth")
    contents, place = stage.contents.with_item(
        ("berths",), {"name": name, "points": [on_quay(stage, p) for p in points]}
    )
    if not any(own.get("type") == "berth" for _, own in contents.items("objectives")):
        contents, _ = contents.with_item(("objectives",), {"type": "berth", "berth": name})
    return contents, place


def _event(**keys: Any) -> Maker:
    def make(stage: Stage, _: Sequence[Point]) -> Made:
        latest = max((own.get("at_s", 0) for _, own in stage.contents.items("events")), default=0)
        return stage.contents.with_item(("events",), {"at_s": latest + _EVENT_GAP_S} | keys)

    return make


def _parting(stage: Stage, points: Sequence[Point]) -> Made:
    stations = [own["station"] for _, own in stage.contents.items("tugs") if "station" in own]
    if not stations:
        raise InputError("She has no tug yet. Add one first.")
    return _event(part_towline=stations[0])(stage, points)


def _next_stage(stage: Stage, keys: dict[str, Any]) -> Made:
    """It follows the last, which is given a name for that."""
    contents = stage.contents
    for place, last in contents.items("demo")[-1:]:
        keys = {"after": last.get("name") or _fresh(stage, "Stage")} | keys
        contents = contents.with_value((*place, "name"), keys["after"])
    return contents.with_item(("demo",), keys)


def _follow(stage: Stage, points: Sequence[Point]) -> Made:
    speed = max(round(stage.contents.get(("start", "speed_kn"), 0)), 0) or _PILOT_KN
    return _next_stage(stage, {"follow": [rounded(point) for point in points], "speed_kn": speed})


def _lay_alongside(stage: Stage, _: Sequence[Point]) -> Made:
    wanted = [own["berth"] for _, own in stage.contents.items("objectives") if "berth" in own]
    return _next_stage(stage, {"lay_alongside": wanted[-1] if wanted else _berth_by(stage, stage.fix(("start",))[:2])})


def _objective(kind: str, prompt: str, clicks: int, shape: Any = "line", button: str = "") -> Tool:
    return Tool(label_of("objectives", "type", kind), ("objectives",), prompt, clicks, clicks, shape, button)


def _makers() -> dict[Tool, Maker]:
    heading, events, demo = "Click where she is, then where she heads.", ("events",), ("demo",)
    route = f"Click where she starts, then along her route. {_FINISH}"
    makers: dict[Tool, Maker] = {
        Tool("Place own ship", ("start",), heading, 2, 2, button="Own ship"): _own_ship,
        Tool("A ship", ("ships",), heading, 2, 2, button="Other ship"): _ship,
        Tool("Traffic", ("traffic",), route, 1, MOST_POINTS, button="Traffic"): _drawing("traffic", "route", "Trader"),
        Tool("A tug", ("tugs",), "Click beside own ship's bow or stern.", 1, 1, button="Tug"): _tug,
        _objective("gate", "Click its two ends.", 2, button="Gate"): _drawing(
            "objectives", "points", "Gate", type="gate"
        ),
        _objective("berth", "Click the berth that she is to go to.", 1, button="Berth"): _at_berth("berth"),
        _objective("unberth", "Click the berth that she is to leave.", 1): _at_berth("unberth"),
        **{_objective(kind, _CIRCLE, 2, "circle"): _in_circle(kind) for kind in ("reach", "stop", "anchor")},
        _objective("heading", "", 0): _adding("objectives", type="heading", heading_deg=0),
        _objective("board", "", 0): _adding("objectives", type="board", side="port"),
        Tool("A berth", ("berths",), "Click its two ends, on a quay's edge.", 2, 2, button="New berth"): _new_berth,
        Tool("An outline", ("areas",), f"Click its corners. {_FINISH}", 3, MOST_POINTS, "ring", "Area"): _drawing(
            "areas", "points", "Area"
        ),
        Tool("A circle", ("areas",), _CIRCLE, 2, 2, "circle", "Circle"): _circle,
        Tool("An order", events): _event(order="stop engine"),
        Tool("A message", events): _event(message="Port control: proceed with caution."),
        Tool("A failure", events): _event(failure="steering pump"),
        Tool("A gyro error", events): _event(gyro_error_deg=5),
        Tool("A false position", events): _event(position_offset_m=50, position_offset_to_deg=90),
        Tool("A towline parting", events): _parting,
        Tool("A change of wind", events): _event(wind_kn=25),
        Tool("A change of current", events): _event(current_kn=1),
        Tool("A change of visibility", events): _event(visibility_m=500),
        Tool(
            "Follow a route", demo, f"Click along her way. {_FINISH}", 1, MOST_POINTS, button="Pilot's route"
        ): _follow,
        Tool("Lay her alongside", demo): _lay_alongside,
        Tool("Give an order", demo): lambda stage, _: _next_stage(stage, {"order": "stop engine"}),
    }
    served = {tool.adds_to for tool in makers}
    for table, shape in sections().items():
        if is_tables(shape) and (table,) not in served:
            about = fields_of(shape.item_type).get("type")
            kinds = in_order(table, "type", getattr(plain(about.type), "values", ())) if about else []
            for kind in kinds:
                tool = Tool(label_of(table, "type", kind), (table,))
                makers[tool] = _adding(table, type=kind, **_USUAL_RULES.get(kind, {}))
            if not kinds:
                makers[Tool(words_for_table(table).one, (table,))] = _adding(table)
    return makers


MAKERS = _makers()


def redrawing(place: Place) -> Tool:
    shape = shape_at(place)
    if is_point(shape):
        return Tool(_REDRAW, place, "Click its place.", 1, 1)
    if isinstance(shape, shapes.TupleType):
        return Tool(_REDRAW, place, "Click its two ends.", 2, 2)
    if place[0] == "areas":
        return Tool(_REDRAW, place, f"Click its corners. {_FINISH}", 3, MOST_POINTS, "ring")
    return Tool(_REDRAW, place, f"Click its points. {_FINISH}", 1, MOST_POINTS)


def used(stage: Stage, tool: Tool, points: Sequence[Point]) -> Made:
    if tool in MAKERS:
        return MAKERS[tool](stage, points)
    place = tool.adds_to
    drawn = [on_quay(stage, point) if place[0] == "berths" else rounded(point) for point in points]
    return stage.contents.with_value(place, drawn[0] if is_point(shape_at(place)) else drawn), place[:2]
