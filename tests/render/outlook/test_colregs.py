import pytest

from render.outlook.vessels.colregs import lights_of, masthead_places, shapes_of
from render.situation.vessel_geometry import typical_geometry

SHIPS = [
    typical_geometry(*particulars)
    for particulars in (
        ("tanker", 90, 15), ("tanker", 330, 58), ("container", 230, 32), ("cargo", 60, 10), ("ferry", 150, 24),
        ("car carrier", 200, 32), ("passenger", 290, 34), ("naval", 150, 19), ("supply", 80, 18),
    )
]  # fmt: skip
TUG, TANKER = typical_geometry("tug", 30, 11.8), SHIPS[0]
each_ship = pytest.mark.parametrize("vessel", SHIPS, ids=lambda vessel: f"{vessel.type} {vessel.length}")


def named(vessel, showing, name, **more):
    return [light for light in lights_of(vessel, showing, **more) if light.name == name]


def seen_from(vessel, showing, bearing, **more):
    """The colours from the top down."""
    lights = sorted(lights_of(vessel, showing, **more), key=lambda light: -light.place[2])
    return "".join(light.colour for light in lights if (bearing - light.arc[0]) % 360 <= light.arc[1] - light.arc[0])


@each_ship
def test_masthead_lights_have_the_annexs_heights_and_spacing(vessel):
    (fore_x, _, fore_z), (aft_x, _, aft_z) = masthead_places(vessel)
    assert fore_z - vessel.freeboard >= min(max(vessel.beam, 6), 12) - 1e-9
    assert aft_z - fore_z >= 4.5 - 1e-9
    assert fore_x - aft_x >= min(vessel.length / 2, 100) - 1e-9
    assert fore_x >= vessel.length / 4
    assert aft_x > -vessel.length / 2


@each_ship
def test_sidelights_are_low_and_not_ahead_of_the_forward_masthead_light(vessel):
    fore_x, _, fore_z = masthead_places(vessel)[0]
    green, red = named(vessel, "under way", "side")
    assert green.place[1] == -red.place[1] >= 0.4 * vessel.beam
    assert green.place[0] <= fore_x
    assert green.place[2] - vessel.freeboard <= 0.75 * (fore_z - vessel.freeboard) + 1e-9


@each_ship
def test_the_forward_anchor_light_is_the_higher(vessel):
    forward, aft = named(vessel, "at anchor", "anchor")
    assert forward.place[2] - aft.place[2] >= 4.5 - 1e-9
    assert forward.place[2] - vessel.freeboard >= 6


@pytest.mark.parametrize(
    ("vessel", "showing", "bearing", "colours"),
    [
        (TANKER, "under way", 0, "WWGR"), (TANKER, "under way", 112, "WWG"), (TANKER, "under way", -112, "WWR"),
        (TANKER, "under way", 113, "W"), (TUG, "under way", 90, "WG"), (TUG, "towing", -90, "WWR"),
        (TUG, "towing", 180, "YW"), (TUG, "at anchor", 180, "W"), (TANKER, "aground", 40, "RRWW"),
        (TANKER, "not under command", 40, "RRG"), (TANKER, "sailing", 40, "G"),
    ],
)  # fmt: skip
def test_what_is_seen_of_her(vessel, showing, bearing, colours):
    assert sorted(seen_from(vessel, showing, bearing)) == sorted(colours)


def test_a_ship_not_under_command_and_stopped_shows_only_her_reds():
    assert seen_from(TANKER, "not under command", 0, making_way=False) == "RR"


def test_a_tugs_lights_are_in_line_two_metres_apart_with_yellow_over_white():
    upper, lower = named(TUG, "towing", "masthead")
    assert upper.place[:2] == lower.place[:2]
    assert upper.place[2] - lower.place[2] == pytest.approx(2)
    assert seen_from(TUG, "towing", 180) == "YW"


def test_a_moored_ship_shows_only_deck_lights():
    assert {light.name for light in lights_of(TANKER, "moored")} == {"deck"}


@pytest.mark.parametrize("vessel", [TUG, TANKER])
def test_balls_have_the_annexs_size_and_spacing(vessel):
    counts = [len(shapes_of(vessel, showing)) for showing in ("towing", "at anchor", "not under command", "aground")]
    upper, lower = shapes_of(vessel, "not under command")
    assert counts == [0, 1, 2, 3]
    assert upper.size >= 0.6
    assert upper.place[2] - lower.place[2] - upper.size >= 1.5 - 1e-9
