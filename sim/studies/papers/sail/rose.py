"""The mean speed made good over a wind rose (Wagner 1967)."""

from collections.abc import Mapping
from pathlib import Path

from sim.base.errors import InputError
from sim.base.units import KNOT
from sim.files.table import read_table
from sim.studies.papers.sail.polar import Polar, made_good

AREA_1 = Path(__file__).parent / "area_1.csv"
"""The North Atlantic, 40 to 45° N and 60 to 65° W."""

Rose = Mapping[tuple[int, float], float]
"""The share of the time for each Beaufort force and direction that the wind comes from."""

_FORCES = tuple(f"force_{force}" for force in range(13))


def read_rose(path: Path = AREA_1) -> Rose:
    columns: dict[str, tuple[str, ...]] = {"from_deg": ("direction", "wind_from", "wind_direction")}
    columns |= {
        name: (str(force), f"bft_{force}", f"bf_{force}", f"beaufort_{force}", f"f{force}")
        for force, name in enumerate(_FORCES)
    }
    counts: dict[tuple[int, float], float] = {}
    for row in read_table(path, columns, (("from_deg",), _FORCES)):
        for force, name in enumerate(_FORCES):
            key = force, row.number("from_deg", 0, 360)
            counts[key] = counts.get(key, 0.0) + row.number(name, 0, default=0.0)
    if not (total := sum(counts.values())):
        raise InputError(f"{path}: every frequency is zero. Give how often each wind blows.")
    return {key: count / total for key, count in counts.items() if count}


def mean_speed_kn(polars: Mapping[int, Polar], rose: Rose, course_deg: float, engine_kn: float = 0.0) -> float:
    """With an engine, she motors straight for her mark whenever sail would make good less than `engine_kn`."""
    return sum(
        share * max(made_good(polars[force], whence - course_deg) / KNOT, engine_kn)
        for (force, whence), share in rose.items()
    )


def rose_means(polars: Mapping[int, Polar], rose: Rose, engine_kn: float = 0.0) -> dict[str, float]:
    by_course = {22.5 * point: mean_speed_kn(polars, rose, 22.5 * point, engine_kn) for point in range(16)}
    return {"mean_kn": sum(by_course.values()) / 16, "east_kn": by_course[90], "west_kn": by_course[270]}
