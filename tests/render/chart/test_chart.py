"""The navigator's chart: what it says, what it keeps to itself, and the work of the mouse on it."""

import json

import msgspec
import pygame
import pytest
import shapely

from controls.bindings import Bindings
from render.chart.predictor import Predictor
from render.drawing.pen import DrawingSheet
from render.situation.situation import Situation
from render.situation.viewing import STANDS, Gaze, Viewing
from render.stations.chart_table import ChartTable, routes_folder
from render.stations.handlers import chart_handlers, run_command
from render.stations.screen import StationScreen
from scenarios.recording.playback import Playback
from scenarios.recording.reader import read_recording
from scenarios.recording.writer import Recorder
from scenarios.running.run import Run
from sim.base.units import KNOT, MILE, TICK
from sim.link.client import Client
from sim.link.messages import Reply, SetRoute
from sim.link.replica import replica_of
from sim.navigation.files import read_route
from tests.yard import cases, feature, harbour_data, route_through, scenario, server, wait_for

ROUTE = route_through((-200, -30), (1500, -30), (2500, 900))
BANK = feature(shapely.box(500, -400, 700, 400), "depth", depth_m=3)
QUAY = feature(shapely.box(500, -400, 700, 400), "quay", name="the mole")
HULK = {"name": "Hulk", "route": [[550, 0]], "heading_deg": 90}
BUOY = feature(shapely.Point(100, 200), "buoy", name="No. 3", mark="starboard", light="Fl G 4s")


def begun(folder, *features, **keys):
    water = feature(shapely.box(-1000, -1500, 3000, 1500), "depth", depth_m=20)
    (folder / "h.geojson").write_text(json.dumps(harbour_data(water, *features)))
    run = Run(scenario(**{"harbour": str(folder / "h.geojson"), "start": {"speed_kn": 8}, "duration_s": 300} | keys))
    run.begin(Recorder(folder / "run.jsonl"))
    return run


class Table:
    """A chart with a mouse, whose link leads straight to a run."""

    def __init__(self, run, **viewing):
        self.run, self.viewing, self.sheet = run, Viewing(**{"view": "chart"} | viewing), DrawingSheet((800, 450))
        self.screen = StationScreen(replica_of(run.setup(), "test"), Bindings())
        self.table = ChartTable(self, self.viewing)
        self.draw()

    def send(self, request, on_reply):
        self.run.set_route(request.route, "bridge")
        on_reply(Reply(True))

    def draw(self):
        self.screen.draw(self.sheet, Situation(self.screen.world, self.run.state(), self.run.entries), self.viewing)
        return " | ".join(text for text, _, _ in self.sheet.texts)

    def mouse(self, *places, button=1):
        frame = self.screen.chart.frame
        points = [frame.pen.pixels((*frame.at(*place), 0, 0)).topleft for place in places]
        moves = [(pygame.MOUSEMOTION, point) for point in points[1:]]
        for kind, point in ((pygame.MOUSEBUTTONDOWN, points[0]), *moves, (pygame.MOUSEBUTTONUP, points[-1])):
            self.table.handle(pygame.event.Event(kind, button=button, pos=point), self.sheet, self.screen)
        return self.draw()

    def press(self, label, typed=""):
        place = next(rect.center for text, rect, _ in self.sheet.texts if text == label)
        run_command(chart_handlers(self.table, self.screen.chart, self.viewing), self.sheet.command_at(place))
        for letter in f"{typed}\r" if typed else "":
            self.table.handle(
                pygame.event.Event(pygame.KEYDOWN, key=ord(letter), unicode=letter), self.sheet, self.screen
            )
        return self.draw()


def test_the_panel_and_her_position_are_by_her_receiver(tmp_path):
    run = begun(tmp_path)
    run.set_route(ROUTE, "bridge")
    table = Table(run)
    assert all(words in table.draw() for words in ("Ship 50°00.000′N 000°00.000′E", "XTD 30 m stbd |", "Wheel over"))
    run.order("position offset 100 m to 090", "instructor")
    assert all(words in table.draw() for words in ("000°00.084′E", "XTD 130 m stbd  OUTSIDE"))


def test_with_position_withheld_the_route_is_drawn_and_the_chart_is_the_same_wherever_she_is(tmp_path):
    run = begun(tmp_path, withheld=["position"])
    run.set_route(ROUTE, "bridge")
    run.advance(2000)
    table = Table(run)
    words = table.mouse((100, 200))
    assert "WP 1" in words and "XTD" not in words and "Ship" not in words
    box = table.screen.chart.frame.pen.rect
    before = pygame.image.tobytes(table.sheet.canvas.subsurface(box), "RGB")
    run.simulation.live.body.north += 400
    run.simulation.live.body.east += 300
    table.draw()
    assert pygame.image.tobytes(table.sheet.canvas.subsurface(box), "RGB") == before


