"""These tools add things to a draft, with values that will do until the teacher sets his own."""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import Any

import shapely
from msgspec import inspect as shapes

from scenarios.editing.contents import Contents, given_shape, is_tables, shape_at
from scenarios.editing.figures import bearing, chart_figures, nearest_berth, round_point, snap_to_quay, station_at
from scenarios.editing.forms import is_point
from scenarios.editing.outline import sections
from scenarios.editing.wording import label_of, sort_choices, words_for_table
from scenarios.editing.world import DraftWorld, read_ship
from sim.base.errors import InputError
from sim.editor_protocol import EditorTool
from sim.files.document import KeyPath
from sim.files.schema import fields_of, normalise_key
from sim.geo.frames import vector
from sim.harbour.bathymetry.charted import is_charted
from sim.harbour.structures import SOLID
from sim.setting import NorthEast
from sim.ship.description import FLEET

ToolResult = tuple[Contents, KeyPath]
ToolFunction = Callable[[DraftWorld, Sequence[NorthEast]], ToolResult]

MAX_POINTS = 1000
_REDRAW = "Draw afresh"
_EVENT_GAP_S = 60
_PILOT_KN = 5
_PILOT_BOAT = "pilot-boat"
_BOAT_RANGES = (3, 2, 1)  # at which a place for a new pilot boat is sought, in own ship's lengths, but at least 100 m
_BOAT_BEARINGS = (-30, -60, -90, 30, 60, 90, -135, 135, 0, 180)  # likewise, from the bow; the ladder is to port
_BOAT_ROOM, _BOAT_CLEARANCE = 40.0, 0.5  # metres of clear water round her, and under her keel
_FINISH = "Enter or a double click ends it."
_CIRCLE = "Click its centre, then its edge."
_RULE_DEFAULTS: dict[str, dict[str, Any]] = {
    "passing": {"side": "port"}, "letting go": {"speed_kn": 1.5}, "signal": {"signal": "1 prolonged blast"},
    "use": {"gear": "anchor"}, "avoid": {"gear": "anchor"},
}  # fmt: skip


def _unused_name(world: DraftWorld, stem: str) -> str:
    lists = [table for table, shape in sections().items() if is_tables(shape)]
    names = [own.get("name", "") for table in lists for _, own in world.contents.items(table)]
    taken = set(map(normalise_key, [*names, *world.area_names, *(berth.name for berth in world.berths)]))
    return next(name for number in itertools.count(1) if normalise_key(name := f"{stem} {number}") not in taken)


def _item_adder(table: str, **keys: Any) -> ToolFunction:
    return lambda world, _: world.contents.with_item((table,), keys)


def _shape_adder(table: str, key: str, stem: str, **keys: Any) -> ToolFunction:
    return lambda world, points: world.contents.with_item(
        (table,), keys | {"name": _unused_name(world, stem), key: [round_point(point) for point in points]}
    )


def _add_ship(world: DraftWorld, points: Sequence[NorthEast]) -> ToolResult:
    north, east = round_point(points[0])
    start = {"north_m": north, "east_m": east, "heading_deg": bearing(*points)}
    return world.contents.with_item(
        ("ships",), {"name": _unused_name(world, "Ship"), "ship": "coastal-tanker", "start": start}
    )


def _place_own_ship(world: DraftWorld, points: Sequence[NorthEast]) -> ToolResult:
    contents = world.with_position(("start",), points[0])
    return contents.with_value(("start", "heading_deg"), bearing(*points)), ("start",)


def _add_tug(world: DraftWorld, points: Sequence[NorthEast]) -> ToolResult:
    if not (station := station_at(world, points[0])):
        raise InputError("She has four tugs already, one at each station.")
    return world.contents.with_item(("tugs",), station)


def _add_circle(world: DraftWorld, points: Sequence[NorthEast]) -> ToolResult:
    area = {
        "name": _unused_name(world, "Area"),
        "centre": round_point(points[0]),
        "radius_m": max(round(math.dist(*points)), 1),
    }
    return world.contents.with_item(("areas",), area)


def _circle_objective_adder(kind: str) -> ToolFunction:
    def make(world: DraftWorld, points: Sequence[NorthEast]) -> ToolResult:
        contents, area = _add_circle(world, points)
        return contents.with_item(("objectives",), {"type": kind, "area": contents.get((*area, "name"))})

    return make


def _berth_objective_adder(kind: str) -> ToolFunction:
    def make(world: DraftWorld, points: Sequence[NorthEast]) -> ToolResult:
        return world.contents.with_item(
            ("objectives",), {"type": kind, "berth": _require_nearest_berth(world, points[0])}
        )

    return make


def _require_nearest_berth(world: DraftWorld, point: NorthEast) -> str:
    if not world.berths:
        raise InputError("There is no berth here yet. Draw one with New berth.")
    return nearest_berth(world, point)


