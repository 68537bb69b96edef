"""The radar's picture, tools and alarms."""

import itertools
from contextlib import suppress

import numpy as np
import pygame
import pytest
import shapely
from msgspec.structs import replace

from controls.actions import Action
from controls.bindings import Bindings
from render.drawing.pen import DrawingSheet
from render.radar.alarms import RadarAlarms
from render.radar.echoes import BEAMS, CELLS_IN_RANGE, TRAIL_SHADES
from render.radar.scanner import MOST_BEAMS, Scanner
from render.radar.trial import predict_manoeuvre
from render.situation.others import other_vessels
from render.situation.radar_settings import RadarSettings, TrialSettings
from render.situation.situation import Situation
from render.situation.viewing import Viewing
from render.stations.handlers import run_command, view_handlers
from render.stations.pointer import Pointer
from render.stations.screen import StationScreen
from scenarios.running.run import Run
from sim.base.units import KNOT, MILE
from sim.geo.frames import vector
from sim.link.messages import CancelTarget
from sim.link.replica import Replica, replica_of
from sim.radar.targets import RadarPlot, Target, closest_approach
from sim.readings.published import TrafficReading, TugReading
from sim.setting import Traffic
from tests import yard

BUOY, RACON = (-600, 0), (0, -700)


@pytest.fixture(scope="module")
def now():
    """She lies at the origin, heading north, with a shore 800 m ahead."""
    run = Run(yard.scenario(ship="mariner"))
    harbour = yard.harbour(
        yard.feature(shapely.box(800, -900, 1500, 900), "land"),
        yard.feature(shapely.Point(BUOY), "buoy"),
        yard.feature(shapely.Point(RACON), "beacon", racon="K"),
    )
    world = replica_of(run.setup(), "the scenario")
    return Situation(Replica(world.ship, harbour, world.setting, world.briefing), run.state())


def amid(now, *ships, plot=None, **changes):
    """Each ship is north, east and her keys."""
    traffic = tuple(TrafficReading(n, e, 90, 0, Traffic(route=((n, e),), **keys)) for n, e, keys in ships)
    return Situation(now.world, replace(now.state, traffic=traffic, **changes), plot=plot or RadarPlot())


def scanned(*situations, **settings):
    scanner, settings = Scanner(situations[0].world.harbour), RadarSettings(**settings)
    for now in situations:
        scanner.catch_up(now.state, other_vessels(now), settings)
    return scanner.shades[:, :CELLS_IN_RANGE]


def cell(metres):
    return int(metres / (0.75 * MILE) * CELLS_IN_RANGE)


def target(place, relative, number=1, **keys):
    """Own ship is at rest."""
    course, speed = np.degrees(np.angle(relative)) % 360, abs(relative) / KNOT
    cpa, tcpa = closest_approach(place, relative)
    return Target(
        **{"number": number, "status": "tracking", "automatic": True, "t_s": 0} | keys, range_m=abs(place),
        bearing_deg=np.degrees(np.angle(place)) % 360, course_deg=course, speed_kn=speed, relative_course_deg=course,
        relative_speed_kn=speed, cpa_m=cpa, tcpa_s=tcpa,
    )  # fmt: skip


