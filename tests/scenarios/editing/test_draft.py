"""Editing a scenario: what the file keeps, what the editor makes, and what it says is wrong."""

import difflib
import math
import os
import shutil

import pytest

from scenarios.definition.schema import ScenarioSpec
from scenarios.editing.contents import given_shape, is_table, is_tables, shape_at
from scenarios.editing.draft import open_draft
from scenarios.editing.outline import sections
from scenarios.library.built_in import EXERCISES, load_scenario
from scenarios.library.own_files import own_files, own_folder
from sim.base.errors import InputError
from sim.editor_protocol import WouldReplace
from sim.files.schema import fields_of
from sim.setting import start_position
from tests.yard import SAMPLES, cases

BY_HAND = """# Übung für Anfänger
Name = “Große Übung”
ship: mariner
Harbor = "saltmere"   # the home port
briefing = \"\"\"
Take her up \\
the basin, \\
and stop.\"\"\"
start = { North_ft = -1000, east_m = "-100 m", heading_deg = 010 }

[[events]]
at_min = 2
message = "Schön"

# from the forecast
[Weather]
wind_mph = 23,5
Wind-From-Deg = NW

[[events]]
at_s = 4:19
order = "stop engine"

[tugs]
station = "aft"
"""
SAVED_AS = [
    ("utf-8", "\n"),
    ("utf-8-sig", "\r\n"),
    ("utf-16", "\r\n"),
    ("utf-16-be", "\n"),
    ("cp1252", "\r\n"),
    ("utf-8", "\r"),
]


def opened(folder, text=BY_HAND, encoding="utf-8", line_end="\n"):
    path = folder / "mine.toml"
    path.write_bytes(text.replace("\n", line_end).encode(encoding))
    return open_draft(str(path))


def saved(draft):
    draft.save(draft.path or draft.suggested_path)
    return load_scenario(draft.path)


def changed_lines(old, new):
    return [line for line in difflib.ndiff(old.splitlines(True), new.splitlines(True)) if line[0] in "+-"]


def use(draft, name, *points):
    return draft.use(next(tool for tool in draft.tools() if name in (tool.name, tool.button)), points)


def drag(draft, place, kind, to, number=0):
    figure = next(figure for figure in draft.figures() if figure.place == place)
    draft.drag(next(grip for grip in figure.grips if (grip.kind, grip.number) == (kind, number)), to)
    draft.drop()


def field(draft, form, *place):
    return next(field for field in draft.form(form).fields if field.place == place and field.kind != "heading")


@pytest.mark.parametrize(("encoding", "line_end"), SAVED_AS)
def test_a_file_comes_back_byte_for_byte_and_one_change_touches_one_line(tmp_path, encoding, line_end):
    draft = opened(tmp_path, BY_HAND.rstrip(), encoding, line_end)
    before = draft.path.read_bytes()
    draft.save(tmp_path / "copy.toml")
    assert draft.path.read_bytes() == before
    draft.enter(("events", 1, "order", 0), "half astern")
    assert saved(draft).spec.events[1].order == "half astern"
    assert draft.path.read_bytes().decode(encoding) == before.decode(encoding).replace("stop engine", "half astern")


@pytest.mark.parametrize(
    ("place", "typed", "line"),
    [
        (("weather", "wind_kn"), "10 m/s", "wind_mph = 22.369363"),
        (("weather", "wind_from_deg"), "SW", "Wind-From-Deg = 225"),
        (("events", 0, "at_s"), "3:30", "at_min = 3.5"),
        (("start", "north_m"), "-609.6", 'start = { North_ft = -2000, east_m = "-100 m", heading_deg = 10 }'),
        (("briefing",), "Take her up the dock, and stop.", "the dock, \\"),
        (("tugs", 0, "station"), "forward", 'station = "forward"'),
    ],
)
def test_a_key_keeps_its_spelling_and_its_unit(tmp_path, place, typed, line):
    draft = opened(tmp_path)
    draft.enter(place, typed)
    saved(draft)
    assert changed_lines(BY_HAND, draft.path.read_text("utf-8"))[1:] == [f"+ {line}\n"]


def test_letters_that_the_code_page_lacks_make_it_utf8_and_a_lone_table_takes_a_second(tmp_path):
    draft = opened(tmp_path, encoding="cp1252")
    draft.enter(("teaches",), "Швартовка")
    use(draft, "Tug", (0, -200))
    assert "UTF-8" in draft.save(draft.path)
    plan = load_scenario(draft.path).spec
    assert (plan.name, plan.teaches) == ("Große Übung", "Швартовка")
    assert [(tug.station, tug.side) for tug in plan.tugs] == [("aft", "starboard"), ("forward", "port")]


