"""Key events into the real bridge, joined to the real server."""

import pygame
import pytest

from controls.bindings import Bindings
from render.situation.viewing import Viewing
from render.stations.menu import Menu, MenuContents
from render.stations.station import Station
from render.stations.window import Window
from scenarios.library.built_in import course
from scenarios.recording.reader import read_recording
from sim.link import messages
from sim.link.client import Client
from tests.yard import kill, server, wait_for, write_scenario


class Bridge:
    def __init__(self, window, address, **viewing):
        self.window, self.client = window, Client(address)
        self.station = Station(self.client, Bindings(), Viewing(**viewing))
        self.until(lambda: self.station.screen)

    def until(self, condition):
        return wait_for(lambda: self.window.frame(self.station, 0.016) or condition())

    def tap(self, *keys, mod=0):
        for key in keys:
            for kind in (pygame.KEYDOWN, pygame.KEYUP):
                pygame.event.post(pygame.event.Event(kind, key=key, mod=mod, unicode=""))
        self.window.frame(self.station, 0.016)

    def click(self, words):
        place = self.until(
            lambda: [rect.center for text, rect, _ in self.window.sheet.texts if text.startswith(words)]
        )[-1]
        for kind in (pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP):
            pygame.event.post(pygame.event.Event(kind, button=1, pos=place))
        self.window.frame(self.station, 0.016)

    def shows(self, words):
        return any(words in text for text, _, _ in self.window.sheet.texts)

    @property
    def state(self):
        return self.client.state


@pytest.fixture
def window():
    with Window((1280, 720)) as window:
        yield window


def test_keys_con_the_ship_and_a_dead_server_is_shown(window):
    with server("first-berthing", "--paused") as child:
        bridge = Bridge(window, child.address, card="briefing")
        bridge.until(lambda: bridge.shows("PILOT CARD"))
        bridge.tap(pygame.K_RIGHT, pygame.K_RIGHT, pygame.K_UP, pygame.K_q)
        bridge.until(lambda: bridge.state.rudder_deg > 1)
        state = bridge.state
        assert (state.rudder_order_deg, state.engines[0].telegraph, state.thrusters[0].order) == (10, 1, -0.25)

        pygame.event.post(pygame.event.Event(pygame.KEYDOWN, key=pygame.K_LEFT, mod=0, unicode=""))
        bridge.until(lambda: bridge.state.rudder_order_deg == -35)
        pygame.event.post(pygame.event.Event(pygame.WINDOWFOCUSLOST))
        bridge.tap(pygame.K_SPACE, pygame.K_z)
        bridge.until(lambda: bridge.state.rudder_order_deg == 0 and bridge.shows("She has no stern thruster"))

        tick = bridge.state.tick
        bridge.until(lambda: bridge.shows(f"00:{tick // 50 + 1:02}"))  # it goes on drawing without the focus

        second = Bridge(window, child.address)
        second.until(lambda: "Hard-a-port" in [entry.text for entry in second.client.entries])
        second.client.close()

        kill(child)
        bridge.until(lambda: bridge.shows("No link to the server"))
        bridge.tap(pygame.K_UP)
        bridge.until(lambda: bridge.shows("Not sent"))
        bridge.client.close()


def test_the_mouse_and_typed_words_give_orders_and_the_predictor_follows(window):
    with server("first-berthing") as child:
        bridge = Bridge(window, child.address)
        bridge.click("HALF")
        bridge.until(lambda: bridge.state.engines[0].telegraph == -3)
        bridge.tap(pygame.K_RETURN)
        for letter in "steer 45":
            pygame.event.post(pygame.event.Event(pygame.KEYDOWN, key=ord(letter), mod=0, unicode=letter))
        bridge.tap(pygame.K_RETURN)
        bridge.until(lambda: bridge.shows("Steer 045"))
        assert bridge.state.engines[0].telegraph == -3, "the s that was typed must not stop the engine"
        predictor = bridge.station.screen.chart.predictor
        bridge.until(lambda: (fixes := predictor.prediction.fixes) and fixes[-1][0] < bridge.state.north_m + 230)
        bridge.client.close()


def test_the_instructor_changes_things_and_goes_back_and_all_of_it_is_recorded(window, tmp_path):
    with server("first-berthing", "--record", tmp_path / "r.jsonl") as child:
        desk = Bridge(window, child.address, view="desk")
        for button in ("+5 kn", "Rudder jammed", "300 m", "Drop a marker"):
            desk.click(button)
        desk.click("No. 1")
        desk.until(lambda: len(desk.client.entries) == 4)
        assert (desk.state.mean_wind_kn, desk.state.failures, desk.state.visibility_m) == (
            pytest.approx(11),
            ("rudder",),
            300,
        )
        assert {entry.by for entry in desk.client.entries} == {"instructor"}
        desk.tap(pygame.K_F10)
        desk.until(lambda: desk.shows("REPLAY"))
        desk.click("30 s")
        desk.until(lambda: desk.client.status.mode == "live" and desk.shows("Taken over at 00:00"))
        assert desk.state.failures == ()
        desk.client.close()
    assert [entry.kind for entry in read_recording(tmp_path / "r.jsonl").entries] == [
        "order",
        "alarm",
        "order",
        "marker",
    ]


def test_the_menu_shows_best_scores_and_gives_what_was_chosen(window):
    menu = Menu(MenuContents(course(), {"stopping": 87}, ["mariner", "ferry"], ["saltmere"], []), "first-berthing")
    for key in (pygame.K_DOWN, pygame.K_d):
        pygame.event.post(pygame.event.Event(pygame.KEYDOWN, key=key))
    assert window.show(menu) == "chosen"
    assert (menu.choice.exercise, menu.choice.demo) == ("starboard-side-to", True)
    assert "87" in [text for text, _, _ in window.sheet.texts]


@pytest.mark.thorough
def test_a_click_rings_full_sea_speed_and_the_bell_book_has_it(window, tmp_path):
    with server(write_scenario(tmp_path, ship="kcs", depth_m=60)) as child:
        bridge = Bridge(window, child.address)
        bridge.click("FULL SEA")
        bridge.until(lambda: bridge.state.engines[0].setting == 1 and bridge.shows("Full sea speed"))
        bridge.client.close()


@pytest.mark.thorough
def test_keys_work_the_radar_whose_alarm_shows_while_the_chart_is_up(window):
    with server("crossing-in-fog") as child:
        bridge = Bridge(window, child.address)
        bridge.client.send(messages.SetRate(rate=30), lambda reply: None)
        bridge.until(lambda: bridge.shows("RADAR  CPA"))
        bridge.tap(pygame.K_ESCAPE)
        bridge.tap(pygame.K_TAB, mod=pygame.KMOD_SHIFT)
        bridge.tap(pygame.K_n, mod=pygame.KMOD_CTRL)
        bridge.until(lambda: bridge.shows("✓ CPA") and bridge.shows("Tracking"))
        bridge.tap(pygame.K_DELETE)
        bridge.until(lambda: bridge.shows("No alarms"))
        bridge.click("Auto acquire")
        bridge.click("Cancel all")
        bridge.tap(pygame.K_INSERT)
        bridge.until(lambda: bridge.shows("Lost: target"))  # there is no echo at the range marker
        bridge.client.close()