def test_a_click_reports_on_a_buoy_and_the_clearance_that_she_would_have(tmp_path):
    run = begun(tmp_path, BUOY, tide={"height_m": 1.5})
    table = Table(run)
    assert "No. 3:" not in table.mouse((100, 200), (0, 300)), "a drag is no click"
    words = table.mouse((100, 200))
    assert all(part in words for part in ("No. 3: starboard-hand buoy", "Fl G 4s", "Charted 20.0 m, tide +1.5 m"))
    assert f"Under her keel {run.state().ukc_m:.1f} m" in words


def test_a_route_is_drawn_changed_saved_and_used(tmp_path):
    table = Table(begun(tmp_path), zoom=-2)
    table.press("Route")
    for place in ((0, 300), (600, 300), (600, 900), (0, 900)):
        table.mouse(place)
    table.mouse((0, 900), button=3)
    table.mouse((300, 300), (300, 100))
    table.mouse((600, 900), (500, 700))
    table.mouse((500, 700), (0, 700))
    table.press("Undo")
    table.mouse((600, 300))
    table.press("+")
    path = routes_folder() / "drawn.gpx"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("precious")
    assert "is there already" in table.press("Save", "drawn.gpx") and path.read_text() == "precious"
    table.press("Replace it")
    table.press("Use")
    used = table.run.entries[-1].route
    assert used == read_route(path) and not table.viewing.chart.sketch
    assert table.screen.chart.planner.paths.layout.places == pytest.approx(
        [300j, 300 + 100j, 600 + 300j, 500 + 700j], abs=10
    )
    assert [round(own.radius_nm * MILE) for own in used.waypoints] == [0, 0, 700, 0]


@pytest.mark.parametrize(
    ("features", "keys", "said"),
    [([BANK], {}, "Aground"), pytest.param([QUAY], {}, "The mole at", marks=pytest.mark.thorough),

     pytest.param([], {"traffic": [HULK]}, "Hulk at", marks=pytest.mark.thorough)],
)  # fmt: skip
def test_the_predictor_marks_where_and_when_she_touches(tmp_path, features, keys, said):
    run = begun(tmp_path, *features, **keys)
    table = Table(run)
    table.screen.chart.predictor.predict(run.checkpoint())
    touch = table.screen.chart.predictor.prediction.touch
    assert said in table.draw() and touch.place == pytest.approx((510, 0), abs=40)
    run.advance(6500)
    assert touch.t_s == pytest.approx(run.entries[0].tick * TICK, abs=0.5)


def test_a_replay_predicts_what_the_live_bridge_did_and_from_her_recorded_place_if_the_physics_differs(tmp_path):
    run = begun(tmp_path)
    run.advance(3500)
    run.order("starboard 20", "bridge")
    run.advance(1000)
    predictor = Predictor(replica_of(run.setup(), "test"))
    predictor.predict(run.checkpoint())
    live = predictor.prediction.fixes
    run.advance(100)
    run.order("hard-a-port", "bridge")
    run.advance(400)
    run.close()
    lead_up = Playback(read_recording(tmp_path / "run.jsonl"), 4500).lead_up()
    predictor.predict_replay(lead_up)
    assert predictor.prediction.fixes == live and live[-1][2] > 45
    lead_up.checkpoint["body"]["u"] -= KNOT
    predictor.predict_replay(lead_up)
    assert predictor.prediction.fixes[0] == pytest.approx(live[0])
    assert predictor.prediction.fixes[-1] == pytest.approx(live[-1], abs=10)
    predictor.predict_replay(msgspec.structs.replace(lead_up, checkpoint={"body": 3}))
    assert not predictor.prediction.fixes


@pytest.mark.parametrize("size", cases([(320, 180), (400, 500), (900, 300)], (320, 180)))
def test_the_deck_panel_lies_beside_the_outlook_with_four_tugs(size):
    run = Run(scenario(tugs=[{"station": own} for own in ("forward", "aft", "second forward", "second aft")]))
    world, sheet = replica_of(run.setup(), "test"), DrawingSheet(size)
    screen = StationScreen(world, Bindings())
    for stand in STANDS:
        screen.draw(sheet, Situation(world, run.state()), Viewing(gaze=Gaze(stand)))
        (box,) = {tuple(box) for text, _, box in sheet.texts if text == "S anchor"}
        assert not screen.outlook_rect.colliderect(box)


@pytest.mark.thorough
def test_a_long_route_crosses_the_link():
    long = route_through(*((10 * step, step % 2) for step in range(500)), name="港" * 80, radius_nm=1 / 3)
    with server("first-berthing") as child:
        client, replies = Client(child.address), []
        wait_for(lambda: client.poll() or client.setup)
        client.send(SetRoute(route=long), replies.append)
        wait_for(lambda: client.poll() or any(entry.route == long for entry in client.entries))
        client.close()
    assert replies[0].ok