def test_a_start_in_degrees_and_minutes_is_dragged_in_them(tmp_path):
    draft = open_draft()
    draft.enter(("start", "lat"), "{:.6f}".format(*draft.waterway().harbour.projection.to_degrees(-300, 0)))
    draft.enter(("start", "lon"), field(draft, ("start",), "start", "lon").text)
    drag(draft, ("start",), "whole", (-400, 120))
    scenario = saved(draft)
    assert start_position(scenario.spec.start, scenario.harbour) == pytest.approx((-400, 120), abs=0.3)
    assert "°" in draft.text
    assert "north_m" not in draft.text


def test_every_tool_makes_something_that_loads():
    draft = open_draft()
    for number, tool in enumerate(draft.tools()):
        north = -500 + 30 * number
        draft.use(tool, [(north, 250 * (number % 2)), (north + 90, 0), (north, -150)][: min(tool.most, 3)])
    assert not draft.problems()
    plan = saved(draft).spec
    assert all(getattr(plan, key) for key, shape in sections().items() if is_tables(shape))


@pytest.mark.parametrize("name", cases(["", "first-berthing", "making-a-lee"], ""))
def test_boarding_a_pilot_brings_one_pilot_boat_in_clear_water(name):
    draft = open_draft(name)
    use(draft, "Board a pilot")
    use(draft, "Board a pilot")
    assert not draft.problems()
    spec = saved(draft).spec
    (boat,) = spec.ships
    assert (boat.ship, spec.objectives[-1].boat) == ("pilot-boat", boat.name)


def test_the_new_pilot_boat_comes_alongside_a_ship_at_boarding_speed(tmp_path):
    draft = opened(tmp_path, 'ship = "mariner"\nduration_s = 900\n[start]\nspeed_kn = 6\n')
    use(draft, "Board a pilot")
    assert "passes" in draft.rehearse()


def test_with_no_water_for_a_pilot_boat_the_tool_says_so_and_changes_nothing(tmp_path):
    draft = opened(tmp_path, 'ship = "mariner"\ndepth_m = 2\n')
    with pytest.raises(InputError, match="no clear water"):
        use(draft, "Board a pilot")
    assert draft.is_saved


def test_every_key_of_the_schema_is_on_a_form():
    draft = open_draft()
    for tool in draft.tools():
        draft.use(tool, [(-500, 200), (-400, 0), (-500, -150)][: min(tool.most, 3)])
    forms = [draft.form(line.place) for line in draft.outline() if line.role != "list"]
    shown = {tuple(key for key in own.place if isinstance(key, str)) for form in forms for own in form.fields}

    def keys(shape, place):
        for key, about in fields_of(shape).items():
            inner = given_shape(about.type)
            inner = inner.item_type if is_tables(inner) else inner
            yield from keys(inner, (*place, key)) if is_table(inner) else [(*place, key)]

    assert len(wanted := set(keys(shape_at(()), ()))) > len(ScenarioSpec.__struct_fields__)
    assert wanted - shown == {("depth_m",)}  # which waits until there is no harbour


def test_things_are_dragged_turned_and_reshaped_and_each_is_one_step_to_undo():
    draft = open_draft()
    route = use(draft, "Traffic", (0, 200), (-600, 200))
    berth = use(draft, "New berth", (-100, -380), (-250, -420))
    before = draft.text
    drag(draft, ("start",), "whole", (-300, -100))
    drag(draft, ("start",), "turn", (-200, 0))
    drag(draft, route, "between", (-300, 300), 1)
    drag(draft, route, "whole", (50, 200))
    draft.remove((*route, "route", 2))
    scenario = saved(draft)
    start = scenario.spec.start
    assert (start.north_m, start.east_m, start.heading_deg) == (-300, -100, 45)
    assert scenario.spec.traffic[0].route == ((50, 200), (-250, 300))
    assert [east for _, east in scenario.spec.berths[berth[1]].points] == [-400, -400]  # the quay's edge
    after = draft.text
    for _ in range(5):
        draft.undo()
    assert (draft.text, draft.is_saved) == (before, False)
    for _ in range(5):
        draft.redo()
    assert (draft.text, draft.is_saved, draft.can_redo) == (after, True, False)


def test_objectives_change_their_order_and_a_renamed_area_is_still_found():
    draft = open_draft()
    use(draft, "Stop in an area", (0, 0), (0, 150))
    gate = use(draft, "Gate", (-300, -200), (-300, 200))
    assert draft.reorder(gate, -1) == ("objectives", 0)
    draft.enter(("limits", "speed_area"), "Area 1")
    draft.enter(("areas", 0, "name"), "the swinging ground")
    plan = saved(draft).spec
    assert [own.type for own in plan.objectives] == ["gate", "stop"]
    assert plan.objectives[1].area == plan.limits.speed_area == "the swinging ground"


