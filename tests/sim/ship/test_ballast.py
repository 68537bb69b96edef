import pytest

from sim import InputError, load_ship
from sim.base.units import KNOT
from sim.files.document import Document
from sim.ship.ballast import wet_share_of_disc
from sim.ship.build import build_ship
from sim.ship.description import FLEET
from tests.yard import sail

GUESS = "hull.design_draught_m"


def panamax(fore=4.5, aft=7.2, block=0.8, hull=None, **tables):
    size = {"length_m": 217, "beam_m": 32.2, "draught_fore_m": fore, "draught_aft_m": aft, "block_coefficient": block}
    data = {"type": "bulker", "hull": size | (hull or {}), "service": {"speed_kn": 14.5}} | tables
    return build_ship(Document(data, "panamax.toml"))


def test_a_panamax_in_ballast_has_a_panamaxs_screw_and_engine():
    own = panamax()
    about = own.description
    assert GUESS in own.estimated
    assert 11.5 < about.hull.design_draught_m < 14.5
    assert 5.5 < about.propellers[0].diameter_m < 7.5
    assert 75 < about.service.rpm < 140
    assert 7000 < about.engine.power_kw < 14000


def test_she_is_the_same_ship_light_as_laden():
    light, deep = panamax(hull={"design_draught_m": 12.5}), panamax(12.5, 12.5, 0.845)
    high, low = light.description, deep.description
    assert GUESS not in light.estimated + deep.estimated
    assert high.propellers[0].diameter_m == pytest.approx(low.propellers[0].diameter_m, rel=0.01)
    assert high.rudders[0].area_m2 == pytest.approx(low.rudders[0].area_m2)
    assert high.engine.power_kw == pytest.approx(low.engine.power_kw, rel=0.2)
    assert light.model.tackle.anchor_weight == pytest.approx(deep.model.tackle.anchor_weight, rel=0.01)
    for height in ("freeboard_m", "eye_height_m", "air_draught_m"):
        assert getattr(high.hull, height) - getattr(low.hull, height) == pytest.approx(12.5 - 5.85)
    assert high.windage.lateral_area_m2 - low.windage.lateral_area_m2 == pytest.approx(6.65 * 1.05 * 217)


def test_the_lighter_she_is_aft_the_less_her_screw_and_rudder_do():
    screw = [{"diameter_m": 6, "pitch_ratio": 0.7}]
    ships = [panamax(3, aft, hull={"design_draught_m": 12.5}, propellers=screw) for aft in (7, 4.5, 3.24)]
    shares = [wet_share_of_disc(own.description.propellers[0], own.description.hull) for own in ships]
    assert (shares[0], shares[2]) == pytest.approx((1, 0.5))
    pulls = [sail(own, telegraph="engine 60 rpm ahead", seconds=0.02).engines[0].thrust_t for own in ships]
    assert [pull / pulls[0] for pull in pulls] == pytest.approx(shares, rel=0.01)
    areas = [own.model.rudders[0].area for own in ships]
    assert ships[0].description.rudders[0].area_m2 > areas[0] > areas[1] > areas[2]


def test_with_her_screw_partly_out_she_still_makes_her_speed():
    state = sail(panamax(3, 5), speed_kn=12, telegraph="full ahead", seconds=2500)
    assert state.u_ms / KNOT == pytest.approx(14.5, abs=0.1)


@pytest.mark.parametrize("name", FLEET.names())
def test_no_ship_of_the_fleet_is_taken_to_be_in_ballast(name):
    assert GUESS not in load_ship(name).estimated


@pytest.mark.parametrize(("kind", "length", "beam"), [("tug", 30, 11), ("fishing", 60, 13), (None, 30, 11)])
def test_a_designed_rake_is_not_ballast(kind, length, beam):
    hull = {"length_m": length, "beam_m": beam}
    assert GUESS not in panamax(2.4, 4, 0.55, hull, type=kind, service={"speed_kn": 11}).estimated


def test_a_laden_ship_trimmed_by_the_stern_is_not_in_ballast():
    assert GUESS not in panamax(10.5, 13.5).estimated


def test_a_file_whose_figures_suit_only_a_small_screw_outranks_the_guess():
    own = panamax(engine={"ahead_rpm": [100, 160, 240, 340]})
    assert GUESS not in own.estimated
    assert own.description.service.rpm > 300


def test_a_design_draught_that_cannot_be_hers_is_refused():
    with pytest.raises(InputError, match=r"panamax\.toml: hull\.design_draught_m: 41 does not suit this hull\. Give"):
        panamax(hull={"design_draught_m": 41})
