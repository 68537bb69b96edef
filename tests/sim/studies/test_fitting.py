import json
import tomllib

import pytest

from sim import InputError, load_ship
from sim.files.document import Document, read_toml
from sim.readings.pilot_card import particulars, telegraph_table
from sim.ship.build import build_ship
from sim.ship.description import PHYSICS
from sim.studies import trials
from sim.studies.fit.factor_search import FACTORS
from sim.studies.fit.fitting import fit, fitted_file_text, gather_figures
from sim.studies.fit.measurements import read_measurements
from sim.studies.trials import TrialConditions
from tests.yard import SAMPLES, deadslow, kinetic_energy, launch, ship, ship_data, write_scenario

ROUGH = TrialConditions(rough=True)
HEADER = "manoeuvre,side,quantity,value,unit"


def table(folder, *rows, header=HEADER):
    (folder / "poster.csv").write_text("\n".join([header, *rows]))
    return folder / "poster.csv"


def fitted(folder, *rows, **changes):
    measurements = read_measurements(table(folder, *rows), ship(**changes))
    found = fit(Document(ship_data(**changes), "ship.toml"), measurements, lambda _: None)
    return found, [abs(m.error(after)) for m, after in zip(measurements, found.after, strict=True)]


def circle(depth_ratio, **factors):
    turn = trials.turning_circle(ship(factors=factors), 35, TrialConditions(7, depth_ratio, rough=True), circles=0.6)
    return turn.figures["tactical_diameter_l"]


@pytest.mark.parametrize(("name", "own", "other"), [("midway_circle", 1.5, 1.2), ("shallow_circle", 1.2, 1.5)])
def test_each_shallow_circle_moves_both_ways_and_alone(name, own, other):
    assert circle(own, **{name: FACTORS[name].low}) < 0.85 * circle(own)
    assert circle(own, **{name: FACTORS[name].high}) > 1.15 * circle(own)
    for depth in (other, None):
        assert circle(depth, **{name: 2}) == pytest.approx(circle(depth), rel=0.01)


@pytest.mark.parametrize("bound", ["low", "high"])
@pytest.mark.parametrize("depth_m", [13.2, 16.5, None])
def test_at_the_bounds_she_keeps_her_speeds_and_gains_no_energy(tanker, bound, depth_m):
    own = ship(factors={name: getattr(factor, bound) for name, factor in FACTORS.items()})
    ahead = [[speed for *_, speed in telegraph_table(each) if speed > 0] for each in (own, tanker)]
    assert ahead[0] == pytest.approx(ahead[1])
    simulation = launch(own, depth_m=depth_m, speed_kn=6, orders=["hard-a-port"])
    simulation.advance(6000)
    simulation.order("stop engine")
    simulation.advance(3000)
    energies = []
    for _ in range(30):
        simulation.advance(500)
        energies.append(kinetic_energy(simulation))
    assert energies == sorted(energies, reverse=True)


def test_coasting_alone_is_fitted(tmp_path):
    true = trials.coasting(ship(factors={"coasting_drag": 1.8, "coasting_sheer": 0.5}), ROUGH).figures
    found, errors = fitted(tmp_path, *(f"coast,,{key},{true[key]}," for key in ("time_s", "side_reach_l")))
    assert max(errors) < 5
    assert found.factors["coasting_drag"] > 1 > found.factors["coasting_sheer"]


@pytest.mark.thorough
@pytest.mark.parametrize("kind", ["diesel", "turbine"])
def test_a_timed_wait_is_fitted(tmp_path, kind):
    found, errors = fitted(tmp_path, "stop,,time_to_astern_start,60,s", engine={"kind": kind})
    assert errors[0] < 5
    assert not found.contradictions


def test_the_wait_is_found_from_a_stop_and_is_on_her_pilot_card(tanker, tmp_path):
    quick = ship(factors={"astern_wait": 0.3})
    true = trials.crash_stop(quick, ROUGH).figures
    found, errors = fitted(tmp_path, *(f"stop,,{key},{true[key]}," for key in ("track_reach_l", "time_to_stop_s")))
    assert max(errors) < 5
    assert found.factors["astern_wait"] < 0.6
    assert dict(particulars(quick))["Starts astern after"].endswith(f" {0.3 * tanker.model.engine.reversal_time:.0f} s")