def _add_berth(world: DraftWorld, points: Sequence[NorthEast]) -> ToolResult:
    """Add a berth. It becomes an objective too, unless there is a berth to go to already."""
    name = _unused_name(world, "New berth")
    contents, place = world.contents.with_item(
        ("berths",), {"name": name, "points": [snap_to_quay(world, p) for p in points]}
    )
    if not any(own.get("type") == "berth" for _, own in contents.items("objectives")):
        contents, _ = contents.with_item(("objectives",), {"type": "berth", "berth": name})
    return contents, place


def _add_boarding(world: DraftWorld, _: Sequence[NorthEast]) -> ToolResult:
    """Add the objective of boarding a pilot, and a pilot boat for it if there is none yet."""
    contents = world.contents
    boats = [
        own for _, own in contents.items("ships") if normalise_key(own.get("ship", "")) == normalise_key(_PILOT_BOAT)
    ]
    name = next((boat["name"] for boat in boats if boat.get("name")), "")
    if not name:
        name, (north, east) = _unused_name(world, "Pilot boat"), _place_for_boat(world)
        start = {"north_m": north, "east_m": east, "heading_deg": bearing((north, east), world.fix(("start",)))}
        contents = contents.with_item(("ships",), {"name": name, "ship": _PILOT_BOAT, "start": start})[0]
    return contents.with_item(("objectives",), {"type": "board", "boat": name, "side": "port"})


def _place_for_boat(world: DraftWorld) -> list[float]:
    """Return a place near own ship that is clear of land, shoals and vessels, with no land between the two."""
    harbour, (north, east, heading) = world.harbour, world.fix(("start",))
    depth = read_ship(FLEET.find(_PILOT_BOAT)).description.hull.draught_aft_m + _BOAT_CLEARANCE - world.tide_m
    vessels = [shapely.LineString([*figure.hull, *figure.line]) for figure in chart_figures(world) if figure.hull]
    for lengths, degrees in itertools.product(_BOAT_RANGES, _BOAT_BEARINGS):
        offset = vector(lengths * max(world.ship_at().hull.length, 100), heading + degrees)
        place = round_point((north + offset.real, east + offset.imag))
        room, way = shapely.Point(place).buffer(_BOAT_ROOM), shapely.LineString([(north, east), place])
        if any(map(room.intersects, vessels)) or any(near.about.kind in SOLID for near in harbour.touching(room | way)):
            continue
        points = [place, *shapely.get_coordinates(room).tolist()]
        if all(is_charted(harbour, *point) and harbour.depth_at(*point) > depth for point in points):
            return place
    raise InputError(
        "There is no clear water near own ship for a pilot boat. Move own ship, or add another ship and make her a "
        "pilot boat."
    )


def _event_adder(**keys: Any) -> ToolFunction:
    def make(world: DraftWorld, _: Sequence[NorthEast]) -> ToolResult:
        latest = max((own.get("at_s", 0) for _, own in world.contents.items("events")), default=0)
        return world.contents.with_item(("events",), {"at_s": latest + _EVENT_GAP_S} | keys)

    return make


def _add_towline_parting(world: DraftWorld, points: Sequence[NorthEast]) -> ToolResult:
    stations = [own["station"] for _, own in world.contents.items("tugs") if "station" in own]
    if not stations:
        raise InputError("She has no tug yet. Add one first.")
    return _event_adder(part_towline=stations[0])(world, points)


def _add_demo_stage(world: DraftWorld, keys: dict[str, Any]) -> ToolResult:
    """Add a stage of the demonstration after the last one, which is given a name for that."""
    contents = world.contents
    if stages := contents.items("demo"):
        place, last = stages[-1]
        keys = {"after": last.get("name") or _unused_name(world, "Stage")} | keys
        contents = contents.with_value((*place, "name"), keys["after"])
    return contents.with_item(("demo",), keys)


def _add_pilot_route(world: DraftWorld, points: Sequence[NorthEast]) -> ToolResult:
    speed = max(round(world.contents.get(("start", "speed_kn"), 0)), 0) or _PILOT_KN
    return _add_demo_stage(world, {"follow": [round_point(point) for point in points], "speed_kn": speed})


def _add_lay_alongside(world: DraftWorld, _: Sequence[NorthEast]) -> ToolResult:
    wanted = [own["berth"] for _, own in world.contents.items("objectives") if "berth" in own]
    return _add_demo_stage(
        world, {"lay_alongside": wanted[-1] if wanted else _require_nearest_berth(world, world.fix(("start",))[:2])}
    )


def _objective_tool(kind: str, prompt: str, clicks: int, shape: Any = "line", button: str = "") -> EditorTool:
    return EditorTool(label_of("objectives", "type", kind), ("objectives",), prompt, clicks, clicks, shape, button)


