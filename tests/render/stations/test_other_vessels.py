"""What each bridge sees and hears of the others."""

import numpy as np
import pygame
import pytest
import shapely
from msgspec.structs import replace

from render.chart.display import ChartDisplay
from render.drawing.pen import DrawingSheet
from render.outlook.land.scenery import scenery_of
from render.outlook.marks.buoy_positions import Buoys
from render.outlook.scene import Scene
from render.outlook.vessels.rigging import rigging_of, towline_sag
from render.panels import deck
from render.radar.display import RadarDisplay
from render.situation.others import force_to_deg, lead_of, other_vessels
from render.situation.situation import Situation
from render.situation.viewing import Gaze, Viewing
from render.stations.screen import pen_for
from render.stations.sound import SAMPLE_RATE, pitch_of, signal_of, whistle
from sim import orders
from sim.link.messages import Briefing
from sim.link.replica import Replica
from sim.readings.published import BuoyReading, Entry
from sim.setting import OtherShip, Start, Tug
from tests import yard

SHIP, SECOND, TUG = 0, 1, 2


@pytest.fixture(scope="module")
def aboard():
    other = OtherShip(name="Heron", ship="coastal-tanker", start=Start(north_m=330, east_m=150, heading_deg=270))
    setting = {"ships": (other,), "tugs": (Tug(station="forward", fast=True),)}
    buoy = yard.harbour(yard.feature(shapely.Point(200, -60), "buoy", mark="port", light="Q R"))
    simulation = yard.launch(yard.ship(), buoy, setting=setting, orders=["forward tug pull half to starboard"])
    simulation.advance(50 * 60)
    ships = tuple(vessel.ship for vessel in simulation.vessels)

    def situation(vessel, **changes):
        world = Replica(ships[vessel], simulation.harbour, simulation.setting, Briefing(title="Company"), vessel, ships)
        return Situation(world, replace(simulation.state(vessel), **changes))

    return situation


def drawn(draw):
    sheet = DrawingSheet((1600, 900))
    draw(pen_for(sheet))
    return sheet


def words(sheet):
    return {text for text, _, _ in sheet.texts}


def panel(now):
    return drawn(lambda pen: deck.draw_deck(pen.within((0, 0, deck.WIDTH, deck.deck_height(now))), now))


def commands(now):
    return {spot.command(0, 0) for spot in panel(now).hotspots} - {None}


def test_each_bridge_sees_every_vessel_but_its_own(aboard):
    assert [other.name for other in other_vessels(aboard(SHIP))] == ["Heron", "Forward tug"]
    assert [other.vessel for other in other_vessels(aboard(TUG))] == [SHIP, SECOND]


@pytest.mark.parametrize("vessel", [SHIP, SECOND, TUG])
def test_the_towline_runs_from_the_ships_lead_to_the_staple_whoever_looks(aboard, vessel):
    now, ship = aboard(vessel), aboard(SHIP)
    wires, tug = rigging_of(now, other_vessels(now), 4).wires, ship.state.tugs[0]
    assert wires[0, :2] == pytest.approx(lead_of(ship, tug), abs=0.01)
    assert wires[-1, 3:5] == pytest.approx((tug.bow_north_m, tug.bow_east_m), abs=0.5)


def test_a_slack_towline_hangs_and_a_loaded_one_is_straight(aboard):
    tug = aboard(SHIP).state.tugs[0]
    assert towline_sag(tug, tug.line_m) < 0.01
    assert towline_sag(replace(tug, load_t=0), 0.8 * tug.line_m) > 0.2


def test_the_tugs_of_an_older_recording_are_still_seen(aboard):
    old = replace(aboard(SHIP).state.tugs[0], vessel=0, bow_north_m=None, bow_east_m=None, heading_deg=270)
    now = aboard(SHIP, vessels=(), tugs=(old,))
    assert [(other.name, other.showing) for other in other_vessels(now)] == [("Forward tug", "towing")]
    assert force_to_deg(old) == 90
    assert len(rigging_of(now, other_vessels(now), 4).wires) > 0


def test_another_ship_is_in_the_outlook(aboard):
    scene, pictures = Scene(aboard(SHIP).world), []
    for now in (aboard(SHIP), aboard(SHIP, vessels=aboard(SHIP).state.vessels[1:])):
        canvas = pygame.Surface((400, 200))
        scene.draw(canvas, canvas.get_rect(), now, Gaze(bearing_deg=20))
        pictures.append(pygame.surfarray.array3d(canvas))
    assert (pictures[0] != pictures[1]).any(axis=2).sum() > 50


def test_chart_and_radar_name_the_others_and_the_chart_gives_the_tugs_force(aboard):
    number = next(n for n, feature in enumerate(aboard(SHIP).world.harbour.features) if feature.about.kind == "buoy")
    now = aboard(SHIP, buoys=(BuoyReading(number, 200, -70),))
    chart = words(drawn(lambda pen: ChartDisplay(now.world).draw(pen, now, Viewing(predictor=False, forces=True))))
    assert {"Heron", "Forward tug", f"{now.state.tugs[0].load_t:.0f} t"} <= chart
    assert {"Heron", "Forward tug"} <= words(drawn(lambda pen: RadarDisplay(now.world).draw(pen, now, Viewing())))


def test_a_buoy_that_is_pushed_aside_takes_its_light_with_it(aboard):
    harbour = aboard(SHIP).world.harbour
    scenery, number = scenery_of(harbour, 1), [f.about.kind for f in harbour.features].index("buoy")
    rest, pushed = Buoys(harbour, scenery.afloat, scenery.afloat_lamps).on_flat_water([BuoyReading(number, 200, -70)])
    assert [(len(mesh.groups), len(lamps.rows_at(0))) for (mesh, lamps), _ in (rest, pushed)] == [(0, 0), (1, 1)]
    assert pushed[1] == pytest.approx((0, -10), abs=0.05)


def test_only_the_ship_that_they_attend_has_buttons_for_the_tugs(aboard):
    assert "forward tug let go" in commands(aboard(SHIP))
    assert not any("tug" in command for vessel in (SECOND, TUG) for command in commands(aboard(vessel)))


def test_a_tugs_bridge_has_the_pilots_order_and_her_winch(aboard):
    now = aboard(TUG)
    kinds = {type(orders.parse(command)) for command in commands(now)}
    assert kinds == {orders.Towline, orders.AutomaticMaster}
    assert any(text.startswith("Pull 50% to") for text in words(panel(now)))


def test_a_whistle_is_deeper_from_a_ship_and_fainter_from_afar(aboard):
    now = aboard(SHIP)
    tug = signal_of(Entry(0, "signal", "Forward tug sounds 2 short blasts", blasts="..", vessel=TUG), now)
    blast = Entry(0, "signal", "Heron sounds prolonged blast", blasts="-", vessel=SECOND)
    ship = signal_of(blast, now)
    assert (tug.order.blasts, ship.order.blasts) == ("..", "-")
    assert tug.pitch > ship.pitch
    assert 1 > tug.loudness > ship.loudness > 0
    assert signal_of(blast, aboard(SHIP, north_m=-9000)) is None
    assert signal_of(Entry(0, "order", "Sound 1 short blast", blasts="."), now).loudness == 1


@pytest.mark.parametrize(
    ("length", "lowest", "highest"), [(30, 250, 700), (74, 250, 700), (199, 130, 350), (400, 70, 200)]
)
def test_whistles_are_in_the_bands_of_annex_three(length, lowest, highest):
    wave = whistle(".", pitch_of(length))
    assert lowest <= np.abs(np.fft.rfft(wave)).argmax() * SAMPLE_RATE / len(wave) <= highest
