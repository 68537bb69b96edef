import json
import math
from dataclasses import replace

import numpy as np
import pytest
import typer
from scipy.integrate import quad
from typer.testing import CliRunner

from sim.base.errors import InputError
from sim.commands.study import channel
from sim.physics.surroundings.banks import MOST_RETURN_FLOW, critical_froude, return_flow_gain
from sim.physics.surroundings.depth import wave_speed_gain
from sim.studies.papers.channel.hulls import hull_of
from sim.studies.papers.channel.study import michell, sufficient_ratios, wave_resistance
from tests.validation.channel_page import MODELS, as_sailed, canal, worst
from tests.yard import sail, ship

FIRST = MODELS["kirsch-1"]


def study(line, *more):
    app = typer.Typer()
    app.command()(channel)
    return json.loads(
        CliRunner().invoke(app, [*line.split(), *map(str, more), "--json"], catch_exceptions=False).stdout
    )


def test_a_shallow_channel_adds_a_tenth_to_the_first_models_waves():
    found = study("kirsch-1 --depth-ratio 3 --width-ratio 10 --froude 0.25")
    assert found["ratio_to_open_water"] == pytest.approx(1.096, abs=0.001)
    assert not found["negligible"]


def test_michells_integral_is_that_of_the_parabola_in_closed_form():
    speed, half = 10.0, FIRST.length / 2
    longest = 9.81 / speed**2

    def integrand(t):
        along, down = longest * math.cosh(t), longest * math.cosh(t) ** 2
        lengthwise = (
            2 * FIRST.beam * (math.sin(along * half) / (along * half) - math.cos(along * half)) / (along * half)
        )
        return (lengthwise * -math.expm1(-down * FIRST.draught) / down * math.cosh(t)) ** 2

    exact = 4 * 1025 * 9.81 * longest / math.pi * quad(integrand, 0, 4, limit=500)[0]
    assert michell(FIRST, speed) == pytest.approx(exact, rel=0.002)


@pytest.mark.parametrize("name", MODELS)
def test_the_series_meets_michells_integral_in_a_wide_deep_channel(name):
    assert worst(MODELS[name], 100, 0.1, (0.2, 0.3, 0.5, 0.7))[0] < 0.005


def test_kirschs_channels_may_be_ignored_at_low_speed_but_not_at_any():
    assert worst(FIRST, 25, 0.1, (0.25, 0.3, 0.4, 0.5))[0] < 0.005
    assert worst(FIRST, 12, 0.1, (0.2, 0.25, 0.3, 0.34))[0] < 0.02
    assert worst(FIRST, 25, 0.5, (0.6, 0.7))[0] > 0.02


def test_the_leaner_model_makes_less_waves_and_the_deeper_more():
    lean, first, deep = (
        wave_resistance(MODELS[name], 0.3, depth, 10).coefficient
        for name, depth in (("apukhtin", 3), ("kirsch-1", 3), ("kirsch-2", 2))
    )
    assert lean < first < deep


def test_the_transverse_wave_is_lost_at_critical_speed():
    below, at, above = (wave_resistance(FIRST, math.sqrt(0.1) * share, 3, 10) for share in (0.999, 1, 1.001))
    assert below.transverse_share > 0.5
    assert at.transverse_share == above.transverse_share == 0
    assert below.coefficient > 2 * above.coefficient
    assert not at.theory_holds


def test_an_unsymmetric_hull_makes_the_waves_of_its_even_and_odd_parts_together():
    hull = hull_of(ship())
    areas = 2 * hull.draught * hull.half_breadths.mean(axis=1)
    assert np.trapezoid(areas, dx=180 / 200) == pytest.approx(50_000, rel=0.01)
    y = hull.half_breadths
    even, odd = (michell(replace(hull, half_breadths=(y + sign * y[::-1]) / 2), 8) for sign in (1, -1))
    assert odd > 0.01 * even
    assert michell(hull, 8) == pytest.approx(even + odd)


def test_a_faster_model_needs_a_deeper_tank():
    assert sufficient_ratios(FIRST, 0.25, 0.02)[0] < sufficient_ratios(FIRST, 0.5, 0.02)[0]


def test_a_range_of_speeds_is_written_as_a_table(tmp_path):
    found = study("mariner --depth-ratio 12 --width-ratio 30 -o", tmp_path / "waves.csv")
    assert 0.25 < found["negligible_up_to_froude"] < 0.6
    assert len((tmp_path / "waves.csv").read_text().splitlines()) == 27


@pytest.mark.parametrize("line", ["--froude nan", "--depth-ratio 1", "--width-ratio 0", "--to-froude 0.1"])
def test_bad_options_are_named(line):
    with pytest.raises(InputError, match=line.split()[0]):
        study(f"kirsch-1 {line}")


def test_the_return_flow_keeps_continuity_and_bernoulli():
    gain = return_flow_gain(4, 12, 0.1)
    fall = 4**2 * (gain**2 - 1) / (2 * 9.81)
    assert gain * (1 - 0.1 - fall / 12) == pytest.approx(1)
    assert critical_froude(0.1) == pytest.approx(0.62, abs=0.005)


@pytest.mark.parametrize("blockage", [0, 1e-9, 0.05, 0.4])
def test_the_gains_rise_to_critical_speed_and_are_held_beyond(blockage):
    gains = np.array([(return_flow_gain(u, 10, blockage), wave_speed_gain(u, 10)) for u in np.linspace(0, 30, 61)])
    assert (np.diff(gains, axis=0) > -1e-9).all()
    assert 1 <= gains.min() <= gains.max() <= MOST_RETURN_FLOW
    assert gains[-1] == pytest.approx(gains[20])


def test_a_canal_costs_ever_more_toward_critical_speed():
    tanker = ship()
    where = canal(tanker, 2, 5)
    critical = critical_froude(0.05) * math.sqrt(9.81 * 22)  # she fills a tenth of it, and a twentieth of open water
    speeds = critical * np.array([0.2, 0.5, 0.8, 1])
    ratios = [as_sailed(tanker, where, speed)[0] / as_sailed(tanker, None, speed)[0] for speed in speeds]
    assert 1 < ratios[0] < ratios[1] < ratios[2] < ratios[3]
    assert ratios[3] > 2 * ratios[0]


def test_she_loses_her_way_sooner_between_banks():
    tanker, run = ship(), {"speed_kn": 10, "seconds": 30, "orders": ["stop engine"]}
    assert sail(tanker, canal(tanker, 2, 4), **run).u_ms < sail(tanker, depth_m=22, **run).u_ms - 0.02
