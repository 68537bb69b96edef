import json
import math

import pytest
import typer
from typer.testing import CliRunner

from sim import InputError, load_ship
from sim.commands.study import wind
from sim.studies.papers.wind.holding import hold_course, limiting_wind_kn
from sim.studies.papers.wind.subjects import load_subject, wagners_ships
from sim.studies.papers.wind.wagner import wind_cost
from tests.validation import wind_page
from tests.yard import sail, ship, swing

TUNNEL = {"lateral_area_m2": 2000, "angle_deg": [0, 30, 60], "c_x": [-0.2, -0.24, -0.1], "c_y": [0, 0.4, 0.8]}


def study(*arguments):
    app = typer.Typer()
    app.command()(wind)
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).stdout


@pytest.mark.parametrize("name", wagners_ships())
def test_wagners_coefficients_and_resistances_are_reproduced(name):
    found = [row for row in wind_page.comparisons(name) if row[2] != "drift_deg"]
    assert found
    assert [row for row in found if not wind_page.is_within(*row[3:])] == []


def test_one_case_stands_at_the_top_of_the_json():
    figures = json.loads(study("meteor", "--apparent-deg", 45, "--wind-ratio", 3, "--json"))
    assert (figures["drift_deg"], figures["added_resistance"]) == pytest.approx((3.4, 0.461), rel=0.01)
    assert figures["c_x_track"] == pytest.approx(figures["c_x_effective"], rel=0.01)


@pytest.mark.thorough
def test_a_ship_file_gives_her_rudder_in_a_table_and_a_plot(tmp_path):
    assert "rudder_deg" in study("kcs", "--apparent-deg", 60, "-o", tmp_path / "a.csv", "--plot", tmp_path / "a.png")
    assert "added_resistance,speed_loss_kn" in (tmp_path / "a.csv").read_text()


@pytest.mark.parametrize(
    "arguments",
    ["meteor --apparent-deg 90", "tug --wind-ratio nan", "metoer", "tug --apparent-deg 60 --wind-ratio 0.2"],
)
def test_what_cannot_be_worked_out_is_refused(arguments):
    with pytest.raises(InputError):
        study(*arguments.split())


@pytest.mark.thorough
@pytest.mark.parametrize("case", wind_page.HELD)
def test_the_simulator_settles_where_the_study_says(case):
    studied, sailed = wind_page.held(*case)
    assert sailed == pytest.approx(studied, rel=0.01, abs=0.02)


@pytest.mark.thorough
def test_she_holds_her_course_up_to_the_limit_and_no_further():
    own = load_ship("car-carrier")
    limit = limiting_wind_kn(own, 130)
    assert hold_course(own, limit + 2, 130) is None
    heading_to_wind = 130 - math.degrees(hold_course(own, limit, 130).drift)

    def off_course(knots):
        weather = {"wind_kn": knots, "wind_from_deg": heading_to_wind, "gusts_percent": 0}
        return abs(swing(sail(own, speed_kn=19.5, weather=weather, orders=["steer 000"], seconds=3000)))

    assert off_course(limit - 3) < 0.5 < 3 < off_course(limit + 5)


def test_drift_costs_the_simulators_hull_resistance_as_it_does_wagners():
    cost = wind_cost(load_subject("mariner"), 45, 3)
    assert cost.added_resistance > 1.05 * cost.direct_resistance


@pytest.mark.parametrize("side", [-1, 1])
def test_her_own_wind_tunnel_table_gives_the_force(side):
    weather = {"wind_kn": 20, "wind_from_deg": 30 * side, "gusts_percent": 0}
    surge, sway, _ = sail(ship(windage=TUNNEL), weather=weather, seconds=0.02).loads["wind"]
    force = 0.5 * 1.225 * (20 * 1852 / 3600) ** 2 * 2000
    assert (surge, sway) == pytest.approx((-0.24 * force, -0.4 * side * force), rel=0.001)


@pytest.mark.parametrize("change", [{"c_y": [0, 1]}, {"angle_deg": [0, 60, 30]}, {"c_x": [0.2, 0.2, 0.1]}])
def test_a_wrong_wind_tunnel_table_is_refused_by_its_key(change):
    with pytest.raises(InputError, match=f"windage.{next(iter(change))}"):
        ship(windage=TUNNEL | change)
