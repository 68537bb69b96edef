import shutil
import tomllib

import pygame
import pytest

from controls.axis_setup import AxisSetup
from controls.bindings import Bindings, load_bindings
from controls.commands import MoveDrive
from controls.joystick import Joysticks
from render.situation.viewing import Viewing
from render.stations.axis_page import AxisPage
from render.stations.station import Station
from render.stations.window import Window
from sim import InputError
from sim.link.client import Client
from tests.controls.virtual import VirtualStick
from tests.yard import SAMPLES, server, wait_for


@pytest.fixture
def window():
    with Window((800, 450)) as window:  # under the dummy driver it never has the focus
        yield window


@pytest.fixture
def plug_in(window):
    pygame.joystick.init()
    plugged = []

    def plug(name, rest=0.0, **more):
        plugged.append(VirtualStick(name, rest, **more))
        return plugged[-1]

    yield plug
    for stick in plugged:
        stick.pull_out()


def heard(sticks, **ship):
    return [command for event in pygame.event.get() if (command := sticks.command_for(event, 35, **ship))]


def bind(setup, kind, stick, axis, value):
    heard(setup.joysticks)
    setup.listen(kind)
    for position in (value, 0):
        stick.move(axis, position)
        for event in pygame.event.get():
            setup.handle(event)


def test_a_lone_gamepad_needs_no_setting_up_and_works_in_the_background(plug_in):
    sticks, pad = Joysticks(Bindings()), plug_in("Pad")
    assert heard(sticks) == []
    assert not pygame.key.get_focused()
    pad.move(0, 1)
    pad.press(1)
    assert heard(sticks) == ["hard-a-starboard", "stop_engine"]


@pytest.mark.parametrize("device", [{}, {"axes": 6, "gamepad": True}])
def test_each_stick_of_a_lone_gamepad_is_a_drive_and_trembling_orders_nothing(plug_in, device):
    pad, sticks = plug_in("Pad", **device), Joysticks(Bindings())

    def move(*movements):
        for axis, value in movements:
            pad.move(axis, value)
        return heard(sticks, twin_drives=True)

    assert move((0, 0.15), (1, -0.1)) == []
    assert move((0, 0.7), (1, -0.7)) == [MoveDrive(-1, 45, 100)]
    assert move((3, 0.55)) == [MoveDrive(1, 180, 50)]
    assert move((3, 0.59)) == move((2, 0.08)) == move((2, -0.08)) == move((3, 0.51)) == []
    assert move((0, 0), (1, 0)) == [MoveDrive(-1, None, 0)]


def test_a_trigger_between_the_sticks_is_not_taken_for_one(plug_in):
    pad = plug_in("Pad", axes=6)
    pad.move(2, -1)
    sticks = Joysticks(Bindings())
    pad.move(3, -1)
    assert heard(sticks, twin_drives=True) == [MoveDrive(1, -90, 100)]


def test_a_gamepad_that_is_bound_or_not_alone_keeps_its_helm_on_a_tug(plug_in):
    pad, bound = plug_in("Pad"), Joysticks(load_bindings(SAMPLES / "bindings-1.toml"))
    pad.move(0, 1)
    assert heard(bound, twin_drives=True) == ["hard-a-starboard"]
    plug_in("Lever", -1)
    sticks = Joysticks(Bindings())
    sticks.main = next(stick for stick in sticks.sticks.values() if stick.name == "Pad")
    pad.move(0, -1)
    assert heard(sticks, twin_drives=True) == ["hard-a-port"]


def test_an_axis_bound_to_a_drive_is_still_the_helm_of_other_ships(plug_in):
    pad, _ = plug_in("Pad"), plug_in("Lever", -1)
    bind(AxisSetup(Joysticks(Bindings())), "starboard_drive_across", pad, 0, 1)
    sticks = Joysticks(load_bindings())
    pad.move(0, 1)
    assert heard(sticks, twin_drives=True) == [MoveDrive(1, 90, 100)]
    pad.move(0, -1)
    assert heard(sticks) == ["hard-a-port"]


