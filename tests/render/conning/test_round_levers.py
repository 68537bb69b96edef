"""The conning display of a ship with drives or twin rudders, and the mouse on it."""

import itertools
from types import SimpleNamespace

import pygame
import pytest

from controls.commands import MoveDrive
from render.conning.display import HEIGHT, WIDTH, ConningDisplay, orders_shown
from render.conning.drives import LeverGrip
from render.drawing.pen import DrawingSheet, Pen
from render.drawing.theme import DAY
from render.situation.situation import Situation
from render.situation.viewing import Viewing
from render.stations.pointer import Pointer
from sim import load_ship
from sim.link.replica import Replica
from sim.setting import Tug
from tests.yard import launch, ship


def drawn(simulation, viewing=None, vessel=0, conning=None):
    sheet, world = DrawingSheet((WIDTH, HEIGHT)), Replica(simulation.vessel(vessel).ship, None, None, None, vessel)
    pen = Pen(sheet, sheet.canvas.get_rect(), 1, DAY)
    (conning or ConningDisplay()).draw(pen, Situation(world, simulation.state(vessel)), viewing or Viewing())
    return sheet


def words(sheet):
    return [text for text, _, _ in sheet.texts]


def drag(sheet, centre, *offsets):
    pointer, screen = Pointer(Viewing()), SimpleNamespace(plot_frame=None)
    first, *rest = ((centre[0] + right, centre[1] + down) for right, down in offsets)
    events = [pygame.event.Event(pygame.MOUSEBUTTONDOWN, button=1, pos=first)]
    events += [pygame.event.Event(pygame.MOUSEMOTION, pos=place, rel=(0, 0)) for place in rest]
    return [pointer.command_for(event, sheet, screen) for event in events]


def levers(sheet):
    return [spot.rect.center for spot in sheet.hotspots if isinstance(spot.command, LeverGrip)]


def test_a_round_lever_follows_the_mouse_and_its_rim_only_turns_it():
    tug = launch(load_ship("asd-tug"))
    sheet = drawn(tug)
    port, starboard = levers(sheet)
    assert drag(sheet, port, (37, 0), (38, 1), (-100, 373), (2, 3)) == [
        MoveDrive(-1, 90, 50), None, MoveDrive(-1, -165, 100), MoveDrive(-1, None, 0),
    ]  # fmt: skip
    assert drag(sheet, starboard, (0, -75), (-20, 0)) == [MoveDrive(1, 0, None), MoveDrive(1, -90, None)]
    assert drag(drawn(tug, Viewing(drives_together=True)), port, (0, 64)) == [MoveDrive(0, 180, 100)]


@pytest.mark.parametrize(
    ("screws", "count"),
    [({0: True}, 1), ({-8: False, 0: True, 8: False}, 1), ({-8: True, 0: False, 8: True}, 2),
     (dict.fromkeys((-9, -4, 4, 9), True), 2)],
)  # fmt: skip
def test_any_mix_of_drives_is_shown_in_words_that_fit(screws, count):
    own = ship(propellers=[{"diameter_m": 4, "y_m": y, "steerable": steers} for y, steers in screws.items()])
    sailing = launch(own, orders=["all drives 135 to port", "full astern"])
    sailing.advance(50 * 60)
    sheet = drawn(sailing)
    assert len(levers(sheet)) == words(sheet).count("pushes ahead and to stbd") == count
    assert all(box.inflate(2, 2).contains(rect) for _, rect, box in sheet.texts)
    for (one, a, _), (other, b, _) in itertools.combinations(sheet.texts, 2):
        assert one == other or not a.inflate(-2, -2).colliderect(b), (one, other)


def test_a_tug_says_when_her_automatic_master_has_her(tanker):
    towed, conning = launch(tanker, setting={"tugs": (Tug(station="forward"),)}), ConningDisplay()
    notices = []
    for order in ("sound 1 short blast", "port drive 90 to port", "make fast towline"):
        towed.order(order, to=1)
        notices.append("THE AUTOMATIC MASTER HAS HER" in words(drawn(towed, vessel=1, conning=conning)))
    assert notices == [True, False, False]


def test_the_dial_works_one_of_twin_rudders_and_shows_both():
    ferry = launch(load_ship("ferry"))
    before = orders_shown(ferry.state())
    (order,) = drag(drawn(ferry, Viewing(rudder_side=1)), (118, 288), (40, 70))
    assert ferry.order(order) == "Starboard rudder 20 to starboard"
    assert orders_shown(ferry.state()) != before
    ferry.advance(50 * 15)
    assert {"Port", "Stbd", "S 20°"} <= set(words(drawn(ferry)))