def _build_tools() -> dict[EditorTool, ToolFunction]:
    heading, events, demo = "Click where she is, then where she heads.", ("events",), ("demo",)
    route = f"Click where she starts, then along her route. {_FINISH}"
    tools: dict[EditorTool, ToolFunction] = {
        EditorTool("Place own ship", ("start",), heading, 2, 2, button="Own ship"): _place_own_ship,
        EditorTool("A ship", ("ships",), heading, 2, 2, button="Other ship"): _add_ship,
        EditorTool("Traffic", ("traffic",), route, 1, MAX_POINTS, button="Traffic"): _shape_adder(
            "traffic", "route", "Trader"
        ),
        EditorTool("A tug", ("tugs",), "Click beside own ship's bow or stern.", 1, 1, button="Tug"): _add_tug,
        _objective_tool("gate", "Click its two ends.", 2, button="Gate"): _shape_adder(
            "objectives", "points", "Gate", type="gate"
        ),
        _objective_tool("berth", "Click the berth that she is to go to.", 1, button="Berth"): _berth_objective_adder(
            "berth"
        ),
        _objective_tool("unberth", "Click the berth that she is to leave.", 1): _berth_objective_adder("unberth"),
        **{
            _objective_tool(kind, _CIRCLE, 2, "circle"): _circle_objective_adder(kind)
            for kind in ("reach", "stop", "anchor")
        },
        _objective_tool("heading", "", 0): _item_adder("objectives", type="heading", heading_deg=0),
        _objective_tool("board", "", 0): _add_boarding,
        EditorTool(
            "A berth", ("berths",), "Click its two ends, on a quay's edge.", 2, 2, button="New berth"
        ): _add_berth,
        EditorTool(
            "An outline", ("areas",), f"Click its corners. {_FINISH}", 3, MAX_POINTS, "ring", "Area"
        ): _shape_adder("areas", "points", "Area"),
        EditorTool("A circle", ("areas",), _CIRCLE, 2, 2, "circle", "Circle"): _add_circle,
        EditorTool("An order", events): _event_adder(order="stop engine"),
        EditorTool("A message", events): _event_adder(message="Port control: proceed with caution."),
        EditorTool("A failure", events): _event_adder(failure="steering pump"),
        EditorTool("A gyro error", events): _event_adder(gyro_error_deg=5),
        EditorTool("A false position", events): _event_adder(position_offset_m=50, position_offset_to_deg=90),
        EditorTool("A towline parting", events): _add_towline_parting,
        EditorTool("A change of wind", events): _event_adder(wind_kn=25),
        EditorTool("A change of current", events): _event_adder(current_kn=1),
        EditorTool("A change of visibility", events): _event_adder(visibility_m=500),
        EditorTool(
            "Follow a route", demo, f"Click along her way. {_FINISH}", 1, MAX_POINTS, button="Pilot's route"
        ): _add_pilot_route,
        EditorTool("Lay her alongside", demo): _add_lay_alongside,
        EditorTool("Give an order", demo): lambda world, _: _add_demo_stage(world, {"order": "stop engine"}),
    }
    served = {tool.adds_to for tool in tools}
    for table, shape in sections().items():
        if is_tables(shape) and (table,) not in served:
            about = fields_of(shape.item_type).get("type")
            kinds = sort_choices(table, "type", getattr(given_shape(about.type), "values", ())) if about else []
            for kind in kinds:
                tool = EditorTool(label_of(table, "type", kind), (table,))
                tools[tool] = _item_adder(table, type=kind, **_RULE_DEFAULTS.get(kind, {}))
            if not kinds:
                tools[EditorTool(words_for_table(table).one, (table,))] = _item_adder(table)
    return tools


TOOLS = _build_tools()


def redraw_tool(place: KeyPath) -> EditorTool:
    """Return the tool that draws a field's points again."""
    shape = shape_at(place)
    if is_point(shape):
        return EditorTool(_REDRAW, place, "Click its place.", 1, 1)
    if isinstance(shape, shapes.TupleType):
        return EditorTool(_REDRAW, place, "Click its two ends.", 2, 2)
    if place[0] == "areas":
        return EditorTool(_REDRAW, place, f"Click its corners. {_FINISH}", 3, MAX_POINTS, "ring")
    return EditorTool(_REDRAW, place, f"Click its points. {_FINISH}", 1, MAX_POINTS)


def apply_tool(world: DraftWorld, tool: EditorTool, points: Sequence[NorthEast]) -> ToolResult:
    if tool in TOOLS:
        return TOOLS[tool](world, points)
    place = tool.adds_to
    drawn = [snap_to_quay(world, point) if place[0] == "berths" else round_point(point) for point in points]
    return world.contents.with_value(place, drawn[0] if is_point(shape_at(place)) else drawn), place[:2]