def test_several_mistakes_show_at_once_each_beside_its_cause(tmp_path):
    draft = opened(tmp_path, BY_HAND.replace("wind_mph", "wnd_mph"))
    drag(draft, ("start",), "whole", (0, -600))
    draft.enter(("events", 1, "order", 0), "splice the mainbrace")
    draft.enter(("tide", "range_m"), "lots")
    assert {problem.place for problem in draft.problems()} == {("weather",), ("start",), ("events", 1), ("tide",)}
    assert "on land" in draft.form(("start",)).problems[0]
    assert [figure.place for figure in draft.figures() if figure.is_wrong] == [("start",)]
    assert "splice the mainbrace" in field(draft, ("events", 1), "events", 1, "order", 0).problem
    assert "'lots' is not a number" in field(draft, ("tide",), "tide", "range_m").problem
    draft.save(draft.path)
    assert "wnd_mph = 23,5" in draft.path.read_text("utf-8")
    draft.remove(next(own.place for own in draft.form(("weather",)).fields if own.kind == "stray"))
    assert len(draft.problems()) == 3


@pytest.mark.thorough
def test_another_harbour_finds_her_water_and_open_water_loses_its_depth(tmp_path):
    draft = opened(tmp_path, 'ship = "ferry"\ndepth_m = 30\n[start]\neast_m = -600\n')
    draft.enter(("harbour",), "saltmere")
    scenario = saved(draft)
    assert math.isnan(scenario.spec.depth_m)
    assert scenario.spec.start.east_m > -400


def test_relative_files_are_still_found_after_save_as_and_after_undo(tmp_path):
    (tmp_path / "ships").mkdir()
    (elsewhere := tmp_path / "class" / "week 1").mkdir(parents=True)
    shutil.copy(SAMPLES / "ship-1.toml", tmp_path / "ships" / "tanker.toml")
    draft = opened(tmp_path, 'ship = "ships\\tanker.toml"\n')
    draft.enter(("name",), "Moved")
    draft.save(elsewhere / "moved.toml")
    assert 'ship = "../../ships/tanker.toml"' in draft.path.read_text()
    draft.undo()
    assert saved(draft).ship.name == load_scenario(draft.copy_to(tmp_path / "class")).ship.name == "Example"
    with pytest.raises(InputError, match="own ship or harbour"):
        draft.save(tmp_path / "ships" / "tanker.toml", replace=True)


def test_nothing_is_replaced_unasked_and_a_built_in_never(tmp_path):
    draft = open_draft("stopping")
    assert (draft.path, draft.suggested_path.parent) == (None, own_folder())
    for name in ("stopping.toml", "new.toml"):
        with pytest.raises(InputError, match="Deadslow's own"):
            draft.save(EXERCISES.folder / name, replace=True)
    (other := tmp_path / "other.toml").write_text("precious")
    with pytest.raises(WouldReplace, match="there already"):
        draft.save(other)
    draft.save(other, replace=True)
    assert other.read_bytes() == EXERCISES.find("stopping").read_bytes()
    other.write_text("changed meanwhile")
    with pytest.raises(WouldReplace, match="another program"):
        draft.save(other)
    assert other.read_text() == "changed meanwhile"


def test_a_full_disk_loses_neither_the_file_nor_the_work(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    draft = opened(tmp_path)
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        draft.enter(("name",), "Changed")
        with pytest.raises(InputError, match="no space left"):
            draft.save(draft.path)
    assert draft.path.read_text("utf-8") == BY_HAND
    assert not draft.is_saved
    assert saved(draft).name == "Changed"


def test_work_that_was_cut_short_is_found_again_until_it_is_saved():
    open_draft().enter(("name",), "Half done")
    (spare,) = own_files(["unsaved"])
    draft = open_draft(str(spare.path))
    assert (spare.title, draft.path, draft.is_saved) == ("Half done", None, False)
    assert saved(draft).name == "Half done"
    assert [(file.kind, file.path.name) for file in own_files()] == [("scenario", "half-done.toml")]


@pytest.mark.thorough
@pytest.mark.parametrize("name", EXERCISES.names())
def test_every_exercise_opens_sound_and_retyping_its_forms_changes_nothing(name):
    draft = open_draft(name)
    assert not draft.problems()
    assert draft.figures()
    for line in draft.outline():
        for own in draft.form(line.place).fields if line.role != "list" else ():
            if own.text and own.kind != "points":
                draft.enter(own.place, own.text)
    assert draft.text == EXERCISES.find(name).read_text("utf-8")


@pytest.mark.thorough
def test_a_check_sails_the_demonstration_and_the_idle_pupil_and_land_on_a_route_is_told():
    draft = open_draft()
    use(draft, "Own ship", (-500, 0), (0, 0))
    use(draft, "Gate", (-300, -100), (-300, 100))
    use(draft, "Pilot's route", (0, 0))
    draft.enter(("duration_s",), "5:00")
    assert [line.partition(" at ")[0] for line in draft.rehearse().splitlines()] == [
        "The demonstration passes",
        "A pupil who gives no order fails",
    ]
    use(draft, "Traffic", (0, 200), (0, 600))
    assert "Trader 1 goes over land" in draft.advice()
