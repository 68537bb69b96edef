"""A speed polar gives a sailing ship's steady speed on every course (Wagner 1967).

From it follow the speed that she makes good by tacking, and her mean speed over a wind rose.
"""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from sim.base.errors import InputError
from sim.base.units import KNOT
from sim.files.table import read_table
from sim.ship.build import load_ship
from sim.ship.model import Ship
from sim.studies.papers.balance import ForceBalance, SteadyCourse

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Polar = Mapping[float, SteadyCourse | None]
"""The key is the true wind's angle off her track, in degrees. The value is None where she cannot sail."""

COURSES = (*range(30, 90, 5), *range(90, 181, 15))
_FIRST_COURSE = 120  # the course from which the others are worked out, each from its neighbour
_WIND_PROFILE = 0.11  # the power of height to which the wind grows over the sea

AREA_1 = Path(__file__).parent / "area_1.csv"
"""This wind rose is for the North Atlantic, 40 to 45° N and 60 to 65° W."""

Rose = Mapping[tuple[int, float], float]
"""A rose gives the share of the time for each Beaufort force and direction that the wind comes from."""

_FORCE_COLUMNS = tuple(f"force_{force}" for force in range(13))


def load_sailing_ship(name: str) -> Ship:
    """Load the paper's ship, a built-in ship or a ship file. She must have sails and a rudder."""
    path = Path(__file__).parent / f"{name.lower().replace('ö', 'o').replace('oe', 'o')}.toml"
    ship = load_ship(path if name.isalpha() and len(name) < 30 and path.exists() else name)
    if ship.description.sails is None:
        raise InputError(f"{name}: has no sails. Add a [sails] table to her file, or try barque or prolss.")
    if not ship.description.rudders:
        raise InputError(f"{name}: rudders: she has none to balance her sails with. Give her one.")
    return ship


def wind_at_sails(ship: Ship, force: float) -> float:
    """Return the wind at the centre of her sails in m/s, for a Beaufort force, which is a speed at 10 m."""
    height = ship.description.sails.centre_height_m if ship.description.sails else 10.0
    return float(0.836 * force**1.5 * (height / 10) ** _WIND_PROFILE)


def speed_polar(ship: Ship, wind: float, *more_courses: float) -> Polar:
    """Return her polar under sail alone, in a true wind of this many m/s."""
    balance, courses = ForceBalance(ship, under_sail=True), sorted({*COURSES, *more_courses})
    polar: dict[float, SteadyCourse | None] = dict.fromkeys(courses)
    if wind <= 0:
        return polar
    first = SteadyCourse(min(0.5 * wind, ship.model.hull.service_speed), 0.03, -0.03)
    for side in ([c for c in courses if c >= _FIRST_COURSE], [c for c in courses[::-1] if c < _FIRST_COURSE]):
        guess, misses = polar[_FIRST_COURSE] or first, 0
        for course in side:
            angle = math.radians(course)
            found = balance.solve(wind, angle, guess) or balance.solve(wind, angle, first)
            polar[course], guess, misses = found, found or guess, 0 if found else misses + 1
            if misses > 1 and course < 70:
                break
    return polar


def made_good(polar: Polar, toward_deg: float) -> float:
    """Return her best speed toward a mark this far off the wind, sailing straight or on any two courses in turn."""
    legs = [(steady.speed, math.radians(course)) for course, steady in polar.items() if steady]
    if not legs:
        return 0.0
    speed, course = np.array(legs + [(speed, -course) for speed, course in legs]).T
    off = course - math.radians(toward_deg)
    along, across = speed * np.cos(off), speed * np.sin(off)
    right, left = across > 1e-9, across < -1e-9
    # The time on each leg is such that her sideways distances on the two legs cancel.
    share = -across[left] / (across[right, None] - across[left])
    tacking = share * along[right, None] + (1 - share) * along[left]
    return float(max(tacking.max(initial=0), along[~(right | left)].max(initial=0)))


