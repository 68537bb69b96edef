import json
import os
import shutil
import subprocess
import sys

import pygame
import pytest

from controls.bindings import Bindings, load_bindings
from controls.keyboard import CommandLine, Keyboard
from controls.layout import POSITIONS, US
from controls.levers import Levers
from render.stations.menu import Menu, MenuContents
from scenarios.library.built_in import course
from sim import load_ship
from tests.yard import ROOT, SAMPLES, launch, ship

SCANCODES = {position: scancode for scancode, position in POSITIONS.items()}
LAYOUTS = {
    "us": US,
    "ru": US | dict(zip("qweasdf[/", "йцуфывах.", strict=True)),
    "gr": US | dict(zip("qweasdf", ";ςεασδφ", strict=True)),
    "fr": US | dict(zip("qwazm;-]", "azqw,m)$", strict=True)) | {"[": ""},
    "de": US | dict(zip("yz-[]/", "zyßü+-", strict=True)) | {"=": ""},
    "cz": US | dict(zip("yz12-", "zy+ě=", strict=True)) | {"=": ""},
}


def press(layout, position, mod=0, typed=None):
    letter = LAYOUTS[layout][position]
    return pygame.event.Event(
        pygame.KEYDOWN, key=ord(letter or "\0"), scancode=SCANCODES[position], mod=mod, unicode=typed or letter
    )


@pytest.fixture
def command(monkeypatch):
    def look_up(bindings, layout, *key):
        monkeypatch.setattr("controls.keyboard.current_layout", lambda: LAYOUTS[layout])
        return Keyboard(bindings).command_for(press(layout, *key), 0)

    return look_up


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_keys_lie_in_the_same_places_in_every_layout(command, layout):
    assert [command(Bindings(), layout, position) for position in "qweszy1[="] == [
        "bow_port", "bow_stop", "bow_starboard", "stop_engine", "stern_port", "forward_tug_port", "line_1", "slower",
        "zoom_in",
    ]  # fmt: skip
    assert command(Bindings(), layout, "1", pygame.KMOD_SHIFT) == "winch_1"
    assert command(Bindings(), layout, "q", pygame.KMOD_CTRL) == "quit"
    menu = Menu(MenuContents(course(), {}, ["mariner", "ferry"], ["saltmere"], []), "")
    for position in "1f":
        menu.handle(press(layout, position), None)
    assert menu.choice.free_options["ship"] == "ferry"


@pytest.mark.parametrize(
    ("layout", "caps"),
    [("us", "Q Z [ − +"), ("ru", "Й Z Х − +"), ("fr", "A W ^ ) +"), ("de", "Q Y Ü ß ´"), ("cz", "Q Y [ = ´")],
)
def test_the_help_has_the_users_own_caps(layout, caps):
    shown = Bindings().caps(LAYOUTS[layout])
    assert [shown[action] for action in ("bow_port", "stern_port", "slower", "zoom_out", "zoom_in")] == caps.split()


def test_a_letter_in_a_stored_file_is_the_key_that_bears_it(command):
    bindings = load_bindings(SAMPLES / "bindings-1.toml")
    assert command(bindings, "fr", "q") == command(bindings, "ru", "a") == command(bindings, "gr", "a") == "helm_port"
    assert command(bindings, "fr", "a") is None
    assert "bow_port" not in bindings.caps(LAYOUTS["fr"]), "its key is taken, so the help must not offer it"


def test_a_file_may_name_letters_and_signs_of_any_layout(command, tmp_path):
    path = tmp_path / "keys.toml"
    path.write_text('[keys]\nwhistle = ["Ы", "[", "z", "q"]\nmidships = "shift+ü"', encoding="utf-8")
    bindings = load_bindings(path)
    assert command(bindings, "ru", "s") == command(bindings, "de", "8", pygame.KMOD_RALT, "[") == "whistle"
    assert [command(bindings, "de", position) for position in "yz["] == ["whistle", "stern_port", "slower"]
    assert command(bindings, "gr", "q") == "whistle"
    assert command(bindings, "de", "[", pygame.KMOD_SHIFT, "Ü") == "midships"


