"""The validation page's comparison with Wagner's wind tables, and of the wind study with the simulator."""

import csv
import math
from pathlib import Path

from sim import load_ship
from sim.base.units import KNOT
from sim.studies.papers.wind.holding import hold_course
from sim.studies.papers.wind.subjects import load_subject, wagners_ships
from sim.studies.papers.wind.wagner import wind_cost
from tests.validation.markdown import table
from tests.yard import sail

KEYS = ("drift_deg", "c_x_effective", "direct_resistance", "added_resistance")
MISPRINTS = {
    ("cargo", 0, 2, "direct_resistance"): 0.229,
    ("cargo", 0, 2, "added_resistance"): 0.229,
    ("kronprins-harald", 60, 1, "added_resistance"): -0.0025,
}
HELD = (("car-carrier", 40, 60), ("mariner", 45, 30), ("kcs", 50, 120), ("ferry", 40, 90))


def comparisons(name):
    """Angle, wind ratio, key, ours and Wagner's."""
    subject = load_subject(name)
    for row in csv.DictReader((Path(__file__).parent / "wagner_1972.csv").read_text().splitlines()):
        case = int(row["apparent_deg"]), int(row["wind_ratio"])
        for key in KEYS if row["ship"] == name else ():
            if row[key]:
                his = MISPRINTS.get((name, *case, key), float(row[key]))
                yield *case, key, getattr(wind_cost(subject, *case), key), his


def is_within(ours, his):
    return abs(ours - his) <= max(0.05 * abs(his), 0.005)


def as_studied(steady):
    return steady.speed / KNOT, *map(math.degrees, (steady.drift, steady.rudder, steady.heel))


def as_sailed(ship, wind_kn, course_deg, steady, **start):
    """Knots, drift, rudder and heel after an hour on the study's heading, begun at service speed."""
    weather = {"wind_kn": wind_kn, "wind_from_deg": course_deg - math.degrees(steady.drift), "gusts_percent": 0}
    knots = ship.description.service.speed_kn
    state = sail(ship, speed_kn=knots, weather=weather, orders=["steer 000"], seconds=3600, **start)
    drift = math.degrees(math.atan2(-state.v_ms, state.u_ms))
    return math.hypot(state.u_ms, state.v_ms) / KNOT, drift, state.rudder_deg, -state.heel_deg


def held(name, wind_kn, course_deg):
    ship = load_ship(name)
    steady = hold_course(ship, wind_kn, course_deg)
    return as_studied(steady), as_sailed(ship, wind_kn, course_deg, steady)


def side_by_side(studied, sailed):
    return [f"{a:.2f} / {b:.2f}" for a, b in zip(studied, sailed, strict=True)]


def _summary(name):
    found = list(comparisons(name))
    forces, drifts = ([row[3:] for row in found if (row[2] == "drift_deg") == angle] for angle in (False, True))
    return (
        f"`{name}`",
        f"{sum(is_within(*pair) for pair in forces)} of {len(forces)}",
        f"{sum(is_within(*map(math.radians, pair)) for pair in drifts)} of {len(drifts)}",
        f"{max(abs(a - b) for a, b in drifts):.2f}°",
    )


def misses():
    for name in wagners_ships():
        for angle, ratio, key, ours, his in comparisons(name):
            if not is_within(*(map(math.radians, (ours, his)) if key == "drift_deg" else (ours, his))):
                yield name, angle, ratio, key, ours, his


def section():
    yield "## Wind: Wagner 1972"
    yield (
        "Predicted from his coefficients, with nothing fitted. The target is 5 % or 0.005, whichever is larger, with "
        "drift in radians. He read drift and glide ratio from faired graphs; we interpolate his tables."
    )
    yield table(
        ("Ship", "Coefficients and resistances within target", "Drifts within target", "Worst drift error"),
        map(_summary, wagners_ships()),
    )
    yield (
        "Misprints put right: the loaded cargo ship's 0.406 at 0° and wind ratio 2 is 0.229, and the ferry's force at "
        "60° is ahead, so her 0.0025 at ratio 1 is negative. What misses the target is below. Its 2.08° is likely a "
        "misprint too, since his own side force and hull table give 2.46°."
    )
    yield table(
        ("Ship", "Angle", "Wind ratio", "Figure", "Ours", "Wagner's"),
        [(f"`{name}`", f"{a}°", r, f"`{key}`", f"{ours:.3g}", his) for name, a, r, key, ours, his in misses()],
    )
    yield "### Holding a course, study / simulator"
    yield "Both use the same forces, so this checks the balance and the integration, not the physics."
    yield table(
        ("Ship", "Wind, kn", "Off her track, °", "Speed, kn", "Drift, °", "Rudder, °", "Heel, °"),
        [(*case, *side_by_side(*held(*case))) for case in HELD],
    )