@pytest.mark.parametrize("order", [("Wheel", "Lever"), ("Lever", "Wheel")])
@pytest.mark.parametrize("rest", [-1, 1])
def test_a_lever_beside_a_wheel_orders_nothing_until_it_is_bound(plug_in, order, rest):
    sticks = Joysticks(Bindings())
    devices = {name: plug_in(name, rest if name == "Lever" else 0) for name in order}
    assert heard(sticks) == []
    devices["Lever"].move(0, -rest)
    devices["Lever"].press(0)
    devices["Wheel"].move(0, 0.3)
    assert heard(sticks) == ["starboard 10"]
    devices["Wheel"].pull_out()
    assert heard(sticks) == [], "her helm stays as it was"
    devices["Lever"].move(0, rest)
    assert heard(sticks) == [], "the lever does not inherit the helm"
    assert sticks.alarms == ["Stick pulled out: Wheel"]
    wheel = plug_in("Wheel")
    assert heard(sticks) == sticks.alarms == []
    wheel.move(0, 0.3)
    assert heard(sticks) == ["starboard 10"]


def test_the_sample_of_format_two_tells_twin_levers_apart(plug_in):
    port, starboard, wheel = plug_in("Lever", -1), plug_in("Lever", 0.5), plug_in("Wheel")
    sticks = Joysticks(load_bindings(SAMPLES / "bindings-2.toml"))
    port.move(0, -0.98)
    assert heard(sticks) == [], "neither resting nor trembling is an order"
    port.move(0, -0.5)
    starboard.move(0, -0.75)
    wheel.press(6)
    assert heard(sticks) == ["port engine slow ahead", "starboard engine half astern", "full astern"]


@pytest.mark.parametrize(
    "text",
    [
        "# mine\n" + (SAMPLES / "bindings-1.toml").read_text(),
        '# mine\r\n[keys]\r\nmidships = "0"\r\n',
        "Format = 2 # mine\naxes = { Telegraph = { axis = -1 } }\n",
        "axes.telegraph.axis = -1\naxes.bow_thrust.axis = -1 # mine\n[keys]\nwhistle = []",
        "[axes.telegraph]\naxis = -1\n[keys]\nwhistle = [] # mine\n[axes.bow_thrust]\naxis = -1\n",
    ],
)
def test_axes_are_bound_by_moving_them_and_the_file_keeps_what_it_held(plug_in, tmp_path, text):
    path = tmp_path / "mine.toml"
    path.write_bytes(text.encode())
    wheel, lever, before = plug_in("Wheel"), plug_in("Lever"), load_bindings(path)
    bind(AxisSetup(Joysticks(before)), "telegraph", lever, 0, 0.8)
    after = load_bindings(path)
    assert (after.keys, after.buttons, after.joystick) == (before.keys, before.buttons, before.joystick)
    assert "# mine" in path.read_text()
    wheel.pull_out()
    wheel = plug_in("Wheel")  # it is now found second
    sticks = Joysticks(after)
    lever.move(0, 1)
    wheel.move(0, -1)
    assert heard(sticks) == ["full ahead", "hard-a-port"]


def test_a_clash_is_refused_until_the_axis_is_cleared(plug_in):
    pad, setup = plug_in("Pad"), AxisSetup(Joysticks(Bindings()))
    bind(setup, "bow_thrust", pad, 0, 1)
    assert "already works the helm" in setup.message
    assert not Bindings().file.exists()
    setup.clear("helm")
    bind(setup, "bow_thrust", pad, 0, 1)
    setup.reverse("bow_thrust")
    sticks = Joysticks(load_bindings())
    pad.move(0, 1)
    assert heard(sticks) == ["bow thrust full to port"]


