import json

import numpy as np
import pytest
import typer
from typer.testing import CliRunner

from sim.base.errors import InputError
from sim.commands.study import extrapolate
from sim.ship.build import load_ship
from sim.ship.hydro import friction
from sim.studies.papers.extrapolate.study import (
    FRICTION_LINES,
    Method,
    empirical_form_factors,
    extrapolate_test,
    is_plausible,
    roughness_allowance,
)
from tests.validation import extrapolate_page as mewis
from tests.validation.extrapolate_page import made_up
from tests.yard import SAMPLES, sail


def study(*options, runs=SAMPLES / "model-test.csv", ship=SAMPLES / "fishing-ship.toml"):
    app = typer.Typer()
    app.command()(extrapolate)
    line = [ship, runs, "--scale=25.9", "--waterline-m=154.88", "--wetted-m2=4417", "--json", *options]
    return json.loads(CliRunner().invoke(app, list(map(str, line)), catch_exceptions=False).stdout)


@pytest.mark.parametrize("name", ["watanabe", "ittc_72", "mewis"])
def test_the_empirical_form_factors_are_those_of_table_3(name):
    assert mewis.formula(name) == pytest.approx(mewis.TABLE_3[name], abs=0.003)


def test_holtrops_row_is_met_with_an_assumed_midship_section():
    assert mewis.formula("holtrop") == pytest.approx(mewis.TABLE_3["holtrop"], abs=0.003)


def test_the_roughness_allowances_are_those_of_table_4():
    assert [1000 * roughness_allowance(row[0]) for row in mewis.TABLE_1] == pytest.approx(mewis.TABLE_4, abs=0.001)


def test_a_known_form_factor_is_recovered_from_noisy_runs():
    found = mewis.recovered(0.005)
    assert found.mean() == pytest.approx(mewis.KNOWN, abs=0.001)
    assert np.abs(found - mewis.KNOWN).max() < 0.015


def test_the_sample_passes_without_a_warning(tmp_path):
    found = study("--plot", tmp_path / "fit.png")
    assert found["form_factor"] == pytest.approx(mewis.KNOWN, abs=0.005)
    assert found["warnings"] == []
    assert (tmp_path / "fit.png").stat().st_size


def test_both_methods_and_the_allowances_are_as_worked_by_hand():
    # At Fn 0.2: 7.796 m/s; CF is 3.117e-3 for the model and 1.528e-3 for the ship; the waves are 0.32e-3.
    result = extrapolate_test(made_up(froude=[0.2]), Method(form_factor=1.178, air_area=400, bilge_keel_area=220.85))
    force = 0.5 * 1025 * 7.796**2 * 4417e-3
    assert result.water_78[0] == pytest.approx(force * (1.05 * (1.178 * 1.528 + 0.399) + 0.32), rel=0.002)
    assert result.water_57[0] == pytest.approx(force * (1.05 * (1.528 + 0.2) + 0.178 * 3.117 + 0.32), rel=0.002)
    assert result.air[0] == pytest.approx(force * 400 / 4417, rel=0.002)


def test_schoenherrs_line_has_its_tabulated_value():
    assert friction.schoenherr(1e7) == pytest.approx(2.934e-3, rel=0.001)


@pytest.mark.parametrize("line", FRICTION_LINES)
def test_every_friction_line_gives_much_the_same_power(line):
    usual, other = (study("--line", each) for each in ("ittc-57", line))
    assert other["rows"][-1]["power_78_kw"] == pytest.approx(usual["rows"][-1]["power_78_kw"], rel=0.15)
    assert other["warnings"] == []


@pytest.mark.parametrize(
    ("fault", "warning"),
    [
        ({"froude": [0.12, 0.15, 0.18, 0.2]}, "Too few"),
        ({"froude": [0.15] * 8}, "No line can be fitted"),
        ({"hump": 2e-4}, "not on a straight"),
        ({"form_factor": 1.43}, "implausible"),
        ({"form_factor": 1.02}, "Laminar"),
    ],
)
def test_a_doubtful_fit_is_warned_of(fault, warning):
    assert warning in " ".join(extrapolate_test(made_up(**fault), Method()).warnings)


def test_table_2_is_judged_as_mewis_judges_it():
    table = ((1.178, 1.170, 1.164), (1.178, 1.162, 1.258), (1.29, 1.43, 1.37))
    judged = [[is_plausible(k, empirical_form_factors(mewis.loading(t))) for t, k in enumerate(row)] for row in table]
    assert judged == [[True] * 3, [True, True, False], [False] * 3]


def test_a_ship_sailed_with_the_curve_meets_its_resistance(tmp_path):
    source, written = tmp_path / "before.toml", tmp_path / "after.toml"
    source.write_text((SAMPLES / "fishing-ship.toml").read_text() + "rpm = 140\n")
    rows = study("--curve", written, ship=source)["rows"]
    ship = load_ship(written)
    for row in rows[2::5]:
        state = sail(ship, speed_kn=row["speed_kn"], seconds=0.02)
        assert -state.loads["hull"][0] / 1000 == pytest.approx(row["kilonewtons_78"], rel=0.01)


@pytest.mark.parametrize("option", ["--scale=nan", "--form-factor=0.2", "--line=ittc", "--wetted-m2=6", "--exponent=0"])
def test_bad_options_are_named(option):
    with pytest.raises(InputError, match=option.split("=")[0]):
        study(option)


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("speed_ms\n1\n", "no column resistance_n"),
        ("speed_ms,resistance_n\n1,13\n0,0\n", "line 3"),
        ("speed_ms,resistance_n\n1,nan\n", "line 2"),
        ("speed_ms,resistance_n\n1,0.013\n", "newtons"),
    ],
)
def test_bad_files_are_refused(tmp_path, text, problem):
    (tmp_path / "runs.csv").write_text(text)
    with pytest.raises(InputError, match=problem):
        study(runs=tmp_path / "runs.csv")