@pytest.mark.thorough
def test_a_figure_that_pulls_against_the_rest_is_named_and_not_called_wrong(tanker, tmp_path):
    true = trials.turning_circle(tanker, 35, ROUGH).figures
    true["transfer_l"] = 0.7 * true["tactical_diameter_l"]
    keys = ("advance_l", "transfer_l", "tactical_diameter_l")
    found, errors = fitted(tmp_path, *(f"turn,starboard,{key},{true[key]}," for key in keys))
    assert found.set_aside == [1]
    assert max(errors[0], errors[2]) < 5
    (sentence,) = found.contradictions
    assert "0.70 times her tactical diameter" in sentence
    assert "no factors within their bounds" in sentence
    assert "wrong" not in sentence


def test_figures_that_no_track_could_give_move_nothing(tmp_path):
    found, _ = fitted(tmp_path, "stop,,track_reach,9,L", "stop,,head_reach,12,L")
    assert (found.set_aside, found.factors) == ([0, 1], {})
    assert "No ship can do that" in found.contradictions[0]


def written(folder, path, csv):
    document = read_toml(path)
    evidence = gather_figures(document, build_ship(document), csv)
    (folder / "out.toml").write_text(fitted_file_text(document, {"rudder_force": 1.1}, evidence))
    return folder / "out.toml", evidence


def test_her_file_keeps_the_figures_as_they_were_read(tmp_path):
    header = "manoeuvre;quantity;value;unit;depth_ratio;speed_ms;source"
    csv = table(tmp_path, "turn;advance;1.050;m;1,5;3,7;Yard", "zigzag 20/10;overshoot_1;8,125;;deep;;", header=header)
    path, first = written(tmp_path, SAMPLES / "ship-1.toml", csv)
    _, second = written(tmp_path, path, None)
    assert [m[:4] for m in second.measurements] == [m[:4] for m in first.measurements]
    assert [figure.source for figure in load_ship(path).description.trials] == ["Yard (poster.csv)", "poster.csv"]
    assert not load_ship(path).notes


def test_new_figures_join_the_stored_ones_and_replace_their_like(tmp_path):
    csv = table(tmp_path, "turn,port,advance,3,L", "stop,,track_reach,9,L")
    path, _ = written(tmp_path, SAMPLES / "ship-1.toml", csv)
    path.write_text(path.read_text().replace("value = 9", "value = 9 # by radar"))
    _, evidence = written(tmp_path, path, table(tmp_path, "turn,port,advance,600,m", "turn,starboard,advance,4,L"))
    assert [figure["value"] for figure in tomllib.loads(path.read_text())["trials"]] == [9, 600, 4]
    assert [old.value for old in evidence.replaced] == [3]
    assert "# by radar" in path.read_text()


def test_a_bad_stored_figure_is_refused_with_its_line(tmp_path):
    path, _ = written(tmp_path, SAMPLES / "ship-1.toml", table(tmp_path, "turn,port,advance,3,L"))
    path.write_text(path.read_text().replace("advance", "advanse"))
    with pytest.raises(InputError, match=r"out.toml, line \d+: trials\[1\].quantity: .* Did you mean 'advance'"):
        written(tmp_path, path, None)
    with pytest.raises(InputError, match="keeps no trial figures"):
        written(tmp_path, SAMPLES / "ship-1.toml", None)


@pytest.mark.thorough
def test_a_ship_of_older_physics_is_fitted_again_from_her_own_file(tmp_path):
    path, _ = written(tmp_path, SAMPLES / "ship-1.toml", table(tmp_path, "stop,,time_to_astern_start,90,s"))
    path.write_text(path.read_text().replace(f"physics = {PHYSICS}", "physics = 1"))
    assert "older physics" in load_ship(path).notes[0]
    done = deadslow("fit", path, "-o", tmp_path / "again.toml", "--json")
    assert json.loads(done.stdout)["mean_errors"]["wait to go astern"]["all"] < 5
    assert "no figure bears on rudder_force" in done.stderr
    assert not load_ship(tmp_path / "again.toml").notes


def test_unmarked_factors_bring_one_note_on_standard_error(tmp_path):
    old = SAMPLES / "ship-1-fitted.toml"
    for command in (("trial", old, "stop"), ("run", write_scenario(tmp_path, ship=str(old), duration_s=1))):
        done = deadslow(*command, "--json")
        assert (done.returncode, done.stderr.count("Fit her again"), done.stdout.count("Fit her again")) == (0, 1, 0)
    assert not ship(factors={"rudder_force": 1}).notes