def read_rose(path: Path = AREA_1) -> Rose:
    """Read a wind rose from a table that has a row for each direction and a column for each Beaufort force."""
    columns: dict[str, tuple[str, ...]] = {"from_deg": ("direction", "wind_from", "wind_direction")}
    columns |= {
        name: (str(force), f"bft_{force}", f"bf_{force}", f"beaufort_{force}", f"f{force}")
        for force, name in enumerate(_FORCE_COLUMNS)
    }
    counts: dict[tuple[int, float], float] = {}
    for row in read_table(path, columns, (("from_deg",), _FORCE_COLUMNS)):
        for force, name in enumerate(_FORCE_COLUMNS):
            key = force, row.number("from_deg", 0, 360)
            counts[key] = counts.get(key, 0.0) + row.number(name, 0, default=0.0)
    if not (total := sum(counts.values())):
        raise InputError(f"{path}: every frequency is zero. Give how often each wind blows.")
    return {key: count / total for key, count in counts.items() if count}


def mean_speed_kn(polars: Mapping[int, Polar], rose: Rose, course_deg: float, engine_kn: float = 0.0) -> float:
    """Return her mean speed made good on one course, over a wind rose.

    With an engine, she motors straight for her mark whenever sail would make good less than `engine_kn`.
    """
    return sum(
        share * max(made_good(polars[force], whence - course_deg) / KNOT, engine_kn)
        for (force, whence), share in rose.items()
    )


def rose_means(polars: Mapping[int, Polar], rose: Rose, engine_kn: float = 0.0) -> dict[str, float]:
    """Return her mean speed made good over 16 courses, and that to the east and to the west."""
    by_course = {22.5 * point: mean_speed_kn(polars, rose, 22.5 * point, engine_kn) for point in range(16)}
    return {"mean_kn": sum(by_course.values()) / 16, "east_kn": by_course[90], "west_kn": by_course[270]}


def sail_row(ship: Ship, force: int, polar: Polar, course_deg: float) -> dict[str, float | None]:
    """Return the study's row for one wind force and course."""
    steady = polar.get(course_deg)
    angles = {
        f"{key}_deg": round(math.degrees(getattr(steady, key)), 4) + 0 if steady else None
        for key in ("drift", "rudder", "heel")
    }
    return {
        "beaufort": force,
        "wind_kn": wind_at_sails(ship, force) / KNOT,
        "course_deg": course_deg,
        "speed_kn": steady.speed / KNOT if steady else None,
        **angles,
        "sail_percent": 100 * steady.spread if steady else None,
        "made_good_kn": made_good(polar, course_deg) / KNOT,
    }


def polar_plot(name: str, polars: Mapping[int, Polar]) -> "Figure":
    """Return the polar diagram, with a curve for each wind force."""
    from sim.files.pages.plots import new_figure

    figure, marks = new_figure(8, 7), np.arange(0, 181, 2.5)
    axes = figure.add_subplot(projection="polar")
    for force, polar in polars.items():
        speeds = [steady.speed / KNOT if steady else math.nan for steady in polar.values()]
        (line,) = axes.plot(np.radians(list(polar)), speeds, label=f"Force {force}")
        axes.plot(-np.radians(marks), [made_good(polar, mark) / KNOT for mark in marks], "--", color=line.get_color())
    axes.set(theta_zero_location="N", theta_direction=-1, rlabel_position=0)
    axes.set_xticks(np.radians(range(0, 360, 30)), [f"{min(a, 360 - a)}°" for a in range(0, 360, 30)])
    axes.set_ylim(bottom=0)
    figure.suptitle(f"{name}: knots by course to the true wind", fontweight="bold")
    figure.supxlabel("Left: made good, with tacking. Right: through the water. From estimated inputs.", fontsize=9)
    figure.legend(loc="outside right center")
    return figure
