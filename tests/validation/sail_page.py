"""The validation page's comparison with Prager's logs and Wagner's mean speeds under sail."""

import functools

import numpy as np

from sim.base.units import KNOT
from sim.studies.papers.sail.polar import (
    load_sailing_ship,
    polar_plot,
    read_rose,
    rose_means,
    speed_polar,
    wind_at_sails,
)
from tests.validation.markdown import picture, table, verdict
from tests.validation.wind_page import as_sailed, as_studied, side_by_side

POINTS = (70, 90, 135, 180)
# Wagner 1967, by Beaufort force: the mean of four barques' logs after Prager, and his own calculation.
PRAGER = {3: (5.4, 6.0, 7.0, 6.1), 5: (7.8, 9.2, 10.3, 9.2), 7: (8.4, 10.6, 11.8, 11.2)}
WAGNER = {3: (4.4, 6.2, 6.6, 4.4), 5: (6.9, 9.2, 10.4, 7.0), 7: (6.7, 9.5, 13.7, 10.0)}
MEANS = {("barque", 0): (5.9, 6.8, 4.8), ("prolss", 0): (9.2, 10.3, 7.9), ("prolss", 8): (10.2, 11.1, 9.1)}
SAILED = ((3, 90), (5, 70), (5, 135), (7, 180))
ship_of = functools.cache(load_sailing_ship)


@functools.cache
def polar(name, force):
    return speed_polar(ship_of(name), wind_at_sails(ship_of(name), force))


def barque_speeds():
    return {force: [polar("barque", force)[course].speed / KNOT for course in POINTS] for force in PRAGER}


def mean_error(speeds):
    return np.abs(np.array(list(speeds.values())) / list(PRAGER.values()) - 1).mean()


def sailed(force, course):
    ship, steady = ship_of("barque"), polar("barque", force)[course]
    wind_kn = wind_at_sails(ship, force) / KNOT
    return as_studied(steady), as_sailed(ship, wind_kn, course, steady, sail_percent=100 * steady.spread)


def _means(name, engine_kn):
    return rose_means({force: polar(name, force) for force in range(13)}, read_rose(), engine_kn).values()


def section():
    ours = barque_speeds()
    yield "## Sail: Wagner 1967"
    yield (
        "The sail polars and hull curves are lost, and ours are estimates. The barque's speeds are **fitted**: her "
        "resistance (1.1 to 1.5 times Holtrop's) and the apparent wind to which she carries full sail (17 knots) were "
        "adjusted by trial against these twelve figures."
    )
    yield table(
        ("Knots: ours / Prager's logs / Wagner", *(f"{course}° off the wind" for course in POINTS)),
        [
            (f"Force {f}", *(f"{a:.1f} / {b} / {c}" for a, b, c in zip(ours[f], PRAGER[f], WAGNER[f], strict=True)))
            for f in PRAGER
        ],
    )
    yield (
        f"The mean error against the logs is {100 * mean_error(ours):.1f} % (target 12 %: "
        f"{verdict(mean_error(ours), 0.12)}). That of Wagner's own figures is {100 * mean_error(WAGNER):.1f} %."
    )
    yield picture(
        polar_plot("Barque", {f: polar("barque", f) for f in PRAGER}), "validation-sail", "The barque's polar"
    )
    yield "### Knots made good over the wind rose of area 1, ours / Wagner's"
    yield (
        "Nothing was fitted to these. The Prölss ship is predicted from estimates, with no allowance for a seaway. "
        "Wagner's rule for the engine is lost; ours is to motor at 8 knots when sail makes good less."
    )
    yield table(
        ("Ship", "Engine", "All courses", "East", "West"),
        [
            (
                f"`{name}`",
                "yes" if kn else "no",
                *(f"{a:.1f} / {b}" for a, b in zip(_means(name, kn), his, strict=True)),
            )
            for (name, kn), his in MEANS.items()
        ],
    )
    yield "### The barque's steady state, study / simulator"
    yield table(
        ("Force", "Off the wind, °", "Speed, kn", "Drift, °", "Rudder, °", "Heel, °"),
        [(*case, *side_by_side(*sailed(*case))) for case in SAILED],
    )
