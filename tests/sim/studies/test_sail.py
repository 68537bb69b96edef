import json
import math

import pytest
import typer
from typer.testing import CliRunner

from sim import InputError, OrderRefused
from sim.commands.study import sail as command
from sim.studies.papers.balance import SteadyCourse
from sim.studies.papers.sail.polar import made_good, read_rose
from tests.validation import sail_page
from tests.yard import launch, sail

BREEZE = {"wind_kn": 15, "wind_from_deg": 100, "gusts_percent": 0}


@pytest.fixture
def barque():
    return sail_page.ship_of("barque")


def study(*arguments):
    app = typer.Typer()
    app.command()(command)
    return json.loads(CliRunner().invoke(app, [*map(str, arguments), "--json"], catch_exceptions=False).stdout)


def test_the_barque_sails_within_twelve_percent_of_pragers_logs():
    assert sail_page.mean_error(sail_page.barque_speeds()) < 0.12


@pytest.mark.thorough
@pytest.mark.parametrize("case", sail_page.SAILED)
def test_the_simulator_settles_where_the_study_says(case):
    studied, sailed = sail_page.sailed(*case)
    assert sailed == pytest.approx(studied, rel=0.01, abs=0.02)


def test_tacking_makes_good_the_chord_between_two_courses():
    polar = {60: SteadyCourse(4, 0, 0)}
    assert [made_good(polar, mark) for mark in (0, 30, 60)] == pytest.approx([2, 2 / math.cos(math.pi / 6), 4])


def test_the_rose_of_area_one_has_its_calms_and_its_northerlies():
    rose = read_rose()
    assert rose[0, 0] == pytest.approx(0.023, abs=1e-4)
    assert sum(rose[force, 0] for force in range(1, 13)) == pytest.approx(0.0721, abs=1e-4)


def test_a_westerly_speeds_her_east_and_the_engine_helps_her_west(tmp_path):
    (tmp_path / "rose.csv").write_text("from_deg,force_5\n270,1\n")
    figures = study("prolss", "--beaufort", 5, "--rose", tmp_path / "rose.csv", "--engine-kn", 10)
    assert figures["east_kn"] > figures["west_kn"] == 10


@pytest.mark.parametrize("arguments", ["mariner", "barque --beaufort 13", "barque --course-deg nan"])
def test_what_cannot_be_worked_out_is_refused(arguments):
    with pytest.raises(InputError):
        study(*arguments.split())


def test_setting_and_furling_take_time(barque):
    simulation = launch(barque, weather=BREEZE, orders=["steer 000", "set all sail"], speed_kn=3)
    simulation.advance(50 * 300)
    assert simulation.state().sail == pytest.approx(0.5)
    assert simulation.state().loads["sail"][0] > 0
    assert simulation.order("take in sail") == "Furl all sail"
    simulation.advance(50 * 220)
    assert "sail" not in simulation.state().loads


def test_head_to_wind_she_is_taken_aback(barque):
    assert sail(barque, weather=BREEZE, heading_deg=100, sail_percent=100, seconds=60).u_ms < 0


def test_she_sails_alike_on_both_tacks(barque):
    one, other = (
        sail(barque, weather=BREEZE | {"wind_from_deg": way}, sail_percent=80, seconds=200) for way in (100, -100)
    )
    assert (one.u_ms, one.v_ms, one.heel_deg) == pytest.approx((other.u_ms, -other.v_ms, -other.heel_deg))


def test_a_motor_ship_has_no_sail_to_set(mariner):
    with pytest.raises(OrderRefused, match="no sails"):
        launch(mariner).order("set all sail")


def test_a_state_saved_without_sails_restores(mariner):
    simulation = launch(mariner, speed_kn=5)
    saved = simulation.save()
    del saved["canvas"], saved["loads"][-1]
    simulation.advance(50)
    simulation.restore(saved)
    assert simulation.tick == 0
