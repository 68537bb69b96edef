import pygame
import pytest

from controls.actions import GROUPS, Action
from controls.bindings import Bindings, load_bindings
from controls.joystick import Joysticks
from controls.keyboard import CommandLine, Keyboard
from controls.levers import Levers
from sim import InputError, load_ship, orders
from sim.setting import Tug
from tests.yard import SAMPLES, launch


def key(code, letter="", mod=0):
    return pygame.event.Event(pygame.KEYDOWN, key=code, mod=mod, unicode=letter)


def test_a_tap_is_one_step_and_a_held_key_repeats_until_it_is_let_go():
    keyboard = Keyboard(Bindings())
    assert keyboard.command_for(key(pygame.K_LEFT), 0) is Action.HELM_PORT
    assert [keyboard.repeats(time) for time in (0.3, 0.41, 0.45, 0.6)] == [[], ["helm_port"], [], ["helm_port"]]
    keyboard.command_for(pygame.event.Event(pygame.KEYUP, key=pygame.K_LEFT), 0.7)
    assert keyboard.repeats(5) == []


def test_quick_taps_add_up_before_the_server_has_answered(mariner):
    levers, state = Levers(), launch(mariner).state()
    given = [levers.order_for("helm_port", mariner, state, 0.01 * tap) for tap in range(8)]
    assert given == ["port 5", "port 10", "port 15", "port 20", "port 25", "port 30", "hard-a-port", ""]


@pytest.mark.parametrize(
    "action", [a for group in ("Helm", "Engines", "Thrusters", "Lines", "Anchors", "Tugs") for a in GROUPS[group]]
)
def test_every_lever_speaks_the_order_language(action):
    ferry = load_ship("ferry")
    state = launch(ferry, setting={"tugs": (Tug(station="forward"), Tug(station="aft"))}).state()
    assert not isinstance(orders.parse(Levers().order_for(action, ferry, state, 0)), orders.Directive)


def test_a_joystick_gives_an_order_for_each_notch_and_may_come_and_go():
    sticks = Joysticks(load_bindings(SAMPLES / "bindings-1.toml"))

    def send(kind, **details):
        return sticks.command_for(pygame.event.Event(kind, instance_id=0, **details), 35)

    assert send(pygame.JOYDEVICEADDED, device_index=9) is None
    moves = [send(pygame.JOYAXISMOTION, axis=0, value=value) for value in (0.05, 0.3, 0.33, -1, 0)]
    assert moves == [None, "starboard 10", None, "hard-a-port", "midships"]
    assert send(pygame.JOYAXISMOTION, axis=3, value=-0.5) == "slow ahead"
    assert send(pygame.JOYBUTTONDOWN, button=6) == "full astern"
    assert send(pygame.JOYDEVICEREMOVED) is None


def test_the_sample_of_format_one_changes_keys_and_keeps_the_rest():
    bindings = load_bindings(SAMPLES / "bindings-1.toml")
    assert (bindings.keys["a"], bindings.keys["f9"], bindings.keys["up"]) == ("helm_port", "half astern", "ahead")
    assert "left" not in bindings.keys
    assert (bindings.caps()[Action.HELM_PORT], bindings.caps()[Action.STEADY]) == ("A", "Shift Space")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[keys]\nhelm_prot = "a"', "line 2: .* Did you mean 'helm_port'"),
        ('[keys]\nmidships = "spcae"', "Did you mean 'space'"),
        ('[keys]\nmidships = "a"\nsteady = "A"', "given twice"),
        ('[orders]\nf9 = "half asturn"', "Did you mean 'half astern'"),
    ],
)
def test_a_mistake_in_the_bindings_is_named(tmp_path, text, message):
    (tmp_path / "keys.toml").write_text(text)
    with pytest.raises(InputError, match=message):
        load_bindings(tmp_path / "keys.toml")


def test_typed_orders_are_completed_and_remembered():
    line = CommandLine()
    line.open()
    for letter in "f t push h":
        line.handle(key(ord(letter), letter))
    line.handle(key(pygame.K_TAB))
    assert line.handle(key(pygame.K_RETURN)) == "forward tug push half"
    line.open()
    line.handle(key(pygame.K_UP))
    assert line.text == "forward tug push half"


def test_with_no_engine_the_telegraphs_keys_work_the_sails():
    barque = launch(load_ship("barque"))
    for action in ("ahead", "ahead", "ahead", "astern"):
        barque.order(Levers().order_for(action, barque.ship, barque.state(), 0))
    assert barque.state().sail_order == 0.5


def test_the_telegraphs_keys_reach_full_sea_speed_only_where_she_has_it(mariner):
    def tap(own, telegraph, action):
        return Levers().order_for(action, own, launch(own, telegraph=telegraph).state(), 0)

    kcs = load_ship("kcs")
    assert tap(kcs, "full ahead", "ahead") == "full sea speed"
    assert tap(kcs, "full sea speed", "astern") == "full ahead"
    assert tap(kcs, "full sea speed", "ahead") == tap(kcs, "full astern", "astern") == ""
    assert tap(mariner, "full ahead", "ahead") == ""