def test_a_file_with_curly_quotes_keeps_its_values_and_a_spoilt_one_is_left_alone(plug_in, tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text("[keys]\nmidships = “0”\n", encoding="utf-8")
    pad, setup = plug_in("Pad"), AxisSetup(Joysticks(load_bindings(path)))
    bind(setup, "telegraph", pad, 1, -1)
    assert load_bindings(path).keys["0"] == "midships"
    path.write_text("[keys")
    setup.clear("telegraph")
    assert setup.message.startswith("Not saved")
    assert path.read_text() == "[keys"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[axes.helm]\ndevice = "A"\naxis = 0\n[axes.telegraph]\ndevice = "A"\naxis = 0', "line 4: .* given to helm"),
        ("[axes.helm]\naxis = 0", "names no device"),
        ("[axes.telegrap]\naxis = -1", "Did you mean 'telegraph'"),
    ],
)
def test_a_mistake_in_the_axes_is_named(tmp_path, text, message):
    (tmp_path / "axes.toml").write_text(text)
    with pytest.raises(InputError, match=message):
        load_bindings(tmp_path / "axes.toml")


def test_the_set_up_screen_is_worked_by_keys(window, plug_in, tmp_path):
    path = shutil.copy(SAMPLES / "bindings-1.toml", tmp_path / "mine.toml")
    pad, page = plug_in("Pad"), AxisPage(Joysticks(load_bindings(path)))
    for key in (pygame.K_DOWN, pygame.K_RETURN):
        pygame.event.post(pygame.event.Event(pygame.KEYDOWN, key=key))
    window.frame(page, 0)
    assert "Move it ahead now…" in [text for text, _, _ in window.sheet.texts]
    pad.move(1, -1)
    pygame.event.post(pygame.event.Event(pygame.KEYDOWN, key=pygame.K_ESCAPE))
    assert window.show(page) == "done"
    assert tomllib.loads(path.read_text())["axes"]["telegraph"]["axis"] == 1


def test_the_set_up_screen_is_worked_by_the_mouse(window, plug_in):
    def click(label):
        window.frame(page, 0)
        place = next(rect.center for text, rect, _ in window.sheet.texts if text == label)
        pygame.event.post(pygame.event.Event(pygame.MOUSEBUTTONDOWN, button=1, pos=place))
        window.frame(page, 0)

    _, page = plug_in("Pad"), AxisPage(Joysticks(Bindings()))
    click("Bind")
    assert page.setup.listening == "helm"
    click("Reverse")
    assert load_bindings().axes["helm"].invert
    click("Clear")
    assert page.setup.joysticks.axis_of("helm") is None
    click("Done")
    assert page.leaving == "done"


@pytest.mark.thorough
def test_on_the_bridge_a_lever_is_bound_rings_the_engine_and_is_missed(window, plug_in):
    def until(condition):
        wait_for(lambda: window.frame(station, 0.016) or condition())

    def shows(words):
        return lambda: any(words in text for text, _, _ in window.sheet.texts)

    def tap(*keys):
        for key in keys:
            pygame.event.post(pygame.event.Event(pygame.KEYDOWN, key=key, mod=0, unicode=""))

    with server("first-berthing") as child:
        client = Client(child.address)
        station = Station(client, Bindings(), Viewing())
        _, lever = plug_in("Wheel"), plug_in("Lever")
        until(shows("Lever orders nothing"))
        tap(pygame.K_F12, pygame.K_DOWN, pygame.K_RETURN)
        until(shows("Move it ahead"))
        lever.move(0, -1)
        until(shows("Saved"))
        tap(pygame.K_ESCAPE)
        until(lambda: not shows("Saved")())
        lever.move(0, 0.75)
        until(lambda: client.state.engines[0].telegraph == -3)
        lever.pull_out()
        until(shows("STICK PULLED OUT: LEVER"))
        assert [entry.text for entry in client.entries if entry.kind == "order"] == ["Half astern"]
        client.close()
