"""The radar's two exercises, sailed by pupils who are told nothing but what the radar, the compass and the log show."""

import numpy as np
import pytest

from render.radar.echoes import CELLS_IN_RANGE, PER_BEAM
from render.radar.scanner import Scanner
from render.radar.trial import predict_manoeuvre
from render.situation.radar_settings import RadarSettings, TrialSettings
from scenarios.running.run import Run
from sim.base.units import KNOT, MILE, TICKS_PER_SECOND
from sim.geo.frames import vector
from sim.link.replica import radar_of, replica_of
from tests.scenarios.library.test_hints import says
from tests.scenarios.pupil import altered

pytestmark = pytest.mark.thorough
MOLE, JETTY = complex(-2034, -1217), complex(-2950, -2052)  # from the chart


def sail_by(pupil, scenario, every_s):
    """The pupil gives a course, or None. Gives the result, and the courses."""
    run, courses = Run(scenario), [None]
    run.begin(None)
    while not run.finished:
        if run.tick % (90 * TICKS_PER_SECOND) == 0:
            run.order("sound prolonged blast", "bridge")
        if (course := pupil(run.state())) not in (None, courses[-1]):
            run.order(f"steer {course % 360:03}", "bridge")
            courses.append(course)
        run.advance(every_s * TICKS_PER_SECOND)
    return run.result, courses[1:]


class Indexer:
    """He steers by how far an echo lies off its index line. His reckoning only tells him which echo is which."""

    EVERY_S = 15

    def __init__(self, scenario, mole_miles=0.09):
        self.scanner, self.settings = Scanner(scenario.harbour), RadarSettings()
        self.legs = [(MOLE, 225, mole_miles * MILE), (JETTY, 180, 0.27 * MILE)]
        self.reckoning, self.allowance = complex(-1516, -463), 0.0  # on the planned track, which she is not

    def outside_line(self, feature, bearing, offset):
        beams, cells = np.nonzero(self.scanner.shades == 255)
        echoes = cells * self.settings.range_m / CELLS_IN_RANGE * np.exp(1j * beams * PER_BEAM)
        echoes = echoes[abs(echoes - (feature - self.reckoning)) < 130]
        if not len(echoes):
            return None
        abeam, starboard = (echoes / vector(1, bearing)).imag.min(), vector(1, bearing + 90)
        self.reckoning += starboard * (((feature - self.reckoning) / starboard).real - abeam)
        return abeam - offset

    def __call__(self, state):
        self.scanner.catch_up(state, [], self.settings)
        outside = [self.outside_line(*leg) for leg in self.legs]
        self.reckoning += vector(state.u_ms * self.EVERY_S, state.heading_deg)
        if len(outside) == 2 and outside[1] is not None and outside[1] < 0.09 * MILE:
            del self.legs[0], outside[0]
            self.allowance = 10
        if outside[0] is None:
            return None
        return round(self.legs[0][1] + self.allowance + np.clip(outside[0] / 5, -12, 12))


@pytest.mark.parametrize("seed", [1, 2])
def test_the_index_lines_of_the_hints_take_her_out(seed):
    key = says("parallel-indexing", "225° and 0.09 M", "180° and 0.27 M", "0.09 miles outside line 2", "about 190°")
    scenario = altered(key, seed=seed)
    result, courses = sail_by(Indexer(scenario), scenario, Indexer.EVERY_S)
    assert result.passed, result
    assert result.score >= 95
    assert courses[-1] == pytest.approx(190, abs=3)


def test_an_index_line_that_is_set_wrong_takes_her_off_the_track():
    scenario = altered("parallel-indexing")
    assert not sail_by(Indexer(scenario, mole_miles=0.125), scenario, Indexer.EVERY_S)[0].passed


class Plotter:
    """Every half minute he takes the least course to starboard of north on which the trial clears everyone."""

    def __init__(self, scenario):
        self.radar = radar_of(replica_of(Run(scenario).setup(0), "the exercise"))
        self.length = scenario.ship.description.hull.length_m
        self.first_look = None

    def cpas(self, state, course):
        speed = state.u_ms / KNOT
        trial = predict_manoeuvre(TrialSettings(course, speed), state.heading_deg, speed, self.length)
        return [trial.passing(target).distance_m / MILE for target in self.radar.plot().targets]

    def __call__(self, state):
        self.radar.watch(state)
        if state.t_s < 120 or state.t_s % 30:
            return None
        self.first_look = self.first_look or (self.radar.plot().targets, self.cpas(state, 40))
        return next((course for course in range(0, 100, 10) if min(self.cpas(state, course)) > 0.6), None)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_cpa_and_the_trial_manoeuvre_take_her_clear(seed):
    key = says("crossing-in-fog", "two minutes", "over 0.6 miles", "Forty degrees clears one, but not both")
    scenario = altered(key, seed=seed)
    pupil = Plotter(scenario)
    result, courses = sail_by(pupil, scenario, 3)
    assert result.passed, (result, courses)
    assert result.score >= 95
    assert (courses[0] >= 50, courses[-1]) == (True, 0)
    targets, at_forty = pupil.first_look
    assert [target.name for target in targets] == ["", ""]
    assert sorted(target.cpa_m < 0.25 * MILE for target in targets) == [False, True]
    assert min(at_forty) < 0.5 < 0.6 < max(at_forty)