@pytest.mark.parametrize(
    "end", [pygame.event.Event(pygame.KEYUP, key=pygame.K_BACKSPACE), pygame.event.Event(pygame.WINDOWFOCUSLOST)]
)
def test_a_held_backspace_repeats_until_it_is_let_go(end):
    line = CommandLine()
    line.open("starboard 20")
    line.handle(pygame.event.Event(pygame.KEYDOWN, key=pygame.K_BACKSPACE), 0)
    for now in (0.3, 0.41, 0.42, 0.46):
        line.repeat(now)
    line.handle(end, 0.47)
    line.repeat(5)
    line.handle(press("fr", "q"), 6)
    assert line.text == "starboarda"


@pytest.mark.parametrize(
    ("port", "starboard", "taps", "marks"),
    [
        ("half ahead", "slow astern", ["ahead"], [4, -1]),
        ("half ahead", "slow astern", ["astern", "astern"], [1, -4]),
        ("full astern", "slow ahead", ["astern"], [-4, 1]),
        ("slow ahead", "slow ahead", ["port_astern", "ahead"], [2, 3]),
        ("slow ahead", "slow ahead", ["ahead", "port_astern"], [2, 3]),
    ],
)
def test_the_telegraph_key_moves_split_engines_one_mark_each(port, starboard, taps, marks):
    ferry, levers = (
        launch(load_ship("ferry"), orders=[f"port engine {port}", f"starboard engine {starboard}"]),
        Levers(),
    )
    before = ferry.state()  # the taps come before the server has answered
    for tap in taps:
        for order in levers.orders_for(tap, ferry.ship, before, 0):
            ferry.order(order)
    assert [engine.telegraph for engine in ferry.state().engines] == marks


def test_a_centre_screw_moves_one_mark_too():
    screws = [{"diameter_m": 4, "y_m": y} for y in (-7, 0, 7)]
    triple = launch(ship(propellers=screws), orders=["slow ahead", "port engine full astern"])
    for order in Levers().orders_for("astern", triple.ship, triple.state(), 0):
        triple.order(order)
    assert [engine.telegraph for engine in triple.state().engines] == [-4, 1, 1]


_LISTENER = """
import json, subprocess, sys, time
from controls.bindings import Bindings
from controls.keyboard import Keyboard
import pygame
pygame.display.init()
pygame.display.set_mode((640, 480))
subprocess.run(["xdotool", "mousemove", "320", "240", "key", "50"], check=True)
subprocess.run(["setxkbmap", sys.argv[1]], check=True)
time.sleep(0.3)
pygame.event.get()
subprocess.run(["xdotool", "key", "24", "39", "52", "10", "34", "21"], check=True)  # X's codes for Q S Z 1 [ =
time.sleep(0.3)
keyboard = Keyboard(Bindings())
commands = [command for event in pygame.event.get() if (command := keyboard.command_for(event, 0))]
print(json.dumps({command: Bindings().caps()[command] for command in commands}))
"""


@pytest.mark.thorough
@pytest.mark.skipif(not all(map(shutil.which, ("Xvfb", "xdotool", "setxkbmap"))), reason="needs Xvfb and xdotool")
@pytest.mark.parametrize(
    ("layout", "caps"),
    [("ru", "Й Ы Я 1 Х +"), ("fr", "A S W 1 ^ +"), ("de", "Q S Y 1 Ü ´"), ("gr", "; Σ Ζ 1 [ +"), ("cz", "Q S Y 1 Ú ´")],
)
def test_real_key_presses(layout, caps):
    with subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", "640x480x24"], stdout=subprocess.PIPE) as screen:
        try:
            where = os.environ | {"DISPLAY": f":{int(screen.stdout.readline())}", "SDL_VIDEODRIVER": "x11"}
            heard = subprocess.check_output([sys.executable, "-c", _LISTENER, layout], env=where, cwd=ROOT, timeout=60)
        finally:
            screen.terminate()
    actions = ("bow_port", "stop_engine", "stern_port", "line_1", "slower", "zoom_in")
    assert json.loads(heard) == dict(zip(actions, caps.split(), strict=True))