def test_a_ship_echoes_at_her_range_and_shadows_the_shore_behind_her(now):
    shades = scanned(amid(now, (400, 0, {"length_m": 150})))
    assert shades[0].argmax() == pytest.approx(cell(400 - 150 / 13), abs=1)
    assert shades[0, cell(800) :].max() < 255 == shades[BEAMS // 18, cell(860)]


def test_only_the_sector_that_has_passed_is_swept(now):
    scanner, settings = Scanner(now.world.harbour), RadarSettings()
    scanner.catch_up(now.state, [], settings)
    counts = []
    for t_s in (0, 0.1, 60):
        before = scanner.swept
        scanner.turn(replace(now.state, t_s=t_s), [], settings)
        counts.append(scanner.swept - before)
    assert counts == [0, BEAMS // 30, MOST_BEAMS]


def test_a_racon_flashes_its_letter_beyond_its_mark(now):
    beam = scanned(now)[3 * BEAMS // 4, cell(700) + 5 :] > 200
    marks = [len(list(run)) for lit, run in itertools.groupby(beam) if lit]
    assert "".join("-" if length > 8 else "." for length in marks) == "-.-"


def cover_and_buoy(now, **settings):
    """The share of the open water astern that is lit, and whether the buoy is."""
    shades = scanned(now, automatic_sea=False, **settings)
    return (shades[BEAMS // 4 : BEAMS // 2 - 20] > 0).mean(), shades[BEAMS // 2, cell(600) + 1] > 0


def test_the_sea_control_clears_the_clutter_and_then_the_buoy(now):
    off, right, full = (cover_and_buoy(amid(now, mean_wind_kn=30), sea=sea) for sea in (0, 76, 100))
    assert off[0] > 0.7
    assert (right[0] < 0.05, right[1], full[1]) == (True, True, False)
    assert cover_and_buoy(amid(now, mean_wind_kn=5), sea=0)[0] < off[0] / 3


def test_the_rain_control_clears_a_shower_and_costs_the_buoy_before_the_ship(now):
    raining = amid(now, (-300, 600, {}), rain_mm_h=30)
    off, full = (cover_and_buoy(raining, rain=rain) for rain in (0, 100))
    assert (off[0] > 0.9, full[0] < 0.05, full[1]) == (True, True, False)
    assert scanned(raining, rain=100)[round(116.6 * 4), cell(630) : cell(700)].max() == 255


def test_gain_brings_up_noise_and_its_lack_loses_the_buoy(now):
    low, usual, high = (cover_and_buoy(now, gain=gain) for gain in (0, 60, 72))
    assert (low[1], usual[1]) == (False, True)
    assert usual[0] < 0.002 < 0.2 < high[0]


def test_a_buoy_that_she_steams_from_leaves_a_relative_trail_and_no_true_one(now):
    passage = [amid(now, t_s=3 * scan, north_m=12 * scan) for scan in range(10)]
    behind = slice(cell(610), cell(690))
    true, relative = (scanned(*passage, true_trails=way)[BEAMS // 2, behind] for way in (True, False))
    assert ((relative > 0) & (relative <= TRAIL_SHADES)).mean() > 0.9
    assert not true.any()


def test_a_trial_of_what_she_is_doing_changes_nothing_and_an_early_one_does_most():
    crossing = target(vector(2 * MILE, 45), vector(12 * KNOT, 270) - vector(8 * KNOT, 0))
    same, early, late = (
        predict_manoeuvre(TrialSettings(course, 8, delay), 0, 8, 100).passing(crossing)
        for course, delay in ((0, 0), (60, 0), (60, 4))
    )
    assert (same.distance_m / MILE, same.time_s / 60) == pytest.approx((0.392, 8.16), abs=0.005)
    at_once = closest_approach(crossing.place, vector(12 * KNOT, 270) - vector(8 * KNOT, 60)).distance_m
    assert same.distance_m < late.distance_m < early.distance_m < at_once < 1.15 * early.distance_m


def ringing(watch, now, t_s, *targets, settings=None):
    watch.update(Situation(now.world, now.state, plot=RadarPlot(t_s=t_s, targets=targets)), settings or RadarSettings())
    return [alarm.words for alarm in watch.ringing]


def test_a_danger_rings_once_though_its_cpa_wavers_and_again_when_it_is_lost(now):
    watch, near, clear = RadarAlarms(now.world.harbour), target(-2000 + 400j, 5), target(-2000 + 500j, 5)
    assert ringing(watch, now, 0, clear, target(-9000, 5, 2), target(-300, -5, 3)) == []
    assert ringing(watch, now, 3, near) == ["CPA: target 1"]
    watch.acknowledge()
    assert [ringing(watch, now, *scan) for scan in ((6, clear), (9, near), (45, clear))] == [[], [], []]
    assert ringing(watch, now, 48, near) == ["CPA: target 1"]
    lost = (replace(near, status="lost"), target(3000j, 1, 2, status="lost"))
    assert ringing(watch, now, 51, *lost) == ringing(watch, now, 99) == ["Lost: target 1"]
    watch.acknowledge()
    assert not watch.active


def test_ships_alongside_and_own_tugs_ring_nothing_but_a_stranger_in_the_guard_zone_does(now):
    settings = RadarSettings(cpa_miles=0)
    settings.guard.shown, settings.guard.miles, settings.guard.depth_miles = True, 0.5, 0.5
    tug = TugReading(
        name="Tug", doing="pulling", fast=True, order=0, side=1, load_t=0, x_m=0, y_m=0, north_m=150, east_m=0,
        heading_deg=0,
    )  # fmt: skip
    targets = [target(place, 0.2, number) for number, place in enumerate((780, 160, 500, -500), 1)]
    assert ringing(RadarAlarms(now.world.harbour), amid(now, tugs=(tug,)), 0, *targets, settings=settings) == [
        "Guard zone: target 3"
    ]


class Console:
    def __init__(self, now, **viewing):
        self.now, self.viewing, self.sheet = now, Viewing(**viewing), DrawingSheet((1280, 720))
        self.screen, self.pointer = StationScreen(now.world, Bindings()), Pointer(self.viewing)
        self.words()

    def words(self):
        self.screen.radar.keep_watch(self.now, self.viewing.scope)
        self.screen.draw(self.sheet, self.now, self.viewing)
        return {text: rect.center for text, rect, _ in self.sheet.texts}

    def pixel(self, place):
        scope = self.screen.radar.scope
        return scope.pen.pixels((*scope.at(place), 0, 0)).topleft

    def mouse(self, start, end=None, button=1):
        events = [
            pygame.event.Event(pygame.MOUSEBUTTONDOWN, button=button, pos=start),
            pygame.event.Event(pygame.MOUSEMOTION, pos=end or start, rel=(0, 0)),
            pygame.event.Event(pygame.MOUSEBUTTONUP, button=button, pos=end or start),
        ]
        commands = filter(None, [self.pointer.command_for(event, self.sheet, self.screen) for event in events])
        return [command for command in commands if not self.do(command)]

    def do(self, command):
        """Carry out a command if it only changes the view, and return whether it does."""
        with suppress(KeyError):
            run_command(view_handlers(self.viewing), command)
            return True
        return False


@pytest.mark.parametrize("up", ["North up", "Head up"])
def test_the_mouse_acquires_selects_and_indexes_wherever_the_centre_is(now, up):
    console = Console(amid(now, heading_deg=70, plot=RadarPlot(targets=(target(500j, 3, 7),))), view="radar")
    console.mouse(console.words()[up])
    console.mouse(console.pixel(0), (700, 420), button=3)
    console.words()
    assert console.pixel(0) == pytest.approx((700, 420), abs=1)
    (request,) = console.mouse(console.pixel(vector(600, 200)))
    assert (request.range_m, request.bearing_deg) == (pytest.approx(600, abs=6), pytest.approx(200, abs=0.6))
    assert console.mouse(console.pixel(500j), button=3) == [CancelTarget(number=7)]
    console.mouse(console.pixel(500j))
    console.mouse(console.words()["PI 2"])
    console.mouse(console.pixel(0), console.pixel(vector(300, 70) + vector(0.2 * MILE, 340)))
    line = console.viewing.scope.tools["PI 2"]
    assert (line.bearing_deg, line.miles) == (70, pytest.approx(-0.2, abs=0.004))
    assert {"Target 7  ", "090.0°", "0.27", "5.8"} <= console.words().keys()


def test_a_picture_that_is_painted_a_sector_at_a_time_is_the_one_painted_whole(now):
    console = Console(now, view="radar")
    console.do(Action.HEAD_UP)
    console.do(Action.CENTRE)
    for step in range(40):
        console.now = amid(now, t_s=min(step, 30) / 9, heading_deg=min(step, 30) / 3, rain_mm_h=3)
        console.words()
    console.screen.radar.scanner.catch_up(console.now.state, [], console.viewing.scope)
    console.words()
    by_sectors = console.sheet.pixels.copy()
    console.screen.radar.scanner.wipes += 1
    console.words()
    assert np.array_equal(by_sectors, console.sheet.pixels)


def test_a_ship_without_ais_has_no_name_on_the_pupils_radar_or_chart(now):
    company = amid(now, (200, 200, {"name": "Loud"}), (-200, -200, {"name": "Quiet", "ais": False}))
    for view in ("radar", "chart"):
        assert {"Loud", "Quiet"} & Console(company, view=view).words().keys() == {"Loud"}


@pytest.mark.parametrize("view", ["bridge", "chart", "conning"])
def test_an_alarm_is_seen_and_can_be_acknowledged_in_any_view(now, view):
    console = Console(amid(now, plot=RadarPlot(targets=(target(-2000, 5),))), view=view)
    (banner,) = (place for words, place in console.words().items() if "CPA: target 1" in words)
    assert console.mouse(banner) == [Action.RADAR_ACKNOWLEDGE]


def test_rain_is_set_by_the_weather_changed_by_an_event_and_stopped_by_an_order():
    run = Run(yard.scenario(ship="mariner", weather={"rain_mm_h": 2}, events=[{"at_s": 1, "rain_mm_h": 12.5}]))
    run.begin()
    rates = [run.state().rain_mm_h]
    run.advance(100)
    rates.append(run.state().rain_mm_h)
    run.order("no rain", "bridge")
    assert [*rates, run.state().rain_mm_h] == [2, 12.5, 0]
