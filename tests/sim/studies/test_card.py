import re

import pytest

from sim import InputError, load_ship
from sim.readings.pilot_card import particulars, telegraph_table
from sim.ship.description import FLEET
from sim.ship.hydro.calibration import HELD_OUT_TURNING_PERCENT
from sim.studies.card import CardInput, inputs_by_part, write_card
from tests.yard import launch, ship


def words_of(own, folder):
    write_card(own, folder / "card.html")
    page = (folder / "card.html").read_text(encoding="utf-8")
    return re.sub(r"(?s)<style>.*?</style>|<[^>]*>", "", page)


def test_the_card_speaks_a_pilots_words_and_says_how_far_to_trust_it(tmp_path):
    words = words_of(load_ship("kcs"), tmp_path)
    assert "_" not in words
    for wanted in ("Air draught", "shackles", "Consecutive starts", "Full sea speed", "Metacentric height", "held out"):
        assert wanted in words
    assert f"{HELD_OUT_TURNING_PERCENT:.1f} % on average" in words
    assert "fitted" not in words


@pytest.mark.thorough
def test_a_fitted_ship_does_not_claim_the_error_of_an_unfitted_one(tmp_path):
    words = words_of(ship(factors={"rudder_force": 1.1}), tmp_path)
    assert "Without fitting, on ships that were held out" in words
    assert "Fit her again" in words
    assert "Full sea speed" not in words


@pytest.mark.thorough
def test_a_tugs_card_shows_her_drives_and_claims_no_error_for_them(tmp_path):
    words = words_of(load_ship("asd-tug"), tmp_path)
    for wanted in ("2 ducted, fixed pitch", "Slewing rate", "Bollard pull", "none; helm to 35°", "In a nozzle"):
        assert wanted in words
    assert "its error is not known for her" in words
    assert "held out" not in words
    assert "Bollard pull" not in dict(particulars(load_ship("cruise-ship")))


@pytest.mark.parametrize("name", FLEET.names())
def test_no_figure_is_listed_by_its_key(name):
    for rows in inputs_by_part(load_ship(name)).values():
        assert all(len(row.label) > 3 and "_" not in row.label and "nan" not in row.value for row in rows)


def test_each_figure_is_marked_as_given_or_estimated(tanker):
    parts = inputs_by_part(tanker)
    assert CardInput("Metacentric height (GM)", "2.5 m", estimated=False) in parts["Hull"]
    assert sum(row.estimated for rows in parts.values() for row in rows) == len(tanker.estimated)


def test_the_cable_and_the_starts_are_those_that_she_sails_with(tanker):
    card, simulation = dict(particulars(tanker)), launch(tanker, depth_m=20)
    assert int(card["Consecutive starts"]) == simulation.state().starts_left
    simulation.order(f"let go port anchor {card['Cable on each anchor']}")
    assert "Consecutive starts" not in dict(particulars(load_ship("ferry")))


def test_the_telegraph_is_headed_by_her_sea_speed():
    (order, _, knots), (below, _, manoeuvring) = telegraph_table(load_ship("car-carrier"))[:2]
    assert (order, below) == ("Full sea speed", "Full ahead")
    assert (knots, manoeuvring) == pytest.approx((19.5, 16), abs=0.05)


def test_an_air_draught_is_kept_and_must_clear_her_wheelhouse():
    low = ship(hull={"air_draught_m": 18})
    assert dict(particulars(low))["Air draught"] == "18.0 m"
    assert low.description.hull.eye_height_m < 18
    with pytest.raises(InputError, match=r"hull\.air_draught_m: 18 is below her wheelhouse roof\. Give at least 26"):
        ship(hull={"air_draught_m": 18, "eye_height_m": 25})
